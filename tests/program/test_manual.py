"""Runs the README and docs/. What is done with a block depends on the word after its fence.

  ebnf, abnf, yacc  is a grammar that can be read; it is saved if a file's name follows the word
  console           each `$ COMMAND` prints the lines after it, in which `...` stands for any lines
  sh                each line succeeds
  cpp               is compiled and run; or it is quoted from the examples, or from generated code
  cmake             is quoted from a project that test_packaging.py builds
  text              is nothing to run
"""
import os
import re
import shutil
import unittest

from harness import GRAMMARS, READBACK, ROOT, SANITIZED, Case, main, readback, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

# By their starts: the commands that are too slow to run twice, or are no tests.
ELSEWHERE = {"scripts/test": ".ci/run", "cmake -B build": "scripts/test", "cmake --install": "test_packaging.py",
             "cpack": "test_packaging.py", "cmake -S examples": "test_packaging.py",
             "echo 'round(max(1, 2) / 3, 2)' | build-examples": "test_packaging.py",
             "tests/bench/": "a benchmark", "scripts/measure-constructions": "a benchmark"}


def blocks(*kinds):
    return [(page, name, text) for page in PAGES for kind, name, text in BLOCK.findall(page.read_text()) if kind in kinds]


def squeezed(text):
    return " ".join(text.split())


def is_quoted(text, *patterns):
    return any(squeezed(text) in squeezed(path.read_text()) for pattern in patterns for path in ROOT.glob(pattern))


class Manual(Case):
    def setUp(self):
        """A folder like the checkout's top, with the named grammars of all pages."""
        super().setUp()
        (self.folder / "grammars").symlink_to(GRAMMARS)
        for name in ("bin/readback", "scripts/run"):
            (self.folder / name).parent.mkdir()
            (self.folder / name).symlink_to(READBACK)
        for _, name, text in blocks("ebnf", "abnf", "yacc"):
            if name:
                self.assertFalse((self.folder / name).exists(), name)
                self.write(name, text)

    def shell(self, command):
        path = f"{self.folder / 'bin'}:{os.environ['PATH']}"
        return run([shutil.which("bash"), "-o", "pipefail", "-c", f"exec 2>&1; {command}"], cwd=self.folder,
                   env={**os.environ, "PATH": path})

    def test_each_block_has_a_kind(self):
        for page in PAGES:
            with self.subTest(page.name):
                kinds = {kind for kind, _, _ in BLOCK.findall(page.read_text())}
                self.assertLessEqual(kinds, {"ebnf", "abnf", "yacc", "console", "sh", "cpp", "cmake", "text"})
                self.assertNotRegex(BLOCK.sub("", page.read_text()), r"\n\n    \S")

    def test_links(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", re.sub("`.*?`", "", BLOCK.sub("", page.read_text()))):
                with self.subTest(page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles])

    def test_grammars(self):
        for page, name, text in blocks("ebnf", "abnf", "yacc"):
            with self.subTest(page.name, text=text):
                done = readback("check", self.write(name or "unnamed", text), "-I", GRAMMARS)
                self.assertIn(done.returncode, (0, 1), done.stderr)

    def test_sessions(self):
        for page, _, text in blocks("console"):
            for command, output in re.findall(r"^\$ (?=readback|echo|printf)(.*)\n((?:(?!\$ (?:readback|echo|printf)).*\n)*)", text, re.MULTILINE):
                if command.startswith(tuple(ELSEWHERE)):
                    continue
                with self.subTest(page.name, command=command):
                    pattern = "".join("(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in output.splitlines())
                    found = self.shell(command).stdout
                    self.assertTrue(re.fullmatch(pattern, found), found)
            self.assertRegex(text, r"\A\$ (readback|echo|printf)")

    def test_commands(self):
        lines = dict.fromkeys(line.split("  #")[0].strip() for _, _, text in blocks("sh") for line in text.splitlines())
        for line in lines:
            if not line.startswith(tuple(ELSEWHERE)) and not (SANITIZED and line.startswith("c++")):
                with self.subTest(line):
                    done = self.shell(line)
                    self.assertEqual(done.returncode, 0, done.stdout)

    def test_cmake(self):
        for _, _, text in blocks("cmake"):
            for line in text.splitlines():
                self.assertTrue(is_quoted(line, "examples/CMakeLists.txt", "tests/program/consumer/CMakeLists.txt"), line)

    @unittest.skipIf(SANITIZED, "compiling takes long under the sanitizers")
    def test_cpp(self):
        """All snippets make one program, in which each has a namespace."""
        for grammar in (GRAMMARS / "json.ebnf", GRAMMARS / "lua.ebnf", self.folder / "calc.y", self.folder / "loop.ebnf"):
            self.succeeds(readback("generate", grammar, "--optimize", "size", "-o", self.folder / "out"))
        includes = ["#include <iostream>", '#include "json.cpp"', '#include "lua.cpp"', '#include "calc.cpp"']
        includes = [*(line.replace(".cpp", ".hpp") for line in includes), *includes]
        definitions, calls = "", ""
        for index, (_, _, text) in enumerate(blocks("cpp")):
            if text.startswith("///"):
                header = (self.folder / "out" / "loop.hpp").read_text()
                for line in text.splitlines():
                    self.assertIn(line.strip(), header)
            elif not is_quoted(text, "examples/*/*.cpp"):
                includes += re.findall(r"^#include .*", text, re.MULTILINE)
                body = re.sub(r"^#include .*", "", text, flags=re.MULTILINE)
                if "int main(" not in body:
                    body = f"int main() {{\n{body}}}\n"
                definitions += f"namespace n{index} {{\n{body.rstrip()[:-1]}return 0;\n}}\n}}\n"
                calls += f"status |= n{index}::main({'argc, argv' if 'argv' in body else ''});\n"
        source = "\n".join([*includes, definitions, f"int main(int argc, char** argv) {{\nint status = 0;\n{calls}return status;\n}}\n"])
        program = self.compile([self.write("all.cpp", source), READBACK.parent / "src" / "libreadback.a", "-lfmt", "-licuuc"],
                               "-I", ROOT / "runtime", "-I", ROOT / "include", "-I", self.folder / "out", compiler="clang++")
        done = run([program, GRAMMARS / "json.ebnf", "1"])
        self.assertEqual(self.succeeds(done), 'value (choice 4)\n  number 1\n"a" is [1, 2]\n [1, 2]\n6 nodes\nf(1)\ng()\n')
        self.assertIn("can be read in two ways", done.stderr)


if __name__ == "__main__":
    main()
