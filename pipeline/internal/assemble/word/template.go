package word

import (
	"archive/zip"
	"bytes"
	_ "embed"
	"html"
	"math"
	"os"
	"strings"
	"text/template"

	"agulhas/pipeline/internal/assemble/prose"
	"agulhas/pipeline/internal/assemble/style"
)

//go:embed template.xml
var templateXML string

func twips(points float64) int { return int(math.Round(20 * points)) }

// look is what template.xml is filled with.
type look struct {
	*style.Style
	HeaderParts, FooterParts [3]string // as XML runs
}

// writeTemplate writes the reference document from which pandoc takes styles,
// paper, header and footer. Pandoc supplies the parts that it lacks.
func writeTemplate(path string, d *prose.Document, s *style.Style) error {
	parts, err := template.New("").Funcs(template.FuncMap{
		"twips":      twips,
		"halfPoints": func(scale float64) int { return int(math.Round(2 * scale * s.Size)) },
		"times":      func(a, b float64) float64 { return a * b },
	}).Parse(templateXML)
	if err != nil {
		return err
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	filling := look{s, runs(s.Header, d), runs(s.Footer, d)}
	for _, name := range []string{"word/document.xml", "word/_rels/document.xml.rels", "word/styles.xml", "word/header1.xml", "word/footer1.xml"} {
		part, err := archive.Create(name)
		if err != nil {
			return err
		}
		if err := parts.ExecuteTemplate(part, name, filling); err != nil {
			return err
		}
	}
	if err := archive.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o600)
}

// runs is a header or footer as XML, with a field for the page's number.
func runs(line style.Running, d *prose.Document) [3]string {
	const page, opening, closing = "\x00", `<w:r><w:t xml:space="preserve">`, `</w:t></w:r>`
	parts := line.Fill(d.Number, d.Front.Date, page)
	for i, words := range parts {
		field := closing + `<w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>` + opening
		parts[i] = opening + strings.ReplaceAll(html.EscapeString(words), page, field) + closing
	}
	return parts
}
