"""Building a benchmark with pcfc and with its peers."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from suite import Program
from timing import Command, Stopwatch

PEER_COMPILERS = {
    "natural": ["ghc", "-O2"],
    "word": ["ghc", "-O2"],
    "ocaml": ["ocamlopt", "-O3"],
    "c": ["cc", "-O2"],
}
PEER_FILES = {"natural": "Peer.hs", "word": "Peer.hs", "ocaml": "peer.ml", "c": "peer.c"}
PEER_LIBRARIES = {"c": ["-lgmp"]}
PURE_KEYWORDS = {"def", "let", "in", "rec", "put", "S", "N", "Bool", "Int", "-o"}


def rename(pure: str) -> str:
    """Gives each name in pure L_rec a meaningless one, and drops the comments."""
    names: dict[str, str] = {}

    def replace(match: re.Match[str]) -> str:
        word = match.group()
        if word.startswith("--"):
            return ""
        if word in PURE_KEYWORDS or word.startswith('"'):
            return word
        return names.setdefault(word, f"q{len(names)}")

    return re.sub(r""""(\\.|[^"])*"|--.*|-o|[^\W\d][\w']*""", replace, pure)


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
        pure = self.compile(program.source, f"{program.name}.lrec", "--emit=lrec-pure",
                            *program.flags)
        pure.write_text(rename(pure.read_text(encoding="utf-8")), encoding="utf-8")
        return self.compile(pure, f"{program.name}.pure")

    def compile_on_integers(self, program: Program) -> Path:
        source = self.work / f"{program.name}.int.pcf"
        source.write_text(re.sub(r"\bnat\b", "int", program.source.read_text(encoding="utf-8")),
                          encoding="utf-8")
        return self.compile(source, f"{program.name}.int", "--integers")

    def peer_source(self, program: Program, peer: str) -> str:
        """pcfc writes the program in the peer's language. Only C is written by hand."""
        if peer == "c":
            return program.source.with_suffix(".c").read_text(encoding="utf-8")
        dialect = "ocaml" if peer == "ocaml" else "haskell"
        text, _, _ = self.stopwatch.capture(
            [self.pcfc, program.source, *program.flags, "--emit=source", f"--dialect={dialect}"])
        if peer == "word":
            text = text.replace("type N = Natural", "type N = Word")
            text = text.replace("type N = Integer", "type N = Int")
        return text

    def peer(self, program: Program, peer: str) -> Path:
        """The peer's executable, which is kept until its source changes."""
        output = self.work / f"{program.name}.{peer}.peer"
        built_from = output.with_suffix(".source")
        source = self.peer_source(program, peer)
        if not output.exists() or not built_from.exists() or built_from.read_text() != source:
            self.build_peer(program, peer, output)
            built_from.write_text(source)
        return output

    def build_peer(self, program: Program, peer: str, output: Path | None = None) -> float:
        """Builds in an empty folder, so nothing is reused. Returns the seconds taken."""
        with tempfile.TemporaryDirectory(dir=self.work) as name:
            folder = Path(name)
            (folder / PEER_FILES[peer]).write_text(self.peer_source(program, peer))
            command = [*PEER_COMPILERS[peer], PEER_FILES[peer], *PEER_LIBRARIES.get(peer, [])]
            seconds = self.stopwatch.run([*command, "-o", "peer"], folder=folder)
            if output:
                (folder / "peer").replace(output)
        return seconds
