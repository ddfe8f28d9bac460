package repl

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/newspeak-go/newspeak/cmd/internal/doc"
	"github.com/newspeak-go/newspeak/frontend"
)

// A command is a line that starts with a colon.
type command struct {
	name, operand, usage string
	run                  func(r *repl, operand string) error
}

var commands []command

func init() {
	commands = []command{
		{"ops", "TYPE", "show a type's parents, parameters and operations", (*repl).showOperations},
		{"procs", "NAME", "show the procedures of a name", (*repl).showProcedures},
		{"go", "NAME", "show the Go that a definition becomes", (*repl).showGo},
		{"waiting", "", "show why some definitions are not in force", (*repl).showWaiting},
		{"forget", "NAME", "drop the definitions of a name", (*repl).forget},
		{"help", "", "show this list", (*repl).help},
		{"quit", "", "leave, as Ctrl-D does", (*repl).quit},
	}
}

func (r *repl) command(words []string) error {
	name := strings.Join(words[:min(1, len(words))], "")
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == name })
	if i < 0 {
		var names []string
		for _, c := range commands {
			names = append(names, c.name)
		}
		if meant, ok := frontend.Suggest(name, names); ok {
			return fmt.Errorf("there is no command :%s; did you mean :%s?", name, meant)
		}
		return fmt.Errorf("there is no command :%s; :help lists them", name)
	}
	c, operands := commands[i], words[1:]
	if len(operands) != len(strings.Fields(c.operand)) {
		return fmt.Errorf("write %s", strings.TrimSpace(":"+c.name+" "+c.operand))
	}
	return c.run(r, strings.Join(operands, ""))
}

func (r *repl) help(string) error {
	fmt.Println("Type an expression to see its value, or a definition to add or replace one.")
	for _, c := range commands {
		fmt.Printf("  %-14s %s\n", ":"+c.name+" "+c.operand, c.usage)
	}
	return nil
}

func (r *repl) quit(string) error {
	r.quitting = true
	return nil
}

func (r *repl) showWaiting(string) error {
	if len(r.Waiting()) == 0 {
		fmt.Println("every definition is in force")
	}
	r.Waiting().Render(os.Stdout)
	return nil
}

func (r *repl) forget(name string) error {
	found, outcome, err := r.Forget(name)
	if !found {
		found, outcome, err = r.Forget("<" + name + ">")
	}
	if !found {
		return fmt.Errorf("this session has no definition of %s", name)
	} else if err == nil {
		r.reportOutcome(outcome)
	}
	return err
}

func (r *repl) showOperations(name string) error { return show(doc.Operations(r.Module(), name)) }

func (r *repl) showProcedures(name string) error { return show(doc.Procedures(r.Module(), name)) }

func show(text string, err error) error {
	fmt.Print(text)
	return err
}
