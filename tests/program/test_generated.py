"""Generated parsers compile without warnings, and give exactly the trees and errors of `parse`.

Compiling is what costs, so all the small parsers share one translation unit: generated_driver.cpp.
"""
import itertools
import json
import random
import shutil
import unittest
from pathlib import Path

from generating import PADDING, WIDEST_VECTORS, GeneratedCase, RandomGrammar, Subject, with_mistakes
from harness import GRAMMARS, ROOT, SANITIZED, main, readback, run

OUTPUTS = [["--optimize", "speed"], ["--optimize", "size"],
           ["--optimize", "speed"], ["--optimize", "size", "--packing", "row-column"]]


def verdict_subjects(rng):
    cases = json.loads((ROOT / "tests" / "cases" / "verdicts.json").read_text(encoding="utf-8"))
    for case in cases[::5] if SANITIZED else cases:
        text = case["input"]
        shuffled = ["".join(rng.sample(text, len(text))) for _ in range(3)]
        yield Subject(case["name"], case["grammar"], with_mistakes([text, *shuffled], rng),
                      [] if case["least_k"] else ["--method", "glr"])


def special_subjects(rng):
    def subject(name, grammar, *sentences):
        return Subject(name, grammar, with_mistakes(sentences, rng))

    yield subject("lists", '%start list pair %token word = /[a-zé]+/  pair = word word .  list = "[" { word | list } "]" .',
                  "[a [b] []]", "\ufeff[é]")
    yield subject("operators", """
        %nonassoc "<"  %left "+" "-"  %left "*"  %prefix "-"  %right "^"
        e = e binop e | e ( "*" | "^" ) e | "-" e | "(" e ")" | "n" .
        binop = "+" | "-" | "<" .""", "n+n*n-n", "-n^-n^n*n", "n<n<n", "(n<n)<n--n")
    yield subject("automata", """
        %flat F
        S = { A ";" } F E .
        A = %automaton start p; final p s; p B s; p "x" q; q r; r A t; t "y" s .
        B = "b" .  F = "!" { "f" } { "f" } [ E "g" ] .  E = .""", "xxbyy;;xy;!fff", "!g", " b; ! ")
    yield subject("delimited", r"""
        %token raw = /\[(=*)\[/ ... /\]\1\]/
        %skip / +/  %skip nested "(*" ... "*)"
        %ignorecase "begin"
        S = { raw | "[" | "(" | "=" | "begin" | "." | "..." } .""",
        "[==[ ]] ]=] ]==] [= (", "(* (* *) é *) BeGiN .. ....", "[[]]", "[=[ ]]", "(* (* *)")
    yield subject("layout", r"""
        %token name = /[a-z]+/ not before "!"  %soft "if" as name
        %skip /[ \n]+/  %join /\\\n/  %end END  %omit ";" before ")"
        %indentation NEWLINE INDENT DEDENT outside "(" ")"
        file = { line } END .
        line = { name | "(" { name ";" } ")" } NEWLINE | "if" ":" NEWLINE INDENT line+ DEDENT .""",
        "if:\n  a \\\nb (c;\nd)\n  if:\n   if\ne", "a!")
    yield subject("picked", '%glr %pick B %first S  %insert ";" after "x"  S = { A | B } ";" . A = "x" . B = "x"+ .',
                  "xxx", "x\nx")
    yield subject("class", r"""
        %token EOF = /[0-9]+/
        int = { NULL | errno | linux | EOF | stdin-2 } .
        NULL = "*/" | "/*" | "//" | "\" | "\\" | "??/" | "??=" .
        errno = '"' | "'" | 'R"(' | "{}" | "%s" | "#define" .
        linux = "é" | "→" | "😀" | "\n" | "\u0000" .
        stdin-2 = "return" | "goto" .""",
        r'*/ /* // \ \\ ??/ ??= 12', "\" ' R\"( {} %s #define", r"é→😀\n\u0000 return goto")
    for name in ("time", "1", "errno", "std", "main", "Parser", "détail ??-x"):
        yield subject(name, "S = .", "", " ", "x")


