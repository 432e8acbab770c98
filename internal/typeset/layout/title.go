package layout

import (
	"image/color"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// titleBlock sets all that stands above a document's text.
func (t *typesetter) titleBlock(d *prose.Document) []row {
	size := t.style.Size
	front := d.Front
	rows := append(t.logo(), t.centredLines(front.Title, 1.5*size, prose.Bold, size)...)
	rows = append(rows, t.centredLines(front.Subtitle, 1.2*size, 0, 0.4*size)...)
	if authors := t.centredLines(front.Authors, 1.05*size, 0, size); len(authors) > 0 {
		for i := range front.Affiliations {
			authors[0].notes = append(authors[0].notes, &front.Affiliations[i])
		}
		rows = append(rows, authors...)
	}
	rows = append(rows, t.centredLines(front.Correspondence, t.smaller(1), 0, 0.4*size)...)
	rows = append(rows, t.centredLines(prose.Literal(front.Date, 0, front.Place), t.smaller(1), 0, 0.3*size)...)
	return keptTogether(append(rows, t.notice(d.Notice, front.Place)...), false)
}

// centredLines sets text in type of a size and a face, under a gap.
func (t *typesetter) centredLines(text prose.Text, size float64, face prose.Face, gap float64) []row {
	s := t.setting(size, centred)
	s.face = face
	return spaced(gap, t.lines(text, s))
}

func (t *typesetter) logo() []row {
	logo := t.style.Logo
	if logo == nil {
		return nil
	}
	width, height := logo.Size(t.style.TextWidth())
	box := ink.Rect{X: (t.style.TextWidth() - width) / 2, Width: width, Height: height}
	return []row{{height: height, marks: []ink.Mark{ink.Image{Rect: box, Raster: logo.Raster}}}}
}

// notice sets words in a shaded box.
func (t *typesetter) notice(words string, at fault.Place) []row {
	if words == "" {
		return nil
	}
	s := t.setting(t.smaller(1), centred)
	padding := 0.6 * s.size
	r := stack(t.lines(prose.Literal(words, 0, at), s.indented(2*padding, 2*padding)), padding)
	const weight = 0.75
	box := ink.Rect{X: weight / 2, Y: weight / 2, Width: s.width - weight, Height: r.height - weight}
	paleGrey := color.NRGBA{R: 242, G: 242, B: 242, A: 255}
	r.prepend(ink.Path{Segments: box.Outline(), Fill: paleGrey, Stroke: black, Width: weight})
	const gap = 1.3 // ems
	r.gap = gap * t.style.Size
	return []row{r}
}
