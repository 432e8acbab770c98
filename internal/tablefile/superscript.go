package tablefile

import (
	"bytes"
	"html"
	"slices"
	"strings"
)

// Superscript and subscript digits, from 0.
var raisedDigits, loweredDigits = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹"), []rune("₀₁₂₃₄₅₆₇₈₉")

// keepSuperscripts rewrites a workbook's XML so that a raised or lowered digit cannot join the ordinary
// digits of its cell: 250 with a footnote's 1 becomes 250¹, and not 2501. A name such as B0 is unchanged.
func keepSuperscripts(part []byte) []byte {
	if !bytes.Contains(part, []byte("vertAlign")) {
		return part
	}
	// run is some text that is off the line, by its offsets in part.
	type run struct {
		start, end int
		digits     []rune
	}
	var shifted, ofCell []run
	var digits []rune // of the current run, or nil if it is on the line
	ordinaryDigits := false
	t := &xmlScanner{rest: part}
	for start := 0; t.next(); start = len(part) - len(t.rest) {
		switch name := string(t.name); {
		case name == "r", name == "rPh":
			digits = nil
		case name == "vertAlign" && t.opens:
			digits = digitsFor(part[start : len(part)-len(t.rest)])
		case name == "t" && !t.opens && digits != nil:
			ofCell = append(ofCell, run{start, start + len(t.before), digits})
		case name == "t" && !t.opens:
			ordinaryDigits = ordinaryDigits || bytes.ContainsAny(t.before, "0123456789")
		case name == "si", name == "is":
			if ordinaryDigits {
				shifted = append(shifted, ofCell...)
			}
			ofCell, digits, ordinaryDigits = nil, nil, false
		}
	}
	var out []byte
	done := 0
	for _, r := range shifted {
		shift := func(c rune) rune {
			if c >= '0' && c <= '9' {
				return r.digits[c-'0']
			}
			return c
		}
		out = append(out, part[done:r.start]...)
		text := (&xmlScanner{before: part[r.start:r.end]}).appendText(nil)
		out = append(out, html.EscapeString(strings.Map(shift, string(text)))...)
		done = r.end
	}
	return slices.Concat(out, part[done:])
}

// digitsFor reads a vertAlign tag.
func digitsFor(tag []byte) []rune {
	switch {
	case bytes.Contains(tag, []byte("superscript")):
		return raisedDigits
	case bytes.Contains(tag, []byte("subscript")):
		return loweredDigits
	}
	return nil
}
