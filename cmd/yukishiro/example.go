package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner/example"
)

const exampleFiles = `  run.toml           the run file, with comments
  dem.tif            15 km by 15 km of mountains, in cells of 50 m
  basin.geojson      the outline; also subbasins.geojson and glaciers.geojson
  valley.csv         two years of weather and snow, also for 'yukishiro site'
  ridge.csv          a second station, with gaps
  discharge.csv      the river at the outlet
  floods.csv         six floods, for 'yukishiro events'`

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example DIR",
		Short: "Write a made-up mountain basin to try the model on",
		Long: "Write a made-up mountain basin to try the model on:\n\n" + exampleFiles + `

The files are the same each time. If DIR holds a different file under one of
these names, the command stops and writes nothing.`,
		Example: `  yukishiro example demo
  yukishiro run demo/run.toml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := example.Write(args[0]); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote a made-up basin to %s:\n%s\nNext: yukishiro run %s\n",
				args[0], exampleFiles, filepath.Join(args[0], "run.toml"))
			return nil
		},
	}
}
