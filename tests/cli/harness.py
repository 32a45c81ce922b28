"""Runs the pcfc that $PCFC names, in an empty folder, as a user would."""

import os
import re
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Mapping
from pathlib import Path

PCFC = Path(os.environ["PCFC"]).resolve()
CHECKOUT = Path(__file__).resolve().parents[2]
# Only a guard against hanging: no test measures time.
PATIENCE = 900

FACTORIAL = "let rec fact n =\n  ifz n then 1\n  else n * fact (n - 1)\n"
ENDLESS = "let rec up n = ifz n then 0 else up (n + 1)\n"

Outcome = subprocess.CompletedProcess[str]


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError
        time.sleep(0.01)


def heed_ctrl_c() -> None:
    """A test runner in the background has been told to ignore it, and so would its children be."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class CliTest(unittest.TestCase):
    """Each test has a working folder, and a TMPDIR in which it must leave nothing."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = dict(os.environ, TMPDIR=str(self.scratch), TERM="xterm")
        for name in ("CC", "COLUMNS", "NO_COLOR", "PCFC_HISTORY", "PCF_STACK", "PCF_STATS"):
            self.environment.pop(name, None)
        self.limits: dict[int, int] = {}

    def tearDown(self) -> None:
        self.assertEqual(list(self.scratch.iterdir()), [])

    def write(self, name: str, content: str | bytes, mode: int = 0o644) -> Path:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        path.chmod(mode)
        return path

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def execute(self, *command: str | Path, stdin: str = "", status: int = 0,
                env: Mapping[str, str] | None = None) -> Outcome:
        """Runs a command, and requires the given exit status."""
        outcome = subprocess.run(
            command, input=stdin, capture_output=True, encoding="utf-8", errors="replace",
            cwd=self.folder, env=self.environment | dict(env or {}), timeout=PATIENCE,
            preexec_fn=self.apply_limits)
        self.assertEqual(outcome.returncode, status, f"{command}\n{outcome.stderr[-2000:]}")
        return outcome

    def apply_limits(self) -> None:
        for kind, value in self.limits.items():
            resource.setrlimit(kind, (value, value))

    def pcfc(self, *words: str | Path, stdin: str = "",
             env: Mapping[str, str] | None = None) -> str:
        """The standard output of a run that succeeds."""
        return self.execute(PCFC, *words, stdin=stdin, env=env).stdout

    def refusal(self, status: int, *words: str | Path, env: Mapping[str, str] | None = None) -> str:
        """The standard error of a run that fails and prints no result."""
        outcome = self.execute(PCFC, *words, status=status, env=env)
        self.assertEqual(outcome.stdout, "")
        return outcome.stderr

    def replay(self, transcript: str) -> None:
        """Runs each `$ COMMAND`, whose output must be the lines below it. A line `…` stands for
        any lines, and `$ cat FILE` makes the file."""
        path = f"{PCFC.parent}:{self.environment['PATH']}"
        entries = re.split(r"(?m)^\$ ", transcript)[1:]
        self.assertNotEqual(entries, [])
        for entry in entries:
            command, _, shown = entry.partition("\n")
            if command.startswith("cat "):
                self.write(command.removeprefix("cat "), shown)
                continue
            with self.subTest(command):
                printed = self.execute("sh", "-c", f"exec 2>&1; {command}; true",
                                       env={"PATH": path}).stdout
                pattern = "(?:.*\n)*".join(map(re.escape, re.split(r"(?m)^…\n", shown)))
                if not re.fullmatch(pattern, printed):
                    self.assertEqual(printed, shown)

    def start(self, *words: str) -> subprocess.Popen[str]:
        process = self.enterContext(subprocess.Popen(
            [PCFC, *words], cwd=self.folder, env=self.environment, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=heed_ctrl_c))
        self.addCleanup(process.kill)
        return process
