"""The predictive parser on large input and as generated code, and transformed grammars on real input."""
from harness import CORPUS, GRAMMARS, SANITIZED, Case, main, needs_corpus, readback, run

JSON = GRAMMARS / "json.ebnf"


class Predictive(Case):
    def test_depth_is_bounded_by_memory_alone(self):
        depth = 50_000 if SANITIZED else 1_000_000
        parse = ["parse", JSON, "--method", "ll", "--format", "none"]
        self.succeeds(readback(*parse, stdin="[" * depth + "]" * depth))
        done = readback(*parse, stdin="[" * depth)
        self.assertEqual(done.returncode, 1)
        self.assertIn(f"and {depth - 4} more", done.stderr)

    def test_a_trace_grows_with_the_input_and_no_faster(self):
        for method in ("ll", "auto"):
            small, large = (len(self.succeeds(readback("parse", JSON, "--method", method, "--trace", "--format", "none",
                                                       stdin="[" * depth + "]" * depth))) for depth in (100, 1000))
            self.assertLess(large, 11 * small)

    def test_generated_code_gives_the_same_trees_and_errors(self):
        out = self.folder / "out"
        self.succeeds(readback("generate", JSON, "--method", "ll", "-o", out, "--standalone", "--main"))
        program = self.compile([self.write("all.cpp", '#include "out/json.cpp"\n#include "out/json_main.cpp"\n')])
        texts = ['{"a": [1, {}, [], null], "b": "c"}', '[1 2, {"a" 3, @ "b": }, ]] "x', "", b"[\xff\x80, 1"]
        inputs = [self.write(f"{index}.json", text) for index, text in enumerate(texts)]
        generated = run([program, "--format", "json", *inputs])
        at_once = readback("parse", JSON, "--method", "ll", "--format", "json", *inputs)
        self.assertEqual((generated.returncode, generated.stdout, generated.stderr),
                         (1, at_once.stdout, at_once.stderr))
        self.assertGreater(generated.stderr.count("error:"), len(texts))
        self.assertEqual(generated.stdout, self.succeeds(readback("parse", JSON, "--format", "json", inputs[0])))

    @needs_corpus
    def test_transformed_reports_judge_their_inputs_as_before(self):
        for binding, folder in (("turtle1.1.ebnf", "turtle"), ("sparql1.1.ebnf", "sparql")):
            given = [GRAMMARS / "reports" / binding, "-I", CORPUS / "reports"]
            result = self.folder / binding
            self.succeeds(readback("transform", *given, "-o", result))
            inputs = sorted(path for path in (CORPUS / "inputs" / folder).rglob("*") if path.is_file())
            places = [[line.partition(": error:")[0] for line in done.stderr.splitlines() if ": error:" in line]
                      for done in (readback("parse", *grammar, "--format", "none", *inputs) for grammar in (given, [result]))]
            self.assertLess(len(places[0]), len(inputs))
            self.assertEqual(sorted({place.split(":")[0] for place in places[0]}),
                             sorted({place.split(":")[0] for place in places[1]}))


if __name__ == "__main__":
    main()
