package main

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var sizes = types.SizesFor("gc", "amd64")

// memory knows where a loop's operands lie.
type memory struct {
	index    reg.Register                  // the loop's i
	cursor   reg.Register                  // the inner loop's item
	pointers map[types.Object]reg.Register // to a struct, an array or a slice's first value
}

// newMemory loads the function's pointers and slices.
func newMemory(signature *types.Signature) *memory {
	m := &memory{index: context.GP64(), pointers: map[types.Object]reg.Register{}}
	for parameter := range signature.Params().Variables() {
		component := context.Param(parameter.Name())
		switch kind := parameter.Type().Underlying().(type) {
		case *types.Slice:
			if kind.Elem() == types.Typ[types.Float32] {
				m.pointers[parameter] = context.Load(component.Base(), context.GP64())
			}
		case *types.Pointer:
			m.pointers[parameter] = context.Load(component, context.GP64())
		}
	}
	return m
}

// field is the address of a variable, or of a field at any depth within it.
func (t *translator) field(e ast.Expr) operand.Mem {
	switch e := e.(type) {
	case *ast.Ident:
		if base := t.pointers[t.info.Uses[e]]; base != nil {
			return operand.Mem{Base: base}
		}
	case *ast.SelectorExpr:
		place, outer := t.field(e.X), t.info.TypeOf(e.X)
		if pointer, ok := outer.Underlying().(*types.Pointer); ok {
			outer = pointer.Elem()
		}
		for _, i := range t.info.Selections[e].Index() {
			fields := slices.Collect(outer.Underlying().(*types.Struct).Fields())
			place, outer = place.Offset(int(sizes.Offsetsof(fields)[i])), fields[i].Type()
		}
		switch outer.Underlying().(type) {
		case *types.Basic, *types.Array, *types.Struct:
			return place
		}
	}
	t.refuse(e, "this is neither an argument nor held by value in one")
	return operand.Mem{}
}

// element is the address of x[i] or x[item.offset+i].
func (t *translator) element(e *ast.IndexExpr) operand.Mem {
	place := t.field(e.X).Idx(t.index, 4)
	if sum, ok := e.Index.(*ast.BinaryExpr); ok {
		offset, shifted := t.field(sum.X), context.GP64()
		t.emit(func() {
			context.MOVQ(offset, shifted)
			context.ADDQ(t.index, shifted)
		})
		return place.Idx(shifted, 4)
	}
	return place
}
