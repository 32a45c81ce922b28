if exists('b:current_syntax')
  finish
endif
let b:current_syntax = 'lrec'

syntax iskeyword @,48-57,_,'
syntax keyword lrecKeyword def let in rec S as type forall
syntax keyword lrecSpecial copy erase
syntax keyword lrecConditional ifz then else
syntax keyword lrecFunction D E M Y succ pred iszero cond natrec iter mu fst snd unpack evaluate put
syntax keyword lrecFunction add sub mul div mod pow eq lt iadd isub imul idiv imod ipow ilt
syntax keyword lrecType N Bool Int Unit
syntax match lrecType "\<'\k\+"
syntax match lrecNumber '\<\d\+\>'
syntax match lrecOperator '-o\|[*=!\\λ⊸⊗]'
syntax region lrecString start='"' skip='\\.' end='"' oneline
syntax match lrecComment '\(--\|\%^#!\).*'

for s:group in ['Keyword', 'Special', 'Conditional', 'Function', 'Type', 'Number', 'Operator', 'String', 'Comment']
  execute 'highlight default link lrec' . s:group s:group
endfor
