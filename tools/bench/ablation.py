"""What each pass earns: the time of each program without the pass, over its time with it."""

from pathlib import Path

from builders import Builders
from suite import Program
from timing import Stopwatch, TookTooLong

# A program that is this many times slower without a pass is stopped.
SLOWEST = 5
# A ratio this near to 1 may be noise, and a lower one is measured again.
NOISE = 1.1


def passes(builders: Builders) -> list[str]:
    return builders.stopwatch.capture([builders.pcfc, "--list-passes"])[0].split()


def slowdown(stopwatch: Stopwatch, program: Program, usual: Path, other: Path) -> float:
    """The two take turns, for more rounds while the other seems to be the quicker."""
    with_pass: list[float] = []
    without: list[float] = []
    for turn in range(4 * stopwatch.repeat):
        with_pass.append(stopwatch.run([usual, *program.arguments], program.result))
        try:
            without.append(Stopwatch(1, SLOWEST * max(with_pass[-1], 0.01))
                           .run([other, *program.arguments], program.result))
        except TookTooLong:
            return SLOWEST
        if turn + 1 >= stopwatch.repeat and min(without) * NOISE > min(with_pass):
            break
    return min(SLOWEST, min(without) / min(with_pass))


def slowdowns(builders: Builders, program: Program) -> dict[str, float]:
    """By pass, for those that change the program's register code."""
    def code(*options: str) -> bytes:
        listing = builders.compile(program.source, "ablation.txt", "--emit=machine",
                                   *program.flags, *options)
        return listing.read_bytes()

    usual_code = code()
    usual = builders.compile(program.source, f"{program.name}.pcfc", *program.flags)
    ratios = {}
    for name in passes(builders):
        option = f"--disable-pass={name}"
        if code(option) != usual_code:
            other = builders.compile(program.source, "ablation", *program.flags, option)
            ratios[name] = slowdown(builders.stopwatch, program, usual, other)
    return ratios
