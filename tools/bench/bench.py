#!/usr/bin/env python3
"""Measures pcfc against GHC and OCaml, and checks every result."""

import argparse
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

import ablation
import chart
import editor
import report
import scaling
import teaching
import transitions
from builders import Builders
from measure import Measurement, measure
from suite import FOLDER, Program, read_suite
from timing import BenchError, Stopwatch, lift_stack_limit

# These have programs of their own.
OWN_MEASURES = ["scaling", "stack", "editor", "compare", "mark"]
MEASURES = ["run", "strict", "int", "pure", "rec", "build", *OWN_MEASURES]
BUILD = FOLDER.parent.parent / "build"


def parse_options(suite: Sequence[Program]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/dev bench", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME",
        help="programs, groups or sets of suite.tsv (default: all). With `ablation`, times them "
             "without each pass in turn, in place of the other measures")
    add("--full", action="store_true", help="changes nothing: every program runs by default")
    add("--measures", metavar="LIST", type=lambda text: text.split(","),
        help=f"any of {','.join(MEASURES)} (default: all, but not the last five with a NAME)")
    add("--repeat", metavar="N", type=int, default=3,
        help="take the best of at least N (default: 3)")
    add("--reuse-peer-times", action="store_true",
        help="use the peers' last times: quick for tuning, but not fit to publish")
    add("--timeout", metavar="SECONDS", type=float, default=120, help="for each command")
    add("--pcfc", metavar="PATH", type=Path, default=BUILD / "release/bin/pcfc")
    add("--flags", type=shlex.split, default=[], help="for pcfc, as in --flags=-O3")
    add("--work", metavar="FOLDER", type=Path, default=BUILD / "bench",
        help="where the executables are kept")
    add("--markdown", metavar="FILE", type=Path, help="write the tables to FILE too")
    add("--chart", metavar="FILE", type=Path, help="write an SVG chart")
    options = parser.parse_args()

    options.ablation = "ablation" in options.names
    options.names = [name for name in options.names if name != "ablation"]
    if options.measures is None:
        options.measures = [m for m in MEASURES if m not in OWN_MEASURES or not options.names]
    names = sorted({name for program in suite for name in program.labels})
    for given, known in [(options.names, names), (options.measures, MEASURES)]:
        for word in given:
            if word not in known:
                parser.error(f"'{word}' is not one of {', '.join(known)}")
    if options.repeat < 1 or not options.timeout > 0:
        parser.error("--repeat and --timeout must be positive")
    return options


def is_chosen(program: Program, options: argparse.Namespace) -> bool:
    return not options.names or not program.labels.isdisjoint(options.names)


def measure_growth(builders: Builders) -> list[report.Row]:
    rows = [report.build_growth(shape, scaling.time_to_build(builders, shape, scaling.SHORT),
                                scaling.time_to_build(builders, shape, scaling.LONG))
            for shape in scaling.SHAPES]
    rows += [report.optimising_cost(build, scaling.time_over_unoptimised(builders, build))
             for build in scaling.HARD_BUILDS]
    return [*rows, report.loop_growth(scaling.time_to_loop(builders, scaling.SHORT_LOOP),
                                      scaling.time_to_loop(builders, scaling.LONG_LOOP))]


def measure_machine(builders: Builders) -> list[report.Row]:
    return [report.machine_speed(f"`{workload.file}` by {workload.strategy}",
                                 *transitions.rates(builders, workload))
            for workload in transitions.WORKLOADS]


def measure_editor(builders: Builders) -> list[report.Row]:
    time, memory = editor.costs(builders)
    return [report.verdict(f"Time for `pcfc lsp` to check {scaling.LONG:,} lines again, "
                           "over `pcfc check`", time, 1.5),
            report.verdict(f"Its memory after {editor.EDITS:,} edits over that after 10",
                           memory, 1.01)]


def run_ablation(builders: Builders, programs: Sequence[Program]) -> str:
    slowdowns = {}
    for program in programs:
        print(f"measuring {program.name}", file=sys.stderr)
        slowdowns[program.name] = ablation.slowdowns(builders, program)
    return report.ablation_tables(ablation.passes(builders), slowdowns)


def run_benchmarks(suite: Sequence[Program], options: argparse.Namespace) -> int:
    options.work.mkdir(parents=True, exist_ok=True)
    lift_stack_limit()
    builders = Builders(options.pcfc.absolute(), options.flags, options.work.absolute(),
                        Stopwatch(options.repeat, options.timeout))
    if options.ablation:
        tables = run_ablation(builders, [it for it in suite if is_chosen(it, options)])
        print(tables, end="")
        if options.markdown:
            options.markdown.write_text(tables, encoding="utf-8")
        return 0
    measurements: list[Measurement] = []
    other_rows: list[report.Row] = []
    failures: list[str] = []

    for program in suite:
        if is_chosen(program, options) and set(options.measures) - set(OWN_MEASURES):
            print(f"measuring {program.name}", file=sys.stderr)
            try:
                measurements.append(
                    measure(builders, program, options.measures, options.reuse_peer_times))
            except BenchError as error:
                failures.append(f"{program.name}: {error}")
    measurers = [measure_growth, measure_machine, measure_editor, teaching.comparing,
                 teaching.marking]
    for name, measure_rows in zip(OWN_MEASURES, measurers):
        if name in options.measures:
            print(f"measuring {name}", file=sys.stderr)
            try:
                other_rows += measure_rows(builders)
            except BenchError as error:
                failures.append(f"{name}: {error}")

    tables = report.markdown(measurements, other_rows)
    print(tables, end="", flush=True)
    for failure in failures:
        print(f"bench: error: {failure.strip()}", file=sys.stderr)
    if failures:  # Tables that lack a program must not be published.
        return 1
    if options.markdown:
        options.markdown.write_text(tables, encoding="utf-8")
    if options.chart:
        options.chart.write_text(chart.svg(measurements), encoding="utf-8")
    return 0


def main() -> int:
    suite = read_suite()
    try:
        return run_benchmarks(suite, parse_options(suite))
    except OSError as error:
        print(f"bench: error: {error.filename}: {error.strerror}", file=sys.stderr)
        return 1
    except BenchError as error:
        print(f"bench: error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
