-- Bracket jumps, structural commands and indentation, for Neovim 0.7 and later.
local M = {}

M.filetypes = { "racket", "scribble", "lisp", "scheme" }
M.commands = {
  "forward", "backward", "down", "up", "forwardUp",
  "slurpForward", "slurpBackward", "barfForward", "barfBackward",
  "wrap", "splice", "raise", "toggleComment", "cycleBrackets",
  "killToEnd", "transpose", "split", "join", "spliceKillingBackward",
}

local TIMEOUT_MS = 1000
local MODERN = vim.fn.has("nvim-0.11") == 1
local ROOT_MARKS = { "lispread.toml", ".git", "info.rkt" }
local attached = {} -- by buffer
local chosen = {} -- the options of `setup`

function M.command()
  local configured = MODERN and vim.lsp.config.lispread and vim.lsp.config.lispread.cmd
  return chosen.cmd or (type(configured) == "table" and configured) or { "lispread", "server" }
end

function M.missing(program)
  return ("Cannot find the program `%s`. Run `pipx install .` in a clone of lispread."):format(program)
end

function M.root(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  for _, mark in ipairs(name ~= "" and ROOT_MARKS or {}) do
    local folder = vim.fn.fnamemodify(name, ":p:h")
    while folder ~= vim.fn.fnamemodify(folder, ":h") do
      if vim.fn.getftype(folder .. "/" .. mark) ~= "" then
        return folder
      end
      folder = vim.fn.fnamemodify(folder, ":h")
    end
  end
end

--- Neovim gives the filetype `lisp` to other Lisps too.
function M.serves(buffer)
  local name = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":t")
  return not (name:match("%.eld?$") or name:match("^[._]emacs$") or name == ".sawfishrc")
end

local function ask(method, more)
  local buffer = vim.api.nvim_get_current_buf()
  local client = attached[buffer]
  if not client or not vim.lsp.buf_is_attached(buffer, client.id) then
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
  if vim.v.count > 0 then
    return vim.cmd("normal! " .. vim.v.count .. "%")
  end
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

--- The columns of the lines from `first` to `last` that should move, by line.
local function columns_from(first, last)
  local edits = ask("lispread/indent", {
    position = { line = first - 1, character = 0 },
    range = { start = { line = first - 1, character = 0 }, ["end"] = { line = last - 1, character = 0 } },
  })
  local columns = {}
  for _, edit in ipairs(edits or {}) do
    columns[edit.range.start.line + 1] = vim.fn.strdisplaywidth(edit.newText)
  end
  return columns
end

local is_typing = false
local run -- the `=` under way: it asks about each line in turn, and the server is asked only once

--- For 'indentexpr', which Enter, `o` and `=` use.
function M.indent()
  local line, size = vim.v.lnum, vim.fn.line("$")
  if vim.fn.mode():match("^[iR]") then
    -- `gq` borrows that mode. Diagnostics that came during the wait would stay hidden.
    return is_typing and columns_from(line, line)[line] or -1
  end
  local buffer = vim.api.nvim_get_current_buf()
  local goes_on = run and run.buffer == buffer and run.size == size
  if not (goes_on and run.line < line and vim.fn.nextnonblank(run.line + 1) >= line) then
    run = { buffer = buffer, size = size, columns = columns_from(line, size) }
    vim.schedule(function()
      run = nil
    end)
  end
  run.line = line
  return run.columns[line] or -1
end

local function is_chosen(buffer, option)
  local said
  vim.api.nvim_buf_call(buffer, function()
    said = vim.fn.execute("verbose setlocal " .. option .. "?")
  end)
  return said:find("Last set") ~= nil
end

local function take_over_indenting(buffer)
  local options = vim.bo[buffer]
  if vim.fn.exists("+lispoptions") == 1 then
    options.lispoptions = "expr:1"
  elseif options.lisp then
    options.lisp = false -- it would override 'indentexpr'
    options.iskeyword = options.iskeyword .. ",-" -- as 'lisp' had it
  end
  local editorconfig = vim.b[buffer].editorconfig
  if not (type(editorconfig) == "table" and editorconfig.indent_style or is_chosen(buffer, "expandtab")) then
    options.expandtab = true
  end
  local group = vim.api.nvim_create_augroup("lispread-typing", {})
  vim.api.nvim_create_autocmd({ "InsertEnter", "ModeChanged" }, {
    group = group,
    callback = function(event)
      is_typing = event.event == "InsertEnter" or vim.fn.mode():match("^[iR]") ~= nil
    end,
  })
  is_typing = vim.fn.mode():match("^[iR]") ~= nil
  options.indentexpr = "v:lua.require'lispread'.indent()"
  -- A line's column can depend on how it starts, so it is looked at again when it ends.
  options.indentkeys = "o,O,!^F,*<Return>,)"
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
  take_over_indenting(buffer)
  if vim.bo[buffer].omnifunc == "" then
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc" -- later versions do this themselves
  end
  if vim.bo[buffer].formatexpr == "v:lua.vim.lsp.formatexpr()" then
    vim.bo[buffer].formatexpr = "" -- so that `gq` still fills comments
  end
  for _, window in ipairs(MODERN and chosen.folds and vim.fn.win_findbuf(buffer) or {}) do
    local options = vim.wo[window][0]
    options.foldlevel = 99
    options.foldexpr = "v:lua.vim.lsp.foldexpr()"
    options.foldmethod = "expr"
  end
end

local by_root = {} -- clients, before 0.11

local function start_without_enable(buffer)
  local root = M.root(buffer)
  local id = by_root[root or ""]
  if not (id and vim.lsp.get_client_by_id(id)) then
    id = vim.lsp.start_client({ name = "lispread", cmd = M.command(), root_dir = root, on_attach = M.on_attach })
    by_root[root or ""] = id
  end
  if id then
    vim.lsp.buf_attach_client(buffer, id)
  end
end

--- Start the server for Lisp buffers. The options are `cmd`, and `folds` from 0.11.
function M.setup(options)
  chosen = options or {}
  local has_told = false
  vim.api.nvim_create_autocmd("FileType", {
    group = vim.api.nvim_create_augroup("lispread", {}),
    pattern = M.filetypes,
    callback = function(event)
      local program = M.command()[1]
      if not M.serves(event.buf) then
        return
      elseif vim.fn.executable(program) == 0 then
        if not has_told then
          has_told = true
          vim.schedule(function()
            vim.notify(M.missing(program), vim.log.levels.WARN)
          end)
        end
      elseif not MODERN then
        start_without_enable(event.buf)
      end
    end,
  })
  if MODERN then
    vim.lsp.config("lispread", { cmd = chosen.cmd })
    vim.lsp.enable("lispread")
  end
end

return M
