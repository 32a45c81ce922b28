"""pcf-fuzz, from its command line, on compilers with a bug put in."""

from harness import CHECKOUT, PCFC, CliTest

PCF_FUZZ = PCFC.with_name("pcf-fuzz")
PCF_TEST = PCFC.with_name("pcf-test")
# A program that is too slow for the reference engine is skipped. This seed starts with programs
# that are quick enough, even under the sanitizers.
QUICK_PROGRAMS = "--seed=21"


class FuzzerTest(CliTest):
    def test_a_seed_gives_the_same_programs(self) -> None:
        def programs(*words: str) -> str:
            return self.execute(PCF_FUZZ, "--print", *words).stdout

        self.assertEqual(programs("--seed=5", "--count=9"),
                         programs("--seed=5", "--count=4")
                         + programs("--seed=5", "--first=4", "--count=5"))
        self.assertNotEqual(programs("--seed=5"), programs("--seed=6"))

    def test_reports_what_was_exercised(self) -> None:
        report = self.execute(PCF_FUZZ, "--count=4", "--all-ways").stdout
        for part in ["Constructs:", "Optimiser rules", "--emit=lrec-pure", "-O3", "linked"]:
            self.assertIn(part, report)
        self.assertTrue(report.endswith("4 programs, 0 disagreements\n"), report)
        self.assertEqual(self.files(), [])

    def test_costs_are_compared(self) -> None:
        report = self.execute(PCF_FUZZ, "--languages=cost,cost-lrec", "--count=6").stdout
        self.assertRegex(report, "were compared in cost [1-6]")

    def test_a_sound_compiler_passes(self) -> None:
        self.execute(PCF_FUZZ, "--count=4", "--compiler", f"'{PCFC}' -O0 {{input}} -o {{output}}")

    def test_an_interpreter_gets_the_program_and_its_arguments(self) -> None:
        for words in ([], ["--languages=lrec"], ["--languages=rec-name"]):
            report = self.execute(PCF_FUZZ, QUICK_PROGRAMS, "--count=3", *words, "--run",
                                  f"'{PCFC}' run -O0 {{input}}").stdout
            self.assertRegex(report, r"finished \d+")

    def test_a_wrong_transformation_of_lrec_is_found(self) -> None:
        wrong = f"sed 's/add /sub /g' {{input}} | '{PCFC}' run -O0 --language=lrec -"
        self.execute(PCF_FUZZ, "--languages=lrec", "--jobs=1", "--reduce-seconds=2", "--run", wrong,
                     status=1)
        self.execute(PCF_TEST, "fuzz-findings", "--run", f"'{PCFC}' run {{input}}")
        self.execute(PCF_TEST, "fuzz-findings", "--run", wrong, status=1)

    def test_like_crashes_are_reported_once(self) -> None:
        crashing = "echo {input}:$$: out of registers >&2; exit 70 # {output}"
        report = self.execute(PCF_FUZZ, QUICK_PROGRAMS, "--count=5", "--keep-going",
                              "--reduce-seconds=1", "--compiler", crashing, status=1).stdout
        self.assertEqual(report.count("Saved as"), 1)
        self.assertIn("ended with status 70: 5 programs", report)

    def test_equal_prints_that_are_merged_are_found(self) -> None:
        self.write("merge.sed", r"s/(\((print [^()]*)\) + \1)/(2 * \1)/g")
        wrong = f"sed -f merge.sed {{input}} | '{PCFC}' -O0 --strategy=strict - -o {{output}}"
        report = self.execute(PCF_FUZZ, "--languages=strict", "--count=200", "--jobs=1",
                              "--reduce-seconds=1", "--compiler", wrong, status=1).stdout
        self.assertIn("wrong result", report)

    def test_a_miscompilation_is_reduced_and_saved_as_a_test(self) -> None:
        wrong = f"tr '*' + < {{input}} | '{PCFC}' -O0 - -o {{output}}"
        self.execute(PCF_FUZZ, "--count=50", "--jobs=1", "--compiler", wrong, "-o", "found",
                     status=1)
        [saved] = self.folder.glob("found/*.pcf")
        self.assertGreater((saved.parent / "unreduced" / saved.name).stat().st_size,
                           saved.stat().st_size)
        program = [line for line in saved.read_text().splitlines() if not line.startswith("--")]
        self.assertLessEqual(len(program), 3)
        self.execute(PCF_TEST, saved)
        self.execute(PCF_TEST, saved, "--compiler", wrong, status=1)


class Transformations(CliTest):
    def setUp(self) -> None:
        super().setUp()
        manual = (CHECKOUT / "docs/testing.md").read_text()
        self.write("pass.py", manual.split("$ cat pass.py\n")[1].split("\n$ ")[0])

    def test_the_manuals_pass_is_sound_and_its_eager_twin_is_not(self) -> None:
        words = [PCF_FUZZ, "--format=json", "--reduce-seconds=10", "--transform"]
        report = self.execute(*words, "python3 pass.py {input}", "--count=40", "--partial").stdout
        self.assertRegex(report, r"no context told them apart [2-4]\d")
        report = self.execute(*words, "python3 pass.py {input} --eager", "--count=300",
                              status=1).stdout
        self.assertIn("has no value, in the output", report)
        [finding] = self.folder.glob("fuzz-findings/*.*")
        self.assertLess(len(finding.read_text()), 250)

    def test_the_output_is_verified(self) -> None:
        report = self.execute(PCF_FUZZ, "--transform", r"echo '\\x. 0' # {input}", "--count=1",
                              "--reduce-seconds=0.01", status=1)
        self.assertIn("`x` is never used", report.stdout)
        self.assertIn("ran out of time", report.stderr)

    def test_the_optimiser_keeps_functions_for_callers_that_pass_no_bottom(self) -> None:
        self.execute(PCF_FUZZ, "--languages=functions", "--count=100")
        self.execute(PCF_FUZZ, "--languages=functions", "--count=300", "--reduce-seconds=1",
                     "--transform", f"'{PCFC}' --emit=lrec-opt {{input}}", status=1)

    def test_a_finding_that_does_not_repeat_is_said_to(self) -> None:
        once = f"mkdir failed && exit 9; '{PCFC}' -O0 {{input}} -o {{output}}"
        report = self.execute(PCF_FUZZ, QUICK_PROGRAMS, "--count=1", "--reduce-seconds=1",
                              "--compiler", once, status=1).stdout
        self.assertIn("does not repeat", report)

    def test_the_timeout_holds_for_any_command(self) -> None:
        report = self.execute(PCF_FUZZ, "--count=1", "--timeout=0.1", "--reduce-seconds=0.01",
                              "--compiler", "while :; do :; done # {input} {output}", status=1)
        self.assertIn("passed the time limit", report.stdout)
