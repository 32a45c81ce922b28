"""Running and timing whole processes."""

import os
import resource
import shlex
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]
SECONDS_PER_REPEAT = 0.25


class BenchError(Exception):
    """A command failed, or gave a wrong result."""


class TookTooLong(BenchError):
    """A command was stopped."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_mib: float


def lift_stack_limit() -> None:
    """OCaml recurses on the process's stack."""
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))


@dataclass(frozen=True)
class Stopwatch:
    repeat: int
    timeout: float

    def capture(self, command: Command, folder: Path | None = None) -> tuple[str, str, float]:
        """The output, the errors and the seconds of one run, which must succeed."""
        shown = shlex.join(map(str, command))
        start = time.perf_counter()
        try:
            process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL,
                                       stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                       text=True, errors="replace", start_new_session=True)
        except OSError as error:
            raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error
        with process:
            try:
                output, errors = self._collect(process)
            except subprocess.TimeoutExpired as error:
                raise TookTooLong(f"{shown} took more than {self.timeout:g} s") from error
        seconds = time.perf_counter() - start
        if process.returncode != 0:
            raise BenchError(f"{shown} ended with status {process.returncode}\n{errors[:2000]}")
        return output, errors, seconds

    def run(self, command: Command, expected: str | None = None,
            folder: Path | None = None) -> float:
        """The seconds that one run takes. Its last line must be `expected`, if that is given."""
        output, _, seconds = self.capture(command, folder)
        result = output.rstrip().rpartition("\n")[2]
        if expected is not None and result != expected:
            shown = shlex.join(map(str, command))
            raise BenchError(f"{shown} printed {result[:200]!r}, not {expected!r}")
        return seconds

    def _collect(self, process: "subprocess.Popen[str]") -> tuple[str, str]:
        # communicate(timeout=...) would poll for the exit, which adds up to a millisecond.
        def expire(*_: object) -> None:
            raise subprocess.TimeoutExpired(process.args, self.timeout)

        signal.signal(signal.SIGALRM, expire)
        signal.setitimer(signal.ITIMER_REAL, self.timeout)
        try:
            return process.communicate()
        except BaseException:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def best(self, command: Command) -> float:
        return min(self.run(command) for _ in range(self.repeat))

    def race(self, commands: Mapping[str, Command], expected: str) -> dict[str, Cost]:
        """Runs the commands in turn, again and again, and keeps each one's best time."""
        costs = {name: self.weigh(command, expected) for name, command in commands.items()}
        times = {name: [cost.seconds] for name, cost in costs.items()}
        while waiting := [name for name in commands if not self._is_enough(times[name])]:
            for name in waiting:
                times[name].append(self.run(commands[name], expected))
        return {name: Cost(min(times[name]), cost.peak_mib) for name, cost in costs.items()}

    def _is_enough(self, times: Sequence[float]) -> bool:
        """A short run is easily disturbed, so it is repeated more often."""
        return len(times) >= self.repeat and sum(times) >= SECONDS_PER_REPEAT * (self.repeat - 1)

    def weigh(self, command: Command, expected: str | None = None) -> Cost:
        # A child's peak counts the memory that it was forked with, so GNU time starts it: that is
        # far smaller than Python.
        with tempfile.NamedTemporaryFile("r") as report:
            seconds = self.run(["time", "-f", "%M", "-o", report.name, *command], expected)
            return Cost(seconds, int(report.read()) / 1024)
