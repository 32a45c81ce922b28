"""--prelude, -e and --keep-going."""

import json
import re

from harness import ENDLESS, FACTORIAL, PCFC, CliTest

# A prelude with a result, a file whose own result is wrong, and two terms that give 6 and 4.
LANGUAGES = {
    "pcf": ("let double n = n + n\n99", "let quad n = double (double n)\nquad true nowhere",
            "double 3", "quad 1"),
    "lrec": (r"def double = \n. mul 2 n; 99", r"def quad = \n. double (double n); nowhere",
             "double 3", "quad 1 : N"),
    "rec": ("double(n) = n + n\n99", "quad(n) = double(double(n))\nlet rec g(x) = no(x) in g(1, 2)",
            "double(3)", "quad(1);"),
}


class Joining(CliTest):
    def words(self, prelude: str | bytes, text: str, *terms: str,
              language: str = "pcf") -> list[str]:
        self.write(f"p.{language}", prelude)
        self.write(f"a.{language}", text)
        return [f"a.{language}", "--prelude", f"p.{language}",
                *(word for term in terms for word in ("-e", term))]

    def places(self, *words: str) -> list[str]:
        return re.findall(r"(?m)^(.*): (?:error|note):", self.refusal(1, "check", *words))

    def test_each_command_in_each_language(self) -> None:
        for language, texts in LANGUAGES.items():
            with self.subTest(language):
                words = self.words(*texts, language=language)
                for command in (["eval"], ["eval", "--engine=machine"], ["run"]):
                    self.assertEqual(self.pcfc(*command, *words), "6\n4\n")
                self.assertEqual(self.pcfc("check", *words).count("- : "), 2)
                trees = self.pcfc("explain", "value", *words, "--format=json")
                self.assertEqual(trees.count("\n"), 2)
                self.pcfc(*words)
                self.assertEqual(self.execute("./a").stdout, "6\n4\n")
                self.assertIn("quad", self.pcfc(*words, "--emit=html"))

    def test_preludes_come_in_order_and_have_their_own_encoding(self) -> None:
        self.write("q.pcf", "#!/usr/bin/env pcfc\r\nlet y = x + 1 -- no line end".encode("utf-16"))
        words = self.words("\ufefflet x = 1", "\ufeff#!/usr/bin/env pcfc\n  y")
        self.assertEqual(self.pcfc("eval", *words, "--prelude=q.pcf"), "2\n")

    def test_nothing_runs_on_into_the_next_part(self) -> None:
        self.assertEqual(self.places(*self.words("\n(* open", "1 (* shut *) + no", "(1", "2)")),
                         ["p.pcf:2:1", "<-e 1>:1:3", "<-e 2>:1:2"])
        for language, prelude in (("pcf", "let f = 1 +"), ("rec", "f = 1 +"),
                                  ("lrec", "def f = (S")):
            self.assertEqual(self.places(*self.words(prelude, "2", language=language)),
                             [f"p.{language}:1:{len(prelude) + 1}"])

    def test_a_given_result_is_one_term(self) -> None:
        for language, definition in (("pcf", "let x = 1"), ("rec", "x = 1"), ("lrec", "def x = 1")):
            for term in ("", definition, "1; 2"):
                [place] = self.places(*self.words("", "1", term, language=language))
                self.assertRegex(place, r"^<-e 1>:1:\d+$")

    def test_a_term_may_start_with_a_dash(self) -> None:
        words = self.words("let x : int = 1", "", "-5", "-x")
        self.assertEqual(self.pcfc("eval", *words), "-5\n-1\n")
        self.assertEqual(self.pcfc("eval", *self.words("", "", "-5", language="rec")), "-5\n")

    def test_a_note_names_another_file(self) -> None:
        words = self.words("\nlet x : int = 1", "(2 : nat)")
        self.assertEqual(self.places(*words), ["a.pcf:1:6", "p.pcf:2:9"])
        message = json.loads(self.refusal(1, "check", *words, "--error-format=json"))
        self.assertEqual((message["notes"][0]["file"], message["notes"][0]["line"]), ("p.pcf", 2))

    def test_the_implied_result_is_the_files(self) -> None:
        for language, prelude, text in (("pcf", "let x = 1\n7", "let y = x + 1"),
                                        ("rec", "x = 1\n7", "y = x + 1"),
                                        ("lrec", "def x = 1; 7", "def y = S x")):
            words = self.words(prelude, text, language=language)
            self.assertEqual(self.pcfc("eval", *words), "2\n")
            self.assertEqual(self.places(*self.words(prelude, "", language=language)),
                             [f"a.{language}:1:1"])

    def test_a_replaced_result_gets_no_message(self) -> None:
        words = self.words("1 - 2", "let x = 3\nlet rec g n = no in (g, 1 - 2)\nlet y = x", "y")
        outcome = self.execute(PCFC, "eval", *words)
        self.assertEqual((outcome.stdout, outcome.stderr), ("3\n", ""))

    def test_strict_definitions_stay(self) -> None:
        words = self.words("let a = print 1\nprint 2", "print 3\nlet b = print 4", "a + b")
        for command in ("eval", "run"):
            self.assertEqual(self.pcfc(command, *words), "1\n4\n5\n")

    def test_braces_in_a_prelude(self) -> None:
        words = self.words("let p n = ifz n { z => z | s m => m }", "let s = 3", "p s")
        self.assertEqual(self.pcfc("eval", *words), "2\n")

    def test_sites_and_line_tables_name_their_files(self) -> None:
        words = self.words("\nlet double n = n + n", "fun k -> double k * k")
        self.assertRegex(self.pcfc("explain", "cost", *words, "1"),
                         r"copy n at p\.pcf:2:16\n.* copy k at a\.pcf:1:10\n")
        assembly = self.pcfc(*words, "-g", "--emit=asm")
        files = dict(re.findall(r'\.file\s+(\d+) .*(\w\.pcf)"', assembly))
        lines = {(files[file], line) for file, line
                 in re.findall(r"\.loc\s+(\d+) ([1-9])", assembly)}
        self.assertEqual(lines, {("p.pcf", "2"), ("a.pcf", "1")})

    def test_the_repl(self) -> None:
        self.write("p.pcf", "let x = print 1\n99")
        self.assertEqual(self.pcfc("repl", "--prelude=p.pcf", "--strategy=strict",
                                   stdin="let y = x + 1\ny\nx + y\n"),
                         "1\ny : nat\n2 : nat\n3 : nat\n")
        self.write("p.pcf", "\nlet x = no")
        self.assertIn("p.pcf:2:9: error", self.refusal(1, "repl", "--prelude=p.pcf"))

    def test_refusals(self) -> None:
        words = self.words("let x = 1", "x")
        self.assertIn("overwrite a prelude", self.refusal(1, *words, "--emit=lrec", "-o", "p.pcf"))
        self.assertIn("cannot read 'no.pcf'", self.refusal(1, *words, "--prelude=no.pcf"))
        self.assertIn("language", self.refusal(2, *words, "--prelude=q.rec"))
        self.assertIn("apply only", self.refusal(2, "eval", self.write("a.lam", "1"), "-e", "1"))
        self.assertIn("applies only", self.refusal(2, "repl", "-e", "1"))
        self.assertIn("applies only", self.refusal(2, "run", *words, "--keep-going"))
        self.assertIn("source engine", self.refusal(
            2, "eval", *words, "--keep-going", "--strategy=strict", "--engine=machine"))


