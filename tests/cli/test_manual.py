"""The manual, the man page and the completions keep up with pcfc."""

import re

from harness import CHECKOUT, FACTORIAL, PCFC, CliTest

# These build or test the project itself, so a test cannot run them.
BUILDS = r"cmake |tools/dev (test|bench|playground)\b|tools/readers/run\.sh "
# The compilers that the manual imagines.
STAND_INS = {
    "mycompiler": 'pcfc eval --strategy=strict "$2"',
    "miniml": 'pcfc eval --strategy=strict --integers "$1" | sed "s/^/- : int = /"',
    "mypcf": '[ "$1" != --eval ] || { shift; exec pcfc run "$@"; }; pcfc "$@"',
    "mypass": 'pcfc --emit=lrec-opt "$1"',
}


def blocks() -> list[tuple[str, str]]:
    """The language and the text of each block of the manual."""
    return [block for page in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
            for block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", page.read_text())]


def is_transcript(text: str) -> bool:
    return re.search(r"(?m)^\$ ", text) is not None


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

    def test_completion_knows_the_dialects(self) -> None:
        self.write("mine.toml", "")
        self.write("mine.pcf", "")
        built_in = [file.stem for file in PCFC.parents[1].glob("share/pcfc/dialects/*")]
        self.assertCountEqual(self.completions("--dialect", "="), [*built_in, "mine.toml"])

    def test_completion_of_commands_options_and_files(self) -> None:
        self.write("real one.pcf", "1")
        self.assertEqual(self.completions("re"), ["real one.pcf", "repl"])
        self.assertEqual(self.completions("run", "re"), ["real one.pcf"])
        self.assertEqual(self.completions("--st"), ["--static", "--stdio", "--steps", "--strategy"])
        self.assertEqual(self.completions("--emit", "=", "lrec-"), ["lrec-opt", "lrec-pure"])

    def test_the_transcripts_are_true(self) -> None:
        """A transcript is any block of the manual that has a prompt."""
        (self.folder / "pcf-examples").symlink_to(CHECKOUT / "pcf-examples")
        transcripts = [text for _, text in blocks() if is_transcript(text)]
        self.assertGreater(len(transcripts), 20)
        self.replay("".join(transcripts))

    def test_the_other_command_lines_succeed(self) -> None:
        """Those of each `sh` block, and any other line of a block that starts with a program."""
        (self.folder / "pcf-examples").symlink_to(CHECKOUT / "pcf-examples")
        (self.folder / "tests/cases/language").mkdir(parents=True)
        self.write("tests/cases/language/fact.pcf", "-- args: 3\n-- expect: 6\n" + FACTORIAL)
        self.write("fact.pcf", FACTORIAL)
        self.write("program.pcf", FACTORIAL)
        self.write("big.pcf", "let rec f n x = ifz n then 0 else ifz n % 2 then x\n"
                              "  else f (n / 2) (f (n - 1) x) + 1\n"
                              "fun n -> f n (f n 2)")
        for name, script in STAND_INS.items():
            self.write(name, f"#!/bin/sh\n{script}\n", mode=0o755)
        lines = [line for language, text in blocks() if not is_transcript(text)
                 for line in text.splitlines()
                 if language == "sh" or re.match(r"pcfc |pcf-\w+ |tools/|cmake ", line)]
        self.assertGreater(len(lines), 20)
        for line in lines:
            if re.match(BUILDS, line):
                continue
            # The last value of an option wins, so this cuts a campaign short.
            short = line.removeprefix("tools/dev ")
            short += " --count=2" if line.startswith("pcf-fuzz") else ""
            with self.subTest(line):
                self.execute("bash", "-o", "pipefail", "-c", short,
                             env={"PATH": f"{self.folder}:{self.environment['PATH']}"})
