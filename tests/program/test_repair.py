"""Error repair on real files and on garbage."""
import itertools
import json
import random
import re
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


STATEMENTS = r"""
    %token id = /[a-z]+/  %token num = /[0-9]+/
    file = { stmt } .  exp = term { "+" term } .  term = id [ "(" exp { "," exp } ")" ] | num | str .
"""
ONE_LINE, MANY_LINES = r'%token str = /"[^"\n]*"/ ', '%token str = /"[^"]*"/ '
SEMICOLONS = 'stmt = id "=" exp ";" | "(" exp ")" ";" .'
INSERTED = SEMICOLONS + ' %insert ";" after id num str ")"'
INDENTED = """%indentation NEWLINE INDENT DEDENT outside "(" ")"
    stmt = id "=" exp NEWLINE | "if" exp ":" NEWLINE INDENT stmt { stmt } DEDENT ."""
FORKS = ' %glr  twin = "!" .  other = "!" .  %start top  top = ( twin | other ) "!" | file .'


def tokens_by_line(tree, text, path=()):
    """For each token with text: its line, its text, and the rules around it."""
    if "token" in tree:
        return [(len((text[:tree["span"][0]] + ".").splitlines()), tree["text"], path)] if tree["text"] else []
    return [token for item in tree["items"] for token in tokens_by_line(item, text, (*path, tree["rule"]))]


