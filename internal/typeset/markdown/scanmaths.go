package markdown

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"
)

// This file tells mathematics from prices and escaped brackets, and finds where it ends.

var textCommand = regexp.MustCompile(`^\\(?:text[a-z]*|mbox)\{`)

// opensText says whether TeX that starts with a backslash starts with a command such as \text{.
func opensText(tex []byte) bool {
	const longestName = 20
	return len(tex) > 1 && util.IsAlphaNumeric(tex[1]) && textCommand.Match(tex[:min(longestName, len(tex))])
}

// closedBy measures mathematics up to the end of its closer, or gives 0. A \text{…} may hold mathematics of its own.
func closedBy(rest []byte, from int, closer string) int {
	if !bytes.Contains(rest[from:], []byte(closer)) {
		return 0 // quickly, as a paragraph may open many
	}
	for i := from; i < len(rest); i++ {
		switch {
		case bytes.HasPrefix(rest[i:], []byte(closer)):
			return i + len(closer)
		case rest[i] != '\\':
		case opensText(rest[i:]):
			i += bytes.IndexByte(rest[i:], '{')
			i += max(0, enclosed(rest[i:])-1)
		default:
			i++
		}
	}
	return 0
}

var (
	// mathsSign is what words do not hold, unless it is escaped.
	mathsSign = regexp.MustCompile(`\\[a-zA-Z]|(?:^|[^\\])[_^=<>]`)
	symbol    = regexp.MustCompile(`^\s*\pL\s*$`)
	wordy     = regexp.MustCompile(`\pL{2}.*\s|\s.*\pL{2}|\\[^a-zA-Z]`)
)

// scanDollars follows pandoc: inline maths has no blank just inside its dollar
// signs and no digit just after them, so that prices stay text.
func scanDollars(rest []byte) (role, int) {
	if bytes.HasPrefix(rest, []byte("$$")) {
		if length := closedBy(rest, 2, "$$"); length > 0 {
			return displayedMaths, length
		}
		return unclosedDisplay, 2
	}
	length := closedBy(rest, 1, "$")
	if length == 0 {
		return plainText, 0
	}
	tex := rest[1 : length-1]
	opensLoosely, closesLoosely := util.IsSpace(tex[0]), util.IsSpace(tex[len(tex)-1])
	next, _ := utf8.DecodeRune(rest[length:])
	noPrice := (mathsSign.Match(tex) || symbol.Match(tex)) && !util.IsNumeric(tex[0])
	switch {
	case !opensLoosely && !closesLoosely && (!unicode.IsDigit(next) || noPrice && !bytes.ContainsAny(tex, " \n")):
		return inlineMaths, length // $\pm$5 too, which can mean nothing else
	case closesLoosely && (unicode.IsLetter(next) || unicode.IsDigit(next) || next == '\\'):
		return plainText, 0 // the second dollar sign opens something
	case noPrice:
		return looseMaths, length
	}
	return plainText, 0
}

var (
	texSign     = regexp.MustCompile(`\\[a-zA-Z]|[^\\][_^]`)
	restOfLine  = regexp.MustCompile(`^[ .,]*(?:\n|$|\{[#-]|\(\\#)`)
	startOfLine = regexp.MustCompile(`(?:^|\n)[ \t>]*$`)
)

// scanBracket tells a display from escaped brackets, such as \[R\] or \[n = 5\] within a line.
func scanBracket(before, rest []byte) (role, int) {
	length := closedBy(rest, 2, `\]`)
	if length == 0 {
		if bytes.HasPrefix(rest, []byte("\\[\n")) {
			return unclosedMaths, 2
		}
		return plainText, 0
	}
	tex := rest[2 : length-2]
	padded := len(bytes.TrimSpace(tex)) > 0 && util.IsSpace(tex[0]) && util.IsSpace(tex[len(tex)-1])
	alone := startOfLine.Match(tail(before)) && restOfLine.Match(rest[length:])
	if texSign.Match(tex) || (padded || alone) && mathsSign.Match(tex) || padded && alone && !wordy.Match(tex) {
		return displayedMaths, length
	}
	return plainText, 0
}
