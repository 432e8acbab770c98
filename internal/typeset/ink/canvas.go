package ink

import (
	"image"
	"image/color"
	"math"
	"slices"
	"sync"
)

// canvas is an opaque image being painted. Its lengths are pixels.
type canvas struct {
	width, height int
	rgb           []byte
	scanConverter scanConverter
}

var canvases = sync.Pool{New: func() any { return new(canvas) }}

func newCanvas(width, height int) *canvas {
	c := canvases.Get().(*canvas)
	c.width, c.height = width, height
	c.rgb = slices.Grow(c.rgb[:0], 3*width*height)[:3*width*height]
	repeat(c.rgb, 255, 255, 255)
	return c
}

// repeat fills pixels with one colour, by copying ever more of what is filled already.
func repeat(pixels []byte, r, g, b byte) {
	const longestCopy = 3 * 4096 // bytes: whole pixels, and few enough to stay in the cache
	pixels[0], pixels[1], pixels[2] = r, g, b
	for n := 3; n < len(pixels); {
		n += copy(pixels[n:], pixels[:min(n, longestCopy)])
	}
}

func (c *canvas) bounds() image.Rectangle { return image.Rect(0, 0, c.width, c.height) }

func (c *canvas) draw(m Mark, at placement) {
	switch m := m.(type) {
	case Text:
		c.text(m, at)
	case Path:
		c.path(m, at)
	case Stamps:
		c.stamps(m, at)
	case Image:
		c.image(quarterTurns[at.turns].apply(m.Raster.pixels), at.rect(m.Rect))
	}
}

func (c *canvas) path(p Path, at placement) {
	if p.filled() {
		c.paint(c.scanConverter.fill(p.Segments, at, c.bounds()), image.Point{}, p.Fill)
	}
	if p.stroked() {
		p, at = snapped(p, at)
		c.paint(c.scanConverter.stroke(p, at, c.bounds()), image.Point{}, p.Stroke)
	}
}

// snapped moves a stroke that is all level and upright lines, such as an axis,
// on to whole pixels, so that it is sharp. One thinner than a pixel becomes paler.
func snapped(p Path, at placement) (Path, placement) {
	var start, pen Point
	for _, s := range p.Segments {
		to := s.Points[0]
		switch s.Verb {
		case MoveTo:
			start, pen = to, to
		case Close:
			to = start
		}
		if s.Verb == CurveTo || to.X != pen.X && to.Y != pen.Y {
			return p, at
		}
		pen = to
	}
	exact := p.Width * at.scale
	p.Width = max(1, math.Round(exact))
	p.Dashes = p.dashes(at.scale)
	p.Stroke.A = uint8(math.Ceil(float64(p.Stroke.A) * min(1, exact)))
	p.Segments = slices.Clone(p.Segments)
	half := p.Width / 2
	for i := range p.Segments {
		to := at.point(p.Segments[i].Points[0])
		p.Segments[i].Points[0] = Point{math.Round(to.X-half) + half, math.Round(to.Y-half) + half}
	}
	return p, placement{scale: 1}
}

// paint blends a colour over the spans, moved by offset.
func (c *canvas) paint(spans []coverageSpan, offset image.Point, colour color.NRGBA) {
	const shortRun = 3 * 8 // bytes, up to which blending is as quick as repeat
	for _, s := range spans {
		y := int(s.y) + offset.Y
		from, to := max(int(s.from)+offset.X, 0), min(int(s.to)+offset.X, c.width)
		if y < 0 || y >= c.height || from >= to {
			continue
		}
		pixels := c.rgb[3*(y*c.width+from) : 3*(y*c.width+to)]
		alpha := divideBy255(uint32(s.cover) * uint32(colour.A))
		if alpha == 255 && len(pixels) > shortRun {
			repeat(pixels, colour.R, colour.G, colour.B)
			continue
		}
		r, g, b := uint32(colour.R)*alpha, uint32(colour.G)*alpha, uint32(colour.B)*alpha
		rest := 255 - alpha
		for ; len(pixels) >= 3; pixels = pixels[3:] {
			pixels[0] = byte(divideBy255(r + uint32(pixels[0])*rest))
			pixels[1] = byte(divideBy255(g + uint32(pixels[1])*rest))
			pixels[2] = byte(divideBy255(b + uint32(pixels[2])*rest))
		}
	}
}