def soup_subject():
    """Every kind of shortcut in a direct scanner, at every distance from the end."""
    rng = random.Random(1)
    def digits():
        return "".join(rng.choices("0123456789", k=rng.choice([0, 1, 2, 7, 13, 14, 15, 16, 30, 31, 32])))
    def piece():
        return rng.choice([
            rng.choice(["if", "in", "int", "function", "functions", "procedure", "i", "If", "ifé", "if_", "f"]),
            f"{rng.choice(['', '-'])}1{digits()}{rng.choice(['', '.5', '.5', '..1'])}{digits()}{rng.choice(['', '', 'e7'])}",
            '"' + "".join(rng.choices(["x", "x", " ", "é", '\\"'], k=rng.randrange(40))) + '"',
            "A" * rng.randrange(1, 40), "#" + "x" * rng.randrange(70) + "\n", "," + "<" * 40, "a" * 70 + "!"])
    texts = ["".join(piece() + " " * rng.choice([1, 1, 1, 2, 13, 50]) for _ in range(rng.randrange(60))) for _ in range(40)]
    return Subject("soup", r"""
        %token name = /[A-Za-z_é][A-Za-z0-9_é]*/  %token text = /"([^"\\\x00-\x1F]|\\.)*"/
        %token number = /-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[0-9]+)?/  %token far = /a+!!/
        %skip /[ \t\n]+/  %skip /#.*/
        S = { name | text | number | far | "if" | "in" | "int" | "function" | "procedure" | ".." | "!"
            | "," "<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<" } .""", texts + [text + "-." + PADDING for text in texts[:5]])


def run_subjects():
    """Runs of every length around the width of a vector, which end in every way."""
    lengths = [0, 1, 2, 14, 15, 16, 17, 18, 31, 32, 33, 34, 49]
    ends = [(b"a", b"z", b""), (b"a", b"9", b"{"), (b"", b" ", b""), (b"", b"\t", b"a"), (b"#", b"~", b""),
            (b"#", b"x", b"\na"), (b'"', b"x", b'"'), (b'"', b"x", b""), (b'"', b"x", 'é"'.encode()),
            (b'"', b"x", b'\xc3'), (b'"', b"\x7f", b'\x1f"')]
    yield Subject("runs", r"""
        %token name = /[a-z_][a-z0-9_]*/  %token text = /"[^"\x00-\x1F]*"/
        %skip /[ \t\n]+/  %skip /#.*/
        S = { name | text } .""",
        [first + byte * length + last for first, byte, last in ends for length in lengths] + [
         first + byte * length + last for first, byte, last in ends for length in range(120, 230, 9)])
    yield soup_subject()
    yield Subject("bytes", r"%bytes %skip none %token rest = /![\x00-\xFF]*/ %token high = /[\x80-\xFF]+/ "
                  "S = high [ rest ] .",
                  [b"\xff" * length + last for last in (b"", b"!" + b"\0\x80" * 9, b"\x7f") for length in lengths])


