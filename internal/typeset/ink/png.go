package ink

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// PNG's colour types.
const (
	truecolour          = 2
	truecolourWithAlpha = 6
)

// WritePNG rasterises p.
func WritePNG(w io.Writer, p Picture, dpi int) error {
	if err := p.check(); err != nil {
		return err
	}
	scale := float64(dpi) / 72
	width, height := max(1, math.Round(p.Width*scale)), max(1, math.Round(p.Height*scale))
	if dpi < 1 || width*height > mostPixels {
		remedy := fmt.Sprintf("choose a dpi that gives between 1 and %d million pixels", mostPixels/1_000_000)
		return fmt.Errorf("cannot draw %.0f × %.0f mm at %d dpi; %s", p.Width/MM, p.Height/MM, dpi, remedy)
	}
	c := newCanvas(int(width), int(height))
	defer canvases.Put(c)
	walk(p.Marks, placement{scale: scale}, c.draw)
	return c.writePNG(w, dpi)
}

func (c *canvas) writePNG(w io.Writer, dpi int) error {
	const metresPerInch, unitIsMetre = 0.0254, 1
	perMetre := uint32(math.Round(float64(dpi) / metresPerInch))
	resolution := append(appendLongs(nil, perMetre, perMetre), unitIsMetre)
	file := appendChunk(startPNG(c.width, c.height, truecolour), "pHYs", resolution)
	rows := deflateRows(c.height, 3*c.width, func(y int) []byte { return c.rgb[3*c.width*y:] })
	_, err := w.Write(finishPNG(file, rows))
	return err
}

func startPNG(width, height int, colourType byte) []byte {
	const bitDepth, compressionMethod, filterMethod, interlaceMethod = 8, 0, 0, 0
	header := appendLongs(nil, uint32(width), uint32(height))
	header = append(header, bitDepth, colourType, compressionMethod, filterMethod, interlaceMethod)
	return appendChunk([]byte(pngSignature), "IHDR", header)
}

func finishPNG(file, rows []byte) []byte {
	return appendChunk(appendChunk(file, "IDAT", rows), "IEND", nil)
}

func appendLongs(b []byte, longs ...uint32) []byte {
	for _, n := range longs {
		b = binary.BigEndian.AppendUint32(b, n)
	}
	return b
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = appendLongs(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return appendLongs(file, crc32.ChecksumIEEE(file[start:]))
}
