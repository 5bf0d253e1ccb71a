"""convert and init, on real grammars and on awkward ones."""
import json
import re
from pathlib import Path

from harness import CORPUS, GRAMMARS, ROOT, SANITIZED, Case, main, needs_corpus, readback, run

TARGETS = ["readback", "iso", "w3c", "abnf", "yacc"]
REPORTS = CORPUS / "reports"

# name: (grammar, inputs that it accepts, inputs that it rejects)
AWKWARD = {
    "names": ('%token CHAR = "c" ... ";"\n%external empty\nerror = a_b a-b aB A_B é CHAR [ empty ] .\n'
              'a_b = "1" . a-b = "2" . aB = "3" . A_B = "4" . é = "5" .', ["12345c;"], ["21345c;"]),
    "literals": ("""%skip none\ns = "'" '"' "\\" " a" "*/" "(*" "*)" "≤" "“" ";" " " "\t" .""",
                 ["""'"\\ a*/(**)≤“; \t"""], ["""'"\\a*/(**)≤“; \t"""]),
    "comment_marks": ('%skip "/*" ... "*/" nested "(*" ... "*)" /a*\\/b*/\ns = "x"+ .',
                      ["x/* */x(* (* *) *)xaa/b"], ["x x"]),
    "classes": (r"s = /[13]/ /[\x01a-f]{2,3}/ /\p{Greek}+/ /[\]#^-]/ /k/i /[^\sa-z]/ .", ["1 ab αβ ] K Z"], ["2 ab α ] k Z"]),
    "case": ('%ignorecase all except "a"\n%token id = /[a-z]+/\ns = "if" id "a" "é" .', ["IF x a É"], ["if x A é", "if if a é"]),
    "scannerless": ('%scannerless\n%ignorecase "ab"\ns = "ab" { /[a-c]/ | /[^a-c]/ "!" } "c" .', ["aBbé!c"], ["ab c", "abC"]),
    "bytes": (r'%bytes s = "é" /[\xE0-\xFF]/ .', [b"\xc3\xa9\xff"], [b"\xe9\xff"]),
    "automaton": ('s = %automaton start p; final q; p "a" p; p "b" p; p q; q "c" r; r "d" q .', ["abcd", ""], ["cda"]),
    "precedence": ('%nonassoc "<"\n%left "+"\n%prefix "-"\n%left high\n'
                   'e = e op e | "-" e | "!" e %prec high | "n" .\nop = "<" | "+" .', ["-n+!n<n"], ["n<n<n"]),
    "many_options": ("s = " + " ".join(f'[ "k{i}" ]' for i in range(40)) + " .", ["k1 k20 k39"], ["k2 k1"]),
    "line_ends": ("%%\ns : 'a' '\\n' | error '\\n' ;", ["a\n"], ["a"]),
    "counts": ('s = 2*3"a" 2*%x30-39 1*(DIGIT / %x100-200) "x"', ["aA123X"], ["a123x", "aa12x"]),
    "difference": ("s ::= W+\nW ::= [a-z]+ - 'no' [0-9]", ["yes1 n2"], ["no1"]),
}


class Convert(Case):
    def converted(self, target, *grammar):
        path = self.folder / f"as-{target}"
        self.succeeds(readback("convert", *grammar, "--to", target, "-o", path))
        if target == "yacc":
            self.succeeds(run(["bison", "-Wnone", "-o", self.folder / "parser.c", path]))
        return path

    def rejected(self, files, *grammar):
        done = readback("parse", *grammar, "--format", "none", *files)
        self.assertIn(done.returncode, (0, 1), done.stderr[:3000])
        return set(re.findall(r"^(\S.*?):\d+:\d+: error: ", done.stderr, flags=re.MULTILINE))

    def keeps_verdicts(self, files, *grammar):
        files = sorted(files)[::20 if SANITIZED else 1]
        self.assertTrue(files)
        expected = self.rejected(files, *grammar)
        for target in TARGETS[-2:] if SANITIZED else TARGETS:
            with self.subTest(grammar=grammar[0], target=target):
                self.assertEqual(self.rejected(files, self.converted(target, *grammar)), expected)

    def test_awkward_grammars(self):
        for name, (text, good, bad) in AWKWARD.items():
            grammar = self.write(name, text)
            files = [self.write(f"input{index}", each) for index, each in enumerate(good + bad)]
            for target in TARGETS:
                with self.subTest(name=name, target=target):
                    self.assertEqual(self.rejected(files, self.converted(target, grammar)),
                                     set(map(str, files[len(good):])))

    def test_bison_finds_no_conflict_where_precedence_reaches_through_a_rule(self):
        grammar = self.write("g.ebnf", AWKWARD["precedence"][0])
        self.succeeds(run(["bison", "-Werror=conflicts-sr", "-o", self.folder / "p.c", self.converted("yacc", grammar)]))

    def test_lua(self):
        files = [*sorted(Path("/usr/share/nmap").rglob("*.lua"))[:20], self.write("bad.lua", "x = 3x")]
        self.keeps_verdicts(files, GRAMMARS / "lua.ebnf")

    @needs_corpus
    def test_conformance_suites(self):
        self.keeps_verdicts((CORPUS / "inputs" / "json").glob("*/*"), GRAMMARS / "json.ebnf")
        for name, files in [("turtle1.1", (CORPUS / "inputs" / "turtle").glob("*/*")),
                            ("sparql1.1", (CORPUS / "inputs" / "sparql").glob("*/*")),
                            ("toml1.0", sorted((CORPUS / "inputs" / "toml").glob("*/*"))[::4]),
                            ("oberon07", (ROOT / "tests" / "cases" / "oberon").iterdir()),
                            ("python-lib2to3", Path("/usr/lib/python3.11/json").glob("*.py")),
                            ("go1.19", Path("/usr/share/go-1.19/src/container").rglob("*.go"))][:2 if SANITIZED else None]:
            self.keeps_verdicts(files, GRAMMARS / "reports" / f"{name}.ebnf", "-I", REPORTS)

    @needs_corpus
    def test_every_report_is_converted_and_gets_a_draft(self):
        reports = [path for path in sorted(REPORTS.iterdir()) if path.suffix != ".md" and "pascal" not in path.name]
        self.assertGreaterEqual(len(reports), 18)
        for report in reports[:3] if SANITIZED else reports:
            with self.subTest(report.name):
                for target in TARGETS:
                    self.converted(target, report)
                draft = self.folder / f"{report.name}.binding"
                self.succeeds(readback("init", report, "-o", draft))
                self.assertIn("TODO", draft.read_text())

    @needs_corpus
    def test_yacc_grammars_keep_their_verdicts(self):
        for target in ("readback", "yacc"):
            verdict = json.loads(readback("check", "--json", self.converted(target, REPORTS / "c11.y")).stdout)
            self.assertEqual([each["code"] for each in verdict["diagnostics"]], ["conflict"] * 2)

    @needs_corpus
    def test_drafts_parse_simple_programs(self):
        for report, program in [("lua5.4.ebnf", 'local x = 1.5 print("a", x)'),
                                ("python-lib2to3.pgen", "if x:\n  y = (1,\n 2)\n")]:
            draft = self.folder / report
            self.succeeds(readback("init", REPORTS / report, "-o", draft))
            self.succeeds(readback("parse", draft, stdin=program))


if __name__ == "__main__":
    main()
