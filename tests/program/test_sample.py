"""`readback sample`, and with it that all back ends agree on every grammar in grammars/."""
import json
import unittest

from harness import CORPUS, GRAMMARS, ROOT, SANITIZED, Case, main, needs_corpus, readback, run


def ways_taken(item, path, found):
    """Collects each alternative, option and number of iterations (up to 2) with its place in its rule."""
    def walk(items, inner):
        for index, each in enumerate(items):
            ways_taken(each, (*inner, index), found)

    if "rule" in item:
        walk(item["items"], (item["rule"],))
    elif "choice" in item:
        found.add((*path, item["choice"]))
        walk(item["items"], (*path, item["choice"]))
    elif "option" in item:
        found.add((*path, item["option"] is not None))
        walk(item["option"] or [], path)
    elif "repeat" in item:
        found.add((*path, min(len(item["repeat"]), 2)))
        for iteration in item["repeat"]:
            walk(iteration, path)
    return found


class Sample(Case):
    def sentences(self, grammar, *options):
        return [json.loads(line) for line in self.succeeds(readback("sample", grammar, "--json", *options)).split("\n")[:-1]]

    def test_every_way_is_taken(self):
        grammar = self.write("g.ebnf", 's = a ( "x" | "y" [ "z" ] | ) ";" . a = "p" | "(" { a } ")" .')
        for seed in range(3):
            found = set()
            for sentence in self.sentences(grammar, "--seed", seed, "--size", seed * 5):
                ways_taken(self.tree(grammar.read_text(), sentence), (), found)
            self.assertLessEqual({("s", 1, 1), ("s", 1, 2), ("s", 1, 3), ("s", 1, 2, 1, True), ("s", 1, 2, 1, False),
                                  ("a", 0, 1), ("a", 0, 2), ("a", 0, 2, 1, 0), ("a", 0, 2, 1, 2)}, found)

    def test_seed_and_count(self):
        first, again, other = (self.sentences(GRAMMARS / "json.ebnf", "--seed", seed, "--count", 50) for seed in (7, 7, 8))
        self.assertEqual((first, len(set(first))), (again, 50))
        self.assertNotEqual(first, other)
        self.assertEqual(sorted(self.sentences(self.write("g.ebnf", 's = "a" | "b" .'), "--count", 9)), ["a", "b"])

    def test_what_no_text_can_reach_is_told(self):
        done = readback("sample", self.write("g.ebnf", '%token t = /a/\ns = "a" | "b" t "c" | "d" .'))
        self.assertEqual(sorted(self.succeeds(done).split()), ["a", "d"])
        self.assertRegex(done.stderr, r"\A\S+:2:11: warning: no sample goes this way[^\n]*\n.*\n.*\n\Z")

    def test_other_start_rules_and_older_files_are_told(self):
        self.write("out/000002.txt", "old")
        done = readback("sample", self.write("g.ebnf", '%start a b\na = "x" . b = "y" .'), "-o", self.folder / "out")
        self.assertRegex(done.stderr, r"samples are of a; --start .*\n.*000002.txt: note: .* earlier run")

    def agree(self, grammars):
        """Each generated parser has a program of its own in one translation unit."""
        options = ["-I", CORPUS / "reports"]
        backends = {"direct": [], "tables": ["--optimize", "size"]}
        source = '#include "readback/runtime/program.hpp"\n'
        calls = ""
        for index, grammar in enumerate(grammars):
            for backend, choice in backends.items():
                name = f"{backend}{index}"
                self.succeeds(readback("generate", grammar, *options, *choice, "--name", name, "-o", self.folder))
                source += f'#include "{name}.cpp"\n'
                calls += (f'if (argv[1] == std::string("{name}")) '
                          f"return readback::runtime::detail::run_program<{name}::Parser>(argc - 1, argv + 1);\n")
        program = self.compile([self.write("all.cpp", f"{source}int main(int argc, char** argv) {{\n{calls}return 9;\n}}\n")],
                               "-I", ROOT / "runtime", compiler="clang++")

        for index, grammar in enumerate(grammars):
            folder = self.folder / f"samples{index}"
            self.succeeds(readback("sample", grammar, *options, "--count", 40, "--size", 150, "-o", folder))
            whole = sorted(folder.iterdir())
            cut = [self.write(f"cut{index}/{path.name}", path.read_bytes()[:path.stat().st_size // 2]) for path in whole[:15]]
            for files, statuses in (whole, [0]), (cut, [0, 1]):
                expected = readback("parse", grammar, *options, "--format", "json", *files)
                with self.subTest(grammar.name):
                    self.assertIn(expected.returncode, statuses)
                    self.assertEqual(expected.stdout.count("\n"), len(files))
                others = {backend: [program, f"{backend}{index}"] for backend in backends}
                for backend, command in others.items():
                    with self.subTest(grammar.name, backend=backend):
                        done = run([*command, "--format", "json", *files])
                        self.assertTrue((done.stdout, done.stderr) == (expected.stdout, expected.stderr))
            trees = readback("parse", grammar, *options, "--format", "json", *whole).stdout
            for construction in (["--machine", "canonical"], ["--machine", "minimal"], ["--right-parts", "enfa"]):
                with self.subTest(grammar.name, construction=construction):
                    done = readback("parse", grammar, *options, *construction, "--format", "json", *whole)
                    self.assertTrue(self.succeeds(done) == trees)

    @unittest.skipIf(SANITIZED, "compiling takes long under the sanitizers")
    def test_back_ends_agree_on_our_grammars(self):
        self.agree(sorted(GRAMMARS.glob("*.ebnf")))

    @needs_corpus
    @unittest.skipIf(SANITIZED, "compiling takes long under the sanitizers")
    def test_back_ends_agree_on_the_reports(self):
        self.agree(sorted(GRAMMARS.glob("reports/*.ebnf")))


if __name__ == "__main__":
    main()
