"""Parsers of random and extreme grammars stay inside the smallest buffers, and agree with `parse`.

They are compiled under ASan and UBSan. The test takes one seed; scripts/stress takes seed after seed for STRESS_SECONDS,
from STRESS_SEED on.
"""
import itertools
import json
import os
import random
import shutil
import time
import unittest

from extreme_grammars import LENGTHS, ExtremeGrammar
from generating import WIDEST_VECTORS, GeneratedCase, Subject
from harness import ROOT, SANITIZED, main, readback, run

GRAMMARS_FOR_A_SEED = 24 if "STRESS_SECONDS" in os.environ else 8
MOST_LINES = 4000  # of a random parser, since Clang can take ten minutes to put the sanitizers into a longer one
BUILDS = [WIDEST_VECTORS, ["-DREADBACK_NO_SIMD"], []]  # none is optimised, for the same reason
CONSTRUCTIONS = [[], [], [], ["--right-parts", "dfa"], ["--right-parts", "enfa"], ["--machine", "canonical"],
                 ["--method", "lalr", "-k", "2"], ["--method", "slr"], ["--method", "ll"]]
OUTPUTS = [[]] * 6 + [["--optimize", "size"], ["--optimize", "size", "--packing", "row-column"]]

DRIVER = """#include "parser_driver.hpp"
#include "parsers.inc"
int main(int argc, char** argv) { return driver::kPrograms.at(argv[1])({argv + 2, argv + argc}); }
"""


def chain_subject():
    """Each `x` comes after ninety empty reductions."""
    rules = [f"E{index}" for index in range(90)]
    options = "".join(f'{rule} = [ "k{rule}" ] .\n' for rule in rules)
    return Subject("chain", f'S = {{ item }} .\nitem = {" ".join(rules)} "x" .\n{options}', ["x" * 20, "kE7 kE89 x x"])


def variations(sentence, rng):
    """The sentence with its tokens at other distances from each other and from the end, and with a mistake."""
    def blanks():
        return rng.choice([" ", " ", " ", "\n", " " * rng.choice(LENGTHS[:-2])])
    spread = "".join(blanks() if character == " " else character for character in sentence).encode()
    at = rng.randrange(len(spread))
    wrong = rng.choice([spread[:at], spread[:at] + spread[at + 1:], spread[:at] + b"\xff" + spread[at:]])
    return [sentence.encode(), spread + b" " * rng.randrange(130), wrong]


@unittest.skipIf(SANITIZED, "it is the generated code that gets the sanitizers here")
class Extremes(GeneratedCase):
    def random_subject(self, name, rng):
        """Grammars with conflicts go to GLR, but most of them are passed over."""
        while True:
            subject = Subject(name, ExtremeGrammar(rng).text(), [], rng.choice(CONSTRUCTIONS), rng.choice(OUTPUTS))
            if rng.random() < 0.12:
                subject = subject._replace(construction=["--method", "glr"])
            sample = readback("sample", self.write("g.ebnf", subject.grammar), "--json", "--count", 8, "--size", 30,
                              "--seed", rng.randrange(1000))
            self.assertIn(sample.returncode, (0, 1, 2), subject)
            sentences = [each for each in map(json.loads, sample.stdout.split("\n")[:-1]) if len(each) < 3000]
            if len(set(sentences)) < 6:
                continue
            done = self.generate(subject)
            if done.returncode == 0:
                if (self.folder / "out" / f"{name}.cpp").read_bytes().count(b"\n") > MOST_LINES:
                    continue
                chosen = rng.sample(sentences, min(len(sentences), 10))
                return subject._replace(inputs=[text for each in chosen for text in variations(each, rng)])
            self.assertIn(done.returncode, (1, 2), subject)
            self.assertRegex(done.stderr, r"\.ebnf:\d+:\d+: error: ")

    def try_seed(self, seed, subjects):
        """Returns how many trees were compared."""
        rng = random.Random(seed)
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        for subject in subjects:
            self.succeeds(self.generate(subject))
        subjects += [self.random_subject(f"extreme{index}", rng) for index in range(GRAMMARS_FOR_A_SEED)]
        self.write_index()
        driver = self.compile([self.write("out/driver.cc", DRIVER)], *BUILDS[seed % len(BUILDS)],
                              "-DREADBACK_SMALLEST_BUFFERS", "-D_GLIBCXX_ASSERTIONS", "-fsanitize=address,undefined",
                              "-fno-sanitize-recover=all", "-I", ROOT / "runtime", "-I", ROOT / "tests" / "program",
                              compiler="clang++")
        trees = 0
        for subject in subjects:
            files, expected = self.parse(subject)
            trees += expected.stdout.count("\n")
            with self.subTest(f"\n{subject.grammar}", seed=seed, options=subject.construction + subject.output):
                self.assert_same(run([driver, subject.name, *files]), expected)
        driver.unlink()
        return trees

    def test_against_parse(self):
        first = int(os.environ.get("STRESS_SEED", 0))
        end = time.monotonic() + int(os.environ.get("STRESS_SECONDS", 0))
        for seed in itertools.count(first):
            trees = self.try_seed(seed, [chain_subject()] if seed == first else [])
            self.assertGreater(trees, 10 * GRAMMARS_FOR_A_SEED)
            print(f"Seed {seed}: {GRAMMARS_FOR_A_SEED} grammars, {trees} trees", flush=True)
            if time.monotonic() >= end:
                break


if __name__ == "__main__":
    main()
