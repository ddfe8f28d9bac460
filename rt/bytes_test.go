package rt

import (
	"encoding/json"
	"fmt"
	"math/big"
	"testing"
)

func TestIntegersAsBytes(t *testing.T) {
	for bits := range 140 {
		power := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		for _, n := range []*big.Int{power, new(big.Int).Sub(power, big.NewInt(1))} {
			least := (n.BitLen() + 7) / 8
			for _, size := range []int{least, least + 3} {
				b := IntToBytes(IntFromBig(n), NewInt(int64(size)))
				if want := fmt.Sprintf("%0*x", 2*size, n); size > 0 && b.String() != want || len(b) != size {
					t.Errorf("%v in %d bytes is %v, not %s", n, size, b, want)
				}
				expectInt(t, b.Int(), n, b)
			}
			if least > 0 {
				want := fmt.Sprintf("%v does not fit bytes of length %d", n, least-1)
				expectRaise(t, want, func() { IntToBytes(IntFromBig(n), NewInt(int64(least-1))) })
			}
		}
	}
}

func TestEveryByteSurvivesEachConversion(t *testing.T) {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	b := Bytes(all)
	if HexToBytes(b.String()) != b || StringToBytes(b.Text()) != b || VectorToBytes(b.Vector()) != b {
		t.Error("a round trip changed the bytes")
	}
	for i := range int64(256) {
		expectInt(t, b.Ref(NewInt(i)), big.NewInt(i), "ref")
		if b.Slice(NewInt(0), NewInt(i)).Append(b.Slice(NewInt(i), b.Length())) != b {
			t.Errorf("the two sides of a cut at %d do not join", i)
		}
	}
}

func TestBytesErrors(t *testing.T) {
	b, n, huge := HexToBytes("0aFF"), NewInt, MustParseInt("18446744073709551616")
	for message, f := range map[string]func(){
		"index 2 is out of range for bytes of length 2":                    func() { b.Ref(n(2)) },
		"index -1 is out of range for bytes of length 2":                   func() { b.Ref(n(-1)) },
		"index 18446744073709551616 is out of range for bytes of length 2": func() { b.Ref(huge) },
		"the range from 2 to 1 is not within bytes of length 2":            func() { b.Slice(n(2), n(1)) },
		"the range from 0 to 3 is not within bytes of length 2":            func() { b.Slice(n(0), n(3)) },
		"-1 is negative, so it cannot be written as bytes":                 func() { IntToBytes(n(-1), n(8)) },
		"cannot make bytes of length -1":                                   func() { IntToBytes(n(0), n(-1)) },
		"cannot make bytes of length 1099511627776":                        func() { IntToBytes(n(0), n(1<<40)) },
		`"é" at position 2 is not a hexadecimal digit`:                     func() { HexToBytes("00é") },
		"hexadecimal text needs two digits for each byte, but has 3":       func() { HexToBytes("abc") },
		"256 at index 0 is not a byte, which is from 0 to 255":             func() { VectorToBytes(MakeVector(n(1), n(256).Value())) },
		"-1 at index 0 is not a byte, which is from 0 to 255":              func() { VectorToBytes(MakeVector(n(1), n(-1).Value())) },
		`(hex->bytes "0aff") has type <bytes>, not <string>`:               func() { b.Value().Text() },
	} {
		expectRaise(t, message, f)
	}
}

func TestBytesAsObjects(t *testing.T) {
	b := Bytes("ab").Value()
	if !Eq(b, HexToBytes("6162").Value()) || Eq(b, StringValue("ab")) || Eq(b, Symbol("ab").Value()) {
		t.Error("bytes must be eq to the same bytes, and to nothing else")
	}
	if b.Type() != BytesType || b.String() != "6162" || BytesType.Null().Bytes() != "" {
		t.Errorf("%v has type %v, whose null is %v", b, b.Type(), BytesType.Null())
	}
}

func TestBytesAsJSON(t *testing.T) {
	text, err := json.Marshal(Bytes("\xff\x00"))
	if string(text) != `"ff00"` || err != nil {
		t.Fatalf("got %s, %v", text, err)
	}
	var b Bytes
	if err := json.Unmarshal(text, &b); b != "\xff\x00" || err != nil {
		t.Fatalf("got %v, %v", b, err)
	}
	if err := json.Unmarshal([]byte(`"0g"`), &b); b != "\xff\x00" || err == nil {
		t.Errorf("after bad text, got %v, %v", b, err)
	}
}
