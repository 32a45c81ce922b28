"""All that is measured of one program."""

import json
from collections.abc import Collection
from dataclasses import astuple, dataclass, field
from pathlib import Path

from builders import Builders
from suite import Program
from timing import Cost

STRATEGIES = ["name", "value"]


@dataclass
class Measurement:
    program: Program
    # By "pcfc", a peer's name, "strict", "int", "pure", or "rec-" and a strategy.
    runs: dict[str, Cost] = field(default_factory=dict)
    # Seconds, by "pcfc" and "ghc".
    builds: dict[str, float] = field(default_factory=dict)

    def seconds(self, *names: str) -> float | None:
        """The time of the fastest of these that ran."""
        return min((self.runs[name].seconds for name in names if name in self.runs), default=None)

    def peak_mib(self, name: str) -> float | None:
        return self.runs[name].peak_mib if name in self.runs else None

    def over_natural(self) -> float | None:
        return ratio(self.seconds("pcfc"), self.seconds("natural"))

    def over_word_peer(self) -> float | None:
        return ratio(self.seconds("pcfc"), self.seconds("word", "ocaml"))

    def over_best_peer(self) -> float | None:
        return ratio(self.seconds("pcfc"), self.seconds("natural", "word", "ocaml"))

    def over_like_peer(self) -> float | None:
        like = ["ocaml"] if self.program.is_strict else ["natural", "word"]
        return ratio(self.seconds("pcfc"), self.seconds(*like))

    def over_c(self) -> float | None:
        return ratio(self.seconds("pcfc"), self.seconds("c"))

    def strict_over_ocaml(self) -> float | None:
        return ratio(self.seconds("strict"), self.seconds("ocaml"))

    def memory_over_natural(self) -> float | None:
        return ratio(self.peak_mib("pcfc"), self.peak_mib("natural"))

    def over_source(self, name: str) -> float | None:
        return ratio(self.seconds(name), self.seconds("pcfc"))

    def build_over_ghc(self) -> float | None:
        return ratio(self.builds.get("pcfc"), self.builds.get("ghc"))


def ratio(top: float | None, bottom: float | None) -> float | None:
    return None if top is None or bottom is None else top / bottom


def own_executables(builders: Builders, program: Program,
                    measures: Collection[str]) -> dict[str, Path]:
    executables = {}
    if "strict" in measures and "ocaml" in program.peers and not program.flags:
        executables["strict"] = builders.compile(program.source, f"{program.name}.strict",
                                                 "--strategy=strict")
    # A cliff may count on a subtraction that stops at 0.
    if "int" in measures and program.part != "cliff":
        executables["int"] = builders.compile_on_integers(program)
    if "pure" in measures:
        executables["pure"] = builders.compile_pure(program)
    if "rec" in measures and program.rec_source.exists():
        for strategy in STRATEGIES:
            executables[f"rec-{strategy}"] = builders.compile(
                program.rec_source, f"{program.name}.rec-{strategy}", f"--strategy={strategy}")
    if executables or "run" in measures:
        executables["pcfc"] = builders.compile(program.source, f"{program.name}.pcfc",
                                               *program.flags)
    return executables


def record_of(peer: Path, program: Program) -> Path:
    return peer.with_name("-".join([peer.name, *program.arguments]) + ".json")


def recall(peer: Path, program: Program) -> Cost | None:
    """What this build of the peer cost when it was last run."""
    record = record_of(peer, program)
    if not record.exists() or record.stat().st_mtime < peer.stat().st_mtime:
        return None
    return Cost(*json.loads(record.read_text()))


def measure(builders: Builders, program: Program, measures: Collection[str],
            reuse_peer_times: bool) -> Measurement:
    result = Measurement(program)
    executables = own_executables(builders, program, measures)
    peers = {peer: builders.peer(program, peer) for peer in program.peers
             if "run" in measures or (peer == "ocaml" and "strict" in measures)}
    for peer, path in peers.items():
        if reuse_peer_times and (cost := recall(path, program)):
            result.runs[peer] = cost
        else:
            executables[peer] = path

    stopwatch = builders.stopwatch
    result.runs |= stopwatch.race(
        {name: [path, *program.arguments] for name, path in executables.items()}, program.result)
    for peer, path in peers.items():
        record_of(path, program).write_text(json.dumps(astuple(result.runs[peer])))

    if "build" in measures:
        output = builders.work / f"{program.name}.pcfc"
        result.builds["pcfc"] = stopwatch.best(
            builders.pcfc_command(program.source, output, *program.flags))
        if "natural" in program.peers:
            result.builds["ghc"] = min(builders.build_peer(program, "natural")
                                       for _ in range(stopwatch.repeat))
    return result
