package ink

import (
	"image"
	"math"
)

// overlap is the run of an image's pixels that one pixel of the canvas covers
// along one axis, with the share of the canvas's pixel that each takes.
type overlap struct {
	first  int
	shares []float32
}

// overlaps lays n pixels over a length, and covers the canvas's pixels from..to.
func overlaps(start, length float64, n, from, to int) []overlap {
	step := length / float64(n)
	all := make([]overlap, 0, to-from)
	var shares []float32
	for p := float64(from); p < float64(to); p++ {
		first, used := int(min(max((p-start)/step, 0), float64(n))), len(shares)
		for i := first; i < n && start+float64(i)*step < p+1; i++ {
			left := start + float64(i)*step
			shares = append(shares, float32(max(0, min(left+step, p+1)-max(left, p))))
		}
		all = append(all, overlap{first, shares[used:]})
	}
	return all
}

// image averages the pixels by area, so that a cloud of points keeps its density at any size.
func (c *canvas) image(m *image.NRGBA, r Rect) {
	area := image.Rect(int(math.Floor(r.X)), int(math.Floor(r.Y)), int(math.Ceil(r.X+r.Width)), int(math.Ceil(r.Y+r.Height)))
	if area = area.Intersect(c.bounds()); area.Empty() || r.Width == 0 || r.Height == 0 {
		return
	}
	columns := overlaps(r.X, r.Width, m.Rect.Dx(), area.Min.X, area.Max.X)
	sums := make([][4]float32, m.Rect.Dx()) // of the rows under one of the canvas's, times alpha
	for y, rows := range overlaps(r.Y, r.Height, m.Rect.Dy(), area.Min.Y, area.Max.Y) {
		clear(sums)
		for i, share := range rows.shares {
			addRow(sums, m.Pix[(rows.first+i)*m.Stride:], share/255)
		}
		out := c.rgb[3*((area.Min.Y+y)*c.width+area.Min.X):]
		for x, column := range columns {
			var red, green, blue, alpha float32
			for i, share := range column.shares {
				s := &sums[column.first+i]
				red, green, blue, alpha = red+s[0]*share, green+s[1]*share, blue+s[2]*share, alpha+s[3]*share
			}
			if p := out[3*x : 3*x+3]; alpha > 0 {
				p[0] = byte(red + float32(p[0])*(1-alpha) + 0.5)
				p[1] = byte(green + float32(p[1])*(1-alpha) + 0.5)
				p[2] = byte(blue + float32(p[2])*(1-alpha) + 0.5)
			}
		}
	}
}

func addRow(sums [][4]float32, row []byte, weight float32) {
	for x := range sums {
		if p, s := row[4*x:4*x+4], &sums[x]; p[3] != 0 {
			alpha := float32(p[3]) * weight
			s[0] += float32(p[0]) * alpha
			s[1] += float32(p[1]) * alpha
			s[2] += float32(p[2]) * alpha
			s[3] += alpha
		}
	}
}
