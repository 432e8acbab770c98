package equation

import (
	"errors"
	"strings"

	"agulhas/internal/typeset/ink"
)

// Label sets one line of plain text in which $…$ is mathematics and \$ a
// dollar sign, as in an axis title. The text outside $…$ is set in font, and
// if that is the family's bold then so is the mathematics. Its error is an *Error.
func Label(text string, font *ink.Font, family *ink.Family, size float64) (Box, error) {
	if font == family.Bold || font == family.BoldItalic {
		upright, slanted := family.Bold, family.BoldItalic
		family = &ink.Family{Regular: upright, Italic: slanted, Bold: upright, BoldItalic: slanted}
	}
	s := newStyle(family, size, inline)
	var line box
	for at := 0; at < len(text); {
		open := nextDollar(text, at)
		words := strings.Map(plainLetter, strings.ReplaceAll(text[at:open], `\$`, "$"))
		line.append(s.letters(words, font, size, at))
		if open == len(text) || s.err != nil {
			break
		}
		end := nextDollar(text, open+1)
		if end == len(text) {
			return Box{}, errorAt(open,
				`a $ starts mathematics that never ends; add the closing $, or write \$ for a dollar sign`)
		}
		formula, err := Parse(text[open+1 : end])
		if err == nil {
			line.append(formula.atoms.set(s))
			err = s.err
		}
		if bad, ok := errors.AsType[*Error](err); ok {
			return Box{}, &Error{open + 1 + bad.Offset, bad.Message}
		}
		at = end + 1
	}
	b := s.finish(line)
	return b, s.err
}

// nextDollar finds a $ with no backslash before it, or else the end.
func nextDollar(text string, from int) int {
	for i := from; i < len(text); i++ {
		if text[i] == '$' && (i == from || text[i-1] != '\\') {
			return i
		}
	}
	return len(text)
}
