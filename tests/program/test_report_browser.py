"""The page that `readback report` writes, as a reader uses it in Chromium."""
import json
import unittest

from browser import CHROMIUM, Browser
from harness import CORPUS, GRAMMARS, SANITIZED, main, needs_corpus, readback
from test_report import DANGLING_ELSE, MARKUP, MARKUP_GRAMMAR, MARKUP_INPUT, ReportCase

JSON = GRAMMARS / "json.ebnf"
LUA = GRAMMARS / "lua.ebnf"

# Presses all buttons for more, and gives each state's moves, items and actions as they then read.
ALL_STATES = """Array.from({length: +$("#states input").max + 1}).reduce(async (before, _, state) => {
  const all = await before;
  $("#states input").value = state;
  $("#states input").dispatchEvent(new Event("change"));
  $("#states details")?.dispatchEvent(new Event("toggle"));
  while ($("#states .more")) $("#states .more").click();
  const names = (node) => [...node.querySelectorAll(".chip, .dot:not(.context *)")].map((chip) => chip.textContent);
  const isItem = (line) => line.querySelector(".dot");
  return [...all, {
    moves: $$("#states .move:has(.number)").map((move) => [move.firstChild.textContent, move.firstChild.hash]),
    items: $$("#states .line").filter(isItem).map((line) => [...line.children].map(names)),
    actions: $$("#states .line").filter((line) => !isItem(line)).map((line) => line.textContent)}];
}, [])"""

ALL_STEPS = """Array.from({length: +$("#stepper input").max + 1}, (_, step) => {
  $("#stepper input").value = step;
  $("#stepper input").dispatchEvent(new Event("input"));
  const held = $$("#stack > span").filter((entry) => entry.className !== "taken");
  return {action: $("#action").textContent, states: held.map((entry) => entry.lastChild.textContent),
          made: $$("#tree .node:not(.ahead)").length};
})"""


def shown(name):
    return "end of input" if name == "$" else name.strip('"')


