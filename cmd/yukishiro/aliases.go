package main

import (
	"cmp"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// addAliases lets a command take other spellings of its flags, which its help doesn't list.
func addAliases(cmd *cobra.Command, flagOf map[string]string) {
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(cmp.Or(flagOf[name], name))
	})
}
