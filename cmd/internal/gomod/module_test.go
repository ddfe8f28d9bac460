package gomod

import "testing"

func TestCanImport(t *testing.T) {
	for _, test := range []struct {
		importer, imported string
		want               bool
	}{
		{"a", "b/internals", true},
		{"a", "a/internal", true},
		{"a/b", "a/internal/c", true},
		{"ab", "a/internal/c", false},
		{"a/b", "a/internal/c/internal/d", false},
		{"a", "internal/cpu", false},
	} {
		if got := CanImport(test.importer, test.imported); got != test.want {
			t.Errorf("CanImport(%q, %q) = %v", test.importer, test.imported, got)
		}
	}
}

func TestNeedGo(t *testing.T) {
	for version, enough := range map[string]bool{"1.9": false, "1.23.12": false, "1.24rc1": true, "1.24": true, "1.100.0": true} {
		if err := (&Module{goVersion: version}).NeedGo("1.24"); (err == nil) != enough {
			t.Errorf("go %s: got error %v", version, err)
		}
	}
}
