"""`pcfc compare`, and what it brought: `⊥`, --max-bits and L_rec from JSON."""

import json
import re
from pathlib import Path

from harness import FACTORIAL, PCFC, CliTest

STATUS = {"differ": 4, "unsure": 3, "equivalent": 0, "none": 0}
SIDES = ("-e", "left", "-e", "right")


class Comparing(CliTest):
    def compare(self, verdict, text, *words, name="a.pcf"):
        self.write(name, text)
        line = self.execute(PCFC, "compare", name, *SIDES, "--format=json", *words,
                            status=STATUS[verdict]).stdout
        found = json.loads(line)
        self.assertEqual(found["verdict"], verdict)
        return found


class Verdicts(Comparing):
    def test_the_cases(self):
        cases = sorted(Path(__file__).with_name("compare").glob("*.pcf"))
        self.assertEqual(len(cases), 14)
        for case in cases:
            with self.subTest(case.name):
                said = dict(re.findall(r"(?m)^-- (\w+): (.*)", case.read_text()))
                flags, verdict = said.get("flags", "").split(), said["verdict"].split(" or ")
                found = json.loads(self.execute(PCFC, "compare", case, *SIDES, "--format=json",
                                                *flags, status=STATUS[verdict[0]]).stdout)
                self.assertIn(found["verdict"], verdict)
                if "witness" in said:
                    self.assertLessEqual(len(found["context"].split()),
                                         len(said["witness"].split()))

    def test_a_recursion_is_told_from_its_first_three_levels(self):
        text = ("let rec left (g : (nat -> nat) -> nat -> nat) n = g (left g) n\n"
                "let right (g : (nat -> nat) -> nat -> nat) = g (g (g (fun n -> ⊥)))")
        for words in ([], ["--defined"], ["--strategy=strict"]):
            found = self.compare("differ", text, *words)
            self.assertEqual((found["left"], found["right"]), ("0", None))

    def test_a_value_that_needs_itself_has_none(self):
        for loop in ("omega", "Y succ", "fix x -> x", "_|_"):
            self.compare("differ", f"let rec omega = omega\nlet left = 0\nlet right = {loop}")
        self.compare("differ", "def left = 0; def right = Y succ;", name="a.lrec")
        self.compare("none", "let rec left = print 1 + left\nlet right = left")

    def test_the_options_choose_the_contexts(self):
        text = "let left n = n < 3\nlet right (n : nat) = n + 0 < 9 || n > 0"
        self.compare("equivalent", text, "--max-number=2")
        self.assertEqual(self.compare("differ", text)["context"], "fun t -> t 3")
        self.assertEqual(self.compare("none", text, "--runs=2")["runs"], 2)
        lazier = "let left b = b && true\nlet right b = true"
        self.compare("differ", lazier, "--below")
        self.compare("equivalent", lazier.replace("&&", "||"), "--below")
        self.compare("differ", "let left n = n + 0\nlet right n = ifz n + 2 then 7 else n",
                     "--integers")

    def test_no_limit_gives_a_verdict_of_its_own(self):
        for words in (["--fuel=3"], ["--max-bits=5"]):
            self.compare("unsure", "let left = 120\n" + FACTORIAL + "let right = fact 5", *words)

    def test_by_value_no_function_argument_is_ever_exhausted(self):
        """`cond 0 true` tells these apart."""
        self.compare("none", "let left (f : bool -> bool) = f ⊥\nlet right f = ⊥",
                     "--strategy=value")

    def test_it_says_what_one_side_has_imposed_on_the_other(self):
        self.assertIn("Both sides were read on integers.\nBoth sides were read as strict",
                      self.pcfc("compare", self.write("a.pcf", ""), "-e", "print 0 - 1",
                                "-e", "(print 0 : int) - 1"))

    def test_lines_count(self):
        found = self.compare("differ", "let left f = f (print 1) + 0\nlet right f = f 1 + 0")
        self.assertEqual((found["left_output"], found["left"]), ("1\n", found["right"]))
        self.assertIn("do not print", self.pcfc("compare", "a.pcf", "-e", "left", "-e", "left"))

    def test_a_witness_can_be_pasted_whatever_the_file_hides(self):
        found = self.compare("differ", "let left b = (0, if b then 1 else 0)\n"
                             "let right b = (0, if b then 2 else 0)\nlet true = 7\nlet snd = 7")
        self.assertEqual(self.pcfc("run", "a.pcf", "-e", f"({found['context']}) right"), "2\n")
        found = self.compare("differ", "let left n = iszero n\nlet right n = n < 2")
        self.assertEqual(self.pcfc("run", "a.pcf", "-e", f"({found['context']}) left"), "false\n")

    def test_only_partial_numbers_tell_s_from_an_addition(self):
        for text in (r"def left = \n. S n; def right = \n. add n 1;",
                     r"def left = \f. f (S ⊥); def right = \f. f ⊥;"):
            self.compare("none", text, name="a.lrec")
            found = self.compare("differ", text, "--partial", name="a.lrec")
            self.assertEqual(self.pcfc("eval", "a.lrec", "-e", f"({found['context']}) left"),
                             found["left"] + "\n")

    def test_two_files_may_differ_in_language(self):
        self.write("a.pcf", "let f p = fst p == 0\nlet g n = n + 1\nf")
        self.pcfc("a.pcf", "--emit=lrec", "-o", "a.lrec")
        self.assertIn("No difference", self.pcfc("compare", "a.pcf", "a.lrec"))
        self.write("b.lrec", r"def f = \p. iszero (fst p); def g = \n. n;")
        said = self.execute(PCFC, "compare", "a.pcf", "b.lrec", "-e", "g", "-e", "f",
                            status=4).stdout
        self.assertRegex(said, "^g: They differ:\n  g 0  is 1, in a.pcf\n"
                               "  g 0  is 0, in b.lrec\nf: No")

    def test_what_cannot_be_compared_is_refused(self):
        self.write("a.pcf", "let left = 1\nlet right = true")
        self.assertIn("`nat`, and the right `bool`", self.refusal(1, "compare", "a.pcf", *SIDES))
        self.assertIn("<-e 2>:1:1", self.refusal(1, "compare", "a.pcf", "-e", "1", "-e", "x"))
        self.refusal(2, "compare", "a.pcf", "-e", "left")
        self.refusal(2, "compare", "a.pcf", "a.pcf", "--partial")
        self.write("compare", "1")
        self.pcfc("compare", "--emit=lrec")

    def test_in_the_repl(self):
        said = self.pcfc("repl", stdin="let f a b = a || b\n:compare f (fun a b -> b || a)\n")
        self.assertRegex(said, "They differ:\n  f true ⊥ +is true")


