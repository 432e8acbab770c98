package typeset_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/layout"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

func sampleReport(t *testing.T) []byte {
	look := styleOf(t, `logo = "logo.png"`)
	second := must(parse(t, "second", fault.Excerpt{File: "second.md", Text: `+++
title = "A second paper"
number = "EXAMPLE-2"
+++
# Only section
See @fig:photo.

### A skipped level

![A photograph.](photo.png){#fig:photo width=50%}
`}))(t)
	pages := []*layout.Pages{must(layout.Typeset(samplePaper(t, "first"), look))(t), must(layout.Typeset(second, look))(t)}
	var pdf bytes.Buffer
	if err := layout.WriteReport(&pdf, layout.Cover{Title: "The report", Notice: "Not advice."}, look, pages); err != nil {
		t.Fatal(err)
	}
	return pdf.Bytes()
}

// pageTexts is each page's words as poppler reads them.
func pageTexts(t *testing.T, pdf []byte) []string {
	var pages []string
	for page := range strings.SplitSeq(strings.TrimSuffix(run(t, pdf, "pdftotext", "-layout", "FILE", "-"), "\f"), "\f") {
		pages = append(pages, strings.Join(strings.Fields(page), " "))
	}
	return pages
}

func wantAll(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in: %.2000s", phrase, text)
		}
	}
}

func pdfOf(t *testing.T, d *prose.Document, look *style.Style) []byte {
	var pdf bytes.Buffer
	if err := must(layout.Typeset(d, look))(t).WritePDF(&pdf); err != nil {
		t.Fatal(err)
	}
	return pdf.Bytes()
}

func TestPaperCanBeSearched(t *testing.T) {
	pages := pageTexts(t, pdfOf(t, samplePaper(t, "paper"), styleOf(t, "")))
	wantAll(t, pages[0], "A. Müller", "Ngcobo-Łukasz", "Some Institute, Some Town", "are synthetic", "Figure 1(a) shows", "The numbers here are invented")
	for i, page := range pages {
		if !strings.HasPrefix(page, "FISHERIES/2014/MAR/EXAMPLE/21") || !strings.HasSuffix(page, fmt.Sprint(" ", i+1)) {
			t.Errorf("page %d lacks its header or number: %s", i+1, page)
		}
	}
	wantAll(t, pages[len(pages)-1], "Table 2 (continued)", "What the survey found in that year", "2019")
}

type bookmark struct {
	Title string
	Page  int `json:"destpageposfrom1"`
	Kids  []bookmark
}

func TestReportContentsAndBookmarksLeadToTheirPages(t *testing.T) {
	pdf := sampleReport(t)
	run(t, pdf, "qpdf", "--check", "FILE")
	pages := pageTexts(t, pdf)
	wantAll(t, pages[0], "The report", "Not advice.")
	var read struct{ Outlines []bookmark }
	if err := json.Unmarshal([]byte(run(t, pdf, "qpdf", "--json", "--json-key=outlines", "FILE")), &read); err != nil {
		t.Fatal(err)
	}
	last := len(pages)
	want := bookmark{"A second paper", last, []bookmark{{"Only section", last, []bookmark{{"A skipped level", last, []bookmark{}}}}}}
	if len(read.Outlines) != 3 || len(read.Outlines[1].Kids) != 5 {
		t.Fatalf("bookmarks: %v", read.Outlines)
	}
	if diff := cmp.Diff(want, read.Outlines[2]); diff != "" {
		t.Error(diff)
	}
	contents := strings.ReplaceAll(pages[1], " .", "")
	for _, section := range append(read.Outlines[1].Kids, want.Kids...) {
		wantAll(t, pages[section.Page-1], section.Title)
		wantAll(t, contents, fmt.Sprint(section.Title, " ", section.Page))
	}
	wantAll(t, pages[last-1], "EXAMPLE-2 A second paper", fmt.Sprint("Figure 1. A photograph. ", last))
	if !bytes.Equal(pdf, sampleReport(t)) {
		t.Error("the same report gave other bytes")
	}
}

func BenchmarkParseAndTypeset(b *testing.B) {
	source, look := excerpt(b, "testdata/paper.md"), styleOf(b, "")
	for b.Loop() {
		must(layout.Typeset(must(parse(b, "paper", source))(b), look))(b)
	}
}

func BenchmarkWritePDF(b *testing.B) {
	pages := must(layout.Typeset(samplePaper(b, "paper"), styleOf(b, "")))(b)
	for b.Loop() {
		if err := pages.WritePDF(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkLength shows that time is linear in each kind of length.
func BenchmarkLength(b *testing.B) {
	look := styleOf(b, "")
	sentence := "The share $m_y$ that moves *south* was 0.52 in 1994--2011 [@pair2014], as \"expected\".\n"
	for name, body := range map[string]func(n int) string{
		"paragraphs": func(n int) string { return strings.Repeat(strings.Repeat(sentence, 5)+"\n", n/5) },
		"paragraph":  func(n int) string { return strings.Repeat(sentence, n) },
		"line":       func(n int) string { return strings.Repeat(strings.Replace(sentence, "\n", " ", 1), n) },
		"rows":       func(n int) string { return fmt.Sprintf("```table\nrows = %d\n```\n", n) },
	} {
		for _, n := range []int{200, 2000, 20000} {
			b.Run(fmt.Sprint(name, "=", n), func(b *testing.B) {
				source := fault.Excerpt{File: "long.md", Text: "+++\ntitle = 'Long'\n+++\n" + body(n)}
				for b.Loop() {
					must(layout.Typeset(must(parse(b, "long", source))(b), look))(b)
				}
			})
		}
	}
}
