"""pcf-fuzz --from, on compilers that evaluate too much."""

from harness import PCFC, CliTest

PCF_FUZZ = PCFC.with_name("pcf-fuzz")
PCF_TEST = PCFC.with_name("pcf-test")
SOUND = f"'{PCFC}' run -O0 {{input}}"
FIRST = {
    "first.pcf": "-- args: 4\n-- expect: 4\nlet first a b = a\nfun n -> first n (n + 1)\n",
    "first.lrec": "def first = \\a b. erase b in a;\n\\n. first n (S 1) : N -o N;\n",
    "first.rec": "first(a, b) = a\nmain(n) = first(n, n + 1)\n",
}


class VariantTest(CliTest):
    def fuzz(self, *words: str, status: int = 0):
        return self.execute(PCF_FUZZ, "--jobs=1", "--reduce-seconds=5", *words, status=status)

    def test_a_compiler_that_passes_the_original_by_value_is_caught(self) -> None:
        eager = f"'{PCFC}' eval --strategy=value --fuel=10000 {{input}}"
        for name, text in FIRST.items():
            with self.subTest(name):
                self.write(name, text)
                self.assertEqual(self.pcfc("eval", "--strategy=value", name, "4"), "4\n")
                self.fuzz("--from", name, "--count=5", "--run", SOUND)
                report = self.fuzz("--from", name, "--run", eager, "-o", "in-" + name, status=1)
                self.assertIn(f"no result, from {name}", report.stdout)
                self.execute(PCF_TEST, "in-" + name)
                self.execute(PCF_TEST, "in-" + name, "--run", eager, status=1)

    def test_only_unevaluated_terms_are_replaced(self) -> None:
        self.write("pick.pcf", "-- args: 0\nfun n -> ifz n then n + 100 else n * 200\n")
        variants = self.fuzz("--from", "pick.pcf", "--print", "--count=30").stdout
        lines = [line for line in variants.splitlines() if line.startswith("fun")]
        self.assertEqual(len(lines), 30)
        for line in lines:
            self.assertTrue(line.startswith("fun n -> ifz n then n + 100 else "), line)
            self.assertFalse(line.endswith("else n * 200"), line)
        self.assertTrue(any("fix" in line for line in lines))
        self.assertTrue(any("fix" not in line for line in lines))
        self.assertEqual(self.fuzz("--from", "pick.pcf", "--print", "--count=30").stdout, variants)

    def test_flags_and_prints_keep_their_meaning(self) -> None:
        self.write("signed.pcf",
                   "-- flags: --integers\n-- args: -1\nfun n -> if n < 0 then n else 1")
        self.write("total.pcf", "-- flags: --total\nifz 0 then 1 else 2")
        self.write("prints.pcf", "ifz print 0 then 1 else print 2")
        outcome = self.fuzz("--from", ".", "--count=6")
        self.assertIn("Varying 3 of 3 files", outcome.stderr)
        self.assertIn("integers 2; strict 2; system-t 2", outcome.stdout)
        self.assertIn("-- flags: --total\n", self.fuzz("--from", "total.pcf", "--print").stdout)

    def test_skipped_files_are_counted_by_cause(self) -> None:
        self.write("endless.pcf", "Y succ")
        self.write("huge.pcf", "let rec grow b = ifz b then 0 else grow (b * b)\ngrow 2")
        self.write("typo.pcf", "1 +")
        self.write("order.pcf", "-- flags: --strategy=eager\nifz 0 then 1 else 2")
        self.write("four.pcf", "-- args: four\nfun n -> ifz 0 then n else 1")
        self.write("whole.pcf", "1 + 2")
        self.write("term.lam", "\\ 0")
        self.assertEqual(self.fuzz("--from", ".", status=1).stderr.splitlines(), [
            "Varying 0 of 7 files",
            "Skipped 2 that pcfc rejects: ./order.pcf, ./typo.pcf",
            "Skipped 1 whose `args` do not fit: ./four.pcf",
            "Skipped 1 in a language or an order that is left out (see --languages): ./term.lam",
            "Skipped 2 that the reference cannot finish in 60,000 steps: ./endless.pcf, ./huge.pcf",
            "Skipped 1 whose terms are all evaluated: ./whole.pcf",
            "pcf-fuzz: error: no file has a variant"])
        self.assertIn("cannot read 'missing'", self.fuzz("--from", "missing", status=1).stderr)

    def test_a_course_multiplies_its_suite(self) -> None:
        self.write("own.fd4", 'let r : Nat = print "" (ifz 0 then 7 else 8 + 9)\n')
        self.write("halve.pcf", "-- args: 0\nlet pick n = ifz n then 5 else n - 1\n")
        self.write("times.pcf", "ifz 0 then 2 * 3 else 4")
        self.write("signed.pcf", "-- flags: --integers\nifz 0 then 3 - 5 else 4")
        outcome = self.fuzz("--from", ".", "--dialect=fd4", "--save-suite=suite", "--count=8")
        self.assertIn("Skipped 2 that the dialect cannot say: ./signed.pcf, ./times.pcf",
                      outcome.stderr)
        different = {path.read_text() for path in self.folder.glob("suite/*.fd4")}
        self.assertIn(f"Saved {len(different)} different programs in suite", outcome.stdout)
        outputs = [path.read_text() for path in sorted(self.folder.glob("suite/*.out"))]
        self.assertEqual(outputs, ["5\n", "7\n"] * 4)
        strict = f"'{PCFC}' eval --strategy=strict --fuel=10000"
        self.execute(PCF_TEST, "suite", "--run", strict + " {input}")
        crashing = f"if grep -q 'fix\\|rec' {{input}}; then exit 70; fi; {strict} {{input}}"
        report = self.fuzz("--from", "own.fd4", "--dialect=fd4", "--run", crashing, status=1).stdout
        self.assertRegex(report, r"s: crash\nSaved as .*, from own.fd4\n")
        self.assertIn("needs --dialect", self.fuzz("--from", "suite", status=1).stderr)

    def test_generated_programs_are_varied_too(self) -> None:
        for words in (["--languages=pcf"],
                      ["--dialect=fd4", "--run", f"'{PCFC}' eval --strategy=strict {{input}}"]):
            self.assertRegex(self.fuzz("--count=5", *words).stdout,
                             r"Variants of these programs: [1-5]\n")
