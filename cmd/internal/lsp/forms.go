package lsp

// A form is a word of the language itself, which has no definition to show.
type form struct {
	shape, doc string
	where      formContext
}

// A formContext says where a form can be written.
type formContext uint8

const (
	inCode formContext = iota
	atTopLevel
	inLoop // as a clause
	inDeftype
)

var forms = map[string]form{
	"deftype":      {"(deftype Name clause ...)", "Declares a type.", atTopLevel},
	"extend":       {"(extend <Type> restricts: ((<Parent>) ...))", "Gives a type more parents.", atTopLevel},
	"defproc":      {"(defproc name ((formal <type>) ...) result body ...)", "Defines a procedure.", atTopLevel},
	"defgo":        {`(defgo name ((formal <type>) ...) result "import/path.Func")`, "Declares a procedure that is written in Go.", atTopLevel},
	"defconst":     {"(defconst name value)", "Defines a constant.", atTopLevel},
	"defvar":       {"(defvar name value)", "Defines a variable of the module.", atTopLevel},
	"defsubdomain": {"(defsubdomain name <base> (variable) predicate)", "Names the values of a type that pass a test.", atTopLevel},
	"defmacro":     {"(defmacro name (a b &rest more) template)", "Defines a macro.", atTopLevel},
	"deflaw":       {"(deflaw name ((x y <Type>)) property)", "States what must hold of every restriction of a type.", atTopLevel},
	"deftest":      {"(deftest name body ...)", "Defines a test.", atTopLevel},
	"import":       {`(import "go/import/path" as: prefix)`, "Makes a module's public definitions visible. A bundled one is named without quotes.", atTopLevel},
	"inspect":      {"(inspect <Type> ...)", "Opens the fields of another module's types.", atTopLevel},
	"export-type":  {"(export-type GoName type item ...)", "Gives a type a Go type of its own, with the items as its methods and functions. The module is then standalone.", atTopLevel},
	"export":       {"(export item ...)", "Gives procedures and constants plain Go functions. The module is then standalone.", atTopLevel},

	"if":               {"(if test then e ... elseif test then e ... else e ...)", "Runs the first branch whose test holds. It has a value only if it has an else.", inCode},
	"and":              {"(and test ...)", "Whether every test holds. Stops at the first that fails.", inCode},
	"or":               {"(or test ...)", "Whether any test holds. Stops at the first that does.", inCode},
	"progn":            {"(progn e ...)", "Runs each, and has the values of the last.", inCode},
	"bind":             {"(bind ((variable value) ...) e ...)", "Declares variables. Each binding sees those before it.", inCode},
	"setq":             {"(setq place e)", "Stores into a variable, a mutable field or a mutable parameter.", inCode},
	"values":           {"(values e ...)", "Several values, or none.", inCode},
	"return":           {"(return e)", "Leaves the procedure or lambda.", inCode},
	"return-from-do":   {"(return-from-do e)", "Leaves the innermost loop.", inCode},
	"do":               {"(do ((variable init step) ...) (test result ...) body ...)", "Runs the body and the steps until the test holds.", inCode},
	"repeat":           {"(repeat clause ... body ...)", "A loop. The clauses are in, on, step, while, until and suchthat.", inCode},
	"collect":          {"(collect clause ... e)", "A new vector of each round's e. The clauses are those of repeat.", inCode},
	"reduce":           {"(reduce op init s)", "init, combined from the left with each element of s.", inCode},
	"parallel":         {"(parallel e ...)", "Evaluates the expressions at the same time, and has all their values.", inCode},
	"parallel-collect": {"(parallel-collect clause ... e)", "Like collect, with every e evaluated at the same time.", inCode},
	"new":              {"(new type field value ...)", "Makes an object.", inCode},
	"variant":          {"(variant type tag field value ...)", "Makes an object of a type with variants.", inCode},
	"case":             {"(case e (tag (variable ...) body ...) ... (else body ...))", "Runs the arm for the tag of e, with a variable for each field.", inCode},
	"dist":             {"(dist name type)", "A distinguished object of the type.", inCode},
	"vector":           {"(vector e ...)", "A new vector of elements that share an exact type.", inCode},
	"art":              {"(art <Type> value ...)", "The type with these values for its parameters.", inCode},
	"fresh-art":        {"(fresh-art <Type> value ...)", "Like art, but the type is the same as no other.", inCode},
	"fcn":              {"(fcn (type ...) result)", "The type of a function.", inCode},
	"lambda":           {"(lambda ((formal <type>) ...) result e ...)", "A function that shares the variables around it.", inCode},
	"function":         {"(function name (type ...))", "The procedure that a call with those argument types would mean.", inCode},
	"delay":            {"(delay e)", "A lazy value, which force computes once.", inCode},
	"widen-view":       {"(widen-view e <Type>)", "e, declared as its ancestor.", inCode},
	"narrow-view":      {"(narrow-view e type)", "e, declared as the type. It is an error if is? would be false.", inCode},
	"is?":              {"(is? e type)", "Whether e is of the type.", inCode},
	"try":              {"(try e ... catch message e ...)", "Runs the forms after catch if those before it stop with an error.", inCode},
	"error":            {"(error e ...)", "Stops with an error whose message shows the values.", inCode},
	"write":            {"(write e ...)", "Prints the values.", inCode},
	"writeln":          {"(writeln e ...)", "Prints the values, and ends the line.", inCode},
	"concat":           {"(concat e ...)", "A string that shows the values, with nothing between them.", inCode},
	"assert":           {"(assert test)", "Stops with an error if the test fails.", inCode},
	"check-laws":       {"(check-laws vector)", "Tries every law of the elements' type on them.", inCode},

	"in":       {"(in x s)", "x is the next element of s, a vector or a sequence.", inLoop},
	"on":       {"(on tail s)", "tail is what remains of s, this round's element included.", inLoop},
	"step":     {"(step i from by to)", "i is the next integer, up or down to the last inclusive. Without that there is no end.", inLoop},
	"while":    {"(while test)", "Ends the loop if the test fails.", inLoop},
	"until":    {"(until test)", "Ends the loop if the test holds.", inLoop},
	"suchthat": {"(suchthat test)", "Skips the round if the test fails.", inLoop},

	"sub-fcn": {"(sub-fcn <ThisType> <Parent> name)", "The parent's functional parameter, restated for this type.", inDeftype},
	"sameas":  {"(sameas name)", "Makes a distinguished object another name for one.", inDeftype},
}

