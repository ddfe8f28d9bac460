package scalar

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"math/big"
	"math/rand"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// oneOfEachKind has a ring for each set of declarations.
func oneOfEachKind() []*Ring {
	random := rand.New(rand.NewSource(1))
	rings := []*Ring{ByteResidues(7), Binary(big.NewInt(0x11d)), tabulated(3, 9, 4).ring, Residues(pow2(700)), Residues(ones(127))}
	for _, bits := range []int{31, 64, 254, 256, 381, 640} {
		rings = append(rings, Residues(randomOfLength(random, bits, 1)))
	}
	return append(rings, Residues(randomOfLength(random, 130, 0)), Binary(big.NewInt(0x1100b)), Binary(randomOfLength(random, 130, 1)))
}

// exportData asks the go command, since a test built with -trimpath does not know where Go is.
func exportData(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

// Each operation alone gives Go that type-checks, has only the names that Names lists, and uses all
// that it declares.
func TestFilesDeclareWhatIsNeededAndNoMore(t *testing.T) {
	positions := token.NewFileSet()
	imports := importer.ForCompiler(positions, "gc", exportData)
	for i, r := range oneOfEachKind() {
		topLevel, methods := r.Names("Fp")
		for _, op := range allOps(r) {
			files, err := r.Files(Config{Package: "p", TypeName: "Fp", Ops: []Op{op}})
			if err != nil {
				t.Fatal(err)
			}
			for _, variant := range []string{amd64File, otherFile} {
				var syntax []*ast.File
				for _, suffix := range []string{mainFile, variant} {
					if files[suffix] == nil {
						continue
					}
					file, err := parser.ParseFile(positions, suffix, files[suffix], 0)
					if err != nil {
						t.Fatal(err)
					}
					syntax = append(syntax, file)
				}
				info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
				pkg, err := (&types.Config{Importer: imports}).Check("p", positions, syntax, info)
				if err != nil {
					t.Fatalf("ring %d, %v: %v", i, op, err)
				}
				spelling := r.Spelling("Fp", op)
				used := map[string]bool{"Fp": true, spelling.Function: true, spelling.Method: true}
				for _, object := range info.Uses {
					used[object.Name()] = true
				}
				for _, object := range info.Defs {
					listed := topLevel
					if function, ok := object.(*types.Func); ok && function.Signature().Recv() != nil {
						listed = methods
					} else if object == nil || object.Parent() != pkg.Scope() {
						continue
					}
					_, isConstant := object.(*types.Const) // the words of a modulus come as a group
					if !slices.Contains(listed, object.Name()) || !used[object.Name()] && !isConstant {
						t.Errorf("ring %d, %v: %s is unlisted or unused in %s", i, op, object.Name(), variant)
					}
				}
			}
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const text = "100% $T $p\nfunc init() {}"
	files, err := ByteResidues(7).Files(Config{Package: "p", TypeName: "F", Header: text, TypeDoc: []string{text}})
	if err != nil {
		t.Fatal(err)
	}
	if got := string(files[mainFile]); strings.Count(got, "// 100% $T $p\n// func init() {}\n") != 2 {
		t.Errorf("got\n%s", got)
	}
}

func TestBadConfigsAreRefused(t *testing.T) {
	r := Residues(ones(127))
	for _, c := range []Config{{TypeName: "a b"}, {TypeName: "x"}, {TypeName: "bits"}, {TypeName: "F", Ops: []Op{Row}}, {TypeName: "F", Ops: []Op{ToUint64}}} {
		c.Package = "p"
		_, err := r.Files(c)
		if err == nil {
			t.Errorf("%+v is accepted", c)
		}
	}
	if !r.Allows("base") {
		t.Error("an ordinary unexported name is refused")
	}
}

func TestPrefixes(t *testing.T) {
	for name, want := range map[string]string{"Fp2": "fp2", "GF256": "gf256", "BLSScalar": "blsScalar", "BaseField": "baseField", "base": "base"} {
		if got := ByteResidues(7).Spelling(name, Mul).Function; got != want+"Mul" {
			t.Errorf("%s has the product %s", name, got)
		}
	}
}