class Generated(GeneratedCase):
    def random_subjects(self, rng):
        constructions = list(itertools.product(["glushkov", "enfa", "dfa", "plain"],
                                               ["auto", "slr", "lalr", "ilalr", "lr"]))
        for index, (kind, method) in enumerate(constructions[::7] if SANITIZED else constructions):
            construction = ["--right-parts", kind, "--method", method, "-k", rng.choice([1, 1, 2, 3]),
                            "--machine", rng.choice(["reduced", "canonical", "minimal"])]
            while True:
                grammar = RandomGrammar(rng, 0 if kind == "plain" else 2)
                sentences = sorted({grammar.derive(grammar.rules["S"])[:60] for _ in range(8)})
                if len(sentences) < 4:
                    continue
                subject = Subject(f"random{index}", grammar.text(), with_mistakes(sentences, rng),
                                  construction, OUTPUTS[index % len(OUTPUTS)])
                done = self.generate(subject)
                if done.returncode == 0:
                    break
                self.assertIn(done.returncode, (1, 2), subject)
                self.assertRegex(done.stderr, r"\.ebnf:\d+:\d+: error: ")
            yield subject

    def all_subjects(self):
        rng = random.Random(1)
        subjects = [*verdict_subjects(rng), *special_subjects(rng), *run_subjects()]
        tabled = ("three_tokens", "sections", "operators", "automata", "delimited", "class")
        subjects += [each._replace(name=f"{each.name}_tables", output=OUTPUTS[1 + index % 2 * 2])
                     for index, each in enumerate(subjects) if each.name in tabled]
        for subject in subjects:
            self.succeeds(self.generate(subject))
        return subjects + list(self.random_subjects(rng))

    def test_many_small_parsers(self):
        subjects = self.all_subjects()
        stems = {"1": "grammar_1", "détail ??-x": "d_tail_x"}
        self.assertEqual(self.write_index(), {stems.get(each.name, each.name) for each in subjects})
        builds = [("g++", "-O1"), ("clang++", "-O0", "-std=gnu++20", *WIDEST_VECTORS)]
        drivers = [self.compile([Path(__file__).with_name("generated_driver.cpp")], "-Wpedantic", *flags,
                                "-I", ROOT / "runtime", "-I", self.folder / "out", compiler=compiler)
                   for compiler, *flags in builds[:1 if SANITIZED else None]]

        trees = errors = 0
        for subject in subjects:
            files, expected = self.parse(subject)
            with self.subTest(subject.name):
                self.assertTrue(expected.stdout or subject.construction, expected.stderr[:2000])
            trees += expected.stdout.count("\n")
            errors += expected.stderr.count(": error: ")
            for driver in drivers:
                with self.subTest(subject._replace(inputs=[]), driver=driver.name):
                    self.assert_same(run([driver, stems.get(subject.name, subject.name), *files]), expected)
        self.assertGreater(min(trees, errors), 2 * len(subjects))

        for driver in drivers:
            self.assertEqual(self.succeeds(run([driver])).splitlines(), [
                "3000000",
                '1 7 list 1-8 (4, "[" 1-2 [ (0), word 2-4 ab (0), '
                'list 5-7 (2, "[" 5-6 [ (0), "]" 6-7 ] (0)), "]" 7-8 ] (0))',
                '0 4 list 0-7 (3, "[" 0-1 [ (0), word 3-5 é (0), "]" 6-7 ] (0)) 2:5 7-8 end of input',
                '1 4 list 0-3 (3, "[" 0-1 [ (0), word 1-2 x (0), "]" 2-3 ] (0))',
                '0 3 list 0-0 (2, "[" 0-0  (0), "]" 0-0  (0)) 1:1 0-0 "["',
                '1 3 pair 0-3 (2, word 0-1 a (0), word 2-3 b (0))',
                "0 0 1:1 0-0",
                '1 4 list 0-4 (3, "[" 0-1 < (0), word 1-3 12 (0), "]" 3-4 > (0))',
                '0 3 list 0-4 (2, "[" 0-1 < (0), "]" 3-4 > (0)) 1:2 1-3 word "[" "]"',
                '0 0 1:2 1-1 word "[" "]"'])

    @unittest.skipIf(SANITIZED, "has nothing to do with the sanitised program")
    def test_other_vector_code(self):
        """The portable code, and NEON under an emulator."""
        subject = soup_subject()
        self.succeeds(self.generate(subject, "--standalone", "--main"))
        whole = self.write("out/whole.cc", '#include "soup.cpp"\n#include "soup_main.cpp"\n')
        files, expected = self.parse(subject)
        programs = [[self.compile([whole], "-O2", "-DREADBACK_NO_SIMD")]]
        if shutil.which("qemu-aarch64"):
            programs.append(["qemu-aarch64", self.compile([whole], "--target=aarch64-linux-gnu", "-fuse-ld=lld", "-static",
                                                          compiler="clang++")])
        for program in programs:
            self.assert_same(run([*program, "--format", "json", *files]), expected)

    def test_standalone_program(self):
        grammar = GRAMMARS / "lua.ebnf"
        self.succeeds(readback("generate", grammar, "-o", self.folder / "out", "--standalone", "--main"))
        program = self.compile(sorted((self.folder / "out").glob("*.cpp")))
        files = sorted(Path("/usr/share/nmap/nselib").glob("*.lua"))[::60 if SANITIZED else 12]
        files += [self.write("good.lua", "local t <const> = {-2^2, [[\n]], f'x' (...)} --[=[ ]] ]=]"),
                  self.write("bad.lua", "if x then\n\treturn 1 +\nend"), self.folder / "missing.lua"]
        for options in (["--format", "json", *files], ["--flat", *files[-3:]], ["--first-error", files[-2]], [], ["--format=none", "-"]):
            with self.subTest(options[:2]):
                self.assert_same(run([program, *options], "x = 1"),
                                 readback("parse", grammar, *options, stdin="x = 1"))
        self.assertIn("Usage:", self.succeeds(run([program, "--help"])))
        self.assertEqual(run([program, "--format", "xml"]).returncode, 2)


if __name__ == "__main__":
    main()
