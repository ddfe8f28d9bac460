" Vim syntax file for NEWSPEAK.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,192-255,_,+,-,*,/,94,=,<,>,!,?,%,&,$,.

" A word of the language is one only at the head of a list: a variable may be called vector or step.
function! s:Heads(group, words, ...) abort
  execute 'syntax match' a:group '"(\@1<=\%(' . join(split(a:words), '\|') . '\)\>"' join(a:000)
endfunction

call s:Heads('newspeakDefine', 'defproc defgo defprimitive defmacro deflaw deftest', 'nextgroup=newspeakName skipwhite')
call s:Heads('newspeakDefine', 'deftype defsubdomain export-type', 'nextgroup=newspeakTypeName skipwhite')
call s:Heads('newspeakDefine', 'defconst defvar extend export')
call s:Heads('newspeakImport', 'import inspect')
call s:Heads('newspeakConditional', 'if when unless case and or')
call s:Heads('newspeakRepeat', 'do repeat collect parallel-collect reduce in on step while until suchthat')
call s:Heads('newspeakException', 'try error assert check-laws')
call s:Heads('newspeakForm', 'progn bind setq values return return-from-do lambda function delay parallel')
call s:Heads('newspeakForm', 'new variant dist sameas vector write writeln concat')
call s:Heads('newspeakTypeForm', 'art fresh-art fcn sub-fcn is? widen-view narrow-view')
delfunction s:Heads

syntax keyword newspeakConditional then elseif else
syntax keyword newspeakException catch
syntax keyword newspeakBoolean true false
syntax keyword newspeakSpecial _self _ &rest

syntax match newspeakName "\k\+" contained
syntax match newspeakTypeName "\k\+" contained
syntax match newspeakType "\<<\%(\a\|[^\x00-\x7f]\)\%(>\@!\k\)*>\>"
syntax match newspeakNumber "\<[-+]\=\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=\>"
syntax match newspeakNumber "\<[-+]\=\%(0[xX]\x\+w\=\|\d\+w\)\>"
syntax match newspeakKeyword "\<\k\+:\%(\k\|:\)\@!"
syntax match newspeakSelector "::\=\k\+"
syntax match newspeakTypeOf "\~"
syntax match newspeakSymbol "'\k\+"
syntax match newspeakSymbol "|[^|]*|"
syntax region newspeakString start=+"+ skip=+\\.+ end=+"+ end=+$+ contains=newspeakEscape,@Spell
syntax match newspeakEscape +\\\%([abfnrtv\\"]\|\o\{3}\|x\x\{2}\|u\x\{4}\|U\x\{8}\)+ contained
syntax match newspeakComment ";.*" contains=newspeakTodo,@Spell
syntax keyword newspeakTodo TODO FIXME contained
syntax match newspeakError "[][{}]"

" No token runs past the end of its line.
syntax sync maxlines=1

highlight default link newspeakDefine Define
highlight default link newspeakImport Include
highlight default link newspeakConditional Conditional
highlight default link newspeakRepeat Repeat
highlight default link newspeakException Exception
highlight default link newspeakForm Statement
highlight default link newspeakTypeForm Structure
highlight default link newspeakBoolean Boolean
highlight default link newspeakSpecial Special
highlight default link newspeakName Function
highlight default link newspeakTypeName Type
highlight default link newspeakType Type
highlight default link newspeakNumber Number
highlight default link newspeakKeyword Label
highlight default link newspeakSelector Identifier
highlight default link newspeakTypeOf Operator
highlight default link newspeakSymbol Constant
highlight default link newspeakString String
highlight default link newspeakEscape SpecialChar
highlight default link newspeakComment Comment
highlight default link newspeakTodo Todo
highlight default link newspeakError Error

let b:current_syntax = 'newspeak'
