"""How many transitions a second the stack back end makes, and how many the engine makes."""

import re
from dataclasses import dataclass

from builders import Builders
from suite import FOLDER
from timing import BenchError, Command


@dataclass(frozen=True)
class Workload:
    file: str
    strategy: str
    # The native code gets more to do, so that both run for long enough to be timed.
    for_engine: str
    for_native: str


WORKLOADS = [Workload("pred.lrec", "name", "17", "23"),
             Workload("mul.lrec", "name", "1000 1000", "3000 3000"),
             Workload("fib.pcf", "name", "16", "22"),
             Workload("fib.pcf", "need", "19", "26")]


def steps_of(builders: Builders, command: Command) -> tuple[str, int]:
    """What the command prints, and the transitions that it reports."""
    output, errors, _ = builders.stopwatch.capture(command)
    if (count := re.search(r"^steps: (\d+)$", errors, re.MULTILINE)) is None:
        raise BenchError(f"{command[0]} reported no steps")
    return output, int(count[1])


def commands(builders: Builders, workload: Workload) -> tuple[Command, Command]:
    """The engine and the native code, each without its arguments."""
    source, strategy = FOLDER / workload.file, f"--strategy={workload.strategy}"
    executable = builders.compile(source, f"{source.stem}.stack", "--backend=stack", strategy)
    return ([builders.pcfc, "eval", "--engine=machine", "--steps", strategy, source],
            ["env", "PCF_STATS=1", executable])


def rates(builders: Builders, workload: Workload) -> tuple[float, float]:
    engine, native = commands(builders, workload)
    short, long = workload.for_engine.split(), workload.for_native.split()
    if steps_of(builders, [*engine, *short]) != steps_of(builders, [*native, *short]):
        raise BenchError(f"{workload.file} differs between the engine and the stack back end")

    def rate(command: Command) -> float:
        return steps_of(builders, command)[1] / builders.stopwatch.best(command)

    return rate([*engine, *short]), rate([*native, *long])
