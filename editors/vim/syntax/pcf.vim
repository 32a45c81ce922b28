if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'pcf'

syntax iskeyword @,48-57,_,'
syntax keyword pcfKeyword let letrec rec and in end fun fn lambda fix fixfun with type
syntax keyword pcfConditional if ifz then else
syntax keyword pcfFunction succ pred iszero cond Y fst snd not print
syntax keyword pcfBoolean true false
syntax keyword pcfType nat int bool Nat Int Bool
syntax match pcfType "\<'\k\+"
syntax match pcfNumber '\<\d\+\>'
syntax match pcfOperator '[-+*/%^<>=!|&\\λ→⇒⇀]'
syntax region pcfString start='"' skip='\\.' end='"' oneline
syntax match pcfComment '\(--\|#\|//\).*'
syntax region pcfComment start='/\*' end='\*/'
syntax region pcfNestedComment start='(\*' end='\*)' contains=pcfNestedComment
syntax region pcfComment matchgroup=pcfComment start='{--\@!' end='-}' contains=pcfInnerComment
syntax region pcfInnerComment start='{-' end='-}' contains=pcfInnerComment contained
syntax sync fromstart

for s:group in ['Keyword', 'Conditional', 'Function', 'Boolean', 'Type', 'Number', 'Operator', 'String', 'Comment']
  execute 'highlight default link pcf' . s:group s:group
endfor
highlight default link pcfNestedComment Comment
highlight default link pcfInnerComment Comment
