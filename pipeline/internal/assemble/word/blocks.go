package word

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"agulhas/internal/ink"
	"agulhas/pipeline/internal/assemble/prose"
	"agulhas/pipeline/internal/assemble/style"
)

// converter turns prose into pandoc's tree, and its pictures into files in dir.
type converter struct {
	style  *style.Style
	dir    string
	images int
	err    error
}

func (c *converter) front(d *prose.Document) []node {
	blocks := list[node]()
	add := func(style string, text prose.Text) {
		if len(text) > 0 {
			blocks = append(blocks, styled(style, paragraph("", c.inlines(text))))
		}
	}
	if logo := c.style.Logo; logo != nil {
		width, height := logo.Size(c.style.TextWidth())
		blocks = append(blocks, c.picture(logo.File, width, height, ""))
	}
	front := d.Front
	add("Title", front.Title)
	add("Subtitle", front.Subtitle)
	add("Author", front.Authors)
	// Word numbers every footnote, so affiliations stand under the authors.
	for _, note := range front.Affiliations {
		add("Date", note.Blocks[0].(*prose.Paragraph).Text.After(note.Mark, prose.Superscript))
	}
	add("Date", front.Correspondence)
	add("Date", prose.Literal(front.Date, 0, front.Place))
	add("Notice", prose.Literal(d.Notice, 0, front.Place))
	return blocks
}

func (c *converter) blocks(blocks []prose.Block) []node {
	nodes := list[node]()
	for _, b := range blocks {
		nodes = append(nodes, c.block(b)...)
	}
	return nodes
}

func (c *converter) block(b prose.Block) []node {
	switch b := b.(type) {
	case *prose.Heading:
		return list(node{"Header", tuple{b.Level, attributes(b.Anchor), c.inlines(b.Title(c.style.NumberSections))}})
	case *prose.Paragraph:
		if b.Reference != "" {
			return list(styled("Bibliography", paragraph(b.Reference, c.inlines(b.Text))))
		}
		return list(paragraph("", c.inlines(b.Text)))
	case *prose.Display:
		return c.display(b)
	case *prose.List:
		return list(c.list(b))
	case *prose.Quote:
		return list(node{"BlockQuote", c.blocks(b.Blocks)})
	case *prose.Code:
		var typed strings.Builder
		for _, line := range b.Lines {
			typed.WriteString(line.Text + "\n")
		}
		return list(node{"CodeBlock", tuple{attributes(""), typed.String()}})
	case *prose.PageBreak:
		return list(rawXML(`<w:p><w:r><w:br w:type="page"/></w:r></w:p>`))
	case *prose.Figure:
		return list(c.figure(b), styled("Image Caption", paragraph("", c.inlines(b.FullCaption()))))
	case *prose.Table:
		if b.Number == 0 {
			return c.table(b)
		}
		return append(list(styled("Table Caption", paragraph(b.Anchor, c.inlines(b.FullCaption())))), c.table(b)...)
	}
	return list(node{Type: "HorizontalRule"})
}

func (c *converter) list(l *prose.List) node {
	items := list[[]node]()
	for _, item := range l.Items {
		items = append(items, c.blocks(item))
	}
	if l.Ordered {
		counting := [...]string{
			prose.Arabic: "Decimal", prose.LowerAlpha: "LowerAlpha", prose.UpperAlpha: "UpperAlpha",
			prose.LowerRoman: "LowerRoman", prose.UpperRoman: "UpperRoman",
		}[l.Counting]
		delimiter := [...]string{prose.Period: "Period", prose.OneParen: "OneParen", prose.TwoParens: "TwoParens"}[l.Delimiter]
		return node{"OrderedList", tuple{tuple{l.Start, node{Type: counting}, node{Type: delimiter}}, items}}
	}
	return node{"BulletList", items}
}

func rawXML(format string, arguments ...any) node {
	return node{"RawBlock", tuple{"openxml", fmt.Sprintf(format, arguments...)}}
}

