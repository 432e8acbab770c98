package ink

import (
	"bytes"
	"image/color"
	"slices"

	"codeberg.org/go-pdf/fpdf"
)

// pdfPage writes a page's operators. It remembers the graphics state, so as to write only changes.
type pdfPage struct {
	doc       *fpdf.Fpdf
	height    float64
	operators []byte

	fill, stroke      [3]uint8
	alpha             uint8
	width             float64
	dashes            []float64
	font              *pdfFont
	size, wordSpacing float64
}

func newPDFPage(doc *fpdf.Fpdf, height float64, spare []byte) pdfPage {
	return pdfPage{doc: doc, height: height, operators: spare[:0], alpha: 255}
}

// flush must come before any call that makes fpdf write to the page.
func (p *pdfPage) flush() {
	if len(p.operators) > 0 {
		p.doc.RawWriteBuf(bytes.NewReader(p.operators))
		p.operators = p.operators[:0]
	}
}

func (p *pdfPage) op(name string, operands ...float64) {
	p.operators = append(appendNumbers(p.operators, operands...), name...)
}

// flip turns a point into PDF's coordinates, whose y grows upwards.
func (p *pdfPage) flip(at Point) Point { return Point{at.X, p.height - at.Y}.rounded() }

// frame writes the matrix that puts PDF's origin and axes where at has them.
func (p *pdfPage) frame(name string, at placement) {
	x := at.vector(Point{1, 0})
	origin := p.flip(at.origin)
	p.op(name, x.X, -x.Y, x.Y, x.X, origin.X, origin.Y)
}

func (p *pdfPage) setAlpha(alpha uint8) {
	if alpha != p.alpha {
		p.alpha = alpha
		p.flush()
		p.doc.SetAlpha(float64(alpha)/255, "Normal")
	}
}

func (p *pdfPage) setColour(name string, current *[3]uint8, c color.NRGBA) {
	p.setAlpha(c.A)
	if rgb := [3]uint8{c.R, c.G, c.B}; rgb != *current {
		*current = rgb
		p.op(name, float64(c.R)/255, float64(c.G)/255, float64(c.B)/255)
	}
}

func (p *pdfPage) setPen(path Path, scale float64) {
	p.setColour("RG\n", &p.stroke, path.Stroke)
	if width := path.Width * scale; width != p.width {
		p.width = width
		p.op("w\n", width)
	}
	if dashes := path.dashes(scale); !slices.Equal(dashes, p.dashes) {
		p.dashes = dashes
		p.op("[")
		p.op("] 0 d\n", dashes...)
	}
}

// paint fills and strokes the outline that trace writes, and which ends with the operator it is given.
func (p *pdfPage) paint(path Path, scale float64, trace func(operator string)) {
	if path.filled() {
		p.setColour("rg\n", &p.fill, path.Fill)
		if path.stroked() && path.Fill.A == 255 && path.Stroke.A == 255 {
			p.setPen(path, scale)
			trace("B\n")
			return
		}
		trace("f\n")
	}
	if path.stroked() {
		p.setPen(path, scale)
		trace("S\n")
	}
}

// pathOperators has PDF's operator for each Verb: move, line, curve and close.
const pathOperators = "mlch"

func (p *pdfPage) appendOutline(b []byte, segments []Segment, at placement) []byte {
	for i := range segments {
		for _, point := range segments[i].points() {
			point = p.flip(at.point(point))
			b = appendNumbers(b, point.X, point.Y)
		}
		b = append(b, pathOperators[segments[i].Verb], ' ')
	}
	return b
}

func (p *pdfPage) path(path Path, at placement) {
	p.paint(path, at.scale, func(operator string) {
		p.operators = append(p.appendOutline(p.operators, path.Segments, at), operator...)
	})
}

// stamps repeats the very same bytes for each, which compresses well.
func (p *pdfPage) stamps(s Stamps, at placement) {
	outline := p.appendOutline(nil, s.Shape.Segments, placement{Point{0, p.height}, at.scale, at.turns})
	for _, point := range s.At {
		p.paint(s.Shape, at.scale, func(operator string) {
			p.op("q ")
			p.frame("cm ", placement{origin: at.point(point), scale: 1})
			p.operators = append(p.operators, outline...)
			p.op(operator)
			p.op("Q ")
		})
	}
}

// text writes a run for each stretch that one of the face's fonts can set.
func (p *pdfPage) text(t Text, at placement, face *pdfFace) {
	if t.String == "" || t.Size == 0 {
		return
	}
	p.setColour("rg\n", &p.fill, t.colour())
	if spacing := t.WordSpacing * at.scale; spacing != p.wordSpacing {
		p.wordSpacing = spacing
		p.op("Tw ", spacing)
	}
	const endRun = ")Tj ET\n"
	var run *pdfFont
	for _, r := range t.String {
		g := t.Font.glyph(r)
		c := face.code(g)
		if c.font != run {
			if run != nil {
				p.op(endRun)
			}
			run = c.font
			p.setFont(run, t.Size*at.scale)
			p.op("BT ")
			p.frame("Tm (", placement{at.point(Point{t.X, t.Y}), 1, at.turns})
		}
		if c.code == '(' || c.code == ')' || c.code == '\\' {
			p.operators = append(p.operators, '\\')
		}
		p.operators = append(p.operators, c.code)
		t.X += t.advance(g)
	}
	p.op(endRun)
}

func (p *pdfPage) setFont(font *pdfFont, size float64) {
	if font != p.font || size != p.size {
		p.font, p.size = font, size
		p.flush()
		p.doc.SetFont(font.key, "", size)
	}
}

func (p *pdfPage) image(r Rect, at placement, name string) {
	const thinnest = 0.01 // points; anything less cannot be seen
	width, height := r.Width*at.scale, r.Height*at.scale
	if width < thinnest || height < thinnest {
		return
	}
	p.setAlpha(255)
	p.op("q ")
	p.frame("cm", placement{at.point(Point{r.X, r.Y + r.Height}), 1, at.turns})
	p.flush()
	p.doc.ImageOptions(name, 0, p.height-height, width, height, false, fpdf.ImageOptions{}, 0, "")
	p.op("Q\n")
}
