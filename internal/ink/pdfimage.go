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
		data:        r.channels(0, 3),
		colourSpace: "DeviceRGB",
		filter:      "FlateDecode",
		parameters:  fmt.Sprintf("/Predictor 15 /Colors 3 /BitsPerComponent 8 /Columns %d", r.Width),
	}
	if !r.pixels.Opaque() {
		image.alpha = r.channels(3, 1)
	}
	return image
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
	err := newCanvas(1, 1).writePNG(&blank, 72)
	encoder := gob.NewEncoder(&fields)
	for _, field := range []any{
		image.data, image.alpha, 0, float64(r.Width) + float64(n)/float64(n+1), float64(r.Height),
		image.colourSpace, []byte{}, 8, image.filter, image.parameters, []int{}, 1.0, 72.0,
	} {
		err = errors.Join(err, encoder.Encode(field))
	}
	if info := p.doc.RegisterImageOptionsReader(name, fpdf.ImageOptions{ImageType: "png"}, &blank); info != nil {
		p.doc.SetError(errors.Join(err, info.GobDecode(fields.Bytes())))
	}
	return name
}
