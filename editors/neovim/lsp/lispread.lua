-- For Neovim 0.11 and later: vim.lsp.enable("lispread")
return {
  cmd = { "lispread", "server" },
  filetypes = require("lispread").filetypes,
  root_dir = function(buffer, start)
    if require("lispread").serves(buffer) then
      start(require("lispread").root(buffer))
    end
  end,
  on_attach = function(client, buffer)
    require("lispread").on_attach(client, buffer)
  end,
}
