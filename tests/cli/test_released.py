"""What users stored and scripted with a release keeps working. See tests/released/README.md."""

import shutil

from harness import CHECKOUT, CliTest


class Released(CliTest):
    def replay_release(self, commit: str) -> None:
        shutil.copytree(CHECKOUT / "tests/released" / commit, self.folder, dirs_exist_ok=True)
        self.replay((self.folder / "commands.txt").read_text())

    def test_the_files_and_commands_of_e2bed05(self) -> None:
        self.replay_release("e2bed05")

    def test_the_files_and_commands_of_2029630(self) -> None:
        self.replay_release("2029630")

    def test_the_files_and_commands_of_171b8f4(self) -> None:
        self.replay_release("171b8f4")
