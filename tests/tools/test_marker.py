"""pcf-mark, from its command line."""

import csv
import signal
import subprocess
from pathlib import Path

from harness import CHECKOUT, PATIENCE, PCFC, CliTest, heed_ctrl_c, wait_until

PCF_MARK = PCFC.with_name("pcf-mark")
SAMPLE = Path(__file__).with_name("marking")
EXAMPLE = CHECKOUT / "pcf-examples/marking"
PLUS = "let rec plus m n = ifz n then m else succ (plus m (pred n))\n"
ITERATE = "let iterate n f x = rec n { z => x | s _ with y => f y }\n"
TIMES = "let times m n = iterate n (plus m) 0\n"
TELL = "let tell f = if f true ⊥ then 1 else 0\n"
RIGHT = PLUS + ITERATE + TIMES + TELL
FULL = "1 2 1 2"


class Marker(CliTest):
    def mark(self, *submissions, sheet=EXAMPLE / "sheet.toml"):
        """The marks, without the total, by student."""
        self.table = self.execute(PCF_MARK, sheet, "--csv=marks.csv", "--feedback=feedback", "--",
                                  *submissions).stdout
        with open(self.folder / "marks.csv", encoding="utf-8-sig", newline="") as file:
            return {row[0]: " ".join(row[1:-1]) for row in list(csv.reader(file))[1:]}

    def expect(self, cases, **sheet):
        """Each case is a text, its marks, and what its feedback must say."""
        marks = self.mark(*(self.write(f"s{n}.pcf", case[0]) for n, case in enumerate(cases)),
                          **sheet)
        for n, (text, expected, *said) in enumerate(cases):
            with self.subTest(text[:300]):
                feedback = (self.folder / f"feedback/s{n}.txt").read_text()
                self.assertEqual(marks[f"s{n}"], expected, feedback[:2000])
                for words in said:
                    self.assertIn(words, feedback)
                self.assertNotIn("sum m", feedback)

    def test_the_sample(self):
        self.mark(*SAMPLE.glob("submissions/*"), sheet=SAMPLE / "sheet.toml")
        self.assertEqual((self.folder / "marks.csv").read_bytes(),
                         (SAMPLE / "marks.csv").read_bytes())

    def test_a_mistake_costs_only_what_uses_it(self):
        self.expect([(PLUS + scratch + "\n" + ITERATE + TIMES + TELL, FULL) for scratch in [
            "let x = (1 +", "(* open", "let x = 1 /* open", "???", "plus true", "let y : int = -1",
            "let p = print 1", "Y succ", "let f s z = (s (s z)", "type nat = bool",
            "what is this ?\n" * 300, "let left_or = 0\nlet true = 0\nlet true = 0 < 1"]] + [
            (RIGHT.replace("pred n))", "pred n)"), "0 2 1 2", "s12.pcf:1:58: error",
             "expected `)`"),
            (("\n" + RIGHT.replace("pred n))", "pred n) (*")).replace("\n", "\n  "), "0 2 1 2"),
            ("x = (1\n" + TELL.replace("let tell f =", "tell = fun f ->"), "0 0 0 2"),
            (PLUS + ITERATE[:-1] + " in\n" + TIMES + TELL, "1 0 1 2", ".pcf:2:"),
            (RIGHT.replace("let tell", "Tell"), "1 2 1 0", "a top-level `let tell"),
            (ITERATE + TIMES, "0 2 1 0", "`plus` is not defined"),
            (RIGHT + "let tell (f : int) = 1", "1 2 1 0", "naturals"),
            (RIGHT + "let t = tell\nlet tell f = print (t f)", "1 2 1 0", "does not allow `print`"),
            (RIGHT + "let plus m n = 5", "0.5 2 1 2", "`plus 0 0` is 5, but with the model",
             "Of its 2 definitions the last counts"),
            (RIGHT + "let times m n = sum", "1 2 0 2", "`sum` is not defined")])

    def test_marks_are_not_won_without_the_work(self):
        self.expect([
            (RIGHT + "let add a b = a + b\nlet plus = add", "0 2 1 2", "`+` is not allowed"),
            (RIGHT + "let succ n = n + 1\n" + PLUS, "0 2 1 2"),
            (RIGHT + "let iterate n f x = Y (fun r k -> ifz k then x else f (r (k - 1))) n",
             "1 0 1 2", "System T"),
            (RIGHT + "let iterate n f (x : nat) = x", "1 0 1 2", "must have type"),
            (RIGHT + "let times m n = rec n { z => 0 | s _ with r => r + m }", "1 2 0 2"),
            (RIGHT + "let times m n = m × n", "1 2 0 2"),
            (RIGHT + "let times m n = if n < 12 then iterate n (plus m) 0 else 0", "1 2 0 2",
             "`times 1 13` is 0"),
            (RIGHT + "let right_or a b = ⊥\nlet tell f = if f true true then 1 else 0", "1 2 1 0")])

    def test_no_file_stops_the_others(self):
        doubling = "let f x = (x, x)\n" + "let f x = f (f x)\n" * 30 + "let tell = f\n"
        self.expect([
            ("", "0 0 0 0"), (b"\0\1\2\0\0\0\3", "0 0 0 0", "cannot read"),
            (RIGHT + " " * 2_000_000, "0 0 0 0", "1 MiB"), (RIGHT + doubling, "1 2 1 0", "limit"),
            (RIGHT + "let rec plus m n = succ (plus m n)", "0 2 1 2", "out of fuel"),
            (RIGHT + "let tell f = 9 ^ 9 ^ 9 ^ 9", "1 2 1 0", "bits"), (RIGHT, FULL)])

    def test_files_as_people_save_them(self):
        windows = RIGHT.replace("⊥", "_|_").replace("\n", " -- é\r\n")
        (self.folder / "Zoë B.").mkdir()
        self.write("Zoë B./1.pcf", PLUS + "(* open")
        self.write("Zoë B./2.PCF", ITERATE + TIMES + TELL)
        self.write("Zoë B./notes.txt", "let plus = 0")
        files = [self.write(f"{encoding} é.pcf", windows.encode(encoding))
                 for encoding in ("utf-16", "utf-8-sig", "cp1252")]
        self.assertEqual(self.mark("Zoë B./", *files),
                         dict.fromkeys(["Zoë B.", *(file.stem for file in files)], FULL))
        self.assertTrue((self.folder / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbf"))

    def test_a_name_stays_text_and_in_its_folder(self):
        names = ["=1+1", "-2", "007", 'a,"b', "\x1b[2Jx\ny", ".."]
        marks = self.mark(*(self.write(f"{name}.pcf", "\x1b[2J").name for name in names))
        self.assertCountEqual(marks, ["'=1+1", "'-2", "'007", 'a,"b', "\ufffd[2Jx\ufffdy", ".."])
        self.assertNotIn("\x1b", self.table)
        self.assertCountEqual([file.name for file in (self.folder / "feedback").iterdir()],
                              [f"{name}.txt" for name in names])

    def test_a_link_to_the_model_is_not_followed(self):
        (self.folder / "b").mkdir()
        for link in ("a.pcf", "b/c.pcf"):
            (self.folder / link).symlink_to(EXAMPLE / "model.pcf")
        self.assertEqual(self.mark("a.pcf", "b/"), {"a": "0 0 0 0", "b": "0 0 0 0"})

    def test_nothing_is_marked_after_a_mistake_of_the_lecturer(self):
        self.write("a.pcf", RIGHT)
        self.write("model.pcf", "let f n = n + 1")
        for lines, message in [
                ("pionts = 1", "4:1: error: there is no key `pionts`"),
                ('type = "nat ->"', "4:8: error: expected a type"),
                ('tests = { "g 1" = "2" }', "4:11: error: `g` is not defined"),
                ('tests = { "f 1" = 2 }', "4:19: error: what a test prints is a string"),
                ('forbid = ["plus"]', "4:11: error: `plus` is no operator"),
                ('given = ["f"]', "4:10: error: no earlier exercise"),
                ('forbid = ["+"]', "3:8: error: the model does not get full marks")]:
            self.write("s.toml", f'model = "model.pcf"\n[[exercise]]\nname = "f"\n{lines}')
            outcome = self.execute(PCF_MARK, "s.toml", "a.pcf", "--csv=marks.csv", status=1)
            self.assertIn(f"s.toml:{message}", outcome.stderr)
        (self.folder / "a").mkdir()
        for words, message in [(["a", "a.pcf", "--csv=marks.csv"], "two submissions have the name"),
                               (["--csv", "model.pcf", "a.pcf"], "a source file"),
                               (["b.pcf"], "cannot read 'b.pcf'")]:
            self.assertIn(message, self.execute(PCF_MARK, EXAMPLE / "sheet.toml", *words,
                                                status=1).stderr)
        self.assertNotIn("marks.csv", self.files())

    def test_a_sheet_with_no_model_and_one_that_is_strict(self):
        sheet = self.write("s.toml", 'strategy = "strict"\nintegers = true\n[[exercise]]\n'
                           'name = "f"\ntype = "int -> bool"\n'
                           'tests = { "f (-1)" = "-1\\nfalse", "f 0" = "0\\ntrue", "f ⊥" = "⊥" }')
        self.expect([("let f n = iszero (print n)", "1"), ("let f n = n == 0", "0.33"),
                     ("let f (n : nat) = iszero (print n)", "0")], sheet=sheet)

    def test_an_interrupted_run_leaves_the_earlier_csv(self):
        self.write("marks.csv", "earlier")
        files = [self.write(f"s{n}.pcf", RIGHT).name for n in range(500)]
        with subprocess.Popen([PCF_MARK, EXAMPLE / "sheet.toml", *files, "--csv=marks.csv",
                               "--feedback=feedback"], cwd=self.folder,
                              preexec_fn=heed_ctrl_c) as marker:
            wait_until((self.folder / "feedback/s0.txt").exists)
            marker.send_signal(signal.SIGINT)
            self.assertEqual(marker.wait(PATIENCE), -signal.SIGINT)
        self.assertEqual((self.folder / "marks.csv").read_text(), "earlier")
