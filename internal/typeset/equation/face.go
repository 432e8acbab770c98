package equation

import (
	"unicode"

	"agulhas/internal/typeset/ink"
)

// face is how letters and digits are set.
type face uint8

const (
	mathItalic face = iota // letters slanted, digits upright
	boldMath               // the same, in bold
	roman
	italic
	bold
	boldItalic
	calligraphic
	boldCalligraphic
	doubleStruck
	fraktur
	sansSerif
	typewriter
)

var mathFaces = map[string]face{
	"mathrm": roman, "mathit": italic, "mathbf": bold, "boldsymbol": boldMath, "bm": boldMath, "pmb": boldMath,
	"mathcal": calligraphic, "mathscr": calligraphic, "mathbb": doubleStruck, "mathbbm": doubleStruck,
	"mathds": doubleStruck, "mathfrak": fraktur, "mathsf": sansSerif, "mathtt": typewriter,
}

// faceCommands are the names that pandoc knows.
var faceCommands = map[face]string{
	roman: "mathrm", italic: "mathit", bold: "mathbf", boldMath: "boldsymbol", calligraphic: "mathcal",
	doubleStruck: "mathbb", fraktur: "mathfrak", sansSerif: "mathsf", typewriter: "mathtt",
}

// switches change the face for the rest of their braces, to that of the command given.
var switches = map[string]string{
	"rm": "mathrm", "it": "mathit", "bf": "mathbf", "cal": "mathcal", "sf": "mathsf", "tt": "mathtt",
}

// within is what f becomes inside another face: \boldsymbol and \textbf keep their weight.
func (f face) within(outer face, inText bool) face {
	switch {
	case outer == boldMath && f == calligraphic:
		return boldCalligraphic
	case outer == boldMath && f == roman:
		return bold
	case outer == boldMath && f == italic,
		inText && (outer == bold && f == italic || outer == italic && f == bold):
		return boldItalic
	}
	return f
}

// alphabet is where Unicode keeps a face's letters. Those that it had earlier are elsewhere.
type alphabet struct {
	capitalA, smallA, zero rune
	elsewhere              map[rune]rune
}

var alphabets = map[face]alphabet{
	calligraphic: {'𝒜', '𝒶', '0', map[rune]rune{
		'B': 'ℬ', 'E': 'ℰ', 'F': 'ℱ', 'H': 'ℋ', 'I': 'ℐ', 'L': 'ℒ', 'M': 'ℳ', 'R': 'ℛ', 'e': 'ℯ', 'g': 'ℊ', 'o': 'ℴ',
	}},
	boldCalligraphic: {'𝓐', '𝓪', '𝟎', nil},
	doubleStruck: {'𝔸', '𝕒', '𝟘', map[rune]rune{
		'C': 'ℂ', 'H': 'ℍ', 'N': 'ℕ', 'P': 'ℙ', 'Q': 'ℚ', 'R': 'ℝ', 'Z': 'ℤ',
	}},
	fraktur:    {'𝔄', '𝔞', '0', map[rune]rune{'C': 'ℭ', 'H': 'ℌ', 'I': 'ℑ', 'R': 'ℜ', 'Z': 'ℨ'}},
	sansSerif:  {'𝖠', '𝖺', '𝟢', nil},
	typewriter: {'𝙰', '𝚊', '𝟶', nil},
}

// letter is r in this alphabet, or r itself if the alphabet lacks it.
func (a alphabet) letter(r rune) rune {
	switch {
	case a.capitalA == 0:
		return r
	case a.elsewhere[r] != 0:
		return a.elsewhere[r]
	case 'A' <= r && r <= 'Z':
		return a.capitalA + r - 'A'
	case 'a' <= r && r <= 'z':
		return a.smallA + r - 'a'
	case isDigit(r):
		return a.zero + r - '0'
	}
	return r
}

// needsShape says that only the mathematical font has r.
func (s style) needsShape(r rune) bool {
	if s.family.Regular.Has(r) || !unicode.IsGraphic(r) {
		return false
	}
	_, ok := ink.MathShape(r)
	return ok
}

// setShapes sets a word a letter at a time, since some or all are from the mathematical font.
func (w word) setShapes(s style) box {
	const capitals = 0.73 // their height in that font, in ems
	size := -s.family.Regular.Bounds('H', s.em()).Y / capitals
	plain := w.face
	if _, ok := alphabets[plain]; ok {
		plain = roman
	}
	b := box{plain: true}
	for _, typed := range w.text {
		var letter box
		if r := alphabets[w.face].letter(typed); r != typed || s.needsShape(r) {
			letter, _ = shape(r, size)
		} else {
			letter = word{string(r), plain, w.offset}.set(s)
		}
		b.place(letter, b.width, 0)
		b.width += letter.width
		b.italic = letter.italic
	}
	if w.face == calligraphic || w.face == boldCalligraphic {
		b.lean = slant * b.height / 2
	}
	return b
}

// shape is a character of the mathematical font, and the bounds of its ink.
func shape(r rune, size float64) (box, ink.Rect) {
	found, _ := ink.MathShape(r)
	upwards := outline(found.Segments).mapped(func(x, y float64) (float64, float64) { return x, -y })
	b := upwards.box(found.Advance, size)
	bounds := found.Bounds
	b.plain = true
	b.italic = max(0, bounds.X+bounds.Width-found.Advance) * size
	return b, ink.Rect{X: bounds.X * size, Y: bounds.Y * size, Width: bounds.Width * size, Height: bounds.Height * size}
}
