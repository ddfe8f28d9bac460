package main

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

var (
	// mainTemplate is a small program by itself, and the base of the large ones.
	//go:embed main.nsp.tmpl
	mainTemplate string

	// unitTemplate is a type and some procedures. Every copy adds to the overloads of + and *.
	//go:embed unit.nsp.tmpl
	unitTemplate string
)

const unitsPerFile = 25

func numbered(template string, number int64) string {
	return strings.ReplaceAll(template, "NUMBER", fmt.Sprint(number))
}

// writeProgram makes dir a Go module that holds a program of at least that many lines.
func writeProgram(dir string, lines int) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module synthetic\n\ngo 1.24\n"), 0o666); err != nil {
		return err
	}
	unitLines := strings.Count(unitTemplate, "\n")
	units := (lines + unitLines - 1) / unitLines
	for first := 0; first < units; first += unitsPerFile {
		var text []byte
		for unit := first; unit < min(first+unitsPerFile, units); unit++ {
			text = append(text, numbered(unitTemplate, int64(unit+1))...)
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("part%d.nsp", first/unitsPerFile)), text, 0o666); err != nil {
			return err
		}
	}
	return writeFreshMain(dir)
}

// writeFreshMain changes the program in dir to one that is not in Go's build cache.
func writeFreshMain(dir string) error {
	return os.WriteFile(filepath.Join(dir, "main.nsp"), []byte(numbered(mainTemplate, time.Now().UnixNano())), 0o666)
}
