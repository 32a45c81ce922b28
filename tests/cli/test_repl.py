"""The REPL, on a pseudo-terminal and from a pipe."""

import contextlib
import os
import stat

from harness import ENDLESS, FACTORIAL, PCFC, CliTest
from terminal import Terminal

PROMPT = "pcf> "
MORE = "...> "
UP, LEFT, CTRL_A, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x01", "\x03", "\x04"


class OnTerminal(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment |= {"HOME": str(self.folder), "PCF_STACK": "16M", "LC_ALL": "C"}
        self.open()

    def open(self) -> None:
        self.terminal = Terminal([PCFC, "repl", "--color=never"], self.folder, self.environment)
        self.addCleanup(self.terminal.close)
        self.answer()

    def answer(self, prompt: str = PROMPT) -> str:
        text = self.terminal.read_until(prompt)
        self.terminal.wait_for_editor()
        return text

    def enter(self, keys: str, prompt: str = PROMPT) -> str:
        self.terminal.type(keys + "\r")
        self.terminal.read_until("\n")
        return self.answer(prompt)

    def test_definitions_persist_and_values_have_types(self) -> None:
        self.assertEqual(self.enter("let twice = λf x. f (f x)"),
                         "twice : ('a -> 'a) -> 'a -> 'a\n")
        self.assertEqual(self.enter("twice twice succ 0"), "4 : nat\n")
        self.assertEqual(self.enter("twice succ"), "<fun> : nat -> nat\n")
        self.terminal.type(CTRL_D)
        self.assertEqual(self.terminal.wait(), 0)

    def test_an_unfinished_input_goes_on(self) -> None:
        self.enter("let rec fact n =", MORE)
        self.enter("ifz n then 1", MORE)
        self.assertEqual(self.enter("else n * fact (n - 1)"), "fact : nat -> nat\n")

    def test_lines_can_be_edited_and_recalled(self) -> None:
        self.assertEqual(self.enter(f"13{LEFT}2{CTRL_A}succ "), "124 : nat\n")
        self.assertEqual(self.enter(UP + "0"), "1231 : nat\n")
        self.open()
        self.assertEqual(self.enter(UP), "1231 : nat\n")

    def test_a_tab_is_white_space_and_ctrl_c_works_under_any_key_map(self) -> None:
        for setting, keys in [("", ""), ("bind -e", ""), ("bind -v", ""), ("bind -v", "\x1bh")]:
            with self.subTest(setting=setting, keys=keys):
                self.write(".editrc", setting + "\n")
                self.open()
                self.assertEqual(self.enter("succ\t2"), "3 : nat\n")
                self.terminal.type("1 +" + keys + CTRL_C)
                self.terminal.read_until("\n")
                self.answer()
                self.assertEqual(self.enter("7"), "7 : nat\n")

    def test_history_goes_only_to_a_regular_file(self) -> None:
        os.mkfifo(self.folder / "pipe")
        names = ["pipe"]
        with contextlib.suppress(PermissionError):
            os.mknod(self.folder / "null", stat.S_IFCHR, os.makedev(1, 3))
            names.append("null")
        for name in names:
            (self.folder / name).chmod(0o666)
            self.environment["PCFC_HISTORY"] = name
            self.open()
            self.assertEqual(self.enter("7"), "7 : nat\n")
            self.assertEqual(stat.S_IMODE((self.folder / name).stat().st_mode), 0o666)

    def test_nothing_is_lost_to_an_error_or_an_overflow(self) -> None:
        self.enter("let x = 7")
        self.assertIn("<repl>:1:9: error", self.enter("let x = nope"))
        self.enter("let rec deep n = n ^ deep (n + 1)")
        self.assertIn("stack", self.enter("deep 1"))
        self.assertEqual(self.enter("x"), "7 : nat\n")

    def test_ctrl_c_stops_an_evaluation(self) -> None:
        self.enter(ENDLESS.strip())
        self.terminal.type("41 + 1; up 1\r")
        self.terminal.read_until("42 : nat")
        self.terminal.type(CTRL_C)
        self.assertIn("interrupted", self.answer())
        self.assertEqual(self.enter("up 0"), "0 : nat\n")

    def test_ctrl_c_drops_an_unfinished_input(self) -> None:
        self.enter("1 +", MORE)
        self.terminal.type("234")
        self.terminal.read_until("234")
        self.terminal.type(CTRL_C)
        self.answer()
        self.assertEqual(self.enter("5"), "5 : nat\n")


class FromPipe(CliTest):
    def session(self, *lines: str) -> str:
        return self.pcfc("repl", stdin="\n".join(lines))

    def complaint(self, *lines: str) -> str:
        return self.execute(PCFC, "repl", stdin="\n".join(lines)).stderr

    def test_type_evaluates_nothing(self) -> None:
        self.assertEqual(self.session(":type Y succ", ":t fst"),
                         "Y succ : nat\nfst : 'a * 'b -> 'a\n")

    def test_lrec_shows_only_the_definitions_needed(self) -> None:
        text = self.session("let square x = x * x", "let other = 1", ":lrec square 3")
        self.assertRegex(text, r"def square[^;]*copy x")
        self.assertNotIn("def other", text)

    def test_trace_shows_the_steps_and_the_value(self) -> None:
        outcome = self.execute(PCFC, "repl", "--engine=machine", stdin=":trace (fun x -> x) 3")
        self.assertRegex(outcome.stderr, r"^1 +app ")
        self.assertEqual(outcome.stdout, "3 : nat\n")

    def test_files_load(self) -> None:
        self.write("my fact.pcf", FACTORIAL)
        self.assertEqual(self.pcfc("repl", "my fact.pcf", stdin="fact 5"),
                         "fact : nat -> nat\n120 : nat\n")
        self.assertEqual(self.session(':load "my fact.pcf"', ":load"), "fact : nat -> nat\n" * 2)

    def test_an_error_in_a_file_has_its_place_there(self) -> None:
        self.write("bad.pcf", "1\nnope")
        self.assertIn("bad.pcf:2:1: error", self.complaint("let x = 1", ":load bad.pcf"))

    def test_a_new_definition_hides_an_old_one(self) -> None:
        text = self.session("let x = 1", "let y = x", "let x = true", "(x, y)")
        self.assertTrue(text.endswith("(true, 1) : bool * nat\n"), text)

    def test_a_term_leaves_no_trace(self) -> None:
        text = self.session("let t = iszero 0", "(t + 1)", "(not t)")
        self.assertTrue(text.endswith("1 : nat\nfalse : bool\n"), text)

    def test_a_warning_is_given_once(self) -> None:
        self.assertEqual(self.complaint("let x = 1 - 2", "x").count("warning"), 1)

    def test_a_line_is_printed_once(self) -> None:
        lines = 'let a = print "a " 1\nlet b = print "b " (a + 1)\nprint (a + b)\nb\n'
        for engine in [[], ["--engine=source"], ["--engine=machine"]]:
            self.assertEqual(self.pcfc("repl", "--strategy=strict", *engine, stdin=lines),
                             "a 1\na : nat\nb 2\nb : nat\n3\n3 : nat\n2 : nat\n")
        self.assertIn("--strategy=strict", self.complaint("print 1"))

    def test_a_strict_definition_that_fails_is_dropped(self) -> None:
        lines = "let a = 1\nlet a = fix x -> x + 1\na\n"
        outcome = self.execute(PCFC, "repl", "--strategy=strict", stdin=lines,
                               env={"PCF_STACK": "16M"})
        self.assertEqual(outcome.stdout, "a : nat\n1 : nat\n")

    def test_integers(self) -> None:
        self.assertEqual(self.pcfc("repl", "--integers", stdin="let a = 1 - 3\n-a * a"),
                         "a : int\n-4 : int\n")

    def test_a_block_is_one_input(self) -> None:
        self.assertEqual(self.session(":{", "let x = 1", "in x", "  + 2", ":}"), "3 : nat\n")

    def test_empty_lines_give_an_input_up(self) -> None:
        self.assertEqual(self.session("(1 +", "", "", "2"), "2 : nat\n")

    def test_help_and_quit(self) -> None:
        self.assertIn(":trace", self.session(":help"))
        self.assertEqual(self.session(":quit", "1"), "")

    def test_wrong_commands(self) -> None:
        self.assertIn("unknown command ':x'", self.complaint(":x"))
        self.assertIn("needs a term", self.complaint(":type"))
        self.assertIn("needs a file", self.complaint(":load"))
        self.assertIn("No such file", self.complaint(":load missing.pcf"))
        self.assertIn("only PCF", self.complaint(":load a.lrec"))
