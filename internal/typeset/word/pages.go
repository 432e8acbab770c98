package word

import (
	"fmt"

	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// page is a style's paper, either way up.
type page struct {
	*style.Style
	Landscape bool
}

func (p page) size() (width, height float64) {
	if p.Landscape {
		return p.Height, p.Width
	}
	return p.Width, p.Height
}

// TextWidth is the width within the margins.
func (p page) TextWidth() float64 {
	width, _ := p.size()
	return width - p.Left - p.Right
}

func (p page) textHeight() float64 {
	_, height := p.size()
	return height - p.Top - p.Bottom
}

// section is the properties that end a run of such pages. It names its header
// and footer by their files, in place of the ids that pandoc has yet to give them.
func (p page) section() string {
	width, height := p.size()
	running := 1 // the number of its header's and its footer's files
	orientation := "portrait"
	if p.Landscape {
		running = 2
		orientation = "landscape"
	}
	return fmt.Sprintf(`<w:sectPr><w:headerReference w:type="default" r:id="header%d.xml"/>`+
		`<w:footerReference w:type="default" r:id="footer%[1]d.xml"/><w:pgSz w:w="%d" w:h="%d" w:orient="%s"/>`+
		`<w:pgMar w:top="%d" w:right="%d" w:bottom="%d" w:left="%d" w:header="%d" w:footer="%d" w:gutter="0"/>`+
		`</w:sectPr>`, running, twips(width), twips(height), orientation,
		twips(p.Top), twips(p.Right), twips(p.Bottom), twips(p.Left), twips(p.Top/2), twips(p.Bottom/2))
}

const pageBreak = `<w:p><w:pPr><w:pStyle w:val="Spacer"/></w:pPr><w:r><w:br w:type="page"/></w:r></w:p>`

// body puts each wide table or figure on a landscape page, with the headings just above it.
func (c *converter) body(blocks []prose.Block) []node {
	landscape := make([]bool, len(blocks)+1)
	for i := len(blocks) - 1; i >= 0; i-- {
		_, isHeading := blocks[i].(*prose.Heading)
		landscape[i] = c.isWide(blocks[i]) || isHeading && landscape[i+1]
	}
	nodes := list[node]()
	newPage := false
	for i, b := range blocks {
		if _, isBreak := b.(*prose.PageBreak); isBreak {
			newPage = true
			continue
		}
		switch {
		case landscape[i] != c.page.Landscape: // a section starts a page of its own
			nodes = append(nodes, spacer(`<w:spacing w:line="20" w:lineRule="exact"/>`+c.page.section()))
			c.page.Landscape = landscape[i]
		case newPage:
			nodes = append(nodes, rawXML(pageBreak))
		}
		newPage = false
		nodes = append(nodes, c.block(b)...)
	}
	return nodes
}

// isWide says whether a block needs a landscape page.
func (c *converter) isWide(b prose.Block) bool {
	switch b := b.(type) {
	case *prose.Table:
		columns, _ := c.columns(b) // the fault is reported when the table is written
		return columns.Landscape
	case *prose.Figure:
		upright, _ := c.fitted(b, page{c.style, false})
		turned, _ := c.fitted(b, page{c.style, true})
		const leastGain = 0.5 // points
		return turned > upright+leastGain && turned > c.style.TextWidth()
	}
	return false
}
