package ink

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"golang.org/x/image/math/fixed"
)

// This file writes a TrueType file's tables. Their fields have the names, sizes and order
// that the OpenType specification gives them, and those that are not set are rightly zero.

// Versions, with 16 bits on each side of the point.
const (
	version1 = 0x00010000
	version2 = 0x00020000
)

// appendFields writes a struct whose fields all have fixed sizes, which cannot fail.
func appendFields(b []byte, fields any) []byte {
	b, _ = binary.Append(b, binary.BigEndian, fields)
	return b
}

// fontBox has y upwards.
type fontBox struct{ xMin, yMin, xMax, yMax int16 }

func boxOf(r fixed.Rectangle26_6) fontBox {
	return fontBox{xMin: int16(r.Min.X), yMin: -int16(r.Max.Y), xMax: int16(r.Max.X), yMax: -int16(r.Min.Y)}
}

// fontSummary is what the headers say of all the glyphs.
type fontSummary struct {
	box                                                fontBox
	numGlyphs, maxPoints, maxContours, advanceWidthMax int
}

// checksumAdjustmentAt is that field's offset in the head table.
const checksumAdjustmentAt = 8

func (s fontSummary) head() []byte {
	const baselineAtZero, leftSideBearingAtZero = 1 << 0, 1 << 1
	const leftToRightWithNeutrals, longOffsets = 2, 1
	return appendFields(nil, struct {
		version, fontRevision, checksumAdjustment, magicNumber uint32
		flags, unitsPerEm                                      uint16
		created, modified                                      int64
		box                                                    fontBox
		macStyle, lowestRecPPEM                                uint16
		fontDirectionHint, indexToLocFormat, glyphDataFormat   int16
	}{
		version:           version1,
		fontRevision:      version1,
		magicNumber:       0x5F0F3CF5,
		flags:             baselineAtZero | leftSideBearingAtZero,
		unitsPerEm:        unitsPerEm,
		box:               s.box,
		lowestRecPPEM:     8,
		fontDirectionHint: leftToRightWithNeutrals,
		indexToLocFormat:  longOffsets,
	})
}

func (s fontSummary) hhea() []byte {
	return appendFields(nil, struct {
		version                                             uint32
		ascender, descender, lineGap                        int16
		advanceWidthMax                                     uint16
		minLeftSideBearing, minRightSideBearing, xMaxExtent int16
		caretSlopeRise, caretSlopeRun, caretOffset          int16
		reserved                                            [4]int16
		metricDataFormat                                    int16
		numberOfHMetrics                                    uint16
	}{
		version:            version1,
		ascender:           s.box.yMax,
		descender:          s.box.yMin,
		advanceWidthMax:    uint16(s.advanceWidthMax),
		minLeftSideBearing: s.box.xMin,
		xMaxExtent:         s.box.xMax,
		caretSlopeRise:     1,
		numberOfHMetrics:   uint16(s.numGlyphs),
	})
}

func (s fontSummary) maxp() []byte {
	return appendFields(nil, struct {
		version                                                     uint32
		numGlyphs, maxPoints, maxContours                           uint16
		maxCompositePoints, maxCompositeContours                    uint16
		maxZones, maxTwilightPoints, maxStorage, maxFunctionDefs    uint16
		maxInstructionDefs, maxStackElements, maxSizeOfInstructions uint16
		maxComponentElements, maxComponentDepth                     uint16
	}{
		version:     version1,
		numGlyphs:   uint16(s.numGlyphs),
		maxPoints:   uint16(s.maxPoints),
		maxContours: uint16(s.maxContours),
		maxZones:    2, // as the specification advises
	})
}