// display puts a numbered equation in a table without rules, as Word would set
// it in the cramped inline style if its number shared its paragraph.
func (c *converter) display(d *prose.Display) []node {
	equation := paragraph("", list(maths("DisplayMath", d.Maths)))
	if d.Number == "" {
		return list(equation)
	}
	const cell = `<w:tc><w:tcPr><w:vAlign w:val="center"/></w:tcPr>`
	tag := twips(3 * c.style.Size)
	return list(
		rawXML(`<w:tbl><w:tblPr><w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/></w:tblPr>`+
			`<w:tblGrid><w:gridCol w:w="%d"/><w:gridCol w:w="%d"/></w:tblGrid><w:tr>`+cell, twips(c.style.TextWidth())-tag, tag),
		equation,
		rawXML(`</w:tc>`+cell),
		styled("Equation Number", paragraph(d.Anchor, list(node{"Str", d.Tag()}))),
		rawXML(`</w:tc></w:tr></w:tbl>`))
}

func (c *converter) figure(f *prose.Figure) node {
	if f.Image != nil {
		width, height := f.Image.Size(c.style.TextWidth())
		return c.picture(f.Image.File, width, height, f.Anchor)
	}
	var png bytes.Buffer
	c.err = errors.Join(c.err, ink.WritePNG(&png, f.Picture, 300))
	return c.picture(png.Bytes(), f.Picture.Width, f.Picture.Height, f.Anchor)
}

// picture is a PNG or JPEG file, shrunk if need be to leave a portrait page room for a caption.
func (c *converter) picture(file []byte, width, height float64, anchor string) node {
	s := c.style
	c.images++
	name := fmt.Sprintf("image-%d.jpg", c.images)
	if bytes.HasPrefix(file, []byte("\x89PNG")) {
		name = fmt.Sprintf("image-%d.png", c.images)
	}
	c.err = errors.Join(c.err, os.WriteFile(filepath.Join(c.dir, name), file, 0o600))
	scale := min(1, s.TextWidth()/width, 0.9*(s.Height-s.Top-s.Bottom)/height)
	inches := func(points float64) string { return fmt.Sprintf("%.4fin", scale*points/72) }
	size := attributes("", [2]string{"width", inches(width)}, [2]string{"height", inches(height)})
	return styled("Figure", paragraph(anchor, list(node{"Image", tuple{size, tuple{}, tuple{name, ""}}})))
}

func (c *converter) table(t *prose.Table) []node {
	columns := list[tuple]()
	for i, share := range c.columnShares(t) {
		align := [...]string{prose.Left: "AlignLeft", prose.Centre: "AlignCenter", prose.Right: "AlignRight", prose.Decimal: "AlignRight"}[t.Align[i]]
		columns = append(columns, tuple{node{Type: align}, node{"ColWidth", share}})
	}
	rows := func(texts ...[]prose.Text) []tuple {
		rows := list[tuple]()
		for _, row := range texts {
			cells := list[tuple]()
			for _, text := range row {
				cells = append(cells, tuple{attributes(""), node{Type: "AlignDefault"}, 1, 1, list(node{"Plain", c.inlines(text)})})
			}
			rows = append(rows, tuple{attributes(""), cells})
		}
		return rows
	}
	none := attributes("")
	header := rows(t.Header)
	if t.Groups != nil {
		cells := list[tuple]()
		for _, g := range t.Groups {
			cells = append(cells, tuple{none, node{Type: "AlignCenter"}, 1, g.Columns, list(node{"Plain", c.inlines(g.Text)})})
		}
		header = append(list(tuple{none, cells}), header...)
	}
	head, body, foot := tuple{none, header}, tuple{none, 0, tuple{}, rows(t.Rows...)}, tuple{none, tuple{}}
	// An empty paragraph sets the table off, and keeps Word from joining it to the next.
	return list(node{"Table", tuple{none, tuple{nil, tuple{}}, columns, head, list(body), foot}}, rawXML(`<w:p/>`))
}

// columnShares estimates each column's share of the text's width from its characters.
func (c *converter) columnShares(t *prose.Table) []float64 {
	const longestUnwrapped, padding, emsPerCharacter = 70, 3, 0.47
	shares, total := make([]float64, len(t.Header)), 0.0
	for i, header := range t.Header {
		characters := 0
		for word := range strings.FieldsSeq(header.Plain()) {
			characters = max(characters, utf8.RuneCountInString(word)+1)
		}
		for _, row := range t.Rows {
			characters = max(characters, utf8.RuneCountInString(row[i].Plain()))
		}
		shares[i] = float64(min(characters, longestUnwrapped)+padding) * emsPerCharacter * c.style.Size / c.style.TextWidth()
		total += shares[i]
	}
	for i := range shares {
		shares[i] /= max(1, total)
	}
	return shares
}
