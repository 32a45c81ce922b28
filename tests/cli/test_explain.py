"""`pcfc explain`, traces, and where a stopped run says that it was. `pcf-fuzz --explain` checks
that the terms of random programs are valid source."""

import json
import re
import signal
from typing import Any

from harness import CHECKOUT, ENDLESS, PCFC, CliTest

PAPER = r"""
def I = \x. x;
def W = \x. let <y, z> = x in <S y, z>;
def fixpoint = \f. rec <S 0, 0> M f W;
def conditional = \t u v. rec <t, 0> u (\x. (rec <0, 0> I (E x) I) v) I;
"""


def nodes(tree: Any) -> list[Any]:
    return [tree] + [node for premise in tree["premises"] for node in nodes(premise)]


def judgement(node: Any) -> str:
    context = ", ".join(f"{name} : {type}" for name, type in sorted(node["context"]))
    return f"{context} ⊢ {node['term']} : {node['type']}".strip()


class Explaining(CliTest):
    def explain(self, kind: str, name: str, text: str, *words: str, status: int = 0) -> list[Any]:
        self.write(name, text)
        outcome = self.execute(PCFC, "explain", kind, name, "--format=json", *words, status=status)
        return [json.loads(line) for line in outcome.stdout.splitlines()]

    def terms(self, text: str, *words: str, name: str = "a.pcf") -> list[str]:
        return [step["term"] for step in self.explain("steps", name, text, *words)[0]["steps"]]


