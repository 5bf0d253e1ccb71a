"""Files as people save them, and output that cannot be written."""
import json
import os
import resource
import signal
import stat
import subprocess
import time
import unittest

from harness import GRAMMARS, READBACK, SANITIZED, Case, main, readback

JSON = GRAMMARS / "json.ebnf"

NOTATIONS = {
    "readback": '(* déjà vu *)\n%skip /[ ]+/\nlisting = "begin" { element } .\nelement = "é" |\n  "two words" .\n',
    "wirth": 'listing = "begin" { element } . /* déjà vu */\nelement = "é" |\n  "two words" .\n',
    "iso": 'listing = "begin", { element }; (* déjà vu *)\nelement = "é" |\n  "two words";\n',
    "w3c": "[1] listing ::= 'begin' element* /* déjà vu */\n[2] element ::= 'é'\n  | 'two words'\n",
    "abnf": 'listing = "begin" *element ; déjà vu\nelement = " " %xE9\n  / " two words"\n',
    "bnf": '<listing> ::= "begin" | <listing> <element>\n<element> ::= "é"\n  | "two words"\n',
    "pgen": "# déjà vu\nlisting: 'begin' element*\nelement: ('é' |\n  'two words')\n",
    "yacc": '/* déjà vu */\n%%\nlisting: "begin" | listing element ;\nelement: "é"\n  | "two words" ;\n',
}

FORMS = {
    "a byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace("\n  ", "\n\t").replace(" |", "\t|").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "soft hyphens": lambda text: text.replace("element", "ele\u00adment", 1).replace("begin", "be\u00adgin").encode(),
    "a paste in Windows-1252": lambda text: text.replace(" ", "\u00a0").replace("vu", "“vu”").encode("cp1252"),
}


class Grammars(Case):
    def test_each_notation_in_each_form(self):
        for notation, text in NOTATIONS.items():
            def parsed(content):
                self.write("mes données/printed grammar.txt", content)
                binding = self.write("mes données/b.ebnf", '%import "printed grammar.txt"')
                return self.succeeds(readback("parse", binding, "--format", "json", stdin="begin é two words"))

            expected = parsed(text)
            for form, saved in list(FORMS.items())[::4 if SANITIZED else 1]:
                with self.subTest(notation, form=form):
                    self.assertEqual(parsed(saved(text)), expected)

    def remarks(self, content):
        return [(each["severity"], each["code"], each["line"], each["column"])
                for each in self.check(content)["diagnostics"]]

    def test_places_are_an_editors(self):
        text = '(* é *)\ns =\t"é" element missing .\nelement = "begin" .\n'
        for form, saved in FORMS.items():
            with self.subTest(form):
                self.assertEqual(self.remarks(saved(text))[-1], ("error", "undefined", 2, 18 if "soft" in form else 17))

    def test_a_guess_is_told(self):
        self.assertEqual(self.remarks('s =\n "é" .'.encode("latin-1")), [("warning", "encoding", 2, 3)])
        self.assertEqual(self.remarks('s\u00a0= "a" .'), [])
        self.assertEqual(self.remarks('s = "a\u00a0b" .'), [("warning", "invisible", 1, 7)])
        self.assertEqual(self.tree('s = "a\u00a0b" .', "a\u00a0b")["span"], [0, 4])

    def test_a_dash_for_a_hyphen_is_told_even_by_parse(self):
        self.assertEqual(self.remarks("%token n = /[0–9]/\ns = n ."), [("warning", "encoding", 1, 15)])
        self.assertIn("typographic dash", readback("parse", self.folder / "g.ebnf", stdin="5").stderr)

    def test_no_guess_where_it_is_not_safe(self):
        for content, column, cause in [('s = "é" "'.encode() + b'\xe9" .', 10, "other characters in the file are"),
                                       ('s = "\u3042\u3001" .'.encode("shift_jis"), 6, "not in Windows-1252"),
                                       ('s = "'.encode("utf-16") + b'\x00\xd8"\x00', 6, "are not UTF-16")]:
            with self.subTest(cause):
                self.assertEqual(self.remarks(content), [("error", "encoding", 1, column)])
                self.assertIn(cause, readback("check", self.folder / "g.ebnf").stderr)


