"""What `pcfc compare` and `pcf-mark` cost."""

import json
import shutil
from dataclasses import replace

import report
from builders import Builders
from suite import FOLDER
from timing import BenchError, Cost

SAMPLE = FOLDER.parent.parent / "tests/tools/marking"
FEW_RUNS, MANY_RUNS = 10_000, 100_000
CLASS = 300


def comparing(builders: Builders) -> list[report.Row]:
    source = builders.work / "compared.pcf"
    source.write_text("let left f = f 0 + f 0\nlet right f = 2 * f 0\n", encoding="utf-8")

    def cost(runs: int) -> Cost:
        command = [str(builders.pcfc), "compare", str(source), "-e", "left", "-e", "right",
                   f"--runs={runs}", "--format=json"]
        line = builders.stopwatch.capture(command)[0].strip()
        if json.loads(line)["runs"] != runs:
            raise BenchError(f"the comparison ended early: {line}")
        return builders.stopwatch.weigh(command, line)

    few, many = cost(FEW_RUNS), cost(MANY_RUNS)
    return [report.verdict(f"Memory of `pcfc compare` ({MANY_RUNS / many.seconds:,.0f} contexts a "
                           f"second) for {MANY_RUNS:,} contexts over {FEW_RUNS:,}",
                           many.peak_mib / few.peak_mib, 1.1)]


def marking(builders: Builders) -> list[report.Row]:
    """Every tenth submission is the endless one, and the others take turns."""
    endless = SAMPLE / "submissions/endless.pcf"
    others = sorted(set(SAMPLE.glob("submissions/*")) - {endless})
    folder = builders.work / "class"
    folder.mkdir(exist_ok=True)
    files = [shutil.copy(others[n % len(others)] if n % 10 else endless, folder / f"s{n:04}.pcf")
             for n in range(10 * CLASS)]
    command = [builders.pcfc.with_name("pcf-mark"), SAMPLE / "sheet.toml"]
    patient = replace(builders.stopwatch, timeout=10 * builders.stopwatch.timeout)
    one, ten = (patient.weigh([*command, *files[:count]]) for count in (CLASS, 10 * CLASS))
    return [report.verdict(f"Seconds to mark {CLASS} submissions", one.seconds, 60),
            report.verdict("Time to mark ten times as many, over that", ten.seconds / one.seconds,
                           11),
            report.verdict(f"Its memory ({ten.peak_mib:.0f} MiB), over that",
                           ten.peak_mib / one.peak_mib, 1.2)]
