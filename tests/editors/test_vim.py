"""Vim and Neovim, with editors/vim on their runtime path and nothing else set up."""

from harness import CHECKOUT, PCFC, CliTest

SERVERS = """
local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
for _, command in ipairs({ "edit", "edit b.lrec" }) do
  vim.wait(60000, function() return #clients() > 0 end)
  vim.cmd(command)
end
-- Clients are numbered from 1.
io.stdout:write(vim.lsp.start_client({ cmd = { "pcfc", "lsp" } }) - 1)
vim.cmd("qall!")
"""

RESTART = """
local clients = vim.lsp.get_clients or vim.lsp.get_active_clients
vim.wait(60000, function() return #clients() > 0 end)
clients()[1].stop()
vim.cmd("edit b.pcf")
io.stdout:write(vim.lsp.start_client({ cmd = { "pcfc", "lsp" } }) - 1)
vim.cmd("qall!")
"""

# Debian's Neovim is older than `vim.lsp.start`. This is how 0.10 treats a server with no root_dir.
START = """
local last
vim.lsp.start = vim.lsp.start or function(config, options)
  local reuse = options and options.reuse_client
  if not (last and reuse and reuse(vim.lsp.get_client_by_id(last), config)) then
    last = vim.lsp.start_client(config)
  end
  vim.lsp.buf_attach_client(0, last)
  return last
end
"""


class Vim(CliTest):
    def edit(self, editor, file, command, before=""):
        for place in ("XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "TMPDIR"):
            self.environment[place] = str(self.folder)
        self.environment["PATH"] = f"{PCFC.parent}:{self.environment['PATH']}"
        self.write("vimrc", f"{before}\nset runtimepath^={CHECKOUT}/editors/vim\n"
                            "filetype on\nsyntax on\n")
        batch = "--headless" if editor == "nvim" else "-Nes"
        return self.execute(editor, batch, "-n", "-i", "NONE", "-u", "vimrc", file, "-c", command)

    def test_neovim_gets_an_error_hovers_jumps_and_renames(self):
        path = self.write("a é.pcf", "let double n = n + n;\r\n(* 😀 *) double 21\r\n1 + true\r\n")
        seen = self.edit("nvim", path, f"luafile {CHECKOUT}/tests/editors/neovim.lua").stdout
        self.assertRegex(seen, r"(?s)^3:5 this operand has type .*\ndouble : nat -> nat\n1:5\n$")
        self.assertEqual(path.read_bytes().decode(), "let twice n = n + n;\r\n(* 😀 *) twice 21\r\n")

    def test_the_file_type_is_set_after_a_system_vimrc(self):
        # Vim 9.2 has this rule of its own.
        system = "syntax on\nautocmd filetypedetect BufNewFile *.pcf setfiletype pkl"
        for editor in ("vim", "nvim"):
            with self.subTest(editor):
                self.edit(editor, "a.pcf", "call writefile([&filetype], 'type') | quit", system)
                self.assertEqual((self.folder / "type").read_text(), "pcf\n")

    def expect_servers(self, script, count):
        self.write("a.pcf", "1")
        self.write("count.lua", script)
        for before in ("", f"lua << END\n{START}END"):
            with self.subTest(before):
                self.assertEqual(self.edit("nvim", "a.pcf", "luafile count.lua", before).stdout,
                                 count)

    def test_neovim_starts_one_server(self):
        self.expect_servers(SERVERS, "1")

    def test_neovim_does_not_reuse_a_server_that_is_stopping(self):
        self.expect_servers(RESTART, "2")

    def test_neovim_says_only_that_the_server_is_missing(self):
        said = self.edit("nvim", "a.pcf", "quit", "let g:pcfc_command = ['no-pcfc']").stderr
        self.assertIn("no-pcfc", said)
        self.assertNotIn("traceback", said)

    def test_both_colour_the_text(self):
        samples = {"a.pcf": {"let": "Keyword", "let'": "", "12": "Number", '"--"': "String",
                             "(* (* *) in *)": "NestedComment", "'a": "Type", "-- if": "Comment",
                             "{- {-- -} in -}": "Comment", "{-- a": "Comment", "in": "Keyword"},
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
