package main

import "slices"

// function is a body in the shape that Go gives to every function with a jump:
//
//	block           left to unwind the stack, if there are calls
//	  loop          each jump sets the counter, and branches here
//	    block block … block
//	      br_table on the counter
//	    end  segment 0  end  segment 1  …
//	  end
//	  unreachable
//	end …
//
// The counter is the function's argument: 0 for a call, or where to resume.
type function struct {
	head, tail []byte // before and after the loop
	table      []int  // the segment for each value of the counter
	segments   []segment
}

// counter is the local's number.
const counter = 0

type segment struct {
	code  []step
	next  []int // the segments to which it can jump
	calls bool
}

// step is an instruction, or a branch out of its segment.
type step struct {
	instruction
	depth int // of the segment's own blocks around it
	to    int // a segment, or one of the following
}

const (
	stays   = -1
	unwinds = -2
)

func parseFunction(body []byte) (f function, ok bool) {
	r := reader{rest: body}
	for groups := r.number(); groups > 0 && !r.failed; groups-- { // of locals: a count and a type
		r.number()
		r.take(1)
	}
	next := func() (in instruction) {
		if r.failed = !r.hasMore(); !r.failed {
			in = r.instruction()
		}
		return in
	}
	in := next()
	for in.op == opGlobalGet || in.op == opLocalSet && in.operand != counter {
		in = next()
	}
	if in.op == opBlock {
		in = next()
	}
	if in.op != opLoop || in.operand != noResult {
		return f, false
	}
	f.head = body[:len(body)-len(r.rest)-len(in.bytes)]
	for in = next(); in.op == opBlock; in = next() {
		f.segments = append(f.segments, segment{})
	}
	table := next()
	if in.op != opLocalGet || in.operand != counter || table.op != opBrTable || next().op != opEnd ||
		table.labels[0] != 0 || slices.Max(table.labels) >= len(f.segments) {
		return f, false
	}
	f.table = table.labels
	for i := range f.segments {
		if !f.parseSegment(i, &r) {
			return f, false
		}
	}
	f.tail = r.rest
	return f, next().op == opUnreachable && !r.failed
}

func (f *function) parseSegment(index int, r *reader) (ok bool) {
	s, blocksLeft := &f.segments[index], len(f.segments)-1-index
	for depth := 0; r.hasMore(); {
		in := step{r.instruction(), depth, stays}
		switch in.op {
		case opBlock, opLoop, opIf:
			depth++
		case opEnd:
			if depth--; depth < 0 {
				s.close(index+1, blocksLeft > 0)
				return true
			}
		case opCall, opCallIndirect:
			s.calls = true
		case opBrTable:
			if slices.Max(in.labels) >= depth {
				return false
			}
		case opBr, opBrIf:
			switch outward := in.operand - depth; {
			case outward < 0:
			case outward == blocksLeft+1:
				in.to = unwinds
			case outward == blocksLeft && in.op == opBr && s.endsSettingCounter():
				in.to = f.table[min(s.code[len(s.code)-2].operand, len(f.table)-1)]
				s.code, s.next = s.code[:len(s.code)-2], append(s.next, in.to)
			default:
				return false
			}
		}
		s.code = append(s.code, in)
	}
	return false
}

func (s *segment) endsSettingCounter() bool {
	n := len(s.code)
	return n >= 2 && s.code[n-2].op == opI32Const && s.code[n-1].op == opLocalSet && s.code[n-1].operand == counter
}

// close spells out what running off the segment's end does, so that segments can go in any order.
func (s *segment) close(following int, hasFollowing bool) {
	if n := len(s.code); n > 0 && slices.Contains([]byte{opBr, opReturn, opUnreachable}, s.code[n-1].op) {
		return
	}
	if hasFollowing {
		s.code, s.next = append(s.code, step{instruction{op: opBr}, 0, following}), append(s.next, following)
	} else {
		s.code = append(s.code, step{instruction{op: opUnreachable, bytes: []byte{opUnreachable}}, 0, stays})
	}
}

// canResumeAt reports whether a goroutine may come back at a segment in a loop. Go ends a segment at each call.
func (f *function) canResumeAt(index int) bool { return index > 0 && f.segments[index-1].calls }
