"""Builds the programs that the benchmark times, and times them."""
import os
import re
import shutil
import statistics
import subprocess
import sys
import tarfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PEERS = HERE / "peers"
GRAMMARS = ROOT / "grammars"
CORPUS = Path(os.environ.get("READBACK_CORPUS", ROOT.parent / "shared" / "corpus"))
COMPILER = os.environ.get("CXX", "g++")

PACKAGES = ["g++", "make", "time", "bison", "flex", "re2c", "lemon", "lua5.4", "iso-codes", "nmap-common", "lv2-dev",
            "golang-1.19-src", "libtree-sitter-dev", "rapidjson-dev", "libsimdjson-dev"]
TREE_SITTER = {"json": "tree-sitter-json@0.20.2", "go": "tree-sitter-go@0.20.0",
               "lua": "@tree-sitter-grammars/tree-sitter-lua@0.2.0"}

Word = str | Path
Command = Sequence[Word]


class Timing(NamedTuple):
    speed: float  # MB/s
    nodes: int


class Usage(NamedTuple):
    output: str
    seconds: float  # of CPU time


def measure(*command: Word, status: int = 0) -> Usage:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, code, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(code)
    if process.returncode != status:
        sys.exit(f"This failed: {' '.join(map(str, command))[:500]}")
    return Usage(output, usage.ru_utime + usage.ru_stime)


def time_once(command: Command, files: list[Path], passes: int) -> Timing:
    output = measure(*command, "-n", str(passes), *files).output
    found = re.match(r"([\d.]+) MB/s .* nodes=(\d+)", output)
    assert found, output
    return Timing(float(found[1]), int(found[2]))


def peak_memory(*command: Word) -> int:
    """In KiB. A child of this process would count this process's memory too."""
    return int(measure("/usr/bin/time", "-f", "%M", "-o", "/dev/stdout", *command).output.split()[-1])


def ratio(ours: list[Timing], theirs: list[Timing]) -> float:
    """It is taken within each round, so noise falls on both alike."""
    return statistics.median(one.speed / other.speed for one, other in zip(ours, theirs))


def speed(timings: list[Timing]) -> float:
    return statistics.median(each.speed for each in timings)


class Workbench:
    """A folder of programs, each made again only if the readback program is newer."""

    def __init__(self, folder: Path, rounds: int, passes: int) -> None:
        self.folder, self.rounds, self.passes = folder, rounds, passes
        measure("bash", "-ec", 'source "$1"; install_packages "${@:2}"', "-", ROOT / "scripts" / "setup.sh", *PACKAGES)
        if "READBACK" not in os.environ:
            measure(ROOT / "scripts" / "run", "--version")
        self.readback = Path(os.environ.get("READBACK", ROOT / "build" / "readback")).resolve()
        measure(PEERS / "inputs", folder / "inputs")

    def inputs(self, name: str) -> list[Path]:
        return sorted((self.folder / "inputs" / name).iterdir())

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def rounds_of(self, commands: dict[str, Command], files: list[Path], passes: int | None = None) -> dict[str, list[Timing]]:
        """The programs take turns."""
        timings: dict[str, list[Timing]] = {name: [] for name in commands}
        for _ in range(self.rounds):
            for name, command in commands.items():
                timings[name].append(time_once(command, files, self.passes if passes is None else passes))
        return timings

    def place(self, name: str, flags: str) -> Path:
        folder = self.folder / flags.replace(" ", "").replace("=", "-")
        folder.mkdir(exist_ok=True)
        return folder / name

    def peer(self, name: str, flags: str = "-O2") -> Path:
        program = self.place(name, flags)
        measure("make", "-s", "-C", PEERS, f"OUT={program.parent}", f"CXX={COMPILER}", f"CXXFLAGS={flags}", program)
        return program

    def link(self, program: Path, flags: str, *words: Word) -> Path:
        print(f"Building {program.name} with {flags}", file=sys.stderr)
        measure(COMPILER, "-std=c++20", *flags.split(), "-DNDEBUG", f"-I{PEERS}", f"-I{ROOT / 'runtime'}",
                self.peer("bench.o", flags), *words, "-o", program)
        return program

    def is_fresh(self, program: Path) -> bool:
        return program.exists() and program.stat().st_mtime > self.readback.stat().st_mtime

    def sources(self, name: str, *grammar: Word) -> Path:
        folder = self.folder / "generated" / name
        measure(self.readback, "generate", *grammar, "--name", "subject", "-o", folder)
        return folder

    def generated(self, name: str, *grammar: Word, flags: str = "-O2") -> Path:
        program = self.place(name, flags)
        if self.is_fresh(program):
            return program
        sources = self.sources(name, *grammar)
        return self.link(program, flags, f"-I{sources}", HERE / "readback_peer.cpp", sources / "subject.cpp")

    def interpreted(self, language: str) -> Path:
        """What `readback parse` runs, from the library beside the program."""
        program = self.place(f"{language}-interpreted", "-O2")
        return program if self.is_fresh(program) else self.link(
            program, "-O2", f"-I{ROOT / 'include'}", f'-DGRAMMAR="{GRAMMARS / language}.ebnf"', HERE / "library_peer.cpp",
            self.readback.parent / "src" / "libreadback.a", "-lfmt", "-licuuc")

    def json_library(self, name: str, flags: str) -> Path:
        program = self.place(name, flags)
        return program if program.exists() else self.link(
            program, flags, PEERS / f"{name}.cpp", *(["-lsimdjson"] if name == "simdjson" else []))

    def tree_sitter(self, language: str, flags: str = "-O2") -> Path | None:
        """Its grammars come by npm, so without that there is none."""
        program = self.place(f"{language}-tree-sitter", flags)
        if program.exists() or not shutil.which("npm"):
            return program if program.exists() else None
        package = self.folder / f"tree-sitter-{language}"
        package.mkdir(exist_ok=True)
        archive = measure("npm", "pack", "--silent", "--pack-destination", package, TREE_SITTER[language]).output
        with tarfile.open(package / archive.strip()) as files:
            files.extractall(package, [each for each in files if each.isfile() and each.name.startswith("package/src/")
                                       and ".." not in each.name])
        objects = []
        for source in (package / "package" / "src").glob("*.c"):
            objects.append(source.with_suffix(".o"))
            measure(COMPILER, "-x", "c", "-w", *flags.split(), f"-I{source.parent}", "-c", source, "-o", objects[-1])
        return self.link(program, flags, f"-DLANGUAGE=tree_sitter_{language}", PEERS / "tree_sitter.cpp", *objects, "-ltree-sitter")
