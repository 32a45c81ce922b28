"""An output appears whole or not at all, and nothing else is left behind."""

import os
import resource
import signal
import unittest

from harness import CHECKOUT, PCFC, CliTest, wait_until


class Outputs(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("seven.pcf", "7")

    def test_default_names(self) -> None:
        self.pcfc("seven.pcf")
        self.pcfc("seven.pcf", "--emit=obj")
        self.pcfc("-", stdin="8")
        self.assertEqual(self.files(), ["a.out", "seven", "seven.o", "seven.pcf"])
        self.assertEqual(self.execute("./a.out").stdout, "8\n")

    def test_text_goes_where_it_is_sent(self) -> None:
        text = self.pcfc("seven.pcf", "--emit=lrec")
        self.assertEqual(self.pcfc("seven.pcf", "--emit=lrec", "-o", "/dev/stdout"), text)
        self.assertEqual(self.pcfc("seven.pcf", "--emit=lrec", "-o", "-out"), "")
        self.assertEqual((self.folder / "-out").read_text(), text)

    def test_a_link_to_the_output_stays(self) -> None:
        target = self.write("target", "old")
        (self.folder / "link").symlink_to(target)
        self.pcfc("seven.pcf", "-o", "link")
        self.assertEqual(self.execute(target).stdout, "7\n")

    def test_a_dangling_link_is_followed(self) -> None:
        (self.folder / "links").mkdir()
        (self.folder / "links/first").symlink_to("second")
        (self.folder / "links/second").symlink_to("../target")
        self.pcfc("seven.pcf", "--emit=lrec", "-o", "links/first")
        self.assertEqual((self.folder / "target").read_text(), "7 : N;\n")
        (self.folder / "ring").symlink_to("ring")
        self.assertIn("symbolic links", self.refusal(1, "seven.pcf", "-o", "ring"))

    def test_the_mode_is_kept(self) -> None:
        for words, before, after in [(["--emit=lrec"], 0o600, 0o600), ([], 0o600, 0o700),
                                     (["--emit=lrec"], 0o666, 0o666), ([], 0o750, 0o750)]:
            output = self.write("out", "old", mode=before)
            self.pcfc("seven.pcf", "-o", "out", *words)
            self.assertEqual(output.stat().st_mode & 0o777, after)

    def test_a_descriptor_is_written_through(self) -> None:
        emit = 'echo old >log; "$0" seven.pcf --emit=lrec -o'
        for script in [f"{emit} /dev/stderr 2>>log; cat log", f"{emit} /dev/fd/5 5>>log; cat log",
                       f"exec 3>>log 4<log; echo old >&3; rm log; {emit} /dev/fd/3; cat <&4"]:
            with self.subTest(script):
                (self.folder / "log").unlink(missing_ok=True)
                self.assertEqual(self.execute("sh", "-c", script, PCFC).stdout, "old\n7 : N;\n")

    def test_no_source_is_overwritten(self) -> None:
        self.write("bare", "7")
        self.write("other.pcf", "7")
        os.link(self.folder / "seven.pcf", self.folder / "alias")
        for words in (["bare"], ["seven.pcf", "--emit=lrec", "-o", "./seven.pcf"],
                      ["seven.pcf", "-o", "alias"], ["seven.pcf", "-o", "other.pcf"]):
            with self.subTest(words):
                self.assertIn("would overwrite", self.refusal(1, *words))
        self.assertEqual({path.read_text() for path in self.folder.iterdir()}, {"7"})

    def test_the_dialect_file_is_not_overwritten(self) -> None:
        text = (CHECKOUT / "compiler/dialect/builtin/ocaml.toml").read_text()
        dialect = self.write("own.toml", text)
        self.assertIn("own.toml", self.refusal(1, self.write("one.pcf", "1"), "--emit=source",
                                               "--dialect=own.toml", "-o", "./own.toml"))
        self.assertEqual(dialect.read_text(), text)

    def test_an_unwritable_output_is_named(self) -> None:
        self.assertIn("'nowhere/x': No such file", self.refusal(1, "seven.pcf", "-o", "nowhere/x"))
        self.assertIn("Is a directory", self.refusal(1, "seven.pcf", "-o", "."))
        self.assertIn("No space left", self.refusal(1, "seven.pcf", "-o", "/dev/full"))
        self.assertEqual(self.files(), ["seven.pcf"])

    @unittest.skipIf(os.geteuid() == 0, "root may write to any file")
    def test_a_read_only_output_is_kept(self) -> None:
        self.write("seven", "old", mode=0o444)
        self.assertIn("Permission denied", self.refusal(1, "seven.pcf"))

    def test_a_full_standard_output_is_an_error(self) -> None:
        for words in ("--emit=lrec", "check", "eval", "run"):
            with self.subTest(words):
                script = f'"$0" {words} seven.pcf > /dev/full'
                self.assertIn("write", self.execute("sh", "-c", script, PCFC, status=1).stderr)


class FailedBuilds(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("seven.pcf", "7")
        self.output = self.write("seven", "old")

    def tearDown(self) -> None:
        super().tearDown()
        self.assertEqual(self.output.read_text(), "old")
        self.assertEqual([name for name in self.files() if name.startswith(".")], [])

    def test_a_rejected_program(self) -> None:
        self.write("seven.pcf", "7 +")
        self.assertIn("error", self.refusal(1, "seven.pcf"))

    def test_a_missing_linker(self) -> None:
        self.assertIn("cannot run 'no-such-cc'",
                      self.refusal(1, "seven.pcf", env={"CC": "no-such-cc -s"}))

    def test_a_failing_linker(self) -> None:
        linker = self.write("a linker", '#!/bin/sh\necho half > "$2"; echo broken; exit 9', 0o755)
        self.assertRegex(self.refusal(1, "seven.pcf", env={"CC": str(linker)}),
                         "exit status 9\nnote: broken")

    def test_a_linker_that_makes_nothing(self) -> None:
        self.assertIn("no executable", self.refusal(1, "seven.pcf", env={"CC": "true"}))

    def test_a_missing_temporary_folder(self) -> None:
        self.assertIn("TMPDIR", self.refusal(1, "seven.pcf", env={"TMPDIR": "nowhere"}))

    def test_a_disk_that_fills(self) -> None:
        self.limits[resource.RLIMIT_FSIZE] = 100
        self.assertIn("File too large", self.refusal(1, "seven.pcf"))
        self.assertIn("File too large", self.refusal(1, "seven.pcf", "--emit=llvm", "-o", "seven"))

    def test_a_signal_while_linking(self) -> None:
        linker = self.write("linker", "#!/bin/sh\ntouch started; exec sleep 1000", 0o755)
        self.environment["CC"] = str(linker)
        started = self.folder / "started"
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number):
                process = self.start("seven.pcf")
                wait_until(started.exists)
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
                started.unlink()
