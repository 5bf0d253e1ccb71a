"""`readback report`, `inspect --show railroad` and `parse --format dot`: the files themselves.

test_report_browser.py uses the page as a reader would.
"""
import html.parser
import itertools
import json
import random
import re
import shutil
import unittest
from xml.etree import ElementTree

from harness import CORPUS, GRAMMARS, SANITIZED, Case, main, needs_corpus, readback, run

SVG = "{http://www.w3.org/2000/svg}"
DANGLING_ELSE = 'S = "if" "c" S [ "else" S ] | "x" .'

MARKUP = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<!--", "&amp;", "]]>",
          '"><b>', "{body}", "\\N", "é→😀"]
MARKUP_GRAMMAR = ("%token text = /~[^~]*~/ (* </pre><b> *)\nS = { " +
                  " | ".join(f"'{each}'" for each in MARKUP) + ' | text | "\uffff" | "a\u202eb" } .')
MARKUP_INPUT = " ".join(MARKUP) + " ~</pre><img src=x onerror=alert(1)>\x1b[31m\x00\u202e~"


class Page(html.parser.HTMLParser):
    """A report as a tree of elements. Tags must match."""

    def __init__(self, text):
        super().__init__()
        self.builder = ElementTree.TreeBuilder()
        self.feed(text)
        self.root = self.builder.close()

    def handle_starttag(self, tag, attributes):
        self.builder.start(tag, dict(attributes))
        if tag in ("meta", "link", "hr"):
            self.builder.end(tag)

    def handle_endtag(self, tag):
        assert self.builder.end(tag).tag == tag

    def handle_data(self, data):
        self.builder.data(data)

    def find(self, name):
        return self.root.find(f".//*[@id='{name}']")

    def facts(self, rule):
        terms = self.find("rule-" + rule).find(".//dl")
        return {text_of(term): text_of(value).strip() for term, value in zip(terms[::2], terms[1::2])}

    def source(self, rule):
        return text_of(self.find("rule-" + rule).find(".//pre"))


def text_of(element):
    return "".join(element.itertext())


def marked(element):
    return [text_of(box) for box in element.iter("g") if "marked" in box.get("class")]


def boxes_of(svg):
    """Each box as its left, top, right, bottom and text."""
    found = []
    for group in svg.iter(SVG + "g"):
        x, y, width, height = (int(group.find(SVG + "rect").get(key)) for key in ("x", "y", "width", "height"))
        found.append((x, y, x + width, y + height, group.find(SVG + "text").text))
    return found


