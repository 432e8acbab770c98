package word

import (
	"bytes"
	"errors"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// display puts a numbered equation in a table without rules, as Word would set
// it in the cramped inline style if its number shared its paragraph.
func (c *converter) display(d *prose.Display) []node {
	room := c.page.TextWidth()
	if d.Number == "" {
		return list(c.equation(d.Maths, room))
	}
	const cell = `<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>`
	tagWidth := min(room/2, ink.Serif().Regular.Width(d.Tag(), c.style.Size)+c.style.Size)
	whole, tag := twips(room), twips(tagWidth)
	return list(
		rawXML(`<w:tbl><w:tblPr><w:tblW w:w="%d" w:type="dxa"/><w:tblLayout w:type="fixed"/>`+
			`<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>`+
			`<w:tblGrid><w:gridCol w:w="%d"/><w:gridCol w:w="%d"/></w:tblGrid>`, whole, whole-tag, tag),
		rawXML(`<w:tr><w:trPr><w:cantSplit/></w:trPr>`+cell, whole-tag),
		c.equation(d.Maths, room-tagWidth),
		rawXML(`</w:tc>`+cell, tag),
		formatted(`<w:pStyle w:val="EquationNumber"/>`, d.Anchor, list(node{"Str", d.Tag()})),
		rawXML(`</w:tc></w:tr></w:tbl>`))
}

// equation fits a formula to its room, since LibreOffice neither shrinks nor breaks one, but cuts off its end.
// One that is too wide is broken over lines, or else becomes a picture.
func (c *converter) equation(f *equation.Formula, room float64) node {
	const leastSize = 12   // points, at which LibreOffice draws every equation
	const looseness = 1.15 // how much wider than ours its spacing may be
	if folded := f.Folded(ink.Serif(), max(leastSize, c.style.Size), room/looseness); folded != nil {
		return styled("Equation", paragraph("", list(maths("DisplayMath", folded))))
	}
	box, err := f.Display(c.style.Family, c.style.Size)
	const margin, dpi = 2, 600
	picture := ink.Picture{Width: box.Width + 2*margin, Height: box.Height + box.Depth + 2*margin}
	picture.Marks = []ink.Mark{ink.Group{X: margin, Y: margin + box.Height, Scale: 1, Marks: box.Marks}}
	var png bytes.Buffer
	c.err = errors.Join(c.err, err, ink.WritePNG(&png, picture, dpi))
	scale := min(1, room/picture.Width)
	image := c.image(png.Bytes(), scale*picture.Width, scale*picture.Height, f.TeX())
	return styled("Equation", paragraph("", list(image)))
}
