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
                       "--error-format", "--disable-pass", "--print-after"):
            choices = self.refusal(2, f"{option}=?").split("the choices are ")[1].strip()
            self.assertCountEqual(self.completions(option, "="), choices.split(", "))

    def test_completion_of_commands_options_and_files(self) -> None:
        self.write("real one.pcf", "1")
        self.assertEqual(self.completions("re"), ["real one.pcf", "repl"])
        self.assertEqual(self.completions("run", "re"), ["real one.pcf"])
        self.assertEqual(self.completions("--st"), ["--static", "--stdio", "--steps", "--strategy"])
        self.assertEqual(self.completions("--emit", "=", "lrec-"), ["lrec-opt", "lrec-pure"])

    def test_the_transcripts_are_true(self) -> None:
        """A transcript is any block of the manual that has a prompt."""
        (self.folder / "pcf-examples").symlink_to(CHECKOUT / "pcf-examples")
        blocks = [block for page in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
                  for block in re.findall(r"(?ms)^```\w*\n(.*?)^```", page.read_text())
                  if re.search(r"(?m)^\$ ", block)]
        self.assertGreater(len(blocks), 20)
        self.replay("".join(blocks))
