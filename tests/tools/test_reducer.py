"""pcf-reduce, from its command line."""

from harness import PCFC, CliTest

PCF_REDUCE = PCFC.with_name("pcf-reduce")
PROGRAM = "let twice f x = f (f x)\nlet grow n = if n < 9 then n + 1 else 4242\ntwice grow 3\n"


class ReducerTest(CliTest):
    def test_prints_the_result_and_leaves_the_file_alone(self) -> None:
        path = self.write("big one.pcf", PROGRAM)
        outcome = self.execute(PCF_REDUCE, path, "--", "grep", "-q", "4242")
        self.assertEqual(outcome.stdout, "4242\n")
        self.assertEqual(path.read_text(), PROGRAM)
        self.assertEqual(self.files(), [path.name])

    def test_the_command_sees_only_well_typed_programs(self) -> None:
        self.write("t.lrec", "def I = \\x. x;\n\\n. copy n as a, b in <I a, pred (S b)>;\n")
        script = f"'{PCFC}' check \"$0\" || touch ill-typed; grep -q 'pred' \"$0\""
        outcome = self.execute(PCF_REDUCE, "t.lrec", "--", "sh", "-c", script)
        self.assertEqual(outcome.stdout, "pred\n")
        self.assertEqual(self.files(), ["t.lrec"])

    def test_the_command_is_passed_word_for_word(self) -> None:
        self.write("t.pcf", PROGRAM)
        outcome = self.execute(PCF_REDUCE, "t.pcf", "--", "grep", "-q", "[8-9]")
        self.assertEqual(outcome.stdout, "8\n")

    def test_notices_a_command_that_reads_the_original(self) -> None:
        self.write("t.pcf", PROGRAM)
        for command in (["grep", "-q", "4242", "t.pcf"], ["sh", "-c", "grep -q 4242 t.pcf"]):
            outcome = self.execute(PCF_REDUCE, "t.pcf", "--", *command, status=1)
            self.assertIn("succeeds even with no candidate", outcome.stderr)
            self.assertEqual(outcome.stdout, "")
        outcome = self.execute(PCF_REDUCE, "t.pcf", "--", "sh", "-c",
                               'cat t.pcf "$0" && grep -q 4242 t.pcf')
        self.assertIn("warning: the command succeeded on every candidate", outcome.stderr)

    def test_refuses_a_bad_start(self) -> None:
        self.write("t.pcf", PROGRAM)
        self.write("ill.pcf", "1 + true")
        for words, status, complaint in [
            (["t.pcf", "--", "false"], 1, "must succeed on 't.pcf'"),
            (["t.pcf", "--", "no-such-command"], 1, "cannot run no-such-command"),
            (["ill.pcf", "--", "true"], 1, "ill.pcf:1:5: error"),
            (["t.pcf"], 2, "COMMAND is required"),
        ]:
            self.assertIn(complaint, self.execute(PCF_REDUCE, *words, status=status).stderr)

    def test_a_success_by_chance_is_not_the_result(self) -> None:
        self.write("t.pcf", PROGRAM)
        outcome = self.execute(PCF_REDUCE, "t.pcf", "--", "sh", "-c",
                               'grep -q 4242 "$0" || mkdir lucky')
        self.assertIn("does not repeat", outcome.stderr)
        self.assertIn("4242", outcome.stdout)

    def test_it_says_when_its_time_is_up(self) -> None:
        self.write("t.pcf", PROGRAM)
        words = ["t.pcf", "--", "sh", "-c", 'sleep 0.01; grep -q 4242 "$0"']
        self.assertIn("ran out of time", self.execute(PCF_REDUCE, "--seconds=0.001", *words).stderr)
        self.assertEqual(self.execute(PCF_REDUCE, *words).stderr, "")
