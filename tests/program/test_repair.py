"""Error repair on real files and on garbage."""
import json
import random
import sys
from pathlib import Path

from harness import GRAMMARS, ROOT, READBACK, SANITIZED, Case, main, readback

sys.path.append(str(ROOT / "tests" / "bench"))
from repairs import repair_quality


class Repair(Case):
    def test_slips_in_lua(self):
        files = sorted(Path("/usr/share/nmap/scripts").glob("*.nse"))[::60 if SANITIZED else 2]
        broken, without_panic, one_message = repair_quality(READBACK, files, 2)
        self.assertGreater(broken, len(files))
        self.assertGreaterEqual(without_panic, 0.99 * broken)
        self.assertGreaterEqual(one_message, 0.9 * broken)

    def test_garbage_ends_at_the_limit_with_a_tree(self):
        rng = random.Random(1)
        size = 20_000 if SANITIZED else 10_000_000
        words = "[ ] { } , : 1 null".split()
        soup = "[" * 1000 + " ".join(rng.choices(words, k=size // 2))
        for name, text in {"words": soup, "bytes": rng.randbytes(size), "one sign": ":" * size}.items():
            with self.subTest(name):
                done = readback("parse", GRAMMARS / "json.ebnf", "--format", "json", stdin=text)
                self.assertEqual(done.returncode, 1)
                self.assertIn(done.stderr.count(": error: "), [100] if name == "words" else range(1, 101))
                self.assertIn('"skipped":[{"text"', done.stdout)

    def test_too_much_is_open_for_a_tree(self):
        if SANITIZED:
            self.skipTest("takes long under the sanitizers")
        done = readback("parse", GRAMMARS / "json.ebnf", stdin="[" * 10_000_000)
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("no repair is found, so there is no tree", done.stderr)

    def repairs(self, grammar, text):
        done = readback("parse", grammar, "--format", "json", stdin=text)
        self.assertTrue(done.stdout, done.stderr)
        return [line.split("; ")[-1] for line in done.stderr.splitlines() if ": error: " in line]

    def test_a_like_spelling_wins(self):
        self.assertEqual(self.repairs(GRAMMARS / "lua.ebnf", "fucntion f(a) return a end"),
                         ['missing "function" in place of "fucntion" earlier'])
        self.assertRegex(self.repairs(GRAMMARS / "lua.ebnf", "if a = b then end")[0], '^missing ".=" in place of "="')

    def test_an_open_bracket_does_not_swallow_the_lines_after_it(self):
        grammar = self.write("g.ebnf", """
            %token name = /[a-z]+/  %indentation NEWLINE INDENT DEDENT outside "(" ")" "[" "]"
            file = { line } .  line = name "=" e NEWLINE | "if" e ":" NEWLINE INDENT line+ DEDENT .
            e = name | e "(" e { "," e } ")" | "[" e "]" .""")
        rest = "if y:\n  z = [a]\n  z = f(a,\nb)\nw = v\n"
        self.assertEqual(self.repairs(grammar, f"x = f(a, b\n{rest}if [x:\n  a = b\n{rest}"), ['missing ")"', 'missing "]"'])

    def test_many_files_come_out_in_order(self):
        texts = [f"[{'0,' * (index % 7 * 500)}{index}" + "]" * (index % 3 > 0) for index in range(60)]
        files = [self.write(f"{index}.json", text) for index, text in enumerate(texts)]
        done = readback("parse", GRAMMARS / "json.ebnf", "--format", "json", "--flat", *files)
        self.assertEqual([json.loads(line)["span"][1] for line in done.stdout.splitlines()], list(map(len, texts)))
        self.assertEqual([line.split(":")[0] for line in done.stderr.splitlines() if ": error: " in line],
                         list(map(str, files[::3])))


if __name__ == "__main__":
    main()