class KeepingGoing(CliTest):
    def evaluate(self, name: str, text: str, *words: str) -> tuple[str, str]:
        self.write(name, text)
        outcome = self.execute(PCFC, "eval", name, "--keep-going", "--fuel=5000", *words, status=3)
        return outcome.stdout, outcome.stderr

    def test_each_result_has_its_own_fuel(self) -> None:
        for name, text, *flags in [
            ("a.pcf", ENDLESS + "up 1; 7; (1, up 1)"),
            ("a.pcf", ENDLESS + "let x = up 1; x; 7; x", "--strategy=need"),
            ("a.pcf", ENDLESS + "up 1; 7; up 1", "--strategy=value", "--engine=machine"),
            ("a.rec", "up(n) = up(n + 1)\nup(1); 7; up(1)"),
            ("a.lrec", r"def up = Y (\x. x); up; 7; up", "--strategy=need"),
        ]:
            with self.subTest(text):
                output, errors = self.evaluate(name, text, *flags)
                self.assertEqual(output, "⊥\n7\n⊥\n")
                self.assertEqual(errors.count("out of fuel after 5000 steps"), 2)
                self.assertEqual(errors.count(f"`up`, defined at {name}:1"), 2)

    def test_the_steps_of_all_results_are_counted(self) -> None:
        _, errors = self.evaluate("a.pcf", ENDLESS + "up 1; up 1", "--steps")
        self.assertTrue(errors.endswith("steps: 10000\n"))

    def test_no_result_follows_a_strict_definition_that_is_stopped(self) -> None:
        output, _ = self.evaluate("a.pcf", ENDLESS + "1; let x = up 1; let y = print 9; 2; 3")
        self.assertEqual(output, "1\n⊥\n⊥\n")

    def test_the_status_is_0_if_none_is_stopped(self) -> None:
        self.write("a.pcf", FACTORIAL)
        self.assertEqual(self.pcfc("eval", "a.pcf", "-e", "fact 3", "--keep-going"), "6\n")
