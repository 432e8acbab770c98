package word

import (
	"fmt"

	"agulhas/internal/typeset/prose"
)

// cell is a table's cell, with its lengths in points.
type cell struct {
	text        prose.Text
	span        int
	width       float64
	left, right float64 // margins
	align       string
	ruled       bool // below, from edge to edge
	underlined  bool // within its margins, so that neighbours' lines do not meet
}

func (c cell) breaks() (n int) {
	for _, span := range c.text {
		if span.Text == "\n" {
			n++
		}
	}
	return n
}

func (c cell) opening(level string) node {
	return rawXML(`<w:tc><w:tcPr><w:tcW w:w="%d" w:type="dxa"/>%s%s`+
		`<w:tcMar><w:left w:w="%d" w:type="dxa"/><w:right w:w="%d" w:type="dxa"/></w:tcMar>`+
		`<w:vAlign w:val="%s"/></w:tcPr>`,
		twips(c.width),
		when(c.span > 1, fmt.Sprintf(`<w:gridSpan w:val="%d"/>`, c.span)),
		when(c.ruled, `<w:tcBorders><w:bottom `+lightRule+`/></w:tcBorders>`),
		twips(c.left), twips(c.right), level)
}
