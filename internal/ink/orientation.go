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
var quarterTurns = [4]orientation{upright, {true, false, true}, {true, true, false}, {false, true, true}}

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
	const exifSegment, imageData = 0xE1, 0xDA
	for rest := file[2:]; len(rest) >= 4 && rest[0] == 0xFF && rest[1] != imageData; {
		end := min(len(rest), 2+max(2, int(binary.BigEndian.Uint16(rest[2:]))))
		if tiff, ok := bytes.CutPrefix(rest[4:end], []byte("Exif\x00\x00")); ok && rest[1] == exifSegment && len(tiff) >= 8 {
			return tiffOrientation(tiff)
		}
		rest = rest[end:]
	}
	return upright
}

func tiffOrientation(tiff []byte) orientation {
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint32(len(tiff)-2), order.Uint32(tiff[4:])):]
	const entrySize, orientationTag = 12, 0x0112
	entries := directory[2:]
	for n := order.Uint16(directory); n > 0 && len(entries) >= entrySize; n, entries = n-1, entries[entrySize:] {
		if value := order.Uint16(entries[8:]); order.Uint16(entries) == orientationTag && value <= 8 {
			return [9]orientation{
				2: {mirrorX: true}, 3: quarterTurns[2], 4: {mirrorY: true},
				5: {transpose: true}, 6: quarterTurns[3], 7: {true, true, true}, 8: quarterTurns[1],
			}[value]
		}
	}
	return upright
}
