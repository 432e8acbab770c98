// Package equation sets a subset of TeX's mathematics as ink marks, by the
// rules of Appendix G of The TeXbook. docs/equations.md lists the subset.
//
// It is our own because go-latex, which gonum/plot uses, sets too little of TeX for an
// assessment's equations. The decimals in its layouts and shapes are lengths in ems:
// TeX's parameters where it has them, and otherwise fitted to the text font.
package equation

import (
	"cmp"
	"fmt"

	"agulhas/internal/typeset/ink"
)

// Formula is parsed mathematics. It is safe for concurrent use.
type Formula struct {
	atoms    list
	portable string
}

// Error is a fault at a byte offset of the TeX source.
type Error struct {
	Offset  int
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(offset int, format string, args ...any) *Error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

// TeX is the source for other programs, such as pandoc. The characters that
// live numbers bring are spelt as TeX needs them: a bare % would start a comment.
func (f *Formula) TeX() string { return f.portable }

// Box is set mathematics. Its marks have their origin at the left end of the
// baseline; Height is above the baseline and Depth below, both positive.
type Box struct {
	Width, Height, Depth float64
	// Trailing is the blank at the end of Width, which a line that breaks there should drop.
	Trailing float64
	Marks    []ink.Mark
}

// Display sets the formula as a displayed equation. A character that the font lacks is an error.
func (f *Formula) Display(family *ink.Family, size float64) (Box, error) {
	s := newStyle(family, size, display)
	b := s.finish(f.atoms.set(s))
	return b, s.err
}

// Inline sets the formula for running text, in pieces between which a line
// may break (after relations and binary operators at the top level, as in TeX).
// Set side by side with no gap, the pieces make the whole formula.
func (f *Formula) Inline(family *ink.Family, size float64) ([]Box, error) {
	s := newStyle(family, size, inline)
	var pieces []Box
	var piece box
	previous := blank
	for _, item := range f.atoms.items(s) {
		piece.width += item.gap
		afterSign := previous == binary || previous == relation
		if afterSign && item.class != relation && item.class != blank {
			pieces = append(pieces, s.finish(piece))
			pieces[len(pieces)-1].Trailing = item.gap
			piece = box{}
		}
		piece.append(item.box)
		previous = item.class
	}
	return append(pieces, s.finish(piece)), s.err
}

// finish exports a box. It refuses one that no page could hold: nested brackets can double in height at each
// level.
func (s style) finish(b box) Box {
	const largest = 2000 // ems
	if max(b.width, -b.width, b.height+b.depth) > largest*s.size {
		s.fail(errorAt(0, "the equation is far too large for a page; split it"))
	}
	return Box{Width: b.outerWidth(), Height: b.height, Depth: b.depth, Marks: b.marks}
}

func (j *settingContext) fail(err *Error) { j.err = cmp.Or(j.err, error(err)) }
