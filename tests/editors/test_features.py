"""What the language server says about a file."""

import json
import subprocess

from harness import CHECKOUT, PCFC
from session import Session

# One item with each kind of error, below a sound one.
BROKEN = {"pcf": "let one = 1\nlet a x = (x +\nlet b = 1 + true\nlet c = nowhere\n",
          "lrec": "def one = 1;\ndef a = (;\ndef b = S (\\x. x);\ndef c = nowhere;\n"}


class Diagnostics(Session):
    def test_they_are_those_of_check_in_every_language(self):
        for language, text in [("pcf", "let f x = x + 1\nf true\n1 - 2"),
                               ("lrec", "\\x y. <x, x>;"),
                               ("rec", "f(x) = g(x)"), ("lily", "nowhere;"), ("bang", "\\x. x x"),
                               ("lam", "\\x. (x")]:
            with self.subTest(language):
                said = subprocess.run([PCFC, "check", "-", f"--language={language}",
                                       "--error-format=json"], input=text, text=True,
                                      capture_output=True).stderr.splitlines()
                shown = self.open(text, language)
                self.assertNotEqual(shown, [])
                for error, it in zip(map(json.loads, said), shown, strict=True):
                    self.assertEqual(it["severity"], {"error": 1, "warning": 2}[error["severity"]])
                    self.assertEqual(it["range"]["start"],
                                     {"line": error["line"] - 1, "character": error["column"] - 1})
                    words = [it["message"], *(note["message"] for note in it["relatedInformation"])]
                    for part in [error, *error["notes"], *({"message": h} for h in error["help"])]:
                        self.assertIn(part["message"], "\n".join(words))

    def test_a_fix_mends_its_error(self):
        for language, before, after in [
                ("pcf", "let double n = n\ndoubel 1", "let double n = n\ndouble 1"),
                ("pcf", "let f n = f n", "let rec f n = f n"),
                ("pcf", "f = fun n -> f n", "let rec f = fun n -> f n"),
                ("pcf", "f n = n", "let f n = n"),
                ("pcf", "(1 : nta)", "(1 : nat)"),
                ("lrec", "\\x y. (y);", "\\x y. (erase x in y);"),
                ("lrec", "let <a, b, c> = <1, 2, 3> in <b, c>;",
                 "let <a, b, c> = <1, 2, 3> in erase a in <b, c>;"),
                ("lrec", "\\x. ifz 0 then 1 else x;", "\\x. ifz 0 then erase x in 1 else x;"),
                ("lrec", "sucs 1;", "succ 1;"),
                ("rec", "double(x) = x\ndoubel(1)", "double(x) = x\ndouble(1)")]:
            with self.subTest(before):
                self.open(before, language)
                [action] = self.ask("codeAction")
                self.assertEqual(self.edited(action["edit"]["changes"][self.uri]), after)
                self.assertEqual(self.open(after, language), [])

    def test_a_client_gets_only_what_it_has_announced(self):
        def answers():
            [mismatch, _] = self.open("let é = true\n1 + é\nsucs$")
            return (mismatch["message"].count("\nnote: 1:9: the actual `bool` comes from here"),
                    len(mismatch["relatedInformation"]), len(self.ask("codeAction")),
                    {it["label"]: it["kind"] for it in self.ask("completion")}["succ"])

        self.assertEqual(answers(), (0, 1, 1, 21))
        self.start(capabilities={})
        self.assertEqual(answers(), (1, 0, 0, 12))

    def test_options_hold_where_the_language_has_them(self):
        self.assertNotEqual(self.open("-1"), [])
        self.start("--integers", "--stdio")
        self.assertEqual(self.open("-1") + self.open("1;", "lrec"), [])


