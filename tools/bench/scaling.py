"""How the time to build, and the speed of a loop, change with a program's length."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from builders import Builders
from suite import FOLDER

SHORT, LONG = 500, 5000
# The steps in the body of a loop. Only the shorter fits in one word version.
SHORT_LOOP, LONG_LOOP = 200, 2000
LOOP_STEPS = 40_000_000
MODULUS = 1000003
ARGUMENT = 7


def step(index: int, operand: str) -> str:
    """It depends on the program's argument, so nothing can be folded away."""
    return f"({operand} * 3 + {index}) % {MODULUS}"


def expected_result(length: int) -> int:
    value = ARGUMENT
    for index in range(1, length + 1):
        value = (value * 3 + index) % MODULUS
    return value


def definitions(length: int) -> str:
    lines = [f"let f{i} x = {step(i, f'f{i - 1} x')}\n" for i in range(1, length + 1)]
    return "let f0 x = x\n" + "".join(lines)


def lets(length: int) -> str:
    lines = [f"  let x{i} = {step(i, f'x{i - 1}')} in\n" for i in range(1, length + 1)]
    return "let main x0 =\n" + "".join(lines) + f"  x{length}\n"


def closures(length: int) -> str:
    """Only running the program gives `k`, so each function is a closure over the one before."""
    lines = [f"let f{i} x = ifz x then k else {step(i, f'f{i - 1} (x * k) * k')}\n"
             for i in range(1, length + 1)]
    return "let k = print 1\nlet f0 x = x * k\n" + "".join(lines) + f"f{length}\n"


def mutual_recursion(length: int) -> str:
    lines = [f"f{i} n = ifz n then {i} else f{(i + 1) % length} (n - 1)\n" for i in range(length)]
    return "let rec " + "and ".join(lines) + "f0\n"


SHAPES: dict[str, Callable[[int], str]] = {"definitions": definitions, "lets": lets,
                                           "closures": closures}


@dataclass(frozen=True)
class HardBuild:
    """A program that could keep the optimisers busy. `target` is a multiple of its time at -O0."""
    title: str
    source: str
    backend: str
    target: float


SPECIALISATIONS = FOLDER.parent.parent / "tests/cases/cost/many-specialisations.pcf"
HARD_BUILDS = [
    HardBuild(f"`{SPECIALISATIONS.name}`", SPECIALISATIONS.read_text("utf-8"), "direct", 15),
    HardBuild("30 mutually recursive functions for the stack back end", mutual_recursion(30),
              "stack", 3),
    HardBuild("300 definitions for the stack back end", definitions(300), "stack", 3),
]


def build_loop(builders: Builders, length: int) -> Path:
    """A program that goes round a body of `length` steps as often as its argument says."""
    lines = [f"  let x{i} = {step(i, f'x{i - 1}')} in\n" for i in range(1, length + 1)]
    source = builders.work / f"loop-{length}.pcf"
    source.write_text("let rec loop n x0 = ifz n then x0 else\n" + "".join(lines)
                      + f"  loop (n - 1) x{length}\nfun n -> loop n {ARGUMENT}\n", encoding="utf-8")
    return builders.compile(source, source.stem)


def time_to_loop(builders: Builders, length: int) -> float:
    executable = build_loop(builders, length)
    builders.stopwatch.run([executable, "1"], str(expected_result(length)))
    return builders.stopwatch.best([executable, str(LOOP_STEPS // length)])


def time_to_build(builders: Builders, shape: str, length: int) -> float:
    output = builders.work / f"{shape}-{length}"
    source = output.with_suffix(".pcf")
    source.write_text(SHAPES[shape](length), encoding="utf-8")
    seconds = builders.stopwatch.best(builders.pcfc_command(source, output))
    builders.stopwatch.run([output, str(ARGUMENT)], str(expected_result(length)))
    return seconds


def time_over_unoptimised(builders: Builders, build: HardBuild) -> float:
    output = builders.work / "hard-build"
    source = output.with_suffix(".pcf")
    source.write_text(build.source, encoding="utf-8")
    command = builders.pcfc_command(source, output, f"--backend={build.backend}")
    return builders.stopwatch.best(command) / builders.stopwatch.best([*command, "-O0"])
