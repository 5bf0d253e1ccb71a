"""Printed notations: what each oddity means, by the inputs that the grammar then takes."""
import json
import random
import re
import unittest

from harness import CORPUS, SANITIZED, Case, main, needs_corpus, readback, without_spans

# name: (report, inputs that it accepts, inputs that it rejects)
ODDITIES = {
    "quotes_of_any_pairing": (
        "s = ‘a’ ’b’ “c” ”d” „e“ \"f” `g` `h' `i´ «j» ``k'' .", ["abcdefghijk"], ["abc"]),
    "quotes_in_quotes": (
        "s = \"\"\" ''' `\"` ’‘’ \"’\" \"\\\"\" '\\' '''' .", ["\"'\"‘’\"\\'"], ["\"'"]),
    "blanks_in_quotes": ("s = ' \" ' “ * ” ' :=' .", ['"*:='], ['"*']),
    "ranges": (
        's = "0" … "3" "a" ... "c" "x".."z" ("A" | "B" | … | "E") ("α" … "ω") .',
        ["0axAα", "3czDω"], ["4axAα", "0axFα"]),
    "ranges_that_overlap": (
        's = ("1" … "9") {"0" … "9"} | "0" .', ["0", "105"], ["01"]),
    "capital_keywords": (
        's = BEGIN {t} END.\nt = SKIP | INTEGER.', ["BEGIN SKIP INTEGER END"], ["BEGIN"]),
    "words_spelled_beside_keywords": (
        'letter = "A" | "B" | … | "Z".\nident = letter {letter}.\ns = IF ident THEN ident.',
        ["IF IFFY THEN B"], ["IF A B THEN C", "IF IF THEN B"]),
    "small_initials": (
        'letter = "a" … "z" .\nword = letter { letter } .\nop = "+" | "<<" .\n'
        'assign_op = [ op ] "=" .\nS = word assign_op word [ op word ] .',
        ["ab = c", "a <<= b + c"], ["a + = b", "a b = c"]),
    "missing_terminators": ('s = a b\na = “x”\nb = “y” | "z".', ["xy"], ["x"]),
    "numbers_headings_and_notes": (
        'Appendix B: The language\'s syntax\n\n1. s = a {a}.   (see 4.2)\n\n2.1 Small things\n\n'
        '(2) a = "x" | b.\n[3a] b = "y".\n', ["xyx"], [""]),
    "numbered_lines": ('1 s = a\n2   {a}.\n$ a = "x" |\n$   "y".', ["xy"], [""]),
    "wirth_difference": (
        'S = word {word}.\nword = letter - "q".\nletter = "a" … "z".', ["a z"], ["q"]),
    "iso": (
        'whole number = [minus sign], 2 * digit, {digit}-;\nminus sign = "-";\n'
        'digit = (* nested (* "*)" *) *) "0" | "1";', ["-010", "1111"], ["01"]),
    "iso_other_signs": ("s = (/ 'a' /), (: 'b' / 'c' ! 'd' :).", ["abcd", ""], ["aa"]),
    "iso_without_commas": ('s = a b;\na = "x";\nb = "y" a?;', ["xy", "xyx"], ["x"]),
    "iso_exception": ('s = x-y, ";";\nx = "a" | "b";\ny = "b";', ["a;"], ["b;"]),
    "iso_7185": (
        "6.1 a-list = an-item { ',' an-item } .\n6.2 an-item > 'x' .\n6.3 an-item > '''.",
        ["x,'"], ["x,"]),
    "defined_twice": ('s = "a", t;\nt = "b";\nt = "c";\nt = "b";', ["ab", "ac"], ["a"]),
    "abnf_case": ('s = "ab" %s"Cd" %i"e" T\nt = %x66', ["aBCdEf"], ["abcdef", "abCdeF", "ab Cdef"]),
    "abnf_values": ("s = %d97.98 %b1100011 %x30-32 %x0D.0A %xE9", ["abc1\r\né"], ["abc3\r\né"]),
    "abnf_counts": ('s = 2"a" *1"b" 2*"c" 1*2("d" / "e") 0<x> ["f"]', ["aaccd", "aabcccdef"],
                    ["accd", "aabbccd", "aacd", "aaccddd"]),
    "abnf_layout": (
        '   s = a ; one\r\n       ; two\r\n       b\r\n\r\nAuthor    Standards Track    [Page 3]\r\n'
        '\f\r\nRFC 9999     Title     May 2001\r\n\r\n       a\r\n a = "x"\r\n   b = "y"\r\n'
        '   B =/ "z"\r\n', ["xyx", "xzx"], ["xy"]),
    "abnf_group_of_repeats": ('s = (*"a" "b") / "c"', ["aab", "c"], ["a"]),
    "abnf_core_rules": ('s = ALPHA hexdig DIGIT CRLF\ndigit = "x"', ["q7x\r\n"], ["q77\r\n", "qxx\r\n"]),
    "abnf_namesake_of_a_core_rule": ('alpha = ALPHA / "_"', ["a", "_"], ["1"]),
    "abnf_extended_core_rule": ('s = 1*ALPHA digit\nalpha =/ "_"\nDIGIT =/ "x"', ["a_B1", "ax"], ["a-1"]),
    "abnf_prose": ('s = <DIGIT> 0<b = c> "x" ; x = /* y', ["1X"], ["x"]),
    "abnf_in_a_comment": ('(*\n  a = %x41\n  b = 1*a\n*)\ns = "a", "b";', ["a b"], ["AB"]),
    "abnf_after_a_rule_in_a_comment": ('s = "a", t; (*\nx = %x41\ny = 1*x\n*)\nt = "b";', ["a b"], ["AB"]),
    "abnf_with_signs_in_comments": ('s = "a" t ; x = y; z\nt = "b" ;%token x', ["AB"], ["a b"]),
    "abnf_with_a_rule_as_its_comment": ('s = "a" / "b" ; such as q=1;', ["A"], ["q"]),
    "iso_with_rules_across_lines": ('s = "a", t; t = "b" /\n  "c";', ["a c"], ["AC"]),
    "pgen_with_tight_comments": ("s: 'a' t  #s ::= a t.\nt: 'b'  #ends;", ["a b"], ["a"]),
    "bnf_with_a_divider_in_a_comment": ('/*\n%%\n*/\n<s> ::= "a" { "b" }', ["abb"], ["b"]),
    "bnf_with_classes_in_comments": ("s ::= 'a' b  # [a-z] [0-9]", ["a b"], ["a"]),
    "iso_with_line_comments": ('s = "a" t; // one\nt = "b"; // two', ["a b"], ["AB"]),
    "pgen_with_signs_in_comments": ("s: 'a' t  # s ::= a t\nt: 'b'  # see /* or x. y = z", ["a b"], ["a"]),
    "divider_in_a_comment": ('/*\n%%\n*/\ns = "a" { "b" } .', ["abb"], ["b"]),
    "option_of_braces": ('/* c */\ns = "a" { "b" }? "c" .', ["ac", "abbc"], ["ab"]),
    "option_on_a_last_line": ("s: 'a'\n   [A1]\nA1: 'b'", ["a", "ab"], ["b"]),
    "class_like_a_note": ("s ::= [a-c] [xy: ] [0-9]", ["a:1"], ["a1"]),
    "the_word_nothing": ("s ::= do nothing | stop t\nt ::= now | nothing", ["do nothing", "stop"], ["do"]),
    "separate_accents": ('s = cafe\u0301 "!" .\ncaf\u00e9 = "x" .', ["x!"], ["!"]),
    "property_of_strings": ("%token t = /\\p{RGI_Emoji}/\ns = t .", ["🇩🇪", "😀"], ["🇩"]),
    "bnf_bare_keywords": (
        "s ::= while e do {s} [‘;’] end\ne ::= true |\n    false", ["while true do ; end"], ["while do end"]),
    "bnf_postfix": ("s ::= 'a'+ ('b' | c)* 'd'? ;\nc ::= 'c' ;", ["aabcd"], ["b"]),
    "bnf_empty": ('<s> ::= "a" <s> | <t> "b" <u> <v>\n<t> ::= <empty>\n<u> ::= ε\n<v> ::= ""', ["aab"], ["a"]),
    "bnf_classes": ('<s> ::= <n> { "," <n> }\n<n> ::= [1-9] [0-9]*', ["10, 2"], ["01"]),
    "bnf_explicit_white_space": (
        '<s> ::= "go" <ws> "on"\n<ws> ::= " " | " " <ws>', ["go  on"], ["goon", " go on"]),
    "algol": (
        "<block> ::= begin <statement list> end\n"
        "<statement list> ::= <statement> | <statement list> ; <statement>\n"
        "<statement> ::= <label> := <sum> | label <label> | <empty>\n<empty> ::=\n"
        "<sum> ::= <term> | <sum><operator><term>\n<operator> ::= + | - | * | < | ≤ | =\n"
        "<term> ::= 0 | 1 | ( <sum> ) | <label> [ <sum> ]\n<label> ::= a | b | ... | d\n",
        ["begin a := (1 + c[0]) ≤ 1; label b; end"], ["begin a := c end"]),
    "bare_terminals_with_braces": (
        "<call> ::= f ( <x> {, <x>} ) [else <x>]\n<x> ::= x | (y | z)+", ["f(x, yz) else x", "f(x)"], ["f x"]),
    "bare_braces_around_a_list": ("<b> ::= { <l> }\n<l> ::= x | <l> x", ["{x x}"], ["x"]),
    "sql": ("<s> ::= GO { A | B } [ { <comma> C }... ]\n<comma> ::= ,", ["GO A, C, C"], ["GO A B"]),
    "arrows": ("E → T E'\nE' → + T E' | ε\nT → ( E ) | a", ["a+(a+a)"], ["a a"]),
    "colon_and_semicolon": ("s : 'a' ( ',' t )* ;\nt : 'b' ;", ["a,b"], ["a,"]),
    "pgen": ("# note\ns: 'if' t+ [',' (t |\n  '.')]  # more\nt: 'x'\n", ["if x x, ."], ["if"]),
    "w3c_without_tokens": (
        "[1] e ::= '<' N (S N)* S? '>' e? [WFC: No < here]\n   [VC: Two]\n[2a] S ::= #x20+\n"
        "[3] N ::= [a-z#@]+", ["<a #b ><c>"], ["< a>"]),
    "w3c_with_tokens": (
        "s ::= NAME+\n\n@terminals\nNAME ::= [a-z]+ - 'no'", ["a bc"], ["1"]),
    "yacc": (
        "%{\n#define A \"%%\"\nint f() { return '}'; }\n%}\n%union { int i; }\n"
        "%code requires { struct s { /* } */ }; }\n%define api.value.type {std::pair<int, int>}\n"
        "%name-prefix=\"p\"\n%type <std::vector<std::pair<a, b>>> list\n%start list\n%%\n"
        "item.one[out] : 'a' { f(\"}\"); } <int>{ $$ = 1'000; } '\\x62'[b] | '\\'' '\\\\' \"if\"\n"
        "list : %empty | list item.one ; | list '\\101' ;;\n%%\nint main() { ' \" {",
        ["ab '\\ if A", ""], ["a"]),
    "yacc_rules_alone": ("s : 'a' s\n  | /* empty */\n  ;", ["aa"], ["b"]),
}


