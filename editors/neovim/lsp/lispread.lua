-- For Neovim 0.11 and later: vim.lsp.enable("lispread")
return {
  cmd = { "lispread", "server" },
  filetypes = require("lispread").filetypes,
  root_dir = function(buffer, start)
    if require("lispread").serves(buffer) then
      start(vim.fs.root(buffer, { "lispread.toml", "info.rkt", ".git" }))
    end
  end,
  on_attach = function(client, buffer)
    require("lispread").on_attach(client, buffer)
  end,
}
