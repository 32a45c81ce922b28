-- Starts the server in Neovim 0.7 or later. One serves all the buffers.
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = { "pcf", "lrec" },
  callback = function(event)
    local config = { name = "pcfc", cmd = vim.g.pcfc_command or { "pcfc", "lsp" } }
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[event.buf].tagfunc = "v:lua.vim.lsp.tagfunc"
    if vim.lsp.start then
      vim.lsp.start(config, { reuse_client = function(other) return other.name == config.name end })
      return
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client(config)
    end
    -- If the server did not start, Neovim has already said why.
    if client then
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
