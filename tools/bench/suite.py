"""The benchmark programs, as suite.tsv lists them."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Program:
    name: str
    group: str
    peers: list[str]
    arguments: list[str]
    result: str
    # Its set: "core", or one with targets of its own: "corner" or "cliff".
    part: str
    # Options for pcfc, without which the program means something else.
    flags: list[str]

    @property
    def is_strict(self) -> bool:
        return "--strategy=strict" in self.flags

    @property
    def labels(self) -> set[str]:
        """The words that choose it on the command line."""
        return {self.name, self.group, self.part}

    @property
    def source(self) -> Path:
        return FOLDER / f"{self.name}.pcf"

    @property
    def rec_source(self) -> Path:
        """The same algorithm in REC. Most programs have none."""
        return self.source.with_suffix(".rec")


def flags_of(name: str) -> list[str]:
    """From the program's `-- flags:` line, which the test tools read too."""
    text = (FOLDER / f"{name}.pcf").read_text(encoding="utf-8")
    return " ".join(re.findall(r"^-- flags:(.*)", text, re.MULTILINE)).split()


def read_suite() -> list[Program]:
    with open(FOLDER / "suite.tsv", newline="", encoding="utf-8") as table:
        return [
            Program(row["name"], row["group"], row["peers"].split(), row["arguments"].split(),
                    row["result"], row["set"], flags_of(row["name"]))
            for row in csv.DictReader(table, delimiter="\t")
        ]
