package main

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/newspeak-go/newspeak/cmd/internal/lsp"
)

func lspCommand(line *commandLine) *cli.Command {
	return &cli.Command{
		Name:      "lsp",
		Usage:     "serve an editor as its language server",
		UsageText: "newspeak lsp",
		Description: `Speaks the Language Server Protocol on standard input and output. An editor
starts it; docs/editors.md has the set-up.`,
		Flags: []cli.Flag{boolFlag("stdio", "has no effect; some editors always pass it")},
		Action: func(c *cli.Context) error {
			if len(line.operands)+len(line.rest) > 0 {
				return usage(c, "lsp takes no arguments: the editor says which files to read")
			}
			return lsp.Serve(os.Stdin, os.Stdout, os.Stderr)
		},
	}
}
