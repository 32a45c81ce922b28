"""What compiled code says of a run that has no end."""

import signal

from harness import ENDLESS, PATIENCE, CliTest


class Loops(CliTest):
    def test_a_loop_names_its_definition(self) -> None:
        for name, text, where in [
            ("a.pcf", "let g n = n\nlet rec f n = ifz n then 0 else f n\ng (f 1)",
             "in `f`, defined at a.pcf:2"),
            ("a.pcf", "let f n =\n  let rec x = x + n in x\nf 1", "in `x`, defined at a.pcf:2"),
            ("a.pcf", "let fine n = n + 1\nlet rec stuck n = 1 + stuck n\nfine (stuck 2)",
             "in `stuck`, defined at a.pcf:2"),
            ("a.pcf", "\nY (fun x -> x) + 1", "at a.pcf:2"),
            ("a.rec", "g(n) = n\nf(n) = f(n)\ng(f(1))", "in `f`, defined at a.rec:2"),
            ("a.lrec", "\ndef o : N = Y (\\x. x);\no", "in `o`, defined at a.lrec:2"),
        ]:
            with self.subTest(text):
                self.assertEqual(self.refusal(3, "run", self.write(name, text).name),
                                 f"error: a loop was detected {where}: this result has no value\n")

    def test_a_thunk_that_needs_itself_names_its_definition(self) -> None:
        self.write("p.pcf", "let one = 1\nlet rec p = (snd p + one, fst p)")
        self.write("a.pcf", "let rec q = (1, fst q)\nsnd q + fst p")
        self.assertIn("detected in `p`, defined at p.pcf:2:",
                      self.refusal(3, "run", "a.pcf", "--prelude=p.pcf", "-O0"))

    def test_an_overflow_points_to_the_calls(self) -> None:
        self.write("a.pcf", "let rec f n = 1 + f (n + 1) * 2 - n\nf 0")
        self.assertIn("`pcfc explain calls`",
                      self.refusal(3, "run", "a.pcf", env={"PCF_STACK": "16M"}))

    def test_a_sigsegv_that_was_sent_is_no_overflow(self) -> None:
        self.write("a.pcf", ENDLESS + "1\nup 1")
        for command in ("run", "eval"):
            with self.subTest(command):
                process = self.start(command, "a.pcf", "--strategy=value")
                assert process.stdout is not None
                self.assertEqual(process.stdout.readline(), "1\n")
                process.send_signal(signal.SIGSEGV)
                self.assertEqual(process.wait(PATIENCE), -signal.SIGSEGV)
