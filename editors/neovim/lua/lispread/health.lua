-- :checkhealth lispread
local M = {}

function M.check()
  local health = vim.health or require("health")
  local function report(level, ...)
    (health[level] or health["report_" .. level])(...)
  end
  local lispread = require("lispread")
  local program = lispread.command()[1]
  report("start", "lispread")
  if vim.fn.executable(program) == 0 then
    return report("error", lispread.missing(program))
  end
  local version = vim.trim(vim.fn.system({ program, "--version" }))
  report(vim.v.shell_error == 0 and "ok" or "error", vim.fn.exepath(program) .. ": " .. version)
end

return M
