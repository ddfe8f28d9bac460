// Package solver answers the checker's questions about types: whether two are the same, whether one
// fits a bound, and through which view. It knows no syntax, reports no errors and builds no code.
//
// # Terms
//
// Types are made at run time, so the checker cannot name them all. It names each with a [Term]: a
// nominal type, a template applied to arguments (an art), an unknown, or a parameter of another term.
// Equal terms stand for equal types. Unequal terms may or may not.
//
// # Algorithm
//
// There is no unification. A formal introduces an unknown, a call substitutes the arguments for the
// unknowns of the signature ([Solver.Accepts]), and what is left is compared structurally
// ([Solver.Same]). Inside a branch, a test that has passed is a [Fact], which either equates a term
// with another or gives it a further bound. A parent that a type has only under a condition is found
// by deciding a [Formula] over its parameters, in three-valued logic ([Solver.HasExtension]).
//
// # Example
//
//	(defproc scale ((p <Poly>) (c p::r)) ~p ...)
//
// has one unknown type, ~p, and the spec of c is the projection ~p::r. A call on a value of type
// (art <Poly> <integer> x) substitutes that art for ~p. The projection then reduces to <integer>, which
// is what the second argument must be, and the result has the type of the art.
//
// # Declarations
//
// Definitions may come in any order, so the solver asks for the parts of one when it first needs
// them, through [Declarations]. That interface is all that it knows of the program.
package solver
