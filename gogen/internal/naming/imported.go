package naming

import (
	"path/filepath"
	"strings"

	"github.com/newspeak-go/newspeak/sema"
)

// Fingerprint is the constant that tells one version of a module from another. Go prints the name in
// its error when an importer was generated against a different version, so it says what to do.
const Fingerprint = "IfChangedRunNewspeakGen"

// SharePrefix starts the names of the constants that a fingerprint is made from.
const SharePrefix = "newspeakHashFrom"

// Shares takes a name for each of a package's sources, for the constant that stands for it and those after it.
func (n *Names) Shares(m *sema.Module, sources []string) (names []string) {
	for i, source := range sources {
		if i == 0 {
			names = append(names, Fingerprint)
		} else {
			names = append(names, n.module(m).claim(SharePrefix+camel(strings.TrimSuffix(source, filepath.Ext(source)))))
		}
	}
	return names
}

// LinkPlace returns the method of Linkage that gives the address of a field, which importers need to
// build a list from its front. It is asked for after all other names, so it never displaces one.
func (n *Names) LinkPlace(f *sema.Field) string {
	m := f.Owner.Module
	n.module(m)
	if n.linkPlaces[m] == nil {
		n.linkPlaces[m] = n.nameLinkPlaces(m)
	}
	return n.linkPlaces[m][f]
}

// nameLinkPlaces names them all at once, so that a module and its importers agree.
func (n *Names) nameLinkPlaces(m *sema.Module) map[*sema.Field]string {
	names := map[*sema.Field]string{}
	for _, file := range m.Files {
		for _, def := range file.Definitions {
			d, ok := def.(*sema.Decl)
			if !ok || d.Layout != d {
				continue
			}
			for _, f := range d.Fields {
				names[f] = n.linkage(m).claim("PlaceOf" + n.Type(d).Base + n.Type(d).Fields[f].Get)
			}
		}
	}
	return names
}
