package exhibit

import (
	"io"
	"strings"

	"agulhas/figures"
	"agulhas/internal/typeset/ink"
)

// Draw lays a figure out at its printed size.
func (*Builder) Draw(f *Figure, family *ink.Family, textWidth float64) (figures.Drawing, error) {
	return figures.Draw(f.Figure, family, textWidth)
}

// WritePicture writes the figure, as it was drawn, in the format png, pdf or svg. Only png needs dpi.
func (f *Figure) WritePicture(w io.Writer, p ink.Picture, format string, dpi int) (err error) {
	switch format {
	case "png":
		err = ink.WritePNG(w, p, dpi)
	case "pdf":
		err = ink.WritePDF(w, ink.Info{Title: f.ID}, []ink.Picture{p})
	default:
		err = ink.WriteSVG(w, p)
	}
	if err != nil {
		return f.Place.Errorf("figure %s as %s: %w", f.ID, strings.ToUpper(format), err)
	}
	return nil
}
