package golden

import (
	"strings"

	"github.com/newspeak-go/newspeak/frontend"
	"github.com/newspeak-go/newspeak/gogen"
	"github.com/newspeak-go/newspeak/sema"
)

const (
	modulePath  = "github.com/newspeak-go/newspeak"
	runtimePath = modulePath + "/rt"
)

// plainOptions give the Go that is kept beside each case.
var plainOptions = gogen.Options{Runtime: runtimePath}

// optimisedOptions let the modules of a case take in each other's code. The bundled ones are always plain here.
var optimisedOptions = gogen.Options{Runtime: runtimePath, Optimise: true, Verify: true, Offer: true, Access: func(m *sema.Module) gogen.Access {
	if strings.HasPrefix(m.Path, modulePath+"/corpus/") {
		return gogen.Closed
	}
	return gogen.OpenWithLines
}}

// A build is one way to generate a program that is then run.
type build struct {
	name    string
	options gogen.Options
}

// builds lists the ways in which every program is run. All must behave as the first does.
var builds = []build{
	{"plain", runOptions(plainOptions)},
	{"optimised", runOptions(optimisedOptions)},
}

// hasCopies reports whether the optimiser has added to some generated Go. Comparing builds is of
// use only if it has in one of them.
func hasCopies[Text any](generated map[string]Text) bool {
	for name := range generated {
		if strings.HasSuffix(name, "_nsp_fast.go") {
			return true
		}
	}
	return false
}

// runOptions make run-time errors name lines of the source, which stay put when the Go changes.
func runOptions(options gogen.Options) gogen.Options {
	options.Lines = gogen.CallLines
	options.LinePath = func(s *frontend.Source) string { return s.Name }
	return options
}
