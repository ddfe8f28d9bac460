package main

import (
	"embed"
	"os"
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"
)

// The scripts list every word themselves. urfave/cli's own scripts call the command back with the
// line typed so far, which after `run x --` would run the program.
//
//go:embed completion
var completionScripts embed.FS

func printCompletion(c *cli.Context, shell string) error {
	script, err := completionScripts.ReadFile("completion/" + shell + ".tmpl")
	if err != nil {
		return usage(c, "name a shell: bash, zsh or fish")
	}
	functions := template.FuncMap{"spellings": spellings, "join": strings.Join}
	return template.Must(template.New(shell).Funcs(functions).Parse(string(script))).Execute(os.Stdout, c.App)
}

// spellings returns a command's flags as they are typed.
func spellings(c *cli.Command) []string {
	words := []string{"--help"}
	for _, flag := range c.VisibleFlags() {
		if flag == cli.HelpFlag {
			continue
		}
		for _, name := range flag.Names() {
			words = append(words, "--"[:min(len(name), 2)]+name)
		}
	}
	return words
}
