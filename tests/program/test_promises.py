"""What each release has promised still holds. A folder of tests/promises is never edited.

Its commands.json has command lines, each with its status and with what its JSON output must at least hold, and the
options of each command. Its consumer.cpp prints consumer.txt.
"""
import json
import re
import shlex
import shutil
import unittest

from harness import READBACK, ROOT, SANITIZED, Case, main, readback, run

RELEASES = sorted((ROOT / "tests" / "promises").iterdir())


def cut_to(expected, found):
    """`found` without the keys that `expected` lacks."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: cut_to(expected[key], value) for key, value in found.items() if key in expected}
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        return list(map(cut_to, expected, found))
    return "any" if expected == "any" else found


class Promises(Case):
    def test_command_lines(self):
        for release in RELEASES:
            folder = shutil.copytree(release, self.folder / release.name)
            promised = json.loads((release / "commands.json").read_text())
            for case in promised["runs"]:
                with self.subTest(release.name, command=case["command"]):
                    done = readback(*shlex.split(case["command"]), stdin=case.get("input", ""), cwd=folder)
                    self.assertEqual(done.returncode, case["status"], done.stderr)
                    if "json" in case:
                        self.assertEqual(cut_to(case["json"], json.loads(done.stdout)), case["json"])
                    for name in case.get("files", []):
                        self.assertTrue((folder / name).stat().st_size)
            for command, options in promised["options"].items():
                with self.subTest(release.name, command=command):
                    offered = re.findall(r"[\w-]+", self.succeeds(readback(command, "--help")))
                    self.assertLessEqual(set(options.split()), set(offered))

    @unittest.skipIf(SANITIZED, "compiling takes long under the sanitizers")
    def test_consumers(self):
        for release in RELEASES:
            out = self.folder / release.name
            self.succeeds(readback("generate", release / "shapes.ebnf", "-o", out))
            program = self.compile([release / "consumer.cpp", out / "shapes.cpp", READBACK.parent / "src" / "libreadback.a",
                                    "-lfmt", "-licuuc"], "-I", out, "-I", ROOT / "runtime", "-I", ROOT / "include",
                                   compiler="clang++")
            self.assertEqual(self.succeeds(run([program], cwd=release)), (release / "consumer.txt").read_text())


if __name__ == "__main__":
    main()
