package command

import (
	"fmt"

	"github.com/newspeak-go/newspeak/cmd/internal/doc"
	"github.com/newspeak-go/newspeak/cmd/internal/load"
)

// Doc describes a name in a module, or the whole module if the name is empty.
func Doc(module, name string) error {
	subject, err := docSubject(module)
	if err != nil {
		return err
	}
	var text string
	if name == "" {
		text = doc.Overview(subject)
	} else if text, err = doc.Describe(subject.Module, name); err != nil {
		return err
	}
	_, err = fmt.Print(text)
	return err
}

func docSubject(name string) (doc.Subject, error) {
	if load.IsPattern(name) {
		return doc.Subject{}, UsageError{fmt.Sprintf("%s is a pattern; name one module", name)}
	}
	module, goDoc, err := load.NewSession(load.Checking).Named(name)
	return doc.Subject{Module: module, GoDoc: goDoc}, err
}
