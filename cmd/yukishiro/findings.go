package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner/site"
)

// printFindings ends site, events and storm. It stores the findings in dir, if
// one is given, and prints their summary to w.
func printFindings(cmd *cobra.Command, w io.Writer, findings *site.Findings, dir string) error {
	for _, note := range findings.Notes {
		cmd.PrintErrln("note:", note)
	}
	for _, reason := range findings.Skipped {
		cmd.PrintErrln("skipped", reason)
	}
	summary := findings.Summary()
	if dir != "" {
		names, err := findings.Write(dir)
		if err != nil {
			return err
		}
		summary += fmt.Sprintf("\nWrote to %s: %s\n", dir, strings.Join(names, ", "))
	}
	_, err := io.WriteString(w, summary)
	return err
}
