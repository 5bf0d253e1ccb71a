"""A yacc file means what it means to Bison. Parsers that Bison compiles give the expected verdicts.

READBACK_SEEDS=FIRST:COUNT tries other random grammars than the usual ones.
"""
import itertools
import os
import random
import re
import shutil
import unittest

from harness import SANITIZED, Case, main, readback, run

FIRST_SEED, SEED_COUNT = map(int, os.environ.get("READBACK_SEEDS", "0:20" if SANITIZED else "0:100").split(":"))
LETTERS = "abc"
INPUTS = ["".join(word) for length in range(6) for word in itertools.product(LETTERS, repeat=length)]

# It prints a verdict for each line: 0 accepts, 1 rejects, and 2 has asked for the end too often.
PROLOGUE = """%code { #include <setjmp.h>
#include <stdio.h>
int yylex(void); void yyerror(const char*); }
"""
EPILOGUE = """%%
static char line[99], *at; static int ends; static jmp_buf stuck;
int yylex(void) { if (*at != '\\n') return *at++; if (++ends > 30) longjmp(stuck, 1); return 0; }
void yyerror(const char* message) {}
int main(void) {
  while (fgets(at = line, sizeof line, stdin)) {
    ends = 0;
    if (setjmp(stuck)) putchar('2'); else putchar('0' + yyparse());
  }
}
"""

LEGAL = {
    "a prologue with its closer in strings and comments": '%{\nchar* s = "%}"; /* %} */ // %}\nchar c = \'"\';\n%}\n%%\ns: \'a\';',
    "nested types": "%token <std::map<int, std::vector<A*> const> const&> A\n%type <auto (*)() -> B<C>> s\n%%\ns: 'a' | A;",
    "a type on two lines": "%token <std::pair<int,\n  int>> A\n%%\ns: 'a' | A;",
    "a predicate with a blank": "%glr-parser\n%%\ns: %? { 1 } 'a';",
    "digraphs": "%%\ns: 'a' { <% } if (1 <<% 2) { %> };",
    "spliced lines in code": "%%\ns: 'a' { \"}\\\r\n}\"; // \\\n }\n };",
    "stray commas": "%token A, B\n%%\ns: 'a' | A, B;",
    "a declaration after a rule": "%%\ns: 'a' | B\n%token B;\n%left 'b';",
    "hexadecimal numbers": "%expect 0x1\n%token B 0x101\n%%\ns: 'a' | s s;",
    "an empty alias": '%token B ""\n%%\ns: \'a\' | "";',
    "a comment in a reference": "%%\ns[ /* it */ top ]: 'a'[\nfirst\n];",
    "the predefined tokens": "%%\ns: 'a' YYEOF | 'b' YYerror | YYUNDEF;",
    "useless rules": "%%\ns: 'a' | t | s u;\nt: t 'b';\nu: 'c' u;",
    "form feeds and Latin-1": b"/* caf\xe9 */\n\f\n%%\ns: 'a' { /* \xe9 */ };",
    "another lr.type": "%define lr.type canonical-lr\n%expect 2\n%%\ns: 'a' | 'b' s | 'b' s 'c' | '(' s ')';",
    "GLR by another name": "%nondeterministic-parser\n%expect 1\n%%\ns: t 'a' | 'a' 'b';\nt: %empty;",
    "typed actions": "%union { int n; }\n%%\ns: <n>{ $$ = 1; }[one] 'a' { } { };",
}

RARE_SEEDS = [105, 247, 272, 343, 490]  # they have met faults that the first ones do not


def random_file(seed):
    """The declarations but for %expect, and the rules."""
    chance = random.Random(seed)
    names = "stu"[:chance.randint(1, 3)]
    tokens = [f"'{letter}'" for letter in LETTERS]
    declarations = ["%glr-parser"] if chance.random() < .25 else []
    ranked = chance.sample(tokens + ["P"], chance.choice([0, 1, 2, 3, 4]))
    declarations += [f"{chance.choice(['%left', '%right', '%nonassoc', '%precedence'])} {each}" for each in ranked]
    if chance.random() < .05:
        declarations.append("%no-default-prec")
    end = chance.choice([None] * 6 + ["END", "YYEOF"])
    if end == "END":
        declarations.append("%token END 0")
    rules = []
    for name in list(names) + chance.choices(names, k=chance.randint(1, 5)):
        length = chance.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])
        symbols = chance.choices(tokens + (list(names) if len(rules) >= len(names) else list(names[len(rules) + 1:])), k=length)
        if end and chance.random() < .3:
            symbols.append(end)
        while chance.random() < .2:
            symbols.insert(chance.randint(0, len(symbols)), "{}")
        if ranked and chance.random() < .2:
            symbols.append("%prec " + chance.choice(ranked))
        rules.append(f"{name}: {' '.join(symbols)} ;")
    chance.shuffle(rules)
    return "\n".join(declarations) + "\n%start s\n", "%%\n" + "\n".join(rules) + "\n"