class Inputs(Case):
    def parse(self, content, *options):
        return readback("parse", JSON, "--format", "json", *options, stdin=content)

    def test_encodings(self):
        for text, encoding, *options in [("é😀", "utf-16"), ("é😀", "utf-16-be", "--encoding", "utf-16be"),
                                         ("é", "latin-1", "--encoding", "latin1"),
                                         ("€", "cp1252", "--encoding", "windows-1252"),
                                         ("aあ" * 50_000, "shift_jis", "--encoding", "shift_jis")]:
            with self.subTest(encoding):
                text = f'["{text}",\r\n x]'
                ours, expected = self.parse(text.encode(encoding), *options), self.parse(text)
                self.assertEqual((ours.stdout, ours.stderr), (expected.stdout, expected.stderr))
                self.assertIn("<stdin>:2:2: error", ours.stderr)
        self.assertEqual(json.loads(self.parse(b"\xfe\xff\x001").stdout)["span"], [0, 1])
        self.assertEqual(json.loads(self.parse("\ufeff1").stdout)["span"], [3, 4])

    def test_faults_name_their_cause(self):
        for content, options, status, message in [
                (b'[\n"\xe9"]', [], 1, ":2:2: error: invalid UTF-8 (byte 0xE9)"),
                ("[1]".encode("utf-16-le"), [], 1, "note: this looks like UTF-16LE without a byte order mark"),
                ("[1]".encode("utf-16")[:-1], [], 1, ":1:3: error: the text ends within a character of UTF-16"),
                ('["'.encode("utf-16") + b"\x00\xdc", [], 1, ":1:3: error: 0xDC00 is only half a character"),
                (b'["\xe9"]', ["--encoding", "ascii"], 1, ":1:3: error: the bytes here are not ascii"),
                ("[1]".encode("utf-32"), [], 1, ":1:1: error: the input is UTF-32"),
                (b"1", ["--encoding", "klingon"], 2, "klingon is no known encoding")]:
            with self.subTest(message):
                done = self.parse(content, *options)
                self.assertEqual(done.returncode, status)
                self.assertIn(message, done.stderr)

    def test_bytes_stay_bytes(self):
        self.assertEqual(self.tree(r"%bytes %token all = /[\x00-\xFF]+/ %skip none s = all .", b"\xff\xfea\0")["span"], [0, 4])


class Output(Case):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"
        self.succeeds(readback("generate", JSON, "--name", "p", "-o", self.out))
        self.before = self.files()
        self.again = ["generate", GRAMMARS / "lua.ebnf", "--name", "p", "-o", self.out]

    def files(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir() if path.is_file()}

    def test_a_full_disk(self):
        done = readback(*self.again, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
        self.assertEqual(done.returncode, 2)
        self.assertIn("error: cannot write it", done.stderr)
        self.assertEqual(self.files(), self.before)

    def test_permissions_stay(self):
        (self.out / "p.cpp").chmod(0o600)
        self.succeeds(readback(*self.again))
        self.assertEqual(stat.S_IMODE((self.out / "p.cpp").stat().st_mode), 0o600)

    def test_a_directory_for_a_file(self):
        (self.out / "p_main.cpp").mkdir()
        for command in ([*self.again, "--main"], ["check", self.out], ["parse", JSON, self.out],
                        ["regex", "--file", self.out], ["report", JSON, "-o", self.out]):
            with self.subTest(command[0]):
                done = readback(*command)
                self.assertEqual(done.returncode, 2)
                self.assertIn("Is a directory", done.stderr)
        self.assertEqual(self.files(), self.before)

    @unittest.skipIf(SANITIZED, "takes long under the sanitizers")
    def test_an_interrupt_while_writing(self):
        self.succeeds(readback(*self.again[:-1], self.folder / "new"))
        after = {path.name: path.read_bytes() for path in (self.folder / "new").iterdir()}
        with subprocess.Popen([READBACK, *self.again]) as process:
            while process.poll() is None and len(os.listdir(self.out)) == 2:
                time.sleep(0)
            process.send_signal(signal.SIGTERM)
        self.assertTrue(self.files() in (self.before, after), list(self.files()))

    def test_a_closed_pipe(self):
        command = [READBACK, "parse", JSON, self.write("long.json", "[" + "0," * 50_000 + "0]")]
        for restore_signals, status in ((True, -signal.SIGPIPE), (False, 2)):
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                                  restore_signals=restore_signals) as process:
                self.assertEqual(process.stdout.readline(), b"value (choice 2)\n")
                process.stdout.close()
            self.assertEqual(process.returncode, status)

    def test_links_and_pipes_are_not_replaced(self):
        expected = self.succeeds(readback("convert", JSON, "--to", "readback"))
        link, pipe = self.folder / "link", self.folder / "pipe"
        link.symlink_to(self.write("target", "old"))
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), encoding="utf-8") as reader:
            for path in (link, pipe):
                self.succeeds(readback("convert", JSON, "--to", "readback", "-o", path))
            self.assertEqual((reader.read(), (self.folder / "target").read_text()), (expected, expected))
        self.assertTrue(link.is_symlink() and stat.S_ISFIFO(pipe.stat().st_mode))


if __name__ == "__main__":
    main()
