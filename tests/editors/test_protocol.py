"""The language server keeps to the protocol, whatever the file or the client does."""

import contextlib
import os
import signal
from pathlib import Path

from editor import Client
from harness import PCFC, wait_until
from session import Session, position


class Protocol(Session):
    def test_positions_count_utf16_under_any_line_ends(self):
        for end in ("\n", "\r\n", "\r"):
            with self.subTest(end):
                [error] = self.open(f"\ufeff-- é{end}let 𝑥 = 1;{end}(* 😀 *) $𝑥 + true{end}")
                self.assertEqual(error["range"]["start"], {"line": 2, "character": 14})
                self.assertEqual(self.marked([self.ask("definition"), error]),
                                 f"\ufeff-- é{end}let [𝑥] = 1;{end}(* 😀 *) 𝑥 + [true]{end}")

    def test_changes_apply_in_order(self):
        self.open("(* 😀 *) 1 +\r\ntrue")
        one = {"start": position(self.text, 8), "end": position(self.text, 9)}
        beyond = {"start": {"line": 2, "character": 0}, "end": {"line": 9, "character": 99}}
        self.client.change(self.uri, 7, {"range": one, "text": "2\n"},
                           {"range": beyond, "text": "3"})
        self.assertEqual(self.client.receive()["params"],
                         {"uri": self.uri, "version": 7, "diagnostics": []})
        self.client.change(self.uri, 8, {"text": "x"})
        self.assertEqual(len(self.client.diagnostics()), 1)
        self.client.send("textDocument/didClose", {"textDocument": {"uri": self.uri}})
        self.assertEqual(self.client.diagnostics(), [])
        self.assertEqual(self.request("hover")["error"]["code"], -32602)

    def test_the_language_comes_from_the_uri_or_else_the_editor(self):
        for uri, language in [("file:///a%2El%72ec", "pcf"), ("untitled:1", "lrec")]:
            self.client.open(uri, "def f = 1;", language)
            self.assertEqual(self.client.diagnostics(), [])

    def test_faulty_messages_are_answered(self):
        self.client.send("$/unknown")
        self.assertEqual(self.client.request("unknown")["error"]["code"], -32601)
        self.assertEqual(self.client.request("textDocument/hover", {})["error"]["code"], -32602)
        for data, code in [(b"Content-Length: 1\r\n\r\n{", -32700), (b"Other: 1\r\n\r\n", -32700),
                           (b"content-length:2\r\nContent-Type: x\r\n\r\n[]", -32600)]:
            for byte in data:
                self.client.write(bytes([byte]))
            self.assertEqual(self.client.receive()["error"]["code"], code)
        self.open("1")
        self.assertEqual(self.request("hover", position={"line": -1})["error"]["code"], -32602)

    def test_the_life_cycle(self):
        with Client([PCFC, "lsp"]) as early:
            self.assertEqual(early.request("shutdown")["error"]["code"], -32002)
            early.send("exit")
            self.assertEqual(early.server.wait(), 1)
        self.client.open("file:///a.pcf", "x")
        self.client.send("shutdown", id="last")
        self.assertEqual(len(self.client.diagnostics()), 1)
        self.assertEqual(self.client.receive(), {"jsonrpc": "2.0", "id": "last", "result": None})
        self.assertEqual(self.client.request("shutdown")["error"]["code"], -32600)
        self.client.send("exit")
        self.assertEqual((self.client.server.wait(), self.client.from_server.read()), (0, b""))

    def test_no_file_ends_the_server(self):
        doubling = "".join(f"let f{n + 1} x = f{n} (f{n} x)\n" for n in range(30))
        for text, word in [("(" * 100_010, "100,000"), ("\0\1\2\ud800", "expected"), ("", "empty"),
                           ("let f0 x = (x, x)\n" + doubling, "1,000,000"),
                           ("x\n" * 1000, "not defined"), (" " * (65 << 20), "64 MiB")]:
            with self.subTest(word):
                self.client.open("file:///a.pcf", text)
                self.assertIn(word, self.client.diagnostics()[0]["message"])
        self.assertEqual(self.open("1"), [])


def kill_if_alive(handle):
    with contextlib.suppress(ProcessLookupError):
        signal.pidfd_send_signal(handle, signal.SIGKILL)
    os.close(handle)


class Workers(Session):
    def workers(self):
        tasks = Path(f"/proc/{self.client.server.pid}/task")
        return [int(pid) for path in tasks.glob("*/children") for pid in path.read_text().split()]

    def halt_the_check_of_a_long_file(self):
        self.client.open("file:///long.pcf", "1 + 1\n" * 1_000_000)
        wait_until(self.workers)
        [worker] = self.workers()
        # Stopped at its very start, a worker would not yet have arranged to die with the server.
        handle = os.pidfd_open(worker)
        self.addCleanup(kill_if_alive, handle)
        os.kill(worker, signal.SIGSTOP)
        return worker

    def test_a_check_that_dies_is_an_error(self):
        os.kill(self.halt_the_check_of_a_long_file(), signal.SIGKILL)
        self.assertIn("gave up", self.client.diagnostics()[0]["message"])

    def test_a_check_that_stalls_holds_nothing_up(self):
        self.halt_the_check_of_a_long_file()
        self.assertEqual(self.open("1"), [])
        self.assertIn("more than 10 seconds", self.client.diagnostics()[0]["message"])

    def test_an_edit_or_a_cancellation_stops_the_work(self):
        self.halt_the_check_of_a_long_file()
        self.client.send("textDocument/documentSymbol",
                         {"textDocument": {"uri": "file:///long.pcf"}}, id=99)
        self.client.send("$/cancelRequest", {"id": 99})
        answer = self.client.receive()
        self.assertEqual((answer["id"], answer["error"]["code"]), (99, -32800))
        self.client.change("file:///long.pcf", 1, {"text": "1"})
        self.assertEqual(self.client.diagnostics(), [])
        self.assertEqual(self.workers(), [])