class Steps(Explaining):
    def test_the_redex_is_counted_in_characters(self) -> None:
        steps = self.explain("steps", "a.pcf", "let größe = 1\n(fun é -> é, größe)")[0]["steps"]
        self.assertEqual(steps, [{"term": "(fun é -> é, größe)", "rule": None, "redex": [13, 18]},
                                 {"term": "(fun é -> é, 1)", "rule": "unfold", "redex": None}])

    def test_a_binder_that_would_capture_is_renamed(self) -> None:
        self.assertIn("(fun x' -> x + x') 5", self.terms("let x = 2\n(fun y x -> y + x) x 5"))
        self.assertIn("(fun succ' -> succ succ') 5", self.terms("(fun f succ -> f succ) succ 5"))
        self.assertIn(r"(\x'. add x x') 5", self.terms(
            r"def k = \y x. add y x; def x = 2; k x 5", name="a.lrec"))

    def test_a_hidden_name_gives_way_to_its_meaning(self) -> None:
        self.assertEqual(self.terms("let x = 1\nx + 1\nlet x = 5"), ["1 + 1", "2"])
        self.assertEqual(self.terms("let true a b = a\n0 < 1"), ["0 < 1", "true'"])
        self.assertEqual(self.terms("def x = 1; S x; def x = 5", name="a.lrec"), ["S 1"])

    def test_hidden_constants_and_strict_tuples_keep_their_meaning(self) -> None:
        for definitions, result, strategy in [
            ('let say n = print "n = " (print n)\nlet print n = 0\nlet print\' n = 0', "say 1",
             "strict"),
            ("", "(fun print -> print' print) 2", "strict"),
            ("let pick = cond 0\nlet cond = 0", "(fun f -> f (Y succ)) (pick 1)", "value"),
            ("", "let rec ((a, b), f) = ((print 1, 2), fun x -> x) in f a + b", "strict"),
            ("let succ n = 0", "S (suc (s(Z))) + zero + (fun S -> suc S) 1", "name"),
            ("", "(fun succ -> S (s(succ))) 1", "name"),
        ]:
            flag = f"--strategy={strategy}"
            [run] = self.explain("steps", "a.pcf", f"{definitions}\n{result}", flag)
            rest = self.pcfc("eval", "a.pcf", flag)
            for step in run["steps"]:
                with self.subTest(step["term"]):
                    rest = rest.removeprefix(step.get("output", ""))
                    self.write("b.pcf", f"{definitions}\n{step['term']}")
                    self.assertEqual(self.pcfc("eval", "b.pcf", flag), rest)

    def test_a_premise_does_not_name_a_constant_that_its_context_hides(self) -> None:
        for text, premise in [("fun succ -> S succ", "succ : nat ⊢ S succ : nat"),
                              ("fun succ -> s(succ)", "succ : nat ⊢ succ' succ : nat"),
                              ("fun Y -> fix pred + Y", "Y : nat ⊢ (fix) pred + Y : nat")]:
            self.assertEqual(judgement(self.explain("types", "a.pcf", text)[0]["premises"][0]),
                             premise)

    def test_each_term_gives_the_result_again(self) -> None:
        for name, definitions, result, *flags in [
            ("a.pcf", "", "if true then iszero 0 else false"),
            ("a.pcf", "let id (x : 'a) = x", "id id 1"),
            ("a.pcf", "let pick t = cond t 1 (Y succ)\nlet cond = 0", "pick 0", "--strategy=value"),
            ("a.pcf", "", "let rec e n = ifz n then 1 else o (n - 1) and o n = e n in e 1"),
            ("a.lrec", r"def f = \n. pred n; def pred = 7;", "add 0 (f 1)", "--fuel=20"),
            ("a.lrec", "", r"E <\x. S x, 2> (fst (unpack <mu 1 0 (\n. sub 2 n), 0>))"),
            ("a.lrec", "", "let <f, g> = M in add (f 3) (g <1, 2>)"),
            ("a.pcf", "", "rec 3 { z => 1 | s p with y => y * 2 + p }", "--strategy=strict"),
            ("a.rec", "y = 5; f(x) = let rec g(y) = x + y in g(1)", "f(y)"),
            ("a.rec", "f(x) = let rec g(y) = let rec c = x in c in 1 + g(2)", "f(4)"),
        ]:
            with self.subTest(result):
                self.write(name, f"{definitions}\n{result}")
                flags_of_eval = [flag for flag in flags if "fuel" not in flag]
                value = self.pcfc("eval", name, *flags_of_eval)
                steps = self.explain("steps", name, f"{definitions}\n{result}", *flags,
                                     status=0 if flags == flags_of_eval else 3)[0]["steps"]
                self.write(name, ";\n".join([definitions or "0"] + [s["term"] for s in steps]))
                self.assertEqual(self.pcfc("eval", name, *flags_of_eval).splitlines()[-len(steps):],
                                 [value.strip()] * len(steps))

    def test_a_strict_cond_that_was_passed_on_evaluates_both_branches(self) -> None:
        terms = self.terms("(fun c -> c 0 1 (print 2)) cond")
        self.assertEqual(self.pcfc("eval", "-", stdin=terms[1]), "2\n1\n")

    def test_a_step_shows_the_line_that_it_prints(self) -> None:
        self.assertEqual(self.pcfc("explain", "steps", "-", stdin='print "n = " 1'),
                         '  print "n = " 1\n→ 1                 print "n = 1"\n')

    def test_each_result_has_its_own_fuel(self) -> None:
        stuck, done = self.explain("steps", "a.pcf", "let rec x = x\nx\n1 + 1", "--fuel=3",
                                   status=3)
        self.assertEqual([step["term"] for step in stuck["steps"]], ["x"] * 4)
        self.assertEqual((stuck["finished"], done["finished"]), (False, True))
        self.assertIn("`x`, defined at a.pcf:1", stuck["note"])

    def test_a_result_after_an_endless_strict_definition_is_not_reached(self) -> None:
        [stuck] = self.explain("steps", "a.pcf", "let x = Y succ\nfun n -> n", "7",
                               "--strategy=strict", "--fuel=9", status=3)
        self.assertEqual([step["term"] for step in stuck["steps"]], ["(fun n -> n) 7"])

    def test_a_term_that_keeps_doubling_is_stopped(self) -> None:
        text = "let rec f x = f (x + x + x + x + x + x + x + x)\nf 1"
        self.assertIn("1,000,000 nodes", self.explain("steps", "a.pcf", text, status=3)[0]["note"])

    def test_long_terms_are_broken_and_never_cut(self) -> None:
        term = "fun x -> " + " + ".join(["x"] * 60)
        text = self.pcfc("explain", "steps", "-", stdin=term, env={"COLUMNS": "50"})
        self.assertEqual(text.split(), term.split())
        self.assertLessEqual(max(map(len, text.splitlines())), 50)

    def test_colour_marks_the_redex(self) -> None:
        self.assertRegex(self.pcfc("explain", "steps", "-", "--color=always", stdin="1 + 2 * 3"),
                         "^  1 \\+ \x1b\\[[0-9;]*m2 \\* 3\x1b\\[0m\n")


