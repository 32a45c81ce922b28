"""A server with one file open."""

import faulthandler
import unittest

from editor import Client
from harness import PCFC

# Only a guard against an answer that never comes. It shows which one.
PATIENCE = 300

CAPABILITIES = {"textDocument": {
    "publishDiagnostics": {"relatedInformation": True},
    "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
    "completion": {"completionItemKind": {"valueSet": list(range(1, 26))}}}}


def position(text, offset):
    lines = text[:offset].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}


class Session(unittest.TestCase):
    def setUp(self):
        faulthandler.dump_traceback_later(PATIENCE, exit=True)
        self.start()

    def start(self, *options, capabilities=CAPABILITIES):
        self.client = self.enterContext(Client([PCFC, "lsp", *options]))
        self.client.request("initialize", {"capabilities": capabilities})

    def open(self, text, extension="pcf"):
        """A `$` in the text marks the cursor. Returns the diagnostics."""
        self.uri = f"file:///a%20folder/caf%C3%A9.{extension}"
        self.text = text.replace("$", "")
        self.cursor = position(text, max(text.find("$"), 0))
        self.client.open(self.uri, self.text)
        return self.client.diagnostics()

    def request(self, method, **params):
        whole = {"start": position(self.text, 0), "end": position(self.text, len(self.text))}
        return self.client.request(f"textDocument/{method}", {
            "textDocument": {"uri": self.uri}, "position": self.cursor, "range": whole, **params})

    def ask(self, method, **params):
        answer = self.request(method, **params)
        self.assertNotIn("error", answer)
        return answer["result"]

    def offset(self, place):
        return next(at for at in range(len(self.text) + 1) if position(self.text, at) == place)

    def edited(self, edits):
        text = self.text
        for edit in sorted(edits, key=lambda it: self.offset(it["range"]["start"]))[::-1]:
            begin, end = (self.offset(edit["range"][side]) for side in ("start", "end"))
            text = text[:begin] + edit["newText"] + text[end:]
        return text

    def marked(self, places):
        """The text, with brackets around the range of each place."""
        def bracketed(span):
            return f"[{self.text[self.offset(span['start']):self.offset(span['end'])]}]"
        return self.edited([{**place, "newText": bracketed(place["range"])} for place in places])
