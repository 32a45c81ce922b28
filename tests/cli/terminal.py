"""A program on a pseudo-terminal."""

import os
import pty
import select
import signal
import termios
from collections.abc import Mapping, Sequence
from pathlib import Path

from harness import PATIENCE, heed_ctrl_c, wait_until


class Terminal:
    def __init__(self, command: Sequence[str | Path], folder: Path, env: Mapping[str, str]):
        self.unread = b""
        self.running = True
        self.pid, self.device = pty.fork()
        if self.pid == 0:
            termios.tcsetwinsize(0, (24, 100))
            heed_ctrl_c()
            os.chdir(folder)
            os.execve(command[0], tuple(command), env)

    def type(self, keys: str) -> None:
        os.write(self.device, keys.encode())

    def read_until(self, text: str) -> str:
        """What the program writes before the text."""
        while text.encode() not in self.unread:
            if not select.select([self.device], [], [], PATIENCE)[0]:
                raise TimeoutError(f"no {text!r} after {self.unread!r}")
            self.unread += os.read(self.device, 4096)
        before, _, self.unread = self.unread.partition(text.encode())
        return before.decode().replace("\r", "")

    def wait_for_editor(self) -> None:
        """Until a line editor takes over, the terminal itself would act on the keys."""
        wait_until(lambda: not termios.tcgetattr(self.device)[3] & termios.ICANON)

    def wait(self) -> int:
        self.running = False
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])

    def close(self) -> None:
        if self.running:
            os.kill(self.pid, signal.SIGKILL)
            self.wait()
        os.close(self.device)
