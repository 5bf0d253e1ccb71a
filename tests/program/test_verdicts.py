"""The verdicts, lookahead and trees of tests/cases/verdicts.json, with both kinds of right part."""
import json

from harness import ROOT, Case, main, readback, without_spans

CASES = json.loads((ROOT / "tests" / "cases" / "verdicts.json").read_text(encoding="utf-8"))


class Verdicts(Case):
    def holds(self, case, *options):
        grammar, least_k = case["grammar"], case["least_k"]
        done = readback("check", "--json", self.write("g.ebnf", grammar), *options)
        verdict = json.loads(done.stdout)
        self.assertEqual((done.returncode, verdict["deterministic"]), (0, True) if least_k else (1, False))
        if not least_k:
            errors = [each for each in verdict["diagnostics"] if each["severity"] == "error"]
            self.assertIsNone(verdict["class"])
            self.assertTrue(errors)
            self.assertLessEqual({each["code"] for each in errors}, {"conflict", "ambiguous-right-part"})
            if not case["ambiguous"]:
                self.assertFalse([each for each in errors if each.get("ambiguous")])
            return
        self.assertRegex(verdict["class"], rf"^[A-Z]+\({least_k}\)$")
        self.assertEqual(without_spans(self.tree(grammar, case["input"], *options)), case["tree"])
        if least_k > 1:
            self.assertFalse(self.check(grammar, "-k", least_k - 1, *options)["deterministic"])


def add_test(case, kind):
    setattr(Verdicts, f"test_{case['name']}_{kind}", lambda self: self.holds(case, "--right-parts", kind))


for each_case in CASES:
    add_test(each_case, "glushkov")
    add_test(each_case, "enfa")

if __name__ == "__main__":
    main()
