"""The language server: a small client, and what an edit costs."""

import json
import re
import subprocess
import time
from pathlib import Path
from typing import Any

import scaling
from builders import Builders
from timing import BenchError, Command

Json = dict[str, Any]
EDITS = 1000


class Client:
    def __init__(self, command: Command):
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.server.stdin and self.server.stdout
        self.to_server, self.from_server = self.server.stdin, self.server.stdout
        self.last_id = 0

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.server.kill()
        self.server.communicate()

    def write(self, data: bytes) -> None:
        self.to_server.write(data)
        self.to_server.flush()

    def send(self, method: str, params: Json | None = None, **more: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def receive(self) -> Json:
        header = self.from_server.readline() + self.from_server.readline()
        if not (length := re.fullmatch(rb"Content-Length: (\d+)\r\n\r\n", header)):
            raise BenchError(f"the server wrote {header!r}")
        message: Json = json.loads(self.from_server.read(int(length[1])))
        return message

    def request(self, method: str, params: Json | None = None) -> Json:
        self.last_id += 1
        self.send(method, params, id=self.last_id)
        while (message := self.receive()).get("id") != self.last_id:
            pass
        return message

    def open(self, uri: str, text: str, language: str = "pcf") -> None:
        self.send("textDocument/didOpen", {"textDocument": {
            "uri": uri, "languageId": language, "version": 0, "text": text}})

    def change(self, uri: str, version: int, *changes: Json) -> None:
        self.send("textDocument/didChange", {"textDocument": {"uri": uri, "version": version},
                                             "contentChanges": changes})

    def diagnostics(self) -> list[Json]:
        found: list[Json] = self.receive()["params"]["diagnostics"]
        return found

    def resident_kib(self) -> int:
        status = Path(f"/proc/{self.server.pid}/status").read_text(encoding="utf-8")
        return int(status.split("VmRSS:")[1].split()[0])


def costs(builders: Builders, lines: int = scaling.LONG, edits: int = EDITS) -> tuple[float, float]:
    """The time from an edit to its diagnostics over that of `pcfc check`, each at its best, and
    the server's memory after the last edit over that after the tenth."""
    source = builders.work / "edited.pcf"
    source.write_text(scaling.definitions(lines), encoding="utf-8")
    uri, start = source.as_uri(), {"line": 0, "character": 0}
    times, checks, sizes = [], [], []
    with Client([builders.pcfc, "lsp"]) as client:
        client.request("initialize", {"capabilities": {}})
        client.open(uri, source.read_text(encoding="utf-8"))
        client.diagnostics()
        for version in range(1, edits + 1):
            began = time.perf_counter()
            client.change(uri, version, {"range": {"start": start, "end": start}, "text": ";"})
            if client.diagnostics():
                raise BenchError("the server finds an error where there is none")
            times.append(time.perf_counter() - began)
            sizes.append(client.resident_kib())
            if version % 10 == 0:
                checks.append(builders.stopwatch.run([builders.pcfc, "check", source]))
    return min(times) / min(checks), sizes[-1] / sizes[9]
