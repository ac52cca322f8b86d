package main

import (
	"bytes"
	"encoding/binary"
	"errors"
)

const (
	opUnreachable  = 0x00
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opI32Const     = 0x41
	opI32Eqz       = 0x45
	opI32Sub       = 0x6b

	noResult      = 0x40
	customSection = 0
	codeSection   = 10
	dataSection   = 11
)

// reader reads WebAssembly's binary format. Once it has failed it reads only zeros.
type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) hasMore() bool { return len(r.rest) > 0 && !r.failed }

func (r *reader) take(n int) (taken []byte) {
	if n < 0 || n > len(r.rest) {
		r.failed, r.rest = true, nil
		return nil
	}
	taken, r.rest = r.rest[:n], r.rest[n:]
	return taken
}

// number reads an unsigned LEB128. It also steps over a signed one.
func (r *reader) number() (value int) {
	for shift := 0; ; shift += 7 {
		next := r.take(1)
		if r.failed {
			return 0
		}
		if value |= int(next[0]&0x7f) << shift; next[0] < 0x80 {
			return value
		}
	}
}

type instruction struct {
	op      byte
	operand int   // the first, if it is not negative
	labels  []int // of a br_table
	bytes   []byte
}

// instruction reads one of those that Go writes, and fails at any other.
func (r *reader) instruction() instruction {
	start := r.rest
	in := instruction{op: r.take(1)[0]}
	switch op := in.op; {
	case op == opBrTable:
		for count := r.number(); count >= 0 && !r.failed; count-- {
			in.labels = append(in.labels, r.number())
		}
	case op >= opBlock && op <= opIf, op == opBr, op == opBrIf, op == opCall,
		op >= opLocalGet && op <= 0x24, op >= 0x3f && op <= 0x42: // variables; the memory's size, and integers
		in.operand = r.number()
	case op == opCallIndirect, op >= 0x28 && op <= 0x3e: // loads and stores
		r.number()
		r.number()
	case op == 0x43: // f32.const
		r.take(4)
	case op == 0x44: // f64.const
		r.take(8)
	case op == 0xfc:
		const lastTruncation, memoryCopy, memoryFill = 7, 10, 11
		switch extended := r.number(); {
		case extended == memoryCopy:
			r.take(2)
		case extended == memoryFill:
			r.take(1)
		case extended > lastTruncation:
			r.failed = true
		}
	case op <= 0x01, op == 0x05, op == opEnd, op == opReturn, op == 0x1a, op == 0x1b, op >= opI32Eqz && op <= 0xc4: // no operands
	default:
		r.failed = true
	}
	in.bytes = start[:len(start)-len(r.rest)]
	return in
}

func appendNumber(out []byte, value int) []byte { return binary.AppendUvarint(out, uint64(value)) }

func appendSized(out, content []byte) []byte {
	return append(appendNumber(out, len(content)), content...)
}

// appendConst writes an i32.const that is not negative. Its last byte must leave the sign bit clear.
func appendConst(out []byte, value int) []byte {
	for out = append(out, opI32Const); value >= 0x40; value >>= 7 {
		out = append(out, byte(value)|0x80)
	}
	return append(out, byte(value))
}

const header = "\x00asm\x01\x00\x00\x00"

// eachSection lets visit read each section of a module.
func eachSection(module []byte, visit func(id int, content *reader)) error {
	sections, ok := bytes.CutPrefix(module, []byte(header))
	if !ok {
		return errors.New("it is not a WebAssembly module")
	}
	for r := (reader{rest: sections}); r.hasMore(); {
		id := r.number()
		content := reader{rest: r.take(r.number())}
		if visit(id, &content); r.failed || content.failed {
			return errors.New("it is cut short")
		}
	}
	return nil
}

// rewriteSection returns a module with new content in one of its sections.
func rewriteSection(module []byte, which int, rewrite func(section *reader) []byte) ([]byte, error) {
	out := []byte(header)
	err := eachSection(module, func(id int, section *reader) {
		content := section.rest
		if id == which {
			content = rewrite(section)
		}
		out = appendSized(append(out, byte(id)), content)
	})
	return out, err
}

// rewriteBodies returns a module with each function's body rewritten.
func rewriteBodies(module []byte, rewrite func(body []byte) []byte) ([]byte, error) {
	return rewriteSection(module, codeSection, func(section *reader) []byte {
		content := appendNumber(nil, section.number())
		for section.hasMore() {
			content = appendSized(content, rewrite(section.take(section.number())))
		}
		return content
	})
}
