"""Generated code in the builds of other people: on Windows, under Make, Ninja and CMake, and misused."""
import os
import shutil
import time
import unittest

from harness import GRAMMARS, READBACK, ROOT, SANITIZED, Case, main, readback, run

RUNTIME = ROOT / "runtime"
MINGW = "x86_64-w64-mingw32-g++-posix"

# Each name is also a macro of <windows.h>.
CLASHING = """\
Unit = { interface | Yield | near | far | small | min } .
interface = "interface" max:name .
Yield = "yield" [ pascal:name ] ";" .
near = "near" .  far = "far" .  small = "small" .  min = "min" hyper:name cdecl:name .
%token name = /[a-z]+/
%skip / +/
"""

# In C++, only Microsoft's headers define these three.
AS_ON_WINDOWS = """\
#include <string>
#include <windows.h>
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define small char
"""

USES_THE_PARSER = """\
#include "pascal.hpp"
static_assert(max(1, 2) == 2 && sizeof(small) == 1, "the macros are back");
#undef pascal
bool is_valid(const char* text) { return pascal::Parser().parse(text).ok(); }
"""

# Clang stands in for MSVC: it hides what it would say of itself, once the library has been read.
AS_UNDER_MSVC = """\
#include <bits/stdc++.h>
#include <emmintrin.h>
#undef __GNUC__
#undef __clang__
#undef __SSE2__
#undef __has_cpp_attribute
#define __has_cpp_attribute(name) 0
#define _MSC_VER 1939
#define _M_X64 100
#include "json.cpp"
#include "json_main.cpp"
static_assert(readback::runtime::detail::sse2::Block::kBytes == 16);
"""

CALLS = """\
#include <future>
#include "json.hpp"
#include "readback/library/grammar.hpp"
std::string made();
const std::string made_const();
struct Viewable { operator std::string_view() const; };

template <class Parser>
bool borrows(Parser& parser, std::string& text, const std::string& fixed) {
  const auto kept = parser.parse(text);
  return kept.ok() && parser.parse(fixed).ok() && parser.parse("1").ok() && parser.parse({}).ok() &&
         parser.parse({text.data(), 1}).ok() && parser.parse(Viewable()).ok() &&
         parser.parse(std::string_view(made())).ok();
}

bool calls(json::Parser& parser, readback::Parser& loaded, std::string& text) {
  json::Result (json::Parser::*parse)(std::string_view) = &json::Parser::parse;
  CALL;
  return borrows(parser, text, text) && borrows(loaded, text, text) && (parser.*parse)(text).ok() &&
         std::async(&readback::Parser::parse, &loaded, std::string_view(text)).get().ok();
}
"""


