if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=:; commentstring=;\ %s
setlocal iskeyword=@,48-57,192-255,_,+,-,*,/,94,=,<,>,!,?,%,&,$
setlocal expandtab shiftwidth=2 autoindent lisp
setlocal lispwords=deftype,extend,defproc,defgo,defconst,defvar,defsubdomain,defmacro,deflaw,deftest,export-type
setlocal lispwords+=bind,do,repeat,collect,parallel-collect,lambda,case,when,unless,while,progn,try

let b:undo_ftplugin = 'setlocal comments< commentstring< iskeyword< expandtab< shiftwidth< autoindent< lisp< lispwords<'
