package ink

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
	"pgregory.net/rapid"
)

// Liberation Serif has the widths of Adobe's Times, whose metrics are published.
func TestWidthsAreThoseOfTimes(t *testing.T) {
	f := Serif()
	for _, c := range []struct {
		font *Font
		text string
		want float64
	}{
		{f.Regular, "AV a", 722 + 722 + 250 + 444},
		{f.Italic, "Af", 611 + 278},
		{f.Bold, "Wr", 1000 + 444},
		{f.BoldItalic, "Ł", 611},
		{f.Regular, "−1\u00A0t", 564 + 500 + 250 + 278},
		{f.Regular, "\u2009\u202F\u00AD", 167 + 167},
	} {
		if got := c.font.Width(c.text, 1000); got != c.want {
			t.Errorf("%q is %g wide, want %g", c.text, got, c.want)
		}
	}
}

func TestBoundsAreAboutTheBaseline(t *testing.T) {
	capital, tailed := Serif().Regular.Bounds('H', 100), Serif().Regular.Bounds('p', 100)
	if math.Abs(capital.Y+66) > 1 || capital.Y+capital.Height != 0 || math.Abs(tailed.Y+tailed.Height-21.7) > 1 {
		t.Errorf("H is %v and p is %v", capital, tailed)
	}
}

func TestHasAndBorrows(t *testing.T) {
	f := Serif().Italic
	for _, r := range "aŁσ−∈\u2009\u202F\u00A0\u2011" {
		if !f.Has(r) || f.Borrows(r) != (r == '∈') {
			t.Errorf("%U: has %t, borrows %t", r, f.Has(r), f.Borrows(r))
		}
	}
	for _, r := range []rune{0, '\n', '\t', 0x7F, '魚', '🐟', 0xD800, 0xFFFD, 0xFFFF, 0x202E, -1, math.MaxInt32} {
		if f.Has(r) {
			t.Errorf("has %U", r)
		}
	}
}

func TestParseFontRefusesOtherFiles(t *testing.T) {
	for file, want := range map[string]string{
		"OTTO....": "CFF", "ttcf....": "collection", "wOFF....": "not a TrueType", "": "not a TrueType",
		string(goregular.TTF[:20_000]): "damaged",
	} {
		if _, err := ParseFont([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.8q: got %v, want %q", file, err, want)
		}
	}
}

func TestADamagedFontIsRefusedOrDrawn(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		file := bytes.Clone(goregular.TTF)
		for range 20 {
			file[rapid.IntRange(0, 30_000).Draw(t, "at")] = rapid.Byte().Draw(t, "to")
		}
		if font, err := ParseFont(file); err == nil {
			for _, write := range writers {
				written(t, write, Picture{40, 20, []Mark{Text{Y: 10, Font: font, Size: 9, String: "Agulhas é σ"}}})
			}
		}
	})
}

func TestASubsetHasTheShapesOfItsFont(t *testing.T) {
	original, err := sfnt.Parse(liberationserifregular.TTF)
	if err != nil {
		t.Fatal(err)
	}
	var glyphs []*glyph
	for _, r := range " &8Qgé–σЖ" {
		glyphs = append(glyphs, Serif().Regular.glyph(r))
	}
	slices.SortFunc(glyphs, byChar)
	file, _ := trueType(glyphs)
	subset, err := sfnt.Parse(file)
	if err != nil || checksum(file) != 0xB1B0AFBA {
		t.Fatalf("checksum %X, %v", checksum(file), err)
	}
	for _, g := range glyphs {
		want, _ := loadRune(original, g.char)
		got, err := loadRune(subset, g.char)
		if err != nil || got == nil || got.advance != want.advance || len(got.outline) != len(want.outline) {
			t.Fatalf("%c is %v, %v", g.char, got, err)
		}
		for i, s := range got.outline {
			for j, p := range s.Args[:max(1, int(s.Op))] { // a curve's number is also its count of points
				if d := p.Sub(want.outline[i].Args[j]); max(d.X, -d.X, d.Y, -d.Y) > 1 {
					t.Errorf("%c has %v for %v", g.char, s, want.outline[i])
				}
			}
		}
	}
}
