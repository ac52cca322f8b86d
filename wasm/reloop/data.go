package main

import "errors"

// joinData returns a module whose data is one segment.
//
// Go cuts its data at every run of zeros, into up to 100,000 segments. Their addresses
// compress far worse than the zeros that they stand for.
func joinData(module []byte) ([]byte, error) {
	return rewriteSection(module, dataSection, func(section *reader) []byte {
		asItIs := section.rest
		memory, start, err := readData(section)
		if err != nil {
			return asItIs
		}
		const segments, firstMemory = 1, 0
		joined := appendConst([]byte{segments, firstMemory}, start)
		return appendSized(append(joined, opEnd), memory[start:])
	})
}

// readData returns the memory as the segments leave it, and the lowest address that they write.
func readData(section *reader) (memory []byte, start int, err error) {
	for count := section.number(); count > 0; count-- {
		mode, op, address, end := section.number(), section.number(), section.number(), section.number()
		if mode != 0 || op != opI32Const || end != opEnd {
			return nil, 0, errors.New("a segment has no fixed address")
		}
		content := section.take(section.number())
		if memory == nil || address < start {
			start = address
		}
		memory = append(memory, make([]byte, max(0, address+len(content)-len(memory)))...)
		copy(memory[address:], content)
	}
	return memory, start, nil
}
