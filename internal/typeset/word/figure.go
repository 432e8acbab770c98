package word

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

func (c *converter) figure(f *prose.Figure) []node {
	var file []byte
	if f.Image != nil {
		file = upright(f.Image)
	} else {
		var png bytes.Buffer
		const dpi = 300
		c.err = errors.Join(c.err, ink.WritePNG(&png, f.Picture, dpi))
		file = png.Bytes()
	}
	width, height := c.fitted(f, c.page)
	image := c.image(file, width, height, cmp.Or(f.Alt, f.Caption.Plain()))
	return list(styled("Figure", paragraph(f.Anchor, list(image))), c.caption("ImageCaption", "", f.FullCaption()))
}

// upright is an image's file, turned if need be, since Word ignores a photograph's EXIF orientation.
func upright(image *prose.Image) []byte {
	if photograph := image.Raster.JPEG(); photograph != nil {
		return photograph
	}
	return image.File
}

// fitted is a figure's size, shrunk if need be to share a page with its caption.
func (c *converter) fitted(f *prose.Figure, p page) (width, height float64) {
	width, height = f.Picture.Width, f.Picture.Height
	if f.Image != nil {
		width, height = f.Image.Size(c.style.TextWidth())
	}
	const spareLines = 4 // for a heading, and the space around the figure
	const lineSpacing = 1.2
	captionLines := 1 + textWidth(f.FullCaption(), c.style.Size)/p.TextWidth()
	room := max(p.textHeight()/2, p.textHeight()-(spareLines+captionLines)*lineSpacing*c.style.Size)
	scale := min(1, p.TextWidth()/width, room/height)
	return scale * width, scale * height
}

// image writes a PNG or JPEG file for pandoc to read.
func (c *converter) image(file []byte, width, height float64, description string) node {
	c.images++
	name := fmt.Sprintf("image-%d.jpg", c.images)
	if bytes.HasPrefix(file, []byte("\x89PNG")) {
		name = fmt.Sprintf("image-%d.png", c.images)
	}
	c.err = errors.Join(c.err, os.WriteFile(filepath.Join(c.dir, name), file, 0o600))
	const pointsPerInch = 72
	inches := func(points float64) string { return fmt.Sprintf("%.4fin", points/pointsPerInch) }
	size := attributes("", [2]string{"width", inches(width)}, [2]string{"height", inches(height)})
	return node{"Image", tuple{size, list(node{"Str", description}), tuple{name, ""}}}
}

// caption is centred if it is a short line, as in the PDF.
func (c *converter) caption(styleID, anchor string, text prose.Text) node {
	short := textWidth(text, c.style.Size) < c.page.TextWidth()
	properties := fmt.Sprintf(`<w:pStyle w:val="%s"/>%s`, styleID, when(short, `<w:jc w:val="center"/>`))
	return formatted(properties, anchor, c.inlines(text))
}
