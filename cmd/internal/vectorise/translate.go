package main

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// value is a float32 in every lane. A register is written once, so that both
// branches of an if statement can be worked out and then blended.
type value struct {
	reg.Register
	unrounded bool // a product that Go may fuse with a sum
}

// translator turns the statements of one loop into instructions.
type translator struct {
	*source
	*machine
	*memory
	locals   map[types.Object]value
	sums     map[types.Object]laneSum
	branches int // how many if statements enclose the present one
}

func newTranslator(s *source, signature *types.Signature, width int) *translator {
	return &translator{
		source: s, machine: newMachine(width), memory: newMemory(signature),
		locals: map[types.Object]value{}, sums: map[types.Object]laneSum{},
	}
}

// block gives the values of the block's return statement, if it has one.
func (t *translator) block(block *ast.BlockStmt) []value {
	for _, statement := range block.List {
		switch s := statement.(type) {
		case *ast.AssignStmt:
			t.assignment(s)
		case *ast.IfStmt:
			t.branch(s)
		case *ast.RangeStmt:
			t.innerLoop(s)
		case *ast.ReturnStmt:
			if t.branches > 0 {
				t.refuse(s, "a function returns only at its end")
			}
			return t.values(s.Results)
		default:
			t.refuse(s, "this statement has no vector form")
		}
	}
	return nil
}

var assignedBy = map[token.Token]token.Token{token.ADD_ASSIGN: token.ADD, token.SUB_ASSIGN: token.SUB, token.MUL_ASSIGN: token.MUL}

func (t *translator) assignment(s *ast.AssignStmt) {
	values := t.values(s.Rhs)
	for i, target := range s.Lhs {
		element, inMemory := target.(*ast.IndexExpr)
		if inMemory && t.branches > 0 {
			t.refuse(s, "under an if, assign only to local variables")
		}
		if inMemory {
			if name, ok := element.X.(*ast.Ident); ok && t.sums[t.info.Uses[name]] != nil {
				t.add(t.sums[t.info.Uses[name]], t.rounded(s, values[i]))
				continue
			}
		}
		if operator, ok := assignedBy[s.Tok]; ok {
			values[i] = t.arithmetic(s, operator, t.value(target), values[i])
		}
		if inMemory {
			t.move(values[i].Register, t.element(element))
		} else {
			t.locals[t.info.ObjectOf(target.(*ast.Ident))] = values[i]
		}
	}
}

func (t *translator) branch(s *ast.IfStmt) {
	if s.Init != nil || s.Else != nil {
		t.refuse(s, "an if has neither an initial statement nor an else")
	}
	mask, before := t.condition(s.Cond), maps.Clone(t.locals)
	t.branches++
	t.block(s.Body)
	t.branches--
	for _, name := range inOrder(before) {
		if then, otherwise := t.locals[name], before[name]; then != otherwise {
			t.locals[name] = value{t.choose(mask, then.Register, otherwise.Register), then.unrounded || otherwise.unrounded}
		}
	}
}

// inOrder makes the output the same from one run to the next.
func inOrder(locals map[types.Object]value) []types.Object {
	return slices.SortedFunc(maps.Keys(locals), func(a, b types.Object) int { return cmp.Compare(a.Pos(), b.Pos()) })
}

// innerLoop ranges over a slice of structs. The variables that it assigns to get
// registers of their own, which each turn writes back to.
func (t *translator) innerLoop(s *ast.RangeStmt) {
	carried := map[types.Object]value{}
	ast.Inspect(s.Body, func(node ast.Node) bool {
		if assignment, ok := node.(*ast.AssignStmt); ok && assignment.Tok != token.DEFINE {
			for _, target := range assignment.Lhs {
				if name, ok := target.(*ast.Ident); ok && t.info.Uses[name].Pos() < s.Pos() {
					carried[t.info.Uses[name]] = value{}
				}
			}
		}
		return true
	})
	for _, name := range inOrder(carried) {
		carried[name] = value{Register: t.apply(context.VMOVUPS, t.locals[name].Register)}
	}
	maps.Copy(t.locals, carried)

	slice, item := context.Param(types.ExprString(s.X)), t.info.Defs[s.Value.(*ast.Ident)]
	cursor, left := context.GP64(), context.GP64()
	t.pointers[item], t.cursor = cursor, cursor
	t.emit(func() {
		context.Load(slice.Base(), cursor)
		context.Load(slice.Len(), left)
		context.TESTQ(left, left)
		context.JZ(operand.LabelRef("done"))
		context.Label("inner")
	})
	t.block(s.Body)
	for _, name := range inOrder(carried) {
		t.move(t.locals[name].Register, carried[name].Register)
	}
	maps.Copy(t.locals, carried)
	t.emit(func() {
		context.ADDQ(operand.U32(sizes.Sizeof(item.Type())), cursor)
		context.DECQ(left)
		context.JNZ(operand.LabelRef("inner"))
		context.Label("done")
	})
}