class Oddities(Case):
    def verdicts(self, report, accepted, rejected):
        grammar = self.write("report.txt", report)
        inputs = [self.write(f"in{i}", text) for i, text in enumerate(accepted + rejected)]
        done = readback("parse", grammar, "--format", "none", *inputs)
        self.assertEqual(done.returncode, 1, done.stderr)
        refused = [text for path, text in zip(inputs, accepted + rejected) if f"{path}:" in done.stderr]
        self.assertEqual(refused, rejected, done.stderr)


for name, case in ODDITIES.items():
    setattr(Oddities, f"test_{name}", lambda self, case=case: self.verdicts(*case))


# How each notation prints a rule, a name, a literal, a sequence, a choice, an option and a repetition.
PRINTERS = {
    "readback": ("{} = {} .", "{}", '"{}"', " ", " | ", "[ {} ]", "{{ {} }}"),
    "wirth": ("{} = {}.", "{}", "“{}”", " ", " | ", "[{}]", "{{{}}}"),
    "iso": ("{}\n= {};", "{}", "’{}’", ", ", " ! ", "(/ {} /)", "(: {} :)"),
    "w3c": ("[1] {} ::= {}", "{}", "'{}'", " ", "\n  | ", "({})?", "({})*"),
    "abnf": ("  {} = {}", "{}", '%s"{}"', " ", " /\n    ", "[{}]", "*({})"),
    "bnf": ("<{}> ::= {}", "<{}>", '"{}"', " ", " | ", "[ {} ]", "{{ {} }}"),
    "pgen": ("{}: {}", "{}", "'{}'", " ", " | ", "[{}]", "({})*"),
}


