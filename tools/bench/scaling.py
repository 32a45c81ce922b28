"""How the time to build grows with a program's length."""

from collections.abc import Callable

from builders import Builders

SHORT, LONG = 500, 5000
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


def time_to_build(builders: Builders, shape: str, length: int) -> float:
    output = builders.work / f"{shape}-{length}"
    source = output.with_suffix(".pcf")
    source.write_text(SHAPES[shape](length), encoding="utf-8")
    seconds = builders.stopwatch.best(builders.pcfc_command(source, output))
    builders.stopwatch.run([output, str(ARGUMENT)], str(expected_result(length)))
    return seconds
