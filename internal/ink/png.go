package ink

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"sync"

	"github.com/klauspost/compress/zlib"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// WritePNG rasterises p.
func WritePNG(w io.Writer, p Picture, dpi int) error {
	if err := p.check(); err != nil {
		return err
	}
	scale := float64(dpi) / 72
	width, height := max(1, math.Round(p.Width*scale)), max(1, math.Round(p.Height*scale))
	if dpi < 1 || width*height > mostPixels {
		return fmt.Errorf("cannot draw %.0f × %.0f mm at %d dpi; choose a dpi that gives between 1 and %d million pixels",
			p.Width/MM, p.Height/MM, dpi, mostPixels/1_000_000)
	}
	c := newCanvas(int(width), int(height))
	defer canvases.Put(c)
	walk(p.Marks, placement{scale: scale}, c.draw)
	return c.writePNG(w, dpi)
}

func (c *canvas) writePNG(w io.Writer, dpi int) error {
	const rgb = 2
	perMetre := uint32(math.Round(float64(dpi) / 0.0254))
	file := appendChunk([]byte(pngSignature), "IHDR", pngHeader(c.width, c.height, rgb))
	file = appendChunk(file, "pHYs", append(appendLongs(nil, perMetre, perMetre), 1))
	_, err := w.Write(finishPNG(file, deflateRows(c.rgb, 3*c.width)))
	return err
}

func pngHeader(width, height int, colourType byte) []byte {
	return append(appendLongs(nil, uint32(width), uint32(height)), 8, colourType, 0, 0, 0)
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

var compressors = sync.Pool{New: func() any {
	z, _ := zlib.NewWriterLevel(nil, 2) // only a level out of range fails
	return z
}}

// compress returns what write writes, as a zlib stream. Writing to memory cannot fail.
func compress(write func(func([]byte))) []byte {
	var out bytes.Buffer
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(&out)
	write(func(b []byte) { _, _ = z.Write(b) })
	_ = z.Close()
	return out.Bytes()
}

func deflate(data []byte) []byte { return compress(func(put func([]byte)) { put(data) }) }

// deflateRows compresses each row as its difference from the one above, which is PNG's filter 2.
func deflateRows(pixels []byte, rowSize int) []byte {
	return compress(func(put func([]byte)) {
		above, filtered := make([]byte, rowSize), make([]byte, 1+rowSize)
		filtered[0] = 2
		for ; len(pixels) > 0; above, pixels = pixels[:rowSize], pixels[rowSize:] {
			subtract(filtered[1:], pixels[:rowSize], above)
			put(filtered)
		}
	})
}

// subtract takes b from a, eight bytes at a time.
func subtract(out, a, b []byte) {
	const high = 0x8080808080808080
	for ; len(a) >= 8 && len(b) >= 8 && len(out) >= 8; out, a, b = out[8:], a[8:], b[8:] {
		x, y := binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)
		binary.LittleEndian.PutUint64(out, ((x|high)-(y&^high))^((x^^y)&high))
	}
	for i := range a {
		out[i] = a[i] - b[i]
	}
}
