package ink

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image/color"
	"io"
	"strings"
	"unicode/utf8"
)

// WriteSVG writes p with its text as text. The file needs no other, and has
// no ids or style sheet, so several can stand in one HTML page.
func WriteSVG(w io.Writer, p Picture) error {
	if err := p.check(); err != nil {
		return err
	}
	s := &svgWriter{}
	width, height := appendNumber(nil, p.Width), appendNumber(nil, p.Height)
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`+
		` width="%[1]spt" height="%[2]spt" viewBox="0 0 %[1]s %[2]s" font-family="%[3]s" stroke-linejoin="round"`+
		` style="font-kerning:none;font-variant-ligatures:none;text-rendering:geometricPrecision">`+"\n"+
		`<rect width="%[1]s" height="%[2]s" fill="#ffffff"/>`+"\n", width, height, svgFamilies)
	walk(p.Marks, placement{scale: 1}, s.draw)
	s.WriteString("</svg>\n")
	_, err := s.WriteTo(w)
	return err
}

// SVGElements writes marks on one line, for an <svg> element that stands within a page's text and takes its font.
func SVGElements(marks []Mark) []byte {
	s := &svgWriter{}
	walk(marks, placement{scale: 1}, s.draw)
	return bytes.ReplaceAll(s.Bytes(), []byte(">\n"), []byte(">"))
}

// svgFamilies starts with two faces whose widths are the same.
const svgFamilies = "'Liberation Serif', 'Times New Roman', 'DejaVu Serif', serif"

type svgWriter struct{ bytes.Buffer }

func (s *svgWriter) draw(m Mark, at placement) {
	switch m := m.(type) {
	case Text:
		s.text(m, at)
	case Path:
		if m.filled() || m.stroked() {
			s.WriteString("<path")
			s.style(m, at.scale)
			s.outline(m.Segments, at)
		}
	case Stamps:
		s.WriteString("<g")
		s.style(m.Shape, at.scale)
		s.WriteString(">\n")
		for _, p := range m.At {
			s.WriteString("<path")
			s.outline(m.Shape.Segments, at.moved(p))
		}
		s.WriteString("</g>\n")
	case Image:
		s.image(m, at)
	}
}

func (s *svgWriter) attribute(name string, values ...float64) {
	b := append(s.AvailableBuffer(), ' ')
	b = append(b, name...)
	b = append(b, `="`...)
	b = appendNumbers(b, values...)
	b[len(b)-1] = '"' // in place of the last space
	s.Write(b)
}

func (s *svgWriter) colour(name string, c color.NRGBA) {
	fmt.Fprintf(s, ` %s="#%02x%02x%02x"`, name, c.R, c.G, c.B)
	if c.A < 255 {
		s.attribute(name+"-opacity", float64(c.A)/255)
	}
}

func (s *svgWriter) style(p Path, scale float64) {
	if p.filled() {
		s.colour("fill", p.Fill)
	} else {
		s.WriteString(` fill="none"`)
	}
	if p.stroked() {
		s.colour("stroke", p.Stroke)
		s.attribute("stroke-width", p.Width*scale)
		if dashes := p.dashes(scale); dashes != nil {
			s.attribute("stroke-dasharray", dashes...)
		}
	}
}

var svgVerbs = [...]byte{MoveTo: 'M', LineTo: 'L', CurveTo: 'C', Close: 'Z'}

// outline ends a path element.
func (s *svgWriter) outline(segments []Segment, at placement) {
	b := append(s.AvailableBuffer(), ` d="`...)
	for i := range segments {
		b = append(b, svgVerbs[segments[i].Verb])
		for _, p := range segments[i].points() {
			p = at.point(p).rounded()
			b = appendNumbers(b, p.X, p.Y)
		}
		b = bytes.TrimSuffix(b, []byte{' '})
	}
	s.Write(append(b, "\"/>\n"...))
}

// position puts an element's own origin where at has it, and turns it.
func (s *svgWriter) position(at placement) {
	p := at.origin.rounded()
	s.attribute("x", p.X)
	s.attribute("y", p.Y)
	if at.turns != 0 {
		fmt.Fprintf(s, ` transform="rotate(%d %g %g)"`, -90*at.turns, p.X, p.Y)
	}
}

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;")

func (s *svgWriter) text(t Text, at placement) {
	if t.String == "" {
		return
	}
	s.WriteString(`<text xml:space="preserve"`)
	s.position(at.moved(Point{t.X, t.Y}))
	s.attribute("font-size", t.Size*at.scale)
	if family := t.Font.family; family != Serif().Regular.family {
		fmt.Fprintf(s, ` font-family="'%s', %s"`, family, svgFamilies)
	}
	if t.Font.bold {
		s.WriteString(` font-weight="bold"`)
	}
	if t.Font.italic {
		s.WriteString(` font-style="italic"`)
	}
	if t.WordSpacing != 0 {
		s.attribute("word-spacing", t.WordSpacing*at.scale)
	}
	s.colour("fill", t.colour())
	// Every character that XML forbids is one that no font prints.
	printable := strings.Map(func(r rune) rune {
		if t.Font.Has(r) {
			return r
		}
		return utf8.RuneError
	}, t.String)
	fmt.Fprintf(s, ">%s</text>\n", xmlEscapes.Replace(printable))
}

func (s *svgWriter) image(m Image, at placement) {
	r := m.Raster
	kind, file := "jpeg", r.jpeg
	if file == nil {
		kind = "png"
		file = finishPNG(startPNG(r.Width, r.Height, truecolourWithAlpha), deflateRows(r.Height, 4*r.Width, r.row))
	}
	s.WriteString(`<image preserveAspectRatio="none"`)
	s.position(at.moved(Point{m.X, m.Y}))
	s.attribute("width", m.Width*at.scale)
	s.attribute("height", m.Height*at.scale)
	fmt.Fprintf(s, ` xlink:href="data:image/%s;base64,%s"/>`+"\n", kind, base64.StdEncoding.EncodeToString(file))
}
