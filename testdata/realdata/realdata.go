// Package realdata lets tests find the real basins and files, which are not
// part of the repository.
package realdata

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path is the absolute path of a file under YUKISHIRO_DATA, by default
// ../shared/data beside the checkout. Without that folder the test is skipped,
// except in CI, where it fails.
func Path(tb testing.TB, parts ...string) string {
	tb.Helper()
	root := os.Getenv("YUKISHIRO_DATA")
	if root == "" {
		root = filepath.Join("..", "shared", "data")
	}
	if !filepath.IsAbs(root) {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", root)
	}
	if _, err := os.Stat(root); err != nil {
		if os.Getenv("CI") != "" {
			tb.Fatalf("real data is needed in CI; set YUKISHIRO_DATA: %v", err)
		}
		tb.Skipf("no real data at %s; set YUKISHIRO_DATA to run this test", root)
	}
	return filepath.Join(append([]string{root}, parts...)...)
}
