-- Uses the open file as a person would, and writes what it saw to seen.json.
local seen = {}

local function wait_for_errors(count)
  assert(vim.wait(60000, function()
    return #vim.diagnostic.get(0) == count
  end, 20), "the diagnostics did not come")
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), "mtx", false)
end

local worked, problem = pcall(function()
  wait_for_errors(1)
  local found = vim.diagnostic.get(0)[1]
  seen.error = { found.lnum, found.col }
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  keys("r)")
  wait_for_errors(0)
  keys("%")
  seen.partner = vim.api.nvim_win_get_cursor(0)
  keys("Gfa:Lispread slurpForward<CR>A<Left><CR>c<Esc>")
  seen.last_lines = vim.api.nvim_buf_get_lines(0, -3, -1, true)
  if vim.fn.has("nvim-0.11") == 1 then
    seen.folds = vim.wait(20000, function()
      return vim.fn.foldlevel(1) == 1
    end, 20)
    seen.colours = vim.wait(20000, function()
      local token = (vim.lsp.semantic_tokens.get_at_pos(0, 0, 0) or {})[1]
      return token ~= nil and token.type == "comment"
    end, 20)
  end
  vim.cmd("new init.el")
  vim.wait(500)
  seen.emacs_lisp = { vim.bo.filetype, vim.fn.exists(":Lispread") }
end)
seen.problem = not worked and tostring(problem) or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("qa!")
