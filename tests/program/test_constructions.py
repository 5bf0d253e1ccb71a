"""The LR constructions through the command line: known figures, and Bison's verdicts."""
import json
import random
import re
import shutil
import unittest

from harness import ROOT, SANITIZED, Case, main, run

CASES = json.loads((ROOT / "tests" / "cases" / "constructions.json").read_text())


def random_rules(rng):
    """A BNF grammar, as the alternatives of each rule. Capitals are rules, and S starts.

    Half of them have rules that derive the same words, which is what tells LALR from LR.
    """
    def pick(choices):
        return choices[int(rng.random() * len(choices))]

    def words(symbols, count):
        return sorted({"".join(pick(symbols) for _ in range(pick([0, 1, 1, 2, 2, 3, 3])))
                       for _ in range(count)})

    if rng.random() < 0.5:
        return {name: words("SABaabbcc", pick([1, 2, 3])) for name in "SAB"}
    shared = words("abcc", pick([1, 2]))
    contexts = {left + rule + right for left in "ab" for rule, right in zip("AB", pick(["ab", "ba", "ca"]))}
    return {"S": sorted(contexts | set(words("SABabc", pick([0, 0, 1])))), "A": shared, "B": shared}


def written(rules, rule_format):
    def alternative(word):
        return " ".join(symbol if symbol.isupper() else f"'{symbol}'" for symbol in word)

    return "".join(rule_format.format(name, " | ".join(map(alternative, words)))
                   for name, words in rules.items())


class Constructions(Case):
    def test_known_figures(self):
        self.assertEqual(len(CASES), 196)
        for case in CASES[::7] if SANITIZED else CASES:
            with self.subTest(case["name"], options=case["options"]):
                found = self.check(case["grammar"], *case["options"].split())
                self.assertEqual(
                    (found["deterministic"], found["states"], found["actions"]),
                    (case["deterministic"], case["states"], {"shift": case["shift"], "reduce": case["reduce"]}))

    def bison(self, rules, kind):
        """The verdict and the number of states; or None if the grammar has useless rules."""
        source = self.write("g.y", "%%\n" + written(rules, "{}: {};\n"))
        # Bison spends nearly all its time on the parser's text, which `true` as m4 leaves out.
        done = run(["env", "M4=true", "LC_ALL=C", "bison", f"-Dlr.type={kind}", "-Dlr.keep-unreachable-state=true",
                    "--report=state", "-o", self.folder / "g.c", source])
        if re.search("useless in grammar|does not derive any sentence", done.stderr):
            return None
        report = self.folder / "g.output"
        states = len(re.findall(r"^State \d+$", report.read_text(), re.MULTILINE))
        report.unlink()
        return "conflict" not in done.stderr, states

    @unittest.skipUnless(shutil.which("bison"), "needs Bison")
    def test_agreement_with_bison(self):
        rng = random.Random(1)
        verdicts = []
        while len(verdicts) < (20 if SANITIZED else 100):
            rules = random_rules(rng)
            lalr = self.bison(rules, "lalr")
            if lalr is None:
                continue
            canonical = self.bison(rules, "canonical-lr")
            text = written(rules, "{} = {} .\n")
            for method, expected in ("lalr", lalr), ("lr", canonical):
                found = self.check(text, "--right-parts", "plain", "--machine", "canonical", "--method", method)
                self.assertEqual((found["deterministic"], found["states"]), expected, f"{method}\n{text}")
            verdicts.append((lalr[0], canonical[0]))
        self.assertEqual(set(verdicts), {(True, True), (False, True), (False, False)})


if __name__ == "__main__":
    main()
