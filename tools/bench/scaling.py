"""How the time to build, and the speed of a loop, change with a program's length."""

from collections.abc import Callable
from pathlib import Path

from builders import Builders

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


SHAPES: dict[str, Callable[[int], str]] = {"definitions": definitions, "lets": lets}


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
