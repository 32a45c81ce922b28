"""`pcfc explain --format=latex`, held to the real pdflatex."""

from harness import FACTORIAL, PCFC, CliTest
from test_explain import PAPER


class Latex(CliTest):
    def test_documents_compile_and_keep_to_the_page(self) -> None:
        self.write("fact.pcf", FACTORIAL)
        self.write("paper.lrec", PAPER + r"conditional 1 2 (mul (S 2) (iter 20 0 (\x. S x)))")
        self.write("power.rec", "power(b, e) = if e then 1 else b * power(b, e - 1)")
        self.write("odd_%.pcf", r'let größe_α 名 = print "\\input{x} $_^ 50% & #~ 中" 名 ^ 400 % 7'
                   + "\n(größe_α 9, 9 ^ 400)\nY succ")
        self.write("long.pcf", "fun x -> (x, " + ", ".join(["fun y -> y && true"] * 60) + ")")
        for status, *words in [
            *[(0, kind, "fact.pcf", "2") for kind in ("steps", "value", "calls", "cost")],
            *[(0, kind, "paper.lrec") for kind in ("steps", "value", "types")],
            *[(3, kind, "odd_%.pcf", "--fuel=30") for kind in ("steps", "value", "calls")],
            (0, "types", "odd_%.pcf"), (0, "value", "long.pcf"), (0, "calls", "fact.pcf", "40"),
            (0, "value", "power.rec", "-2", "3"),
        ]:
            with self.subTest(words):
                self.execute(PCFC, "explain", *words, "--format=latex", "-o", "a.tex",
                             status=int(status))
                log = self.execute("pdflatex", "-interaction=nonstopmode", "a.tex").stdout
                self.assertNotIn("Overfull", log)
                self.assertNotIn("Missing character", (self.folder / "a.log").read_text("latin-1"))

    def test_an_accent_is_not_taken_from_the_typewriter_font(self) -> None:
        """That font has `_` and a visible space where the others have the dot and the stroke."""
        self.pcfc("explain", "steps", self.write("a.pcf", 'print "żółć" 1'), "--format=latex",
                  "-o", "a.tex")
        self.execute("pdflatex", "-interaction=nonstopmode", r"\showoutput\input{a.tex}")
        glyphs = (self.folder / "a.log").read_text("latin-1")
        self.assertRegex(glyphs, r"(?m)cmr/m/n/10 _$")
        self.assertNotRegex(glyphs, r"(?m)cmtt/m/n/10 [_ ]$")
