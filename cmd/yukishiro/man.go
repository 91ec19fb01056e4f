package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

// newManCommand is hidden, for it serves `make install` and packagers.
func newManCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "man DIR",
		Short:   "Write a man page for each command",
		Example: "  yukishiro man /usr/local/share/man/man1",
		Hidden:  true,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := os.MkdirAll(args[0], 0o777); err != nil {
				return err
			}
			cmd.Root().DisableAutoGenTag = true
			for _, command := range cmd.Root().Commands() {
				command.Long = markdown(command.Long)
			}
			header := &doc.GenManHeader{Section: "1", Source: "Yukishiro " + runner.Version, Manual: "Yukishiro manual"}
			return doc.GenManTree(cmd.Root(), header, args[0])
		},
	}
}

// markdown turns help text into what the man page writer takes, so that
// indented tables and commands keep their layout.
func markdown(help string) string {
	var text strings.Builder
	fenced := false
	for line := range strings.Lines(help + "\n\n") {
		if indented := strings.HasPrefix(line, "  "); indented != fenced {
			text.WriteString("\n```\n")
			fenced = indented
		}
		text.WriteString(line)
	}
	return strings.TrimSpace(text.String())
}