class Bottom(CliTest):
    def test_a_run_that_needs_it_stops_at_once(self):
        self.write("a.pcf", "let f x = ifz x then 1 else ⊥ x\nf 0\nf 2 + _|_")
        for way in ["eval", "run", "run -O0", "run --backend=stack",
                    *(f"eval --engine={it}" for it in ("machine", "natural", "reduce"))]:
            for strategy in ("name", "value", "strict"):
                with self.subTest(way=way, strategy=strategy):
                    outcome = self.execute(PCFC, *way.split(), "a.pcf", f"--strategy={strategy}",
                                           status=3)
                    self.assertEqual(outcome.stdout, "1\n")
                    self.assertIn("a loop was detected", outcome.stderr)

    def test_it_is_a_keyword_and_not_total(self):
        self.assertIn("keyword `⊥`", self.refusal(1, "check", self.write("a.pcf", "let ⊥ = 1")))
        for name in ("a.pcf", "a.lrec"):
            self.assertIn("--total", self.refusal(1, "check", "--total", self.write(name, "⊥")))
        self.assertEqual(self.pcfc("eval", "-", stdin="let x_ = 4 in ifz 0 {z => x_|_ p => p}"),
                         "4\n")


class Bits(CliTest):
    def test_a_run_stops_before_a_larger_number(self):
        for name, text in [
                ("a.pcf", "let rec grow b = ifz b then 0 else grow (b * b)\ngrow 2\n2 ^ 2 ^ 32\n7"),
                ("a.rec", "grow(b) = if b then 0 else grow(b * b)\ngrow(2)\ngrow(-3)\n7")]:
            outcome = self.execute(PCFC, "eval", self.write(name, text), "--max-bits=1000",
                                   "--keep-going", status=3)
            self.assertEqual(outcome.stdout, "⊥\n⊥\n7\n")
            self.assertIn("more than 1000 bits", outcome.stderr)

    def test_the_limit_is_exact_in_every_engine(self):
        self.write("a.pcf", "3 * 5\n4 * 4\n8 + 8\n2 ^ 4\n14 + 1")
        for engine in ("source", "machine", "natural", "reduce"):
            outcome = self.execute(PCFC, "eval", "a.pcf", f"--engine={engine}", "--max-bits=4",
                                   "--keep-going", status=3)
            self.assertEqual(outcome.stdout, "15\n⊥\n⊥\n⊥\n15\n", engine)
        self.execute(PCFC, "explain", "steps", self.write("a.lrec", "mul 4 4"), "--max-bits=4",
                     status=3)


