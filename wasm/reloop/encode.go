package main

import "slices"

// encoder writes a region's parts one after another, each after the end of a block that serves as its label.
type encoder struct {
	*function
	out    []byte
	labels []label // those open, outermost first
}

// label is where a branch leads: to the start of a part, or back to the start of a loop.
type label struct {
	*region
	isBack bool
}

func (f *function) encode(whole *region) []byte {
	e := encoder{function: f, out: slices.Clone(f.head)}
	e.region(whole)
	return append(e.out, f.tail...)
}

func (e *encoder) region(r *region) {
	labelled := r.parts[1:]
	if r.dispatches {
		labelled = r.parts
	}
	for _, part := range slices.Backward(labelled) {
		e.out, e.labels = append(e.out, opBlock, noResult), append(e.labels, label{region: part})
	}
	if r.dispatches {
		e.dispatch(r)
	}
	for i, part := range r.parts {
		if i > 0 || r.dispatches {
			e.close()
		}
		if !part.isLoop() {
			e.segment(part.header)
			continue
		}
		e.out, e.labels = append(e.out, opLoop, noResult), append(e.labels, label{part, true})
		e.region(part)
		e.close()
	}
}

func (e *encoder) close() { e.out, e.labels = append(e.out, opEnd), e.labels[:len(e.labels)-1] }

// dispatch branches to the part in which the counter lies. At 0, the usual case, it spares the table.
func (e *encoder) dispatch(r *region) {
	e.out = append(e.out, opLocalGet, counter, opI32Eqz)
	e.branch(opBrIf, r.partWith(r.header))
	e.out = append(e.out, opLocalGet, counter)
	first := slices.IndexFunc(e.table, r.has)
	last := len(e.table) - 1
	for !r.has(e.table[last]) {
		last--
	}
	if first > 0 {
		e.out = append(appendConst(e.out, first), opI32Sub)
	}
	e.out = appendNumber(append(e.out, opBrTable), last-first)
	for _, segment := range e.table[first : last+1] {
		e.out = appendNumber(e.out, max(0, r.partWith(segment)))
	}
}

func (e *encoder) segment(index int) {
	code := e.segments[index].code
	for i := 0; i < len(code); i++ {
		switch in := code[i]; {
		case in.to == unwinds:
			e.branch(in.op, in.depth+len(e.labels))
		case in.to != stays:
			outward := e.aim(in.to)
			if fallsThrough := i == len(code)-1 && outward == 0 && !e.labels[len(e.labels)-1].isBack; !fallsThrough {
				e.branch(opBr, in.depth+outward)
			}
		case in.op == opIf && code[i+1].to >= 0 && code[i+2].op == opEnd:
			e.branch(opBrIf, in.depth+e.aim(code[i+1].to))
			i += 2
		default:
			e.out = append(e.out, in.bytes...)
		}
	}
}

// aim returns how many labels lie inside the one that leads to a segment, and sets the counter if a loop will read it.
func (e *encoder) aim(segment int) (outward int) {
	for _, l := range slices.Backward(e.labels) {
		if !l.has(segment) || l.isBack && l.header != segment {
			outward++
			continue
		}
		if l.dispatches {
			value := 0
			if segment != l.header {
				value = slices.Index(e.table, segment)
			}
			e.out = append(appendConst(e.out, value), opLocalSet, counter)
		}
		return outward
	}
	panic("reloop: a jump leads backwards, and not to a loop's header")
}

func (e *encoder) branch(op byte, outward int) { e.out = appendNumber(append(e.out, op), outward) }
