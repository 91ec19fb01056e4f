package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
	"github.com/yukishiro-hydro/yukishiro/runner/slurm"
)

func newSlurmCommand() *cobra.Command {
	var flags runFlags
	var array arrayFlags
	cmd := &cobra.Command{
		Use:   "slurm RUN --shards N",
		Short: "Write a Slurm job array for a run's shards, and the job that merges them",
		Long: `Write a Slurm job array for a run's shards, and the job that merges them.

The inputs are checked first. The scripts and their logs go to slurm/ in the
output folder, which all nodes must share. Without --submit nothing is queued.
If tasks fail or are cancelled, 'sh submit.sh 1,3' sends those again with a new merge.`,
		Example: `  yukishiro slurm run.toml --shards 16 --submit
  yukishiro slurm run.toml --shards 64 --cpus 8 --mem 4G --time 2:00:00 --partition short --account snow`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			settings, err := flags.load(args[0])
			if err != nil {
				return err
			}
			if err := runner.CheckInputs(settings, runner.Options{Log: cmd.ErrOrStderr()}); err != nil {
				return err
			}
			given := flags.words(args)
			return array.send(cmd, settings.OutputDir(), slices.Concat([]string{"run"}, given, []string{"--shard"}), append([]string{"merge"}, given...))
		},
	}
	flags.add(cmd)
	array.add(cmd, "split the grid among `N` tasks")
	cobra.CheckErr(cmd.MarkFlagRequired("shards"))
	return cmd
}

// words spells files and these flags for the command line of a job.
func (f *runFlags) words(files []string) (words []string) {
	for _, file := range files {
		if strings.HasPrefix(file, "-") {
			file = "./" + file
		}
		words = append(words, file)
	}
	if f.out != "" {
		words = append(words, "--out", f.out)
	}
	for _, override := range f.set {
		words = append(words, "--set", override)
	}
	return words
}

// arrayFlags are the flags of the commands that write a job array.
type arrayFlags struct {
	slurm.Resources
	tasks  int
	submit bool
}

func (f *arrayFlags) add(cmd *cobra.Command, shardsHelp string) {
	flags := cmd.Flags()
	flags.IntVar(&f.tasks, "shards", 0, shardsHelp)
	flags.BoolVar(&f.submit, "submit", false, "queue the jobs with sbatch")
	flags.StringVarP(&f.Partition, "partition", "p", "", "Slurm's `partition`")
	flags.StringVarP(&f.Account, "account", "A", "", "the `account` to charge")
	flags.StringVarP(&f.Time, "time", "t", "", "each job's time `limit`: 30 (minutes), 2:00:00, 1-12 (days-hours)")
	flags.StringVar(&f.Memory, "mem", "", "each job's `memory`, such as 4G")
	flags.IntVarP(&f.CPUs, "cpus", "c", 0, "`N` CPUs, and so workers, for each job")
	flags.StringArrayVar(&f.Options, "sbatch", nil, "a further `option` of sbatch, as in --sbatch=--qos=short; may be repeated")
	addAliases(cmd, map[string]string{"memory": "mem", "cpus-per-task": "cpus"})
}

// send writes the scripts for two of this program's commands, and submits them if asked to.
func (f *arrayFlags) send(cmd *cobra.Command, outputDir string, task, merge []string) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	// A path inside an image means nothing to the nodes, but the image runs as the program does.
	program = cmp.Or(os.Getenv("APPTAINER_CONTAINER"), os.Getenv("SINGULARITY_CONTAINER"), program)
	array := slurm.Array{
		Dir: filepath.Join(outputDir, "slurm"), Tasks: f.tasks, Resources: f.Resources,
		Task: append([]string{program}, task...), Merge: append([]string{program}, merge...),
	}
	script, err := array.Write()
	if err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote an array of %d tasks and its merge to %s, where the logs go too.\n", f.tasks, array.Dir)
	if f.submit {
		return slurm.Submit(cmd.Context(), script, cmd.OutOrStdout(), cmd.ErrOrStderr())
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Submit them with:", slurm.SubmitCommand(script))
	return nil
}

func (f *arrayFlags) asksForResources() bool {
	return f.Partition+f.Account+f.Time+f.Memory != "" || f.CPUs != 0 || f.Options != nil
}
