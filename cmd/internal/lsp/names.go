package lsp

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/newspeak-go/newspeak/cmd/internal/bundled"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
	"github.com/newspeak-go/newspeak/frontend"
)

// names converts between the editor's URIs and the names of sources. An editor can open only files,
// so a bundled source has a read-only copy in the user's cache, made when it is first pointed to.
type names struct {
	copies func() (dir string, err error)
}

func newNames() *names {
	return &names{sync.OnceValues(func() (string, error) {
		cache, err := os.UserCacheDir()
		// Other versions of the command keep their copies beside ours.
		hash := sha256.New()
		for _, support := range bundled.Packages() {
			sources := bundled.Sources(support)
			for _, base := range slices.Sorted(maps.Keys(sources)) {
				fmt.Fprintln(hash, support, base, len(sources[base]))
				hash.Write(sources[base])
			}
		}
		return filepath.Join(cache, "newspeak", fmt.Sprintf("source-%.6x", hash.Sum(nil))), err
	})}
}

// of returns the name of the source at a URI.
func (n *names) of(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return uri
	}
	name := parsed.Path
	if volume := filepath.VolumeName(strings.TrimPrefix(name, "/")); volume != "" {
		name = strings.ToUpper(volume) + name[1+len(volume):]
	} else if parsed.Host != "" && parsed.Host != "localhost" {
		name = "//" + parsed.Host + name
	}
	name = filepath.Clean(filepath.FromSlash(name))
	// An editor may have resolved links on the way to the copy, so only the end of its path is compared.
	if dir, err := n.copies(); err == nil {
		if _, rest, ok := strings.Cut(filepath.ToSlash(name), "/"+filepath.Base(dir)+"/"); ok {
			if _, _, ok := load.BundledSource("newspeak/" + rest); ok {
				return "newspeak/" + rest
			}
		}
	}
	return name
}

// uri returns the URI by which the editor knows a source, or can open it.
func (s *server) uri(name string) (string, error) {
	if d := s.documents[name]; d != nil {
		return d.uri, nil
	}
	if support, base, ok := load.BundledSource(name); ok {
		dir, err := s.names.copies()
		name = filepath.Join(dir, filepath.FromSlash(support), base)
		if err == nil {
			err = keepCopy(name, bundled.Sources(support)[base])
		}
		if err != nil {
			return "", fmt.Errorf("cannot make a copy of the bundled source %s: %w", path.Join(path.Base(support), base), err)
		}
	}
	if !filepath.IsAbs(name) {
		return name, nil
	}
	slashed := filepath.ToSlash(name)
	if share, ok := strings.CutPrefix(slashed, "//"); ok {
		host, rest, _ := strings.Cut(share, "/")
		return (&url.URL{Scheme: "file", Host: host, Path: "/" + rest}).String(), nil
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(slashed, "/")}).String(), nil
}

// keepCopy writes a file whole or not at all, since several servers may share it.
func keepCopy(name string, text []byte) error {
	if old, err := os.ReadFile(name); err == nil && slices.Equal(old, text) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	temp, err := os.CreateTemp(filepath.Dir(name), ".copy")
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(text)
	if err := errors.Join(err, temp.Chmod(0o444), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), name)
}

// locations converts spans, leaving out those of what is built in.
func (s *server) locations(spans ...frontend.Span) ([]location, error) {
	found := []location{}
	var source *frontend.Source
	var uri string
	var lines lines
	for _, span := range spans {
		if span.Source == nil {
			continue
		}
		if span.Source != source {
			var err error
			uri, err = s.uri(span.Source.Name)
			if err != nil {
				return nil, err
			}
			source, lines = span.Source, s.linesOf(span.Source)
		}
		found = append(found, location{uri, lines.rangeOf(span)})
	}
	return found, nil
}
