package figures

import (
	"image"
	"image/color"
	"math"
	"strconv"

	"agulhas/internal/numeral"
	"agulhas/internal/typeset/ink"
)

type cloud struct{ plain }

func (cloud) traits() traits { return traits{swatchWidth: shadeWidth * float64(len(shades{}))} }

func (cloud) choices(t *trace) choices { return dots{}.choices(t) }

func (cloud) paint(p painter, t *trace, in layer) {
	if in == shading {
		p.marks.add(t.density.image(t.look.Colour))
	}
}

func (cloud) addToKey(k *key, t *trace) {
	label := "Number of overlapping points"
	if t.Label != "" {
		label = t.Label + " (number of overlapping points)"
	}
	k.add(label, swatchOf(t))
}

// drawSwatch draws the scale, with each step's least count under its left edge.
func (cloud) drawSwatch(c *canvas, s swatch, r ink.Rect) {
	for i, fewest := range c.shades {
		c.add(ink.Path{Segments: r.Outline(), Fill: shade(s.Colour, i)})
		count := c.text.wrap(numeral.Grouped(strconv.Itoa(int(fewest)), thinSpace), smallFace, 2*shadeWidth)
		align := alignCentre
		if i == 0 {
			align = alignLeft // so that it stays within the key
		}
		c.add(count.at(r.X, r.Y+r.Height+tickGap, align)...)
		r.X, r.Width = r.X+shadeWidth, r.Width-shadeWidth // each covers the last, to leave no seam
	}
}

// A cloud's points are round dots, five pixels across at 200 dpi. Each pixel
// is shaded by the number of dots that cover it.
const (
	pixel     = 72.0 / 200
	dotRadius = 2
)

// dotRows is the half width of each of a dot's rows of pixels.
var dotRows = [2*dotRadius + 1]int{1, 2, 2, 2, 1}

// shades is the fewest overlapping dots that get each shade, from pale to dark.
type shades [7]int32

// shadesUpTo is a roughly logarithmic scale that suits the densest pixel.
func shadesUpTo(peak int32) shades {
	switch {
	case peak < 30:
		return shades{1, 2, 3, 4, 6, 10, 15}
	case peak < 200:
		return shades{1, 2, 4, 8, 15, 30, 60}
	case peak < 1200:
		return shades{1, 2, 5, 15, 40, 100, 250}
	}
	return shades{1, 3, 10, 30, 100, 300, 1000}
}

// density is a cloud's count of dots over each pixel.
type density struct {
	rect          ink.Rect
	width, height int
	counts        []int32
	shades        shades
}

// shadeClouds counts the dots of every cloud, and gives them all one scale.
func shadeClouds(panels []panel) shades {
	var clouds []*density
	var peak int32
	for i := range panels {
		for _, t := range panels[i].traces {
			if t.Kind == Cloud {
				t.density = panels[i].countDots(t.X, t.Y)
				clouds = append(clouds, t.density)
				peak = max(peak, t.density.accumulate())
			}
		}
	}
	scale := shadesUpTo(peak)
	for _, d := range clouds {
		d.shades = scale
	}
	return scale
}

// countDots builds the difference array of a cloud's coverage: +1 where each row of each dot begins, and −1 after
// it ends. The limits of the axes fall on the centres of pixels, with a border beyond, so that a dot on a limit is
// whole.
func (p *panel) countDots(xs, ys []float64) *density {
	across, down := math.Round(p.area.Width/pixel), math.Round(p.area.Height/pixel)
	const border = dotRadius + 0.5
	dx, dy := border*p.area.Width/across, border*p.area.Height/down
	d := &density{
		rect:   ink.Rect{X: p.area.X - dx, Y: p.area.Y - dy, Width: p.area.Width + 2*dx, Height: p.area.Height + 2*dy},
		width:  int(across) + 2*dotRadius + 1,
		height: int(down) + 2*dotRadius + 1,
	}
	d.counts = make([]int32, d.width*d.height+1)
	xScale, yScale := across/p.x.length(), down/p.y.length()
	for i, x := range xs {
		if !p.shows(x, ys[i]) {
			continue
		}
		topRow := int((p.y.hi-ys[i])*yScale + 0.5) // the border above makes up for the dot's radius
		column := int((x-p.x.lo)*xScale+0.5) + dotRadius
		centre := topRow*d.width + column
		for _, half := range dotRows {
			d.counts[centre-half]++
			d.counts[centre+half+1]--
			centre += d.width
		}
	}
	return d
}

// accumulate replaces the difference array by its prefix sums, which are the counts, and returns the largest.
func (d *density) accumulate() (peak int32) {
	var count int32
	for i, change := range d.counts {
		count += change
		d.counts[i] = count
		peak = max(peak, count)
	}
	return peak
}

func (d *density) image(colour Colour) ink.Image {
	darkest := d.shades[len(d.shades)-1]
	colours := make([]color.NRGBA, darkest+1)
	for i, fewest := range d.shades {
		c := shade(colour, i)
		for count := fewest; count <= darkest; count++ {
			colours[count] = c
		}
	}
	pixels := image.NewNRGBA(image.Rect(0, 0, d.width, d.height))
	for y := range d.height {
		for x, count := range d.counts[y*d.width:][:d.width] {
			if count > 0 {
				pixels.SetNRGBA(x, y, colours[min(count, darkest)])
			}
		}
	}
	return ink.Image{Rect: d.rect, Raster: ink.NewRaster(pixels)}
}

// lightenings is the share of white in each shade or, if it is negative, of black.
var lightenings = [len(shades{})]float64{0.62, 0.45, 0.24, -0.03, -0.32, -0.58, -0.82}

// shade is step i of a ramp from a tint of the colour, dark enough for a lone dot to print, to near black.
func shade(colour Colour, i int) color.NRGBA {
	if colour == "black" {
		colour = "grey"
	}
	lighter := lightenings[i]
	mix := func(v uint8) uint8 { return uint8(float64(v)*(1-math.Abs(lighter)) + 255*max(lighter, 0) + 0.5) }
	c := colour.rgb()
	return color.NRGBA{mix(c.R), mix(c.G), mix(c.B), 0xff}
}
