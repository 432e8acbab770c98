package ink

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
)

// Info is a PDF's metadata.
type Info struct {
	Title, Author, Subject string
	Language               string // a BCP 47 tag, or empty
}

// pdfWriter lets fpdf keep the file's structure, and hands it each page's operators ready made.
type pdfWriter struct {
	doc          *fpdf.Fpdf
	faces        map[*Font]*pdfFace
	images       map[*Raster]string // fpdf's name for each
	anchors      map[string]int     // fpdf's link for each
	lastHeight   float64            // of the document's last page
	deepestLevel int                // that the next bookmark may have
	page         pdfPage
}

// WritePDF writes a picture a page. The same pages give the same bytes.
// A link to an anchor that no page has is an error; of two anchors with one name, the first counts.
func WritePDF(w io.Writer, info Info, pages []Picture) error {
	if len(pages) == 0 {
		return errors.New("a PDF needs at least one page")
	}
	for i, page := range pages {
		if err := page.check(); err != nil {
			return fmt.Errorf("page %d: %w", i+1, err)
		}
	}
	doc := newDocument(info, pages[0])
	p := &pdfWriter{
		doc:        doc,
		faces:      embedFonts(doc, pages),
		images:     map[*Raster]string{},
		anchors:    placeAnchors(doc, pages),
		lastHeight: pages[len(pages)-1].Height,
	}
	for _, page := range pages {
		doc.AddPageFormat("P", fpdf.SizeType{Wd: page.Width, Ht: page.Height})
		p.page = newPDFPage(doc, page.Height, p.page.operators)
		walk(page.Marks, placement{scale: 1}, p.draw)
		p.page.flush()
	}
	return doc.Output(w)
}

func newDocument(info Info, first Picture) *fpdf.Fpdf {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: first.Width, Ht: first.Height}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC()) // fpdf insists on dates
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetLineJoinStyle("round")
	doc.SetCreator("agulhas", false)
	doc.SetTitle(pdfString(info.Title), false)
	doc.SetAuthor(pdfString(info.Author), false)
	doc.SetSubject(pdfString(info.Subject), false)
	doc.SetLang(info.Language)
	return doc
}

// pdfString is s in UTF-16. fpdf's own conversion panics on some text.
func pdfString(s string) string {
	if s == "" {
		return ""
	}
	const byteOrderMark = 0xFEFF
	b := appendWords(nil, byteOrderMark)
	for _, unit := range utf16.Encode([]rune(s)) {
		b = appendWords(b, int(unit))
	}
	return string(b)
}

func placeAnchors(doc *fpdf.Fpdf, pages []Picture) map[string]int {
	anchors := map[string]int{}
	for i, page := range pages {
		walk(page.Marks, placement{scale: 1}, func(m Mark, at placement) {
			if a, ok := m.(Anchor); ok && anchors[a.Name] == 0 {
				anchors[a.Name] = doc.AddLink()
				doc.SetLink(anchors[a.Name], max(0, at.point(Point{0, a.Y}).Y), i+1)
			}
		})
	}
	return anchors
}

func (p *pdfWriter) draw(m Mark, at placement) {
	switch m := m.(type) {
	case Text:
		p.page.text(m, at, p.faces[m.Font])
	case Path:
		p.page.path(m, at)
	case Stamps:
		p.page.stamps(m, at)
	case Image:
		p.page.image(m.Rect, at, p.embedImage(m.Raster))
	case Link:
		p.link(m, at.rect(m.Rect))
	case Bookmark:
		level := min(max(m.Level, 0), p.deepestLevel)
		p.deepestLevel = level + 1
		// fpdf measures every bookmark from the top of the last page.
		y := at.point(Point{0, m.Y}).Y + p.lastHeight - p.page.height
		if y == -1 { // to fpdf, "here"
			y -= 0.001
		}
		p.doc.Bookmark(pdfString(m.Title), level, y)
	}
}

func (p *pdfWriter) link(l Link, r Rect) {
	switch {
	case l.URL != "":
		p.doc.LinkString(r.X, r.Y, r.Width, r.Height, asciiURL(l.URL))
	case p.anchors[l.Anchor] != 0:
		p.doc.Link(r.X, r.Y, r.Width, r.Height, p.anchors[l.Anchor])
	default:
		p.doc.SetErrorf("a link leads to %q, which no page has", l.Anchor)
	}
}

// asciiURL escapes the bytes that a PDF's links may not hold.
func asciiURL(url string) string {
	var b strings.Builder
	for _, c := range []byte(url) {
		if c <= ' ' || c > '~' {
			fmt.Fprintf(&b, "%%%02X", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String()
}
