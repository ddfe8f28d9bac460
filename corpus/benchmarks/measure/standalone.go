package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// This file runs corpus/benchmarks/peers, in a copy that has the Go of the packages in its testdata.

const (
	modulePath = "github.com/newspeak-go/newspeak"
	lapsInRun  = 100
)

// A raceResult is a line that peers prints: what one step of some work costs.
type raceResult struct {
	Work, Peer            string
	OurNanos, PeerNanos   float64
	OurAllocs, PeerAllocs float64
}

func (b *bench) measureStandalone(w io.Writer) error {
	dir, err := b.generatePeers()
	if err != nil {
		return err
	}
	program := b.executable("races")
	if _, err := run(dir, "go", "build", "-trimpath", "-o", program, "."); err != nil {
		return err
	}
	races, err := run(dir, program, "-laps", fmt.Sprint(b.runs*lapsInRun))
	if err != nil {
		return err
	}
	if err := printRaces(w, races.output); err != nil {
		return err
	}
	return printSizes(w, dir)
}

// generatePeers returns the directory of the copy.
func (b *bench) generatePeers() (string, error) {
	dir := filepath.Join(b.work, "peers")
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(b.root, "corpus/benchmarks/peers"))); err != nil {
		return "", err
	}
	if _, err := run(dir, "go", "mod", "edit", "-replace", modulePath+"="+b.root); err != nil {
		return "", err
	}
	_, err := run(dir, b.newspeak, "gen", "testdata/fields", "testdata/bn254", "testdata/bn254library")
	return dir, err
}

func printRaces(w io.Writer, lines string) error {
	var rows [][]string
	for line := range strings.Lines(lines) {
		var r raceResult
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			return err
		}
		rows = append(rows, []string{
			r.Work, r.Peer, nanoseconds(r.OurNanos), nanoseconds(r.PeerNanos), fmt.Sprintf("%.2f", r.OurNanos/r.PeerNanos),
			fmt.Sprint(r.OurAllocs), fmt.Sprint(r.PeerAllocs),
		})
	}
	printTable(w, []string{"Standalone package", "Peer", "NEWSPEAK, ns", "Peer, ns", "ratio", "Allocations", "Peer's"}, rows)
	return nil
}

func nanoseconds(n float64) string {
	if n < 100 {
		return fmt.Sprintf("%.1f", n)
	}
	return fmt.Sprintf("%.0f", n)
}

func printSizes(w io.Writer, dir string) error {
	var rows [][]string
	for _, p := range []struct{ label, path string }{
		{"BN254: Fp, Fp2, G1 and G2", "./testdata/bn254"},
		{"BLS12-381: four fields, G1, G2 and the pairing", modulePath + "/corpus/examples/bls12381"},
		{"The erasure code", modulePath + "/corpus/examples/erasure"},
		{"gnark-crypto: BN254's Fp alone", "github.com/consensys/gnark-crypto/ecc/bn254/fp"},
	} {
		listed, err := run(dir, "go", "list", "-f", "{{.Dir}}", p.path)
		if err != nil {
			return err
		}
		lines, err := linesOfGo(os.DirFS(listed.output))
		if err != nil {
			return err
		}
		rows = append(rows, []string{p.label, fmt.Sprint(lines)})
	}
	printTable(w, []string{"Package", "Lines of Go and assembly, with `internal/` and without tests"}, rows)
	return nil
}

// linesOfGo counts the lines of a package and of those under its internal/, without tests.
func linesOfGo(files fs.FS) (lines int, err error) {
	err = fs.WalkDir(files, ".", func(name string, _ fs.DirEntry, err error) error {
		isCode := strings.HasSuffix(name, ".s") || strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go")
		if err != nil || !isCode || strings.Contains(name, "/") && !strings.HasPrefix(name, "internal/") {
			return err
		}
		text, err := fs.ReadFile(files, name)
		lines += bytes.Count(text, []byte("\n"))
		return err
	})
	return lines, err
}