// characterMap is the cmap table: one subtable of format 4, in which each glyph has a segment of one character.
func characterMap(glyphs []*glyph) []byte {
	const windows, unicodeBMP = 3, 1
	const lastCode, reservedPad = 0xFFFF, 0
	var codes, idDeltas []byte
	for i, g := range glyphs {
		glyphID := i + 1
		codes = appendWords(codes, int(g.char))
		idDeltas = appendWords(idDeltas, glyphID-int(g.char))
	}
	codes = appendWords(codes, lastCode) // must end the list, and wraps round to glyph 0
	idDeltas = appendWords(idDeltas, 1)
	segCount := len(glyphs) + 1

	b := appendFields(nil, struct {
		version, numTables, platformID, encodingID uint16
		subtableOffset                             uint32
		format, length, language, segCountX2       uint16
		hints                                      searchHints
	}{
		numTables:      1,
		platformID:     windows,
		encodingID:     unicodeBMP,
		subtableOffset: 12, // the size of the fields above
		format:         4,
		length:         uint16(2 * (8 + 4*segCount)), // eight words, and four for each segment
		segCountX2:     uint16(2 * segCount),
		hints:          hintsFor(segCount, 2),
	})
	b = append(b, codes...) // endCode
	b = appendWords(b, reservedPad)
	b = append(b, codes...) // startCode
	b = append(b, idDeltas...)
	idRangeOffsets := make([]byte, 2*segCount)
	return append(b, idRangeOffsets...)
}

// searchHints lead a sorted list, for a binary search of it.
type searchHints struct{ searchRange, entrySelector, rangeShift uint16 }

func hintsFor(entries, entrySize int) searchHints {
	log2 := bits.Len(uint(entries)) - 1
	searchRange := entrySize << log2
	return searchHints{uint16(searchRange), uint16(log2), uint16(entries*entrySize - searchRange)}
}

// name tells a PDF reader which character the glyph is, by Adobe's convention.
func (g *glyph) name() string { return fmt.Sprintf("uni%04X", g.char) }

// glyphNames is the post table, in which a reader looks for a name that it cannot turn into Unicode.
func glyphNames(glyphs []*glyph) []byte {
	const notdef, firstCustomName = 0, 258
	b := appendFields(nil, struct {
		version, italicAngle                                 uint32
		underlinePosition, underlineThickness                int16
		isFixedPitch                                         uint32
		minMemType42, maxMemType42, minMemType1, maxMemType1 uint32
		numGlyphs                                            uint16
	}{version: version2, numGlyphs: uint16(len(glyphs) + 1)})
	b = appendWords(b, notdef)
	for i := range glyphs {
		b = appendWords(b, firstCustomName+i)
	}
	for _, g := range glyphs {
		name := g.name()
		b = append(b, byte(len(name)))
		b = append(b, name...)
	}
	return b
}

type fontTable struct {
	tag  string
	data []byte
}

// assembleFont puts the table directory before the tables, which are sorted by tag.
func assembleFont(tables []fontTable) []byte {
	const recordSize = 16
	const wholeFileChecksum = 0xB1B0AFBA
	file := appendFields(nil, struct {
		sfntVersion uint32
		numTables   uint16
		hints       searchHints
	}{version1, uint16(len(tables)), hintsFor(len(tables), recordSize)})
	directorySize := len(file) + recordSize*len(tables)
	var body []byte
	headAt := 0
	for _, t := range tables {
		offset := directorySize + len(body)
		if t.tag == "head" {
			headAt = offset
		}
		file = append(file, t.tag...)
		file = appendLongs(file, checksum(padded(t.data)), uint32(offset), uint32(len(t.data)))
		body = padded(append(body, t.data...))
	}
	file = append(file, body...)
	binary.BigEndian.PutUint32(file[headAt+checksumAdjustmentAt:], wholeFileChecksum-checksum(file))
	return file
}

// padded adds zeros up to a multiple of four bytes.
func padded(b []byte) []byte {
	for len(b)%4 != 0 {
		b = append(b, 0)
	}
	return b
}

func checksum(b []byte) (sum uint32) {
	for ; len(b) > 0; b = b[4:] {
		sum += binary.BigEndian.Uint32(b)
	}
	return sum
}
