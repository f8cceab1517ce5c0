-- For Neovim 0.11 and later: vim.lsp.enable("lispread")
return {
  cmd = { "lispread", "server" },
  filetypes = require("lispread").filetypes,
  root_markers = { "lispread.toml", "info.rkt", ".git" },
  on_attach = function(client, buffer)
    require("lispread").on_attach(client, buffer)
  end,
}
