-- Bracket jumps, structural commands, folding and indentation, for Neovim 0.7 and later.
local M = {}

M.filetypes = { "racket", "scribble", "lisp", "scheme" }
M.commands = {
  "forward", "backward", "down", "up", "forwardUp",
  "slurpForward", "slurpBackward", "barfForward", "barfBackward",
  "wrap", "splice", "raise", "toggleComment", "cycleBrackets",
}

local TIMEOUT_MS = 1000
local MODERN = vim.fn.has("nvim-0.11") == 1
local attached = {} -- by buffer

--- Neovim gives the filetype `lisp` to other Lisps too.
function M.serves(buffer)
  local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":t")
  return not (name:match("%.eld?$") or name:match("^[._]emacs$") or name == ".sawfishrc")
end

local function ask(method, more)
  local buffer = vim.api.nvim_get_current_buf()
  local client = attached[buffer]
  if not client then
    return nil
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params = vim.tbl_extend("force", params, more or {})
  local reply
  if MODERN then
    reply = client:request_sync(method, params, TIMEOUT_MS, buffer)
  else
    reply = client.request_sync(method, params, TIMEOUT_MS, buffer)
  end
  return reply and reply.result, client.offset_encoding
end

local function move_to(position, encoding)
  local line = vim.fn.getline(position.line + 1)
  local column = position.character
  if encoding ~= "utf-8" then
    column = MODERN and vim.str_byteindex(line, encoding, column, false)
      or vim.str_byteindex(line, column, encoding == "utf-16")
  end
  vim.api.nvim_win_set_cursor(0, { position.line + 1, column })
end

--- Jump to the partner of the delimiter at the cursor. Elsewhere it is the usual `%`.
function M.matching_bracket()
  local partner, encoding = ask("lispread/matchingBracket")
  if partner then
    vim.cmd("normal! m'")
    move_to(partner.start, encoding)
  else
    vim.cmd("silent! normal! %")
  end
end

--- Run one of `M.commands` at the cursor.
function M.edit(command)
  local reply, encoding = ask("lispread/structuralEdit", { command = command })
  if reply then
    vim.lsp.util.apply_text_edits(reply.edits, vim.api.nvim_get_current_buf(), encoding)
    move_to(reply.position, encoding)
  end
end

--- For 'indentexpr', which Enter, `o` and `=` use.
function M.indent()
  local edits = ask("textDocument/onTypeFormatting", {
    position = { line = vim.v.lnum - 1, character = 0 },
    ch = "\n",
    options = { tabSize = 8, insertSpaces = true },
  })
  return edits and edits[1] and #edits[1].newText or -1
end

function M.on_attach(client, buffer)
  attached[buffer] = client
  vim.keymap.set("n", "%", M.matching_bracket, { buffer = buffer, desc = "Matching bracket" })
  vim.api.nvim_buf_create_user_command(buffer, "Lispread", function(given)
    M.edit(given.args)
  end, {
    nargs = 1,
    complete = function(typed)
      return vim.tbl_filter(function(name)
        return vim.startswith(name, typed)
      end, M.commands)
    end,
  })
  vim.bo[buffer].lisp = false -- it would override 'indentexpr'
  vim.bo[buffer].expandtab = true
  vim.bo[buffer].indentexpr = "v:lua.require'lispread'.indent()"
  for _, window in ipairs(MODERN and vim.fn.win_findbuf(buffer) or {}) do
    local options = vim.wo[window][0]
    if options.foldmethod == "manual" then
      options.foldlevel = 99
      options.foldexpr = "v:lua.vim.lsp.foldexpr()"
      options.foldmethod = "expr"
    end
  end
end

--- Start the server for Lisp buffers. Before 0.11 there is no `vim.lsp.enable` to do it.
function M.setup()
  if MODERN then
    return vim.lsp.enable("lispread")
  end
  local id
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("lispread", {}),
    pattern = M.filetypes,
    callback = function(event)
      if not M.serves(event.buf) then
        return
      end
      if not (id and vim.lsp.get_client_by_id(id)) then
        id = vim.lsp.start_client({ name = "lispread", cmd = { "lispread", "server" }, on_attach = M.on_attach })
      end
      if id then
        vim.lsp.buf_attach_client(event.buf, id)
      end
    end,
  })
end

return M