// divideBy255 is x / 255, rounded, for x up to 255².
func divideBy255(x uint32) uint32 { return (x + 128) * 257 >> 16 }

// A small shape is scanned once for each quarter of a pixel that it starts on, and then copied.
const (
	phases        = 4
	largestCopied = 256 // pixels
)

// split gives the pixel in which p lies, and the phase within it.
func split(p Point) (pixel, phase image.Point) {
	x, y := int(math.Round(p.X*phases)), int(math.Round(p.Y*phases))
	phase = image.Pt(x&(phases-1), y&(phases-1)) // unlike %, never negative
	return image.Pt((x-phase.X)/phases, (y-phase.Y)/phases), phase
}

func (at placement) inPhase(phase image.Point) placement {
	return placement{Point{float64(phase.X) / phases, float64(phase.Y) / phases}, at.scale, at.turns}
}

var copiedBounds = image.Rect(-2*largestCopied, -2*largestCopied, 2*largestCopied, 2*largestCopied)

func (c *canvas) stamps(s Stamps, at placement) {
	reach := 0.0
	for i := range s.Shape.Segments {
		for _, p := range s.Shape.Segments[i].points() {
			reach = max(reach, math.Abs(p.X), math.Abs(p.Y))
		}
	}
	var copies [phases][phases]struct {
		scanned      bool
		fill, stroke []coverageSpan
	}
	large := (reach+s.Shape.Width)*at.scale > largestCopied
	for _, p := range s.At {
		if large {
			c.path(s.Shape, at.moved(p))
			continue
		}
		pixel, phase := split(at.point(p))
		shape := &copies[phase.X][phase.Y]
		if !shape.scanned && s.Shape.filled() {
			shape.fill = slices.Clone(c.scanConverter.fill(s.Shape.Segments, at.inPhase(phase), copiedBounds))
		}
		if !shape.scanned && s.Shape.stroked() {
			shape.stroke = slices.Clone(c.scanConverter.stroke(s.Shape, at.inPhase(phase), copiedBounds))
		}
		shape.scanned = true
		c.paint(shape.fill, pixel, s.Shape.Fill)
		c.paint(shape.stroke, pixel, s.Shape.Stroke)
	}
}

// scannedGlyphs is shared by all pictures, which use the same few sizes.
var scannedGlyphs = struct {
	sync.RWMutex
	spans map[glyphPlacement][]coverageSpan
}{spans: map[glyphPlacement][]coverageSpan{}}

type glyphPlacement struct {
	glyph *glyph
	at    placement
}

func (c *canvas) text(t Text, at placement) {
	for _, r := range t.String {
		g := t.Font.glyph(r)
		pen := placement{at.point(Point{t.X, t.Y}), t.Size * at.scale, at.turns}
		t.X += t.advance(g)
		if pen.scale > largestCopied {
			c.path(Path{Segments: g.segments(), Fill: t.colour()}, pen)
			continue
		}
		// A baseline between two pixels would blur every serif.
		if at.turns%2 == 0 {
			pen.origin.Y = math.Round(pen.origin.Y)
		} else {
			pen.origin.X = math.Round(pen.origin.X)
		}
		pixel, phase := split(pen.origin)
		c.paint(c.glyphSpans(glyphPlacement{g, pen.inPhase(phase)}), pixel, t.colour())
	}
}

func (c *canvas) glyphSpans(key glyphPlacement) []coverageSpan {
	scannedGlyphs.RLock()
	spans, ok := scannedGlyphs.spans[key]
	scannedGlyphs.RUnlock()
	if !ok {
		spans = slices.Clone(c.scanConverter.fill(key.glyph.segments(), key.at, copiedBounds))
		scannedGlyphs.Lock()
		scannedGlyphs.spans[key] = spans
		scannedGlyphs.Unlock()
	}
	return spans
}