class Trees(Explaining):
    def test_table_9(self) -> None:
        [tree] = self.explain("value", "a.pcf", "Y (fun f n -> cond n 7 (f 0)) 0")
        self.assertEqual([node["rule"] for node in nodes(tree)],
                         ["app", "fix", "beta", "val", "beta", "cond-z", "val", "val"])

    def test_what_is_unfinished_has_no_value(self) -> None:
        [tree] = self.explain("value", "a.pcf", "1 + Y succ", "--fuel=5", status=3)
        self.assertEqual([node["value"] for node in nodes(tree)[:3]], [None, "1", None])

    def test_figure_2(self) -> None:
        tree = self.explain("types", "a.lrec", PAPER)[2]
        [recursor] = tree["premises"]
        self.assertEqual([judgement(node) for node in (tree, recursor, *recursor["premises"])], [
            r"⊢ \f. rec <S 0, 0> M f W : ('a -o 'a) -o 'a",
            "f : 'a -o 'a ⊢ rec <S 0, 0> M f W : 'a",
            "⊢ <S 0, 0> : N * N",
            "⊢ M : 'a",
            "f : 'a -o 'a ⊢ f : 'a -o 'a",
            "⊢ W : N * N -o N * N"])

    def test_figure_3(self) -> None:
        tree = self.explain("types", "a.lrec", PAPER)[3]
        recursor = nodes(tree)[3]
        step = r"\x. (rec <0, 0> I (E x) I) v"
        self.assertEqual((tree["context"], tree["type"]), ([], "N -o 'a -o 'a -o 'a"))
        self.assertEqual([judgement(node) for node in (recursor, *recursor["premises"])], [
            f"t : N, u : 'a, v : 'a ⊢ rec <t, 0> u ({step}) I : 'a",
            "t : N ⊢ <t, 0> : N * N",
            "u : 'a ⊢ u : 'a",
            f"v : 'a ⊢ {step} : 'a -o 'a",
            "⊢ I : N * N -o N * N"])

    def test_calls_show_arguments_as_far_as_they_were_evaluated(self) -> None:
        text = "let id x = x\nlet use f p q = f (fst p) + fst (snd p)\nuse id (1, 2, 3) 4"
        for strategy in ("name", "need"):
            [tree] = self.explain("calls", "a.pcf", text, f"--strategy={strategy}")
            self.assertEqual(tree["calls"], [{
                "function": "use", "arguments": ["id", "(1, 2, _)", "_"], "value": "3",
                "calls": [{"function": "id", "arguments": ["1"], "value": "1", "calls": []}]}])

    def test_calls_of_rec(self) -> None:
        self.write("a.rec", "k(x, y) = x\nf(n) = k(n + 1, n)")
        for strategy, second in (("name", "_"), ("value", "-3")):
            self.assertEqual(self.pcfc("explain", "calls", "a.rec", "-3", "--strategy", strategy),
                             f"f(-3) = -2\n  k(-2, {second}) = -2\n-2\n")


class Cost(Explaining):
    def test_the_counts_add_up_to_the_engines(self) -> None:
        text = "let twice f x = f (f x)\nlet first x y = x\nfun n -> twice (first n) 0"
        for strategy in ("--strategy=name", "--strategy=need"):
            [cost] = self.explain("cost", "a.pcf", text, "7", strategy)
            engine = self.execute(PCFC, "eval", "a.pcf", "7", "--engine=machine", "--steps",
                                  strategy).stderr
            self.assertEqual(engine, f"steps: {cost['steps']}\n")
            self.assertEqual(sum(cost["rules"].values()), cost["steps"])
            self.assertEqual(sum(cost["definitions"].values()), cost["steps"])
            self.assertEqual([(s["kind"], s["variable"], s["line"], s["count"])
                              for s in cost["sites"]],
                             [("copy", "f", 1, 1), ("erase", "y", 2, 1)])


