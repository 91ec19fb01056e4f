package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"go/types"
	"os"
	"strings"
)

// primitives are the operations that have an instruction of their own.
const primitives = `
// lanes is the number of cells that a vector loop takes at a time.
const lanes = 16

// lesser and greater give b if either value is NaN, as the instructions do.
func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func root(a float32) float32 { return float32(math.Sqrt(float64(a))) }

// sum keeps a sum for each lane, so that all paths add in one order.
type sum [lanes]float32

func (s *sum) value() float32 {
	for half := lanes / 2; half > 0; half /= 2 {
		for i := range half {
			s[i] += s[i+half]
		}
	}
	return s[0]
}

// vectorWidth is the number of values that one instruction takes: 16, 8 or 1.
var vectorWidth = widestVector()
`

const widest = `
// widestVector asks the processor. YUKISHIRO_VECTOR, "avx2" or "portable", sets a limit.
func widestVector() int {
	switch limit := os.Getenv("YUKISHIRO_VECTOR"); {
	case limit == "portable" || !cpu.X86.HasAVX2:
		return 1
	case limit == "avx2" || !cpu.X86.HasAVX512F:
		return lanes / 2
	}
	return lanes
}
`

const dispatcher = `
//go:noescape
func %[1]sAVX2%[3]s

//go:noescape
func %[1]sAVX512%[3]s

func %[2]s%[3]s {
	switch {
	case vectorWidth == 1 || n <= 0 || n%%lanes != 0%[6]s:
		%[5]s%[1]s(%[4]s)
	case vectorWidth == lanes:
		%[5]s%[1]sAVX512(%[4]s)
	default:
		%[5]s%[1]sAVX2(%[4]s)
	}
}
`

func (s *source) writeGo() error {
	clause := "package " + s.pkg.Name() + "\n"
	fast := "//go:build !purego\n\n" + clause + "import (\n\"os\"\n\n\"golang.org/x/sys/cpu\"\n)\n" + widest
	portable := "//go:build !amd64 || purego\n\n" + clause + "\nfunc widestVector() int { return 1 }\n"
	for _, function := range s.loops {
		name, signature := function.Name.Name, s.signature(function)
		vectorName := "vector" + strings.ToUpper(name[:1]) + name[1:]
		declared := strings.TrimPrefix(types.TypeString(signature, types.RelativeTo(s.pkg)), "func")
		arguments, tooShort := s.arguments(function)
		returns := ""
		if signature.Results().Len() > 0 {
			returns = "return "
		}
		fast += fmt.Sprintf(dispatcher, name, vectorName, declared, arguments, returns, tooShort)
		portable += fmt.Sprintf("\nfunc %s%s {\n%s%s(%s)\n}\n", vectorName, declared, returns, name, arguments)
	}
	return errors.Join(writeFormatted("vector.go", clause+"import \"math\"\n"+primitives),
		writeFormatted("vector_amd64.go", fast), writeFormatted("vector_portable.go", portable))
}

// arguments lists a function's parameters, and the tests that send a call with
// too short a slice to the plain loop, where Go checks the bounds. The offsets
// of an inner loop are the caller's to get right.
func (s *source) arguments(function *ast.FuncDecl) (list, tooShort string) {
	var names []string
	for parameter := range s.signature(function).Params().Variables() {
		names = append(names, parameter.Name())
		if parameter.Type().String() == "[]float32" && s.indexesPlainly(function, parameter) {
			tooShort += " || len(" + parameter.Name() + ") < n"
		}
	}
	return strings.Join(names, ", "), tooShort
}

// indexesPlainly reports whether the function reads or writes slice[i].
func (s *source) indexesPlainly(function *ast.FuncDecl, slice *types.Var) (found bool) {
	for node := range ast.Preorder(function.Body) {
		if element, ok := node.(*ast.IndexExpr); ok {
			_, plain := element.Index.(*ast.Ident)
			found = found || plain && types.ExprString(element.X) == slice.Name()
		}
	}
	return found
}

func writeFormatted(path, text string) error {
	formatted, err := format.Source([]byte(header + text))
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, formatted, 0o666)
}
