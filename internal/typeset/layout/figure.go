package layout

import (
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// caption centres a caption of one line, and sets a longer one as a paragraph.
func (t *typesetter) caption(text prose.Text, left, width float64) []row {
	s := t.setting(t.smaller(1), t.bodyAlignment())
	s.left, s.width = left, width
	atoms := t.atoms(text, s.size, 0)
	if extent(atoms, forced) <= width {
		s.align = centred
	}
	return t.setAtoms(atoms, s)
}

// figure sets a figure at its natural size if a page can hold it, with
// headroom left for the headings above it.
func (t *typesetter) figure(f *prose.Figure, headroom float64) *float {
	const (
		overhang      = 0.5 // points by which a figure may be too wide and yet stay upright
		smallestScale = 0.1
		unnoticed     = 0.995 // a scale that rounds to 100%
	)
	picture := f.Picture
	if f.Image != nil {
		picture.Width, picture.Height = f.Image.Size(t.style.TextWidth())
		whole := ink.Rect{Width: picture.Width, Height: picture.Height}
		picture.Marks = []ink.Mark{ink.Image{Rect: whole, Raster: f.Image.Raster}}
	}
	set, scale := t.fitFigure(f, picture, false, headroom)
	if picture.Width > t.style.TextWidth()+overhang {
		if turned, larger := t.fitFigure(f, picture, true, headroom); larger > scale {
			set, scale = turned, larger
		}
	}
	switch {
	case scale < smallestScale:
		const remedy = "shorten the caption or make the figure smaller"
		t.fail(f.Place, "Figure %s cannot fit on a page with its caption; %s", f.Numeral, remedy)
	case scale < unnoticed && f.Image == nil:
		const shrunk = "Figure %s is shrunk to %.0f%% to fit a page with its caption, and its text with it"
		t.warn(f.Place, shrunk+"; make it smaller", f.Numeral, 100*scale)
	}
	return set
}

// fitFigure sets a figure over its caption, and gives the scale at which the two fit a page.
func (t *typesetter) fitFigure(f *prose.Figure, picture ink.Picture, landscape bool, above float64) (*float, float64) {
	frame := t.frame(landscape)
	caption := spaced(paragraphGap*t.style.Size, t.caption(f.FullCaption(), 0, frame.Width))
	room := frame.Height - above - caption[0].gap - heightOf(caption) - t.notesHeight(caption, true)
	scale := min(1, frame.Width/picture.Width, room/picture.Height)
	drawing := row{
		height: scale * picture.Height, anchor: f.Anchor, place: f.Place,
		marks: []ink.Mark{ink.Group{X: (frame.Width - scale*picture.Width) / 2, Scale: scale, Marks: picture.Marks}},
	}
	return &float{rows: keptTogether(append([]row{drawing}, caption...), false), landscape: landscape}, scale
}
