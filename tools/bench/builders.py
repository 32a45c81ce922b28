"""Building a benchmark with pcfc and with its peers."""

import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from suite import Program
from timing import Command, Stopwatch

PEER_COMPILERS = {
    "natural": ["ghc", "-O2", "-DNUMBER=Natural"],
    "word": ["ghc", "-O2", "-DNUMBER=Word"],
    "ocaml": ["ocamlopt", "-O3"],
    "c": ["cc", "-O2"],
}
PURE_KEYWORDS = {"def", "let", "in", "rec", "S", "N", "Bool", "Int", "-o"}


def rename(pure: str) -> str:
    """Gives each name in pure L_rec a meaningless one, and drops the comments."""
    names: dict[str, str] = {}

    def replace(match: re.Match[str]) -> str:
        word = match.group()
        if word.startswith("--"):
            return ""
        return word if word in PURE_KEYWORDS else names.setdefault(word, f"q{len(names)}")

    return re.sub(r"--.*|-o|[^\W\d][\w']*", replace, pure)


@dataclass(frozen=True)
class Builders:
    pcfc: Path
    flags: list[str]
    work: Path
    stopwatch: Stopwatch

    def pcfc_command(self, source: Path, output: Path, *options: str) -> Command:
        return [self.pcfc, *self.flags, *options, source, "-o", output]

    def compile(self, source: Path, name: str, *options: str) -> Path:
        output = self.work / name
        self.stopwatch.run(self.pcfc_command(source, output, *options))
        return output

    def compile_pure(self, program: Program) -> Path:
        pure = self.compile(program.source, f"{program.name}.lrec", "--emit=lrec-pure")
        pure.write_text(rename(pure.read_text(encoding="utf-8")), encoding="utf-8")
        return self.compile(pure, f"{program.name}.pure")

    def compile_on_integers(self, program: Program) -> Path:
        source = self.work / f"{program.name}.int.pcf"
        source.write_text(re.sub(r"\bnat\b", "int", program.source.read_text(encoding="utf-8")),
                          encoding="utf-8")
        return self.compile(source, f"{program.name}.int", "--integers")

    def peer(self, program: Program, peer: str) -> Path:
        """The peer's executable, which is kept until its source changes."""
        output = self.work / f"{program.name}.{peer}"
        changed = program.peer_source(peer).stat().st_mtime
        if not output.exists() or output.stat().st_mtime < changed:
            self.build_peer(program, peer, output)
        return output

    def build_peer(self, program: Program, peer: str, output: Path | None = None) -> float:
        """Builds in an empty folder, so nothing is reused. Returns the seconds taken."""
        source = program.peer_source(peer)
        with tempfile.TemporaryDirectory(dir=self.work) as name:
            folder = Path(name)
            shutil.copy(source, folder)
            seconds = self.stopwatch.run([*PEER_COMPILERS[peer], source.name, "-o", "peer"],
                                         folder=folder)
            if output:
                (folder / "peer").replace(output)
        return seconds