@unittest.skipUnless(shutil.which("bison"), "needs Bison")
class LikeBison(Case):
    def bison(self, path):
        return run(["bison", "-o", self.folder / "parser.c", path], env={**os.environ, "LC_ALL": "C"})

    def verdicts_of_bison(self, text):
        self.succeeds(self.bison(self.write("whole.y", PROLOGUE + text + EPILOGUE)))
        # An ambiguity is to be no error.
        self.write("parser.c", re.sub(r"return yyreportAmbiguity .*;", "break;", (self.folder / "parser.c").read_text()))
        self.succeeds(run(["gcc", "-w", self.folder / "parser.c", "-o", self.folder / "parser"]))
        return self.succeeds(run([self.folder / "parser"], "".join(each + "\n" for each in INPUTS)))

    def rejected(self, grammar, files):
        done = readback("parse", grammar, "--format", "none", "--first-error", *files, cwd=self.folder)
        self.assertIn(done.returncode, (0, 1), done.stderr[:2000])
        return set(re.findall(r"^in-(\w*):\d+:\d+: error", done.stderr, flags=re.MULTILINE))

    def test_legal_files(self):
        for name, text in LEGAL.items():
            with self.subTest(name):
                grammar = self.write("g.y", text)
                self.succeeds(self.bison(grammar))
                self.succeeds(readback("parse", grammar, stdin="a"))

    def test_random_files(self):
        files = [self.write("in-" + each, each).name for each in INPUTS]
        compared = 0
        for seed in [*range(FIRST_SEED, FIRST_SEED + SEED_COUNT), *RARE_SEEDS]:
            declarations, rules = random_file(seed)
            with self.subTest(seed=seed, file=declarations + rules):
                compared += self.compare(declarations, rules, files)
        self.assertGreater(compared, SEED_COUNT // 2)

    def compare(self, declarations, rules, files):
        """Returns whether it came to comparing verdicts."""
        found = self.succeeds_with_warnings(self.bison(self.write("g.y", declarations + rules)))
        counts = [int((re.findall(rf"(\d+) {kind}/reduce conflict", found) or [0])[0]) for kind in ("shift", "reduce")]
        is_general = "%glr-parser" in declarations
        text = f"{declarations}%expect {counts[0]}\n%expect-rr {counts[1]}\n{rules}"
        grammar = self.write("g.y", text)
        checked = readback("check", grammar)
        empty = re.findall(r"^(\w+): (?:{})? ?(?:%prec \S+)? ;", rules, flags=re.MULTILINE)
        if len(set(empty)) < len(empty) and "the LALR(1) parser has" in checked.stderr:
            return False  # a limit that the manual states
        self.assertNotIn("the LALR(1) parser has", checked.stderr)
        if "without reading a token" in checked.stderr or is_general and has_idle_recursion(rules):
            return False
        self.succeeds(checked)

        # Bison settles reduce/reduce conflicts only in a file that does not say what it expects.
        verdicts = self.verdicts_of_bison(text if is_general or counts[1] == 0 else declarations + rules)
        known = {each for each, verdict in zip(INPUTS, verdicts, strict=True) if verdict != "2"}
        expected = {each for each, verdict in zip(INPUTS, verdicts) if verdict == "1"}
        self.assertEqual(sorted(self.rejected(grammar, files) & known ^ expected), [])
        for target in ("yacc", "readback"):
            converted = self.folder / f"converted.{target}"
            done = readback("convert", grammar, "--to", target, "-o", converted)
            self.succeeds(done)
            if target == "yacc":
                self.succeeds(self.bison(converted))
            if "in other ways" in done.stderr:
                continue
            rejected = self.rejected(converted, files) & known
            self.assertEqual(sorted(rejected - expected), [], target)
            # Outside yacc, precedence does not lose what only LALR(1) would.
            if target == "yacc" or "LALR(1)" in readback("check", converted).stdout:
                self.assertEqual(sorted(expected - rejected), [], target)
        return True

    def succeeds_with_warnings(self, done):
        self.succeeds(done)
        return done.stderr


def has_idle_recursion(rules):
    """Whether a rule derives itself with nothing before it. Bison's GLR parser may never stop then."""
    productions = [(name, [each for each in right.split("%prec")[0].split() if each not in ("END", "YYEOF")])
                   for name, right in re.findall(r"(\w+): (.*);", rules)]
    nullable = {"{}"}
    for _ in productions:
        nullable |= {name for name, right in productions if nullable.issuperset(right)}
    # A corner is hidden if something comes before it, and whole if nothing need come after it.
    corners = {(name, symbol, at > 0, nullable.issuperset(right[at + 1:])) for name, right in productions
               for at, symbol in enumerate(right) if nullable.issuperset(right[:at])}
    for _ in productions:
        corners |= {(a, d, hidden or also_hidden, whole and also_whole) for a, b, hidden, whole in corners
                    for c, d, also_hidden, also_whole in corners if b == c}
    return any(a == b and (hidden or whole) for a, b, hidden, whole in corners)


if __name__ == "__main__":
    main()
