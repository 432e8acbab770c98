package ink

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavumathtexgyre"
	"codeberg.org/go-fonts/dejavu/dejavuserif"
	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifbolditalic"
	"codeberg.org/go-fonts/liberation/liberationserifitalic"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// Font is a parsed TrueType face, safe for concurrent use. Widths are plain
// advances with no kerning, as the PDF sets them.
type Font struct {
	file         *sfnt.Font
	family, name string // "Liberation Serif", "LiberationSerif-Bold"
	bold, italic bool
	glyphs       [256]atomic.Pointer[[256]atomic.Pointer[glyph]] // by a rune's high and low byte
}

// Family is the four faces of a typeface.
type Family struct{ Regular, Italic, Bold, BoldItalic *Font }

// Serif returns the built-in family, Liberation Serif, parsed once.
func Serif() *Family { return serif() }

var (
	serif = sync.OnceValue(func() *Family {
		return &Family{
			Regular:    builtIn(liberationserifregular.TTF),
			Italic:     builtIn(liberationserifitalic.TTF),
			Bold:       builtIn(liberationserifbold.TTF),
			BoldItalic: builtIn(liberationserifbolditalic.TTF),
		}
	})
	fallback = sync.OnceValue(func() *Font { return builtIn(dejavuserif.TTF) })
	mathFont = sync.OnceValue(func() *Font { return builtIn(dejavumathtexgyre.TTF) })
)

// Shape is a character as an outline, at a size of one point.
type Shape struct {
	Segments []Segment
	Advance  float64
	Bounds   Rect
}

// MathShape takes r from DejaVu Math, which has the script and double-struck letters and the rarer signs.
// It is an outline, not text, since whoever opens an SVG is unlikely to have such a font.
func MathShape(r rune) (Shape, bool) {
	g, _ := loadRune(mathFont().file, r) // the built-in font is not damaged
	if g == nil {
		return Shape{}, false
	}
	return Shape{g.segments(), float64(g.advance) / 1000, g.box(1)}, true
}

func builtIn(ttf []byte) *Font {
	file, err := sfnt.Parse(ttf)
	if err != nil {
		panic(err)
	}
	return newFont(file)
}

// ParseFont reads a user's TrueType file.
func ParseFont(ttf []byte) (*Font, error) {
	switch string(ttf[:min(4, len(ttf))]) {
	case "\x00\x01\x00\x00", "true":
	case "OTTO":
		return nil, errors.New("the font has PostScript (CFF) outlines; use its TrueType (.ttf) version")
	case "ttcf":
		return nil, errors.New("the file is a collection of fonts (.ttc); use a .ttf file for each face")
	default:
		return nil, errors.New("the file is not a TrueType font; use a .ttf file")
	}
	file, err := sfnt.Parse(bytes.Clone(ttf))
	for r := ' '; r <= '~' && err == nil; r++ {
		_, err = loadRune(file, r)
	}
	if err != nil {
		return nil, fmt.Errorf("the font is damaged or of an unusual kind (%w); use another copy of it", err)
	}
	return newFont(file), nil
}

func newFont(file *sfnt.Font) *Font {
	// Names go into PDF and SVG unescaped, so only short and plain ones are kept.
	const longestName = 64
	name := func(id sfnt.NameID) string {
		s, _ := file.Name(nil, id) // a font need not have names
		return strings.Map(func(r rune) rune {
			if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == ' ' || r == '-') {
				return r
			}
			return -1
		}, s[:min(len(s), longestName)])
	}
	style := strings.ToLower(name(sfnt.NameIDSubfamily))
	return &Font{
		file:   file,
		family: name(sfnt.NameIDFamily),
		name:   strings.ReplaceAll(name(sfnt.NameIDPostScript), " ", ""),
		bold:   strings.Contains(style, "bold"),
		italic: strings.Contains(style, "italic") || strings.Contains(style, "oblique"),
	}
}

// Has says whether r can be printed, by this font or by the built-in fallback
// (DejaVu Serif), which measuring and all three writers use on their own.
// Any other rune is drawn as U+FFFD.
func (f *Font) Has(r rune) bool { return f.glyph(r).char != unicode.ReplacementChar }

// Borrows says whether r comes from the fallback, whose symbols are large for their size.
func (f *Font) Borrows(r rune) bool {
	source := f.glyph(r).source
	return source != nil && source != f.file
}

// Width is the advance of s.
func (f *Font) Width(s string, size float64) float64 {
	sum := 0
	for _, r := range s {
		sum += f.glyph(r).advance
	}
	return float64(sum) * size / 1000
}

// Bounds is the box of r's ink about its origin on the baseline: Y is negative above it.
func (f *Font) Bounds(r rune, size float64) Rect { return f.glyph(r).box(size) }

func (g *glyph) box(size float64) Rect {
	scaled := func(units fixed.Int26_6) float64 { return float64(units) * (size / unitsPerEm) }
	corner, extent := g.bounds.Min, g.bounds.Max.Sub(g.bounds.Min)
	return Rect{scaled(corner.X), scaled(corner.Y), scaled(extent.X), scaled(extent.Y)}
}

// glyph is what is drawn for r. It is loaded on first use, without a lock.
func (f *Font) glyph(r rune) *glyph {
	const lastChar = 0xFFFD // an embedded font's characters have 16 bits, and the two after this are not characters
	if r < 0 || r > lastChar {
		return replacement()
	}
	block := f.glyphs[r>>8].Load()
	if block == nil {
		f.glyphs[r>>8].CompareAndSwap(nil, new([256]atomic.Pointer[glyph]))
		block = f.glyphs[r>>8].Load()
	}
	slot := &block[r&0xFF]
	if g := slot.Load(); g != nil {
		return g
	}
	slot.CompareAndSwap(nil, f.find(r))
	return slot.Load()
}

// spaces are the blanks that need no glyph, in thousandths of an em.
var spaces = map[rune]int{
	'\u2002': 500, '\u2003': 1000, '\u2009': 167, '\u200A': 83, '\u202F': 167,
	'\u00AD': 0, '\u200B': 0, '\u2060': 0, '\uFEFF': 0,
}

func (f *Font) find(r rune) *glyph {
	if width, ok := spaces[r]; ok {
		return &glyph{char: r, advance: width}
	}
	switch {
	case r == '\u00A0':
		return &glyph{char: r, advance: f.glyph(' ').advance}
	case r == '\u2011': // a hyphen that does not break
		return f.glyph('-')
	case !unicode.IsGraphic(r) || r == unicode.ReplacementChar:
		return replacement()
	}
	// A glyph that is damaged counts as absent.
	if g, _ := loadRune(f.file, r); g != nil {
		return g
	}
	if g, _ := loadRune(fallback().file, r); g != nil {
		return g
	}
	return replacement()
}
