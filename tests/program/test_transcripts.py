"""Replays the transcripts in tests/cases. With UPDATE=1 it rewrites their expected output instead.

A transcript is a series of sections. `--- NAME` starts a file's content. `$ COMMAND` is run by bash
in a folder with those files, and is followed by its output, standard error included, and by
`[STATUS]` unless that is 0. `# TEXT` starts a remark. `$GRAMMARS` is the folder grammars/.
A line of output that looks like the start of a section gets a `|` before it.
"""
import os
import re
import shutil

from harness import GRAMMARS, READBACK, ROOT, Case, main, run

SECTION = re.compile(r"^(?=--- |\$ |# )", re.MULTILINE)


class Transcripts(Case):
    def replay(self, text):
        self.write("bin/.keep", "")
        (self.folder / "bin" / "readback").symlink_to(READBACK)
        environment = {**os.environ, "GRAMMARS": str(GRAMMARS), "LC_ALL": "C",
                       "PATH": f"{self.folder / 'bin'}:{os.environ['PATH']}"}
        work = self.folder / "work"
        work.mkdir()
        replayed = ""
        for section in re.split(SECTION, text):
            head, _, body = section.partition("\n")
            if head.startswith("--- "):
                self.write(f"work/{head[4:]}", body.rstrip("\n") + "\n")
            if head.startswith("$ "):
                done = run([shutil.which("bash"), "-o", "pipefail", "-c", f"exec 2>&1; {head[2:]}"],
                           cwd=work, env=environment)
                output = done.stdout.replace(str(GRAMMARS), "$GRAMMARS")
                output = re.sub(SECTION, "|", output)
                output += "\n" if output and not output.endswith("\n") else ""
                output += f"[{done.returncode}]\n" if done.returncode else ""
                section = f"{head}\n{output}" + ("\n" if section.endswith("\n\n") else "")
            replayed += section
        return replayed


def add_test(path):
    def test(self):
        expected = path.read_text(encoding="utf-8")
        self.assertIn("\n$ ", "\n" + expected)
        actual = self.replay(expected)
        if os.environ.get("UPDATE") == "1":
            path.write_text(actual, encoding="utf-8")
        else:
            self.assertEqual(expected, actual)

    setattr(Transcripts, f"test_{path.parent.name}_{path.stem}", test)


for transcript in sorted((ROOT / "tests" / "cases").glob("*/*.txt")):
    add_test(transcript)

if __name__ == "__main__":
    main()
