package tablefile

import (
	"regexp"
	"strings"
	"unicode"
)

// blanks is the delimiter that stands for runs of spaces and tabs.
const blanks = ' '

// scanner splits text into rows of cells, which share the text's memory. Unlike
// encoding/csv it allocates nothing for a row, and can split at runs of blanks.
// A copy with nil cells goes on from the same row, independently.
type scanner struct {
	text      string
	delimiter byte
	at        int // offset of the next line
	passed    int // lines before it

	line     int // where the current row starts
	cells    []string
	quoted   bool // whether its first cell was
	comments int
}

// errorCell matches what a spreadsheet shows for a failed formula, in any language.
var errorCell = regexp.MustCompile(`^(#N/[ABD]\b|#NV\b|#[\p{Lu}/0]{3,}[!?]|Err:\d+)`)

func isComment(line string) bool {
	line = strings.TrimPrefix(strings.TrimLeft(line, " \t"), `"`)
	return strings.HasPrefix(line, "#") && !errorCell.MatchString(line)
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// next moves to the next row that is neither empty nor a comment.
func (s *scanner) next() bool {
	for s.at < len(s.text) {
		s.passed++
		s.line = s.passed
		if rest := s.text[s.at:]; rest[0] <= '#' && isComment(firstLine(rest)) {
			s.comments++
			s.at += len(firstLine(rest)) + 1
			continue
		}
		if s.split(); filled(s.cells) > 0 {
			return true
		}
	}
	return false
}

// split reads one row. One cell stands for all those beyond the limit.
func (s *scanner) split() {
	text, at, delimiter, cells := s.text, s.at, s.delimiter, s.cells[:0]
	tab := delimiter
	if delimiter == blanks {
		tab = '\t'
	}
	s.quoted = false
	for {
		if len(cells) == mostColumns {
			cells, at = append(cells, "…"), at+len(firstLine(text[at:]))+1
			break
		}
		cell, quoted := "", false
		if at == len(text) || text[at] <= '#' {
			at = s.skipPadding(at)
			if delimiter == blanks && (at == len(text) || text[at] == '\n' || isComment(firstWord(text[at:]))) {
				at += len(firstLine(text[at:])) + 1
				break
			}
			cell, at, quoted = s.unquote(at)
			s.quoted = s.quoted || quoted && len(cells) == 0
		}
		if !quoted {
			start := at
			for at < len(text) && text[at] != delimiter && text[at] != '\n' && text[at] != tab {
				at++
			}
			cell = text[start:at]
		}
		if n := len(cell); n > 0 && (mayBeBlank(cell[0]) || mayBeBlank(cell[n-1])) {
			cell = strings.TrimFunc(cell, isInvisible)
		}
		cells = append(cells, cell)
		if at++; at > len(text) || text[at-1] == '\n' {
			break
		}
	}
	s.at, s.cells = at, cells
}

func firstWord(text string) string {
	if end := strings.IndexAny(text, " \t\n"); end >= 0 {
		return text[:end]
	}
	return text
}

func (s *scanner) skipPadding(at int) int {
	for at < len(s.text) && (s.text[at] == ' ' || s.text[at] == '\t' && s.delimiter != '\t') {
		at++
	}
	return at
}

// unquote reads a quoted cell at the offset, if there is one. A quote that is
// never closed, or that closes before the cell's end, is ordinary text.
func (s *scanner) unquote(at int) (cell string, end int, ok bool) {
	if !strings.HasPrefix(s.text[at:], `"`) {
		return "", at, false
	}
	for end = at + 1; ; end++ {
		n := strings.IndexByte(s.text[end:], '"')
		if n < 0 {
			return "", at, false
		}
		if end += n + 1; !strings.HasPrefix(s.text[end:], `"`) {
			break
		}
	}
	cell = s.text[at+1 : end-1]
	after := s.skipPadding(end)
	if s.delimiter != blanks || after == end {
		if end = after; end < len(s.text) && s.text[end] != s.delimiter && s.text[end] != '\n' {
			return "", at, false
		}
	}
	s.passed += strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), end, true
}

// mayBeBlank holds for a byte that is not printable ASCII.
func mayBeBlank(b byte) bool { return b-'!' > '~'-'!' }

func isInvisible(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// filled is the number of cells up to the last that is not empty.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}
