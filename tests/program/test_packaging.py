"""Readback as other projects get it: installed, packaged or fetched. Also the examples, built so."""
import json
import os
import re
import shutil
import time
import unittest

from harness import GRAMMARS, READBACK, ROOT, SANITIZED, Case, main, readback, run

BUILD = READBACK.parent

LUA = """\
a = 1
local b, c <const> = 2, function() b = 3 end
b, d.e, f = 4, 5, 6
function g(h, ...) h = 7; i = 8 end
function b.j:k() self = 9 end
local function l() l = 10 end
for m = 1, 2 do m = 11; local n end
for o, p in q do p = 12; n = 13 end
repeat local r until function() r = 14 end
do local s end s = 15
"""


class Packaging(Case):
    def configure_consumer(self, *options):
        """Sets tests/program/consumer up outside the checkout. Returns its build folder."""
        source, build = self.folder / "consumer", self.folder / "build"
        shutil.copytree(ROOT / "tests" / "program" / "consumer", source, dirs_exist_ok=True)
        self.write("consumer/printed grammars/list.bnf", '<list> ::= <word> | <list> "," <word>\n')
        self.succeeds(run(["cmake", "-S", source, "-B", build, "-DCMAKE_CXX_COMPILER=clang++", *options]))
        return build

    def try_consumer(self, build):
        self.build(build)
        self.assertEqual(self.succeeds(run([build / "consumer", "a, b", GRAMMARS / "json.ebnf"])).splitlines(), [
            "1", "1 [@1:2 1@1:3 ,@1:4 2 true@2:2 ]@2:6 ", "0 conflict the grammar has errors", "1",
            "0 unreadable", "0 usage", "abc"])

        self.assertNotIn("Generating the parser", self.build(build))
        time.sleep(0.05)  # so that the file is newer than all that was built
        self.write("consumer/printed grammars/list.bnf", '<list> ::= <word> | <list> ";" <word>\n')
        self.assertEqual(self.build(build).count("Generating the parser"), 1)
        self.assertEqual(self.succeeds(run([build / "consumer", "a, b", GRAMMARS / "json.ebnf"]))[0], "0")

    def build(self, folder):
        done = run(["cmake", "--build", folder, "--parallel", 1])
        self.assertEqual(done.returncode, 0, (done.stdout + done.stderr)[-4000:])
        self.assertNotIn("warning", done.stdout + done.stderr)
        return done.stdout

    def try_examples(self, calculator, json_format, lua_globals):
        done = run([calculator], "1 + 2 * 3\n-2 ^ 2\n2 ^ 3 ^ 2 - 1 - 1\nmax(1, (7), 3) / 2\nround(2 / 3, 2)\n"
                                 "round(2.6)\n1 +\n" + "(" * 100_000 + "4" + ")" * 100_000)
        self.assertEqual((done.returncode, done.stdout.split()), (1, ["7", "-4", "510", "3.5", "0.67", "3", "4"]))
        self.assertRegex(done.stderr, r"\Acolumn 4: .*\n\Z")

        value = {"a": [1, [], {"b": None}], "c": {}, "d": [True, "\n"]}
        self.assertEqual(self.succeeds(run([json_format], json.dumps(value))), json.dumps(value, indent=2) + "\n")
        deep = "[" * 100_000 + "]" * 100_000
        self.assertEqual("".join(self.succeeds(run([json_format], deep)).split()), deep)
        self.assertEqual(run([json_format], "[1 2]").returncode, 1)

        self.write("t.lua", LUA)
        self.assertEqual(self.succeeds(run([lua_globals, "t.lua"], cwd=self.folder)).splitlines(), [
            "t.lua:1:1: a", "t.lua:2:36: b", "t.lua:3:9: f", "t.lua:4:10: g", "t.lua:4:27: i", "t.lua:8:26: n",
            "t.lua:10:16: s"])

    def try_installation(self, prefix):
        grammar = prefix / "share" / "readback" / "grammars" / "json.ebnf"
        self.assertEqual(self.succeeds(run([prefix / "bin" / "readback", "parse", grammar, "--flat"], "1")),
                         "value\n  number 1\n")
        for pattern in ("include/readback/runtime/fold.hpp", "include/readback/library/regex.hpp",
                        "lib*/**/libreadback.a", "lib*/**/readback-config.cmake", "share/man/man1/readback.1",
                        "share/bash-completion/completions/readback", "share/doc/readback/docs/tutorial.md"):
            self.assertTrue(list(prefix.glob(pattern)), pattern)

    @unittest.skipIf(SANITIZED, "the installed library would need the sanitizers")
    def test_installed(self):
        prefix = self.folder / "moved here"
        self.succeeds(run(["cmake", "--install", BUILD, "--prefix", self.folder / "prefix"]))
        (self.folder / "prefix").rename(prefix)
        self.try_installation(prefix)
        for file in prefix.glob("lib*/**/*.cmake"):
            self.assertNotIn(str(ROOT), file.read_text())
        shutil.copytree(prefix / "share" / "doc" / "readback" / "examples", self.folder / "consumer" / "examples")
        build = self.configure_consumer("-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}",
                                        "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Wpedantic -Wshadow -Wconversion")
        self.try_consumer(build)
        self.try_examples(*(build / "examples" / name for name in ("calculator", "json_format", "lua_globals")))

        # Only the library needs fmt.
        self.write("bare/CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(bare NONE)\n"
                                          "find_package(readback REQUIRED ${wanted})\n")
        for wanted, status in (("", 0), ("library", 1)):
            done = run(["cmake", "-S", self.folder / "bare", "-B", self.folder / "bare" / "build",
                        f"-Dreadback_DIR={next(prefix.glob('lib*/**/cmake/readback'))}", f"-Dwanted={wanted}",
                        "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON"])
            self.assertEqual(done.returncode, status, done.stderr)

    @unittest.skipIf(SANITIZED, "the objects would need the sanitizers")
    @unittest.skipUnless(shutil.which("git"), "needs git")
    def test_fetched(self):
        origin = self.folder / "origin"
        for name in ("cmake", "grammars", "include", "runtime", "src"):
            shutil.copytree(ROOT / name, origin / name)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
        for command in (["init", "-b", "main"], ["add", "."],
                        ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false",
                         "commit", "-m", "All"]):
            self.succeeds(run(["git", *command], cwd=origin, env=environment))
        build = self.configure_consumer("-G", "Unix Makefiles", f"-DREADBACK_URL={origin.as_uri()}")
        # To compile all again would take minutes, so Make is given all of our objects but the smallest.
        for ours in sorted(BUILD.glob("src/**/Unity/*.o"), key=lambda path: path.stat().st_size)[1:]:
            shutil.copyfile(ours, build / "_deps" / "readback-build" / ours.relative_to(BUILD))
        self.try_consumer(build)

    @unittest.skipIf(SANITIZED, "the packages would need the sanitizers")
    @unittest.skipUnless(shutil.which("dpkg-shlibdeps") and shutil.which("file"), "needs dpkg-dev and file")
    def test_packages(self):
        self.succeeds(run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder], cwd=self.folder))
        (deb,), (tarball,) = self.folder.glob("readback_*.deb"), self.folder.glob("readback-*.tar.gz")
        self.assertIn("libicu", self.succeeds(run(["dpkg-deb", "--field", deb, "Depends"])))
        self.succeeds(run(["dpkg-deb", "--extract", deb, self.folder / "deb"]))
        self.try_installation(self.folder / "deb" / "usr")
        (self.folder / "tar").mkdir()
        self.succeeds(run(["tar", "-xf", tarball, "--strip-components=1", "-C", self.folder / "tar"]))
        self.try_installation(self.folder / "tar")

    def test_man_page_has_every_option(self):
        page = (BUILD / "packaging" / "readback.1").read_text().replace("\\-", "-").replace("\\:", "")
        sections = dict(re.findall(r"^\.SS (\w+)\n(.*?)(?=^\.S[SH])", page, re.MULTILINE | re.DOTALL))
        self.assertLessEqual({"check", "parse", "generate", "regex", "inspect", "convert"}, set(sections))
        for command, section in sections.items():
            options = re.findall(r"^  (-\S+)", readback(command, "--help").stdout, re.MULTILINE)
            self.assertEqual(re.findall(r"^\.TP\n\.B (-\S+)", section, re.MULTILINE), options[1:])

    def test_completion(self):
        def offers(*words):
            script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _readback; '
                      'echo "${COMPREPLY[@]}"')
            return self.succeeds(run(["bash", "-c", script, "bash", ROOT / "packaging" / "completion.bash",
                                      READBACK, *words], cwd=self.folder)).split()

        self.write("folder/file", "")
        self.assertEqual(offers("c"), ["check", "convert"])
        self.assertEqual(offers("generate", "--o"), ["--output", "--optimize"])
        self.assertEqual(offers("generate", "--optimize", ""), ["speed", "size"])
        self.assertEqual(offers("check", "--method", "=", "l"), ["lalr", "lr", "ll"])
        self.assertEqual(offers("inspect", "--show", "s"), ["subgrammars", "sets", "scanner", "sizes"])
        self.assertEqual(offers("generate", "-o", ""), ["folder"])
        self.assertEqual(offers("parse", "--flat", "f") + offers("nonsense", "-"), [])

    def test_the_tutorial_quotes_the_examples(self):
        quotes = re.findall(r"\]\(\.\./(examples/\S+)\)[^`]*?:\n\n```\w+\n(.*?)```",
                            (ROOT / "docs" / "tutorial.md").read_text(), re.DOTALL)
        self.assertEqual(len(quotes), (ROOT / "docs" / "tutorial.md").read_text().count("](../examples/"))
        self.assertGreater(len(quotes), 5)
        for path, quote in quotes:
            self.assertIn(quote, (ROOT / path).read_text())


if __name__ == "__main__":
    main()
