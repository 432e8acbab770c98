package equation

import (
	"strings"
	"unicode/utf8"

	"agulhas/internal/typeset/ink"
)

// word is a letter, a number, a function's name or text.
type word struct {
	text   string
	face   face
	offset int
}

// letters is a box as high and deep as the text's ink.
func (s style) letters(text string, font *ink.Font, size float64, offset int) box {
	b := box{width: font.Width(text, size), plain: true}
	for _, r := range text {
		if !font.Has(r) {
			s.fail(errorAt(offset, "the font has no %q (%U); use another character", r, r))
		}
		bounds := font.Bounds(r, size)
		b.height, b.depth = max(b.height, -bounds.Y), max(b.depth, bounds.Y+bounds.Height)
	}
	if text != "" {
		b.marks = []ink.Mark{ink.Text{Font: font, Size: size, String: text}}
	}
	return b
}

func (w word) set(s style) box {
	if _, ok := alphabets[w.face]; ok || strings.ContainsFunc(w.text, s.needsShape) {
		return w.setShapes(s)
	}
	first, _ := utf8.DecodeRuneInString(w.text)
	last, _ := utf8.DecodeLastRuneInString(w.text)
	em := s.em()
	font := s.family.Regular
	switch {
	case w.face == italic, w.face == mathItalic && slanted(first):
		font = s.family.Italic
	case w.face == boldItalic, w.face == boldMath && slanted(first):
		font = s.family.BoldItalic
	case w.face == bold, w.face == boldMath:
		font = s.family.Bold
	}
	text := s.letters(w.text, font, em, w.offset)
	if w.text == "" || font != s.family.Italic && font != s.family.BoldItalic {
		return text
	}
	// A text italic's f, j and p reach under their neighbours, which a variable may do only a little.
	const room = 0.025
	before := max(0, 0.6*(room*em-font.Bounds(first, em).X))
	end := font.Bounds(last, em)
	b := box{width: before + text.width, plain: true}
	b.place(text, before, 0)
	b.italic = max(0, end.X+end.Width+room*em-font.Width(string(last), em))
	b.lean = (before-b.italic)/2 + slant*text.height*0.45
	return b
}

// symbol is any character but a letter or a digit.
type symbol struct {
	char   rune
	offset int
}

func (y symbol) set(s style) box {
	em := s.em()
	switch y.char {
	case '∑', '∏', '∐', '⋃', '⋂', '⨁', '⨂':
		size := 1.1 * em
		if s.level == display {
			size = 1.55 * em
		}
		if s.needsShape(y.char) { // that font's are large already
			size *= 0.8
		}
		b := y.onAxis(s, size, 0.07)
		b.plain = false
		return b
	case '′':
		// The font's prime is a superscript already, and TeX's becomes one.
		prime := s.letters("′", s.family.Regular, 1.5*em, y.offset)
		prime.depth = -prime.height / 2
		b := box{width: 0.9 * prime.width, plain: true}
		b.place(prime, 0, 0.5*em-prime.height)
		return b
	case '⋯':
		return repeated(symbol{'·', y.offset}.set(s), 3, 0.17*em)
	case '⋮', '⋱':
		point := symbol{'.', y.offset}.set(s)
		var b box
		step := 0.0
		if y.char == '⋱' {
			step = 0.35 * em
		}
		for i := range 3 {
			b.place(point, float64(i)*step, float64(2-i)*0.3*em)
		}
		b.width = point.width + 2*step
		return b
	case '≪':
		return repeated(symbol{'<', y.offset}.set(s), 2, -0.33*em)
	case '≫':
		return repeated(symbol{'>', y.offset}.set(s), 2, -0.33*em)
	case '∣':
		return symbol{'|', y.offset}.set(s)
	case '|':
		return y.onAxis(s, em, 0.1)
	case '/':
		return y.onAxis(s, 1.15*em, 0.03)
	case '‖':
		return repeated(symbol{'|', y.offset}.set(s), 2, -0.1*em)
	case '⟨', '⟩', '⌊', '⌋', '⌈', '⌉':
		return s.drawnDelimiter(y.char, 0.92)
	}
	if s.family.Regular.Borrows(y.char) || s.needsShape(y.char) {
		const borrowedSize = 0.82 // the other fonts' signs are large for their size
		em *= borrowedSize
	}
	if c := classOf(y.char); c == binary || c == relation {
		return y.onAxis(s, em, 0.06)
	}
	b, _ := y.glyph(s, em)
	return b
}

// glyph returns the symbol's box, and the bounds of its ink.
func (y symbol) glyph(s style, size float64) (box, ink.Rect) {
	if s.needsShape(y.char) {
		return shape(y.char, size)
	}
	font := s.family.Regular
	return s.letters(string(y.char), font, size, y.offset), font.Bounds(y.char, size)
}

// onAxis centres the ink on the axis, with a margin in ems on each side. A text font's signs sit higher.
func (y symbol) onAxis(s style, size, margin float64) box {
	em := s.em()
	sign, bounds := y.glyph(s, size)
	sign.depth = bounds.Y + bounds.Height
	b := box{width: bounds.Width + 2*margin*em, plain: true}
	b.place(sign, margin*em-bounds.X, axis*em+bounds.Y+bounds.Height/2)
	return b
}

func repeated(c box, times int, gap float64) box {
	b := box{width: -gap, plain: true}
	for range times {
		b.width += gap
		b.append(c)
	}
	return b
}
