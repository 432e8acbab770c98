package word

import (
	"archive/zip"
	"bytes"
	"cmp"
	_ "embed"
	"encoding/xml"
	"math"
	"os"
	"strings"
	"text/template"

	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

//go:embed template.xml
var templateXML string

var parts = template.Must(template.New("").Funcs(template.FuncMap{
	"twips":  twips,
	"escape": escape,
	"times":  func(a, b float64) float64 { return a * b },
}).Parse(templateXML))

// twips is a length in Word's unit, a twentieth of a point.
func twips(points float64) int { return int(math.Round(20 * points)) }

func halfPoints(points float64) int { return int(math.Round(2 * points)) }

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder does not fail
	return escaped.String()
}

// look is what template.xml is filled with.
type look struct {
	*style.Style
	Document *prose.Document
}

// running is a header or a footer, as XML runs across a page.
type running struct {
	Parts        [3]string
	Middle, Edge int // its tabs
}

// Running is a header or footer, with a field for the page's number.
func (l look) Running(line style.Running, landscape bool) running {
	const number, opening, closing = "\x00", `<w:r><w:t xml:space="preserve">`, `</w:t></w:r>`
	const field = closing + `<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>` + opening
	width := page{l.Style, landscape}.TextWidth()
	r := running{Middle: twips(width / 2), Edge: twips(width)}
	for i, words := range line.Fill(l.Document.Number, l.Document.Front.Date, number) {
		pieces := strings.Split(words, number)
		for k := range pieces {
			pieces[k] = escape(pieces[k])
		}
		r.Parts[i] = opening + strings.Join(pieces, field) + closing
	}
	return r
}

// Scaled is a multiple of the text's size, in half points.
func (l look) Scaled(scale float64) int { return halfPoints(scale * l.Size) }

// TableSizes lists the sizes that a table's type may have, in half points.
func (l look) TableSizes() (sizes []int) {
	const smallest = 12
	for size := smallest; size <= halfPoints(l.Size); size++ {
		sizes = append(sizes, size)
	}
	return sizes
}

// Language is the document's, by which Word checks its spelling.
func (l look) Language() string { return cmp.Or(l.Document.Language, "en-GB") }

func (l look) part(name string) (string, error) {
	var filled strings.Builder
	err := parts.ExecuteTemplate(&filled, name, l)
	return filled.String(), err
}

// writeTemplate writes the reference document from which pandoc takes styles,
// headers and footers. Pandoc supplies the parts that it lacks.
func (l look) writeTemplate(path string) error {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range []string{
		bodyPart, "word/_rels/document.xml.rels", "word/styles.xml",
		"word/header1.xml", "word/footer1.xml", "word/header2.xml", "word/footer2.xml",
	} {
		content, err := l.part(name)
		if err != nil {
			return err
		}
		if err := writePart(archive, name, content); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o600)
}
