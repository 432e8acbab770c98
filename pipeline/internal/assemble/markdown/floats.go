package markdown

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/fault"
	"agulhas/internal/ink"
	"agulhas/pipeline/internal/assemble/prose"
)

// float converts the figure or table that starts at n, if one does. It also
// returns the last node that it used, which is the caption's if there is one.
func (s *source) float(n ast.Node) (float prose.Block, last ast.Node) {
	switch n := n.(type) {
	case *ast.FencedCodeBlock:
		switch string(n.Language(s.bytes)) {
		case "figure":
			return s.declaredFigure(n)
		case "table":
			return s.table(n, func(t *prose.Table) { s.generateCells(t, n) })
		}
	case *extended.Table:
		return s.table(n, func(t *prose.Table) { s.readCells(t, n) })
	case *ast.Paragraph, *ast.TextBlock:
		if image, ok := n.FirstChild().(*ast.Image); ok {
			return s.image(image), n
		}
	}
	return nil, nil
}

func (s *source) isCaption(n ast.Node, word string) bool {
	if n == nil || n.Kind() != ast.KindParagraph {
		return false
	}
	first, ok := n.FirstChild().(*ast.Text)
	return ok && bytes.HasPrefix(first.Value(s.bytes), []byte(word+":"))
}

// caption reads a paragraph for which isCaption holds.
func (s *source) caption(n ast.Node, word, kind string) (caption prose.Text, name string) {
	n.FirstChild().(*ast.Text).Segment.Start += len(word + ":")
	name = s.takeAttributes(s.lastInline(n), kind).label
	if caption = s.text(n); len(caption) == 0 {
		s.fail(s.place(n), "this caption is empty")
	}
	return caption, name
}

// declaration is the body of a fenced block. An empty one stands at its fence.
func (s *source) declaration(n *ast.FencedCodeBlock) fault.Excerpt {
	e := fault.Excerpt{File: s.excerpt.File, Text: string(n.Lines().Value(s.bytes))}
	for _, line := range n.Lines().Sliced(0, n.Lines().Len()) {
		e.Lines = append(e.Lines, s.placeAt(line.Start).Line)
	}
	if e.Lines == nil {
		e.Lines = []int{s.place(n).Line}
	}
	return e
}

func (s *source) numberFigure(f *prose.Figure, name string) {
	s.figures++
	f.Number, f.Numeral, f.Label = s.figures, strconv.Itoa(s.figures), name
	f.Anchor = s.define(name, &label{kind: "fig", number: strconv.Itoa(f.Number), place: f.Place})
}

func (s *source) declaredFigure(n *ast.FencedCodeBlock) (figure *prose.Figure, last ast.Node) {
	f := &prose.Figure{Declaration: s.declaration(n), Place: s.place(n)}
	s.document.Figures = append(s.document.Figures, f)
	if !s.isCaption(n.NextSibling(), "Figure") {
		s.fail(f.Place, "this figure has no caption; follow it with a paragraph such as: Figure: What it shows. {#fig:name}")
		return f, n
	}
	var name string
	f.Caption, name = s.caption(n.NextSibling(), "Figure", "fig")
	s.numberFigure(f, name)
	return f, n.NextSibling()
}

func (s *source) image(n *ast.Image) *prose.Figure {
	f := &prose.Figure{Caption: s.text(n), Place: s.place(n.Parent())}
	a := s.takeAttributes(s.lastInline(n.Parent()), "fig")
	s.numberFigure(f, a.label)
	s.document.Images = append(s.document.Images, f)
	name := string(n.Destination)
	switch {
	case s.lastInline(n.Parent()) != n:
		s.fail(f.Place, imageForm)
	case len(f.Caption) == 0:
		s.fail(f.Place, "this image has no caption; write it in the brackets: ![What it shows.](%s)", name)
	case strings.Contains(name, "://") || s.ReadFile == nil:
		s.fail(f.Place, "the image %s must be a file beside the document", name)
	default:
		f.Image = &prose.Image{Share: a.share}
		var err error
		if f.Image.File, err = s.ReadFile(name); err == nil {
			f.Image.Raster, err = ink.DecodeRaster(f.Image.File)
		}
		if err != nil {
			s.fail(f.Place, "the image %s: %w", name, err)
		}
	}
	return f
}

const imageForm = "an image is a paragraph of its own, such as ![What it shows.](photo.png){#fig:name width=60%%}"

// table reads the caption before the cells, as that is the order of their footnotes.
func (s *source) table(n ast.Node, fill func(*prose.Table)) (table *prose.Table, last ast.Node) {
	t := &prose.Table{Place: s.place(n)}
	if s.isCaption(n.NextSibling(), "Table") {
		n = n.NextSibling()
		s.tables++
		t.Number, t.Numeral = s.tables, strconv.Itoa(s.tables)
		t.Caption, t.Label = s.caption(n, "Table", "tbl")
		t.Anchor = s.define(t.Label, &label{kind: "tbl", number: strconv.Itoa(t.Number), place: t.Place})
	}
	fill(t)
	s.document.Tables = append(s.document.Tables, t)
	return t, n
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
			s.fail(s.place(row), `this row has more cells than the table's %d columns; write \| for a bar inside a cell`, row.ChildCount())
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
					cell[0].Text = trueMinus.Replace(" " + cell[0].Text)[1:]
				}
			}
		case alignment == extended.AlignRight:
			t.Align[column] = prose.Right
		}
	}
}

var trueMinus = strings.NewReplacer(" - ", " - ", " -", " −", "(-", "(−", "[-", "[−")