class Names(Session):
    def test_hover(self):
        for language, text, shown in [
                ("pcf", "let $twice f x = f (f x)", "twice : ('a -> 'a) -> 'a -> 'a"),
                ("pcf", "let const a b = $a", "a : 'a"),
                ("pcf", "let const a $b = a", "b : 'b"),
                ("pcf", "let id x = x\n$id true", "id : bool -> bool"),
                ("pcf", "1 $< 2", "1 < 2 : bool"),
                ("pcf", "$if true\r\n then 1 else 2", "if true … : nat"),
                ("pcf", "type cnf = nat -> bool\nlet $f (c : cnf) = c 1", "f : cnf -> bool"),
                ("pcf", "type A = nat * nat\ntype B = nat * nat\nlet f (a : A) = 1\n"
                        "let rec g (b : B) = f b\n$g", "g : B -> nat"),
                ("lrec", "def $swap = \\p. let <a, b> = p in <b, a>;", "swap : 'a * 'b -o 'b * 'a"),
                ("lrec", "\\n. S $n;", "n : N")]:
            with self.subTest(text):
                self.open(text, language)
                self.assertEqual(self.ask("hover")["contents"]["value"], shown)
        self.open("1 -- $comment")
        self.assertIsNone(self.ask("hover"))

    def test_definition_and_references_follow_the_scopes(self):
        for language, text, shown in [
                ("pcf", "let x = 1\nlet f x = x\nlet x = x$ + x\nx",
                 "let [x] = 1\nlet f x = x\nlet x = [x] + [x]\nx"),
                ("pcf", "let rec (a, b) = (1, $a)\na", "let rec ([a], b) = (1, [a])\n[a]"),
                ("pcf", "let rec ⟨$a, b⟩ is ⟨1, a⟩", "let rec ⟨[a], b⟩ is ⟨1, [a]⟩"),
                ("lrec", "let <x, y, z> = <1, 2, 3> in <x, $y, (\\y. y) z>;",
                 "let <x, [y], z> = <1, 2, 3> in <x, [y], (\\y. y) z>;")]:
            with self.subTest(text):
                self.open(text, language)
                everywhere = self.ask("references", context={"includeDeclaration": True})
                self.assertEqual(self.marked(everywhere), shown)
                uses = self.ask("references", context={"includeDeclaration": False})
                self.assertEqual([self.ask("definition"), *uses], everywhere)

    def renamed(self, name):
        return self.edited(self.ask("rename", newName=name)["changes"][self.uri])

    def test_rename(self):
        self.open("let rec $f n = f n\nlet g f = f\nf 1")
        self.assertEqual(self.renamed("größe"), "let rec größe n = größe n\nlet g f = f\ngröße 1")
        self.open("let f $a = a\nlet b = 1")
        self.assertEqual(self.renamed("b"), "let f b = b\nlet b = 1")

    def test_rename_refuses_to_change_the_meaning(self):
        for language, text, name, reason in [
                ("pcf", "fun $x y -> x", "y", "capture"),
                ("pcf", "let y = 1\nfun $x -> y", "y", "capture"),
                ("pcf", "fun $f -> succ 1", "succ", "capture"),
                ("pcf", "fun ($a, b) -> 1", "b", "clash"),
                ("pcf", "fun $x -> x", "in", "cannot be a name"),
                ("pcf", "fun $x -> 1", "a b", "cannot be a name"),
                ("pcf", "let $f = 1\nlet g = (f +", "h", "line 2"),
                ("pcf", "$succ 1", "next", "no name here"),
                ("lrec", "\\$x y. <x, y>;", "y", "capture"),
                ("lrec", "def $f = 1;\n) f;", "g", "line 2")]:
            with self.subTest(text):
                self.open(text, language)
                self.assertIn(reason, self.request("rename", newName=name)["error"]["message"])

    def test_completion_has_just_the_names_in_scope(self):
        for language, text in [
                ("pcf", "let a b = b\nlet c d = let e f = f in 1 + $\nlet g = 1"),
                ("pcf", "let a b = b\nlet rec d e = (fun f -> f) su$\nlet g = 1"),
                ("lrec", "def a = \\b. b;\ndef c = \\d e. (\\f. f) $;\ndef g = 1;")]:
            with self.subTest(text):
                self.open(text, language)
                labels = {item["label"] for item in self.ask("completion")}
                self.assertEqual(labels & {*"abcdefgx", "succ"}, {*"ade", "succ"})

    def test_the_list_of_definitions(self):
        self.open("let (a, _) = (1, 2)\nlet rec f x = x\nand g y = let z = y in z\nf a")
        self.assertEqual([(it["name"], it["kind"]) for it in self.ask("documentSymbol")],
                         [("a", 14), ("f", 12), ("g", 12)])


