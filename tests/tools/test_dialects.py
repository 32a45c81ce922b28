"""pcf-fuzz --dialect and pcfc --emit=source, on real compilers and on stand-ins."""

import shlex
import sys
from pathlib import Path

from harness import PCFC, CliTest

PCF_FUZZ = PCFC.with_name("pcf-fuzz")
PCF_TEST = PCFC.with_name("pcf-test")
COURSES = ["fd4", "miniml", "dowek-levy"]


def stand_in(dialect: str, fault: str = "none") -> str:
    script = Path(__file__).with_name("course.py")
    return shlex.join([sys.executable, "-S", str(script), dialect, fault]) + " {input}"


class DialectTest(CliTest):
    def fuzz(self, dialect: str, *words: str, status: int = 0) -> str:
        return self.execute(PCF_FUZZ, f"--dialect={dialect}", "--jobs=1", *words,
                            status=status).stdout

    def test_a_strict_reader_takes_every_program_and_agrees(self) -> None:
        for dialect in COURSES:
            report = self.fuzz(dialect, "--count=60", "--run", stand_in(dialect))
            for feature in ["capturing closure", "shadowing", "recursion", "partial application",
                            "unused argument"]:
                self.assertRegex(report, feature + r" \d+")
            self.assertNotIn("not exercised", report)

    def test_the_reader_refuses_what_is_outside_the_grammar(self) -> None:
        for dialect, text in [("fd4", "let x = 1"), ("fd4", "let x : Nat = 1 * 2"),
                              ("miniml", "(let x = 1);;"), ("miniml", "1 + 2 + 3;;"),
                              ("dowek-levy", "fun x y -> x"), ("dowek-levy", "1 let")]:
            command = stand_in(dialect).format(input=self.write("bad", text))
            self.assertIn("syntax error", self.execute("sh", "-c", command, status=1).stderr)

    def test_the_annotations_are_right(self) -> None:
        for dialect in ["fd4", "miniml"]:
            self.fuzz(dialect, "--count=30", "--run", f"'{PCFC}' eval --strategy=strict {{input}}")

    def test_ocaml_and_ghc_agree(self) -> None:
        self.fuzz("ocaml", "--count=12", "--compiler", "ocamlopt {input} -o {output}")
        self.fuzz("haskell", "--count=5", "--timeout=60", "--compiler", "ghc {input} -o {output}")

    def test_planted_faults_are_caught_and_reduced_within_the_dialect(self) -> None:
        errors = self.write("errors", "")
        for dialect, fault, kind in [
                ("fd4", "right-to-left", "wrong output"), ("fd4", "below-zero", "wrong output"),
                ("fd4", "unused-let", "wrong output"), ("fd4", "long-fix", "crash"),
                *((dialect, "dynamic-scope", "(wrong output|crash)") for dialect in COURSES)]:
            with self.subTest(f"{dialect} {fault}"):
                command = stand_in(dialect, fault) + " 2>last || ! tee -a errors <last >&2"
                report = self.fuzz(dialect, "--run", command, "-o", dialect + fault, status=1)
                self.assertRegex(report, rf"Program \d+, after \d+ s: {kind}\n")
                self.assertNotIn("syntax error", errors.read_text())
                [expected] = (self.folder / (dialect + fault)).glob("*.out")
                [program] = set(expected.parent.iterdir()) - {expected}
                self.assertLessEqual(len(program.read_text().splitlines()), 5)
                sound = self.execute("sh", "-c", stand_in(dialect).format(input=program)).stdout
                if dialect != "miniml":
                    self.assertEqual(sound, expected.read_text())
                path = str(program.relative_to(self.folder))
                self.assertIn("Repeat: " + command.replace("{input}", path), report)

    def test_each_kind_of_failure_is_named_and_kept(self) -> None:
        for kind, action in [("refusal", "echo no ifz >&2; exit 1"), ("crash", "kill -SEGV $$"),
                             ("hang", "sleep 60")]:
            script = f"if grep -q 'let rec' {{input}}; then {action}; fi; {stand_in('fd4')}"
            report = self.fuzz("fd4", "--run", script, "--timeout=0.5", "--reduce-seconds=3",
                               "-o", kind, status=1)
            self.assertIn(f"s: {kind}\n", report)
            self.assertIn("let rec", next((self.folder / kind).glob("*.fd4")).read_text())

    def test_a_wrong_dialect_is_suspected(self) -> None:
        report = self.fuzz("miniml", "--run", stand_in("fd4"), status=1)
        self.assertIn("the dialect or the command may be wrong", report)
        self.assertIn("syntax error", report)
        self.assertEqual(self.files(), [])

    def test_a_suite_keeps_to_its_largest_number(self) -> None:
        self.fuzz("fd4", "--save-suite=suite", "--count=20", "--max-number=50")
        programs = sorted((self.folder / "suite").glob("*.fd4"))
        self.assertEqual(len(programs), 20)
        for program in programs:
            expected = program.with_suffix(".out").read_text()
            self.assertEqual(self.pcfc("eval", program), expected)
            self.assertNotRegex(expected, r"(5[1-9]|[6-9]\d|\d{3})\n")

    def test_run_and_extract_work_in_pcf_test(self) -> None:
        self.write("double.pcf", "-- args: 4\n-- expect: 8\nfun n -> 2 * n")
        self.write("bad.pcf", "-- error: 2\n1 2")
        self.write("run.sh", f"v=$('{PCFC}' eval \"$@\") && echo start && echo \"it = $v\"")
        self.execute(PCF_TEST, ".", "--run", "sh run.sh {input}", "--extract", r"^it = (\d+)$")
        self.execute(PCF_TEST, ".", "--run", "sh run.sh {input}", status=1)
        self.execute(PCF_TEST, ".", "--run", "sh run.sh {input}", "--extract", "(", status=2)

    def test_a_missing_construct_is_named_where_it_stands(self) -> None:
        for dialect, text, place, what in [
                ("fd4", "1 + 2 * 3", "1:5", "`*`"), ("fd4", "fst (1, 2)", "1:5", "pairs"),
                ("fd4", "let id x = x\nid succ (id 1)", "2:10", "polymorphism"),
                ("miniml", "1 + let x = 1 in x", "1:5", "local `let`"),
                ("dowek-levy", "if true then 1 else 2", "1:1", "booleans"),
                ("haskell", "print 1", "1:1", "`print`"),
                ("ocaml", "fix x -> succ x", "1:1", "recursion on a term")]:
            self.write("lacking.pcf", text)
            self.assertIn(f"lacking.pcf:{place}: error: the dialect {dialect} has no {what}",
                          self.refusal(1, "lacking.pcf", "--emit=source", f"--dialect={dialect}"))

    def test_whole_programs_take_arguments_and_print_as_pcfc_does(self) -> None:
        self.write("all.pcf", """let (Ünï, of') = (3, fun x -> x)
let rec even n = n == 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)
let even = (even 4, cond 0 1, iszero Ünï + ifz 2 { z => 0 | s p => p })
even
fun n b -> ((of' n - 9, not b), (-7 / 2 : int))""")
        for dialect, name, compiler in [("ocaml", "all.ml", "ocamlopt"),
                                        ("haskell", "All.hs", "ghc")]:
            self.pcfc("all.pcf", "--emit=source", f"--dialect={dialect}", "-o", name)
            self.execute(compiler, name, "-o", "all")
            self.assertEqual(self.execute("./all", "5", "true").stdout,
                             self.pcfc("eval", "all.pcf", "5", "true"))
