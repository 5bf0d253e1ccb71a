"""An input with errors takes at most twice the memory that its tree takes without them."""
import resource
import sys
import unittest

from harness import GRAMMARS, READBACK, ROOT, SANITIZED, Case, main, readback, run

JSON = GRAMMARS / "json.ebnf"
SIZE = 1_000_000  # in tokens, roughly

# A child's peak starts at its parent's, so a small process stands between.
MEASURE = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
_, status, usage = os.wait4(child, 0)
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss)
"""

# Parses the file with one token of its own for each byte, or with the built-in scanner.
PROGRAM = r"""
#include <fstream>
#include <iostream>
#include <iterator>
#include "out/g.cpp"

int main(int argc, char** argv) {
  std::ifstream file(argv[argc - 1]);
  const std::string text(std::istreambuf_iterator<char>(file), {});
  std::vector<g::InputToken> tokens(argc > 2 ? text.size() : 0);
  for (std::size_t at = 0; at < tokens.size(); ++at)
    tokens[at] = {g::Parser::token_kind(std::string{'"', text[at], '"'}), at, at + 1};
  const g::Result result = argc > 2 ? g::Parser().parse(text, tokens) : g::Parser().parse(text);
  for (const g::Error& error : result.errors()) std::cerr << ": error: " << error.message << '\n';
  return result.ok() ? 0 : 1;
}
"""

BRACKETS = 'S = { "x" | "(" S ")" | "," "x" } .'
INDENTED = """%token name = /[a-z]+/  %indentation END IN OUT
    S = { name "=" name END | name ":" END IN S OUT } ."""
INSERTED = '%token name = /[a-z]+/  %insert ";" after name  S = { name "=" name ";" } .'


def spoiled(items, count, stray):
    """With so many errors, spread evenly up to the end."""
    items = list(items)
    for index in range(count):
        items[len(items) - 1 - index * (len(items) // count)] += stray
    return "".join(items)


@unittest.skipIf(SANITIZED, "the sanitizers have their own use of memory")
class ErrorMemory(Case):
    def peak(self, command, text):
        done = run([sys.executable, "-S", "-c", MEASURE, *command, self.write("input", text)])
        status, peak = map(int, done.stdout.split())
        return status, done.stderr.count(": error: "), peak

    def holds(self, command, items, stray, *options):
        """`options` are added for the inputs with errors."""
        status, _, budget = self.peak(command, "".join(items))
        self.assertEqual(status, 0)
        for name, text, count in [("first", items[0] + stray + "".join(items[1:]), 1),
                                  ("last", spoiled(items, 1, stray), 1), ("many", spoiled(items, 100, stray), 100)]:
            with self.subTest(name, command=command[1:]):
                status, errors, peak = self.peak([*command, *options], text)
                self.assertEqual((status, errors), (1, 1 if "--first-error" in options else count))
                self.assertLess(peak, 2 * budget)

    def parse(self, grammar, *options):
        return [READBACK, "parse", self.write("g.ebnf", grammar), "--flat", *options]

    def test_generated_code(self):
        flat, deep = ["x"] * (2 * SIZE), ["("] * SIZE + [")"] * SIZE
        for options in ([], ["--optimize", "size"], ["--method", "ll"]):
            self.succeeds(readback("generate", self.write("g.ebnf", BRACKETS), "-o", self.folder / "out", *options))
            program = self.compile([self.write("main.cpp", PROGRAM)], "-O1", "-I", ROOT / "runtime")
            self.holds([program], flat, ",,x")
            self.holds([program], deep, ",,x")
            self.holds([program, "own"], flat, ",,x")

    def test_parse(self):
        self.holds(self.parse(BRACKETS), ["x"] * SIZE, "?")
        self.holds(self.parse(BRACKETS), ["x"] * SIZE, "?", "--first-error")

    def test_glr_whose_stacks_stay_apart(self):
        grammar = '%glr  S = { A | B } .  A = "x" .  B = "x" | "y" .'
        self.holds(self.parse(grammar, "--format", "none"), ["x"] * 8 + ["y"] * (SIZE // 5), "?")

    def test_layout(self):
        self.holds(self.parse(INDENTED), ["a:\n b = c\n"] * (SIZE // 20), "a = = b\n")
        self.holds(self.parse(INSERTED), ["a = b\n"] * (SIZE // 8), "a = = b\n")

    def test_closers_for_deep_nesting(self):
        command, depth = [READBACK, "parse", JSON, "--format", "json", "--flat"], 200_000
        self.assertLess(self.peak(command, "[" * depth)[2], 2 * self.peak(command, "[" * depth + "]" * depth)[2])

    def test_skipped_text_is_not_copied_to_be_printed(self):
        command, items = [READBACK, "parse", JSON, "--format", "json"], '"' + "a" * 1000 + '",'
        self.assertLess(self.peak(command, "[" + '"?" ?,1,1,' * 101 + items * 20_000 + "1]")[2],
                        1.5 * self.peak(command, "[" + items * 20_000 + "1]")[2])

    def test_an_unclosed_comment_whose_opener_starts_with_a_token(self):
        command = self.parse(r'%token word = /[a-z]+/  %skip /\s+/ /<![^>]*>/  S = { word | "<" } .', "--first-error")
        words = ("a" * 999 + " ") * 20_000
        self.assertLess(self.peak(command, "<!" + words)[2], 1.5 * self.peak(command, words)[2])

    def test_errors_outlast_a_lack_of_memory(self):
        def capped():
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

        for name, grammar, text, place in [
                ("no room for the tree", 'S = { A } .  A = B .  B = C .  C = D .  D = E .  E = "x" .', "x" * 2_500_000 + "\n?", "2:1"),
                ("no room for GLR's stacks", '%glr  S = S S | "x" .', "x\n?" + "x" * 2000, "2:1")]:
            with self.subTest(name):
                done = readback("parse", self.write("g.ebnf", grammar), stdin=text, preexec_fn=capped)
                self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
                self.assertRegex(done.stderr, f'<stdin>:{place}: error: unexpected character "\\?".*memory.*no tree')


if __name__ == "__main__":
    main()
