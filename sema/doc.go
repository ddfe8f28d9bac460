// Package sema checks a NEWSPEAK module and yields a typed tree in which every call is direct or
// goes through a named slot of an explicit table.
//
// The checker knows two things about each expression (see [Type]): a term for its exact type, and
// the views through which it may be used. Terms decide whether two objects have the same type.
// Views decide which procedure a call means, and which of the type's tables the callee gets. Where
// a table or a type-object is needed at run time, the checker finds a witness for the term among
// the variables in scope, so a back end makes no decision about types.
//
// Definitions may come in any order, so each part of one is worked out when it is first needed.
//
// The tree is the interface between the passes of this compiler, and grows with the language.
package sema
