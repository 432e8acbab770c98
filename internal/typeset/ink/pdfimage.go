package ink

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"strconv"

	"codeberg.org/go-pdf/fpdf"
)

// pdfImage is a raster's streams, compressed once however many documents show it.
type pdfImage struct {
	data, alpha                     []byte
	colourSpace, filter, parameters string
}

func (r *Raster) encodeForPDF() pdfImage {
	if r.jpeg != nil {
		return pdfImage{data: r.jpeg, colourSpace: r.jpegColours, filter: "DCTDecode"}
	}
	image := pdfImage{
		data:        r.deflateColours(),
		colourSpace: "DeviceRGB",
		filter:      "FlateDecode",
		parameters:  fmt.Sprintf("/Predictor 15 /Colors 3 /BitsPerComponent 8 /Columns %d", r.Width),
	}
	if !r.pixels.Opaque() {
		image.alpha = r.deflateAlpha()
	}
	return image
}

// deflateColours gives a clear pixel the colour of a visible one. Readers scale
// colour and alpha separately, so the black that it usually has would show as a fringe.
func (r *Raster) deflateColours() []byte {
	rgb := make([]byte, 3*r.Width)
	for p := r.pixels.Pix; len(p) >= 4; p = p[4:] {
		if p[3] != 0 {
			repeat(rgb, p[0], p[1], p[2])
			break
		}
	}
	return deflateRows(r.Height, len(rgb), func(y int) []byte {
		for p, out := r.row(y), rgb; len(p) >= 4 && len(out) >= 3; p, out = p[4:], out[3:] {
			if p[3] != 0 {
				out[0], out[1], out[2] = p[0], p[1], p[2]
			}
		}
		return rgb
	})
}

func (r *Raster) deflateAlpha() []byte {
	alpha := make([]byte, r.Width)
	return deflateRows(r.Height, len(alpha), func(y int) []byte {
		row := r.row(y)
		for x := range alpha {
			alpha[x] = row[4*x+3]
		}
		return alpha
	})
}

// embedImage returns fpdf's name for the raster, adding it on first use.
//
// fpdf writes images in order of width, and those of equal width in map order.
// So each is registered as a blank, and then replaced through GobDecode, which
// takes a width with a fraction: that settles the order and is not written.
func (p *pdfWriter) embedImage(r *Raster) string {
	if name, ok := p.images[r]; ok {
		return name
	}
	n := len(p.images)
	name := strconv.Itoa(n)
	p.images[r] = name
	image := r.forPDF()
	if image.alpha != nil {
		p.page.flush()
		p.doc.SetAlpha(float64(p.page.alpha)/255, "Normal") // declares the version of PDF that has transparency
	}
	var blank, fields bytes.Buffer
	const dpi, bitsPerComponent = 72, 8
	err := newCanvas(1, 1).writePNG(&blank, dpi)
	order := float64(n) / float64(n+1) // grows with n, and stays below 1
	encoder := gob.NewEncoder(&fields)
	// These are the fields of fpdf.ImageInfoType, in the order that its GobDecode reads them.
	for _, field := range []any{
		image.data,
		image.alpha,
		0, // its object's number, which fpdf gives it later
		float64(r.Width) + order,
		float64(r.Height),
		image.colourSpace,
		[]byte{}, // no palette
		bitsPerComponent,
		image.filter,
		image.parameters,
		[]int{}, // no colour stands for transparency
		1.0,     // points to the document's unit
		float64(dpi),
	} {
		err = errors.Join(err, encoder.Encode(field))
	}
	if info := p.doc.RegisterImageOptionsReader(name, fpdf.ImageOptions{ImageType: "png"}, &blank); info != nil {
		p.doc.SetError(errors.Join(err, info.GobDecode(fields.Bytes())))
	}
	return name
}
