"""Beyond a limit pcfc refuses, and below it every stage works, all within 2 GiB."""

import os
import resource

from harness import PCFC, CliTest


class Limits(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.limits[resource.RLIMIT_AS] = 2 << 30


class Beyond(Limits):
    def test_source_size(self) -> None:
        os.truncate(self.write("big.pcf", ""), (64 << 20) + 1)
        self.assertIn("64 MiB", self.refusal(1, "big.pcf"))
        self.assertIn("64 MiB", self.refusal(1, "check", "/dev/zero"))

    def test_nesting(self) -> None:
        depth = 100_010
        programs = {f"brackets.{language}": "(" * depth + "x" + ")" * depth
                    for language in ("pcf", "lrec", "rec", "lily", "bang", "lam")}
        programs |= {"sum.pcf": "1" + " + 1" * depth, "lets.pcf": "let x = 1 in " * depth + "x",
                     "sum.rec": "1" + " + 1" * depth, "apply.lam": "\\x." + " x" * depth,
                     "type.pcf": "fun (f : " + "nat -> " * depth + "nat) -> 1"}
        for name, text in programs.items():
            with self.subTest(name):
                self.assertIn("100,000", self.refusal(1, "check", self.write(name, text)))

    def test_instances(self) -> None:
        lines = ["let f0 x = 1"]
        lines += [f"let f{n + 1} x = f{n} (x, 1) + f{n} (1, x)" for n in range(30)]
        self.write("a.pcf", "\n".join(lines) + "\nf30 true")
        self.assertIn("1,000,000", self.refusal(1, "a.pcf"))

    def test_type_size(self) -> None:
        lines = ["let f0 x = (x, x)"] + [f"let f{n + 1} x = f{n} (f{n} x)" for n in range(30)]
        self.write("a.pcf", "\n".join(lines))
        self.assertIn("1,000,000", self.refusal(1, "check", "a.pcf"))

    def test_pure_nodes(self) -> None:
        self.write("a.pcf", "let p x = (x, x)\n(fun x -> 1) " + "(p " * 40 + "1" + ")" * 40)
        self.assertIn("10,000,000", self.refusal(1, "a.pcf", "--emit=lrec-pure"))

    def test_a_typing_stops_at_its_limit_and_in_memory_near_it(self) -> None:
        self.write("a.pcf", "".join(f"let x{n} = {n} in\n" for n in range(3000)) + "0")
        peak = ["/usr/bin/time", "--format=%M", PCFC]
        typing = self.execute(*peak, "explain", "types", "a.pcf", status=3)
        self.assertIn("have filled 20 MB", typing.stderr)
        self.assertTrue(typing.stdout.startswith("⊢ let x0 = 0 in"))
        for outcome in (typing, self.execute(*peak, "a.pcf", "--emit=html", "-o", "a.html")):
            self.assertLess(int(outcome.stderr.split()[-1]), 250_000)

    def test_a_power_too_large_for_memory(self) -> None:
        self.write("a.pcf", "fun n -> iszero (3 ^ n)")
        for command in ("run", "eval"):
            for exponent in (10**10, 10**15, 10**30):
                with self.subTest(command=command, exponent=exponent):
                    self.assertIn("memory", self.refusal(3, command, "a.pcf", str(exponent)))


class Below(Limits):
    def every_stage_works(self, text: str, result: str) -> None:
        self.write("a.pcf", text)
        self.assertIn("- : nat", self.pcfc("check", "a.pcf"))
        self.assertEqual(self.pcfc("eval", "a.pcf"), result)
        for stage in ("lrec-pure", "lrec-opt", "machine", "dot"):
            self.assertNotEqual(self.pcfc("a.pcf", f"--emit={stage}"), "")
        self.pcfc("a.pcf", "--emit=lrec", "-o", "a.lrec")
        self.assertEqual(self.pcfc("run", "a.lrec"), result)
        for level in ("-O0", "-O2"):
            self.pcfc("a.pcf", level)
            self.assertEqual(self.execute("./a").stdout, result)

    def test_nested_brackets(self) -> None:
        self.every_stage_works("(" * 50_000 + "7" + ")" * 50_000, "7\n")

    def test_a_long_sum(self) -> None:
        self.every_stage_works(" + ".join(["1"] * 40_000), "40000\n")

    def test_a_type_that_is_huge_as_a_tree(self) -> None:
        self.every_stage_works("let id x = x\n" + "id " * 61 + "7", "7\n")

    def test_the_largest_source(self) -> None:
        self.write("a.pcf", "7" + "\n" * ((64 << 20) - 1))
        self.assertEqual(self.pcfc("eval", "a.pcf"), "7\n")