class DamagedTokens(Case):
    def parse(self, grammar, text, *options):
        done = readback("parse", self.write("g.ebnf", grammar), "--format", "json", "--flat", *options, stdin=text)
        return done.stdout and json.loads(done.stdout), [line for line in done.stderr.splitlines() if ": error: " in line]

    def spoils_only_its_line(self, grammar, lines, broken):
        """`broken` stands for the second line."""
        ends, parsers = ["\n", "\r\n", "\r"], [[""], [FORKS], ["", "--method", "ll"]]
        for end, (more, *options) in zip(ends, parsers) if SANITIZED else itertools.product(ends, parsers):
            with self.subTest(broken, grammar=grammar + more, end=end, options=options):
                texts = [end.join([lines[0], line, *lines[2:], ""]) for line in (lines[1], broken)]
                (whole, none), (tree, errors) = (self.parse(STATEMENTS + grammar + more, text, *options) for text in texts)
                self.assertEqual((none, len(errors)), ([], 1), errors)
                if not options:
                    self.assertEqual(*([token for token in tokens_by_line(each, text) if token[0] != 2]
                                       for each, text in zip((whole, tree), texts)))

    def test_an_unclosed_string(self):
        for string, after in itertools.product([ONE_LINE, MANY_LINES], ["y = 2;", "(y);", 'y = "b" + "c";']):
            for broken in ['x = f(g("a, 1), 2);', 'x = f(g("a']:
                self.spoils_only_its_line(string + SEMICOLONS, ["w = 1;", 'x = f(g("a", 1), 2);', after, "z = 3;"], broken)

    def test_a_string_that_runs_into_the_next(self):
        for string, broken in itertools.product([ONE_LINE, MANY_LINES], ['x = f(g("a), "b", "c");', 'x = f(g("a"), "b, "");']):
            self.spoils_only_its_line(string + SEMICOLONS, ["w = 1;", 'x = f(g("a"), "b", "c");', 'y = "d";', "z = 3;"], broken)

    def test_any_closing_quote_of_random_json(self):
        """The twin is the tree of the text that has the quote."""
        rng = random.Random(1)

        def value(depth):
            if depth > 2 or (depth > 0 and rng.random() < 0.5):
                return rng.choice([1, True, "a", "a, b", "x: [1]", ""])
            items = [value(depth + 1) for _ in range(rng.randint(1, 4))]
            return items if rng.random() < 0.4 else {f"k{index}": item for index, item in enumerate(items)}

        texts = [json.dumps({"a": value(0)}, indent=rng.choice([None, 1])) for _ in range(150)]
        quotes = [rng.choice([found.end() - 1 for found in re.finditer('".*?"', text)]) for text in texts]
        whole = [self.write(f"whole/{index}", text) for index, text in enumerate(texts)]
        broken = [self.write(f"broken/{index}", f"{text[:at]} {text[at + 1:]}") for index, (text, at) in enumerate(zip(texts, quotes))]
        command = ["parse", GRAMMARS / "json.ebnf", "--format", "json", "--flat"]
        done = readback(*command, *broken)
        for errors in (done.stderr, readback(*command, "--method", "ll", *broken).stderr):
            self.assertEqual(re.findall(r"(.*?):(\d+):\d+: error: ", errors),
                             [(str(path), str(text.count("\n", 0, at) + 1)) for path, text, at in zip(broken, texts, quotes)])
        for text, at, *trees in zip(texts, quotes, readback(*command, *whole).stdout.splitlines(), done.stdout.splitlines(), strict=True):
            line = text.count("\n", 0, at) + 1
            self.assertEqual(*([token for token in tokens_by_line(json.loads(tree), text) if token[0] != line] for tree in trees))

    def test_in_a_list_that_goes_on(self):
        self.spoils_only_its_line(ONE_LINE + INSERTED, ["w = f(1,", '"a",', "b)", "z = 3"], '"a,')

    def test_with_layout(self):
        for broken in ['x = f(g("a))', 'x = f(g("a', 'x = "']:
            self.spoils_only_its_line(ONE_LINE + INSERTED, ["w = 1", 'x = f(g("a"))', "(y)", "z = 3"], broken)
            self.spoils_only_its_line(ONE_LINE + INDENTED, ["if w:", ' x = f(g("a"))', " y = 2", "z = 3", "v = 4"], " " + broken)
        self.spoils_only_its_line(ONE_LINE + INDENTED, ["w = 1", 'if "a":', " y = 2", "z = 3"], 'if "a:')

    def test_an_open_comment_takes_the_rest_unless_that_parses(self):
        grammar = STATEMENTS + ONE_LINE + SEMICOLONS + r' %skip /\s+/ "/*" ... "*/"'
        for rest, skipped in [("y = 2;\n", "/* a"), ("note on it\n", "/* a\nnote on it\n")]:
            tree, errors = self.parse(grammar, "x = 1; /* a\n" + rest)
            self.assertEqual(([piece["text"] for piece in tree["skipped"]], len(errors)), ([skipped], 1))
            self.assertEqual(len(self.parse(grammar, "x = 1; /* a\n" + rest, "--method", "ll")[1]), 1)

    def test_the_first_message_names_bytes_that_are_not_utf8(self):
        grammar = STATEMENTS + ONE_LINE + SEMICOLONS.replace('"("', '"größe" "("')
        for text in ["größe (a);", 'x = = "ö";', "x = 1 ?ö;", "x = = 1;\n" * 200 + "ö"]:
            for options in ([], ["--first-error"], ["--method", "ll"]):
                with self.subTest(text[:20], options=options):
                    self.assertIn("UTF-8", self.parse(grammar, text.encode("latin-1"), *options)[1][0])

    def test_ll_reports_all_errors_with_made_up_tokens(self):
        for grammar, text in [(INSERTED, "a = = 1\nb = 2\nc = 3 ?\nd = 4\ne = 5 5\n"),
                              (INDENTED, "a = f(1\nif b:\n    c = = 3\n    d = 4\n  e = 5\n"),
                              (SEMICOLONS + ' %omit ";" before "}"  %start top  top = { "{" file "}" } .',
                               "{ a = = 1 }\n{ b = 2 }\n{ c = }\n{ d = 4 }\n{ e 5 }"),
                              (SEMICOLONS + " %end END  %start top  top = file END .", "a = = 1;\nb = 2;\nc = ;\nd = 4;\ne =")]:
            for options in ([], ["--trace"]):
                with self.subTest(text, options=options):
                    errors = self.parse(STATEMENTS + ONE_LINE + grammar, text, "--method", "ll", *options)[1]
                    self.assertEqual([int(error.split(":")[1]) for error in errors], [2 if grammar is INDENTED else 1, 3, 5])


if __name__ == "__main__":
    main()
