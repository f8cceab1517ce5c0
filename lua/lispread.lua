-- A plug-in manager puts the top of this repository on the runtime path. The plug-in is further down.
local top = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h")
local home = top .. "/editors/neovim"
vim.opt.runtimepath:append(home)
vim.cmd("augroup filetypedetect")
vim.cmd("source " .. vim.fn.fnameescape(home .. "/ftdetect/lispread.vim"))
vim.cmd("augroup END")
return dofile(home .. "/lua/lispread.lua")
