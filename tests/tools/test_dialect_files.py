"""A user's own dialect, as a TOML file."""

import json
import re

from harness import CHECKOUT, PCFC, CliTest

PCF_FUZZ = PCFC.with_name("pcf-fuzz")
PCF_REDUCE = PCFC.with_name("pcf-reduce")
PCF_TEST = PCFC.with_name("pcf-test")
BUILT_IN = PCFC.parents[1] / "share/pcfc/dialects"

# The textbook's PCF, with no `+`, in s-expressions that Chez Scheme happens to read.
SMALL = """\
extension = ".small"

[names]
digits = false
prefix = "V"
redeclare = "never"

[forms]
group = "{0}"
apply = "({0} {1})"
succ = "(add1 {0})"
pred = "(max 0 (sub1 {0}))"
ifz = "(if (zero? {0}) {1} {2})"
fun = "(lambda ({parameter}) {body})"
fix = "(rec {name} (lambda ({parameter}) {body}))"
define = "(define {name} {body})"
item = "{definition}\\n"
result = "(pretty-print {0})\\n"
"""


class DialectFileTest(CliTest):
    def test_a_copy_of_a_built_in_file_is_the_same_dialect(self) -> None:
        files = list(BUILT_IN.glob("*.toml"))
        self.assertEqual(len(files), 6)
        for file in files:
            self.write("mine.toml", file.read_text())
            self.assertEqual(
                self.execute(PCF_FUZZ, "--print", "--count=5", "--dialect=mine.toml").stdout,
                self.execute(PCF_FUZZ, "--print", "--count=5", f"--dialect={file.stem}").stdout)

    def test_every_tool_takes_a_file(self) -> None:
        self.write("small.toml", SMALL)
        options = ["--dialect=small.toml", "--run", "chezscheme --script {input}"]
        report = self.execute(PCF_FUZZ, *options, "--count=12", "--save-suite=suite").stdout
        for construct in ("succ", "pred", "recursion"):
            self.assertRegex(report, construct + r" \d+")
        for program in self.folder.glob("suite/*.small"):
            bound = re.findall(r"\((?:lambda \(|define |rec )(\w+)", program.read_text())
            self.assertEqual(len(bound), len(set(bound)))
            self.assertRegex(" ".join(bound), r"^V[a-z]+( V[a-z]+)*$")
        self.assertIn("12 passed", self.execute(PCF_TEST, "suite", *options).stdout)

        self.write("t.pcf", "let twice f x = f (f x)\ntwice (fun n -> succ (pred n)) 3")
        script = '[ "${0##*.}" = small ] && grep -q sub1 "$0"'
        self.assertEqual(
            self.execute(PCF_REDUCE, "t.pcf", options[0], "--", "sh", "-c", script).stdout,
            "(pretty-print (max 0 (sub1 0)))\n")

    def test_the_words_of_forms_are_no_names(self) -> None:
        self.write("plain.toml", SMALL.replace('prefix = "V"', 'keywords = ["car"]'))
        self.write("t.pcf", "let max = 1\nlet car = 2\nlet cdr = 3\npred max")
        self.assertEqual(self.pcfc("t.pcf", "--emit=source", "--dialect=plain.toml"),
                         "(define maxa 1)\n(define cara 2)\n(define cdr 3)\n"
                         "(pretty-print (max 0 (sub1 maxa)))\n")

    def test_types_pairs_and_recursors_can_be_annotated(self) -> None:
        """pcfc reads this dialect, so it checks the annotations."""
        self.write("typed.toml", (BUILT_IN / "fd4.toml").read_text() + """
            product = "{0} * {1}"
            pair = "({0}, {1})"
            fst = "fst {0}"
            snd = "snd {0}"
            recursor = "rec {0} {{ z => {1} | s p with r => {2} p r }}"
            """)
        report = self.execute(PCF_FUZZ, "--dialect=typed.toml", "--count=30", "--run",
                              f"'{PCFC}' eval --strategy=strict {{input}}").stdout
        self.assertRegex(report, r"(?s)projection \d+.*recursor \d+")

    def test_a_mistake_is_located(self) -> None:
        self.write("t.pcf", "1")
        for old, new, place, message in [
                ('".small"', '".small', "1:20", "this is not TOML"),
                ('".small"', '"small"', "1:13", "`extension` must be a dot"),
                ('extension = ".small"', "", "1:1", "every dialect needs the setting `extension`"),
                ("[names]", "numbers = 'reals'\n[names]", "3:11", "`numbers` must be one of"),
                ("[names]", "extract = '('\n[names]", "3:11", "`extract` must be a regular"),
                ("[names]", "[nams]", "3:2", "there is no setting `nams`"),
                ("digits = false", "digits = 'no'", "4:10", "`digits` must be true or false"),
                ("digits = false", "keywords = ['é', 1]", "4:12", "`keywords` must be a list"),
                ("ifz =", "ifzz =", "13:1", "there is no form `ifzz`"),
                ("\nifz =", "\n# ifz =", "8:1", "every dialect needs the form `ifz`"),
                ("(add1 {0})", "(add1 {1})", "11:8", "`succ` has no placeholder {1}"),
                ("(add1 {0})", "(add1 {0)", "11:8", "a brace here"),
                ("({0} {1})", "({0})", "10:9", "`apply` leaves out {1}"),
                ("(define {name}", "(define {name} {type}", "16:10", "{type} needs the form `nat`"),
                ("group =", "fst =", "9:7", "`fst` needs the form `pair` too"),
                ("[forms]", "[helpers]\n'*' = ''\n[forms]", "9:1", "there is no form `*`")]:
            with self.subTest(message):
                self.write("bad.toml", SMALL.replace(old, new))
                errors = self.refusal(1, "t.pcf", "--emit=source", "--dialect=bad.toml")
                self.assertIn(f"bad.toml:{place}: error: {message}", errors)
                self.assertEqual(errors.count("error:"), 1)
        line = self.refusal(1, "t.pcf", "--emit=source", "--dialect=bad.toml",
                            "--error-format=json")
        self.assertEqual(json.loads(line)["line"], 9)
        for command in ([PCF_FUZZ, "--print"], [PCF_TEST, "."], [PCF_REDUCE, "t.pcf", "true"]):
            outcome = self.execute(*command, "--dialect=bad.toml", status=1)
            self.assertEqual(outcome.stderr, errors)

    def test_a_missing_file_or_name_is_an_error(self) -> None:
        self.assertIn("cannot read 'no.toml'",
                      self.execute(PCF_FUZZ, "--print", "--dialect=no.toml", status=1).stderr)
        self.assertIn("scheme, or FILE.toml",
                      self.execute(PCF_FUZZ, "--print", "--dialect=no", status=2).stderr)

    def test_subtraction_on_naturals_is_not_written_as_one_on_integers(self) -> None:
        self.write("signed.toml", 'numbers = "integers"\n' + SMALL)
        self.write("t.pcf", "pred 0")
        self.assertIn("has no `pred on naturals`",
                      self.refusal(1, "t.pcf", "--emit=source", "--dialect=signed.toml"))

    def test_the_manual_has_every_key(self) -> None:
        manual = (CHECKOUT / "docs/dialects.md").read_text().replace("\\|", "|")
        sources = CHECKOUT / "compiler/dialect"
        keys = re.findall(r'(?m)^ +\{"([^"]+)"', (sources / "constructs.cpp").read_text())
        keys += re.findall(r'section\.(?:take|find<.*>)\("([^"]+)"',
                           (sources / "read.cpp").read_text())
        self.assertGreater(len(keys), 60)
        self.assertEqual([key for key in keys if f"`{key}`" not in manual], [])
