"""Files as people save them, in every input language."""

from collections.abc import Callable

from harness import CliTest

# Each has a name or comment outside ASCII, so that the encodings differ.
PROGRAMS = {
    "pcf": ("-- café\nlet déjà = fun x -> x - 1\ndéjà 3\n", "2\n"),
    "lrec": ("-- café\ndef déjà : N -o N = \\x. S x;\ndéjà 3;\n", "4\n"),
    "rec": ("-- café\ndéjà(x) = x - 5\ndéjà(3)\n", "-2\n"),
    "lily": ("-- café\ndef déjà = /\\a. \\f : !(a -o a). \\x : a. let !g = f in g x;\ndéjà;\n",
             "1\n"),
    "bang": ("-- café\n(\\é. é) (\\y. y)\n", "\\y. y\n"),
    "lam": ("-- café\n(\\é. é) (\\y. y)\n", "\\ 0\n"),
}

SAVINGS: dict[str, Callable[[str], bytes]] = {
    "plain": lambda text: text.encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a BOM": lambda text: text.encode("utf-16-be"),
    "Latin-1": lambda text: text.encode("latin-1"),
    "Windows-1252": lambda text: text.replace(" - ", " – ").encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final line end": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "pasted": lambda text: (text.replace(" - ", " − ").replace("->", "→").replace("-o", "⊸")
                            .replace("/\\", "Λ").replace("\\", "λ").encode()),
    "#!": lambda text: b"#!/usr/bin/env -S pcfc eval\n" + text.encode(),
}


class Inputs(CliTest):
    def test_any_way_of_saving_gives_the_same_result(self) -> None:
        for language, (text, result) in PROGRAMS.items():
            for saving, save in SAVINGS.items():
                with self.subTest(language=language, saving=saving):
                    path = self.write(f"a.{language}", save(text))
                    self.assertEqual(self.pcfc("eval", path), result)

    def test_the_extension_picks_the_language(self) -> None:
        self.assertEqual(self.pcfc("eval", self.write("A.REC", "1 - 2")), "-1\n")
        self.assertEqual(self.pcfc("eval", self.write("a.txt", "pred 0")), "0\n")
        self.assertEqual(self.pcfc("eval", self.write("a.pcf", "1 - 2"), "--language=rec"), "-1\n")

    def test_awkward_names(self) -> None:
        for stem in ("two words", "it's \"quoted\"", "$(false);%s", "@list", "λ", "-dash"):
            with self.subTest(stem):
                self.write(f"{stem}.pcf", "7")
                self.pcfc("--", f"{stem}.pcf")
                self.assertEqual(self.execute(f"./{stem}").stdout, "7\n")

    def test_a_leading_dash_needs_no_escape(self) -> None:
        for name in ("-dash.pcf", "-good.pcf", "-other.pcf", "-1.pcf"):
            with self.subTest(name):
                self.write(name, "7")
                self.assertEqual(self.pcfc("eval", name), "7\n")

    def test_what_is_no_program_is_named(self) -> None:
        for language in PROGRAMS:
            with self.subTest(language):
                (self.folder / f"folder.{language}").mkdir()
                self.write(f"empty.{language}", "")
                self.write(f"binary.{language}", bytes(range(256)))
                causes = {"missing": "No such file", "folder": "directory", "empty": "empty",
                          "binary": "binary file"}
                for stem, cause in causes.items():
                    message = self.refusal(1, "check", f"{stem}.{language}")
                    self.assertIn(cause, message.replace(f"{stem}.{language}", ""))
