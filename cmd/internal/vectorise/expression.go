package main

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (t *translator) values(expressions []ast.Expr) []value {
	var values []value
	for _, e := range expressions {
		if call, ok := e.(*ast.CallExpr); ok && t.info.Types[e].Value == nil {
			values = append(values, t.call(call)...)
		} else {
			values = append(values, t.value(e))
		}
	}
	return values
}

func (t *translator) value(e ast.Expr) value {
	if known := t.info.Types[e].Value; known != nil {
		number, _ := exact.Float32Val(exact.ToFloat(known))
		return value{Register: t.scalar(constant(number))}
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if local, ok := t.locals[t.info.Uses[e]]; ok {
			return local
		}
		return value{Register: t.scalar(address(context.Param(e.Name)))}
	case *ast.SelectorExpr:
		field := t.field(e)
		if field.Base == t.cursor {
			return value{Register: t.apply(context.VBROADCASTSS, field)}
		}
		return value{Register: t.scalar(field)}
	case *ast.IndexExpr:
		return value{Register: t.apply(context.VMOVUPS, t.element(e))}
	case *ast.BinaryExpr:
		return t.arithmetic(e, e.Op, t.value(e.X), t.value(e.Y))
	case *ast.CallExpr:
		return t.call(e)[0]
	}
	t.refuse(e, "this expression has no vector form")
	return value{}
}

func (t *translator) arithmetic(at ast.Node, operator token.Token, a, b value) value {
	instruction := map[token.Token]func(...operand.Op){
		token.ADD: context.VADDPS, token.SUB: context.VSUBPS, token.MUL: context.VMULPS, token.QUO: context.VDIVPS,
	}[operator]
	if instruction == nil {
		t.refuse(at, "this operator has no vector form")
	}
	if operator == token.ADD || operator == token.SUB {
		return value{Register: t.apply(instruction, t.rounded(at, b), t.rounded(at, a))}
	}
	return value{t.apply(instruction, b.Register, a.Register), operator == token.MUL}
}

func (t *translator) rounded(at ast.Node, v value) reg.Register {
	if v.unrounded {
		t.refuse(at, "put the product in float32(...), or it may be fused with the sum")
	}
	return v.Register
}

func (t *translator) condition(e ast.Expr) reg.Register {
	if comparison, ok := ast.Unparen(e).(*ast.BinaryExpr); ok {
		if comparison.Op == token.LAND || comparison.Op == token.LOR {
			return t.join(comparison.Op, t.condition(comparison.X), t.condition(comparison.Y))
		}
		if predicate, ok := predicates[comparison.Op]; ok {
			return t.compare(predicate, t.value(comparison.X).Register, t.value(comparison.Y).Register)
		}
	}
	t.refuse(e, "this condition has no vector form")
	return nil
}

func (t *translator) call(call *ast.CallExpr) []value {
	argument := func(i int) reg.Register { return t.value(call.Args[i]).Register }
	var result reg.Register
	switch name := types.ExprString(call.Fun); name {
	case "float32":
		result = argument(0)
	case "lesser":
		result = t.apply(context.VMINPS, argument(1), argument(0))
	case "greater":
		result = t.apply(context.VMAXPS, argument(1), argument(0))
	case "root":
		result = t.apply(context.VSQRTPS, argument(0))
	default:
		if t.functions[name] == nil {
			t.refuse(call, "only functions of this package can be called")
		}
		return t.inline(t.functions[name], call.Args)
	}
	return []value{{Register: result}}
}

func (t *translator) inline(function *ast.FuncDecl, arguments []ast.Expr) []value {
	bound := map[types.Object]value{}
	for i, argument := range arguments {
		parameter := t.signature(function).Params().At(i)
		if name, ok := argument.(*ast.Ident); ok && t.pointers[t.info.Uses[name]] != nil {
			t.pointers[parameter] = t.pointers[t.info.Uses[name]]
		} else {
			bound[parameter] = t.value(argument)
		}
	}
	outer, branches := t.locals, t.branches
	t.locals, t.branches = bound, 0
	defer func() { t.locals, t.branches = outer, branches }()
	return t.block(function.Body)
}
