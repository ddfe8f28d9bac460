package rt

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Real returns x. Generated code passes literals through it, because Go computes with constants
// exactly instead of rounding each step, and refuses to compile a constant division by zero.
func Real(x float64) float64 { return x }

// RealMul returns x * y, rounded. On some processors Go fuses its own * with a following addition,
// which changes the last bit of the sum; the conversion here forbids that.
func RealMul(x, y float64) float64 { return float64(x * y) }

// RealAbs returns the magnitude of x.
func RealAbs(x float64) float64 { return math.Abs(x) }

// RealMin returns the lesser of x and y, or NaN if either is NaN.
func RealMin(x, y float64) float64 { return min(x, y) }

// RealMax returns the greater of x and y, or NaN if either is NaN.
func RealMax(x, y float64) float64 { return max(x, y) }

// Sqrt returns the square root of x, or NaN if x is negative.
func Sqrt(x float64) float64 { return math.Sqrt(x) }

// Floor returns the greatest integer not above x. It panics with an [*Error] if x is infinite or
// NaN.
func Floor(x float64) Int {
	if -(1<<63) <= x && x < 1<<63 {
		return NewInt(int64(math.Floor(x)))
	}
	if math.IsInf(x, 0) || math.IsNaN(x) {
		panic(errorf("%s has no floor", showReal(x)))
	}
	n, _ := big.NewFloat(x).Int(nil) // exact: a real this large has no fraction
	return adoptBig(n)
}

// IntToReal returns the real nearest to x, with ties going to the even one. Beyond the largest
// real it returns an infinity.
func IntToReal(x Int) float64 {
	if x.big == nil {
		return float64(x.small)
	}
	nearest, _ := x.big.Float64()
	return nearest
}

// showReal returns the fewest digits that read back as x, and never as an integer.
func showReal(x float64) string {
	if math.IsInf(x, 1) {
		return "Inf"
	}
	if size := math.Abs(x); size == 0 || 1e-4 <= size && size < 1e16 {
		text := strconv.FormatFloat(x, 'f', -1, 64)
		if !strings.Contains(text, ".") {
			text += ".0"
		}
		return text
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}
