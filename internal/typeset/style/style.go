// Package style reads the file that gives a series of documents its look.
package style

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// Style is a series' look. Lengths are points.
type Style struct {
	Family                   *ink.Family
	Width, Height            float64 // of a portrait page
	Top, Bottom, Left, Right float64
	Size, LineSpacing        float64
	Justify, NumberSections  bool
	// NumberByAppendix starts each appendix's equations, figures and tables afresh, as A.1.
	NumberByAppendix bool
	Language         string // of a document that names none
	Header, Footer   Running
	Logo             *prose.Image // may be nil
}

// Running is a header or footer.
type Running struct {
	tomlfile.Places
	Left   string `toml:"left"`
	Centre string `toml:"centre"`
	Right  string `toml:"right"`
}

// Fill returns the left, centre and right parts with their placeholders filled in.
func (r Running) Fill(number, date, page string) [3]string {
	fill := strings.NewReplacer("{number}", number, "{date}", date, "{page}", page).Replace
	return [3]string{norm.NFC.String(fill(r.Left)), norm.NFC.String(fill(r.Centre)), norm.NFC.String(fill(r.Right))}
}

// TextWidth is the width of a portrait page's text, in points.
func (s *Style) TextWidth() float64 { return s.Width - s.Left - s.Right }

// format is the newest version of the style file that this program reads.
const format = 1

type file struct {
	Format     int     `toml:"format"`
	Language   string  `toml:"language"`
	Logo       string  `toml:"logo"`
	LogoHeight float64 `toml:"logo_height"`
	Page       page    `toml:"page"`
	Text       text    `toml:"text"`
	Header     Running `toml:"header"`
	Footer     Running `toml:"footer"`
	Fonts      *fonts  `toml:"fonts"`
}

type page struct {
	Paper  string  `toml:"paper"`
	Top    float64 `toml:"top"`
	Bottom float64 `toml:"bottom"`
	Left   float64 `toml:"left"`
	Right  float64 `toml:"right"`
}

type text struct {
	Size             float64 `toml:"size"`
	LineSpacing      float64 `toml:"line_spacing"`
	Justify          bool    `toml:"justify"`
	NumberSections   bool    `toml:"number_sections"`
	NumberByAppendix bool    `toml:"number_by_appendix"`
}

type fonts struct {
	Regular    string `toml:"regular,required"`
	Italic     string `toml:"italic,required"`
	Bold       string `toml:"bold,required"`
	BoldItalic string `toml:"bold_italic,required"`
}

// paper is a size of sheet, in mm.
type paper struct{ width, height float64 }

var papers = map[string]paper{
	"A4":     {210, 297},
	"A5":     {148, 210},
	"Letter": {215.9, 279.4},
	"Legal":  {215.9, 355.6},
}

// reading is a style file as it is checked.
type reading struct {
	places   tomlfile.Places
	readFile func(name string) ([]byte, error)
	faults   fault.List
}

