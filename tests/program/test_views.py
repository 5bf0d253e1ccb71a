"""Typed views mirror the trees that `parse` prints, and the compiler checks their use."""
import json
import random
import re
import unittest
from pathlib import Path

from harness import CORPUS, GRAMMARS, ROOT, SANITIZED, Case, main, needs_corpus, readback, run

HERE = Path(__file__).with_name("views")
STRICT = ["-Wpedantic", "-Wshadow", "-Wconversion"]
TOKENS = "".join(f"%token {letter} = /{letter}/\n" for letter in "abcdef")

unsanitized = unittest.skipIf(SANITIZED, "test_interface tries the views under the sanitizers")


def random_part(rng, depth):
    """Its text, and a function that gives a random phrase of it."""
    kind = rng.choice(["symbol", "sequence", "sequence", "choice", "option", "repeat", "list"]) if depth else "symbol"
    if kind == "symbol":
        text = rng.choice([*"abcdef", '";"', '"!"', "T"])
        return text, lambda: {"T": rng.choice(["<>", "<ab>"])}.get(text, text.strip('"'))
    parts = [random_part(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 3))]
    texts = [rng.choice(["", "", "", "x:", "y:"]) + f"( {text} )" for text, _ in parts]
    (text, phrase), *_ = parts
    if kind == "sequence":
        return " ".join(texts), lambda: "".join(each() for _, each in parts)
    if kind == "choice":
        return " | ".join(texts + [""] * rng.randint(0, 1)), lambda: rng.choice(parts)[1]()
    if kind == "list":
        text = f"( {text} )" if "|" in text or rng.random() < 0.3 else text
        last = rng.choice(["", ","])
        return (f'{text} {{ "," {text} }}' + (' [ "," ]' if last else ""),
                lambda: ",".join(phrase() for _ in range(rng.randint(1, 3))) + rng.choice(["", last]))
    text, least, most = ((f"[ {texts[0]} ]", 0, 1) if kind == "option" else
                         rng.choice([(f"{{ {texts[0]} }}", 0, 3), (f"( {texts[0]} )+", 1, 3)]))
    return text, lambda: "".join(phrase() for _ in range(rng.randint(least, most)))


def reached(item):
    """What shapes.cpp should print for an item of `parse --format json`."""
    if isinstance(item, list):
        return "".join(map(reached, item))
    if "token" in item:
        return "" if item["token"].startswith('"') else f"{item['token']}@{item['span'][0]} "
    if "repeat" in item:
        return "".join("( " + reached(iteration) for iteration in item["repeat"])
    if "option" in item:
        return reached(item["option"] or [])
    return f"{item.get('rule') or item['choice']} " + reached(item["items"])


