"""Vim and Neovim, with editors/vim on their runtime path and nothing else set up."""

from harness import CHECKOUT, PCFC, CliTest


class Vim(CliTest):
    def edit(self, editor, file, command):
        for place in ("XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "TMPDIR"):
            self.environment[place] = str(self.folder)
        self.environment["PATH"] = f"{PCFC.parent}:{self.environment['PATH']}"
        self.write("vimrc", f"set runtimepath^={CHECKOUT}/editors/vim\nfiletype on\nsyntax on\n")
        batch = "--headless" if editor == "nvim" else "-Nes"
        return self.execute(editor, batch, "-n", "-i", "NONE", "-u", "vimrc", file, "-c", command)

    def test_neovim_gets_an_error_hovers_jumps_and_renames(self):
        path = self.write("a é.pcf", "let double n = n + n;\r\n(* 😀 *) double 21\r\n1 + true\r\n")
        seen = self.edit("nvim", path, f"luafile {CHECKOUT}/tests/editors/neovim.lua").stdout
        self.assertRegex(seen, r"(?s)^3:5 this operand has type .*\ndouble : nat -> nat\n1:5\n$")
        self.assertEqual(path.read_bytes().decode(), "let twice n = n + n;\r\n(* 😀 *) twice 21\r\n")

    def test_both_colour_the_text(self):
        samples = {"a.pcf": {"let": "Keyword", "let'": "", "12": "Number", '"--"': "String",
                             "(* (* *) in *)": "NestedComment", "'a": "Type", "-- if": "Comment"},
                   "a.lrec": {"def": "Keyword", "copy": "Special", "x1": "", "-o": "Operator"}}
        last_group = "synIDattr(synID(n, col([n, '$']) - 1, 1), 'name')"
        groups = f"map(range(1, line('$')), {{_, n -> {last_group}}})"
        for editor in ("vim", "nvim"):
            for name, words in samples.items():
                with self.subTest(editor=editor, file=name):
                    self.write(name, "\n".join(words))
                    self.edit(editor, name, f"call writefile({groups}, 'groups') | quit")
                    self.assertEqual((self.folder / "groups").read_text().splitlines(),
                                     [group and name[2:] + group for group in words.values()])
