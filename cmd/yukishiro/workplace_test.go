package main

import (
	"os"
	"os/exec"
	"testing"
)

// workplace is a folder in which a test runs other programs.
type workplace struct {
	*testing.T
	dir string
}

// run ends the test if the program fails, and else gives what it printed.
func (w workplace) run(program string, args ...string) string {
	w.Helper()
	cmd := exec.CommandContext(w.Context(), program, args...)
	cmd.Dir = w.dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		w.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}

// needPrograms starts a slow test that needs more than Go and GDAL.
func needPrograms(t *testing.T, programs ...string) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			lacking(t, program)
		}
	}
}

func lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("CI must have " + what)
	}
	t.Skip("needs " + what)
}
