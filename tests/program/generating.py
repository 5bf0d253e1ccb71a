"""What the tests of generated parsers share."""
import itertools
import re
from pathlib import Path
from typing import NamedTuple

from harness import Case, readback

WIDEST_VECTORS = ["-mavx2"] if " avx2 " in Path("/proc/cpuinfo").read_text() else []

# Direct code leaves the end of a text to the tables.
PADDING = " " * 150


class Subject(NamedTuple):
    name: str  # of the grammar's file
    grammar: str
    inputs: list
    construction: list = []
    output: list = []


def with_mistakes(sentences, rng):
    """The sentences, and each with a character dropped, with one doubled, and cut short."""
    inputs = set(sentences)
    for text in filter(None, sentences):
        at = rng.randrange(len(text))
        inputs |= {text[:at] + text[at + 1:], text[:at + 1] + text[at:], text[:at]}
    return sorted(inputs | {text + PADDING for text in inputs})


class RandomGrammar:
    """A choice is a list of sequences. An item is a letter, or a bracket and a choice."""

    def __init__(self, rng, depth):
        self.rng = rng
        self.rules = {name: self.choice(depth) for name in "SAB"}

    def choice(self, depth):
        return [[self.item(depth) for _ in range(self.rng.choice([0, 1, 1, 2, 2, 2, 3, 3]))]
                for _ in range(self.rng.randint(1, 2))]

    def item(self, depth):
        if depth and self.rng.random() < 0.3:
            return self.rng.choice(["()", "[]", "{}"]), self.choice(depth - 1)
        return self.rng.choice("abcdeabcdeSAABB")

    def symbol(self, letter):
        return letter if letter in self.rules else f'"{letter}"'

    def spell(self, choice):
        def item(each):
            if isinstance(each, tuple):
                return f"{each[0][0]} {self.spell(each[1])} {each[0][1]}"
            return self.symbol(each)
        return " | ".join(" ".join(map(item, sequence)) for sequence in choice)

    def text(self):
        return "".join(f"{name} = {self.spell(choice)} .\n" for name, choice in self.rules.items())

    def derive(self, choice, fuel=7):
        """A sentence, unless the fuel runs out."""
        text = ""
        for item in self.rng.choice(choice) if fuel else []:
            if isinstance(item, tuple):
                count = self.rng.choice({"()": [1], "[]": [0, 1], "{}": [0, 1, 2]}[item[0]])
                text += "".join(self.derive(item[1], fuel - 1) for _ in range(count))
            else:
                text += self.derive(self.rules[item], fuel - 1) if item in self.rules else item
        return text


class GeneratedCase(Case):
    def generate(self, subject, *options):
        """Writes the parser, if the grammar is deterministic."""
        path = self.write(f"grammars/{subject.name}.ebnf", subject.grammar)
        return readback("generate", path, "-o", self.folder / "out", *subject.construction, *subject.output,
                        *options)

    def parse(self, subject):
        """Writes the inputs. Returns their files, and what `readback parse` makes of them."""
        files = [self.write(f"inputs/{index}", text) for index, text in enumerate(subject.inputs)]
        grammar = self.folder / "grammars" / f"{subject.name}.ebnf"
        done = readback("parse", grammar, *subject.construction, "--format", "json", *files)
        # A generated parser says nothing about its grammar, such as that a directive has no effect.
        done.stderr = re.sub(rf"(?m)^{re.escape(str(grammar))}:\d+:\d+: warning: .*\n(  .*\n)*", "", done.stderr)
        return files, done

    def write_index(self):
        """Lets the driver find each parser by the name of its grammar. Returns those names."""
        includes, programs = "", {}
        for header in sorted((self.folder / "out").glob("*.hpp")):
            space = re.search(r"^namespace (\w+) \{", header.read_text(), flags=re.MULTILINE)[1]
            includes += f'#include "{header.stem}.cpp"\n'
            programs[header.stem] = f'{{"{header.stem}", run<::{space}::Parser>}}'
        self.write("out/parsers.inc", f"{includes}namespace driver {{\nconst std::map<std::string, Program> "
                   f"kPrograms{{{', '.join(programs.values())}}};\n}}\n")
        return set(programs)

    def assert_same(self, actual, expected):
        self.assertEqual((actual.returncode, actual.stderr), (expected.returncode, expected.stderr))
        for ours, theirs in itertools.zip_longest(actual.stdout.split("\n"), expected.stdout.split("\n")):
            self.assertTrue(ours == theirs, f"\n{ours!s:.2000}\n{theirs!s:.2000}")
