"""What users stored and scripted with a release keeps working. See tests/released/README.md."""

import shutil

from harness import CHECKOUT, CliTest


class Released(CliTest):
    def test_the_files_and_commands_of_e2bed05(self) -> None:
        shutil.copytree(CHECKOUT / "tests/released/e2bed05", self.folder, dirs_exist_ok=True)
        self.replay((self.folder / "commands.txt").read_text())
