"""Inputs and grammars that are very deep or very wide end in an answer or in a named limit."""
import json
import resource

from harness import GRAMMARS, SANITIZED, Case, main, readback

DEPTH = 50_000 if SANITIZED else 1_000_000
JSON = GRAMMARS / "json.ebnf"


def small_stack():
    """Too small for any recursion on DEPTH."""
    resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class DeepInput(Case):
    def parse(self, grammar, text, *options):
        return readback("parse", grammar, *options, stdin=text, preexec_fn=small_stack)

    def nested(self, *options):
        return self.succeeds(self.parse(self.write("g.ebnf", 'S = "[" [ S ] "]" .'),
                                        "[" * DEPTH + "]" * DEPTH, *options))

    def test_as_json(self):
        printed = self.nested("--format", "json")
        self.assertEqual(printed.count('{"rule":"S"'), DEPTH)
        self.assertEqual(printed.count("{"), printed.count("}"))
        self.assertIn(f'"span":[{DEPTH - 1},{DEPTH + 1}]', printed)

    def test_as_a_tree(self):
        printed = self.succeeds(self.parse(self.write("g.ebnf", 'S = "x" [ S ] .'), "x" * DEPTH, "--flat"))
        self.assertEqual(printed.count("\n"), 2 * DEPTH)
        self.assertTrue(printed.endswith(f'[{DEPTH}] "x"\n'), printed[-300:])

    def test_with_an_error(self):
        done = self.parse(JSON, "[" * DEPTH + "}", "--first-error")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn(f'<stdin>:1:{DEPTH + 1}: error: unexpected "}}"', done.stderr)
        self.assertLess(len(done.stderr), 1000)

    def test_repaired(self):
        done = self.parse(JSON, "[" * (DEPTH // 10), "--format", "json", "--flat")
        self.assertEqual((done.returncode, done.stdout.count('"missing":true')), (1, DEPTH // 10))

    def test_tokens_that_back_up_again_and_again(self):
        """In quadratic time this would not end."""
        grammar = self.write("g.ebnf", '%token far = /a+b/ %token open = "<" ... ">"\nS = { "a" | far | "<<" | open } .')
        for text in ("a" * DEPTH, "<<" * DEPTH):
            self.succeeds(self.parse(grammar, text, "--format", "none"))

    def test_one_long_handle(self):
        self.succeeds(self.parse(JSON, "[" + "0," * DEPTH + "0]", "--format", "none"))

    def test_nested_comments(self):
        grammar = self.write("g.ebnf", '%skip nested "(*" ... "*)"\nS = "x" .')
        self.assertEqual(self.succeeds(self.parse(grammar, "(*" * DEPTH + "*)" * DEPTH + "x")), 'S\n  "x"\n')


class LargeGrammars(Case):
    def ends(self, grammar):
        """Whether the grammar is deterministic, or None at a limit."""
        done = readback("check", "--json", self.write("g.ebnf", grammar))
        self.assertIn(done.returncode, (0, 1, 2), done.stderr[:2000])
        if done.returncode == 2:
            self.assertRegex(done.stderr, r"g\.ebnf(:\d+:\d+)?: error: .*limit of \d+")
            return None
        return json.loads(done.stdout)["deterministic"]

    def test_two_hundred_options(self):
        grammar = "S = " + " ".join(f'[ "o{index}" ]' for index in range(200)) + " ."
        for kind in ("glushkov", "enfa"):
            with self.subTest(kind):
                before = cpu_seconds()
                items = self.tree(grammar, "o0 o77 o199", "--right-parts", kind)["items"]
                self.assertEqual([i for i, item in enumerate(items) if item["option"]], [0, 77, 199])
                self.assertEqual(len(items), 200)
                self.assertLess(cpu_seconds() - before, 60 if SANITIZED else 3)

    def test_a_rule_with_an_exponential_automaton(self):
        self.assertIn(self.ends('S = { "a" | "b" } "a"' + ' ( "a" | "b" )' * 30 + " ."), (True, None))

    def test_a_token_with_an_exponential_automaton(self):
        self.assertIn(self.ends("%token t = /(a|b)*a(a|b){30}/\nS = t ."), (True, None))

    def test_counts_that_multiply(self):
        self.assertIn(self.ends("%token t = /((a{1000}){1000}){1000}/\nS = t ."), (True, None))

    def test_token_rules_that_double(self):
        rules = "".join(f"t{index} = t{index + 1} t{index + 1} .\n" for index in range(40))
        self.assertIn(self.ends(f'%token t0\nS = t0 .\n{rules}t40 = "a" .'), (True, None))

    def test_deep_nesting(self):
        self.assertTrue(self.ends("S = " + '( "a" ' * 200 + ")" * 200 + " ."))
        deep = 100_000
        for name, grammar in {
            "groups": "S = " + "(" * deep + '"a"' + ")" * deep + " .",
            "postfix operators": 'S = "a"' + "?" * deep + " .",
            "a pattern": "S = /" + "(" * deep + "a" + ")" * deep + "/ .",
            "comments": "(*" * deep + "*)" * deep + ' S = "a" .',
            "W3C groups": "S ::= " + "(" * deep + "'a'" + ")" * deep,
        }.items():
            with self.subTest(name):
                self.assertIsNone(self.ends(grammar))

    def test_a_long_chain_of_rules(self):
        count = 300 if SANITIZED else 5000
        rules = "".join(f'r{index} = "a" r{index + 1} .\n' for index in range(count)) + f'r{count} = "b" .'
        self.assertTrue(self.ends(rules))
        self.assertIn(self.ends("%token r0\nS = r0 .\n" + rules), (True, None))


if __name__ == "__main__":
    main()
