-- What a user does with the file of test_vim.py. Each step prints what she would see.
local function await(condition)
  assert(vim.wait(60000, condition), "the server did not answer")
end
local function say(text)
  io.stdout:write(text, "\n")
end

local function use()
  await(function() return #vim.diagnostic.get(0) > 0 end)
  local problem = vim.diagnostic.get(0)[1]
  say(("%d:%d %s"):format(problem.lnum + 1, problem.col + 1, problem.message))

  vim.fn.search("double 2")
  vim.lsp.buf.hover()
  await(function() return #vim.api.nvim_list_wins() > 1 end)
  local popup = vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2])
  local shown = table.concat(vim.api.nvim_buf_get_lines(popup, 0, -1, true), "\n")
  say(vim.trim((shown:gsub("```%a*", ""))))

  vim.lsp.buf.definition()
  await(function() return vim.fn.line(".") == 1 end)
  say(("%d:%d"):format(vim.fn.line("."), vim.fn.col(".")))

  vim.lsp.buf.rename("twice")
  await(function() return vim.bo.modified end)
  vim.api.nvim_buf_set_lines(0, 2, 3, true, {})
  await(function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd("silent write")
end

local succeeded, failure = pcall(use)
if not succeeded then
  io.stderr:write(failure)
end
vim.cmd(succeeded and "qall!" or "cquit")