class Usage(CliTest):
    def test_a_refusal_says_what_is_offered(self) -> None:
        for name in ("a.pcf", "a.lrec", "a.rec"):
            self.write(name, "1")
        self.write("a.bang", "x")
        for offer, *words in [
            ("steps, value, types, calls, cost", "a.pcf"),
            ("steps, value, types, cost", "calls", "a.lrec"),
            ("steps, value, calls, cost", "types", "a.rec"),
            ("name, value, strict", "value", "a.pcf", "--strategy=need"),
            (".pcf, .lrec and .rec", "steps", "a.bang"),
        ]:
            self.assertIn(offer, self.refusal(2, "explain", *words))

    def test_a_file_named_explain_still_compiles(self) -> None:
        self.write("explain", "1")
        self.assertEqual(self.pcfc("explain", "--emit=lrec"), "1 : N;\n")

    def test_the_repl_explains_only_the_term(self) -> None:
        session = "let x = 1\nlet y = x\nlet x = 2\n:explain steps y\n:e types y\n"
        self.assertTrue(self.pcfc("repl", stdin=session).endswith(
            "x : nat\n  y\n→ 1    unfold\n⊢ y : nat    Var\n"))

    def test_the_repl_explains_no_bare_definition(self) -> None:
        outcome = self.execute(PCFC, "repl", stdin=":explain types let y = 1\n2\n")
        self.assertEqual(outcome.stdout, "2 : nat\n")
        self.assertIn(":explain needs a term", outcome.stderr)

    def test_a_growing_term_is_stopped_unless_the_fuel_is_given(self) -> None:
        self.write("grow.pcf", f"let rec f n = f (n + {'9' * 5000})\nf 0")
        for kind in ("steps", "value"):
            with self.subTest(kind):
                self.assertIn("20 MB", self.refusal(3, "explain", kind, "grow.pcf", "-o", "out"))
                self.assertLess((self.folder / "out").stat().st_size, 25e6)
        self.assertIn("out of fuel",
                      self.refusal(3, "explain", "steps", "grow.pcf", "--fuel=250", "-o", "out"))
        self.assertGreater((self.folder / "out").stat().st_size, 25e6)

    def test_latex_names_each_part_once(self) -> None:
        self.write("two.pcf", "let rec f n = ifz n then 1 else n * f (n - 1)\nf 3\nf 3")
        parts = re.findall(r"\\\[\\mathcal\{D\}_\{(\d+)",
                           self.pcfc("explain", "value", "two.pcf", "--format=latex"))
        self.assertGreater(len(parts), 1)
        self.assertEqual(parts, [str(number + 1) for number in range(len(parts))])


class Traces(CliTest):
    def trace(self, *words: str, stdin: str = "", columns: int = 500) -> list[str]:
        errors = self.execute(PCFC, "eval", "--trace", *words, stdin=stdin,
                              env={"COLUMNS": str(columns)}).stderr
        return [re.sub(r"^\S+ +\S+ +", "", line) for line in errors.splitlines()]

    def test_terms_are_true(self) -> None:
        cases = CHECKOUT / "tests/cases/traces"
        self.assertIn("(fun x' -> x + x') 5", self.trace(f"{cases}/captured.pcf"))
        self.assertIn("(-3) ^ 2", self.trace(f"{cases}/negative.pcf", "--integers"))
        for term in self.trace(f"{cases}/unbound.pcf"):
            self.pcfc("check", "-", stdin=term)
        self.assertIn(r"\x'. <x, x'> | 5 : []", self.trace(
            "-", "--language=lrec", stdin=r"def k = \y x. <y, x>; def x = 2; k x 5"))
        self.assertIn("let rec … in g'(1)", self.trace(
            "-", "--language=rec", stdin="g(x) = 0; let rec g(x) = x in g(1)"))

    def test_a_trace_honours_columns(self) -> None:
        [line] = self.trace("-", stdin="(fun x -> 0) (" + "1 + " * 99 + "1)", columns=40)
        self.assertEqual(len(line), 40 - len("1    beta    "))


