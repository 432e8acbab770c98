package ink

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"sync"
)

// Raster is an image, with its pixel size. It is safe for concurrent use.
type Raster struct {
	Width, Height int

	pixels      *image.NRGBA // with its origin at 0, 0
	jpeg        []byte       // the user's file, when it can be embedded as it is
	jpegColours string       // its colour space, as PDF names it
	forPDF      func() pdfImage
}

// mostPixels bounds an image that is read or written: A4 at 1000 dpi is just below it.
const mostPixels = 100_000_000

// NewRaster wraps pixels, which must not change afterwards.
func NewRaster(pixels image.Image) *Raster {
	bounds := pixels.Bounds()
	plain, ok := pixels.(*image.NRGBA)
	if !ok || bounds.Min != (image.Point{}) {
		// The standard library is only fast at drawing to RGBA.
		flat := image.NewRGBA(image.Rectangle{Max: bounds.Size()})
		draw.Draw(flat, flat.Rect, pixels, bounds.Min, draw.Src)
		plain = unmultiply(flat)
	}
	r := &Raster{Width: bounds.Dx(), Height: bounds.Dy(), pixels: plain}
	r.forPDF = sync.OnceValue(r.encodeForPDF)
	return r
}

// unmultiply divides the colours by their alpha, in place.
func unmultiply(m *image.RGBA) *image.NRGBA {
	for p := m.Pix; len(p) >= 4; p = p[4:] {
		if a := uint32(p[3]); a != 0 && a != 255 {
			for i, c := range p[:3] {
				p[i] = uint8(min(255, (uint32(c)*255+a/2)/a))
			}
		}
	}
	return &image.NRGBA{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}
}

// DecodeRaster reads a user's PNG or JPEG file, refusing absurd sizes first.
// A photograph is turned upright as its EXIF orientation says.
func DecodeRaster(file []byte) (*Raster, error) {
	measure, decode := png.DecodeConfig, png.Decode
	isJPEG := bytes.HasPrefix(file, []byte{0xFF, 0xD8})
	if isJPEG {
		measure, decode = jpeg.DecodeConfig, jpeg.Decode
	} else if !bytes.HasPrefix(file, []byte(pngSignature)) {
		return nil, errors.New("the file is neither a PNG nor a JPEG image; save it as one of those")
	}
	const damaged = "the image is damaged or of an unusual kind (%w); save it again"
	size, err := measure(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf(damaged, err)
	}
	if n := float64(size.Width) * float64(size.Height); n == 0 || n > mostPixels {
		return nil, fmt.Errorf("the image has %d × %d pixels; save it with between 1 and %d million",
			size.Width, size.Height, mostPixels/1_000_000)
	}
	pixels, err := decode(bytes.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf(damaged, err)
	}
	r := NewRaster(pixels)
	if !isJPEG {
		return r, nil
	}
	if o := exifOrientation(file); o != upright {
		return r.reoriented(o)
	}
	switch pixels.(type) {
	case *image.Gray:
		r.jpeg, r.jpegColours = bytes.Clone(file), "DeviceGray"
	case *image.YCbCr:
		r.jpeg, r.jpegColours = bytes.Clone(file), "DeviceRGB"
	}
	return r, nil
}

// reoriented compresses the turned photograph afresh, as it would be huge without loss.
func (r *Raster) reoriented(o orientation) (*Raster, error) {
	r = NewRaster(o.apply(r.pixels))
	var file bytes.Buffer
	opaque := &image.RGBA{Pix: r.pixels.Pix, Stride: r.pixels.Stride, Rect: r.pixels.Rect}
	err := jpeg.Encode(&file, opaque, &jpeg.Options{Quality: 92})
	r.jpeg, r.jpegColours = file.Bytes(), "DeviceRGB"
	return r, err
}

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

// channels compresses n of the four channels, from the first given, as a PNG's rows.
func (r *Raster) channels(first, n int) []byte {
	rows := make([]byte, 0, r.Width*r.Height*n)
	for y := range r.Height {
		for p := r.pixels.Pix[y*r.pixels.Stride:][:4*r.Width]; len(p) >= 4; p = p[4:] {
			for _, c := range p[first : first+n] {
				rows = append(rows, c)
			}
		}
	}
	return deflateRows(rows, r.Width*n)
}
