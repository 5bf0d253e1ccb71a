"""How well errors are repaired: each Lua file of nmap gets one token deleted, inserted or replaced."""
import collections
import random
import re
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

GRAMMAR = Path(__file__).resolve().parents[2] / "grammars" / "lua.ebnf"


class Quality(NamedTuple):
    broken: int  # the files that have an error after the slip
    without_panic: int
    one_message: int


def with_slip(text: bytes, spans: list[tuple[int, int]], rng: random.Random) -> bytes:
    """A token that is put in is a copy of any other in the file."""
    (begin, end), (first, last) = rng.choice(spans), rng.choice(spans)
    other = b" " + text[first:last] + b" "
    return text[:begin] + rng.choice([b" ", other + text[begin:end], other]) + text[end:]


def repair_quality(readback: Path, files: list[Path], slips_in_each: int) -> Quality:
    rng = random.Random(1)
    trees = subprocess.run([readback, "parse", GRAMMAR, "--format", "json", "--flat", *files],
                           stdout=subprocess.PIPE, check=True).stdout.splitlines()
    with tempfile.TemporaryDirectory() as folder:
        slips: list[Path] = []
        for file, tree in zip(files, trees):
            spans = [(int(begin), int(end)) for begin, end in re.findall(rb'"span":\[(\d+),(\d+)\]\}', tree)]
            for index in range(slips_in_each if spans else 0):
                slips.append(Path(folder) / f"{len(slips)}-{index}")
                slips[-1].write_bytes(with_slip(file.read_bytes(), spans, rng))
        done = subprocess.run([readback, "parse", GRAMMAR, "--format", "none", *slips], stderr=subprocess.PIPE)
    errors = re.findall(r"^(\S+?):\d+:\d+: error: (.*)", done.stderr.decode(errors="replace"), re.MULTILINE)
    counts = collections.Counter(name for name, _ in errors)
    panics = {name for name, message in errors if "; in panic mode, " in message}
    return Quality(len(counts), len(counts) - len(panics), sum(count == 1 for count in counts.values()))