def words_of(svg, longest):
    """The words that a train can spell, which follows the drawn tracks and never turns sharply."""
    sign = lambda number: (number > 0) - (number < 0)
    ways = {}  # from a point and a heading, to those that come next, with what is read

    def join(start, heading, end, arrival, text=""):
        ways.setdefault((start, heading), set()).add((end, arrival, text))
        ways.setdefault((end, (-arrival[0], -arrival[1])), set()).add((start, (-heading[0], -heading[1]), text))

    for command, numbers in re.findall("([MHVa])([-0-9 ]+)", svg.find(SVG + "path").get("d")):
        numbers = [int(number) for number in numbers.split()]
        if command == "M":
            at = tuple(numbers)
        elif command == "a":
            _, _, _, _, clockwise, x, y = numbers
            across, down = (sign(x), 0), (0, sign(y))
            first, second = (across, down) if (x * y > 0) == bool(clockwise) else (down, across)
            join(at, first, at := (at[0] + x, at[1] + y), second)
        else:
            goal = (numbers[0], at[1]) if command == "H" else (at[0], numbers[0])
            heading = (sign(goal[0] - at[0]), sign(goal[1] - at[1]))
            while at != goal:
                join(at, heading, at := (at[0] + heading[0], at[1] + heading[1]), heading)
    for left, top, right, bottom, text in boxes_of(svg):
        join((left, (top + bottom) // 2), (1, 0), (right, (top + bottom) // 2), (1, 0), text[0])
    start, end = ((int(dot.get("cx")), int(dot.get("cy"))) for dot in svg.iter(SVG + "circle"))
    pending = [(start, (1, 0), "")]
    seen = set(pending)
    while pending:
        at, heading, word = pending.pop()
        for point, arrival, text in ways.get((at, heading), ()):
            if len(word + text) <= longest and (state := (point, arrival, word + text)) not in seen:
                seen.add(state)
                pending.append(state)
    return {word for at, _, word in seen if at == end}


def random_right_part(generator, depth):
    """As EBNF, and as a pattern over the first letters of its literals."""
    parts = lambda count: zip(*(random_right_part(generator, depth - 1) for _ in range(count)))
    kind = generator.choice(["leaf", "sequence", "sequence", "choice", "wide", "list", "?", "*", "+"]) if depth else "leaf"
    if kind == "leaf":
        letter = generator.choice("abc")
        return f'"{letter * generator.choice([1, 1, 30])}"', letter
    if kind == "wide":
        letters = generator.choices("abc", k=generator.randint(11, 14))
        return "( " + " | ".join(f'"{letter}"' for letter in letters) + " )", f"[{''.join(letters)}]"
    written, patterns = parts(generator.randint(2, 4) if kind in ("sequence", "choice") else 1)
    if kind == "sequence":
        return "( " + " ".join(written) + " )", "".join(patterns)
    if kind == "choice":
        empty = generator.choice([(), ("",)])
        return "( " + " | ".join(written + empty) + " )", "(" + "|".join(patterns + empty) + ")"
    if kind == "list":
        return f'( {written[0]} {{ "c" {written[0]} }} )', f"{patterns[0]}(c{patterns[0]})*"
    return f"( {written[0]} {kind} )", f"({patterns[0]}){kind}"


class ReportCase(Case):
    def report(self, grammar, *options, status=0, text=None):
        """Writes the page, and returns its path."""
        if isinstance(grammar, str):
            grammar = self.write("g.ebnf", grammar)
        if text is not None:
            options += ("--input", self.write("input.txt", text))
        done = readback("report", grammar, "-o", self.folder / "page.html", *options)
        self.assertEqual((done.returncode, done.stdout), (status, ""), done.stderr[:4000])
        return self.folder / "page.html"


class Report(ReportCase):
    def page(self, *arguments, **options):
        """Also checks that ids are unique, and that all links lead to one."""
        page = Page(self.report(*arguments, **options).read_text())
        ids = [element.get("id") for element in page.root.iter() if element.get("id")]
        self.assertEqual(len(ids), len(set(ids)))
        self.assertLessEqual({link.get("href", "#top") for link in page.root.iter("a")}, {"#" + id for id in ids})
        return page

    def test_rules_have_their_source_and_facts(self):
        page = self.page(GRAMMARS / "json.ebnf")
        self.assertEqual(text_of(page.find("verdict")), "Deterministic: LALR(1)")
        self.assertEqual(page.source("array"), 'array = "[" [ value { "," value } ] "]" .')
        self.assertEqual(page.facts("member"), {"Uses": "value", "Used by": "object", "FIRST": "string",
                                                "FOLLOW": ", }", "Shortest": '"" : 1'})

    def test_the_same_input_gives_the_same_page(self):
        first = self.report(DANGLING_ELSE, status=1, text="if c x").read_text()
        again = readback("report", self.folder / "g.ebnf", "-o", "-", "--input", self.folder / "input.txt")
        self.assertEqual(again.stdout, first)
        self.assertNotIn(str(self.folder), first)

    def test_every_start_rule_counts_and_unreached_rules_are_shown(self):
        page = self.page('%start A B\nA = C "a" . B = "x" C "b" . C = [ "c" "d" ] . D = "d" .')
        self.assertEqual(page.facts("C"), {"Used by": "A B", "FIRST": "ε c", "FOLLOW": "a b",
                                           "Shortest": "nothing, or else c d"})
        self.assertIn("not reached", text_of(page.find("rule-D")))
        self.assertIn("D cannot be reached", text_of(page.find("warnings")))

    def test_sources_in_printed_notations(self):
        for notation, text, source in [
                ("abnf", 'a = b *( "x" ) ; why\n; more\nb = "y"\na =/ "z"\n', 'a = b *( "x" ) ; why\na =/ "z"'),
                ("iso", 'a = ("x", {b}); b = "y", [a], "z";', 'a = ("x", {b});'),
                ("w3c", "[1] a    ::= ('x' b)\n           | 'z'?\n[2] b ::= 'y' a", "a ::= ('x' b)\n    | 'z'?"),
                ("bnf", '<a> ::= "x" <b>\n<b> ::= "y" | <a>\n', '<a> ::= "x" <b>'),
                ("yacc", "%%\na : b { f(); }\n  | %empty\n  ;\nb : 'y' ;\n%%\nint x;", "a : b { f(); }\n  | %empty\n  ;"),
                ("readback", 'a = %automaton start p; final p; p "x" p . (* no *)', 'a = %automaton start p; final p; p "x" p .')]:
            with self.subTest(notation):
                self.assertEqual(self.page(text, "--notation", notation).source("a"), source)

    def test_a_conflict_is_marked_and_has_two_trees(self):
        for grammar, status, verdict in [(DANGLING_ELSE, 1, "ambiguous, with 1 conflict"),
                                         ("%glr\n" + DANGLING_ELSE, 0, "GLR takes its 1 conflict")]:
            page = self.page(grammar, status=status)
            self.assertEqual(text_of(page.find("verdict")), "Not deterministic: " + verdict)
            self.assertEqual(marked(page.find("rule-S").find(".//svg")), ["S", "else"])
            conflict = page.find("conflict-1")
            self.assertIn("if c if c x else x has two trees", text_of(conflict))
            self.assertNotIn("└", text_of(conflict))
            trees = conflict.findall("div[@class='readings']//svg")
            self.assertEqual([" ".join(map(text_of, tree.iter("text"))) for tree in trees],
                             ["if c if c S S else S S", "if c if c S else S S S"])

    def test_a_conflict_without_ambiguity_has_two_inputs_and_their_trees(self):
        for grammar, captions, trees in [
                ('s = a {"w"} "p" | b {"w"} "q" . a = "z" . b = "z" .',
                 ["A b ends: z•w q", "B a ends: z•w p"], ["z b w q s", "z a w p s"]),
                ('s = "(" t ")" . t = l "," "y" . l = "x" { "," "x" } .',
                 ["A l ends: ( x•, y )", "B l goes on: ( x•, x , y )"], ["x l , y t", "x , x l , y t"])]:
            figures = self.page(grammar, "-k", "1", status=1).find("conflict-1").findall("div[@class='readings']/figure")
            self.assertEqual([text_of(each.find("figcaption")) for each in figures], captions)
            self.assertEqual([" ".join(map(text_of, each.iter("text"))) for each in figures], trees)
            self.assertEqual(figures[0].findall(".//*[@class='blank']"), [])

    def test_blanks_that_are_not_skipped_are_visible(self):
        page = self.page('s = a *" " "p" / b *" " "q"\na = "z"\nb = "z"\n', "--notation", "abnf", "-k", "1", status=1)
        self.assertEqual([len(each.findall(".//*[@class='blank']")) for each in page.root.iter("figcaption")], [1, 1])

    def test_what_a_remedy_also_settles_comes_after_it(self):
        page = self.page('S = A { "x" } . A = { "x" } .', status=1)
        self.assertRegex(text_of(page.find("conflict-1")), r"(?s)%longest.*that also settles")

    def test_a_part_between_literals_is_no_literal(self):
        conflict = self.page('s = "{" { a } [ a ] "}" .  a = "a" .', status=1).find("conflict-1")
        roots = [list(tree.iter("g"))[-1] for tree in conflict.findall("div[@class='readings']//svg")]
        self.assertEqual([(root.get("class"), text_of(root)) for root in roots], [("plain", '"{" { a } [ a ] "}"')] * 2)

    def test_comments_and_numbers_are_shown(self):
        comments = lambda element: [each.text for each in element.findall("p[@class='comment']")]
        for notation, text, head, a, b in [
                ("readback", '\ufeff(* Head (* <i> *)\n   more. *)\n\n(* On a. *)\na = b . (* no *)\nb = "y" .',
                 ["Head (* <i> *)\nmore."], ["On a."], []),
                ("abnf", ';; Head\r\n\r\na = b\r\n    ; no\r\n; On\r\n;   b.\r\nb = "y"\r\n', ["Head"], [], ["On\n  b."]),
                ("yacc", "%%\n/*\n * On a.\n */\na : b\n;\nb : 'y' ;", [], ["On a."], []),
                ("w3c", "/* On a. */\n[12] a ::= b |\n#x20\n[12a] b ::= 'y' a", [], ["On a."], [])]:
            with self.subTest(notation):
                page = self.page(text, "--notation", notation)
                self.assertEqual([comments(page.find(id)) for id in ("top", "rule-a", "rule-b")], [head, a, b])
        self.assertEqual([text_of(page.find(id).find("h3")) for id in ("rule-a", "rule-b")], ["[12] a start", "[12a] b"])

    def test_the_top_has_the_title_and_all_start_rules(self):
        page = self.page('%start A B\nA = "a" . B = "b" .', "--title", "A <b> & B")
        self.assertEqual([text_of(page.root.find(".//" + tag)) for tag in ("title", "h1")], ["A <b> & B"] * 2)
        self.assertEqual(text_of(page.find("top").findall(".//li")[-1]), "starts with A or B")

    def test_other_findings_are_marked(self):
        for grammar, options, boxes in [('S = "é" ( "a" | "b" | "a" ) .', [], ["a", "a"]),
                                        ('S = "a" "b" | "a" "c" .', ["--method", "ll"], ["a", "a"]),
                                        ('S = %automaton start p; final q r; p "a" q; p "a" r .', [], ["a", "a"])]:
            with self.subTest(grammar):
                page = self.page(grammar, *options, status=1)
                self.assertEqual(marked(page.find("rule-S").find(".//svg")), boxes)

    def test_sizes_are_those_of_check(self):
        rows = self.page(GRAMMARS / "json.ebnf").find("sizes")[1:]
        for row, machine in zip(rows, ["canonical", "reduced", "minimal"], strict=True):
            verdict = json.loads(readback("check", "--json", GRAMMARS / "json.ebnf", "--machine", machine).stdout)
            self.assertEqual([int(row[i].text.replace(",", "")) for i in (1, 3, 4)],
                             [verdict["states"], *verdict["actions"].values()])

    def test_text_stays_text(self):
        path = self.report(MARKUP_GRAMMAR, text=MARKUP_INPUT)
        self.assertNotRegex(path.read_text(), "[\x00-\x08\x0b-\x1f\u202e]")
        page = self.page(MARKUP_GRAMMAR, text=MARKUP_INPUT)
        self.assertEqual([each.tag for each in page.root.iter() if each.tag in ("script", "img")], ["script"] * 2)
        self.assertLessEqual(set(MARKUP), set(map(text_of, page.find("rule-S").iter("text"))))
        self.assertEqual(text_of(page.find("text")),
                         re.sub("[\x00\x1b\u202e]", lambda c: f"\\u{ord(c[0]):04X}", MARKUP_INPUT))

    def test_trouble_leaves_files_alone(self):
        grammar, page = self.write("g.ebnf", 'S = { "a" } .'), self.write("page.html", "before")
        long = self.write("long.txt", "a" * 50_001)
        for arguments, message in [([self.write("bad.ebnf", "S = T ."), "-o", page], "T is not defined"),
                                   ([grammar, "-o", page, "--input", self.folder / "absent"], "cannot read it"),
                                   ([grammar, "-o", page, "--input", long], "limit of 50000 nodes"),
                                   ([grammar, "-o", page, "--input", page], "would overwrite"),
                                   ([grammar, "-o", grammar], "would overwrite"),
                                   ([grammar], "--output is required")]:
            done = readback("report", *arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(message, done.stderr)
        self.assertEqual((page.read_text(), grammar.read_text()), ("before", 'S = { "a" } .'))

    @needs_corpus
    @unittest.skipIf(SANITIZED, "takes too long")
    def test_printed_grammars(self):
        for name in ("go1.19", "python-lib2to3", "sparql1.1", "toml1.0"):
            with self.subTest(name):
                page = self.page(GRAMMARS / "reports" / f"{name}.ebnf", "-I", CORPUS / "reports")
                self.assertGreater(len(page.root.findall(".//article[@class='definition']/div/figure")), 50)


class Railroad(Case):
    def svg(self, grammar, *options):
        done = readback("inspect", self.write("g.ebnf", grammar), "--show", "railroad", *options)
        svg = ElementTree.fromstring(self.succeeds(done))
        boxes = boxes_of(svg)
        for left, top, right, bottom, _ in boxes:
            self.assertTrue(0 <= left < right <= int(svg.get("width")) and 0 <= top < bottom <= int(svg.get("height")))
        for one, other in itertools.combinations(boxes, 2):
            self.assertFalse(one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3])
        return svg

    def test_the_tracks_spell_the_right_part(self):
        generator = random.Random(8)
        words = ["".join(word) for length in range(4) for word in itertools.product("abc", repeat=length)]
        for _ in range(10 if SANITIZED else 120):
            written, pattern = random_right_part(generator, 3)
            with self.subTest(written):
                self.assertEqual(words_of(self.svg(f"S = {written} ."), 3),
                                 {word for word in words if re.fullmatch(pattern, word)})

    def test_long_rules_wrap(self):
        for between in (" ", " | "):
            svg = self.svg("S = " + between.join(f'"word{i}"' for i in range(100)) + " .")
            self.assertLessEqual(int(svg.get("width")), 780)
            self.assertLessEqual(int(svg.get("height")), 800)

    def test_an_automaton_is_drawn_as_one(self):
        svg = self.svg('S = "s" A . A = %automaton start p; final r; p "a" q; q "b" q; q r; r "c" p; p "d" r .',
                       "--rule", "A")
        self.assertCountEqual([box[4] for box in boxes_of(svg)], "pqrabcdε")
        self.assertEqual(len(svg.findall(f"{SVG}rect[@class='final']")), 1)

    def test_text_stays_text(self):
        self.assertEqual([box[4] for box in boxes_of(self.svg(MARKUP_GRAMMAR))],
                         MARKUP + ["text", "\\uFFFF", "a\\u202Eb"])


class Dot(Case):
    @unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
    def test_graphviz_shows_text_as_text(self):
        done = readback("parse", self.write("g.ebnf", MARKUP_GRAMMAR), "--format", "dot", "--flat",
                        stdin=" ".join(MARKUP) + " ~\x1b" + "x" * 50_000 + "~")
        drawn = run(["dot", "-Tsvg"], self.succeeds(done))
        self.assertEqual(drawn.stderr, "")
        self.assertEqual([text.text for text in ElementTree.fromstring(drawn.stdout).iter(SVG + "text")],
                         ["S", *(f"'{each}'" if '"' in each else f'"{each}"' for each in MARKUP),
                          "text", "~\\u001B" + "x" * 38 + "..."])

    def test_deep_trees(self):
        depth = 2_000 if SANITIZED else 100_000
        done = readback("parse", self.write("g.ebnf", 'S = "(" [ S ] ")" .'), "--format", "dot", "--flat",
                        stdin="(" * depth + ")" * depth)
        self.assertEqual(self.succeeds(done).count(" -> "), 3 * depth - 1)


if __name__ == "__main__":
    main()
