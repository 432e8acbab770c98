package ink

import (
	"bytes"
	"encoding/binary"
	"image"
)

// orientation is one of the eight ways to lay an image down: mirror its
// columns, mirror its rows, and then swap the two.
type orientation struct{ mirrorX, mirrorY, transpose bool }

var upright orientation

// quarterTurns are anticlockwise.
var quarterTurns = [4]orientation{
	upright,
	{mirrorX: true, transpose: true},
	{mirrorX: true, mirrorY: true},
	{mirrorY: true, transpose: true},
}

// exifOrientations is by the value of the Orientation tag.
var exifOrientations = map[uint16]orientation{
	1: upright,
	2: {mirrorX: true},
	3: quarterTurns[2],
	4: {mirrorY: true},
	5: {transpose: true},
	6: quarterTurns[3],
	7: {mirrorX: true, mirrorY: true, transpose: true},
	8: quarterTurns[1],
}

func (o orientation) apply(m *image.NRGBA) *image.NRGBA {
	if o == upright {
		return m
	}
	width, height := m.Rect.Dx(), m.Rect.Dy()
	out := image.NewNRGBA(m.Rect)
	if o.transpose {
		out = image.NewNRGBA(image.Rect(0, 0, height, width))
	}
	for y := range height {
		for x := range width {
			toX, toY := x, y
			if o.mirrorX {
				toX = width - 1 - x
			}
			if o.mirrorY {
				toY = height - 1 - y
			}
			if o.transpose {
				toX, toY = toY, toX
			}
			copy(out.Pix[out.PixOffset(toX, toY):][:4], m.Pix[m.PixOffset(x, y):])
		}
	}
	return out
}

// exifOrientation looks through a JPEG file's leading segments. A damaged tag counts as none.
func exifOrientation(file []byte) orientation {
	const markerPrefix, exifSegment, imageData = 0xFF, 0xE1, 0xDA
	const markerSize, lengthSize, tiffHeaderSize = 2, 2, 8
	rest := file[markerSize:]
	for len(rest) >= markerSize+lengthSize && rest[0] == markerPrefix && rest[1] != imageData {
		size := max(lengthSize, int(binary.BigEndian.Uint16(rest[markerSize:]))) // the length counts itself
		end := min(len(rest), markerSize+size)
		tiff, isExif := bytes.CutPrefix(rest[markerSize+lengthSize:end], []byte("Exif\x00\x00"))
		if isExif && rest[1] == exifSegment && len(tiff) >= tiffHeaderSize {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return upright
}

// tiffOrientation finds the tag in the first directory, which is a count and then that many entries.
func tiffOrientation(tiff []byte) orientation {
	const directoryOffsetAt, countSize, entrySize, valueAt = 4, 2, 12, 8
	const orientationTag = 0x0112
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' { // for Intel
		order = binary.LittleEndian
	}
	directory := tiff[min(uint32(len(tiff)-countSize), order.Uint32(tiff[directoryOffsetAt:])):]
	entries := directory[countSize:]
	for i := range min(int(order.Uint16(directory)), len(entries)/entrySize) {
		entry := entries[i*entrySize:]
		if order.Uint16(entry) == orientationTag {
			return exifOrientations[order.Uint16(entry[valueAt:])]
		}
	}
	return upright
}
