"""Executables, as the system's tools see them."""

from harness import FACTORIAL, PCFC, CliTest


class Native(CliTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("fact.pcf", FACTORIAL)

    def libraries(self) -> list[str]:
        lines = self.execute("readelf", "--dynamic", "fact").stdout.splitlines()
        return sorted(line.split("[")[1].split(".")[0] for line in lines if "NEEDED" in line)

    def test_needs_only_libc_and_gmp(self) -> None:
        self.pcfc("fact.pcf")
        self.assertEqual(self.libraries(), ["libc", "libgmp"])

    def test_static_needs_nothing(self) -> None:
        self.pcfc("fact.pcf", "--static")
        self.assertEqual(self.libraries(), [])
        self.assertEqual(self.execute("./fact", "21").stdout, "51090942171709440000\n")

    def test_a_missing_cc_is_named(self) -> None:
        self.assertIn("cannot run 'cc'", self.refusal(1, "fact.pcf", env={"PATH": "/nowhere"}))

    def test_cc_is_read_as_make_reads_it(self) -> None:
        self.write("my cc", '#!/bin/sh\necho "$MARK" > mark; exec cc "$@"', 0o755)
        for setting, mark in [("MARK='a b' './my cc' -s", "a b"), ('"./my cc" "-s"', ""),
                              ("MARK=$TERM ./my\\ cc", "xterm"), ("./my cc", "")]:
            with self.subTest(setting):
                self.pcfc("fact.pcf", env={"CC": setting})
                self.assertEqual(self.execute("./fact", "3").stdout, "6\n")
                self.assertEqual((self.folder / "mark").read_text(), mark + "\n")

    def test_both_assemblers_take_the_assembly(self) -> None:
        source = self.write('a "é".pcf', FACTORIAL.replace("fact", "größe'"))
        runtime = PCFC.parents[1] / "lib/pcfc/libpcf_runtime.a"
        for options in (["-g"], ["-g", "-O0"], ["-g", "--backend=stack"], []):
            self.pcfc(source.name, "--emit=asm", "-o", "fact.s", *options)
            for assembler in (["as"], ["clang-19", "-c"]):
                with self.subTest(options=options, assembler=assembler):
                    self.assertEqual(self.execute(*assembler, "fact.s", "-o", "fact.o").stderr, "")
                    self.execute("cc", "fact.o", runtime, "-lgmp", "-o", "fact")
                    self.assertEqual(self.execute("./fact", "3").stdout, "6\n")

    def test_gdb_breaks_on_a_source_line(self) -> None:
        for level in ("-O0", "-O2"):
            with self.subTest(level):
                self.pcfc("fact.pcf", "-g", level)
                session = self.execute("gdb", "-nx", "-batch", "-ex", "break fact.pcf:3",
                                       "-ex", "run 5", "./fact").stdout
                self.assertRegex(session, r"Breakpoint 1[.\d]*, .*fact.* at .*fact\.pcf:3\n"
                                          r"3\s+else n \* fact")

    def test_functions_keep_their_names_for_profilers(self) -> None:
        self.pcfc("fact.pcf", "-g")
        self.assertRegex(self.execute("nm", "fact").stdout, r"(?i) t \S*fact")
