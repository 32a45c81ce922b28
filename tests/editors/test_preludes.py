"""A server that was started with --prelude."""

import tempfile
from pathlib import Path

from session import Session


class Preludes(Session):
    def start_with(self, text):
        self.prelude = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve() / "a b.pcf"
        self.prelude.write_text(text)
        self.start("--prelude", self.prelude)

    def test_its_names_are_defined_but_are_not_the_files(self):
        self.start_with("-- é\nlet double n = n + n")
        self.assertEqual(self.open("let quad n = dou$ble (double n)"), [])
        self.assertEqual(self.ask("definition"), {"uri": self.prelude.as_uri(), "range": {
            "start": {"line": 1, "character": 4}, "end": {"line": 1, "character": 10}}})
        self.assertEqual(self.ask("hover")["contents"]["value"], "double : nat -> nat")
        self.assertIn("double", [item["label"] for item in self.ask("completion")])
        self.assertEqual([symbol["name"] for symbol in self.ask("documentSymbol")], ["quad"])
        self.assertEqual([hint["position"]["character"] for hint in self.ask("inlayHint")], [8, 10])
        self.assertIn("error", self.request("rename", newName="twice"))

    def test_places_are_those_of_the_file(self):
        self.start_with("let one = 1\n")
        self.assertEqual(self.marked(self.open("let $x = one\nx + no")), "let x = one\nx + [no]")
        self.assertEqual(self.edited(self.ask("rename", newName="y")["changes"][self.uri]),
                         "let y = one\ny + no")

    def test_its_errors_are_shown_in_files_of_its_language(self):
        self.start_with("\nlet x = no")
        [error] = self.open("1")
        self.assertIn(f"{self.prelude}:2:9: `no` is not defined", error["message"])
        self.assertEqual(self.open("1", "rec"), [])

    def test_it_is_not_its_own_prelude(self):
        self.start_with("let x = 1")
        self.client.open(self.prelude.as_uri(), "x")
        self.assertEqual(len(self.client.diagnostics()), 1)
