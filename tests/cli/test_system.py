"""pcfc, its programs and its tools work under whatever their parent has left them."""

import contextlib
import fcntl
import os
import signal
import subprocess
import termios

from harness import PATIENCE, PCFC, CliTest, wait_until

DEEP = "let rec deep n = n ^ deep (n + 1)\ndeep 2"


class Signals(CliTest):
    def apply_limits(self):
        for number in (signal.SIGCHLD, signal.SIGPIPE, signal.SIGPROF):
            signal.signal(number, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGSEGV, signal.SIGPROF])

    def test_a_failed_child_is_seen(self):
        self.environment["PCF_STACK"] = "16M"
        self.write("deep.pcf", DEEP)
        self.assertIn("out of stack", self.refusal(3, "run", "deep.pcf", "--error-format=json"))
        self.assertIn("exit status 1", self.refusal(1, "deep.pcf", env={"CC": "false"}))
        self.pcfc("deep.pcf")
        self.execute("./deep", status=3)

    def test_the_runner_sees_a_failure_and_keeps_its_time_limit(self):
        self.write("t.pcf", "-- expect: 7\n7")
        for command, verdict in [("echo 7; exit 5", "status 5"), ("while :; do :; done", "time")]:
            self.assertIn(verdict, self.execute(PCFC.with_name("pcf-test"), "t.pcf", "--timeout=1",
                                                "--run", command + " # {input}", status=1).stdout)

    def test_a_closed_pipe_ends_the_run_quietly(self):
        self.pcfc(self.write("t.pcf", "-- expect: 7\n7"))
        for command in ([PCFC, "run", "t.pcf", "--error-format=json"], [PCFC, "eval", "t.pcf"],
                        [PCFC, "check", "t.pcf"], ["./t"], [PCFC.with_name("pcf-test"), "t.pcf"]):
            with self.subTest(command):
                reader, writer = os.pipe()
                os.close(reader)
                ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE,
                                       cwd=self.folder, env=self.environment, timeout=PATIENCE,
                                       preexec_fn=self.apply_limits)
                os.close(writer)
                self.assertEqual((ended.returncode, ended.stderr), (-signal.SIGPIPE, b""))


class Streams(CliTest):
    def launch(self, command, **streams):
        return self.enterContext(
            subprocess.Popen(command, cwd=self.folder, env=self.environment, **streams))

    def through_a_full_pipe(self, command, stream):
        """What the command writes to a pipe that does not block, and is full at first."""
        reader, writer = os.pipe()
        size = fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
        os.set_blocking(writer, False)
        os.write(writer, bytes(size))
        process = self.launch(command, **{"stdout": subprocess.DEVNULL, stream: writer})
        os.close(writer)
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(timeout=1)
        with open(reader, encoding="utf-8") as pipe:
            text = pipe.read()
        self.assertEqual(process.wait(), 0)
        return text[size:]

    def test_output_waits_for_a_pipe_that_does_not_block(self):
        self.pcfc(self.write("a.pcf", "10 ^ 100000"))
        self.write("fact.pcf", "let rec f n = ifz n then 1 else n * f (n - 1)\nf 2")
        for stream, *command in [
                ("stdout", "./a"), ("stdout", PCFC, "run", "a.pcf"),
                ("stdout", PCFC, "eval", "a.pcf"), ("stdout", PCFC, "fact.pcf", "--emit=html"),
                ("stderr", PCFC, "eval", "fact.pcf", "--engine=machine", "--trace"),
                ("stdout", PCFC.with_name("pcf-fuzz"), "--print", "--seed=1", "--count=20")]:
            with self.subTest(command):
                self.assertEqual(self.through_a_full_pipe(command, stream),
                                 getattr(self.execute(*command), stream))

    def test_input_waits_likewise(self):
        for words, result in [(["eval", "-"], b"42\n"), (["repl"], b"42 : nat\n")]:
            reader, writer = os.pipe()
            os.set_blocking(reader, False)
            os.write(writer, b"6 *")
            process = self.launch([PCFC, *words], stdin=reader, stdout=subprocess.PIPE)
            wait_until(lambda: fcntl.ioctl(reader, termios.FIONREAD, bytes(4)) == bytes(4))
            os.write(writer, b" 7\n")
            os.close(writer)
            os.close(reader)
            self.assertEqual(process.communicate(timeout=PATIENCE)[0], result)

    def test_closed_streams_stay_closed(self):
        self.write("a.pcf", "7")
        self.execute("sh", "-c", '"$0" a.pcf <&- >&- 2>&- && ./a', PCFC)
        script = '"$0" run a.pcf --error-format=json <&- >&-'
        self.assertIn("cannot write", self.execute("sh", "-c", script, PCFC, status=1).stderr)

    def test_an_empty_variable_is_not_set(self):
        linker = self.write("linker", '#!/bin/sh\necho "$2"; exit 1', 0o755)
        said = self.refusal(1, self.write("a.pcf", "7"), env={
            "CC": str(linker), "TMPDIR": "", "TMP": "", "TEMP": "", "TEMPDIR": ""})
        self.assertIn("note: /tmp/pcfc-", said)
