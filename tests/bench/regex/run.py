#!/usr/bin/env python3
"""Times `readback regex --json` on hard patterns of 1,000 positions. Each should take under a second.

Usage: tests/bench/regex/run.py [PROGRAM]     (build/readback unless given)
"""
import json
import resource
import subprocess
import sys
from pathlib import Path

POSITIONS = 1000
RUNS = 3


def shapes(n: int) -> dict[str, str]:
    letters = [chr(0x4E00 + i) for i in range(n)]
    words = [format(i * 37 % 1024, "010b") for i in range(n // 10)]
    half, third = n // 2, n // 3
    return {
        "alternation under a star": f"({'|'.join(letters)})*",
        "the same, twice in a row": f"({'|'.join(letters[:half])})*" * 2,
        "equal alternatives": f"({'|'.join('a' * n)})*",
        "words under a star": f"({'|'.join(words)})*",
        "overlapping classes": f"({'|'.join(f'[{letters[0]}-{last}]' for last in letters)})*",
        "(a|b)*a(a|b){n}": f"(a|b)*a(a|b){{{half - 1}}}",
        "(a|b)*a(a|b){n}(a|b)*": f"(a|b)*a(a|b){{{half - 2}}}(a|b)*",
        "different options": "".join(f"{letter}?" for letter in letters),
        "equal options": "a?" * n,
        "alternating options": "a?b?" * half,
        "options, then letters": f"(a?){{{half}}}a{{{half}}}",
        "equal stars": "a*" * n,
        "alternating stars": "a*b*" * half,
        "choices of stars": "(a*|b*)" * half,
        "nested stars": "((a*)*)*" * n,
        "stars under a star": f"({''.join(f'{letter}*' for letter in letters)})*",
        "stars that share a letter": "".join(f"({letter}a)*" for letter in letters[:half]),
        "separated stars": ".*a" * half,
        "two long loops": f"(a{{{half}}})*(a{{{half - 1}}})*a",
        "counts in a row": f"\\w{{1,{third}}}\\d{{1,{third}}}.{{1,{third + 1}}}",
        "counts of counts": f"(a{{1,40}}){{1,{n // 40}}}",
        "a count under a star": f"(a{{1,{n}}})*",
        "Unicode properties": f"(\\p{{L}}+\\p{{Lu}}?){{{half}}}",
    }


def measure(program: Path, pattern: str) -> tuple[float, str]:
    """The processor time of one run, and the gist of its answer."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([program, "regex", "--json", "--", pattern], capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr or f"{program} ended with status {done.returncode}")
    answer = json.loads(done.stdout)
    gist = "unambiguous"
    if not answer["strongly_unambiguous"]:
        gist = f"{answer['growth']} {answer['degree'] or ''}".strip()
        gist += ", rewritten" if answer["equivalent"] else ""
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, gist


def main() -> None:
    program = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[3] / "build/readback"
    for name, pattern in shapes(POSITIONS).items():
        seconds, gist = sorted(measure(program, pattern) for _ in range(RUNS))[RUNS // 2]
        print(f"{name:28}{seconds:6.2f} s  {gist}", flush=True)


if __name__ == "__main__":
    main()
