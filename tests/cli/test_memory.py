"""A program stops with status 3 before the system would kill it, and not before it must."""

import resource
import subprocess

from harness import PATIENCE, PCFC, CliTest

MIB = 1 << 20
MEMORY = 128 * MIB
# Makes the machine look small to the programs that it is loaded into.
SMALL_MACHINE = f"""#include <unistd.h>
long __sysconf(int name);
long sysconf(int name) {{
  return name == _SC_PHYS_PAGES ? {MEMORY} / getpagesize() : __sysconf(name);
}}
"""
# At -O0, a million calls of `deep` take 48 MiB of stack. `hold` keeps k MiB while it calls `deep`.
GREEDY = """let rec deep n = ifz n then 0 else deep (n - 1) + 1
let rec hold k big n = ifz k then deep n else ifz big then 0 else hold (k - 1) (big + 1) n + big % 2
fun before k during after ->
  ifz deep before * 0 then ifz hold k (2 ^ 8388608) during * 0 then deep after else 0 else 0
"""
GDB = ["gdb", "-nx", "-batch"]


class SmallMachine(CliTest):
    def setUp(self):
        super().setUp()
        self.execute("cc", "-shared", "-fPIC", self.write("s.c", SMALL_MACHINE), "-o", "s.so")

    def status(self, *command, **env):
        """Also checks the most memory that the command or a child of it had."""
        env |= {"LD_PRELOAD": f"{self.folder}/s.so"}
        outcome = subprocess.run(["time", "-qf", "%M", "-o", "peak", *command], cwd=self.folder,
                                 env=self.environment | env, capture_output=True, timeout=PATIENCE)
        peak = int((self.folder / "peak").read_text()) * 1024
        code = (30 if command[0] == PCFC else 4) * MIB
        self.assertLess(peak, MEMORY * 3 // 4 + code)
        return outcome.returncode

    def test_heap_and_stack_share_one_budget(self):
        self.pcfc(self.write("a.pcf", GREEDY), "-O0")
        self.assertEqual(self.status("./a", "0", "70", "1000000", "0"), 3)
        # One after the other they fit, in either order.
        self.assertEqual(self.status("./a", "1000000", "70", "0", "1000000"), 0)
        self.assertEqual(self.status("./a", "0", "0", "0", "9000000", PCF_STACK="1G"), 3)

    def test_the_stack_gets_back_what_the_heap_frees_without_a_fault(self):
        self.pcfc(self.write("a.pcf", GREEDY), "-O0")
        session = self.execute(*GDB, "-ex", f"set environment LD_PRELOAD={self.folder}/s.so",
                               "-ex", "run 0 70 0 1000000", "./a").stdout
        self.assertIn("exited normally", session)

    def test_the_frames_of_the_stack_machine_count(self):
        self.pcfc(self.write("a.pcf", "Y succ"), "--backend=stack")
        self.assertEqual(self.status("./a", PCF_STACK="1G"), 3)
        self.pcfc(self.write("b.pcf", "let rec f g = succ (f (fun x -> g x))\nf succ"),
                  "--backend=stack")
        self.assertEqual(self.status("./b"), 3)

    def test_printing_a_number_counts(self):
        text = "fun bytes all -> let a = 2 ^ (4 * bytes) - 1 in if all then a * a else a * a % 7"
        self.pcfc(self.write("a.pcf", text), "-O0")
        self.assertEqual(self.status("./a", str(15 * MIB), "false"), 0)
        self.assertEqual(self.status("./a", str(15 * MIB), "true"), 3)

    def test_pcfc_itself_keeps_to_the_budget(self):
        self.write("grow.pcf", "let rec f n = f (n + 1)\nf 0")
        self.assertEqual(self.status(PCFC, "eval", "grow.pcf"), 3)
        self.assertEqual(self.status(PCFC, "check", self.write("long.pcf", "1\n" * 3_000_000)), 3)
        self.assertEqual(self.status(PCFC, "run", self.write("a.pcf", "6 * 7")), 0)


class ResourceLimits(CliTest):
    def test_a_higher_limit_never_fails_where_a_lower_one_works(self):
        self.pcfc(self.write("a.pcf", GREEDY), "-O0")
        self.write("b.pcf", "6 * 7")
        powers = [(1 << power) + extra for power in range(8, 13) for extra in (0, 1, 2, 6, 40)]
        for kind in (resource.RLIMIT_DATA, resource.RLIMIT_AS):
            for mebibytes in powers:
                with self.subTest(kind=kind, mebibytes=mebibytes):
                    self.limits = {kind: mebibytes * MIB}
                    self.assertEqual(self.pcfc("run", "b.pcf"), "42\n")
                    self.execute("./a", "0", "10", "0", "0", env={"PCF_STACK": "1G"})


class DeepRecursion(CliTest):
    def test_an_endless_one_is_reported(self):
        self.write("a.pcf", "let rec f n = 1 + f (n + 1) * 2 - n\nf 0")
        self.write("y.pcf", "Y succ")
        self.write("heap.pcf", "let rec f g n = ifz n then g 0 else 2 * f (fun x -> g (x + 1)) n\n"
                               "f succ 1")
        for words in (["a.pcf"], ["y.pcf", "--backend=stack"], ["heap.pcf", "-O0"]):
            self.assertRegex(self.refusal(3, "run", *words, env={"PCF_STACK": "256M"}),
                             "^error: out of stack[^\n]*\n$")

    def test_one_that_ends_has_the_whole_stack(self):
        self.pcfc(self.write("a.pcf", GREEDY), "-O0")
        self.environment["PCF_STACK"] = "481M"
        self.assertEqual(self.execute("./a", "0", "0", "0", "10000000").stdout, "10000000\n")
        self.execute("./a", "0", "0", "0", "11000000", status=3)

    def test_one_that_ends_does_not_stop_gdb(self):
        self.pcfc(self.write("a.pcf", GREEDY), "-O0")
        session = self.execute(*GDB, "-ex", "run 0 0 0 4000000", "./a").stdout
        self.assertIn("exited normally", session)

    def test_a_stack_too_small_for_a_thread_is_made_larger(self):
        self.write("a.pcf", "fun n -> 2 ^ n")
        self.assertEqual(self.pcfc("run", "a.pcf", "70", env={"PCF_STACK": "1"}), f"{2 ** 70}\n")
