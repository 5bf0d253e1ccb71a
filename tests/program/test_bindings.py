"""The bindings in grammars/reports, on the printed grammars and on real files."""
import json
import random
import re
import subprocess
from pathlib import Path

from harness import CORPUS, GRAMMARS, ROOT, SANITIZED, Case, main, needs_corpus, readback

REPORTS = CORPUS / "reports"
GO = Path("/usr/share/go-1.19/src")


def sample(files):
    files = sorted(files)
    return random.Random(1).sample(files, 5) if SANITIZED else files


def rules(item, name):
    """All nodes of a rule in a flat tree."""
    found = [item] if item.get("rule") == name else []
    return found + [node for child in item.get("items", []) for node in rules(child, name)]


@needs_corpus
class Bindings(Case):
    def run_with(self, command, name, *arguments, stdin=""):
        return readback(command, GRAMMARS / "reports" / f"{name}.ebnf", "-I", REPORTS, *arguments, stdin=stdin)

    def accepts(self, name, files, count):
        """All must parse, and none may be ambiguous."""
        self.assertEqual(len(files), count)
        done = self.run_with("parse", name, "--format", "none", *sample(files))
        self.assertEqual((done.returncode, done.stderr[:3000]), (0, ""))

    def flat(self, name, text, *options):
        done = self.run_with("parse", name, "--format", "json", "--flat", *options, stdin=text)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return json.loads(done.stdout)

    def texts(self, name, text, rule):
        return [text[slice(*node["span"])] for node in rules(self.flat(name, text), rule)]

    def test_are_short_and_replace_no_rule(self):
        for path in (GRAMMARS / "reports").glob("*.ebnf"):
            with self.subTest(path.name):
                self.assertLess(len(path.read_text().splitlines()), 40)
                self.assertNotIn("%replace", path.read_text())

    def test_lua(self):
        verdict = json.loads(self.succeeds(self.run_with("check", "lua5.4", "--json")))
        self.assertEqual((verdict["deterministic"], verdict["class"]), (True, "LR(2)"))
        nmap = Path("/usr/share/nmap")
        self.accepts("lua5.4", [*nmap.rglob("*.lua"), *nmap.rglob("*.nse")], 750)
        text = "return -a^b*c..d..e or f"
        self.assertEqual([exp for exp in self.texts("lua5.4", text, "exp") if len(exp) > 1],
                         ["-a^b*c..d..e or f", "-a^b*c..d..e", "-a^b*c", "-a^b", "a^b", "d..e"])
        self.assertEqual(self.texts("lua5.4", text, "binop"), ["^", "*", "..", "..", "or"])

    def test_oberon_modules_use_every_rule(self):
        used = set()
        for module in (ROOT / "tests" / "cases" / "oberon").glob("*.Mod"):
            tree = json.dumps(self.flat("oberon07", module.read_text()))
            used |= set(re.findall(r'"(?:rule|token)": "(\w+)"', tree))
        printed = set(re.findall(r"^ *(\w+) =", (REPORTS / "oberon07.ebnf").read_text(), re.MULTILINE))
        self.assertEqual(printed - used, {"letter", "digit", "hexDigit", "ScaleFactor"})  # parts of tokens
        self.assertEqual(self.texts("oberon07", "MODULE M; CONST s = {1..5}; END M.", "element"), ["1..5"])

    def test_go(self):
        self.accepts("go1.19", [path for path in GO.rglob("*.go") if "testdata" not in path.parts and path.is_file()], 4720)
        text = "package p\nfunc f() { if x {y}; g(T{1}); return a + b*c }"
        self.assertEqual(self.texts("go1.19", text, "CompositeLit"), ["T{1}"])
        self.assertIn("b*c", self.texts("go1.19", text, "Expression"))
        self.assertEqual(self.run_with("parse", "go1.19", stdin="package p\nvar x = (1\n)").returncode, 1)

    def test_python(self):
        listed = subprocess.check_output(["dpkg", "-L", "libpython3.11-stdlib", "libpython3.11-minimal"], text=True)
        files = {Path(line) for line in listed.splitlines() if line.endswith(".py")}
        files = [path for path in files if not path.is_symlink()]
        with_match = [path for path in files if path.name in ("dataclasses.py", "traceback.py")]
        self.accepts("python-lib2to3", [path for path in files if path not in with_match], 541)
        for path in with_match:
            self.assertEqual(self.run_with("parse", "python-lib2to3", path).returncode, 1)
        text = "print x\nprint(x, end=y)\nx.print = exec\n"
        self.assertEqual(self.texts("python-lib2to3", text, "print_stmt"), ["print x"])

    def test_json(self):
        inputs = CORPUS / "inputs" / "json"
        self.accepts("json-rfc8259", list((inputs / "accept").iterdir()), 95)
        done = self.run_with("parse", "json-rfc8259", "--format", "json", "--first-error", *(inputs / "reject").iterdir())
        self.assertEqual((done.stdout, len(re.findall(r"^\S+: error: ", done.stderr, re.MULTILINE))), ("", 186))

    def test_the_bare_json_grammar_shows_its_ambiguous_white_space(self):
        report = REPORTS / "json-rfc8259.abnf"
        findings = json.loads(readback("check", "--json", report).stdout)["diagnostics"]
        example = next(finding["example"] for finding in findings if finding.get("ambiguous"))
        self.assertRegex(example, r"\s")
        tree = json.loads(self.succeeds(readback("parse", report, "--format", "json", stdin=example)))
        self.assertTrue(tree["ambiguous"])

    def test_toml(self):
        self.accepts("toml1.0", list((CORPUS / "inputs" / "toml" / "accept").iterdir()), 187)

    def test_uri(self):
        for host, rule in [("1.2.3.4", "IPv4address"), ("1.2.3.4.org", "reg-name"), ("1.2.3.256", "reg-name"),
                           ("[2001:db8::7]", "IP-literal")]:
            tree = self.flat("uri-rfc3986", f"http://user:pw@{host}:80/a/b?q#f")
            self.assertEqual(rules(tree, "host")[0]["items"][0]["rule"], rule)
        self.assertEqual(self.flat("uri-rfc3986", "../a", "--start", "URI-reference")["rule"], "URI-reference")
        self.assertEqual(self.run_with("parse", "uri-rfc3986", stdin="http://a b").returncode, 1)


if __name__ == "__main__":
    main()