def leaves(tree):
    return [leaf for part in tree.get("parts", []) for leaf in leaves(part)] or [tree]


class FromJson(CliTest):
    def emitted(self, text):
        return json.loads(self.pcfc("-", "--emit=lrec", "--format=json", stdin=text))

    def test_it_reads_back_with_or_without_types_and_places(self):
        for text in ('let größe n = print "{é} " (n * n)\ngröße 3 < 2', FACTORIAL + "(fact 25, 1)"):
            program = self.emitted(text)
            self.write("a.lrec.json", json.dumps(program, indent=1))
            self.assertEqual(self.pcfc("a.lrec.json", "--emit=lrec"),
                             self.pcfc("-", "--emit=lrec", stdin=text))
        bare = json.loads(json.dumps(program), object_hook=lambda it: {
            key: value for key, value in it.items() if key not in ("type", "types", "span")})
        self.assertEqual(self.pcfc("run", "-", "--language=lrec-json", stdin=json.dumps(bare)),
                         self.pcfc("run", "-", stdin=text))
        self.pcfc("a.lrec.json")
        self.assertEqual(self.files(), ["a", "a.lrec.json"])

    def test_each_mistake_has_its_line(self):
        for change, message in [
                ({"kind": "var"}, "`kind` must be one of"), ({"id": 99}, "`id` must be that of"),
                ({"parts": [{}]}, "`parts` must be a list of 0"), ({"type": 99}, "`type` must be"),
                ({"type": 4}, "this term has type"),
                ({"kind": "numeral", "value": 1}, "a string of digits"),
                ({"kind": "constant", "name": "put", "source": "put"}, "its text in quotes"),
                ({"kind": "reference", "name": "add"}, "an earlier definition")]:
            program = self.emitted("fun n -> n + 1")
            leaf = leaves(program["results"][0]["term"])[1]
            rest = {**leaf, **change}
            leaf.clear()
            leaf.update(culprit=True, **rest)
            text = json.dumps(program, indent=1)
            line = text[:text.index("culprit")].count("\n")
            self.assertRegex(self.refusal(1, "check", self.write("a.lrec.json", text).name),
                             f"^a.lrec.json:{line}:.*{message}")
        program = self.emitted("fun n -> n + 1")
        leaves(program["results"][0]["term"])[1].update(kind="numeral", value="1")
        for text, message in [(json.dumps(program), "never used"), ('{\n"results": [,]}', ":2:"),
                              ("42", "is an object"), ("[" * 2_000_000, "limit"), ("{}", "empty")]:
            self.assertIn(message, self.refusal(1, "check", self.write("a.lrec.json", text)))
