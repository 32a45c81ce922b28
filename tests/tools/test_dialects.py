"""pcf-fuzz --dialect and pcfc --emit=source, on real compilers and on stand-ins."""

import re
import shlex
import sys
from pathlib import Path

from harness import PCFC, CliTest

PCF_FUZZ = PCFC.with_name("pcf-fuzz")
PCF_TEST = PCFC.with_name("pcf-test")
COURSES = ["fd4", "miniml", "dowek-levy"]
REAL_COMPILERS = [("ocaml", "all.ml", "ocamlopt all.ml -o all && ./all"),
                  ("haskell", "All.hs", "ghc -v0 All.hs -o all && ./all"),
                  ("scheme", "all.scm", "chezscheme --script all.scm")]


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
                              ("dowek-levy", "fun x y -> x"), ("dowek-levy", "1 let"),
                              ("fd4", "let x : Nat = 1 let x : Nat = 2"),
                              ("miniml", "let x1 = 1;;"), ("miniml", "let x' = 1;;")]:
            command = stand_in(dialect).format(input=self.write("bad", text))
            self.assertIn("syntax error", self.execute("sh", "-c", command, status=1).stderr)

    def test_names_keep_to_the_rules(self) -> None:
        self.write("names.pcf", """let x1 = 1 let x2 = 2 let x = 3 let xa = 4 let is' = 5
let old n = x + n let x = 6 let rec type1 type1 = type1 + x let monus = 7 let result = 8
old (x1 + x2 + x + xa + is' + type1 (result - monus))""")
        for dialect in COURSES:
            self.pcfc("names.pcf", "--emit=source", f"--dialect={dialect}", "-o", "names")
            printed = self.execute("sh", "-c", stand_in(dialect).format(input="names")).stdout
            self.assertEqual(printed.split()[-1], "28")

    def test_the_annotations_are_right(self) -> None:
        for dialect in ["fd4", "miniml"]:
            self.fuzz(dialect, "--count=30", "--run", f"'{PCFC}' eval --strategy=strict {{input}}")

    def test_real_compilers_agree(self) -> None:
        self.fuzz("scheme", "--count=25", "--run", "chezscheme --script {input}")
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
                [program] = set(expected.parent.glob("seed*")) - {expected}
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

    def test_reduction_keeps_the_message_and_like_findings_are_counted(self) -> None:
        # Most programs with the first fault also have the second, which is far smaller.
        self.write("faults.sh", f"""
            grep -q 'let rec' "$1" && echo "$1:$$: internal error: no recursion" >&2 && exit 70
            grep -q ' - ' "$1" && echo "$1:$$: internal error: no minus" >&2 && exit 70
            exec '{PCFC}' eval --strategy=strict "$1" """)
        report = self.fuzz("fd4", "--run", "sh faults.sh {input}", "--count=20", "--keep-going",
                           "--reduce-seconds=3", status=1)
        counts = [int(count) for count in re.findall(r"crash: (\d+) programs", report)]
        self.assertEqual((len(counts), report.count("Saved as")), (2, 2))
        self.assertIn(f"{sum(counts)} disagreements", report)
        findings = self.folder / "fuzz-findings"
        self.assertEqual(len(list(findings.glob("unreduced/*.fd4"))), sum(counts))
        for program in findings.glob("*.fd4"):
            reduced = program.read_text()
            whole = (findings / "unreduced" / program.name).read_text()
            self.assertLess(len(reduced), len(whole))
            self.assertEqual("let rec" in reduced, "let rec" in whole)

    def test_like_wrong_outputs_are_counted(self) -> None:
        wrong = f"sed 's/print \"a=/print \"/' {{input}} | '{PCFC}' eval --strategy=strict -"
        report = self.fuzz("fd4", "--run", wrong, "--count=12", "--keep-going", status=1)
        self.assertRegex(report, r"wrong output: \d+ programs")
        self.assertEqual(report.count("Saved as"), 1)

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

    def test_pcf_test_runs_a_suite_in_any_language(self) -> None:
        for dialect in COURSES:
            self.fuzz(dialect, "--save-suite", dialect, "--count=3")
            report = self.execute(PCF_TEST, dialect, f"--dialect={dialect}", "--run",
                                  stand_in(dialect)).stdout
            self.assertEqual(report, "3 passed, 0 failed\n")
        self.write("fd4/own.txt", 'let x : Nat = print "" (1 - 2)')
        self.write("fd4/own.txt.out", "0\r\n")
        self.write("fd4/seed_1_program_0.o", b"\x7fELF\0\0\0\1")
        littering = "touch {input}.c; " + stand_in("fd4")
        self.assertIn("4 passed", self.execute(PCF_TEST, "fd4", "--run", littering).stdout)
        self.assertEqual(list(self.folder.glob("fd4/*.c")), [])
        report = self.execute(PCF_TEST, "fd4/own.txt", "--run", stand_in("fd4", "below-zero"),
                              status=1).stdout
        repeat = report.split("repeat: ")[1].split("\n")[0]
        self.assertEqual(self.execute("sh", "-c", repeat).stdout, "-1\n")
        self.fuzz("ocaml", "--save-suite=ocaml", "--count=2")
        self.execute(PCF_TEST, "ocaml", "--compiler", "ocamlopt {input} -o {output}")

    def test_a_dialect_has_no_choice_of_languages(self) -> None:
        refusal = self.execute(PCF_FUZZ, "--dialect=fd4", "--languages=lrec", "--print", status=2)
        self.assertIn("do not apply with --dialect", refusal.stderr)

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
                ("fd4", "let id x = x\nlet g y = id id y\ng 1", "2:14", "polymorphism"),
                ("scheme", "fun (a, b) -> a", "1:5", "patterns for pairs"),
                ("haskell", "print 1", "1:1", "`print`"),
                ("ocaml", "fix x -> succ x", "1:1", "recursion on a term")]:
            self.write("lacking.pcf", text)
            self.assertIn(f"lacking.pcf:{place}: error: the dialect {dialect} has no {what}",
                          self.refusal(1, "lacking.pcf", "--emit=source", f"--dialect={dialect}"))

    def test_no_name_clashes_with_the_other_language(self) -> None:
        names = ("sequence mapM main show number both monus quotient recursor define Lambda car "
                 "display max val method where data n t self result").split()
        self.write("names.pcf", "".join(f"let {name} n = n - 1\n" for name in names)
                   + " + ".join(f"{name} 2" for name in names))
        for dialect, name, command in REAL_COMPILERS:
            self.pcfc("names.pcf", "--emit=source", f"--dialect={dialect}", "-o", name)
            self.assertEqual(self.execute("sh", "-c", command).stdout, f"{len(names)}\n")

    def test_whole_programs_take_arguments_and_print_as_pcfc_does(self) -> None:
        self.write("all.pcf", """let Ünï = 3 let of' = fun x -> x
let rec even n = n == 0 || odd (n - 1) and odd n = n != 0 && even (n - 1)
let even = (even 4, cond 0 1, iszero Ünï + ifz 2 { z => 0 | s p => p })
even
let rec up n = ifz n then 0 else down (n - 1) and down n = up n + 7 % 0 + 2 ^ n in up 3
fun n b -> ((of' n - 9, not b), (-7 / 2 : int))""")
        for dialect, name, command in REAL_COMPILERS:
            self.pcfc("all.pcf", "--emit=source", f"--dialect={dialect}", "-o", name)
            self.assertEqual(self.execute("sh", "-c", command + " 5 true").stdout,
                             self.pcfc("eval", "all.pcf", "5", "true"))

    def test_patterns_are_written_where_the_dialect_has_them(self) -> None:
        self.write("pairs.pcf", "let (a, f) = (3, fun (x, y) -> x + y)\nf (a, 4)")
        for dialect, name, command in REAL_COMPILERS[:2]:
            self.pcfc("pairs.pcf", "--emit=source", f"--dialect={dialect}", "-o", name)
            self.assertEqual(self.execute("sh", "-c", command).stdout, "7\n")
