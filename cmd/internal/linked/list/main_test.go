package main

import (
	"fmt"
	"os"
	"testing"
)

func TestSymbolsAreUpToDate(t *testing.T) {
	stored, err := os.ReadFile("../symbols.go")
	if err != nil {
		t.Fatal(err)
	}
	if string(stored) != fmt.Sprintf("%#v", symbolsFile()) {
		t.Error("symbols.go is out of date; run `make generate`")
	}
}
