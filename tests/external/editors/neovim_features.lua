-- Uses each feature in a small project, by keys where there are some, and writes seen.json.
local seen = {}
local modern = vim.fn.has("nvim-0.11") == 1

vim.o.cmdheight, vim.o.more = 12, false -- so that no message waits for a key

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), "mtx", false)
end

local function await(what, test)
  assert(vim.wait(30000, test, 20), what .. " did not come")
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") .. "\n"
end

local function open(name, line, column)
  vim.cmd("silent! cclose | silent! lclose | silent! only!")
  if vim.fn.expand("%:.") ~= name then
    vim.cmd("hide edit " .. name)
  end
  await("the server", function()
    return vim.fn.exists(":Lispread") == 2
  end)
  vim.api.nvim_win_set_cursor(0, { line, column })
end

local function listed(request)
  vim.fn.setqflist({})
  vim.fn.setloclist(0, {})
  local window = vim.api.nvim_get_current_win()
  request()
  local items
  await("a list", function()
    items = vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(window))
    return #items > 0
  end)
  return #items
end

local function floating(request)
  local lines
  request()
  await("a floating window", function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
        vim.api.nvim_win_close(window, true)
        return true
      end
    end
  end)
  return table.concat(lines, "\n")
end

local function names()
  open("user.rkt", 5, 17)
  vim.lsp.buf.definition()
  await("the definition", function()
    return vim.fn.expand("%:t") == "lib.rkt"
  end)
  seen.definition = vim.api.nvim_win_get_cursor(0)
  open("user.rkt", 5, 17)
  seen.hover = floating(vim.lsp.buf.hover):find("Of a rectangle.", 1, true) ~= nil
  seen.references = listed(vim.lsp.buf.references)
  open("user.rkt", 5, 22)
  seen.signature = floating(vim.lsp.buf.signature_help):find("(area width height)", 1, true) ~= nil
  vim.lsp.buf.document_highlight()
  await("the highlights", function()
    local spaces = vim.api.nvim_get_namespaces()
    local space = spaces["nvim.lsp.references"] or spaces.vim_lsp_references
    seen.highlights = #vim.api.nvim_buf_get_extmarks(0, space, 0, -1, {})
    return seen.highlights > 0
  end)
  seen.outline = listed(vim.lsp.buf.document_symbol)
  open("user.rkt", 1, 0)
  vim.cmd("silent! bwipeout lib.rkt")
  seen.symbols = listed(function()
    vim.lsp.buf.workspace_symbol("area")
  end)
  open("user.rkt", 5, 17)
  vim.lsp.buf.rename("surface")
  await("the rename", function()
    return text():find("surface") ~= nil
  end)
  seen.renamed = vim.api.nvim_buf_get_lines(vim.fn.bufnr("lib.rkt"), 1, 2, true)[1]
  keys("u")
end

local function editing()
  open("user.rkt", 1, 0)
  keys(":%left<CR>gg=G")
  seen.reindented = text()
  keys("50%")
  seen.half = vim.fn.line(".")
  keys("4Gzfj")
  seen.fold = vim.fn.foldclosed(5)
  vim.bo.textwidth, vim.bo.formatprg = 79, "" -- some versions name `raco fmt`
  keys("zEGo;; " .. ("word "):rep(30) .. "<Esc>gqq")
  seen.comment_lines = #vim.fn.getline(8, "$")
  keys("ggdGi(define (f x)<CR>(g x]<Esc>")
  await("the error", function()
    return #vim.diagnostic.get(0) > 0
  end)
  vim.ui.select = function(choices, _, choose)
    choose(choices[1])
  end
  vim.lsp.buf.code_action()
  await("the fix", function()
    return not text():find("]", 1, true)
  end)
  seen.fixed = text()
  vim.cmd("undo 0")
end

local function filling()
  open("broken.lisp", 1, 0)
  await("the error", function()
    return #vim.diagnostic.get(0) > 0
  end)
  keys("gqq")
  vim.wait(1500)
  seen.signs = #vim.fn.sign_getplaced(vim.fn.bufnr(), { group = "*" })[1].signs
end

-- These keys go through the main loop, 30 ms apart.
local function type_slowly(typed, done)
  local at = 0
  local function next_key()
    at = at + 1
    if at > #typed then
      return vim.defer_fn(done, 300)
    end
    vim.api.nvim_input(({ ["\n"] = "<CR>", ["<"] = "<lt>", ["\27"] = "<Esc>", ["\24"] = "<C-x>", ["\14"] = "<C-n>", ["\15"] = "<C-o>" })[typed:sub(at, at)] or typed:sub(at, at))
    vim.defer_fn(next_key, 30)
  end
  next_key()
end

local function finish(problem)
  seen.problem = problem
  vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
  vim.cmd("qa!")
end

local script = coroutine.wrap(function(go_on)
  local worked, problem = pcall(function()
    names()
    editing()
    filling()
    local functions = vim.json.decode(table.concat(vim.fn.readfile("typed.json")))
    for _, name in ipairs({ "typed.rkt", "typed.lisp" }) do
      open(name, 4, 0)
      type_slowly("i" .. functions[name] .. "\27", go_on)
      coroutine.yield()
      await("a clean text", function()
        return #vim.diagnostic.get(0) == 0
      end)
      seen[name] = text()
    end
    open("user.rkt", 3, 0)
    vim.o.completeopt = "menu"
    type_slowly("i(repo\24\15", go_on)
    coroutine.yield()
    for _ = 1, 20 do
      if vim.fn.getline(3) == "(repo" then
        type_slowly(modern and "" or "\14", go_on) -- older versions leave the first choice to CTRL-N
        coroutine.yield()
      end
    end
    seen.completed = vim.fn.getline(3)
    type_slowly("\27", go_on)
    coroutine.yield()
    vim.cmd("checkhealth lispread")
    seen.health = text():match("lispread %d") ~= nil
    if modern then
      open("tabs/a.rkt", 1, 0)
      keys("gg=G")
      seen.tabs = vim.fn.getline(2)
    end
  end)
  finish(not worked and tostring(problem) or nil)
end)
vim.schedule(function()
  script(vim.schedule_wrap(script))
end)
