"""The benchmark programs, as suite.tsv lists them."""

import csv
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
    # The corner cases of lazy evaluation and of big numbers have targets of their own.
    is_corner: bool

    @property
    def labels(self) -> set[str]:
        """The words that choose it on the command line."""
        return {self.name, self.group, "corner" if self.is_corner else "core"}

    @property
    def source(self) -> Path:
        return FOLDER / f"{self.name}.pcf"

    @property
    def rec_source(self) -> Path:
        """The same algorithm in REC. Most programs have none."""
        return self.source.with_suffix(".rec")


def read_suite() -> list[Program]:
    with open(FOLDER / "suite.tsv", newline="", encoding="utf-8") as table:
        return [
            Program(row["name"], row["group"], row["peers"].split(), row["arguments"].split(),
                    row["result"], row["set"] == "corner")
            for row in csv.DictReader(table, delimiter="\t")
        ]