class Hints(Session):
    def hinted(self):
        return self.edited([{"range": {"start": it["position"], "end": it["position"]},
                             "newText": f"‹{it['label']}›"} for it in self.ask("inlayHint")])

    def test_types_copies_and_erasures(self):
        self.open("fun (n : nat) b -> 1 + n * n")
        self.assertEqual(self.hinted(), "fun (n : nat) b‹: nat› -> ‹erase b›1 + ‹copy n›n * n")
        self.open("def f = \\x. S x;", "lrec")
        self.assertEqual(self.hinted(), "def f‹: N -o N› = \\x‹: N›. S x;")

    def test_a_long_line_is_not_walked_for_each_place(self):
        # That would take 10^10 steps, and the server would give up.
        self.open("(*" + "é😀" * 500_000 + "*)" + "let a = 1;" * 10_000)
        last = {"line": 0, "character": 4 + 3 * 500_000 + 10 * 9_999}
        self.assertEqual(self.ask("documentSymbol")[-1]["location"]["range"]["start"], last)
        self.assertEqual(len(self.ask("inlayHint")), 10_000)

    def test_each_instance_gives_the_same_hint_once(self):
        self.open("let both x = (x, x)\n(both 1, both true)")
        self.assertEqual(self.hinted().count("copy"), 1)

    def test_they_are_the_copies_and_erasures_of_the_translation(self):
        for name in ("primes", "gcd", "collatz", "factorial", "hofstadter"):
            with self.subTest(name):
                path = CHECKOUT / f"pcf-examples/{name}.pcf"
                linear = subprocess.check_output([PCFC, path, "--emit=lrec"], text=True).split()
                self.open(path.read_text())
                words = [hint["label"].split()[0] for hint in self.ask("inlayHint")]
                for step in ("copy", "erase"):
                    self.assertEqual(words.count(step), [w.strip("(") for w in linear].count(step))

    def test_in_a_strict_program(self):
        self.open("let f y = let x = print y in x + x")
        self.assertIn("‹copy x›x + x", self.hinted())

    def test_sound_items_keep_everything_among_errors(self):
        for language, sound, errors in [
                ("pcf", "let last $n = n + n + one + a 1 + b + c", 3),
                ("pcf", "let last $n = n + n + one + print (a 1)\n(* open", 4),
                ("lrec", "def last = \\$n. add n (a one);", 3)]:
            with self.subTest(sound):
                self.assertEqual(len(self.open(BROKEN[language] + sound, language)), errors)
                self.assertRegex(self.ask("hover")["contents"]["value"], "^n : (nat|N)$")
                self.assertEqual(self.ask("definition")["range"]["start"], self.cursor)
                self.assertIn(self.uri, self.ask("rename", newName="m")["changes"])
                self.assertEqual([it["name"] for it in self.ask("documentSymbol")][:5],
                                 ["one", "a", "b", "c", "last"])
                self.assertIn("‹copy n›" if language == "pcf" else "one‹: N›", self.hinted())

    def test_an_unclosed_comment_is_one_error(self):
        for text, others in [("1 + succ (* one\n2", 0), ("(1 /* one", 0), ("1 + ) 2 (* one", 1),
                             ("let a = 1 in\nlet b = 2\n(* in b", 0)]:
            with self.subTest(text):
                self.assertEqual(["never closed" in it["message"] for it in self.open(text)],
                                 [False] * others + [True])

    def test_a_broken_item_hides_no_definition_with_its_parameter(self):
        self.open("let n = 1\nlet f n = (\n;$n")
        self.assertEqual(self.ask("definition")["range"]["start"]["line"], 0)