@unittest.skipIf(SANITIZED or not CHROMIUM, "needs Chromium, and has no more for the sanitizers than test_report.py")
class InBrowser(ReportCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.problems, [])
        self.assertEqual({url.split(":")[0] for url in self.browser.requests} - {"data"}, {"file"})

    def test_search_by_keyboard(self):
        browser = self.browser
        browser.open(self.report(LUA))
        browser.press("/", *"FUNC")
        self.assertEqual(browser.texts("#found li span:first-child"),
                         ["funcname", "funcbody", "function", "functiondef", "functioncall"])
        browser.press("ArrowDown", "Enter")
        self.assertEqual(browser.run("[location.hash, document.activeElement.id]"), ["#rule-funcbody", "rule-funcbody"])
        self.assertLess(abs(browser.run("$(':target').getBoundingClientRect().top")), 50)
        browser.press("Tab", "Tab", "Tab", "Enter")
        self.assertEqual(browser.run("location.hash"), "#rule-parlist")
        browser.press("/", *'"//"', "Enter")
        self.assertEqual(browser.texts(":target a"), ["exp"])
        browser.press("/", *"17", "Enter")
        self.assertRegex(browser.run("document.activeElement.textContent"), "^State 17 ")
        browser.press("/", *"zzz")
        self.assertEqual(browser.texts("#found li"), ["Nothing has that name."])
        browser.press("Escape")
        self.assertTrue(browser.run("$('#found').hidden"))

    def test_states_are_those_of_inspect(self):
        for options in ([], ["--method", "lr", "-k", "2", "--machine", "canonical"], ["--right-parts", "enfa"]):
            grammar = self.write("g.ebnf", 'S = "(" { A "," } A ")" . A = "x" [ S ] .') if options else JSON
            self.browser.open(self.report(grammar, *options))
            view = json.loads(readback("inspect", grammar, "--show", "machine", "--json", *options).stdout)
            for state, seen in zip(view["automata"][0]["states"], self.browser.run(ALL_STATES), strict=True):
                self.assertCountEqual(seen["moves"], [[shown(move["symbol"]), f"#state-{move['to']}"] for move in state["moves"]])
                items = [[[*([item["left"], *map(shown, item["read"])] if "left" in item else []), "•", *map(shown, item["rest"])],
                          sorted(shown(token) for word in item.get("lookahead", []) for token in word.split())]
                         for item in state["items"]]
                self.assertCountEqual([[item, sorted(tokens)] for item, tokens in seen["items"]], items)

    def test_readback_can_be_followed_by_its_links(self):
        browser = self.browser
        browser.open(self.report('S = "a" { "b" } .'), "#state-0")
        browser.click("#states .move a")
        self.assertEqual(browser.texts("#states .context"), ['S = "a" • { "b" } .'])
        self.assertEqual(browser.texts("#states .context + .formal .chip"), ["S.1"])
        self.assertEqual(browser.texts("#states .key dt"), ["•", "rest", "S.1", "red, rb, uce"])
        actions = lambda: [" ".join(text.split()) for text in browser.texts("#states .line:has(.act) > div")]
        self.assertEqual(actions(), ["red start to read back in S.1", "before end of input",
                                     "rb from S.1 over a to S.0", "uncovers 0 before end of input"])
        browser.click("#states .line .number")
        self.assertEqual(actions()[0], "uce stop in S.0 and push S")
        browser.run("history.back()")
        browser.run("new Promise((go) => location.hash === '#state-0' ? addEventListener('hashchange', go) : go())")
        self.assertRegex(browser.texts("#states h3")[0], "^State 1 ")

    def test_states_with_conflicts_and_with_more_lookahead(self):
        browser = self.browser
        browser.open(self.report(DANGLING_ELSE, status=1))
        self.assertEqual(browser.texts("#conflict-1 .number"), browser.texts("#machine > p .number"))
        browser.click("#conflict-1 .number")
        self.assertEqual(browser.texts("#states .line.bad .act"), ["shift", "red"])
        self.assertEqual(browser.texts("#states .line.bad > :last-child .chip"), ["else"])
        browser.open(self.report('S = L [ "," ] ";" . L = "x" { "," "x" } .'))
        browser.click("#machine > p .number")
        self.assertCountEqual(browser.texts("#states .line .move"), [",x", ",;"])

    def test_steps_are_those_of_the_trace(self):
        bnf = self.write("bnf.ebnf", 'S = "(" S ")" S | .')
        for grammar, text, options in [(JSON, '{"a": [1, []]}', []), (bnf, "(())", ["--right-parts", "plain"]),
                                       (JSON, "[1, 2]", ["--method", "ll"])]:
            self.browser.open(self.report(grammar, *options, text=text))
            steps = self.browser.run(ALL_STEPS)
            trace = json.loads(readback("parse", grammar, "--trace", "--format", "json", *options, stdin=text).stdout)["trace"]
            self.assertEqual([step["action"] for step in steps], [step["action"] for step in trace])
            self.assertEqual((steps[0]["made"], steps[-1]["made"]), (0, len(self.browser.texts("#tree .node"))))
            if "ll" not in options:
                self.assertEqual([step["states"] for step in steps], [step["stack"].split()[::2] for step in trace])

    def test_stepping_through_a_readback(self):
        browser = self.browser
        browser.open(self.report(JSON, text="[1, 2]"))
        self.assertRegex(browser.texts("#step")[0], "^step 1 of")
        browser.click("#stepper button")
        browser.press(*["ArrowRight"] * 14)
        self.assertEqual(browser.texts("#action"), ['rb ","'])
        self.assertEqual("".join(browser.texts("#text .taken")), ", 2]")
        self.assertEqual(browser.texts("#tree .taken"), [",", "value", "]"])

    def test_source_and_tree_are_linked(self):
        browser = self.browser
        browser.open(self.report(JSON, text='{"é😀": [true]}'))
        browser.click("#tree div:nth-child(3) .node")
        self.assertEqual("".join(browser.texts("#text .chosen")), '"é😀": [true]')
        browser.click("#text span:nth-child(6)")
        self.assertEqual(browser.texts("#tree .chosen"), ["true"])
        browser.run("$('#tree').focus()")
        browser.press("ArrowLeft", "ArrowLeft", "Enter")
        self.assertEqual("".join(browser.texts("#text .chosen")), "[true]")
        self.assertEqual(browser.texts("#action"), ['uce array = "[" value "]"'])

    def test_inputs_with_errors_with_two_trees_and_with_nothing(self):
        browser = self.browser
        browser.open(self.report(JSON, text="[1 true]", status=1))
        browser.click("#stepper button:last-of-type")
        self.assertEqual(browser.texts("#action") + browser.texts("#text .next.error"), ["error", "true"])
        self.assertIn("1:4 ", browser.texts(".problem")[0])
        browser.open(self.report('S = "a" "b" "c" "d" "e" "f" "g" "h" .', text="a c d e f g g h", status=1))
        self.assertEqual(browser.texts("#tree .missing") + browser.texts("#text .skipped"), ["b", "g"])
        browser.open(self.report(DANGLING_ELSE, text="if c if c x else x", status=1))
        self.assertEqual(len(browser.texts("#tree .node")), 11)
        self.assertIn("ambiguous", browser.texts(".problem")[0])
        self.assertIn("its steps are not shown", browser.texts("#parse > .aside")[0])
        browser.open(self.report('S = { "a" } .', text=""))
        browser.click("#stepper button:last-of-type")
        self.assertEqual(browser.texts("#action") + browser.texts("#tree .node"), ["accept", "S"])

    def test_source_wraps_under_its_first_symbol_and_tokens_keep_their_colour(self):
        browser = self.browser
        browser.open(self.report("%token T\nStatement = " + "T " * 100 + "\n          | " + "U " * 100 + '.\nT = "t" . U = "u" .'))
        starts = browser.run("""$$("#rule-Statement .source a").map((link) => link.getBoundingClientRect())
            .filter((box, i, all) => i === 0 || box.top > all[i - 1].top).map((box) => box.left)""")
        self.assertGreaterEqual(len(starts), 4)
        self.assertLess(max(starts) - min(starts), 1)
        colours = lambda where: browser.run(f"$$('#rule-Statement {where} a').map((link) => getComputedStyle(link).color)")
        self.assertEqual(colours(".facts"), colours(".source")[99:101])

    def test_a_deep_tree(self):
        self.browser.open(self.report(JSON, text="[" * 1500 + "]" * 1500))
        self.assertEqual(self.browser.run("$$('#tree > div > .node').length"), 6000)

    def test_text_stays_text(self):
        browser = self.browser
        browser.open(self.report(MARKUP_GRAMMAR, text=MARKUP_INPUT))
        self.assertLessEqual(set(MARKUP), set(browser.texts("#states .move .chip")))
        browser.run(ALL_STEPS)
        browser.run(ALL_STATES)
        browser.press("/", "<")
        self.assertIn(MARKUP[1], browser.texts("#found span"))
        self.assertEqual(browser.run("[$$('img').length, $$('script').length]"), [0, 2])

    def test_phone_dark_and_print(self):
        browser = self.browser
        overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
        brightness = "parseInt(getComputedStyle(document.body).backgroundColor.slice(4))"
        browser.open(self.report(DANGLING_ELSE.replace("S", "Statement" * 8), status=1), width=360)
        self.assertEqual(browser.run(overflow), 0)
        page = self.report(LUA, text="print(1 + 2)")
        browser.open(page, width=360, scheme="dark")
        self.assertEqual(browser.run(overflow), 0)
        self.assertLess(browser.run(brightness), 50)
        self.assertEqual(browser.run("$$('#rule-stat figure').map((each) => each.scrollWidth - each.clientWidth)"), [0])
        self.assertEqual(browser.run("""$$("svg g").filter((box) =>
            box.lastChild.getBBox().width > box.querySelector("rect").getBBox().width).length"""), 0)
        browser.open(page, width=700, scheme="dark", media="print")
        self.assertEqual(browser.run(f"[{brightness}, {overflow}, $('nav').offsetHeight]"), [255, 0, 0])
        browser.run("dispatchEvent(new Event('beforeprint'))")
        self.assertIn("^", browser.texts("#rule-exp .facts .chip"))

    @needs_corpus
    def test_postgresql(self):
        browser = self.browser
        page = self.report(CORPUS / "reports" / "postgresql15.y")
        self.assertLess(page.stat().st_size, 8_000_000)
        browser.open(page, "#state-0")
        self.assertIn("SELECT", browser.run("($$('#states .more').forEach((more) => more.click()), $('#states').textContent)"))
        self.assertLess(browser.run("$$('*').length"), 150_000)
        browser.press("/", *"a_expr", "Enter")
        self.assertEqual(browser.texts(":target h3"), ["a_expr"])


if __name__ == "__main__":
    main()