class Views(Case):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"
        self.includes = ["-I", ROOT / "runtime", "-I", self.out]

    def generate(self, grammar, *options):
        return readback("generate", grammar, "-o", self.out, "--optimize", "size", *options)

    def subjects(self):
        """Each is a grammar that has been generated, and inputs."""
        counted = self.write("counted.ebnf", '%import "counts.abnf"  %token a b c')
        self.write("counts.abnf", 's = 2*3( a *2b ) 0c 2*( c [ b ] ) *2( "!" / a a ) ";"\n'
                                  'a = "a"\nb = "b"\nc = "c"\n')
        self.succeeds(self.generate(counted))
        yield counted, ["aacc;", "abbaabcbccb!aa;", "aabcccc!;"]
        rng = random.Random(1)
        for index in range(8):
            parts = [random_part(rng, 4) for _ in range(8)]
            rules = "".join(f"R{number} = {text} .\n" for number, (text, _) in enumerate(parts))
            start = " | ".join(f'"{number}" R{number}' for number in range(len(parts)))
            # Many of these are ambiguous. GLR takes them, and views must follow whatever it picks.
            grammar = self.write(f"random{index}.ebnf",
                                 f'{TOKENS}%glr\nS = {start} | T .\n{rules}T = "<" [ a b ] ">" .')
            self.succeeds(self.generate(grammar))
            yield grammar, sorted({f"{number}{phrase()}" for number, (_, phrase) in enumerate(parts)
                                   for _ in range(6)})

    @unsanitized
    def test_views_reach_what_parse_prints(self):
        subjects = list(self.subjects())
        names = [grammar.stem for grammar, _ in subjects]
        programs = ", ".join(f'{{"{name}", shapes::run<{name}::Parser, {name}::S>}}' for name in names)
        self.write("out/parsers.inc",
                   "".join(f'#include "{name}.cpp"\n#include "{name}.hpp"\n' for name in names) +
                   f"const std::map<std::string, void (*)(const char*)> kPrograms{{{programs}}};\n")
        self.assertGreater(sum(header.read_text().count("List<") for header in self.out.glob("*.hpp")), 3)
        program = self.compile([HERE / "shapes.cpp"], *self.includes, compiler="clang++")
        for grammar, inputs in subjects:
            files = [self.write(f"inputs/{index}", text) for index, text in enumerate(inputs)]
            trees = self.succeeds(readback("parse", grammar, "--format", "json", *files)).splitlines()
            shown = self.succeeds(run([program, grammar.stem, *inputs])).splitlines()
            self.assertEqual(list(zip(inputs, shown)),
                             [(text, reached(json.loads(tree))) for text, tree in zip(inputs, trees, strict=True)],
                             grammar.read_text())

    def test_interface(self):
        for name in ("notes", "class"):
            self.succeeds(readback("generate", HERE / f"{name}.ebnf", "-o", self.out))
        parsers = self.write("parsers.cpp", '#include "notes.cpp"\n#include "class.cpp"\n')
        flags = [*STRICT, *self.includes, "-std=gnu++20", "-fno-exceptions", "-fno-rtti", "-pthread"]
        program = self.compile([HERE / "interface.cpp", parsers], *flags)
        self.assertRegex(self.succeeds(run([program])), r"\A\d\d checks\n\Z")

    def refusal(self, code):
        source = self.write("wrong.cpp", f'#include "json.hpp"\n{code}')
        done = run(["clang++", "-std=c++20", "-fsyntax-only", "-ferror-limit=0", *self.includes, source])
        self.assertEqual(done.returncode, 1)
        return done.stderr

    @unsanitized
    def test_mistakes_do_not_compile(self):
        self.succeeds(self.generate(GRAMMARS / "json.ebnf"))
        errors = self.refusal("""
            using json::Value;
            void wrong(Value value, json::Parser& parser) {
              value.visit([](json::Object) {}, [](json::Array) {}, [](Value::String) {}, [](Value::Number) {},
                          [](Value::True) {}, [](Value::False) {});
              json::fold(value, [](Value::Number) { return 1; });
              json::fold(value, [](json::Member, int) {});
              json::fold(value, [](Value::True) { return 1; }, [](Value::False) { return 0.5; });
              json::fold(value, [](json::Array, auto) {});
              value.as<json::Member>();
              json::root(parser.parse("1"));
              class Private { void enter(json::Member) {} };
              struct Idle {};
              json::walk(value, Private());
              json::walk(value, Idle());
            }""")
        for complaint in (r"Value::Null.*visit needs exactly one best handler",
                          "Value::String.*fold needs a handler",
                          "must take either nothing or these Values", "must return the same type",
                          "has no auto parameters", "has no such alternative", "deleted function 'root'",
                          r"walk can never call.*\n.*\n.*\n.*Private>", r"walk can never call.*\n.*\n.*\n.*Idle>"):
            self.assertRegex(errors, complaint)

    def test_names_tell_namesakes_apart(self):
        for right_part, accessors in [
                ('"pub" ("a"|"b"|"c") ("x"|"y"|"z")', ["PubChoice pub_choice", "Choice2 choice2"]),
                ('"enum" name "{" name', ["Node enum_name", "Node name2"]),
                ('"to" name "to" name', ["Node name1", "Node name2"]),
                ('"use" name {"." name} ["as" name]', ["Range<Node> names", "std::optional<Node> as_name"]),
                ('name ["(" [sum {"," sum} [","]] ")"]', ["Range<Node> sums", "Node name", "std::optional<Sums> sums"])]:
            with self.subTest(right_part):
                self.succeeds(self.generate(self.write("g.ebnf", f"%token name = /n/ %token sum = /s/ S = {right_part} .")))
                declared = re.findall(r"^ +(\S+ \w+)\(\) const;", (self.out / "g.hpp").read_text(), re.MULTILINE)
                self.assertEqual(declared, accessors)

    def test_the_runtime_must_be_the_generators(self):
        self.succeeds(self.generate(GRAMMARS / "json.ebnf", "--standalone"))
        version = self.out / "readback" / "runtime" / "version.hpp"
        version.write_text(re.sub(r"MINOR \d+", "MINOR 999", version.read_text()))
        done = run(["g++", "-std=c++20", "-E", self.out / "json.cpp"])
        number = self.succeeds(readback("--version")).split()[1]
        self.assertIn(f"This parser needs the runtime of Readback {number}.", done.stderr)
        self.assertEqual(done.returncode, 1)

    @needs_corpus
    @unsanitized
    def test_views_of_the_reports_compile(self):
        for name in ("go1.19", "lua5.4", "python-lib2to3", "sparql1.1", "toml1.0", "uri-rfc3986"):
            self.succeeds(self.generate(GRAMMARS / "reports" / f"{name}.ebnf", "-I", CORPUS / "reports"))
        source = self.write("all.cpp", "".join(f'#include "{each.name}"\n' for each in self.out.glob("*.hpp")))
        self.compile([source], "-fsyntax-only", *STRICT, *self.includes, compiler="clang++")


if __name__ == "__main__":
    main()
