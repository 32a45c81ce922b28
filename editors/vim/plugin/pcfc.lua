-- Starts the server in Neovim 0.7 or later. One serves all the buffers.
local current

-- Neovim counts a server as running until it has exited, but one that was told to stop is of no use.
local function adopt(id)
  local client = id and vim.lsp.get_client_by_id(id)
  if not client or id == current then
    return
  end
  current = id
  local stop = client.stop
  client.stop = function(...)
    current = current ~= id and current or nil
    return stop(...)
  end
end

vim.api.nvim_create_autocmd("FileType", {
  pattern = { "pcf", "lrec" },
  callback = function(event)
    local config = { name = "pcfc", cmd = vim.g.pcfc_command or { "pcfc", "lsp" } }
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[event.buf].tagfunc = "v:lua.vim.lsp.tagfunc"
    if vim.lsp.start then
      adopt(vim.lsp.start(config, { reuse_client = function(other) return other.id == current end }))
      return
    end
    if not (current and vim.lsp.get_client_by_id(current)) then
      current = nil
      adopt(vim.lsp.start_client(config))
    end
    -- If the server did not start, Neovim has already said why.
    if current then
      vim.lsp.buf_attach_client(event.buf, current)
    end
  end,
})
