"""Compiling, `run`, `check` and `eval`, and the options that they share."""

import re
import signal

from harness import CHECKOUT, ENDLESS, FACTORIAL, PCFC, CliTest


class Compile(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("fact.pcf", FACTORIAL)

    def test_each_level_gives_the_same_result(self) -> None:
        for level in ("-O0", "-O1", "-O2", "-O3"):
            with self.subTest(level):
                self.pcfc(level, "fact.pcf", "--verify-each")
                self.assertEqual(self.execute("./fact", "21").stdout, "51090942171709440000\n")

    def test_every_pass_changes_some_test_program(self) -> None:
        programs = sorted(path for pattern in ("tests/filecheck/*/*", "pcf-examples/lrec/*.lrec")
                          for path in CHECKOUT.glob(pattern))
        code = {program: self.pcfc(program, "--emit=machine") for program in programs}
        for name in self.pcfc("--list-passes").split():
            with self.subTest(name):
                self.assertTrue(any(
                    self.pcfc(program, "--emit=machine", f"--disable-pass={name}") != code[program]
                    for program in sorted(programs, key=lambda program: program.stem != name)))

    def test_the_pieces_of_a_long_loop_pass_a_thunk_on_unevaluated(self) -> None:
        step = "  let t = ifz t % 3 then t + 1 else if t < 1 then x else t + 2 in\n"
        self.write("long.pcf", f"let rec go n t x = ifz n then t else\n{step * 500}"
                               "  ifz t then x else go (n - 1) t (x + 1)\n"
                               "fun n -> go n n (fix w -> w + n)")
        self.assertNotEqual(self.pcfc("long.pcf", "--emit=machine"),
                            self.pcfc("long.pcf", "--emit=machine", "--disable-pass=outline"))
        self.assertEqual(self.pcfc("run", "long.pcf", "3"), "2253\n")

    def test_no_form_is_made_twice(self) -> None:
        for backend in ("direct", "stack"):
            log = self.execute(PCFC, "fact.pcf", "--emit=html", "--args=3", "-v",
                               f"--backend={backend}").stderr.split()
            for name in ("translate", "lrec-pure", "optimize", "llvm-ir"):
                is_skipped = (backend, name) == ("stack", "optimize")
                self.assertEqual(log.count(name), 0 if is_skipped else 1, name)

    def test_lrec_stages_are_valid_input(self) -> None:
        self.write("triple.pcf", "fun n -> rec n { z => 0 | s _ with y => succ (succ (succ y)) }")
        for stage in ("lrec", "lrec-pure", "lrec-opt", "lmu", "closed"):
            with self.subTest(stage):
                text = self.pcfc("triple.pcf", f"--emit={stage}", "--verify-each")
                self.assertEqual(self.pcfc("run", "-", "--language=lrec", "2", stdin=text), "6\n")

    def test_text_stages_are_repeatable(self) -> None:
        marks = {"lrec": "copy", "lrec-opt": "fact", "machine": "fact", "llvm": "define",
                 "asm": ".globl", "dot": "digraph", "resource": "dup"}
        for stage, mark in marks.items():
            with self.subTest(stage):
                text = self.pcfc("fact.pcf", f"--emit={stage}")
                self.assertIn(mark, text)
                self.assertEqual(self.pcfc("fact.pcf", f"--emit={stage}"), text)

    def test_level_zero_leaves_the_translation_alone(self) -> None:
        self.assertEqual(self.pcfc("fact.pcf", "-O0", "--emit=lrec-opt"),
                         self.pcfc("fact.pcf", "--emit=lrec"))

    def test_every_pass_can_be_turned_off(self) -> None:
        passes = ",".join(self.pcfc("--list-passes").split())
        self.assertEqual(self.pcfc("run", "fact.pcf", "5", f"--disable-pass={passes}"), "120\n")

    def test_is_silent_unless_asked(self) -> None:
        self.assertEqual(self.execute(PCFC, "fact.pcf").stderr, "")
        self.assertIn("running link", self.execute(PCFC, "fact.pcf", "-v").stderr)
        self.assertRegex(self.execute(PCFC, "fact.pcf", "--time-passes").stderr,
                         r"(?s) ms .* optimize\n.* total\n$")

    def test_remarks_have_places(self) -> None:
        self.write("add.pcf", "let rec add m n = ifz m then n else succ (add (pred m) n)")
        self.assertRegex(self.execute(PCFC, "add.pcf", "--remarks").stderr,
                         r"add\.pcf:1:\d+: remark: ")

    def test_says_what_a_language_lacks(self) -> None:
        self.write("id.lam", r"\x. x")
        self.write("one.lrec", "1")
        self.assertIn("pcfc eval", self.refusal(2, "id.lam"))
        self.assertIn("--total", self.refusal(2, "check", "id.lam", "--total"))
        self.assertIn("--emit=surface", self.refusal(2, "fact.pcf", "--emit=surface"))
        self.assertIn("--internal", self.refusal(2, "eval", "fact.pcf", "--internal"))
        self.assertIn("PCF", self.refusal(2, "one.lrec", "--strategy=strict"))
        self.assertIn("PCF", self.refusal(2, "one.lrec", "--integers"))
        self.assertIn("by value", self.refusal(2, "one.lrec", "--strategy=value"))


class Run(CliTest):
    def test_needs_no_linker(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        outcome = self.execute(PCFC, "run", "fact.pcf", "5", env={"PATH": "", "PCF_STATS": "1"})
        self.assertEqual(outcome.stdout, "120\n")
        self.assertTrue(outcome.stderr.endswith("live: 0\n"))
        self.assertEqual(self.files(), ["fact.pcf"])

    def test_a_script_runs_itself(self) -> None:
        self.write("fact", "#!/usr/bin/env -S pcfc run\n" + FACTORIAL, mode=0o755)
        self.write("less.rec", "#!/usr/bin/env -S pcfc run\nless(x) = x - 1", mode=0o755)
        path = {"PATH": str(PCFC.parent)}
        self.assertEqual(self.execute("./fact", "5", env=path).stdout, "120\n")
        self.assertEqual(self.execute("./less.rec", "-7", env=path).stdout, "-8\n")

    def test_wrong_arguments_get_the_type(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        for command in ("run", "eval"):
            for arguments in ("", "-1", "x", "1 2"):
                with self.subTest(command=command, arguments=arguments):
                    self.assertIn("nat -> nat",
                                  self.refusal(2, command, "fact.pcf", *arguments.split()))

    def test_a_stack_overflow_is_reported(self) -> None:
        self.write("deep.pcf", "let rec deep n = n ^ deep (n + 1)")
        self.assertIn("stack", self.refusal(3, "run", "deep.pcf", "1", env={"PCF_STACK": "16M"}))

    def test_warnings_and_results_come_before_a_divergence(self) -> None:
        self.write("up.pcf", ENDLESS + "1 - 2\nup 1\n")
        for command in ("run", "eval"):
            with self.subTest(command):
                process = self.start(command, "up.pcf", "--strategy=need")
                assert process.stdout and process.stderr
                self.assertIn("warning", process.stderr.readline())
                self.assertEqual(process.stdout.readline(), "0\n")
                process.terminate()
                self.assertEqual(process.wait(), -signal.SIGTERM)


class Check(CliTest):
    def test_prints_each_type(self) -> None:
        self.assertEqual(self.pcfc("check", "-", stdin="let id x = x\nid true"),
                         "id : 'a -> 'a\n- : bool\n")

    def test_total_points_at_the_recursion(self) -> None:
        programs = {"a.pcf": "1\nY succ", "a.lrec": "1;\nY succ", "a.rec": "1;\nf(x) = f(x)"}
        for name, text in programs.items():
            with self.subTest(name):
                self.write(name, text)
                self.assertRegex(self.refusal(1, "check", "--total", name),
                                 rf"^{name}:2:\d+: error")
        self.write("iter.lrec", "iter 2 3 succ")
        self.assertIn("System L", self.pcfc("check", "--total", "iter.lrec"))


class Eval(CliTest):
    def test_the_engines_agree(self) -> None:
        self.write("a.pcf", "fun n -> (succ n, iszero n && true)")
        self.write("a.rec", "f(x) = x")
        for engine in ("source", "machine", "natural", "reduce"):
            with self.subTest(engine):
                self.assertEqual(self.pcfc("eval", "a.pcf", "1", f"--engine={engine}"),
                                 "(2, false)\n")
                self.assertEqual(
                    self.pcfc("eval", "a.rec", "-1", f"--engine={engine}", "--strategy=value"),
                    "-1\n")

    def test_an_engine_says_that_it_lacks_a_strategy(self) -> None:
        self.write("one.lrec", "1")
        self.assertIn("need",
                      self.refusal(2, "eval", "one.lrec", "--engine=natural", "--strategy=need"))

    def test_the_trace_has_a_line_for_each_step(self) -> None:
        self.write("id.lrec", r"(\x. x) 0")
        lines = self.execute(PCFC, "eval", "id.lrec", "--trace", "--steps").stderr.splitlines()
        self.assertEqual([line.split()[:2] for line in lines],
                         [["1", "app"], ["2", "abs"], ["steps:", "2"]])

    def test_fuel_runs_out(self) -> None:
        self.write("up.pcf", ENDLESS)
        self.assertRegex(self.refusal(3, "eval", "up.pcf", "1", "--fuel=50", "--steps"),
                         r"out of fuel.*\nsteps: 50\n$")

    def test_ctrl_c_still_gives_the_steps(self) -> None:
        self.write("up.pcf", ENDLESS + "1\nup 1\n")
        process = self.start("eval", "up.pcf", "--steps")
        assert process.stdout
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        self.assertRegex(process.communicate()[1], r"steps: \d+\n$")
        self.assertEqual(process.returncode, -signal.SIGINT)


class Information(CliTest):
    def test_version(self) -> None:
        self.assertTrue(re.fullmatch(r"pcfc [\d.]+ \(LLVM 19[\d.]+\)\n", self.pcfc("--version")))

    def test_every_command_has_help(self) -> None:
        for command in ("a.pcf", "run", "check", "eval", "repl"):
            self.assertIn("Usage:", self.pcfc(command, "--help"))
