"""The commands on .lily, .bang and .lam files, and --emit=resource on PCF."""

import re
import signal

from harness import CHECKOUT, PATIENCE, PCFC, CliTest

UNIT = r"type U = forall a. a -o a; def unit = /\a. \x : a. x;"
ENDLESS = {
    "loop.lily": UNIT + "(rec f : U -o U. \\x : U. f x) unit;",
    "loop.bang": r"(\!x. x !x) !(\!x. x !x)",
    "loop.lam": r"(\x. x x) (\x. x x)",
}


class LilyTest(CliTest):
    def test_check_prints_each_type(self) -> None:
        self.write("p.lily", UNIT + "!unit;")
        self.assertEqual(self.pcfc("check", "p.lily"),
                         "unit : forall a. a -o a\n- : !(forall a. a -o a)\n")

    def test_the_translation_is_a_bang_file(self) -> None:
        self.write("p.lily", UNIT + "let !y = !unit in y [U] y;")
        self.pcfc("p.lily", "--emit=surface", "-o", "p.bang")
        self.assertEqual(self.pcfc("eval", "p.bang"), "\\!w. \\x. x\n")
        self.assertEqual(self.pcfc("p.lily", "--emit=combinators"),
                         self.pcfc("p.bang", "--emit=combinators"))

    def test_the_translation_says_which_result_it_takes(self) -> None:
        self.write("p.lily", UNIT + "unit;\n!unit;")
        outcome = self.execute(PCFC, "p.lily", "--emit=surface")
        self.assertEqual(outcome.stdout, "!(\\!w. \\x. x)\n")
        self.assertIn("p.lily:2:1: warning: only this, the last result", outcome.stderr)

    def test_a_translation_of_exponential_length_is_refused(self) -> None:
        self.write("p.lily", UNIT + "rec some_long_name : U. " * 40 + "unit;")
        self.assertIn("64 MiB", self.refusal(1, "p.lily", "--emit=surface"))


class UntypedTest(CliTest):
    def test_bang_commands(self) -> None:
        self.write("p.bang", r"(\x. f x) ((\y. y) !((\z. z) a))")
        self.assertEqual(self.pcfc("check", "p.bang"), "linear\n")
        self.assertEqual(self.pcfc("eval", "p.bang"), "f !((\\z. z) a)\n")
        self.assertEqual(self.pcfc("eval", "p.bang", "--internal"), "f !a\n")
        trace = self.execute(PCFC, "eval", "p.bang", "--strategy=value", "--trace").stderr
        self.assertIn(r"(\x. f x) !(", trace)

    def test_lam_commands(self) -> None:
        self.write("p.lam", r"\ dup 0. era 0_1. 0_0 (era 2. 5)")
        self.assertEqual(self.pcfc("check", "p.lam"), "[1, 4]\n")
        self.assertEqual(self.pcfc("eval", "p.lam"), "\\ 0 5\n")
        self.assertEqual(self.pcfc("p.lam", "--emit=debruijn"), "\\ 0 5\n")
        self.assertEqual(self.pcfc("p.lam", "--emit=resource", "--normalize"), "era 1. \\ 0 5\n")

    def test_only_a_plain_or_well_formed_term_has_a_resource_form(self) -> None:
        for text, message in (("0{1, 0}", "1:2: error: an explicit substitution"),
                              ("era 0. 0", "1:8: error: index 0 is repeated"),
                              ("0 0_1", "1:3: error: cannot normalise")):
            self.write("p.lam", text)
            self.assertIn(message, self.refusal(1, "p.lam", "--emit=resource", "--normalize"))

    def test_what_a_calculus_lacks_is_wrong_usage(self) -> None:
        for name, text in ENDLESS.items():
            self.write(name, text)
            self.assertIn("takes no arguments", self.refusal(2, "eval", name, "1"))
        self.assertIn("by need", self.refusal(2, "eval", "loop.bang", "--strategy=need"))
        self.assertIn("by value", self.refusal(2, "eval", "loop.lam", "--strategy=value"))
        self.assertIn("--emit=surface", self.refusal(2, "loop.lam", "--emit=surface"))

    def test_an_endless_run_stops_at_its_fuel_or_on_ctrl_c(self) -> None:
        for name, text in ENDLESS.items():
            self.write(name, text)
            self.assertIn("out of fuel", self.refusal(3, "eval", name, "--fuel=1000"))
            process = self.start("eval", name, "--trace")
            assert process.stderr is not None
            process.stderr.readline()
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.communicate(timeout=PATIENCE)[0], "")
            self.assertEqual(process.returncode, -signal.SIGINT)


class PcfResourceTest(CliTest):
    def resource(self, program: str) -> str:
        return self.pcfc("--emit=resource", "-", stdin=program).removesuffix("\n")

    def test_each_construct(self) -> None:
        for program, expected in (
            ("fun x y -> x", r"\ \ era 0. 1"),
            ("fun x -> succ x + x * 2", r"\ dup 0. add (succ 0_0) (mul 0_1 #2)"),
            ("let x = 1 in (x, x)", r"(\ dup 0. pair 0_0 0_1) #1"),
            ("fun (x, _) -> (x : nat)", r"uncurry (\ \ era 0. 1)"),
            ("let rec f = g and g = f in f",
             r"uncurry (\ \ era 0. 1) (Y (uncurry (\ \ pair 0 1)))"),
            ("rec 3 { z => 0 | s p with r => p }", r"natrec #3 #0 (\ \ era 0. 1)"),
            ("ifz 3 { z => 0 | s p => p }", r"natcase #3 #0 (\ 0)"),
            ("let (a, b) = (1, 2)\nif a < b then a else b",
             "a, b = pair #1 #2\ncond (lt a b) a b"),
        ):
            self.assertEqual(self.resource(program), expected)

    def test_a_result_is_a_closed_linear_lam_term(self) -> None:
        self.write("p.lam", self.resource("fix f -> fun n m -> ifz n then 1 else n * f (n - 1) 0"))
        self.assertEqual(self.pcfc("check", "p.lam"), "[]\n")


class PageTest(CliTest):
    def test_the_commands_print_what_the_page_shows(self) -> None:
        page = (CHECKOUT / "docs/calculi.md").read_text(encoding="utf-8")
        sessions = re.findall(r"^\$ echo '(.*)' \| pcfc (.*)\n(.*\n)", page, re.MULTILINE)
        self.assertEqual(len(sessions), page.count("```console"))
        for program, words, output in sessions:
            self.assertEqual(self.pcfc(*words.split(), stdin=program), output)