class SayingWhere(CliTest):
    def test_fuel(self) -> None:
        self.write("up.pcf", "let next n = n + 1\nlet rec up n = cond n 0 (up (next n))\nup 1")
        self.write("up.rec", "one = 1\nup(n) = up(n)\nup(one)")
        self.write("up.lrec", "def one = 1;\n" r"def up = \n. Y (\x. x) n; up one")
        self.write("up.lily", "\nrec up : forall a. a. up")
        for name in ("up.pcf", "up.rec", "up.lrec", "up.lily"):
            message = json.loads(self.refusal(3, "eval", name, "--fuel=99", "--error-format=json"))
            self.assertIn(f"`up`, defined at {name}:2", message["notes"][0]["message"])

    def test_a_loop(self) -> None:
        self.write("a.lily", "\nrec x : forall a. a. x")
        self.assertIn("`x`, defined at a.lily:2",
                      self.refusal(3, "eval", "a.lily", "--strategy=need"))

    def test_ctrl_c(self) -> None:
        self.write("up.pcf", ENDLESS + "up (print 1)\n")
        process = self.start("eval", "up.pcf")
        assert process.stdout
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        self.assertRegex(process.communicate()[1], "interrupted .*\n.*`up`, defined at up.pcf:1")
        self.assertEqual(process.returncode, -signal.SIGINT)


class Handouts(Explaining):
    def test_a_hidden_constant_gets_a_prime(self) -> None:
        terms = self.terms("let up = succ\nlet succ n = n + 2\nup (succ 1)")
        self.assertEqual(terms[-2:], ["succ' 3", "4"])
        self.assertEqual(self.pcfc("eval", "a.pcf", "-e", "succ' 3"), "4\n")

    def test_a_recursive_definition_is_typed_as_a_local_one_is(self) -> None:
        [top, _] = self.explain("types", "a.pcf", "let rec f n = f n\n0")
        [local] = self.explain("types", "a.pcf", "let rec f n = f n in 0")
        self.assertEqual((top["rule"], top["premises"][0]), (local["rule"], local["premises"][0]))
        self.assertIn("f : 'a -> 'b, n : 'a ⊢ f : 'a -> 'b", map(judgement, nodes(top)))

    def test_functions_of_one_name_are_told_apart(self) -> None:
        for name, text in [("a.pcf", "let go n = n + 1\nlet go n = 2 * go n\ngo 1"),
                           ("a.rec", "go(n) = (let rec go(m) = m + 1 in go(n)) * 2\ngo(1)")]:
            [outer] = self.explain("calls", name, text)[0]["calls"]
            [inner] = outer["calls"]
            self.assertEqual((outer["function"], inner["function"]), ("go", "go'"))

    def test_the_optimiser_is_said_to_change_nothing(self) -> None:
        self.write("a.pcf", "1 + 1")
        outcome = self.execute(PCFC, "explain", "cost", "-O2", "a.pcf")
        self.assertIn("warning: -O changes no explanation", outcome.stderr)
        self.assertEqual(outcome.stdout, self.pcfc("explain", "cost", "a.pcf"))

    def test_the_rules_of_a_textbook(self) -> None:
        self.assertEqual(self.terms("fix f -> fun x -> fun y -> 1", "--rules=textbook"),
                         ["fix f -> fun x -> fun y -> 1", "fun x -> fun y -> 1"])
        self.assertEqual(len(self.terms("fix f -> fun x -> fun y -> 1")), 3)
        [tree] = self.explain("value", "a.pcf", "(fun x -> succ x) 1", "--rules=textbook")
        self.assertEqual([tree["rule"]] + [premise["term"] for premise in tree["premises"]],
                         ["app", "fun x -> succ x", "succ 1"])

    def test_an_open_term_has_a_typing(self) -> None:
        [tree] = self.explain("types", "a.pcf", "f (f x)", "--open")
        self.assertEqual(judgement(tree), "f : 'a -> 'a, x : 'a ⊢ f (f x) : 'a")
        self.assertIn("`f` is not defined", self.refusal(1, "explain", "types", "a.pcf"))
        self.explain("types", "a.pcf", "x + 1\nnot x", "--open")
        self.explain("types", "a.pcf", "let a = x + 1\nif x then a else 0", "--open", status=1)
