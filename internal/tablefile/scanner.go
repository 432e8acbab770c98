package tablefile

import (
	"regexp"
	"strings"
	"unicode"
)

// blanks is the delimiter that stands for runs of spaces and tabs.
const blanks = ' '

// rowScanner splits text into rows of cells, which share the text's memory. Unlike
// encoding/csv it allocates nothing for a row, and can split at runs of blanks.
// A copy with nil cells goes on from the same row, independently.
type rowScanner struct {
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
func (s *rowScanner) next() bool {
	for s.at < len(s.text) {
		s.passed++
		s.line = s.passed
		if rest := s.text[s.at:]; mayBeSpecial(rest[0]) && isComment(firstLine(rest)) {
			s.comments++
			s.at += len(firstLine(rest)) + 1
			continue
		}
		s.split()
		if filled(s.cells) > 0 {
			return true
		}
	}
	return false
}

// split reads one row. One cell stands for all those beyond the limit.
func (s *rowScanner) split() {
	text, at, delimiter := s.text, s.at, s.delimiter // locals, for speed
	cells := s.cells[:0]
	tab := delimiter // a second delimiter, which differs only for blanks
	if delimiter == blanks {
		tab = '\t'
	}
	s.quoted = false
	for {
		if len(cells) == mostColumns {
			cells = append(cells, "…")
			at += len(firstLine(text[at:])) + 1
			break
		}
		var cell string
		var quoted bool
		if at == len(text) || mayBeSpecial(text[at]) {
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
		at++
		if at > len(text) || text[at-1] == '\n' {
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

func (s *rowScanner) skipPadding(at int) int {
	for at < len(s.text) && (s.text[at] == ' ' || s.text[at] == '\t' && s.delimiter != '\t') {
		at++
	}
	return at
}

// unquote reads a quoted cell at the offset, if there is one. A quote that is
// never closed, or that closes before the cell's end, is ordinary text.
func (s *rowScanner) unquote(at int) (cell string, end int, ok bool) {
	if !strings.HasPrefix(s.text[at:], `"`) {
		return "", at, false
	}
	for end = at + 1; ; end++ {
		n := strings.IndexByte(s.text[end:], '"')
		if n < 0 {
			return "", at, false
		}
		end += n + 1
		if !strings.HasPrefix(s.text[end:], `"`) { // two together stand for one
			break
		}
	}
	cell = s.text[at+1 : end-1]
	after := s.skipPadding(end)
	if s.delimiter != blanks || after == end {
		end = after
		if end < len(s.text) && s.text[end] != s.delimiter && s.text[end] != '\n' {
			return "", at, false
		}
	}
	s.passed += strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), end, true
}

// mayBeSpecial is a quick first test for padding, a line's end, a quote or #, which all come early in ASCII.
func mayBeSpecial(b byte) bool { return b <= '#' }

// mayBeBlank holds for a byte that is not printable ASCII.
func mayBeBlank(b byte) bool { return b < '!' || b > '~' }

func isInvisible(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// filled is the number of cells up to the last that is not empty.
func filled(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}
