package ink

import (
	"encoding/binary"
	"fmt"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// trueType builds a font file of the glyphs, which are sorted by character.
// It has only the tables that a PDF reader needs, and no hinting. Building from
// outlines lets fallback glyphs share the file, and keeps a user's font file
// away from fpdf's parser, which panics on damaged ones.
func trueType(glyphs []*glyph) (file []byte, box fixed.Rectangle26_6) {
	var glyf, hmtx, loca []byte
	mostPoints, mostContours, widest := 0, 0, 0
	for _, g := range append([]*glyph{{}}, glyphs...) { // glyph 0 is reserved
		loca = binary.BigEndian.AppendUint32(loca, uint32(len(glyf)))
		advance := (g.advance*unitsPerEm + 500) / 1000
		hmtx = appendWords(hmtx, advance, int(g.bounds.Min.X))
		points, ends := g.contours()
		glyf = appendOutline(glyf, g.bounds, points, ends)
		mostPoints, mostContours, widest = max(mostPoints, len(points)), max(mostContours, len(ends)), max(widest, advance)
		box = box.Union(g.bounds)
	}
	loca = binary.BigEndian.AppendUint32(loca, uint32(len(glyf)))
	left, bottom, right, top := int(box.Min.X), -int(box.Max.Y), int(box.Max.X), -int(box.Min.Y)
	count := len(glyphs) + 1
	return bindTables([]fontTable{
		{"cmap", characterMap(glyphs)},
		{"glyf", glyf},
		{"head", appendWords(nil, 1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 3, unitsPerEm, 0, 0, 0, 0, 0, 0, 0, 0,
			left, bottom, right, top, 0, 8, 2, 1, 0)},
		{"hhea", appendWords(nil, 1, 0, top, bottom, 0, widest, left, 0, right, 1, 0, 0, 0, 0, 0, 0, 0, count)},
		{"hmtx", hmtx},
		{"loca", loca},
		{"maxp", appendWords(nil, 1, 0, count, mostPoints, mostContours, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0)},
		{"post", glyphNames(glyphs)},
	}), box
}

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
	first := 0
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
			ends, first = append(ends, len(points)-1), len(points)
		}
	}
	return points, ends
}

// implied says whether two curves meet midway between their controls, where TrueType needs no point.
func implied(s, next sfnt.Segment) bool {
	off := s.Args[0].Add(next.Args[0]).Sub(s.Args[1]).Sub(s.Args[1])
	return next.Op == sfnt.SegmentOpQuadTo && max(off.X, -off.X, off.Y, -off.Y) <= 1
}

func appendOutline(b []byte, box fixed.Rectangle26_6, points []contourPoint, ends []int) []byte {
	if len(points) == 0 {
		return b
	}
	b = appendWords(b, len(ends), int(box.Min.X), -int(box.Max.Y), int(box.Max.X), -int(box.Min.Y))
	b = appendWords(appendWords(b, ends...), 0)
	const onCurve, short, sameOrPositive = 0x01, 0x02, 0x10 // the last two for x; y's are a bit higher
	var steps [2][]byte
	var last [2]int
	for _, p := range points {
		var flags byte
		if p.onCurve {
			flags = onCurve
		}
		for axis := range steps {
			switch d := p.xy[axis] - last[axis]; {
			case d == 0:
				flags |= sameOrPositive << axis
			case d > 255 || d < -255:
				steps[axis] = appendWords(steps[axis], d)
			case d > 0:
				flags |= (short | sameOrPositive) << axis
				steps[axis] = append(steps[axis], byte(d))
			default:
				flags |= short << axis
				steps[axis] = append(steps[axis], byte(-d))
			}
		}
		b, last = append(b, flags), p.xy
	}
	return padded(append(append(b, steps[0]...), steps[1]...))
}

func padded(b []byte) []byte { return append(b, make([]byte, -len(b)&3)...) }

// characterMap is a Unicode table of format 4, with a segment a glyph.
func characterMap(glyphs []*glyph) []byte {
	var chars, deltas []byte
	for i, g := range glyphs {
		chars = appendWords(chars, int(g.char))
		deltas = appendWords(deltas, i+1-int(g.char))
	}
	chars, deltas = appendWords(chars, 0xFFFF), appendWords(deltas, 1)
	n := len(glyphs) + 1
	b := appendWords(nil, 0, 1, 3, 1, 0, 12, 4, 16+8*n, 0, 2*n)
	b = append(appendSearchHints(b, n, 2), chars...)
	b = append(append(appendWords(b, 0), chars...), deltas...)
	return append(b, make([]byte, 2*n)...)
}

// appendSearchHints writes the three numbers that lead a sorted list of n entries.
func appendSearchHints(b []byte, n, entrySize int) []byte {
	log := 0
	for 2<<log <= n {
		log++
	}
	return appendWords(b, entrySize<<log, log, n*entrySize-entrySize<<log)
}

// name tells a PDF reader which character the glyph is, by Adobe's convention.
func (g *glyph) name() string { return fmt.Sprintf("uni%04X", g.char) }

// glyphNames is the table in which a reader looks for a name that it cannot turn into Unicode.
func glyphNames(glyphs []*glyph) []byte {
	const firstCustomName = 258
	b := appendWords(append(appendWords(nil, 2), make([]byte, 30)...), len(glyphs)+1, 0)
	for i := range glyphs {
		b = appendWords(b, firstCustomName+i)
	}
	for _, g := range glyphs {
		name := g.name()
		b = append(append(b, byte(len(name))), name...)
	}
	return b
}

type fontTable struct {
	tag  string
	data []byte
}

func bindTables(tables []fontTable) []byte {
	file := appendSearchHints(appendWords(nil, 1, 0, len(tables)), len(tables), 16)
	var body []byte
	head := 0
	for _, t := range tables {
		offset := 12 + 16*len(tables) + len(body)
		if t.tag == "head" {
			head = offset
		}
		file = append(file, t.tag...)
		for _, n := range []uint32{checksum(padded(t.data)), uint32(offset), uint32(len(t.data))} {
			file = binary.BigEndian.AppendUint32(file, n)
		}
		body = padded(append(body, t.data...))
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[head+8:], 0xB1B0AFBA-checksum(file))
	return file
}

func checksum(b []byte) (sum uint32) {
	for ; len(b) > 0; b = b[4:] {
		sum += binary.BigEndian.Uint32(b)
	}
	return sum
}
