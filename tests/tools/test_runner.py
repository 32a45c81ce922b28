"""pcf-test must fail for each thing that it claims to check."""

import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from harness import PCFC, CliTest, heed_ctrl_c, wait_until

PCF_TEST = PCFC.with_name("pcf-test")


class RunnerTest(CliTest):
    def pcf_test(self, *words: str | Path, status: int = 0) -> str:
        limits = ["--patience=0.2", "--timeout=60"]
        return self.execute(PCF_TEST, *limits, *words, status=status).stdout

    def failure(self, text: str, *words: str | Path, name: str = "t.pcf") -> str:
        self.write(name, text)
        report = self.pcf_test(name, *words, status=1)
        self.assertTrue(report.endswith("0 passed, 1 failed\n"), report)
        return report

    def faulty_pcfc(self, pattern: str, action: str) -> Path:
        """A pcfc that does `action` instead when its arguments match, with $out as its output."""
        return self.write("faulty", f"""#!/bin/sh
            for word; do [ "$previous" = -o ] && out=$word; previous=$word; done
            case "$*" in {pattern}) {action} ;; *) exec '{PCFC}' "$@" ;; esac\n""", mode=0o755)

    def miscompiling(self, pattern: str, program: str) -> Path:
        script = self.write("program", f"#!/bin/sh\n{program}\n", mode=0o755)
        return self.faulty_pcfc(pattern, f'cp {script} "$out"')

    def test_a_folder_of_every_language_passes(self) -> None:
        self.write("it's a.PCF", "-- args: 2\n-- expect: 3\nsucc")
        self.write("b.lrec", "-- expect: 1\n-- steps: 2\n(\\x. x) 1")
        self.write("c.rec", "-- flags: --strategy value\n-- args: -2\n-- expect: -4\nf(x) = x + x")
        self.write("d.lily", "-- error: 2 x\n/\\a. \\x : a. !x;")
        self.write("e.bang", "-- expect: \\y. y\n(\\x. x) (\\y. y)")
        self.write("f.lam", "-- flags: --emit=debruijn\n-- expect: \\ \\ 1\n\\x y. x")
        self.write("notes.txt", "not a test")
        self.assertEqual(self.pcf_test(".", "--checks=O0,O3,jit,round-trip,engines"),
                         "6 passed, 0 failed\n")
        self.assertEqual(self.pcf_test(".", "--filter", "lam$|bang"), "2 passed, 0 failed\n")

    def test_a_wrong_line_shows_a_diff_and_a_command_that_repeats_it(self) -> None:
        report = self.failure("-- expect: 1\n-- expect: 5\n1; 2", name="a b.pcf")
        self.assertIn("     1\n    -5\n    +2\n", report)
        command = report.split("repeat: ")[1].splitlines()[0]
        self.assertEqual(self.execute("sh", "-c", command).stdout, "1\n2\n")

    def test_each_directive_can_fail(self) -> None:
        for text, complaint in [
            ("1", "no directive"),
            ("-- flags: --total\n1", "no directive"),
            ("-- steps: lots\n1", "needs a number"),
            ("-- diverges\n1", "should diverge"),
            ("-- expect: 1\n-- steps: 99\n1", "not `steps: 99`"),
            ("-- error: 2\n1", "should be rejected"),
            ("-- error: 1\nx", "not on line 1"),
            ("-- error: 2 banana\nx -- banana", "no message holds 'banana'"),
            ("-- expect: 1\n-- memory: 1\nsucc (2 ^ 40000000 % 2)", "MiB of memory"),
            ("-- flags: --total\n-- expect: 1\nY (fun x -> 1)", "status 1"),
        ]:
            with self.subTest(text):
                self.assertIn(complaint, self.failure(text, name="banana.pcf"))

    def test_each_level_and_engine_is_checked(self) -> None:
        for pattern, program, complaint in [
            ("*-O0*", "echo 2; echo live: 0 >&2", "-O0: wrong output"),
            ("*-O2*", "echo 1; echo live: 3 >&2", "-O2: reported `live: 3`"),
            ("*-O2*", "echo 1; kill -SEGV $$", "died by signal"),
            ("*pcf-test.lrec\\ -o*", "echo 2", "from --emit=lrec: wrong output"),
        ]:
            with self.subTest(complaint):
                self.assertIn(complaint, self.failure(
                    "-- expect: 1\n1", "--checks=O0,O2,round-trip",
                    "--pcfc", self.miscompiling(pattern, program)))
        for engine in ["source", "machine", "natural", "reduce"]:
            self.assertIn(f"--engine={engine}", self.failure(
                "-- expect: 1\n1", "--checks=engines",
                "--pcfc", self.faulty_pcfc(f"*={engine}*", "echo 2")))

    def test_a_strict_program_is_compiled_and_evaluated_strictly(self) -> None:
        for text in ["-- expect: 1\nlet a = print 1",
                     "-- flags: --strategy=value\n-- expect: 1\n1"]:
            for pattern, complaint in [("*-O2*", "-O2"), ("*=machine*", "--engine=machine")]:
                self.assertIn(complaint, self.failure(
                    text, "--pcfc", self.faulty_pcfc(pattern, "echo 2; exit 4")))
        self.write("t.pcf", "let a = print 1\n2\n")
        self.pcf_test("--update", "t.pcf")
        self.assertIn("-- expect: 1\n-- expect: 2\n", (self.folder / "t.pcf").read_text())

    def test_engines_that_all_run_out_of_fuel_have_checked_nothing(self) -> None:
        self.write("t.pcf", "-- expect: 4\nsucc (succ (succ 1))")
        self.assertRegex(self.pcf_test(".", "-v", "--checks=engines", "--fuel=1", status=1),
                         "^SKIP ./t.pcf\n.*no engine finished\n1 skipped.*\n0 passed, 0 failed\n$")
        self.assertRegex(self.pcf_test(".", "--fuel=1"), "^1 skipped.*\n1 passed, 0 failed\n$")
        self.assertIn("3 engine runs finished, and at least 4 must",
                      self.pcf_test(".", "--fuel=5", "--min-engine-runs=4", status=1))
        self.pcf_test(".", "--fuel=5", "--min-engine-runs=3")

    def test_limits_stop_a_program(self) -> None:
        self.write("t.pcf", "-- expect: 1\n1")
        for program, option, complaint in [
            ("while :; do :; done", "--timeout=0.2", "time limit"),
            ("tail /dev/zero", "--max-memory=100", "memory limit"),
        ]:
            script = self.write("program", f"#!/bin/sh\n{program}\n", mode=0o755)
            outcome = self.execute(PCF_TEST, "t.pcf", option, "--compiler",
                                   f"cp {script} {{output}} # {{input}}", status=1)
            self.assertIn(complaint, outcome.stdout)

    def test_update_rewrites_only_the_expectations(self) -> None:
        stale = self.write("a.pcf", "-- Doubles.\r\n-- args: 2\r\n-- expect: 5\r\n-- args: 3\r\n"
                                    "fun n -> n + n\r\n", mode=0o600)
        bare = self.write("b.lrec", "-- steps: 0\n(\\x. x) 1\n")
        faulty = self.write("c.pcf", "1 + true\n")
        self.pcf_test("--update", ".")
        self.assertEqual(stale.read_bytes(), b"-- Doubles.\r\n-- args: 2\r\n-- expect: 4\r\n"
                                             b"-- args: 3\r\n-- expect: 6\r\nfun n -> n + n\r\n")
        self.assertEqual(stale.stat().st_mode & 0o777, 0o600)
        self.assertEqual(bare.read_text(), "-- expect: 1\n-- steps: 2\n(\\x. x) 1\n")
        self.assertEqual(faulty.read_text(), "-- error: 2\n1 + true\n")

    def test_update_does_not_guess(self) -> None:
        for text in ["-- expect: 1\nfix x -> x\n", "-- expect: 1\n1 +\n"]:
            self.failure(text, "--update", "--timeout=1")
            self.assertEqual((self.folder / "t.pcf").read_text(), text)

    def test_junit_is_well_formed_whatever_is_printed(self) -> None:
        self.write("a.pcf", "-- expect: 1\n1")
        self.write("b&.pcf", "-- expect: <\x01>\n1")
        self.pcf_test(".", "--checks=O0", "--junit", "out.xml", status=1)
        cases = ElementTree.parse(self.folder / "out.xml").iter("testcase")
        self.assertEqual([(case.get("name"), len(case)) for case in cases],
                         [("./a.pcf", 0), ("./b&.pcf", 1)])

    def test_a_name_is_never_shell_code(self) -> None:
        self.write("a $(touch ran) 'b' \"c\" `touch ran`.pcf", "-- args: 1\n-- expect: 2\nsucc")
        for command in ['echo "$(cat {input})" | PCFC - -o {output}',
                        "PCFC '{input}' -o \"{output}\"",
                        "echo \"$(cat '{input}')\" | PCFC - -o {output}",
                        'echo "`cat {input}`" | (PCFC - -o {output})']:
            with self.subTest(command):
                self.pcf_test(".", "--compiler", command.replace("PCFC", f"'{PCFC}'"))
        self.pcf_test(".", "--run", f"'{PCFC}' run {{input}}")
        repeat = self.pcf_test(".", "--run", 'echo "$(tail -n 1 {input})"', status=1)
        line = repeat.split("repeat: ")[1].split("\n")[0]
        self.assertEqual(self.execute("sh", "-c", line).stdout, "succ 1\n")
        self.assertNotIn("ran", self.files())

    def test_any_path_works(self) -> None:
        for name in ("100%", "[old]", "[a,b]", "a|b"):
            with self.subTest(name):
                (self.folder / name).mkdir()
                self.environment["TMPDIR"] = name
                test = self.write(f"{name}/t.pcf", "7")
                self.write(f"{name}/e.pcf", "-- error: 2 defined\nx")
                report = self.pcf_test(name, "--update", "--checks=O0", "--junit", f"{name}/r.xml")
                self.assertIn("2 passed", report)
                self.assertEqual(test.read_text(), "-- expect: 7\n7")
                self.assertIn("-- error: 2 defined", (self.folder / name / "e.pcf").read_text())
                self.assertEqual(len(list((self.folder / name).iterdir())), 3)

    def test_the_report_holds_only_what_xml_allows(self) -> None:
        self.failure("-- expect: \uffff\ufffe\x01<é\n7", "--junit=r.xml", "--checks=O0")
        self.assertIn("???<é", ElementTree.parse(self.folder / "r.xml").findtext(".//failure"))

    def test_another_compiler_gets_plain_pcf(self) -> None:
        self.write("a.pcf", "-- expect: 3\n1 + 2")
        self.write("b.pcf", "-- error: 2\n1 +")
        self.write("c.rec", "-- expect: 1\n1")
        report = self.pcf_test(".", "--compiler", f"'{PCFC}' {{input}} -o {{output}}")
        self.assertRegex(report, "^1 skipped.*\n2 passed, 0 failed\n$")
        report = self.pcf_test(".", "--languages=rec,pcf", "--run", f"'{PCFC}' run {{input}}")
        self.assertEqual(report, "3 passed, 0 failed\n")
        wrong = f"tr + - < {{input}} | '{PCFC}' - -o {{output}}"
        self.assertIn("1 passed, 1 failed", self.pcf_test(".", "--compiler", wrong, status=1))

    def test_finding_nothing_to_run_is_an_error(self) -> None:
        self.assertIn("found no tests", self.execute(PCF_TEST, ".", status=1).stderr)
        self.assertIn("No such file", self.execute(PCF_TEST, "missing", status=1).stderr)
        self.assertIn("{output}", self.execute(PCF_TEST, ".", "--compiler=cc {input}",
                                               status=2).stderr)

    def test_ctrl_c_leaves_no_files(self) -> None:
        self.write("t.pcf", "-- expect: 1\n1")
        with subprocess.Popen(
                [PCF_TEST, "t.pcf", "--compiler", "touch started {output}; sleep 600 # {input}"],
                cwd=self.folder, env=self.environment, preexec_fn=heed_ctrl_c) as process:
            wait_until((self.folder / "started").exists)
            process.send_signal(signal.SIGINT)
        self.assertEqual(process.returncode, -signal.SIGINT)


class Preludes(CliTest):
    def test_a_path_is_tried_here_and_then_beside_the_test(self) -> None:
        (self.folder / "suite").mkdir()
        self.write("suite/course.pcf", "let x = 1")
        self.write("suite/t.pcf", "-- flags: --prelude course.pcf\n-- expect: 1\nx")
        self.execute(PCF_TEST, "suite/t.pcf")
        self.write("course.pcf", "let x = 2")
        self.execute(PCF_TEST, "suite/t.pcf", status=1)
