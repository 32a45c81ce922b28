" If the system's vimrc has turned file types on, it did so before this folder was on the path.
if !exists('#filetypedetect#BufRead#*.lrec')
  runtime! ftdetect/pcfc.vim
endif

" Vim has no client of its own. This starts the server if the plug-in vim-lsp is there.
if !has('nvim')
  autocmd User lsp_setup call lsp#register_server({
        \ 'name': 'pcfc',
        \ 'cmd': {_ -> get(g:, 'pcfc_command', ['pcfc', 'lsp'])},
        \ 'allowlist': ['pcf', 'lrec']})
endif
