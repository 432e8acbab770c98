package ink

import (
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/encoding/charmap"
)

// A face is embedded as one or more fonts of a byte a character. Unlike fpdf's
// two-byte fonts these cost almost nothing to add, and word spacing applies to them.
type pdfFont struct {
	key    string      // fpdf's name for it
	glyphs [256]*glyph // by code
}

// asciiCodes is how many codes ASCII keeps. Other characters take those above.
const asciiCodes = 128

// pdfCode is how a glyph is written.
type pdfCode struct {
	font *pdfFont
	code byte
}

// pdfFace holds the code of each glyph that a document uses from one Font.
type pdfFace struct {
	ascii [asciiCodes]pdfCode
	other map[*glyph]pdfCode
}

func (f *pdfFace) code(g *glyph) pdfCode {
	if g.char < asciiCodes {
		return f.ascii[g.char]
	}
	return f.other[g]
}

func (f *pdfFace) set(g *glyph, c pdfCode) {
	if g.char < asciiCodes {
		f.ascii[g.char] = c
	} else {
		f.other[g] = c
	}
}

// embedFonts adds to the document just the glyphs that the pages use.
func embedFonts(doc *fpdf.Fpdf, pages []Picture) map[*Font]*pdfFace {
	faces := map[*Font]*pdfFace{}
	var order []*Font
	used := pdfCode{code: 1} // marks a glyph until assignCodes gives it its own
	for _, page := range pages {
		walk(page.Marks, placement{}, func(m Mark, _ placement) {
			t, ok := m.(Text)
			if !ok || t.String == "" {
				return
			}
			face := faces[t.Font]
			if face == nil {
				face = &pdfFace{other: map[*glyph]pdfCode{}}
				face.ascii[' '] = used // a no-break space is drawn as this too
				faces[t.Font] = face
				order = append(order, t.Font)
			}
			for _, r := range t.String {
				face.set(t.Font.glyph(r), used)
			}
		})
	}
	for i, font := range order {
		for j, part := range faces[font].assignCodes(font) {
			part.key = fmt.Sprintf("f%03d-%03d", i, j)
			part.embed(doc, font)
		}
	}
	return faces
}

func byChar(a, b *glyph) int { return cmp.Compare(a.char, b.char) }

// assignCodes keeps the Windows-1252 code of each character that has one. The
// rest take the free codes above 127, of as many fonts as they need.
func (f *pdfFace) assignCodes(font *Font) []*pdfFont {
	parts := []*pdfFont{{}}
	assign := func(g *glyph, code byte) {
		part := parts[len(parts)-1]
		part.glyphs[code] = g
		f.set(g, pdfCode{part, code})
	}
	for r, c := range f.ascii {
		if c.code != 0 {
			assign(font.glyph(rune(r)), byte(r))
		}
	}
	var rest []*glyph
	for _, g := range slices.SortedFunc(maps.Keys(f.other), byChar) {
		if code, ok := standardCode(g); ok {
			assign(g, code)
		} else {
			rest = append(rest, g)
		}
	}
	for _, g := range rest {
		free := slices.Index(parts[len(parts)-1].glyphs[asciiCodes:], nil)
		if free < 0 {
			parts = append(parts, &pdfFont{})
			free = 0
		}
		assign(g, byte(asciiCodes+free))
	}
	return parts
}

// standardCode leaves out the soft hyphen, whose code a reader would draw as a hyphen.
func standardCode(g *glyph) (byte, bool) {
	code, ok := charmap.Windows1252.EncodeRune(g.char)
	return code, ok && g.char != '\u00AD'
}

// fontDefinition is fpdf's JSON description of a font.
type fontDefinition struct {
	Tp, Name, File, Diff string
	Desc                 fpdf.FontDescType
	Cw                   [256]int
	OriginalSize         int
}

func (p *pdfFont) embed(doc *fpdf.Fpdf, font *Font) {
	def := fontDefinition{Tp: "TrueType", File: p.key + ".z"}
	var glyphs []*glyph
	for code, g := range p.glyphs {
		if g == nil {
			continue
		}
		glyphs = append(glyphs, g)
		def.Cw[code] = g.advance
		if _, ok := standardCode(g); !ok {
			def.Diff += fmt.Sprintf("%d /%s ", code, g.name())
		}
	}
	slices.SortFunc(glyphs, byChar)
	file, box := trueType(glyphs)
	def.OriginalSize = len(file)
	def.Name = subsetTag(p.key, file) + "+" + cmp.Or(font.name, "Font")
	def.Desc = describe(font, box)
	text, err := json.Marshal(def)
	doc.SetError(err)
	doc.AddFontFromBytes(p.key, "", text, deflate(file))
}

// subsetTag is the six capitals that tell one subset of a font from another.
func subsetTag(key string, file []byte) string {
	hash := crc32.Update(crc32.ChecksumIEEE(file), crc32.IEEETable, []byte(key))
	const letters = 26
	var tag [6]byte
	for i := range tag {
		tag[i] = byte('A' + hash%letters)
		hash /= letters
	}
	return string(tag[:])
}

// describe gives a font's descriptor. A reader needs its stems and slant only to
// choose a substitute, and the font is embedded, so typical values do.
func describe(font *Font, box fixed.Rectangle26_6) fpdf.FontDescType {
	const regularStem, boldStem = 80, 140 // thousandths of an em
	const italicAngle = -15               // degrees
	thousandths := func(x fixed.Int26_6) int { return int(x) * 1000 / unitsPerEm }
	d := fpdf.FontDescType{
		Ascent:    -thousandths(font.glyph('d').bounds.Min.Y),
		Descent:   -thousandths(font.glyph('p').bounds.Max.Y),
		CapHeight: -thousandths(font.glyph('H').bounds.Min.Y),
		Flags:     fpdf.FontFlagNonsymbolic,
		StemV:     regularStem,
	}
	d.FontBBox.Xmin, d.FontBBox.Ymin = thousandths(box.Min.X), -thousandths(box.Max.Y)
	d.FontBBox.Xmax, d.FontBBox.Ymax = thousandths(box.Max.X), -thousandths(box.Min.Y)
	if font.italic {
		d.Flags |= fpdf.FontFlagItalic
		d.ItalicAngle = italicAngle
	}
	if font.bold {
		d.StemV = boldStem
	}
	return d
}
