package main

import (
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

func init() { commands = append(commands, newManCommand) }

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
			header := &doc.GenManHeader{Section: "1", Source: "Yukishiro " + runner.Version, Manual: "Yukishiro manual"}
			return doc.GenManTree(cmd.Root(), header, args[0])
		},
	}
}