// builtins documents the names that no source defines.
var builtins = map[string]string{
	"object":  "Anything. It is not a domain type.",
	"type":    "A type.",
	"boolean": "True or false.",
	"integer": "An integer of any size.",
	"word":    "A Go uint64.",
	"real":    "A Go float64.",
	"string":  "Immutable text.",
	"symbol":  "Immutable text that serves as a name.",
	"bytes":   "An immutable row of bytes.",
	"Vector":  "A mutable sequence of elements whose exact type is the parameter t.",
	"Lazy":    "A value of the type t, computed when it is first forced.",
	"show":    "The text by which an object is printed.",
	"null":    "The object that a field of the type holds until it is given another.",
}

// innerWords lists, by the head of a list, the words that have a meaning among its items.
var innerWords = map[string][]string{
	"deftype":  {"params:", "lex:", "variants:", "dist:", "restricts:", "frozen:", "sealed:", "private:", "go:"},
	"extend":   {"restricts:", "dist:"},
	"import":   {"as:"},
	"defproc":  {"private:", "go:"},
	"defgo":    {"private:", "go:"},
	"defconst": {"private:", "go:"},
	"defmacro": {"private:"},
	"if":       {"then", "elseif", "else"},
	"try":      {"catch"},
}

// itemKeywords lists the keywords of an exported item, with the words that may follow each.
var itemKeywords = map[string][]string{"go:": nil, "errors:": {"true", "false"}, "integers:": {"int"}, "args:": nil}

var loops = []string{"repeat", "collect", "parallel-collect"}
