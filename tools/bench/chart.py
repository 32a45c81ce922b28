"""The ratios of run times as an SVG bar chart, on a logarithmic axis."""

import math
from collections.abc import Sequence
from html import escape

from measure import Measurement
from report import Figure, figures

SERIES: list[tuple[str, Figure, str]] = [
    ("over GHC on Natural", Measurement.over_natural, "#0072b2"),
    ("over the word peer", Measurement.over_word_peer, "#e69f00"),
]
WIDTH, LEFT, RIGHT, TOP = 760, 130, 50, 84
BAR, ROW = 10, 27


def text(x: float, y: float, words: str, anchor: str = "start", size: int = 12) -> str:
    return (f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}">'
            f"{escape(words)}</text>")


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return (f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
            f'fill="{colour}"/>')


def svg(measurements: Sequence[Measurement]) -> str:
    ratios = [value for _, figure, _ in SERIES for value in figures(measurements, figure).values()]
    low = math.floor(math.log10(min([0.5, *ratios])))
    high = math.log10(max([2, *ratios]))
    bottom = TOP + ROW * len(measurements)

    def place(value: float) -> float:
        return LEFT + (math.log10(value) - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = [box(0, 0, WIDTH, bottom + 12, "white"),
             text(12, 22, "Run time of pcfc's code, relative to its peers (left of 1 is faster)",
                  size=15)]
    for index, (name, _, colour) in enumerate(SERIES):
        x = 12.0 + 180 * index
        parts += [box(x, 36, BAR, BAR, colour), text(x + 16, 45, name)]
    for power in range(low, math.floor(high) + 1):
        x = place(10.0 ** power)
        parts += [box(x, TOP - 8, 1, bottom - TOP + 8, "#333" if power == 0 else "#ddd"),
                  text(x, TOP - 13, f"{10.0 ** power:g}", "middle")]

    for row, measurement in enumerate(measurements):
        parts.append(text(12, TOP + ROW * row + BAR + 4, measurement.program.name))
        for index, (_, figure, colour) in enumerate(SERIES):
            if (value := figure(measurement)) is None:
                continue
            y = TOP + ROW * row + BAR * index
            start, end = sorted([place(value), place(1)])
            x, anchor = (start - 4, "end") if value < 1 else (end + 4, "start")
            parts += [box(start, y, end - start, BAR - 1, colour),
                      text(x, y + BAR - 2, f"{value:.2g}", anchor, size=10)]

    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 12}" '
            'font-family="sans-serif">\n' + "\n".join(parts) + "\n</svg>\n")
