"""pcfc works outside the checkout: from its packages, and from a fresh clone."""

import shutil
import unittest
from pathlib import Path

from harness import CHECKOUT, PCFC, CliTest

BUILD = PCFC.parents[1]


class Install(CliTest):
    def compile_an_example(self, prefix: Path) -> None:
        moved = prefix.rename(self.folder / "moved prefix")
        self.execute(moved / "bin/pcfc", moved / "share/doc/pcfc/pcf-examples/factorial.pcf")
        self.assertEqual(self.execute("./factorial", "5").stdout, "120\n")
        for name in ("bin/pcf-test", "bin/pcf-fuzz", "bin/pcf-reduce", "bin/pcf-mark",
                     "share/bash-completion/completions/pcfc", "share/pcfc/editors/vim/plugin",
                     "share/pcfc/editors/vscode/extension.js", "share/pcfc/dialects/scheme.toml"):
            self.assertTrue((moved / name).exists(), name)
        self.assertEqual(len(list(moved.glob("share/man/man1/pcf*.1*"))), 5)

    def package(self, generator: str, pattern: str) -> Path:
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", ".")
        [package] = self.folder.glob(pattern)
        return package

    def test_from_the_deb(self) -> None:
        package = self.package("DEB", "*.deb")
        dependencies = self.execute("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("gcc | clang", "libgmp-dev", "libgmp10", "libedit2", "libspdlog"):
            self.assertIn(name, dependencies)
        self.execute("lintian", "--allow-root", "--fail-on", "error,warning", package,
                     env={"TMPDIR": str(self.folder)})
        self.execute("dpkg-deb", "--extract", package, "root")
        self.compile_an_example(self.folder / "root/usr")

    def test_from_the_tarball(self) -> None:
        (self.folder / "prefix").mkdir()
        self.execute("tar", "-xf", self.package("TGZ", "*.tar.gz"), "-C", "prefix",
                     "--strip-components=1")
        self.compile_an_example(self.folder / "prefix")

    def test_a_lone_binary_says_what_it_lacks(self) -> None:
        self.write("seven.pcf", "7")
        shutil.copy(PCFC, self.folder)
        self.assertIn("runtime library", self.execute("./pcfc", "seven.pcf", status=1).stderr)

    @unittest.skipUnless((CHECKOUT / ".git").exists(), "the sources are not a git checkout")
    @unittest.skipUnless(BUILD.name == "release", "only after that preset is ccache warm")
    def test_from_a_clone(self) -> None:
        self.execute("git", "clone", "--quiet", CHECKOUT, "clone")
        outcome = self.execute("clone/tools/dev", "pcfc", "run", "-", stdin="6 * 7")
        self.assertEqual(outcome.stdout, "42\n")
        self.execute("clone/tools/dev", "install", "prefix")
        shutil.rmtree(self.folder / "clone")
        self.compile_an_example(self.folder / "prefix")
