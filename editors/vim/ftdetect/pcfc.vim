" The other four languages borrow the colours of these two. The server goes by the extension.
autocmd BufNewFile,BufRead *.pcf,*.rec setlocal filetype=pcf commentstring=--\ %s
autocmd BufNewFile,BufRead *.lrec,*.lily,*.bang,*.lam setlocal filetype=lrec commentstring=--\ %s