def random_report(seed, printer):
    """A grammar in which each part starts with a letter of its own, and one of its sentences."""
    rule, name, literal, then, bar, option, repetition = printer
    chance = random.Random(seed)
    letters = iter("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
    rules = []

    def sequence(depth):
        letter = next(letters)
        parts = [(literal.format(letter), letter)]
        parts += [item(depth - 1) for _ in range(chance.randint(1, 2) if depth else 0)]
        return then.join(text for text, _ in parts), "".join(word for _, word in parts)

    def item(depth):
        kind = chance.randrange(4)
        text, word = sequence(depth)
        if kind == 0:
            rules.append(rule.format(f"r{len(rules)}", text))
            return name.format(f"r{len(rules) - 1}"), word
        if kind == 1:
            other = sequence(0)
            return f"({text}{bar}{other[0]})", chance.choice([word, other[1]])
        return (option, repetition)[kind - 2].format(text), word * chance.randrange(kind)

    text, word = sequence(3)
    return "\n".join([rule.format("start", text), *rules]) + "\n", word


class SameGrammar(Case):
    def test_every_notation_gives_the_tree_that_ours_does(self):
        for seed in range(2 if SANITIZED else 12):
            trees = {notation: without_spans(self.tree(*random_report(seed, printer)))
                     for notation, printer in PRINTERS.items()}
            for notation, tree in trees.items():
                self.assertEqual(tree, trees["readback"], (seed, notation))


class Damage(Case):
    def test_damaged_text_gets_a_verdict_or_an_error_with_its_place(self):
        chance = random.Random(1)
        reports = [report for report, _, _ in ODDITIES.values()]
        for _ in range(20 if SANITIZED else 120):
            text = chance.choice(reports)
            for _ in range(chance.randint(1, 3)):
                at, other = chance.randrange(len(text) + 1), chance.choice(reports)
                start = chance.randrange(len(other))
                text = text[:at] + other[start:start + chance.randrange(4)] + text[at + chance.randrange(4):]
            done = readback("check", "-k", "1", self.write("g.txt", text))
            self.assertIn(done.returncode, (0, 1, 2), text)
            if done.returncode == 2:
                self.assertRegex(done.stderr, r"g\.txt(:\d+:\d+)?: error: ", text)

    def test_deep_nesting_meets_the_limit(self):
        for report in ("s ::= " + "(" * 9999 + "'a'" + ")" * 9999, "s: 'a'" + "*" * 9999,
                       's = "a", b' + " - b" * 9999 + ";"):
            self.assertIn("limit", [each["code"] for each in self.check(report)["diagnostics"]])


@needs_corpus
class Corpus(Case):
    # The distinct names that each report defines.
    RULES = {
        "abnf-rfc5234.abnf": 37, "c11.y": 77, "domain-rfc1035.bnf": 8, "go1.19.ebnf": 166,
        "iso14977-8.1.ebnf": 51, "iso14977-8.2.ebnf": 18, "json-rfc8259.abnf": 30, "lua5.4.ebnf": 25,
        "oberon07.ebnf": 61, "oberon2-section3.ebnf": 9, "oberon2.ebnf": 33, "pascal-iso7185.ebnf": 158,
        "python-lib2to3.pgen": 95, "sparql1.1.ebnf": 173, "toml1.0.abnf": 110, "turtle1.1.ebnf": 50,
        "uri-rfc3986.abnf": 36, "xml1.0.ebnf": 85,
    }
    IN_PROSE = {"domain-rfc1035.bnf": 2, "go1.19.ebnf": 4, "iso14977-8.1.ebnf": 4}
    CORE_RULES = {"json-rfc8259.abnf": 2, "uri-rfc3986.abnf": 3}

    def reports(self):
        names = sorted(self.RULES)
        return [CORPUS / "reports" / name for name in (names[::6] if SANITIZED else names)]

    def test_every_rule_is_read(self):
        for report in self.reports():
            written = self.succeeds(readback("transform", "--left-factor", report))
            printed = report.read_text(encoding="utf-8").replace("_", " ")
            names = {name for name in re.findall(r"^(?:%token )?([\w-]+)\s+=", written, re.MULTILINE)
                     if name.replace("_", " ") in printed}
            found = len(names) + self.IN_PROSE.get(report.name, 0) - self.CORE_RULES.get(report.name, 0)
            self.assertEqual(found, self.RULES[report.name], report.name)

    def test_every_report_gets_a_verdict(self):
        for report in self.reports():
            done = readback("check", "-k", "1", report)
            self.assertIn(done.returncode, (0, 1), done.stderr[:2000])

    def test_c_has_the_two_conflicts_that_bison_finds(self):
        verdict = json.loads(readback("check", "--json", "--method", "lalr", CORPUS / "reports" / "c11.y").stdout)
        kinds = [each["kind"] for each in verdict["diagnostics"] if each["code"] == "conflict"]
        self.assertEqual(kinds, ["shift/red", "shift/red"])

    @unittest.skipIf(SANITIZED, "takes too long")
    def test_postgresql_has_no_conflict(self):
        verdict = self.succeeds(readback("check", CORPUS / "reports" / "postgresql15.y"))
        self.assertRegex(verdict, "deterministic.* 687 rules")


if __name__ == "__main__":
    main()
