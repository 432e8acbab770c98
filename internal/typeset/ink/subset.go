package ink

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// trueType builds a font file of the glyphs, which are sorted by character.
// It has only the tables that a PDF reader needs, and no hinting. Building from
// outlines lets fallback glyphs share the file, and keeps a user's font file
// away from fpdf's parser, which panics on damaged ones.
func trueType(glyphs []*glyph) (file []byte, box fixed.Rectangle26_6) {
	var glyf, hmtx, loca []byte
	var all fontSummary
	for _, g := range append([]*glyph{{}}, glyphs...) { // glyph 0 is reserved
		advanceWidth := (g.advance*unitsPerEm + 500) / 1000 // from thousandths, rounded
		leftSideBearing := int(g.bounds.Min.X)
		points, ends := g.contours()
		loca = appendLongs(loca, uint32(len(glyf)))
		hmtx = appendWords(hmtx, advanceWidth, leftSideBearing)
		glyf = appendOutline(glyf, g.bounds, points, ends)

		all.numGlyphs++
		all.maxPoints = max(all.maxPoints, len(points))
		all.maxContours = max(all.maxContours, len(ends))
		all.advanceWidthMax = max(all.advanceWidthMax, advanceWidth)
		box = box.Union(g.bounds)
	}
	loca = appendLongs(loca, uint32(len(glyf))) // where the last glyph ends
	all.box = boxOf(box)
	return assembleFont([]fontTable{
		{"cmap", characterMap(glyphs)},
		{"glyf", glyf},
		{"head", all.head()},
		{"hhea", all.hhea()},
		{"hmtx", hmtx},
		{"loca", loca},
		{"maxp", all.maxp()},
		{"post", glyphNames(glyphs)},
	}), box
}

// appendWords writes numbers of 16 bits, signed or not.
func appendWords(b []byte, words ...int) []byte {
	for _, w := range words {
		b = append(b, byte(w>>8), byte(w))
	}
	return b
}

// contourPoint has y upwards, as in a font file.
type contourPoint struct {
	xy      [2]int
	onCurve bool
}

// contours returns the outline's points, and the index of each contour's last.
func (g *glyph) contours() (points []contourPoint, ends []int) {
	at := func(p fixed.Point26_6, on bool) contourPoint { return contourPoint{[2]int{int(p.X), -int(p.Y)}, on} }
	first := 0 // of the present contour's points
	for i, s := range g.outline {
		if s.Op != sfnt.SegmentOpQuadTo {
			points = append(points, at(s.Args[0], true))
		} else {
			points = append(points, at(s.Args[0], false))
			if i+1 == len(g.outline) || !implied(s, g.outline[i+1]) {
				points = append(points, at(s.Args[1], true))
			}
		}
		if i+1 == len(g.outline) || g.outline[i+1].Op == sfnt.SegmentOpMoveTo {
			if last := len(points) - 1; last > first && points[last] == points[first] { // contours close themselves
				points = points[:last]
			}
			ends = append(ends, len(points)-1)
			first = len(points)
		}
	}
	return points, ends
}

// implied says whether two curves meet midway between their controls, where TrueType needs no point.
func implied(s, next sfnt.Segment) bool {
	off := s.Args[0].Add(next.Args[0]).Sub(s.Args[1]).Sub(s.Args[1])
	return next.Op == sfnt.SegmentOpQuadTo && max(off.X, -off.X, off.Y, -off.Y) <= 1
}

// The flags of a point in a glyf table. Those for y are those for x, one bit higher.
const (
	onCurvePoint      = 0x01
	xShortVector      = 0x02 // the step is one byte
	xIsSameOrPositive = 0x10 // the sign of a short step; otherwise, that there is no step
)

// appendOutline writes a simple glyph of the glyf table: each point is a step from the one before.
func appendOutline(b []byte, bounds fixed.Rectangle26_6, points []contourPoint, ends []int) []byte {
	if len(points) == 0 {
		return b
	}
	const instructionLength = 0
	b = appendWords(b, len(ends))
	b = appendFields(b, boxOf(bounds))
	b = appendWords(b, ends...)
	b = appendWords(b, instructionLength)
	var steps [2][]byte // along x, and along y
	var last [2]int
	for _, p := range points {
		var flags byte
		if p.onCurve {
			flags = onCurvePoint
		}
		for axis := range steps {
			switch d := p.xy[axis] - last[axis]; {
			case d == 0:
				flags |= xIsSameOrPositive << axis
			case d > 255 || d < -255:
				steps[axis] = appendWords(steps[axis], d)
			case d > 0:
				flags |= (xShortVector | xIsSameOrPositive) << axis
				steps[axis] = append(steps[axis], byte(d))
			default:
				flags |= xShortVector << axis
				steps[axis] = append(steps[axis], byte(-d))
			}
		}
		b = append(b, flags)
		last = p.xy
	}
	b = append(b, steps[0]...)
	b = append(b, steps[1]...)
	return padded(b)
}
