"""The measurements as Markdown tables, which read well in a terminal too."""

from collections.abc import Callable, Mapping, Sequence
from statistics import geometric_mean

from ablation import SLOWEST
from measure import STRATEGIES, Measurement, ratio
from scaling import LONG, LONG_LOOP, SHORT, SHORT_LOOP, HardBuild

Figure = Callable[[Measurement], float | None]
Row = Sequence[str]

VERDICT_HEADING = ["Measure", "Result", "Target", "Met"]

# Each column is a heading, a figure and its format.
TIME_COLUMNS: list[tuple[str, Figure, str]] = [
    ("pcfc s", lambda m: m.seconds("pcfc"), ".3f"),
    ("Natural s", lambda m: m.seconds("natural"), ".3f"),
    ("Word s", lambda m: m.seconds("word"), ".3f"),
    ("OCaml s", lambda m: m.seconds("ocaml"), ".3f"),
    ("C s", lambda m: m.seconds("c"), ".3f"),
    ("/ Natural", Measurement.over_natural, ".3f"),
    ("/ word peer", Measurement.over_word_peer, ".3f"),
    ("/ best peer", Measurement.over_best_peer, ".3f"),
    ("pcfc MiB", lambda m: m.peak_mib("pcfc"), ".1f"),
    ("Natural MiB", lambda m: m.peak_mib("natural"), ".1f"),
]
OTHER_COLUMNS: list[tuple[str, Figure, str]] = [
    ("Strict / OCaml", Measurement.strict_over_ocaml, ".2f"),
    ("int / nat", lambda m: m.over_source("int"), ".2f"),
    ("Pure / source", lambda m: m.over_source("pure"), ".2f"),
    ("REC by name / PCF", lambda m: m.over_source("rec-name"), ".2f"),
    ("REC by value / PCF", lambda m: m.over_source("rec-value"), ".2f"),
    ("pcfc build s", lambda m: m.builds.get("pcfc"), ".3f"),
    ("GHC build s", lambda m: m.builds.get("ghc"), ".3f"),
    ("Build / GHC", Measurement.build_over_ghc, ".2f"),
]


def table(heading: Row, rows: Sequence[Row]) -> str:
    """The first column is text, and the others are aligned as numbers."""
    widths = [max(3, *map(len, column)) for column in zip(heading, *rows)]

    def line(cells: Row) -> str:
        padded = [cells[0].ljust(widths[0]), *map(str.rjust, cells[1:], widths[1:])]
        return "| " + " | ".join(padded) + " |\n"

    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    return "".join(map(line, [heading, rule, *rows]))


def program_table(measurements: Sequence[Measurement],
                  columns: Sequence[tuple[str, Figure, str]]) -> str:
    """Leaves out the columns and the rows that would be empty."""
    columns = [column for column in columns if figures(measurements, column[1])]
    rows = [[m.program.name, *("" if figure(m) is None else format(figure(m), style)
                               for _, figure, style in columns)] for m in measurements]
    rows = [row for row in rows if any(row[1:])]
    return table(["Program", *(column[0] for column in columns)], rows) if rows else ""


def figures(measurements: Sequence[Measurement], figure: Figure) -> dict[str, float]:
    return {m.program.name: value for m in measurements if (value := figure(m)) is not None}


def verdict(what: str, value: float, target: float, at_least: bool = False) -> Row:
    met = value >= target if at_least else value <= target
    return [what, f"{value:.3g}" if value < 100 else f"{value:.0f}",
            f"{'at least' if at_least else 'at most'} {target:g}", "yes" if met else "NO"]


def build_growth(shape: str, short: float, long: float) -> Row:
    return verdict(f"Time to build {LONG:,} {shape} ({long:.2f} s) "
                   f"over {SHORT:,} ({short:.2f} s)", long / short, 12)


def optimising_cost(build: HardBuild, over_unoptimised: float) -> Row:
    return verdict(f"Time to build {build.title}, over `-O0`", over_unoptimised, build.target)


def loop_growth(short: float, long: float) -> Row:
    return verdict(f"Time for a step in a loop of {LONG_LOOP:,} steps over one of {SHORT_LOOP}",
                   long / short, 2)


def machine_speed(name: str, engine: float, native: float) -> Row:
    return verdict(f"Stack back end ({native / 1e6:.0f} million transitions a second) over the "
                   f"engine, on {name}", native / engine, 30, at_least=True)


