"""The manual, the man page and the completions keep up with pcfc."""

import re

from harness import CHECKOUT, PCFC, CliTest


class Manual(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["PATH"] = f"{PCFC.parent}:{self.environment['PATH']}"

    def completions(self, *words: str) -> list[str]:
        script = ('source "$0"; COMP_WORDS=(pcfc "$@"); COMP_CWORD=$#; _pcfc; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        completion = CHECKOUT / "packaging/pcfc.bash"
        return self.execute("bash", "-c", script, completion, *words).stdout.splitlines()

    def test_every_option_is_documented(self) -> None:
        options = set(re.findall(r"--[a-z][a-z-]+", self.pcfc("--help")))
        self.assertIn("--emit", options)
        for page in ("docs/cli.md", "packaging/pcfc.1"):
            text = (CHECKOUT / page).read_text().replace("\\-", "-")
            self.assertEqual({option for option in options if option not in text}, set(), page)

    def test_completion_knows_every_choice(self) -> None:
        for option in ("--emit", "--engine", "--strategy", "--language", "--color",
                       "--error-format", "--disable-pass"):
            choices = self.refusal(2, f"{option}=?").split("the choices are ")[1].strip()
            self.assertCountEqual(self.completions(option, "="), choices.split(", "))

    def test_completion_of_commands_options_and_files(self) -> None:
        self.write("real one.pcf", "1")
        self.assertEqual(self.completions("re"), ["real one.pcf", "repl"])
        self.assertEqual(self.completions("run", "re"), ["real one.pcf"])
        self.assertEqual(self.completions("--st"), ["--static", "--steps", "--strategy"])
        self.assertEqual(self.completions("--emit", "=", "lrec-"), ["lrec-opt", "lrec-pure"])

    def test_the_transcripts_are_true(self) -> None:
        """In a `console` block, `$ cat FILE` makes the file, and any other command is run."""
        for page in ("README.md", "docs/tutorial.md", "docs/cli.md"):
            blocks = re.findall(r"(?s)```console\n(.*?)```", (CHECKOUT / page).read_text())
            self.assertNotEqual(blocks, [], page)
            for entry in re.split(r"(?m)^\$ ", "".join(blocks))[1:]:
                command, _, shown = entry.partition("\n")
                if command.startswith("cat "):
                    self.write(command.removeprefix("cat "), shown)
                    continue
                with self.subTest(page=page, command=command):
                    outcome = self.execute("sh", "-c", f"exec 2>&1; {command}; true")
                    self.assertEqual(outcome.stdout, shown)
