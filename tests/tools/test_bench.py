"""The benchmark harness. Nothing here depends on how long a program takes, or needs a peer."""

from dataclasses import replace
from xml.etree import ElementTree

import ablation
import chart
import editor
import report
import scaling
import transitions
from builders import Builders
from harness import PCFC, CliTest
from measure import Measurement
from suite import Program, read_suite
from timing import BenchError, Cost, Stopwatch


def measured(name: str, group: str, part: str = "core", flags: str = "",
             **seconds: float) -> Measurement:
    return Measurement(Program(name, group, [], [], "", part, flags.split()),
                       {way: Cost(time, 1) for way, time in seconds.items()})


MEASUREMENTS = [measured("a", "numbers", pcfc=1, natural=8, word=4, ocaml=2, strict=4, int=1.5),
                measured("b", "big", pcfc=1, natural=2),
                measured("c", "peano", pcfc=1, natural=1000, word=100)]


class BenchTest(CliTest):
    def builders(self) -> Builders:
        return Builders(PCFC, [], self.folder, Stopwatch(repeat=1, timeout=300))

    def test_every_program_gives_its_listed_result(self) -> None:
        builders = self.builders()
        for program in read_suite():
            with self.subTest(program.name):
                for peer in program.peers:
                    self.assertIn("main", builders.peer_source(program, peer))
                executable = builders.compile(program.source, program.name, *program.flags)
                builders.stopwatch.run([executable, *program.arguments], program.result)

    def test_a_wrong_result_is_refused(self) -> None:
        with self.assertRaisesRegex(BenchError, "printed '1', not '2'"):
            self.builders().stopwatch.run(["printf", r"2\n1\n"], "2")

    def test_the_pure_form_runs_with_no_name_kept(self) -> None:
        builders = self.builders()
        [fib] = [program for program in read_suite() if program.name == "fib"]
        builders.stopwatch.run([builders.compile_pure(fib), "10"], "55")
        self.assertNotRegex((self.folder / "fib.lrec").read_text(), "fib|main|add|cond")

    def test_the_pure_form_keeps_its_texts(self) -> None:
        builders = self.builders()
        [lines] = [program for program in read_suite() if program.name == "lines"]
        output, _, _ = builders.stopwatch.capture([builders.compile_pure(lines), "3"])
        self.assertEqual(output.splitlines()[:3], ["1", "2", "fizz 9"])

    def test_the_long_programs_compute_what_is_expected(self) -> None:
        for shape in scaling.SHAPES:
            self.assertGreater(scaling.time_to_build(self.builders(), shape, 20), 0)

    def test_the_hard_builds_are_well_typed(self) -> None:
        for build in scaling.HARD_BUILDS:
            source = self.folder / "hard.pcf"
            source.write_text(build.source)
            self.assertIn("nat -> nat", self.pcfc("check", source))

    def test_the_language_server_takes_the_edits(self) -> None:
        self.assertGreater(min(editor.costs(self.builders(), lines=20, edits=12)), 0)

    def test_a_long_loop_is_cut_into_pieces_that_all_have_word_versions(self) -> None:
        builders = self.builders()
        loop = scaling.build_loop(builders, scaling.LONG_LOOP)
        builders.stopwatch.run([loop, "1"], str(scaling.expected_result(scaling.LONG_LOOP)))
        code = self.pcfc(loop.with_suffix(".pcf"), "--emit=machine", "--verify-each")
        headings = [line for line in code.splitlines() if line.startswith("code loop#")]
        self.assertGreater(len(headings), 1)
        self.assertTrue(all(line.endswith("with words:") for line in headings), headings)

    def test_the_engine_and_the_stack_back_end_count_alike(self) -> None:
        builders = self.builders()
        for workload in transitions.WORKLOADS:
            arguments = ["6"] * len(workload.for_engine.split())
            engine, native = [transitions.steps_of(builders, [*command, *arguments])
                              for command in transitions.commands(builders, workload)]
            self.assertEqual(engine, native)

    def test_means_take_the_faster_word_peer_and_leave_peano_out(self) -> None:
        table = report.target_table(MEASUREMENTS, [report.build_growth("lets", 1, 20)])
        for row in [r"`Natural`, geometric mean of 2 +\| +0.25 \| +at most 0.2 \| +NO",
                    r"word peer, geometric mean of 1 +\| +0.5 \| +at most 0.5 \| +yes",
                    r"`c` over its word peer +\| +100 \| +at least 50 \| +yes",
                    r"OCaml, worst \(`a`\) +\| +2 \| +at most 1.5 \| +NO",
                    r"`nat`, geometric mean of 1 +\| +1.5 \| +at most 1.25 \| +NO",
                    r"5,000 lets.*\| +20 \| +at most 12 \| +NO"]:
            self.assertRegex(table, row)

    def test_corners_take_the_best_peer_but_not_c(self) -> None:
        table = report.target_table([
            measured("d", "big", "corner", pcfc=4, natural=2, word=3, c=1),
            measured("e", "output", "corner", pcfc=1, ocaml=8), *MEASUREMENTS], [])
        self.assertRegex(table, r"best peer, geometric mean of 2 +\| +0.5 \| +at most 0.55 \| +yes")
        self.assertRegex(table, r"best peer, worst \(`d`\) +\| +2 \| +at most 1.1 \| +NO")

    def test_cliffs_are_held_to_the_peer_with_their_order(self) -> None:
        table = report.target_table([
            measured("lazy", "pairs", "cliff", pcfc=4, natural=8, word=5, ocaml=1),
            measured("eager", "pairs", "cliff", "--strategy=strict", pcfc=4, word=1, ocaml=2),
            *MEASUREMENTS], [])
        self.assertRegex(table, r"Cliffs: .* best peer, geometric mean of 2 +\| +4 \|")
        self.assertRegex(table, r"like peer, worst \(`eager`\) +\| +2 \| +at most 1.1 \| +NO")
        self.assertRegex(table, r"word peer, geometric mean of 1 ")

    def test_ablation_times_the_passes_that_change_a_program(self) -> None:
        [fib] = [program for program in read_suite() if program.name == "fib"]
        ratios = ablation.slowdowns(self.builders(), replace(fib, arguments=["10"], result="55"))
        self.assertIn("words", ratios)
        self.assertNotIn("unpack", ratios)

    def test_ablation_names_the_pass_that_does_harm(self) -> None:
        tables = report.ablation_tables(["p", "q", "r"], {"a": {"p": 2, "q": 0.5}, "b": {"p": 5}})
        self.assertRegex(tables, r"`p` +\| +2 \| +over 5.00 \(`b`\) \| +2.00 \(`a`\)")
        self.assertRegex(tables, r"`r` +\| +0 \|")
        self.assertRegex(tables, r"\(`a` without `q`\) +\| +2 \| +at most 1.25 \| +NO")

    def test_the_chart_labels_each_ratio(self) -> None:
        labels = [element.text for element in ElementTree.fromstring(chart.svg(MEASUREMENTS))]
        self.assertLessEqual({"a", "b", "c", "0.12", "0.5", "0.01"}, set(labels))
