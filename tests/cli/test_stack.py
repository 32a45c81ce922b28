"""--backend=stack, from the command line."""

import re

from harness import FACTORIAL, PCFC, CliTest

STATS = {"PCF_STATS": "1"}


class StackBackEnd(CliTest):
    def assert_like_engine(self, *words: str) -> None:
        engine = self.execute(PCFC, "eval", "--engine=machine", "--steps", *words)
        native = self.execute(PCFC, "run", "--backend=stack", "--verify-each", *words, env=STATS)
        self.assertEqual(native.stdout, engine.stdout)
        steps, allocated, live = native.stderr.splitlines()
        self.assertEqual((steps, live), (engine.stderr.strip(), "live: 0"))
        self.assertRegex(allocated, r"^allocated: \d+$")

    def test_every_language_takes_the_engines_steps(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        self.write("pair.lrec", "def I = \\x. x; def J = I; def n = add 1 2; def m = n;\n"
                                "<J m, <S m, I>>; \\k. cond k 7 8 : N -o N")
        self.write("down.rec", "f(x) = if x then -2 else f(x - 1)\nf(2)")
        for strategy in ["name", "need"]:
            self.assert_like_engine(f"--strategy={strategy}", "fact.pcf", "3")
            self.assert_like_engine(f"--strategy={strategy}", "pair.lrec", str(10 ** 30))
        for strategy in ["name", "value"]:
            self.assert_like_engine(f"--strategy={strategy}", "down.rec")

    def test_a_strict_program_prints_in_order(self) -> None:
        self.write("loud.pcf", 'let a = print "a " (1 + 1)\nlet b = print "b " 1\nprint (a + a)')
        self.assert_like_engine("loud.pcf")
        self.assertEqual(self.pcfc("run", "--backend=stack", "loud.pcf"), "a 2\nb 1\n4\n4\n")

    def test_of_a_long_program_only_the_hottest_routines_are_optimised(self) -> None:
        chain = "".join(f"def f{i + 1} = \\x. f{i} (S x);\n" for i in range(200))
        self.write("long.lrec", f"def f0 = \\x. x;\n{chain}def step = \\x. S x;\n"
                                "\\n. rec <f200 n, 0> 0 step (\\p. p) : N -o N")
        code = self.pcfc("long.lrec", "--backend=stack", "--emit=llvm")
        optimised = re.findall(r"; Function Attrs: (?!.*optnone).*\n.*@\"?pcf\.([\w']+)", code)
        self.assertLessEqual({"REC", "REC'", "again", "step"}, set(optimised))
        self.assertLessEqual(len(optimised), 100)
        for strategy in ["name", "need"]:
            self.assert_like_engine(f"--strategy={strategy}", "long.lrec", "3")

    def test_exhaustion_gives_status_3(self) -> None:
        self.write("deep.lrec", "1; Y succ")
        done = self.execute(PCFC, "run", "--backend=stack", "deep.lrec", status=3,
                            env={"PCF_STACK": "4M"})
        self.assertEqual(done.stdout, "1\n")
        self.assertIn("out of stack", done.stderr)

    def test_every_stage_can_be_emitted(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        for stage, mark in [("machine", "pair2"), ("llvm", "musttail"), ("asm", "pcf.fact")]:
            self.assertIn(mark, self.pcfc("fact.pcf", "--backend=stack", f"--emit={stage}"))
        self.pcfc("fact.pcf", "--backend=stack", "--emit=obj")
        self.assertIn("main", self.execute("nm", "fact.o").stdout)

    def test_its_code_can_be_printed_after_its_pass(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        run = self.execute(PCFC, "fact.pcf", "--backend=stack", "--emit=machine",
                           "--print-after=stack")
        self.assertEqual(run.stderr, f"-- after stack\n{run.stdout}\n")

    def test_a_debugger_stops_at_a_source_line(self) -> None:
        self.write("two.pcf", "let twice f x =\n  f (f x)\ntwice succ 1\n")
        self.pcfc("two.pcf", "--backend=stack", "-g", "--verify-each")
        self.pcfc("two.pcf", "--backend=stack", "-g", "-O0")
        session = self.execute("gdb", "-batch", "-ex", "break two.pcf:2", "-ex", "run", "./two")
        self.assertRegex(session.stdout, r"Breakpoint 1.* at two.pcf:2")

    def test_options_that_do_not_apply_are_refused(self) -> None:
        self.write("one.lrec", "1")
        self.assertIn("--backend", self.refusal(2, "eval", "--backend=stack", "one.lrec"))
        self.assertIn("direct", self.refusal(2, "--backend=stack", "--count-work", "one.lrec"))
        self.assertIn("by value",
                      self.refusal(2, "--backend=stack", "--strategy=value", "one.lrec"))
