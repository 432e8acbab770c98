package layout

import (
	"agulhas/internal/ink"
	"agulhas/pipeline/internal/assemble/prose"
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
	picture := f.Picture
	if f.Image != nil {
		picture.Width, picture.Height = f.Image.Size(t.style.TextWidth())
		picture.Marks = []ink.Mark{ink.Image{Rect: ink.Rect{Width: picture.Width, Height: picture.Height}, Raster: f.Image.Raster}}
	}
	set, scale := t.fitFigure(f, picture, false, headroom)
	if picture.Width > t.style.TextWidth()+0.5 {
		if turned, larger := t.fitFigure(f, picture, true, headroom); larger > scale {
			set, scale = turned, larger
		}
	}
	switch {
	case scale < 0.1:
		t.fail(f.Place,
			"Figure %s cannot fit on a page with its caption; shorten the caption or make the figure smaller", f.Numeral)
	case scale < 0.995 && f.Image == nil:
		t.warn(f.Place,
			"Figure %s is shrunk to %.0f%% to fit a page with its caption, and its text with it; make it smaller", f.Numeral, 100*scale)
	}
	return set
}

func (t *typesetter) fitFigure(f *prose.Figure, picture ink.Picture, landscape bool, headroom float64) (set *float, scale float64) {
	frame := t.frame(landscape)
	caption := spaced(0.6*t.style.Size, t.caption(f.FullCaption(), 0, frame.Width))
	room := frame.Height - headroom - caption[0].gap - heightOf(caption) - t.notesHeight(caption, true)
	scale = min(1, frame.Width/picture.Width, room/picture.Height)
	drawing := row{
		height: scale * picture.Height, anchor: f.Anchor, place: f.Place,
		marks: []ink.Mark{ink.Group{X: (frame.Width - scale*picture.Width) / 2, Scale: scale, Marks: picture.Marks}},
	}
	return &float{rows: together(append([]row{drawing}, caption...), false), landscape: landscape}, scale
}
