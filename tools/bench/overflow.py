"""How soon an endless recursion is reported."""

from builders import Builders

SOURCE = "let rec down n = (if n == {} then print n else 0) + down (n + 1) * 2 - n\ndown 0\n"
# A line that is printed this far down leaves the scout with no verdict, and the stack is filled.
DEEP = 1 << 25
RUNS = 10


def speed_up(builders: Builders) -> float:
    """Of the mean times. The best would hide what is at stake, which is the cost of fresh pages."""
    programs = {}
    for depth in (0, DEEP):
        source = builders.work / f"overflow-{depth}.pcf"
        source.write_text(SOURCE.format(depth), encoding="utf-8")
        programs[depth] = builders.compile(source, source.stem)
    seconds = dict.fromkeys(programs, 0.0)
    for depth in [*programs] * RUNS:
        seconds[depth] += builders.stopwatch.run(
            ["sh", "-c", 'PCF_STACK=4G "$0"; test $? = 3', programs[depth]], str(depth))
    return seconds[DEEP] / seconds[0]
