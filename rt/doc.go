// Package rt is what Go generated from NEWSPEAK needs at run time. It uses only the standard
// library.
//
// Hand-written Go needs little of it: [Int] for integers, [Value] for an object whose
// representation is not known, [Type] for a type-object, [Vector], and [Try] to turn the panic of
// a NEWSPEAK error into an [Error]. The rest is called by generated code, and says so.
//
// Everything here may be used from many goroutines at once, except that stores into one vector or
// one mutable field need the caller's own synchronisation.
package rt

// IfUndefinedRunNewspeakGenAndVendorV1 is mentioned by every generated file, so that generated
// code and a runtime that do not match fail to compile with a message that names the fix.
const IfUndefinedRunNewspeakGenAndVendorV1 = true

// IfUndefinedRunNewspeakGenAndVendorV2 is mentioned by a generated file that uses what format
// version 2 added.
const IfUndefinedRunNewspeakGenAndVendorV2 = true
