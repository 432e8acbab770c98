package prose

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/fault"
)

// Table is a header over rows of as many cells.
type Table struct {
	Number  int // 0 if it has no caption
	Caption Text
	Anchor  string
	Align   []Align // of each column
	Header  []Text
	Rows    [][]Text
	Place   fault.Place
}

// Align is how the cells of a column line up.
type Align uint8

// The alignments.
const (
	Left Align = iota
	Centre
	Right
	Decimal
)

// Name is "Table" and the number.
func (t *Table) Name() string { return "Table\u00a0" + strconv.Itoa(t.Number) }

// FullCaption is the caption as printed, or nil.
func (t *Table) FullCaption() Text {
	if t.Number == 0 {
		return nil
	}
	return t.Caption.After(" ", 0).After(t.Name()+".", Bold)
}

var leadingNumber = regexp.MustCompile(`^((?:[<>≤≥≈~][ \x{a0}\x{2009}\x{202f}]?)?[−+-]?` +
	`\d+(?:[, \x{a0}\x{2009}\x{202f}]\d{3}\b)*)(?:[.,]\d+)?(?:[eE][−+-]?\d+)?`)

// WholePart is the cell's text up to the decimal point of the number that
// opens it. It is empty unless the cell is a number with at most a short
// follower, such as a unit, an error or an interval.
func WholePart(cell Text) string {
	const mostLetters = 6
	if len(cell) == 0 {
		return ""
	}
	match := leadingNumber.FindStringSubmatch(cell[0].Text)
	if match == nil {
		return ""
	}
	if next, _ := utf8.DecodeRuneInString(cell[0].Text[len(match[0]):]); unicode.IsLetter(next) {
		return ""
	}
	letters := 0
	for _, s := range cell {
		for _, r := range s.Text {
			if unicode.IsLetter(r) {
				letters++
			}
		}
	}
	if letters > mostLetters {
		return ""
	}
	return match[1]
}

// Numeric says whether a column is mostly numbers, with no long text among
// them. Empty cells, dashes and NA count for neither side.
func (t *Table) Numeric(column int) bool {
	const longestWord = 16
	lead := 0
	for _, row := range t.Rows {
		if WholePart(row[column]) != "" {
			lead++
			continue
		}
		words := strings.Trim(row[column].Plain(), " -–—−")
		switch {
		case utf8.RuneCountInString(words) > longestWord:
			return false
		case words != "" && words != "NA":
			lead--
		}
	}
	return lead > 0
}
