package prose

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/csvout"
	"agulhas/internal/fault"
)

// Table is a header over rows of as many cells.
type Table struct {
	Number  int    // its place among the captioned tables, which names its file; 0 if it has no caption
	Numeral string // its number as printed, such as "3" or "A.1"
	Caption Text
	Label   string // such as tbl:risk, if it has one
	Anchor  string
	// Generated means that its cells came from a ```table block.
	Generated bool
	Align     []Align // of each column
	Groups    []Group // over the header; nil if it has none
	Header    []Text
	Rows      [][]Text
	Place     fault.Place
}

// Group is a heading over some neighbouring columns. Its Text is nil over a column that is in none.
type Group struct {
	Text    Text
	Columns int
}

// GroupMark divides a header's cell into the heading of its group and its own.
const GroupMark = " // "

// SetHeader takes the header, and joins neighbours that name the same group.
func (t *Table) SetHeader(cells []Text) {
	var groups []Group
	for _, cell := range cells {
		group, own := cell.cut(GroupMark)
		t.Header = append(t.Header, own)
		if last := len(groups) - 1; last >= 0 && group != nil && groups[last].Text.Plain() == group.Plain() {
			groups[last].Columns++
		} else {
			groups = append(groups, Group{group, 1})
		}
	}
	if slices.ContainsFunc(groups, func(g Group) bool { return g.Text != nil }) {
		t.Groups = groups
	}
}

// cut divides the text at the first mark. Without one it is all after.
func (t Text) cut(mark string) (before, after Text) {
	for i, span := range t {
		first, _, found := strings.Cut(span.Text, mark)
		if !found || span.Face&Monospace != 0 {
			continue
		}
		end, start := *span, *span
		end.Set(span.Sourced().Slice(0, len(first)))
		start.Set(span.Sourced().From(len(first) + len(mark)))
		return append(slices.Clone(t[:i]), &end), append(Text{&start}, t[i+1:]...)
	}
	return nil, t
}

// Headings gives each column's heading as plain text, with that of its group before it.
func (t *Table) Headings() []string {
	headings := make([]string, len(t.Header))
	for c, cell := range t.Header {
		headings[c] = cell.Plain()
	}
	c := 0
	for _, g := range t.Groups {
		for range g.Columns {
			if g.Text != nil {
				headings[c] = g.Text.Plain() + ": " + headings[c]
			}
			c++
		}
	}
	return headings
}

var plainNumber = strings.NewReplacer("−", "-", "\u202f", "", "\u2009", "")

// CSV is the table as it is printed, but with numbers that another program can read, and NA for a dash.
func (t *Table) CSV() []byte {
	b := csvout.AppendRow(nil, t.Headings())
	for _, row := range t.Rows {
		cells := make([]string, len(row))
		for c, cell := range row {
			cells[c] = cell.Plain()
			if _, err := strconv.ParseFloat(plainNumber.Replace(cells[c]), 64); err == nil {
				cells[c] = plainNumber.Replace(cells[c])
			} else if cells[c] == "–" {
				cells[c] = "NA"
			}
		}
		b = csvout.AppendRow(b, cells)
	}
	return b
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
func (t *Table) Name() string { return "Table\u00a0" + t.Numeral }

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
	lead := 0 // of numbers over words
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
