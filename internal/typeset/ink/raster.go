package ink

import (
	"bytes"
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

const jpegSignature = "\xFF\xD8"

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
	isJPEG := bytes.HasPrefix(file, []byte(jpegSignature))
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
	pixels := o.apply(r.pixels)
	// A photograph is opaque, so its bytes are also those of an RGBA, which the encoder is fast at.
	opaque := &image.RGBA{Pix: pixels.Pix, Stride: pixels.Stride, Rect: pixels.Rect}
	var file bytes.Buffer
	err := jpeg.Encode(&file, opaque, &jpeg.Options{Quality: 92})
	turned := NewRaster(pixels)
	turned.jpeg, turned.jpegColours = file.Bytes(), "DeviceRGB"
	return turned, err
}

// row is the red, green, blue and alpha of each pixel at a height.
func (r *Raster) row(y int) []byte { return r.pixels.Pix[y*r.pixels.Stride:][:4*r.Width] }

// Bytes gives the pixels' red, green, blue and alpha, row by row. They must not be changed.
func (r *Raster) Bytes() []byte { return r.pixels.Pix }
