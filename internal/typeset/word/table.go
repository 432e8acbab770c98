package word

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/layout"
	"agulhas/internal/typeset/prose"
)

// Tables are written as Word's own XML around pandoc's paragraphs, since
// pandoc's tables have no fixed widths, sizes of type or rules of their own.

// Rules, as in the PDF. Their weights are eighths of a point.
const heavyRule, lightRule = `w:val="single" w:sz="8" w:color="000000"`, `w:val="single" w:sz="4" w:color="000000"`

const underline = `<w:pBdr><w:bottom w:space="1" ` + lightRule + `/></w:pBdr>`

// columns measures a table as the PDF does. Liberation Serif has the widths of Times New Roman.
func (c *converter) columns(t *prose.Table) (layout.Columns, error) {
	s := *c.style
	s.Family = ink.Serif()
	columns, err := layout.Measure(t, &s)
	columns.Size = math.Floor(2*columns.Size) / 2 // Word's type comes in half points
	return columns, err
}

// tableWriter writes the rows of one table.
type tableWriter struct {
	*converter
	layout.Columns
	table *prose.Table
}

func (c *converter) table(t *prose.Table) []node {
	columns, err := c.columns(t)
	if err != nil {
		c.err = errors.Join(c.err, err)
		return nil
	}
	w := tableWriter{c, columns, t}
	nodes := list(spacer(`<w:keepNext/>`))
	if t.Number > 0 {
		nodes = list(c.caption("TableCaption", t.Anchor, t.FullCaption()))
	}
	nodes = append(nodes, w.opening())
	if t.Groups != nil {
		nodes = append(nodes, w.row(w.groups(), true, true)...)
	}
	if slices.ContainsFunc(t.Header, func(text prose.Text) bool { return len(text) > 0 }) {
		nodes = append(nodes, w.row(w.cells(t.Header, true), true, true)...)
	}
	// A short table stays on one page. A long one leaves no row alone on a page.
	const mostKeptWhole = 15
	last := len(t.Rows) - 1
	for i, texts := range t.Rows {
		keep := i < last && (len(t.Rows) <= mostKeptWhole || i == 0 || i == last-1)
		nodes = append(nodes, w.row(w.cells(texts, false), false, keep)...)
	}
	if len(t.Rows) == 0 {
		nodes = append(nodes, w.row(w.cells(make([]prose.Text, len(t.Header)), false), false, false)...)
	}
	return append(nodes, rawXML(`</w:tbl>`), spacer(""))
}

// spacer is a low paragraph. It sets a table off, and keeps Word from joining it to the next.
func spacer(properties string) node {
	return rawXML(`<w:p><w:pPr><w:pStyle w:val="Spacer"/>%s</w:pPr></w:p>`, properties)
}

func (w tableWriter) opening() node {
	var grid strings.Builder
	total := 0
	for column := range w.Widths {
		width := twips(w.cell(nil, column, 1).width)
		fmt.Fprintf(&grid, `<w:gridCol w:w="%d"/>`, width)
		total += width
	}
	return rawXML(`<w:tbl><w:tblPr><w:tblStyle w:val="Table"/><w:tblW w:w="%d" w:type="dxa"/><w:jc w:val="center"/>`+
		`<w:tblBorders><w:top %s/><w:bottom %[2]s/></w:tblBorders><w:tblLayout w:type="fixed"/></w:tblPr>`+
		`<w:tblGrid>%s</w:tblGrid>`, total, heavyRule, grid.String())
}

// cell covers some columns and half of the gutter on each side, and has no margins yet.
func (w tableWriter) cell(text prose.Text, column, span int) cell {
	c := cell{text: text, span: span, align: "center"}
	for _, width := range w.Widths[column : column+span] {
		c.width += width + w.Gutter
	}
	return c
}

func (w tableWriter) groups() (cells []cell) {
	column := 0
	for _, g := range w.table.Groups {
		c := w.cell(g.Text, column, g.Columns)
		c.underlined = g.Text != nil
		c.left, c.right = w.Gutter/4, w.Gutter/4
		cells = append(cells, c)
		column += g.Columns
	}
	return cells
}

// withWholeUnit keeps a heading's closing bracket, such as (thousand t), on one line if there is room.
func (w tableWriter) withWholeUnit(heading prose.Text, room float64) prose.Text {
	if len(heading) == 0 {
		return nil
	}
	last := *heading[len(heading)-1]
	name, unit, found := strings.Cut(last.Text, " (")
	if !found || ink.Serif().Bold.Width("("+unit, w.Size) > room {
		return heading
	}
	last.Text = name + " (" + strings.ReplaceAll(unit, " ", "\u00a0")
	return append(slices.Clone(heading[:len(heading)-1]), &last)
}

// cells keeps a margin only on the side that text is set against, so that text a little wider than was measured fits.
func (w tableWriter) cells(texts []prose.Text, header bool) (cells []cell) {
	for column, text := range texts {
		c := w.cell(text, column, 1)
		c.ruled = header
		whole := prose.WholePart(text)
		switch align := w.table.Align[column]; {
		case align == prose.Left:
			c.align = "left"
			c.left = w.Gutter / 2
		case align == prose.Right:
			c.align = "right"
			c.right = w.Gutter / 2
		case align == prose.Decimal && !header && whole != "" && c.breaks() == 0:
			c.align = "left"
			c.left = w.Gutter/2 + w.Points[column] - ink.Serif().Regular.Width(whole, w.Size)
		default:
			c.left, c.right = w.Gutter/4, w.Gutter/4
		}
		cells = append(cells, c)
	}
	return cells
}

// row is repeated on each page if it is a header, and stays with the next if keep is set.
func (w tableWriter) row(cells []cell, header, keep bool) []node {
	lines := 0.0
	for _, c := range cells {
		lines = max(lines, float64(c.breaks())+textWidth(c.text, w.Size)/(c.width-w.Gutter/2))
	}
	level := "top"
	if header {
		level = "bottom"
	} else if lines <= 1 {
		level = "center" // as a formula makes its row taller
	}
	// Word would cut off a row that may not be split and outgrows its page.
	const mostUnsplit = 10
	nodes := list(rawXML(`<w:tr><w:trPr>%s%s</w:trPr>`,
		when(lines <= mostUnsplit, `<w:cantSplit/>`), when(header, `<w:tblHeader/>`)))
	for _, c := range cells {
		var inlines []node
		if header {
			inlines = list(node{"Strong", w.inlines(w.withWholeUnit(c.text, c.width-c.left-c.right))})
		} else {
			inlines = w.inlines(c.text)
		}
		properties := fmt.Sprintf(`<w:pStyle w:val="TableText%d"/>%s%s<w:jc w:val="%s"/>`, halfPoints(w.Size),
			when(keep, `<w:keepNext/>`), when(c.underlined, underline), c.align)
		nodes = append(nodes, c.opening(level), formatted(properties, "", inlines), rawXML(`</w:tc>`))
	}
	return append(nodes, rawXML(`</w:tr>`))
}

func when(condition bool, xml string) string {
	if condition {
		return xml
	}
	return ""
}

// textWidth is about that of the text on one line.
func textWidth(text prose.Text, size float64) float64 {
	return ink.Serif().Regular.Width(text.Plain(), size)
}
