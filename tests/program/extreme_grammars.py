"""Random grammars that go to extremes: long chains of empty and unit rules, long and odd tokens, lookahead."""
from generating import RandomGrammar

# Around the widths of a word and of the vectors, and far beyond the margins.
LENGTHS = [1, 2, 3, 7, 8, 9, 15, 16, 17, 23, 24, 31, 32, 33, 63, 64, 65, 95, 97, 130, 300]
CLASSES = ["[a-z]", "[0-9]", "[A-Za-z_]", "[A-Za-z0-9_$]", "[acegikmoqsuwy13579]", "[^\"\\n ]", "[a-zé→]", "x", "[0-9a-f]"]


class ExtremeGrammar(RandomGrammar):
    """A small random grammar, in which each letter stands for a token with some rules around it."""

    def __init__(self, rng):
        super().__init__(rng, rng.choice([0, 1, 2]))
        self.lines = []
        self.count = 0
        self.symbols = {letter: self.wrapped(self.token()) for letter in "abcde"}
        self.symbols |= {rule: self.wrapped(rule) for rule in self.rules}
        self.lines += self.directives()

    def symbol(self, letter):
        return self.symbols[letter]

    def text(self):
        separator = self.rng.choice(['";"', '";"', '";"', "", self.rule(self.lookahead())])
        return "\n".join([f"top = {{ S {separator} }} \".\" [ \";\" ] .", super().text(), *self.lines, ""])

    def name(self, letter):
        self.count += 1
        return f"{letter}{self.count}"

    def rule(self, right_part):
        name = self.name("r")
        self.lines.append(f"{name} = {right_part} .")
        return name

    def word(self):
        letters = self.rng.choice(["ab", "abcdefgh", "aB_", "<=>", "aé"])
        return "".join(self.rng.choices(letters, k=self.rng.choice(LENGTHS[:self.rng.choice([6, len(LENGTHS)])])))

    def pattern(self):
        def piece():
            count = self.rng.choice(["", "+", "*", "?", f"{{{self.rng.choice(LENGTHS[:-2])}}}"])
            return self.rng.choice([*CLASSES, f"({self.word()[:40]})"]) + count
        first = self.rng.choice("#@!~&^'`").replace("^", "\\^")
        return self.rng.choice([
            "/[a-z][a-z0-9]*/", "/[A-Za-z_é][A-Za-z0-9_é]*/", "/[0-9]+/", r"/-?[0-9]+(\.[0-9]+)?/",
            r"/[-+]?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?/", r'/"([^"\\\n]|\\.)*"/', r"/'[^']*'/", '"{{" ... "}}"',
            r"/\[(=*)\[/ ... /\]\1\]/", f'/{first}{self.rng.choice(CLASSES)}+/ not before "("',
            *(f"/{first}{''.join(piece() for _ in range(count))}/" for count in (1, 2, 2, 3))])

    def token(self):
        if self.rng.random() < 0.4:
            return f'"{self.word()}"'
        if self.rng.random() < 0.25:
            return self.rule(" | ".join(f'"{word}"' for word in sorted({self.word() for _ in range(6)})))
        name = self.name("t")
        self.lines.append(f"%token {name} = {self.pattern()}")
        return name

    def empty_rules(self, count):
        """So many in a row, each empty, optional, or made of more of them."""
        kinds = self.rng.choice([["empty"], ["optional"], ["empty", "optional", "nested"]])
        def one():
            kind = self.rng.choice(kinds)
            if kind == "nested":
                return self.rule(self.empty_rules(self.rng.randrange(count // 8 + 1)))
            return self.rule("" if kind == "empty" else f'[ "{self.name("k")}" ]')
        return " ".join(one() for _ in range(count))

    def wrapped(self, symbol):
        """Mostly the symbol itself; else under unit rules, or beside empty ones."""
        length = self.rng.choice([2, 5, 6, 7, 13, 40, 70, 90, 140])
        kind = self.rng.randrange(14)
        if kind == 0:
            return self.rule(f"{self.empty_rules(length)} {symbol}")
        if kind == 1:
            return self.rule(f"{symbol} {self.empty_rules(length)}")
        tail = self.rng.choice(["", "", '[ "{}" ]', '| "{}"'])
        for _ in range(length if kind == 2 else 0):
            symbol = self.rule(f"{symbol} {tail.format(self.name('k'))}")
        return symbol

    def lookahead(self):
        """A choice that only the second or the third token decides."""
        shared = " ".join(self.token() for _ in range(self.rng.randint(1, 2)))
        return " | ".join(f'{self.rule(chr(34) + ";" + chr(34))} {shared} {self.token()}' for _ in range(2))

    def directives(self):
        skip = self.rng.choice(["", "", "", r"%skip /[ \n]+/  %skip /--[^\n]*/", "%skip / /",
                                r'%skip /[ \t\n]+/  %skip nested "(*" ... "*)"', "%skip none"])
        return [skip, self.rng.choice([""] * 12 + ["%ignorecase all", '%insert ";" after "."', '%omit ";" before "."'])]
