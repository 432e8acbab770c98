package ink

import (
	"math"
	"slices"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// glyph is a character's shape, on a grid of unitsPerEm with y downwards.
type glyph struct {
	char    rune
	advance int // thousandths of an em, which is all the precision that a PDF's widths have
	outline sfnt.Segments
	bounds  fixed.Rectangle26_6
	source  *sfnt.Font
}

const unitsPerEm = 2048

var replacement = sync.OnceValue(func() *glyph {
	g, err := loadRune(fallback().file, unicode.ReplacementChar)
	if err != nil {
		panic(err)
	}
	return g
})

// loadRune returns nil if the file lacks r.
func loadRune(file *sfnt.Font, r rune) (*glyph, error) {
	index, err := file.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return nil, err
	}
	return loadGlyph(file, index, r)
}

var glyphBuffers = sync.Pool{New: func() any { return new(sfnt.Buffer) }}

func loadGlyph(file *sfnt.Font, index sfnt.GlyphIndex, r rune) (*glyph, error) {
	buffer := glyphBuffers.Get().(*sfnt.Buffer)
	defer glyphBuffers.Put(buffer)
	advance, err := file.GlyphAdvance(buffer, index, unitsPerEm, font.HintingNone)
	if err != nil {
		return nil, err
	}
	outline, err := file.LoadGlyph(buffer, index, unitsPerEm, nil)
	if err != nil {
		return nil, err
	}
	return &glyph{
		char:    r,
		advance: int(math.Round(float64(advance) * 1000 / unitsPerEm)),
		outline: slices.Clone(outline), // which is the buffer's
		bounds:  outline.Bounds(),
		source:  file,
	}, nil
}

// segments is the outline at a size of one point.
func (g *glyph) segments() []Segment {
	path := make([]Segment, len(g.outline))
	var pen Point
	for i, s := range g.outline {
		var p [2]Point
		for j := range p {
			p[j] = Point{float64(s.Args[j].X) / unitsPerEm, float64(s.Args[j].Y) / unitsPerEm}
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			pen = p[0]
			path[i] = Segment{MoveTo, [3]Point{pen}}
		case sfnt.SegmentOpQuadTo: // the same curve as a cubic has its controls two thirds of the way to this one's
			control, end := p[0], p[1]
			path[i] = Segment{CurveTo, [3]Point{between(pen, control, 2.0/3), between(end, control, 2.0/3), end}}
			pen = end
		default:
			pen = p[0]
			path[i] = Segment{LineTo, [3]Point{pen}}
		}
	}
	return path
}
