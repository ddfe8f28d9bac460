package tests

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/newspeak-go/newspeak/rt"
)

// The other tests show that domains keep the laws, which they would also do if no law were tried.
func TestLawsAreInForce(t *testing.T) {
	notEqualToItself := rt.NewVector(rt.RealType, rt.RealValue(math.NaN()))
	if err := rt.Try(func() { rt.CheckLaws(notEqualToItself) }); !strings.Contains(fmt.Sprint(err), "<real> breaks the law") {
		t.Errorf("the laws on NaN give the error %v", err)
	}
}
