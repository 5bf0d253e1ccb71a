"""The grammars in grammars/ on conformance suites and on real files from Debian packages."""
import re
import unittest
from pathlib import Path

from harness import CORPUS, GRAMMARS, SANITIZED, Case, main, needs_corpus, readback

JSON = [GRAMMARS / "json.ebnf"]
TURTLE = [GRAMMARS / "reports" / "turtle1.1.ebnf", "-I", CORPUS / "reports"]
SPARQL = [GRAMMARS / "reports" / "sparql1.1.ebnf", "-I", CORPUS / "reports"]
NMAP = Path("/usr/share/nmap")
LV2 = Path("/usr/lib/lv2")


class Corpus(Case):
    def accepts(self, grammar, files):
        done = readback("parse", *grammar, "--format", "none", *files)
        self.assertEqual((done.returncode, done.stdout, done.stderr[:4000]), (0, "", ""))

    def has_verdicts(self, grammar, suite, accepted, rejected):
        good, bad = (sorted((CORPUS / "inputs" / suite / kind).iterdir()) for kind in ("accept", "reject"))
        self.assertEqual((len(good), len(bad)), (accepted, rejected))
        done = readback("parse", *grammar, "--format", "none", *good, *bad)
        self.assertEqual(done.returncode, 1, done.stderr[:4000])
        blamed = re.findall(r"^(\S.*?):\d+:\d+: error: ", done.stderr, flags=re.MULTILINE)
        self.assertEqual(set(blamed), set(map(str, bad)))

    @needs_corpus
    def test_json_verdicts(self):
        self.has_verdicts(JSON, "json", 95, 186)

    @needs_corpus
    def test_turtle_verdicts(self):
        self.has_verdicts(TURTLE, "turtle", 219, 79)

    @needs_corpus
    def test_sparql_verdicts(self):
        self.has_verdicts(SPARQL, "sparql", 211, 58)

    @needs_corpus
    def test_sparql_updates(self):
        update = "insert # why\n data { <a> <b> 1 } ; DELETE WHERE { ?s a ?o }"
        self.succeeds(readback("parse", *SPARQL, "--start", "UpdateUnit", stdin=update))

    @needs_corpus
    @unittest.skipUnless(LV2.is_dir(), "needs the package lv2-dev")
    def test_turtle_of_lv2(self):
        files = sorted(LV2.glob("*/*.ttl"))
        self.assertGreaterEqual(len(files), 83)
        self.accepts(TURTLE, files)

    @unittest.skipUnless(NMAP.is_dir(), "needs the package nmap-common")
    def test_lua_of_nmap(self):
        files = sorted([*NMAP.rglob("*.lua"), *NMAP.rglob("*.nse")])
        self.assertGreaterEqual(len(files), 750)
        self.accepts([GRAMMARS / "lua.ebnf"], files[::15] if SANITIZED else files)

    def test_lua_that_is_wrong(self):
        programs = ["x = 3x", "x = 'a\nb'", r"x = '\q'", "--[==[ open ]]", "x = [[ open", "f() = 1", "a.b",
                    "return 1; x = 2", "x = {1,,2}", "function f(..., a) end", "goto end", "x = 1 +"]
        files = [self.write(f"{index}.lua", text) for index, text in enumerate(programs)]
        done = readback("parse", GRAMMARS / "lua.ebnf", "--format", "none", *files)
        self.assertEqual([text for text, file in zip(programs, files) if f"{file}:" not in done.stderr], [])


if __name__ == "__main__":
    main()
