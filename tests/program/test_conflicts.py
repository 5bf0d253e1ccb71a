"""Explanations of conflicts, as `check --json` gives them."""
import json
import re

from harness import CORPUS, GRAMMARS, ROOT, SANITIZED, Case, main, needs_corpus, readback

VERDICTS = json.loads((ROOT / "tests" / "cases" / "verdicts.json").read_text(encoding="utf-8"))
LUA = (GRAMMARS / "lua.ebnf").read_text(encoding="utf-8")
BARE_LUA = re.sub(r"^%(left|right|prefix|longest|prefer) .*\n", "", LUA, flags=re.MULTILINE)


def errors(verdict):
    return [each for each in verdict["diagnostics"] if each["severity"] == "error"]


def with_remedy(grammar, remedy):
    for line in remedy:
        if line.startswith("%"):
            grammar += f"\n{line}\n"
        else:
            rule = rf'\b{line.split()[0]}\s+=(?:"[^"]*"|[^."])*\.'
            grammar = re.sub(rule, lambda _: line, grammar, count=1)
    return grammar


class Conflicts(Case):
    def cured(self, grammar):
        """Pastes in the first remedy until there is no conflict."""
        for _ in range(5):
            found = errors(self.check(grammar))
            if not found:
                return grammar
            self.assertTrue(found[0].get("remedy"), (grammar, found[0]))
            grammar = with_remedy(grammar, found[0]["remedy"])
        self.fail(grammar)

    def test_only_ambiguous_grammars_are_called_so(self):
        for case in VERDICTS:
            with self.subTest(case["name"]):
                found = errors(self.check(case["grammar"], "--method", "lalr"))
                self.assertEqual(any(each["ambiguous"] for each in found), case["ambiguous"])
                if case["least_k"]:
                    self.assertEqual([each for each in found if each["ambiguous"] is not False], [])

    def test_remedies_make_grammars_deterministic_and_keep_their_input(self):
        for case in VERDICTS:
            if case["least_k"] is None and case["name"] != "palindromes":
                with self.subTest(case["name"]):
                    self.tree(self.cured(case["grammar"]), case["input"])

    def test_lua_has_three_causes_and_their_examples_parse(self):
        found = errors(self.check(BARE_LUA))
        self.assertEqual([each["ambiguous"] for each in found], [True] * 3)
        cured = BARE_LUA
        for each in found:
            cured = with_remedy(cured, each["remedy"])
        self.assertEqual(self.check(cured)["diagnostics"], [])
        for each in found:
            self.tree(cured, each["example"])

    def test_our_lua_gets_no_warning(self):
        self.assertEqual(self.check(LUA)["diagnostics"], [])

    def test_an_example_too_long_to_show_is_not_claimed(self):
        doubling = "".join(f"A{i} = A{i + 1} A{i + 1} .\n" for i in range(40))
        found = errors(self.check(f'S = "i" S [ "e" S ] | A0 .\n{doubling}A40 = "x" .'))
        self.assertEqual([(each["ambiguous"], each["example"]) for each in found], [(None, None)])

    @needs_corpus
    def test_printed_grammars(self):
        reports = {"lua5.4.ebnf": 3, "json-rfc8259.abnf": 1}
        if not SANITIZED:
            reports["c11.y"] = 2
        for name, least in reports.items():
            with self.subTest(name):
                found = errors(json.loads(readback("check", "--json", CORPUS / "reports" / name).stdout))
                self.assertGreaterEqual(sum(each["ambiguous"] is True for each in found), least)
                self.assertLessEqual(len(found), 8)


if __name__ == "__main__":
    main()
