package ink

import (
	"image"
	"math"

	"golang.org/x/image/draw"
)

// image stretches m over the pixels nearest to r.
func (c *canvas) image(m *image.NRGBA, r Rect) {
	nearest := func(x float64) int { return int(math.Round(x)) }
	whole := image.Rect(nearest(r.X), nearest(r.Y), nearest(r.X+r.Width), nearest(r.Y+r.Height))
	area := whole.Intersect(c.bounds())
	if area.Empty() {
		return
	}
	scaled := image.NewRGBA(area)
	scalerFor(m.Rect.Size(), whole.Size()).Scale(scaled, whole, m, m.Rect, draw.Src, nil)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		compositeOver(c.rgb[3*(y*c.width+area.Min.X):], scaled.Pix[scaled.PixOffset(area.Min.X, y):][:scaled.Stride])
	}
}

// scalerFor returns the quickest scaler that keeps a cloud of points as dense, and as sharp, as it is in a PDF.
func scalerFor(from, to image.Point) draw.Scaler {
	switch {
	case 2*to.X < from.X || 2*to.Y < from.Y:
		return draw.BiLinear // the others would pass over some pixels
	case to.X > 2*from.X && to.Y > 2*from.Y:
		return draw.NearestNeighbor // the others would blur
	}
	return draw.ApproxBiLinear
}

// compositeOver blends premultiplied RGBA pixels over opaque RGB ones, by Porter and Duff's "over".
func compositeOver(rgb, rgba []byte) {
	for ; len(rgba) >= 4; rgb, rgba = rgb[3:], rgba[4:] {
		if alpha := rgba[3]; alpha > 0 {
			for i := range 3 {
				rgb[i] = rgba[i] + byte(divideBy255(uint32(rgb[i])*uint32(255-alpha)))
			}
		}
	}
}
