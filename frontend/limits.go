package frontend

// The limits lie far above real use. They turn input that would exhaust the stack or the memory of
// this pass, or of a later one, into a quick error.
const (
	maxFileBytes      = 16 << 20
	maxNesting        = 1000    // levels of lists, ~, :field and ::param together
	maxFormTokens     = 900_000 // in one top-level form; participle gives up at a million repetitions
	maxSyntaxErrors   = 1000    // in one file
	maxExpansionDepth = 200
	maxExpansionNodes = 200_000 // under one outermost macro use
)

// The limit on all the macro uses that one Expander sees, and the rates by which they are counted.
const (
	baseExpansionTotal  = 1_000_000
	expansionPerForm    = 32 // added to the limit by each form of source
	textBytesPerForm    = 64
	commentLinesPerForm = 16
)
