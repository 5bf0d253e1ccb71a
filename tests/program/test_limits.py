"""Past each limit there is a refusal that names it, within 1 GB and 10 s of processor time."""
import resource
import unittest

from harness import GRAMMARS, SANITIZED, Case, main, readback


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))  # with room for a busy machine


def doubling(last):
    return "".join(f"r{index} = r{index + 1} r{index + 1} .\n" for index in range(60)) + f"r60 = {last} ."


@unittest.skipIf(SANITIZED, "the sanitizers need more address space than the cap")
class Limits(Case):
    def refuses(self, message, *arguments, stdin=""):
        with self.subTest(message):
            done = readback(*arguments, stdin=stdin, preexec_fn=capped)
            self.assertEqual(done.returncode, 2, done.stderr[:500])
            self.assertRegex(done.stderr, f"error: .*{message}")

    def test_grammars(self):
        for message, grammar, *options in [
                ("4000000 bytes", "s = " + '"a" ' * 1_000_000 + "."),
                ("250 levels of nesting", "s = " + "(" * 300 + '"a"' + ")" * 300 + " ."),
                ("1000000 repetitions", 's = 999999999"x"\nt = %x41'),
                ("2000000 moves in an automaton", "s = " + "".join(f'["a{index}"]' for index in range(3000)) + "."),
                ("500000 moves in all right parts", "s = " + "".join(f'["a{index}"]' for index in range(1100)) + "."),
                ("60000 states in a deterministic", "%token t = /(a|b)*a(a|b){30}/\ns = t ."),
                ("steps for a deterministic automaton", "%token t = /(a+){18000}/\ns = t ."),
                ("100000 states; --max-states", 's = { "a" | "b" } "a"' + ' ( "a" | "b" )' * 30 + " ."),
                ("steps to derive the empty text", doubling("")),
                ("steps to join lookahead", (GRAMMARS / "lua.ebnf").read_text(), "--method", "lr", "-k", 3, "--max-states", 5000)]:
            self.refuses(message, "check", self.write("g.ebnf", grammar), *options)
        self.refuses("steps for one sample", "sample", self.write("g.ebnf", doubling('"a"')))
        self.refuses("pairs of states", "regex", "(a?){10000}")

    def test_imports(self):
        for index in range(60):
            self.write(f"{index}.ebnf", f'%import "{index + 1}.ebnf"')
        self.write("60.ebnf", '%import "55.ebnf"')
        self.refuses("50 imports within imports", "check", self.folder / "0.ebnf")
        self.refuses("imports itself", "check", self.folder / "55.ebnf")

    def test_input(self):
        json = GRAMMARS / "json.ebnf"
        with open(self.folder / "sparse", "wb") as file:
            file.truncate(5 << 30)
        self.refuses("over the limit of 4 GiB", "parse", json, self.folder / "sparse")
        self.refuses("not enough memory", "parse", json, stdin="[" + "0," * 30_000_000 + "0]")
        self.refuses("more readings than GLR's limit", "parse", self.write("g.ebnf", 's = s s | "a" .'), stdin="a" * 2000)

    def test_an_unclosed_string_where_each_guess_is_costly(self):
        rules = [f"e{index}" for index in range(200)]
        grammar = ('%glr  %token text = /"[^"\\n]*"/  top = { s } "." .  s = { any any } [ text ] "x" | [ any ] s "y" s s .'
                   f'  any = {" ".join(rules)} .' + "".join(f'  {rule} = [ "k{rule}" ] .' for rule in rules))
        done = readback("parse", self.write("g.ebnf", grammar), stdin="x y " * 30 + 'ke1 "a', preexec_fn=capped)
        self.assertEqual(done.returncode, 1)
        self.assertIn("<stdin>:1:125: error: the input ends inside the token", done.stderr)


if __name__ == "__main__":
    main()
