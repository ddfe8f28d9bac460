package linked

import (
	"bytes"
	"go/token"
	"go/types"
	"math"
	"math/bits"
	"reflect"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/newspeak-go/newspeak/internal/eval"
)

// Standard holds the functions that a defgo can name at a top level.
var Standard = eval.Symbols{
	"math.Abs": math.Abs, "math.Acos": math.Acos, "math.Acosh": math.Acosh, "math.Asin": math.Asin,
	"math.Asinh": math.Asinh, "math.Atan": math.Atan, "math.Atan2": math.Atan2, "math.Atanh": math.Atanh,
	"math.Cbrt": math.Cbrt, "math.Ceil": math.Ceil, "math.Cos": math.Cos, "math.Cosh": math.Cosh,
	"math.Erf": math.Erf, "math.Exp": math.Exp, "math.Floor": math.Floor, "math.Frexp": math.Frexp,
	"math.Gamma": math.Gamma, "math.Hypot": math.Hypot, "math.Inf": math.Inf, "math.IsInf": math.IsInf,
	"math.IsNaN": math.IsNaN, "math.Ldexp": math.Ldexp, "math.Log": math.Log, "math.Log10": math.Log10,
	"math.Log2": math.Log2, "math.Mod": math.Mod, "math.Modf": math.Modf, "math.NaN": math.NaN,
	"math.Pow": math.Pow, "math.Round": math.Round, "math.Sin": math.Sin, "math.Sinh": math.Sinh,
	"math.Sqrt": math.Sqrt, "math.Tan": math.Tan, "math.Tanh": math.Tanh, "math.Trunc": math.Trunc,
	"math/bits.LeadingZeros64": bits.LeadingZeros64, "math/bits.Len64": bits.Len64, "math/bits.OnesCount64": bits.OnesCount64, "math/bits.Reverse64": bits.Reverse64,
	"math/bits.RotateLeft64": bits.RotateLeft64, "math/bits.TrailingZeros64": bits.TrailingZeros64,
	"bytes.Contains": bytes.Contains, "bytes.Cut": bytes.Cut, "bytes.Index": bytes.Index, "bytes.Join": bytes.Join,
	"bytes.Repeat": bytes.Repeat, "bytes.Split": bytes.Split,
	"sort.Float64s": sort.Float64s, "sort.Ints": sort.Ints, "sort.Strings": sort.Strings,
	"strconv.Atoi": strconv.Atoi, "strconv.FormatFloat": strconv.FormatFloat, "strconv.FormatInt": strconv.FormatInt, "strconv.Itoa": strconv.Itoa,
	"strconv.ParseBool": strconv.ParseBool, "strconv.ParseFloat": strconv.ParseFloat, "strconv.ParseInt": strconv.ParseInt, "strconv.Quote": strconv.Quote,
	"strconv.Unquote": strconv.Unquote,
	"strings.Compare": strings.Compare, "strings.Contains": strings.Contains, "strings.ContainsAny": strings.ContainsAny, "strings.Count": strings.Count,
	"strings.Cut": strings.Cut, "strings.EqualFold": strings.EqualFold, "strings.HasPrefix": strings.HasPrefix, "strings.HasSuffix": strings.HasSuffix,
	"strings.Index": strings.Index, "strings.LastIndex": strings.LastIndex, "strings.Repeat": strings.Repeat, "strings.Replace": strings.Replace,
	"strings.ReplaceAll": strings.ReplaceAll, "strings.ToLower": strings.ToLower, "strings.ToUpper": strings.ToUpper, "strings.Trim": strings.Trim,
	"strings.TrimPrefix": strings.TrimPrefix, "strings.TrimSpace": strings.TrimSpace, "strings.TrimSuffix": strings.TrimSuffix,
	"strings.Fields": strings.Fields, "strings.Join": strings.Join, "strings.Split": strings.Split,
	"unicode.IsDigit": unicode.IsDigit, "unicode.IsLetter": unicode.IsLetter, "unicode.IsSpace": unicode.IsSpace, "unicode.IsUpper": unicode.IsUpper,
}

// Signature returns the type of one of those functions, and nil for any other.
func Signature(importPath, name string) *types.Signature {
	function := Standard[importPath+"."+name]
	if function == nil {
		return nil
	}
	t := reflect.TypeOf(function)
	tuple := func(count int, at func(int) reflect.Type) *types.Tuple {
		var vars []*types.Var
		for i := range count {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", typeOf(at(i))))
		}
		return types.NewTuple(vars...)
	}
	return types.NewSignatureType(nil, nil, nil, tuple(t.NumIn(), t.In), tuple(t.NumOut(), t.Out), false)
}

// typeOf translates a predeclared type, or a slice of one at any depth.
func typeOf(t reflect.Type) types.Type {
	if t.Kind() == reflect.Slice {
		return types.NewSlice(typeOf(t.Elem()))
	}
	return types.Universe.Lookup(t.Name()).Type()
}
