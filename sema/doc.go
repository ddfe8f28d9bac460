// Package sema checks a NEWSPEAK module. It yields a typed tree in which nothing is left implicit:
// every call is direct or goes through a named slot, and comes with the tables that it needs.
//
// # Algorithm
//
// This is type checking with dictionary passing, as for type classes, where a dictionary is called a
// table. [Check] makes three passes.
//
//   - Declare: enter each definition under its name, build the hierarchy, and read the types of
//     parameters, slots, fields and procedures. Definitions may come in any order, so each part of one
//     is worked out when it is first needed.
//   - Define: check all code, from the leaves of each expression upward, and fill each type's table.
//   - Export: make the entry points for Go callers, and order the constants.
//
// For each expression the checker knows a term for its exact type, and the views through which it may
// be used. Terms decide whether two objects have the same type. Views decide which procedure a call
// means, and which of the type's tables the callee gets.
//
// # Example
//
//	(defproc double ((x <Ring>)) ~x (+ x x))
//
// Here x has the unknown exact type ~x, in the view as <Ring> that the caller chose. Overload
// resolution finds the slot + of <Ring>, whose second formal must have the type of its first. So the
// procedure gets one table, and its body is
//
//	Return{SlotCall{Member: +, Args: [x, x], Table: ring}}
//
// In the call (double 3), the elaborator adds the table TableOf{<Ring>, TypeLit{<integer>}}.
//
// # Parts
//
// The files come in families, and each family calls only those before it in this list.
//
//	internal/solver   terms, facts and views; knows no syntax
//	internal/explain  the words for a mismatch
//	tree_*            the exported tree and definitions
//	scope_*           errors, variables, and the resolution of names
//	decl_*            declarations: the hierarchy, members, fields, signatures and written types
//	call_*            overload resolution
//	elab_*            elaboration: the code for tables, type-objects and run-time tests
//	body_*            the forms that stand in code
//	table_*           what fills each slot of a type
//	api_*             what the module needs in order to be a Go package
//	query_*           questions about a checked module, for the optimiser and the tools
//	check*            the driver
//
// A declaration may need code: a constant's type is that of its value, and a condition is an
// expression. Those few calls against the order go through unit.checkGlobal and check_program.go.
//
// The tree is the interface between the passes of this compiler, and grows with the language.
package sema
