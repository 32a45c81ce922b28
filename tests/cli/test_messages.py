"""How messages reach people and programs. Their wording is tested with each reader."""

import json
from typing import Any

from harness import ENDLESS, FACTORIAL, PCFC, CliTest
from terminal import Terminal


class Messages(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("bad.pcf", "let é = nope\nlet b = 1 + true\n")

    def objects(self, status: int, *words: str, **env: str) -> list[Any]:
        text = self.refusal(status, *words, "--error-format=json", "--color=always", env=env)
        return [json.loads(line) for line in text.splitlines()]

    def test_independent_errors_come_in_order(self) -> None:
        self.assertRegex(self.refusal(1, "bad.pcf"),
                         r"(?s)^bad.pcf:1:9: error: .*\^{4}\n.*bad.pcf:2:13: error: ")

    def test_many_errors_are_cut_short(self) -> None:
        self.write("many.pcf", "".join(f"nope{number}\n" for number in range(25)))
        message = self.refusal(1, "many.pcf")
        self.assertEqual(message.count("many.pcf:"), 20)
        self.assertIn("5 more errors", message)

    def test_a_huge_line_or_type_is_cut_short(self) -> None:
        self.write("line.pcf", "1 + " * 30_000 + "true" + " + 1" * 30_000)
        self.write("type.pcf", "let p x = (x, x)\n1 + " + "p (" * 60 + "1" + ")" * 60)
        for name in ("line.pcf", "type.pcf"):
            self.assertLess(len(self.refusal(1, name)), 2000)

    def test_colour_is_for_terminals_that_want_it(self) -> None:
        def on_terminal(*words: str, **env: str) -> str:
            terminal = Terminal([PCFC, "bad.pcf", *words], self.folder, self.environment | env)
            self.addCleanup(terminal.close)
            return terminal.read_until("error")

        self.assertIn("\x1b[", on_terminal())
        self.assertIn("\x1b[", on_terminal("--color=always", NO_COLOR="1"))
        self.assertNotIn("\x1b[", on_terminal(NO_COLOR="1"))
        self.assertNotIn("\x1b[", on_terminal("--color=never"))
        self.assertNotIn("\x1b[", self.refusal(1, "bad.pcf"))
        self.assertIn("\x1b[", self.refusal(1, "bad.pcf", "--color", "always"))

    def test_json_has_the_places(self) -> None:
        self.assertEqual([(each["file"], each["line"], each["column"], each["end_column"])
                          for each in self.objects(1, "bad.pcf")],
                         [("bad.pcf", 1, 9, 13), ("bad.pcf", 2, 13, 17)])

    def test_json_covers_errors_that_have_no_place(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        self.write("up.pcf", ENDLESS)
        self.write("deep.pcf", "let rec deep n = n ^ deep (n + 1)")
        cases = {
            "unknown option": self.objects(2, "--nonsense"),
            "No such file": self.objects(1, "missing.pcf"),
            "cannot write": self.objects(1, "fact.pcf", "-o", "nowhere/x"),
            "linking": self.objects(1, "fact.pcf", CC="cc -lnonsense"),
            "fuel": self.objects(3, "eval", "up.pcf", "1", "--fuel=9"),
            "takes 1 argument": self.objects(2, "eval", "fact.pcf"),
            "argument": self.objects(2, "run", "fact.pcf"),
            "stack": self.objects(3, "run", "deep.pcf", "1", PCF_STACK="16M"),
        }
        for words, [message] in cases.items():
            self.assertEqual(message["severity"], "error")
            self.assertIn(words, message["message"])
