"""`readback inspect`: that its tables parse, and that Graphviz reads its graphs.

The transcripts in tests/cases/inspect show each view.
"""
import itertools
import json
import random
import shutil
import unittest

from harness import GRAMMARS, SANITIZED, Case, main, readback, run
from test_constructions import random_rules, written

NASTY = ['"\\"', "'\"'", '"\\N"', '"\\l"', '"&amp;"', '"&#65;"', '"<b>"', '"{|}"', '"];"', '"a b"',
         '"->"', '"é→😀"', '"/*"', "'\\\"'"]


def derivation(tables, k, text):
    """The productions by which the tables, read as docs/inspect.md says, reduce a text; or None."""
    productions = {row["number"]: row for row in tables["productions"]}
    tokens = [f'"{letter}"' for letter in text] + ["$"]
    stack, reduced = [0], []
    while True:
        cells = tables["states"][stack[-1]]["action"]
        words = (" ".join(tokens[:length]) for length in range(k, 0, -1))
        action = next((cells[word] for word in words if word in cells), [None])
        if action[0] and action[0].startswith("d"):
            action = next((row["action"] for row in tables["decisions"]
                           if [row["decision"]] == action and row["stack"] == stack[-len(row["stack"]):]), [None])
        [entry] = action
        if entry in (None, "err", "acc"):
            return reduced if entry == "acc" else None
        if entry.startswith("s"):
            stack += [tokens.pop(0), int(entry[1:])]
            continue
        production = productions[int(entry[1:])]
        start = len(stack) - 2 * len(production["right"])
        assert stack[start::2] == production["right"], "the handle is not on the stack"
        stack[start:] = [production["left"], tables["states"][stack[start - 1]]["goto"][production["left"]]]
        reduced.append(production["number"])


def sentences(rules, length):
    """All that S derives, up to a length."""
    words = {name: set() for name in rules}
    for _ in range(4 * length + len(rules)):
        for name, alternatives in rules.items():
            for alternative in alternatives:
                found = {""}
                for symbol in alternative:
                    found = {head + tail for head in found for tail in words.get(symbol, {symbol})
                             if len(head + tail) <= length}
                words[name] |= found
    return words["S"]


class Inspect(Case):
    def show(self, grammar, what, *options):
        return self.succeeds(readback("inspect", self.write("g.ebnf", grammar), "--show", what, *options))

    def test_tables_accept_the_language(self):
        rng = random.Random(2)
        texts = ["".join(word) for length in range(5) for word in itertools.product("abc", repeat=length)]
        constructions = list(itertools.product(
            ["plain", "glushkov"], ["canonical", "reduced", "minimal"],
            [("slr", 1), ("lalr", 1), ("ilalr", 1), ("ilalr", 2), ("lr", 1), ("lr", 2), ("auto", 3)]))
        decided = 0
        for right_parts, machine, (method, k) in constructions[::3] if SANITIZED else constructions * 2:
            tables = {"deterministic": False}
            while not tables["deterministic"]:
                rules = random_rules(rng)
                done = readback("inspect", self.write("g.ebnf", written(rules, "{} = {} .\n")), "--show", "tables",
                                "--json", "--right-parts", right_parts, "--machine", machine, "--method", method,
                                "-k", k)
                if done.returncode != 2:
                    tables = json.loads(self.succeeds(done))
            with self.subTest(rules=rules, right_parts=right_parts, machine=machine, method=method, k=k):
                accepted = {text for text in texts if derivation(tables, k, text) is not None}
                self.assertEqual(accepted, sentences(rules, 4))
                if machine == "canonical" and method not in ("ilalr", "auto"):
                    self.assertEqual(tables["decisions"], [])
                decided += len(tables["decisions"])
        self.assertGreater(decided, 0)

    def test_tables_where_only_some_stacks_look_further(self):
        rules = {"S": ["Aab", "Bac", "bAa", "bCb"], "A": ["c"], "B": ["c"], "C": ["c"]}
        tables = json.loads(self.show(written(rules, "{} = {} .\n"), "tables", "--right-parts", "plain", "--json"))
        self.assertEqual(tables["method"], "LR(2)")
        texts = ("".join(word) for word in itertools.product("abc", repeat=3))
        self.assertEqual({text for text in texts if derivation(tables, 2, text)}, sentences(rules, 3))

    def test_readback_automata_of_the_dissertation(self):
        # §9.5 has 4 + 10 + 4 actions for Chapman's grammar.
        view = json.loads(self.show(
            'A = %automaton start q3; final q3 q6; q3 B q6; q3 "x" q4; q4 A q5; q5 "y" q6 .\n'
            'B = %automaton start q7; final q8; q7 "b" q8; q8 "a" q7 .', "readback", "--method", "lr", "-k", 0, "--json"))
        states = [state for automaton in view["automata"] for state in automaton["states"]]
        self.assertEqual([sum(len(state.get(key, [])) for state in states) for key in ("red", "moves", "uce")],
                         [4, 10, 4])

    def test_every_view_of_a_real_grammar(self):
        grammar = (GRAMMARS / "json.ebnf").read_text()
        for what, key in [("automata", "automata"), ("subgrammars", "productions"), ("sets", "sets"),
                          ("machine", "automata"), ("tables", "states"), ("predictive", "rows"),
                          ("readback", "automata"), ("classes", "classes"), ("scanner", "automata"),
                          ("sizes", "sizes")]:
            with self.subTest(what):
                self.assertTrue(json.loads(self.show(grammar, what, "--json"))[key])

    def drawn(self, grammar, what):
        """The nodes that Graphviz finds, and all lines of text that it draws."""
        done = run(["dot", "-Tjson"], self.show(grammar, what, "--format", "dot"))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        graph = json.loads(done.stdout)
        nodes = [node for node in graph["objects"] if "nodes" not in node and node.get("shape") == "box"]
        return nodes, [step["text"] for part in graph["objects"] + graph["edges"]
                       for step in part.get("_ldraw_", []) if "text" in step]

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_graphviz_draws_literals_as_they_are(self):
        grammar = f"node = edge {{ {NASTY[0]} }} . edge = {' | '.join(NASTY[1:])} ."
        for what, forms in [("automata", ["{}"]), ("machine", ["{}", "• {} "]), ("readback", ["rb {}"]),
                            ("scanner", ["accepts {}"])]:
            with self.subTest(what):
                nodes, lines = self.drawn(grammar, what)
                view = json.loads(self.show(grammar, what, "--json"))
                self.assertEqual(len(nodes), sum(len(automaton["states"]) for automaton in view["automata"]))
                for literal, form in itertools.product(NASTY, forms):
                    self.assertTrue(any(line.startswith(form.format(literal)) for line in lines), form.format(literal))

    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_graphviz_reads_long_names(self):
        name = "n" * 17000
        _, lines = self.drawn(f'S = {name} . {name} = "{"é" * 300}" .', "automata")
        self.assertIn(name, "".join(line.strip() for line in lines))
        self.assertIn("é" * 300, "".join(line.strip() for line in lines))


if __name__ == "__main__":
    main()
