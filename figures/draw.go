package figures

import (
	"fmt"
	"strconv"

	"agulhas/internal/ink"
)

// Drawing is a figure laid out at its printed size.
type Drawing struct {
	Picture ink.Picture
	// Beyond counts, for each panel, the points that lie outside its axes,
	// themselves or by an end of their interval.
	Beyond []int
}

// Draw lays the figure out. textWidth, in points, is its width if it has none
// of its own. It is safe for concurrent use.
func Draw(f Figure, family *ink.Family, textWidth float64) (Drawing, error) {
	s, err := arrange(f, family, textWidth)
	if err != nil {
		return Drawing{}, err
	}
	c := &canvas{}
	shades := shadeClouds(s.panels)
	beyond := make([]int, len(s.panels))
	for i := range s.panels {
		p := &s.panels[i]
		p.draw(c, s.text)
		if err := p.drawTags(c, s.text); err != nil {
			return Drawing{}, f.inPanel(i, err)
		}
		beyond[i] = p.beyond()
	}
	s.key.draw(c, s.text, shades)
	c.add(s.note.at(edge, s.height-edge-s.note.height, alignLeft)...)
	return Drawing{ink.Picture{Width: s.width, Height: s.height, Marks: c.marks}, beyond}, s.text.err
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
