"""The cases of tests/cases/faults.json, by topic. Their values are reasoned from the specifications, and model-labelled.

A case has `files`, the arguments to `run`, and `stdin`, which is in `encoding` or else UTF-8. The exit status must be
`status`, or one of that list. Standard output followed by standard error must match `says`, and not `never`.
"""
import json
import re

from harness import ROOT, Case, main, readback

TOPICS = json.loads((ROOT / "tests" / "cases" / "faults.json").read_text(encoding="utf-8"))


class Faults(Case):
    def holds(self, case):
        for name, content in case["files"].items():
            self.write(name, content)
        stdin = case.get("stdin", "").encode(case.get("encoding", "utf-8"))
        done = readback(*case["run"], stdin=stdin, cwd=self.folder)
        output = done.stdout + done.stderr
        self.assertIn(done.returncode, case["status"] if isinstance(case["status"], list) else [case["status"]], output)
        if "says" in case:
            self.assertRegex(output, case["says"])
        if "never" in case:
            self.assertNotRegex(output, case["never"])


def add_test(case):
    setattr(Faults, "test_" + re.sub(r"\W+", "_", case["name"]).strip("_"), lambda self: self.holds(case))


for cases in TOPICS.values():
    for each_case in cases:
        add_test(each_case)

if __name__ == "__main__":
    main()
