package scalar

import (
	"fmt"
	"slices"
	"strings"
)

// Assembly for amd64: its registers, its text, and the tests for extensions of the instruction set.
// Each function makes its own test, so that the method which calls it is small enough to inline.

// registers are those that a function may use. BP is the frame pointer, and dynamic linking takes R15.
var registers = []string{"R8", "R9", "R10", "R11", "R12", "R13", "R14", "SI", "DI", "CX", "BX", "AX", "DX"}

// A listing is a run of instructions.
type listing []string

func (a *listing) op(mnemonic string, operands ...string) {
	*a = append(*a, strings.TrimSpace(fmt.Sprintf("%-7s %s", mnemonic, list(operands))))
}

func (a *listing) note(text string) { *a = append(*a, "", "// "+text) }

func (a *listing) call(macro string, arguments ...string) {
	*a = append(*a, macro+"("+list(arguments)+")")
}

// chained applies one instruction to the first pair of words, and its form with a carry to the rest.
func (a *listing) chained(first, rest string, from, to []string) {
	for i := range from {
		a.op(first, from[i], to[i])
		first = rest
	}
}

func (a *listing) each(mnemonic string, from, to []string) { a.chained(mnemonic, mnemonic, from, to) }

// declareMacro declares a macro of the assembly file. It goes before every function, or vet would
// take the arguments that it names for those of the function above it.
func (s *source) declareMacro(name, doc string, parameters []string, body listing) {
	d := s.declareIn(assemblyFile, name, "%s\n#define %s(%s) \\", doc, name, list(parameters))
	d.text.WriteString("\t" + strings.Join(body, "; \\\n\t") + "\n")
	s.decls = s.decls[:len(s.decls)-1]
	at := slices.IndexFunc(s.decls, func(d *decl) bool { return d.file == assemblyFile && strings.HasPrefix(d.name, "$p") })
	if at < 0 {
		at = len(s.decls)
	}
	s.decls = slices.Insert(s.decls, at, d)
}

// declareText declares a function of the assembly file, with so many bytes of arguments and results.
func (s *source) declareText(name, signature string, argumentBytes int, body listing) {
	directive := ""
	if strings.Contains(signature, "*") {
		directive = "//go:noescape\n"
	}
	s.declareIn(amd64File, name, "%sfunc %s%s", directive, name, signature)
	d := s.declareIn(assemblyFile, name, "// func %[1]s%s\nTEXT ·%[1]s(SB), NOSPLIT, $0-%[3]d", name, signature, argumentBytes)
	for _, line := range body {
		if line != "" && !strings.HasSuffix(line, ":") {
			line = "\t" + line
		}
		d.text.WriteString(line + "\n")
	}
}

// argument lists the words of the argument or result that comes at this position.
func (s *source) argument(name string, position int) []string {
	words := s.fieldNames()
	for i, field := range words {
		words[i] = fmt.Sprintf("%s_%s+%d(FP)", name, field, 8*(position*len(words)+i))
	}
	return words
}

// guarded returns a body that jumps to the Go function fallback unless the flag is set.
func (s *source) guarded(name, flag, fallback string, body listing) listing {
	s.declareIn(amd64File, name, "var _, _ = %s, %s // used by the assembly", flag, fallback)
	var a listing
	a.op("CMPB", "·"+flag+"(SB)", "$0")
	a.op("JEQ", "fallback")
	a = append(append(a, body...), "", "fallback:")
	a.op("JMP", "·"+fallback+"(SB)")
	return a
}

func declareADXTest(s *source) {
	s.declareIn(amd64File, "$pHasADX", `// $pHasADX tells whether the processor has MULX, ADCX and ADOX. If not, the assembly jumps to Go.
		var $pHasADX = $pProbeADX()`)
	var a listing
	a.op("MOVB", "$0", "ok+0(FP)")
	a.op("XORL", "AX", "AX")
	a.op("CPUID")
	a.op("CMPL", "AX", "$7")
	a.op("JLT", "done")
	a.note("In leaf 7, bit 8 of BX is BMI2 and bit 19 is ADX.")
	a.op("MOVL", "$7", "AX")
	a.op("XORL", "CX", "CX")
	a.op("CPUID")
	a.op("NOTL", "BX")
	a.op("TESTL", "$(1<<8 | 1<<19)", "BX")
	a.op("SETEQ", "ok+0(FP)")
	a = append(a, "", "done:")
	a.op("RET")
	s.declareText("$pProbeADX", "() (ok bool)", 1, a)
}

func declareCLMULTest(s *source) {
	s.declareIn(amd64File, "$pHasCLMUL", `// $pHasCLMUL tells whether the processor has PCLMULQDQ. If not, the assembly jumps to Go.
		var $pHasCLMUL = $pProbeCLMUL()`)
	var a listing
	a.op("MOVL", "$1", "AX")
	a.op("CPUID")
	a.op("TESTL", "$(1<<1)", "CX")
	a.op("SETNE", "ok+0(FP)")
	a.op("RET")
	s.declareText("$pProbeCLMUL", "() (ok bool)", 1, a)
}
