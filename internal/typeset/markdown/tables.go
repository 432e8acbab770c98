package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// cellReader returns what reads the cells of n, or nil if n is no table.
func (s *source) cellReader(n ast.Node) func(*prose.Table) {
	switch n := n.(type) {
	case *ast.FencedCodeBlock:
		if string(n.Language(s.bytes)) == "table" {
			return func(t *prose.Table) { s.generateCells(t, n) }
		}
	case *extended.Table:
		return func(t *prose.Table) { s.readCells(t, n) }
	case *verbatim:
		if n.shape == gridTable && s.isTopLevel(n) {
			return func(t *prose.Table) { s.gridCells(t, n) }
		}
		if n.shape == spacedTable && s.isTopLevel(n) {
			return func(t *prose.Table) { s.spacedCells(t, n) }
		}
	}
	return nil
}

func (s *source) isTable(n ast.Node) bool { return s.cellReader(n) != nil }

// isTableCaption says whether n is one paragraph that starts with "Table:" or a colon.
func (s *source) isTableCaption(n ast.Node) bool {
	return s.isCaption(n, "Table") || isDefinition(n) && n.ChildCount() == 1 && isParagraph(n.FirstChild())
}

// table reads the caption, if there is one, before the cells, as that is the order of their footnotes.
func (s *source) table(n, caption ast.Node) *prose.Table {
	t := &prose.Table{Place: s.place(n)}
	if caption != nil {
		var name name
		if isDefinition(caption) {
			t.Caption, name = s.caption(caption.FirstChild(), "", "tbl")
		} else {
			t.Caption, name = s.caption(caption, "Table:", "tbl")
		}
		l := s.count("tbl", "", t.Place)
		s.define(name, l)
		t.Number = s.totals["tbl"]
		t.Numeral = l.number
		t.Label = name.key
		t.Anchor = l.anchor
	}
	s.cellReader(n)(t)
	s.document.Tables = append(s.document.Tables, t)
	return t
}

// typedRow is cells that may each have several lines.
type typedRow struct {
	cells []prose.Sourced
	place fault.Place
}

var (
	cellBullet = regexp.MustCompile(`(?m)^[-*+] +`)
	cellBreak  = regexp.MustCompile(`\\\n+|\n\n+|\n(•|\d\d?\. )`)
)

// asLineBreak rewrites a match of cellBreak, and keeps the item's marker.
func asLineBreak(match prose.Sourced) prose.Sourced {
	marker := match.TrimLeft("\\\n")
	return prose.Join(match.Inside(0, len(marker.Text)).As("<br>"), marker)
}

// fillCells converts a header and the rows under it. In a cell, each paragraph and each item of a list starts a line.
func (s *source) fillCells(t *prose.Table, rows []typedRow, alignments []extended.Alignment) {
	for _, row := range rows {
		cells := make([]prose.Text, len(row.cells))
		for c, typed := range row.cells {
			typed = typed.TrimSpace()
			if len(cellBullet.FindAllString(typed.Text, 2)) > 1 { // one alone may be a sign
				typed = typed.Rewrite(cellBullet, func(sign prose.Sourced) prose.Sourced { return sign.As("•\u00a0") })
			}
			cells[c] = s.sourcedPhrase(typed.Rewrite(cellBreak, asLineBreak), row.place)
		}
		t.Rows = append(t.Rows, cells)
	}
	t.SetHeader(t.Rows[0])
	t.Rows = t.Rows[1:]
	align(t, alignments)
}

func (s *source) generateCells(t *prose.Table, n *ast.FencedCodeBlock) {
	if s.Table == nil {
		s.fail(t.Place, "no tables can be generated for this document")
		return
	}
	cells, err := s.Table(s.declaration(n))
	if err != nil {
		s.faults.Add(err)
		return
	}
	if len(cells.Header) == 0 {
		s.fail(t.Place, "this table has no columns")
		return
	}
	var header []prose.Text
	for _, cell := range cells.Header {
		header = append(header, s.phrase(cell, t.Place))
	}
	t.Generated = true
	t.SetHeader(header)
	for i, row := range cells.Rows {
		if len(row) != len(t.Header) {
			s.fail(t.Place, "row %d of this table has %d cells under %d headings", i+1, len(row), len(t.Header))
			return
		}
		texts := make([]prose.Text, len(row))
		for j, cell := range row {
			texts[j] = s.phrase(cell, t.Place)
		}
		t.Rows = append(t.Rows, texts)
	}
	align(t, make([]extended.Alignment, len(t.Header)))
}

func (s *source) readCells(t *prose.Table, n *extended.Table) {
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		if s.checkRow(row) {
			var cells []prose.Text
			for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
				cells = append(cells, s.text(cell))
			}
			t.Rows = append(t.Rows, cells)
		}
	}
	if len(t.Rows) > 0 {
		t.SetHeader(t.Rows[0])
		t.Rows = t.Rows[1:]
		align(t, n.Alignments)
	}
}

// checkRow refuses what Markdown would silently drop or take for a row.
func (s *source) checkRow(row ast.Node) bool {
	first, last := row.FirstChild().Lines(), row.LastChild().Lines()
	if first.Len() > 0 && bytes.HasPrefix(s.bytes[max(0, row.Pos()):], []byte("Table:")) {
		s.fail(s.place(row), "leave a blank line between a table and its caption")
		return false
	}
	if last.Len() > 0 {
		rest, _, _ := bytes.Cut(s.bytes[last.At(0).Stop:], []byte("\n"))
		if len(bytes.Trim(rest, " \t|")) > 0 {
			const tooMany = `this row has more cells than the table's %d columns; write \| for a bar inside a cell`
			s.fail(s.place(row), tooMany, row.ChildCount())
			return false
		}
	}
	return true
}

// align puts numbers on their decimal points, with true minus signs, unless
// the author asked for the left or the centre.
func align(t *prose.Table, asked []extended.Alignment) {
	t.Align = make([]prose.Align, len(asked))
	for column, alignment := range asked {
		switch {
		case alignment == extended.AlignLeft:
		case alignment == extended.AlignCenter:
			t.Align[column] = prose.Centre
		case t.Numeric(column):
			t.Align[column] = prose.Decimal
			for _, row := range t.Rows {
				if cell := row[column]; prose.WholePart(cell) != "" {
					cell[0].Set(cell[0].Sourced().Rewrite(hyphen, trueMinus))
				}
			}
		case alignment == extended.AlignRight:
			t.Align[column] = prose.Right
		}
	}
}

// hyphen matches one at the start or after a blank or a bracket, with the blank after one that marks a range.
var hyphen = regexp.MustCompile(`(?:^| )- |(?:^|[ (\[])-`)

func trueMinus(match prose.Sourced) prose.Sourced {
	if strings.HasSuffix(match.Text, " ") {
		return match
	}
	return match.ReplaceAll("-", "−")
}
