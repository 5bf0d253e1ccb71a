"""Remedies are pasted as they are printed, and the parser is run before and after.

The grammars are seeded random ones, written in each notation. ADVICE_SEEDS=FIRST:LAST runs more of them.
"""
import json
import os
import random
import re

from harness import SANITIZED, Case, main, readback

SEEDS = range(*map(int, os.environ.get("ADVICE_SEEDS", "0:8" if SANITIZED else "0:32").split(":")))

# For each notation: the file's ending, a rule, what stands between alternatives and between items, a name, a literal.
NOTATIONS = {
    "readback": ("ebnf", "{} = {} .", " | ", " ", "{}", '"{}"'),
    "wirth": ("txt", "{} = {} . /* a rule */", " | ", " ", "{}", '"{}"'),
    "iso": ("txt", "{} = {} ;", " | ", " , ", "the {}", '"{}"'),
    "w3c": ("txt", "{} ::= {}", " | ", " ", "{}", "'{}'"),
    "abnf": ("abnf", "{} = {}", " / ", " ", "the-{}", '"{}"'),
    "bnf": ("bnf", "{} ::= {}", " | ", " ", "<the {}>", '"{}"'),
    "pgen": ("txt", "{}: {}", " | ", " ", "{}", "'{}'"),
    "yacc": ("y", "{}: {} ;", " | ", " ", "{}", "'{}'"),
}
OPERATORS = ["Ex + Ex", "Ex * Ex", "Ex - Ex", "- Ex", "Ex !", "Ex Ex", "Ex ? Ex : Ex", "( Ex )", "i Ex t Ex",
             "i Ex t Ex e Ex", "Ex ( Ex )", "Ex Op Ex", "Ca Ex", "Ex + Ex"]


def operator_grammar(chance):
    rules = {"Ex": [each.split() for each in [*chance.sample(OPERATORS, chance.randint(2, 5)), "n"]]}
    for name, alternatives in ("Op", [["+"], ["/"]]), ("Ca", [["(", "t", ")"]]):
        if any(name in each for each in rules["Ex"]):
            rules[name] = alternatives
    signs = sorted({item for each in rules.values() for items in each for item in items if item in "+*-?!/"})
    levels = chance.sample(signs, chance.randint(0, len(signs)))
    return rules, [(chance.choice(["%left", "%left", "%right"]), sign) for sign in levels]


def plain_grammar(chance):
    """Each rule can end with the rules after it alone, and is used by one before it."""
    names = ["Top", "Aa", "Bb", "Cc"][:chance.randint(2, 4)]
    rules = {}
    for index, name in enumerate(names):
        pools = [names[index + 1:]] + [names] * chance.randint(1, 2)
        rules[name] = [chance.choices([*pool, "a", "b", "c"], k=chance.randint(1, 3)) for pool in pools]
        if index > 0:
            items = chance.choice(rules[chance.choice(names[:index])])
            items.insert(chance.randint(0, len(items)), name)
    return rules, []


def sentences(rules, chance):
    def derive(item, depth):
        if item not in rules:
            return item
        alternatives = rules[item] if depth > 0 else [rules[item][-1 if item == "Ex" else 0]]
        return "".join(derive(each, depth - 1) for each in chance.choice(alternatives))

    found = {derive(next(iter(rules)), chance.randint(1, 4)) for _ in range(200)}
    return sorted(found, key=lambda text: (len(text), text))[:60]


def remedies_of(diagnostic):
    """Each remedy as its advice and its lines."""
    for note in diagnostic["notes"]:
        advice, *lines = note["message"].split("\n")
        if advice.endswith(":") and "in two ways" not in advice:
            yield advice, [line.strip() for line in lines]


class Advice(Case):
    def write_grammar(self, rules, levels, notation):
        """Returns the text of the file in Readback's notation, which is a binding unless it has the rules."""
        ending, rule, bar, comma, name, literal = NOTATIONS[notation]
        spell = lambda item: (name if item in rules else literal).format(item)
        text = "".join(rule.format(spell(left), bar.join(comma.join(map(spell, items)) for items in right)) + "\n"
                       for left, right in rules.items())
        lines = "".join(f"{fixity} {literal.format(sign)}\n" for fixity, sign in levels)
        if notation == "readback":
            return text + lines
        self.write(f"rules.{ending}", lines + "%%\n" + text if notation == "yacc" else text)
        return f'%import "rules.{ending}"\n' + ("" if notation == "yacc" else lines)

    def trees(self, grammar, texts):
        """The trees of the texts that are accepted. Those that are ambiguous have None."""
        paths = [self.write(f"input{index}", text) for index, text in enumerate(texts)]
        done = readback("parse", self.write("g.ebnf", grammar), *paths, "--format", "json", "--flat", "--first-error")
        self.assertIn(done.returncode, (0, 1), grammar + done.stderr)
        rejected = {int(index) for index in re.findall(r"input(\d+):\d+:\d+: error", done.stderr)}
        accepted = [text for index, text in enumerate(texts) if index not in rejected]
        trees = [json.loads(line) for line in done.stdout.splitlines()]
        self.assertEqual(len(trees), len(accepted))
        return {text: None if tree.get("ambiguous") else tree for text, tree in zip(accepted, trees)}

    def try_remedy(self, grammar, conflict, advice, lines, texts):
        changed = grammar
        for line in lines:
            if not line.startswith("%"):
                changed = re.sub(rf"(?m)^{line.split()[0]} = .*$", lambda _: line, changed)
            else:
                changed += line + "\n"
        story = f"{changed}{advice}"
        left = [each for each in self.check(changed)["diagnostics"] if each["severity"] == "error"]
        self.assertLessEqual({each["code"] for each in left}, {"conflict", "ambiguous-right-part"}, (story, left))
        key = lambda each: (each["message"], each["line"], each["column"], each["notes"][0]["message"])
        self.assertNotIn(key(conflict), map(key, left), story)

        example = re.search(r"input such as `(.*?)`", advice)
        texts = [*texts, example[1]] if example else texts
        before, after = self.trees(grammar, texts), self.trees(changed, texts)
        if example:
            self.assertTrue(example[1] in before and example[1] not in after, story)
        elif "gave up" not in advice:
            self.assertEqual(before.keys() - after.keys(), set(), story)
        if not advice.startswith("Write"):
            for text, tree in before.items():
                if tree and text in after:
                    self.assertEqual(after[text], tree, f"{story}\nanother tree for {text}")

    def test_random_remedies_do_what_they_say(self):
        tried = 0
        for seed in SEEDS:
            chance = random.Random(seed)
            notation = list(NOTATIONS)[seed % len(NOTATIONS)]
            rules, levels = (operator_grammar if seed // len(NOTATIONS) % 2 else plain_grammar)(chance)
            grammar = self.write_grammar(rules, levels, notation)
            with self.subTest(seed=seed, notation=notation, rules=rules):
                found = [each for each in self.check(grammar)["diagnostics"] if each["severity"] == "error"]
                for conflict in found[:3]:
                    self.assertIn(conflict["code"], ("conflict", "ambiguous-right-part"), conflict)
                    for advice, lines in remedies_of(conflict):
                        tried += 1
                        self.try_remedy(grammar, conflict, advice, lines, sentences(rules, chance))
        self.assertGreater(tried, len(SEEDS) // 3)


if __name__ == "__main__":
    main()