def target_table(measurements: Sequence[Measurement], other_rows: Sequence[Row]) -> str:
    rows: list[Row] = []
    cliffs = [m for m in measurements if m.program.part == "cliff"]
    others = [m for m in measurements if m not in cliffs]
    # Solved recurrences would swamp the means.
    solved = [m for m in others if m.program.group == "peano"]
    ordinary = [m for m in others if m not in solved]

    def mean(what: str, among: Sequence[Measurement], figure: Figure, target: float) -> None:
        if values := figures(among, figure):
            rows.append(verdict(f"{what}, geometric mean of {len(values)}",
                                geometric_mean(values.values()), target))

    def worst(what: str, figure: Figure, target: float,
              among: Sequence[Measurement] = measurements) -> None:
        if values := figures(among, figure):
            name = max(values, key=values.__getitem__)
            rows.append(verdict(f"{what}, worst (`{name}`)", values[name], target))

    mean("Time over GHC on `Natural`", ordinary, Measurement.over_natural, 0.2)
    worst("Time over GHC on `Natural`", Measurement.over_natural, 1.1, others)
    mean("Time over the word peer", ordinary, Measurement.over_word_peer, 0.5)
    worst("Time over the word peer", Measurement.over_word_peer, 1.1, others)
    wide = [m for m in measurements if m.program.group == "wide"]
    worst("Products of two words: time over C", Measurement.over_c, 1.5, wide)
    corners = [m for m in measurements if m.program.part == "corner"]
    mean("Corners: time over the best peer", corners, Measurement.over_best_peer, 0.55)
    worst("Corners: time over the best peer", Measurement.over_best_peer, 1.1, corners)
    mean("Cliffs: time over the best peer", cliffs, Measurement.over_best_peer, 0.7)
    worst("Cliffs: time over the like peer", Measurement.over_like_peer, 1.1, cliffs)
    for name, value in figures(solved, lambda m: ratio(1, m.over_word_peer())).items():
        rows.append(verdict(f"Speed-up of `{name}` over its word peer", value, 50, at_least=True))
    mean("Strict: time over OCaml", ordinary, Measurement.strict_over_ocaml, 0.8)
    worst("Strict: time over OCaml", Measurement.strict_over_ocaml, 1.5, others)
    mean("Time on `int` over `nat`", ordinary, lambda m: m.over_source("int"), 1.25)
    worst("Time on `int` over `nat`", lambda m: m.over_source("int"), 1.25, ordinary)
    worst("Peak memory over GHC on `Natural`", Measurement.memory_over_natural, 1.0)
    worst("Time from renamed `lrec-pure` over source", lambda m: m.over_source("pure"), 1.25)
    for strategy in STRATEGIES:
        worst(f"Time of REC by {strategy} over PCF", lambda m: m.over_source(f"rec-{strategy}"), 2)
    mean("Time to build over `ghc -O2`", others, Measurement.build_over_ghc, 0.17)
    mean("The same for the cliffs", cliffs, Measurement.build_over_ghc, 0.17)
    worst("Time to build over `ghc -O2`", Measurement.build_over_ghc, 0.25)
    rows += other_rows
    return table(VERDICT_HEADING, rows) if rows else ""


def ablation_tables(passes: Sequence[str], slowdowns: Mapping[str, Mapping[str, float]]) -> str:
    """`slowdowns` is by program, and then by each pass that changes the program."""
    rows = []
    gains: dict[tuple[str, str], float] = {}
    for name in passes:
        ratios = {program: of[name] for program, of in slowdowns.items() if name in of}
        gains |= {(program, name): 1 / value for program, value in ratios.items()}
        ranked = [f"{'over ' if ratios[it] >= SLOWEST else ''}{ratios[it]:.2f} (`{it}`)"
                  for it in sorted(ratios, key=ratios.__getitem__)] or [""]
        rows.append([f"`{name}`", str(len(ratios)), ranked[-1], ranked[0]])
    tables = [table(["Pass", "Programs changed", "Time without it, most", "Least"], rows)]
    if gains:
        program, name = max(gains, key=gains.__getitem__)
        tables.append(table(VERDICT_HEADING, [verdict(
            f"Speed-up without a pass, worst (`{program}` without `{name}`)",
            gains[program, name], 1.25)]))
    return "\n".join(tables)


def markdown(measurements: Sequence[Measurement], other_rows: Sequence[Row]) -> str:
    tables = [program_table(measurements, TIME_COLUMNS), program_table(measurements, OTHER_COLUMNS),
              target_table(measurements, other_rows)]
    return "\n".join(filter(None, tables))
