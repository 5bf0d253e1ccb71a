"""Grammars in which hundreds of keywords can also be names, as in SQL."""
import json
import re

from harness import CORPUS, SANITIZED, Case, main, needs_corpus, readback

COUNT = 200
POSTGRESQL = CORPUS / "reports" / "postgresql15.y"


class Keywords(Case):
    """After each keyword any can be a name, and so each state has a long row of its own."""

    def setUp(self):
        super().setUp()
        statements = " | ".join(f'"k{n}" ( name | "k{n}" "!" | "only{n}" )' for n in range(COUNT))
        names = " | ".join(f'"k{n}"' for n in range(COUNT))
        self.grammar = self.write("g.ebnf", f'S = {{ statement ";" }} . statement = {statements} . name = {names} .')

    def test_the_tables_hold_less_than_a_byte_for_each_shift(self):
        sizes = json.loads(self.succeeds(readback("inspect", self.grammar, "--show", "sizes", "--json")))["sizes"][0]
        self.assertGreater(sizes["shift"], COUNT * COUNT)
        self.assertLess(sizes["bytes"]["displacement"], sizes["shift"])

    def test_every_state_takes_its_own_tokens(self):
        text = "".join(f"k{n} k{n * 7 % COUNT}; k{n} k{n}; k{n} k{n} !; k{n} only{n};" for n in range(COUNT))
        tree = self.succeeds(readback("parse", self.grammar, "--format", "json", stdin=text))
        self.assertEqual((tree.count('"rule":"statement"'), tree.count('"rule":"name"')), (4 * COUNT, 2 * COUNT))

    def test_and_none_that_only_a_similar_one_takes(self):
        text = "".join(f"k{n} only{(n + 1) % COUNT};\n" + "k0 k1;" * 5 + "\n" for n in range(0, COUNT, 25))
        done = readback("parse", self.grammar, "--format", "none", stdin=text)
        self.assertEqual(re.findall(r'error: unexpected "only(\d+)"', done.stderr),
                         [str(n + 1) for n in range(0, COUNT, 25)])


@needs_corpus
class PostgreSQL(Case):
    def test_every_conflict_without_precedence_is_explained(self):
        if SANITIZED:
            self.skipTest("too slow")
        text = re.sub(r"^%(left|right|nonassoc)\b", "%token", POSTGRESQL.read_text(), flags=re.MULTILINE)
        done = readback("check", "--json", self.write("bare.y", re.sub(r"%expect.*|%prec +\S+", "", text)))
        self.assertEqual(done.returncode, 1, done.stderr)
        reports = [each for each in json.loads(done.stdout)["diagnostics"] if each["code"] == "conflict"]
        self.assertGreaterEqual(len(reports), 10)
        for report in reports:
            self.assertRegex(json.dumps(report), "has two trees|No -k settles it")


if __name__ == "__main__":
    main()