@unittest.skipIf(SANITIZED, "nothing of it is run under the sanitizers")
class Builds(Case):
    def compiles(self, compiler, source, *flags):
        done = run([compiler, "-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-I", self.folder,
                    *flags, source], cwd=self.folder)
        self.assertEqual((done.returncode, done.stderr[:4000]), (0, ""))
        return done.stdout

    @unittest.skipUnless(shutil.which(MINGW), "needs MinGW")
    def test_after_windows_h(self):
        for index, options in enumerate([[], ["--method", "glr"], ["--method", "ll"]]):
            self.succeeds(readback("generate", self.write("pascal.ebnf", CLASHING), "-o", self.folder, "--main", *options))
            source = AS_ON_WINDOWS + '#include "pascal.cpp"\n'
            if index == 0:
                source += '#include "pascal_main.cpp"\n' + USES_THE_PARSER
            self.compiles(MINGW, self.write("all.cpp", source), "-I", RUNTIME, "-fsyntax-only")

    def test_without_the_extensions_of_gcc(self):
        self.succeeds(readback("generate", GRAMMARS / "json.ebnf", "-o", self.folder, "--main"))
        source = self.write("all.cpp", AS_UNDER_MSVC)
        flags = ["-I", RUNTIME, "-fms-extensions", "-Wno-builtin-macro-redefined"]
        self.compiles("clang++", source, *flags, "-fsyntax-only", "-Wno-deprecated-declarations")
        text = self.compiles("clang++", source, *flags, "-E")
        self.assertNotRegex(text[text.index("json.cpp"):], r"gnu::|__attribute__|__builtin_(ctz|unreachable|expect)")

    def test_temporary_strings(self):
        self.succeeds(readback("generate", GRAMMARS / "json.ebnf", "-o", self.folder))
        source = self.write("calls.cpp", CALLS)
        flags = ["-isystem", RUNTIME, "-isystem", ROOT / "include", "-c"]
        dangling = ["parser.parse(made())", "parser.parse(made_const(), {})", 'parser.parse_from("value", made())',
                    'parser.parse_from("value", made(), {})', "loaded.parse(made())"]
        kept = ";".join(f"auto result_{index} = {call}" for index, call in enumerate(dangling))
        for compiler in ("g++", "clang++"):
            self.compiles(compiler, source, *flags, "-DCALL=")
            done = run([compiler, "-std=c++20", *flags, "-DCALL=" + kept, source], cwd=self.folder)
            self.assertEqual((done.returncode, done.stderr.count(": warning: ")), (0, len(dangling)), done.stderr)
            # The verdict alone does not dangle.
            self.succeeds(run([compiler, "-std=c++20", "-Werror", *flags, "-DCALL=" + ".ok();".join(dangling) + ".ok()",
                               source], cwd=self.folder))

    def regenerates_after_a_change(self, command, imported):
        self.assertIn("generating", self.succeeds(run(command, cwd=self.folder)).lower())
        self.assertNotIn("generating", self.succeeds(run(command, cwd=self.folder)).lower())
        time.sleep(0.05)  # so that the file is newer than all that was built
        imported.touch()
        self.assertIn("generating", self.succeeds(run(command, cwd=self.folder)).lower())

    def test_depfile(self):
        imported = self.write("a b#$:c/list.bnf", '<list> ::= "x"\n')
        self.write("g.ebnf", '%import "a b#$:c/list.bnf"\n')
        for given, target in (("out", "out/g.hpp"), ("./out/", "out/g.hpp"), (".", "g.hpp"), ("../x/y", "../x/y/g.hpp"),
                              (self.folder / "abs", self.folder / "abs" / "g.hpp")):
            given, target = (str(each).replace("/x/", f"/{self.folder.name}/") for each in (given, target))
            command = f"echo generating; {READBACK} generate g.ebnf -o {given} --depfile g.d"
            self.write("Makefile", f"{target}:\n\t@{command}\n-include g.d\n")
            self.write("build.ninja", f"rule g\n  command = {command}\n  depfile = g.d\nbuild {target}: g\n")
            for tool in ("make", "ninja"):
                with self.subTest(tool=tool, given=given):
                    for stale in ("g.d", target):
                        (self.folder / stale).unlink(missing_ok=True)
                    self.regenerates_after_a_change([tool], imported)

    def test_arguments_of_the_cmake_function(self):
        imported = self.write("printed/list.bnf", '<list> ::= "x"\n')
        self.write("g.ebnf", '%import "list.bnf"\n')
        self.write("plain.ebnf", 'S = "x" .\n')
        self.write("CMakeLists.txt", f"""\
cmake_minimum_required(VERSION 3.21)
project(parsers CXX)
add_library(readback::runtime INTERFACE IMPORTED)
include("{ROOT}/cmake/readback-add-parser.cmake")
readback_add_parser(p GRAMMAR plain.ebnf NAME a IMPORT_DIRS ${{none}} OPTIONS ${{none}})
readback_add_parser(p GRAMMAR plain.ebnf NAME b IMPORT_DIRS "" OPTIONS "")
readback_add_parser(p GRAMMAR plain.ebnf NAME c IMPORT_DIRS $<0:x> OPTIONS $<0:--main> "$<1:--optimize;size>")
readback_add_parser(p GRAMMAR g.ebnf NAME d IMPORT_DIRS "$<1:/nowhere;${{CMAKE_SOURCE_DIR}}/printed>")
set(folder "${{CMAKE_BINARY_DIR}}/readback-parsers/p")
add_custom_target(headers DEPENDS "${{folder}}/a.hpp" "${{folder}}/b.hpp" "${{folder}}/c.hpp" "${{folder}}/d.hpp")
""")
        (self.folder / "bin").mkdir()
        (self.folder / "bin" / "readback-for-host").symlink_to(READBACK)
        environment = {**os.environ, "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}
        for build, generator, program in (("make", "Unix Makefiles", "readback-for-host"), ("ninja", "Ninja", "readback-for-host"),
                                          ("relative", "Ninja", "bin/readback-for-host")):
            with self.subTest(build):
                self.succeeds(run(["cmake", "-B", build, "-G", generator, "-DREADBACK_EXECUTABLE=" + program],
                                  cwd=self.folder, env=environment))
                self.regenerates_after_a_change(["cmake", "--build", build, "--target", "headers"], imported)
                self.assertNotIn("kDirect", (self.folder / build / "readback-parsers" / "p" / "c.cpp").read_text())


if __name__ == "__main__":
    main()
