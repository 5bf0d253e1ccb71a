"""What the tests of the readback program share. READBACK names the program."""
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GRAMMARS = ROOT / "grammars"
CORPUS = Path(os.environ.get("READBACK_CORPUS", ROOT.parent / "shared" / "corpus"))
READBACK = Path(os.environ.get("READBACK", ROOT / "build" / "readback")).resolve()

# The sanitised program is many times slower, so tests of bulk take a sample then.
SANITIZED = os.environ.get("READBACK_SANITIZE") == "1"

needs_corpus = unittest.skipUnless(CORPUS.is_dir(), f"needs the corpus at {CORPUS}")


def run(command, stdin="", **options):
    """Runs a command; its output comes back as text."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([str(word) for word in command], input=data, capture_output=True,
                          timeout=600, **options)
    done.stdout = done.stdout.decode(errors="replace")
    done.stderr = done.stderr.decode(errors="replace")
    return done


def readback(*arguments, stdin="", **options):
    return run([READBACK, *arguments], stdin, **options)


def without_spans(tree):
    if isinstance(tree, dict):
        return {key: without_spans(value) for key, value in tree.items() if key != "span"}
    return [without_spans(item) for item in tree] if isinstance(tree, list) else tree


class Case(unittest.TestCase):
    """A test with a folder of its own."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def succeeds(self, done):
        self.assertEqual(done.returncode, 0, done.stderr[:4000])
        return done.stdout

    def check(self, grammar, *options):
        return json.loads(readback("check", "--json", self.write("g.ebnf", grammar), *options).stdout)

    def tree(self, grammar, text, *options):
        done = readback("parse", self.write("g.ebnf", grammar), "--format", "json", *options, stdin=text)
        return json.loads(self.succeeds(done))

    def compile(self, sources, *flags, compiler="g++"):
        """Builds a program, which must give no warning, and returns its path."""
        program = self.folder / f"program-{len(list(self.folder.glob('program-*')))}"
        if SANITIZED:
            compiler, flags = "clang++", [*flags, "-O0", "-fsanitize=address,undefined",
                                          "-fno-sanitize-recover=all"]
        done = run([compiler, "-std=c++20", "-Wall", "-Wextra", "-Werror", *flags, *sources, "-o", program])
        self.assertEqual((done.returncode, done.stderr[:4000]), (0, ""))
        return program


def main():
    """Exits with 77, which CTest shows as skipped, if every test was."""
    result = unittest.main(exit=False, verbosity=2).result
    if not result.wasSuccessful() or result.testsRun == 0:
        sys.exit(1)
    sys.exit(77 if len(result.skipped) == result.testsRun else 0)
