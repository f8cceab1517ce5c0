" Suffixes that some versions of Neovim do not know. A known one keeps its filetype.
autocmd BufRead,BufNewFile *.scrbl setfiletype scribble
autocmd BufRead,BufNewFile *.rkt,*.rktl,*.rktd setfiletype racket
autocmd BufRead,BufNewFile *.sld,*.sps,*.sch setfiletype scheme
autocmd BufRead,BufNewFile *.asd,*.ros setfiletype lisp