// Parse reads a style file; readFile finds its fonts and logo.
func Parse(source fault.Excerpt, readFile func(name string) ([]byte, error)) (*Style, error) {
	f := file{
		Format: format, Language: "en", LogoHeight: 18,
		Page:   page{Paper: "A4", Top: 25, Bottom: 25, Left: 25, Right: 25},
		Text:   text{Size: 11, LineSpacing: 1.3, Justify: true},
		Header: Running{Right: "{number}"}, Footer: Running{Centre: "{page}"},
	}
	places, err := tomlfile.Decode(source, &f)
	if f.Format != format {
		const newer = "this style has format %d, but this agulhas reads format %d; get a newer agulhas"
		err = places.Of("format").Errorf(newer, f.Format, format)
	}
	if err != nil {
		return nil, err
	}
	r := reading{places: places, readFile: readFile}
	sheet, known := papers[f.Page.Paper]
	if !known {
		unknown := fault.Unknown("paper", f.Page.Paper, slices.Sorted(maps.Keys(papers)))
		return nil, places.Of("page.paper").Errorf("%w", unknown)
	}
	// Margins leave at least half of the paper each way.
	across, down := math.Floor(sheet.width/4), math.Floor(sheet.height/4)
	s := &Style{
		Family:      r.family(f.Fonts),
		Width:       sheet.width * ink.MM,
		Height:      sheet.height * ink.MM,
		Top:         r.within("page.top", f.Page.Top, 15, down) * ink.MM,
		Bottom:      r.within("page.bottom", f.Page.Bottom, 15, down) * ink.MM,
		Left:        r.within("page.left", f.Page.Left, 5, across) * ink.MM,
		Right:       r.within("page.right", f.Page.Right, 5, across) * ink.MM,
		Size:        r.within("text.size", f.Text.Size, 8, 16),
		LineSpacing: r.within("text.line_spacing", f.Text.LineSpacing, 1.1, 2.5),
		Header:      r.running(f.Header),
		Footer:      r.running(f.Footer),

		Justify:          f.Text.Justify,
		NumberSections:   f.Text.NumberSections,
		NumberByAppendix: f.Text.NumberByAppendix,
	}
	if s.Language, err = Language(f.Language); err != nil {
		r.faults.Add(places.Of("language").Errorf("%w", err))
	}
	logoHeight := r.within("logo_height", f.LogoHeight, 3, 50) * ink.MM
	s.Logo = r.logo(f.Logo, logoHeight/s.TextWidth())
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// Language checks the name of a language, and gives it as a BCP 47 tag.
func Language(typed string) (string, error) {
	tag, err := language.Parse(typed)
	if err != nil {
		return "", fmt.Errorf("%q is not the code of a language; write one such as en, en-ZA or fr-CA", typed)
	}
	return tag.String(), nil
}

func (r *reading) within(key string, x, least, most float64) float64 {
	if !(x >= least && x <= most) {
		r.faults.Add(r.places.Of(key).Errorf("%s must be from %g to %g, not %g", key, least, most, x))
	}
	return x
}

var placeholderPattern = regexp.MustCompile(`\{[^{}]*\}`)

func (r *reading) running(line Running) Running {
	valid := []string{"{number}", "{date}", "{page}"}
	check := func(key, typed string) {
		for _, name := range placeholderPattern.FindAllString(typed, -1) {
			if !slices.Contains(valid, name) {
				r.faults.Add(line.Of(key).Errorf("%w", fault.Unknown("placeholder", name, valid)))
			}
		}
	}
	check("left", line.Left)
	check("centre", line.Centre)
	check("right", line.Right)
	return line
}

// load reads and decodes the file that a key names.
func load[T any](r *reading, key, name string, decode func([]byte) (*T, error)) (decoded *T, file []byte) {
	file, err := r.readFile(name)
	if err == nil {
		decoded, err = decode(file)
	}
	if err != nil {
		r.faults.Add(r.places.Of(key).Errorf("%s: %w", name, err))
	}
	return decoded, file
}

func (r *reading) family(f *fonts) *ink.Family {
	if f == nil {
		return ink.Serif()
	}
	face := func(key, name string) *ink.Font {
		font, _ := load(r, "fonts."+key, name, ink.ParseFont)
		return font
	}
	return &ink.Family{
		Regular: face("regular", f.Regular), Italic: face("italic", f.Italic),
		Bold: face("bold", f.Bold), BoldItalic: face("bold_italic", f.BoldItalic),
	}
}

// logo loads the logo, whose height is given as a share of the text's width.
func (r *reading) logo(name string, height float64) *prose.Image {
	if name == "" {
		return nil
	}
	raster, file := load(r, "logo", name, ink.DecodeRaster)
	if raster == nil {
		return nil
	}
	width := height * float64(raster.Width) / float64(raster.Height)
	return &prose.Image{File: file, Raster: raster, Share: min(1, width)}
}
