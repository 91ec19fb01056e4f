package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	modulePath = "github.com/yukishiro-hydro/yukishiro"
	checkout   = "../.."
)

// neverImports lists, by top folder, the trees of packages that it must not
// import. The compiler itself keeps raster/internal, and so GDAL, from the rest.
var neverImports = map[string][]string{
	"grid":    {"./raster", "./physics", "./runner", "./cmd"},
	"physics": {"./raster", "./grid", "./runner", "./cmd", "os/exec", "io/fs", "path/filepath", "net", "golang.org/x/sync"},
	"raster":  {"./physics", "./runner", "./cmd"},
	"runner":  {"./cmd"},
}

func within(name, tree string) bool { return name == tree || strings.HasPrefix(name, tree+"/") }

// layoutFaults lists the rules that a source file breaks. Its name is a slashed
// path from the top of the checkout.
func layoutFaults(name string, file *ast.File) []string {
	var faults []string
	top, _, _ := strings.Cut(name, "/")
	for _, spec := range file.Imports {
		imported := strings.Replace(strings.Trim(spec.Path.Value, `"`), modulePath, ".", 1)
		if imported == "C" && !within(name, "raster/internal") {
			faults = append(faults, "uses cgo outside raster/internal")
		}
		// A code generator is a program of its own, free to write files.
		if file.Name.Name != "main" && slices.ContainsFunc(neverImports[top], func(tree string) bool { return within(imported, tree) }) {
			faults = append(faults, "imports "+imported)
		}
	}
	if top == "physics" && file.Name.Name != "main" {
		faults = append(faults, sideEffects(file)...)
	}
	return faults
}

// sideEffects lists goroutines and uses of package os. Reading the environment
// is allowed, for the choice of vector instructions.
func sideEffects(file *ast.File) []string {
	var faults []string
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.GoStmt:
			faults = append(faults, "starts a goroutine")
		case *ast.SelectorExpr:
			if from, ok := node.X.(*ast.Ident); ok && from.Name == "os" && node.Sel.Name != "Getenv" {
				faults = append(faults, "uses os."+node.Sel.Name)
			}
		}
	}
	return faults
}

func TestImportsGoOneWay(t *testing.T) {
	tree := os.DirFS(checkout)
	for _, top := range []string{"grid", "raster", "physics", "runner", "cmd"} {
		err := fs.WalkDir(tree, top, func(name string, _ fs.DirEntry, err error) error {
			if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), path.Join(checkout, name), nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			for _, fault := range layoutFaults(name, file) {
				t.Errorf("%s %s", name, fault)
			}
			return nil
		})
		if err != nil && !os.IsNotExist(err) {
			t.Error(err)
		}
	}
}

func TestLayoutRulesCatchFaults(t *testing.T) {
	for _, c := range []struct {
		name, source string
		faults       int
	}{
		{"grid/a.go", `import "` + modulePath + `/physics/solar"`, 1},
		{"physics/snow/a.go", `import "os"; func f() { go os.Open(os.Getenv("A")) }`, 2},
		{"physics/snow/a.go", `import "` + modulePath + `/physics/solar"`, 0},
		{"raster/a.go", `import "C"`, 1},
		{"raster/internal/gdal/a.go", `import "C"`, 0},
	} {
		file, err := parser.ParseFile(token.NewFileSet(), c.name, "package a; "+c.source, 0)
		if err != nil {
			t.Fatal(err)
		}
		if got := layoutFaults(c.name, file); len(got) != c.faults {
			t.Errorf("%s with %s: got %q, want %d faults", c.name, c.source, got, c.faults)
		}
	}
}

func TestTopLevelIsFixed(t *testing.T) {
	allowed := []string{"grid", "raster", "physics", "runner", "cmd", "testdata", "docs", "go.mod", "go.sum", "Makefile", "README.md", "LICENSE"}
	tracked, err := exec.Command("git", "-C", checkout, "ls-files", "-z").Output()
	if err != nil {
		t.Skipf("not a git checkout: %v", err)
	}
	for name := range strings.FieldsFuncSeq(string(tracked), func(r rune) bool { return r == 0 }) {
		if top, _, _ := strings.Cut(name, "/"); !strings.HasPrefix(top, ".") && !slices.Contains(allowed, top) {
			t.Errorf("%s lies outside the fixed top level %v", name, allowed)
		}
	}
}
