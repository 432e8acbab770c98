package figures

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"agulhas/internal/typeset/ink"
)

// Drawing is a figure laid out at its printed size.
type Drawing struct {
	Picture ink.Picture
	// Beyond counts, for each panel, the points that lie outside its axes,
	// themselves or by an end of their interval.
	Beyond []int
	// Warnings tell of series that a reader could not tell apart.
	Warnings []string
}

// WritePNG writes the drawing at dpi dots to the inch.
func (d Drawing) WritePNG(w io.Writer, dpi int) error { return ink.WritePNG(w, d.Picture, dpi) }

// WriteSVG writes the drawing with its text as text.
func (d Drawing) WriteSVG(w io.Writer) error { return ink.WriteSVG(w, d.Picture) }

// WritePDF writes the drawing as a page of its own size.
func (d Drawing) WritePDF(w io.Writer, title string) error {
	return ink.WritePDF(w, ink.Info{Title: title}, []ink.Picture{d.Picture})
}

// Draw lays the figure out. A nil family means the built-in serif. textWidth, in
// points, is the figure's width if it has none of its own, and 0 means 160 mm.
// It is safe for concurrent use.
func Draw(f Figure, family *ink.Family, textWidth float64) (Drawing, error) {
	if family == nil {
		family = ink.Serif()
	}
	s, err := arrange(f, family, cmp.Or(textWidth, 160*ink.MM))
	if err != nil {
		return Drawing{}, err
	}
	c := &canvas{text: s.text, shades: shadeClouds(s.panels)}
	beyond := make([]int, len(s.panels))
	for i := range s.panels {
		p := &s.panels[i]
		p.draw(c)
		if err := p.drawTags(c, s.text); err != nil {
			return Drawing{}, f.inPanel(i, err)
		}
		beyond[i] = p.beyond()
	}
	s.key.draw(c)
	c.add(s.note.at(edge, s.height-edge-s.note.height, alignLeft)...)
	picture := ink.Picture{Width: s.width, Height: s.height, Marks: c.marks}
	return Drawing{Picture: picture, Beyond: beyond, Warnings: s.warnings}, s.text.err
}

// PanelName names panel i by its letter: "a", or "a1" and "a2" where two panels share it.
func (f Figure) PanelName(i int) string {
	letter := f.letter(i)
	place, sharing := 0, 0
	for j := range f.Panels {
		if f.letter(j) == letter {
			sharing++
		}
		if j == i {
			place = sharing
		}
	}
	if sharing == 1 {
		return letter
	}
	return letter + strconv.Itoa(place)
}

// letter is the panel's own, or else one of a to z, aa, ab and so on.
func (f Figure) letter(i int) string {
	if own := f.Panels[i].Letter; own != "" {
		return own
	}
	letter := ""
	for ; i >= 0; i = i/26 - 1 {
		letter = string(rune('a'+i%26)) + letter
	}
	return letter
}

func (f Figure) inPanel(i int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("panel %s: %w", f.PanelName(i), err)
}

// columns is the width of the grid, which has no empty column.
func (f Figure) columns() int {
	return max(1, min(f.Columns, len(f.Panels)))
}
