package main

import (
	"go/token"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const lanes = 16

// machine writes instructions for one instruction set. They are held back in two
// lists, so that what a loop finds it needs can still go ahead of the loop.
type machine struct {
	width       int // float32 values to a register
	spare       int // registers left for scalars that stay loaded
	ahead, body []func()
	scalars     map[operand.Mem]reg.Register
}

func newMachine(width int) *machine {
	m := &machine{width: width, scalars: map[operand.Mem]reg.Register{}}
	if m.wide() {
		m.spare = 18
	}
	return m
}

func (m *machine) wide() bool { return m.width == lanes }

func (m *machine) vector() reg.VecVirtual {
	if m.wide() {
		return context.ZMM()
	}
	return context.YMM()
}

func (m *machine) emit(instruction func()) { m.body = append(m.body, instruction) }

// apply gives the result of an instruction in a new register. As in Go's
// assembler, the operands come in the reverse of Intel's order.
func (m *machine) apply(instruction func(...operand.Op), operands ...operand.Op) reg.Register {
	result := m.vector()
	m.emit(func() { instruction(append(operands, result)...) })
	return result
}

func (m *machine) move(from, to operand.Op) { m.emit(func() { context.VMOVUPS(from, to) }) }

// scalar spreads a value that is the same throughout the loop over all lanes.
func (m *machine) scalar(from operand.Mem) reg.Register {
	if loaded, ok := m.scalars[from]; ok {
		return loaded
	}
	if m.spare == 0 {
		return m.apply(context.VBROADCASTSS, from)
	}
	m.spare--
	loaded := m.vector()
	m.scalars[from] = loaded
	m.ahead = append(m.ahead, func() { context.VBROADCASTSS(from, loaded) })
	return loaded
}

// predicates are the quiet, ordered forms of VCMPPS: false with a NaN, as in Go.
var predicates = map[token.Token]operand.U8{
	token.EQL: 0x00, token.LSS: 0x11, token.LEQ: 0x12, token.GEQ: 0x1d, token.GTR: 0x1e,
}

func (m *machine) compare(predicate operand.U8, a, b reg.Register) reg.Register {
	if !m.wide() {
		return m.apply(context.VCMPPS, predicate, b, a)
	}
	mask := context.K()
	m.emit(func() { context.VCMPPS(predicate, b, a, mask) })
	return mask
}

// join combines two masks by && or ||.
func (m *machine) join(operator token.Token, a, b reg.Register) reg.Register {
	narrow, wide := context.VANDPS, context.KANDW
	if operator == token.LOR {
		narrow, wide = context.VORPS, context.KORW
	}
	if !m.wide() {
		return m.apply(narrow, b, a)
	}
	mask := context.K()
	m.emit(func() { wide(b, a, mask) })
	return mask
}

func (m *machine) choose(mask, then, otherwise reg.Register) reg.Register {
	if m.wide() {
		return m.apply(context.VBLENDMPS, then, otherwise, mask)
	}
	result := m.vector()
	m.emit(func() { context.VBLENDVPS(mask, then, otherwise, result) })
	return result
}

// laneSum is the 16 lanes of a sum. With AVX2 they are in two registers, which
// change places after each turn of the loop.
type laneSum []reg.VecVirtual

func (m *machine) newSum() laneSum {
	var s laneSum
	for range lanes / m.width {
		part := m.vector()
		m.ahead = append(m.ahead, func() { context.VBROADCASTSS(constant(0), part) })
		s = append(s, part)
	}
	return s
}

func (m *machine) add(s laneSum, value reg.Register) {
	if m.wide() {
		m.emit(func() { context.VADDPS(value, s[0], s[0]) })
		return
	}
	added := m.apply(context.VADDPS, value, s[0])
	m.move(s[1], s[0])
	m.move(added, s[1])
}

// total adds the lanes up by halves, as sum.value does.
func (s laneSum) total() reg.Register {
	eight, four, upper := context.YMM(), context.XMM(), context.XMM()
	if len(s) == 1 {
		context.VEXTRACTF64X4(operand.U8(1), s[0], eight)
		context.VADDPS(eight, s[0].AsY(), eight)
	} else {
		context.VADDPS(s[1], s[0], eight)
	}
	context.VEXTRACTF128(operand.U8(1), eight, upper)
	context.VADDPS(upper, eight.AsX(), four)
	context.VMOVHLPS(four, four, upper)
	context.VADDPS(upper, four, four)
	context.VMOVSHDUP(four, upper)
	context.VADDSS(upper, four, four)
	return four
}
