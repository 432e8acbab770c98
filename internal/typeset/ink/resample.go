package ink

import (
	"bytes"
	"image"
	"math"
	"slices"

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
	scaler := scalerFor(m.Rect.Size(), whole.Size())
	side := tileSide
	if scaler == draw.BiLinear { // which works through the whole image, however little of it is asked for
		side = max(area.Dx(), area.Dy())
	}
	var pixels []byte
	for top := area.Min.Y; top < area.Max.Y; top += side {
		for left := area.Min.X; left < area.Max.X; left += side {
			tile := image.Rect(left, top, left+side, top+side).Intersect(area)
			if isClear(m, behind(tile, whole, m.Rect)) {
				continue
			}
			pixels = slices.Grow(pixels[:0], 4*tile.Dx()*tile.Dy())
			scaled := &image.RGBA{Pix: pixels[:cap(pixels)], Stride: 4 * tile.Dx(), Rect: tile}
			scaler.Scale(scaled, whole, m, m.Rect, draw.Src, nil)
			for y := tile.Min.Y; y < tile.Max.Y; y++ {
				compositeOver(c.rgb[3*(y*c.width+left):], scaled.Pix[scaled.PixOffset(left, y):][:scaled.Stride])
			}
		}
	}
}

// An image is scaled in tiles, so as to pass over the clear ones. They are over half of a cloud.
const tileSide = 16

// behind is the part of a source that bears on a tile, when the source is stretched over whole.
func behind(tile, whole, source image.Rectangle) image.Rectangle {
	const reach = 1 // neighbours are blended in, as far as a pixel of either image
	const rounding = 1
	tile = tile.Inset(-reach)
	at := func(p image.Point) image.Point {
		p = p.Sub(whole.Min)
		return image.Pt(p.X*source.Dx()/whole.Dx(), p.Y*source.Dy()/whole.Dy()).Add(source.Min)
	}
	return image.Rectangle{at(tile.Min), at(tile.Max)}.Inset(-reach - rounding).Intersect(source)
}

func isClear(m *image.NRGBA, part image.Rectangle) bool {
	for y := part.Min.Y; y < part.Max.Y; y++ {
		row := m.Pix[m.PixOffset(part.Min.X, y):][:4*part.Dx()]
		if bytes.Count(row, []byte{0}) < len(row) {
			return false
		}
	}
	return true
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
