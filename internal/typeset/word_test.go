package typeset_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/word"
)

func wordFile(t *testing.T, d *prose.Document) []byte {
	if word.FindPandoc() != nil {
		t.Skip("pandoc is not installed")
	}
	var docx bytes.Buffer
	if err := word.Write(t.Context(), &docx, d, styleOf(t, "")); err != nil {
		t.Fatal(err)
	}
	return docx.Bytes()
}

// parts unpacks a Word file, and checks that its XML is well formed.
func parts(t *testing.T, docx []byte) map[string]string {
	archive := must(zip.NewReader(bytes.NewReader(docx), int64(len(docx))))(t)
	parts := map[string]string{}
	for _, f := range archive.File {
		parts[f.Name] = string(must(fs.ReadFile(archive, f.Name))(t))
		if kind := path.Ext(f.Name); kind != ".xml" && kind != ".rels" {
			continue
		}
		var err error
		for decoder := xml.NewDecoder(strings.NewReader(parts[f.Name])); err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Errorf("%s: %v", f.Name, err)
		}
	}
	return parts
}

func TestWordFileHasEveryPart(t *testing.T) {
	d := samplePaper(t, "paper")
	docx := wordFile(t, d)
	unpacked := parts(t, docx)
	body := unpacked["word/document.xml"]
	wantAll(t, body, "<m:rad>", ">(2)<", "Ngcobo-Łukasz", "are synthetic", "Figure\u00a03.", "Table\u00a02.", "Sardinops sagax",
		"<w:tblHeader", `w:w="11906"`, "<w:headerReference")
	// Pandoc's versions name bookmarks differently, so only see that each link has its own.
	links := regexp.MustCompile(`w:anchor="([^"]+)"`).FindAllStringSubmatch(body, -1)
	if !regexp.MustCompile(`w:anchor="[^"]+"[^>]*>(?:<[^>]*>)*Figure\x{a0}1<`).MatchString(body) {
		t.Error("Figure 1 is not a link")
	}
	for _, link := range links {
		wantAll(t, body, `w:name="`+link[1]+`"`)
	}
	if equations, figures := strings.Count(body, "<m:oMathPara>"), strings.Count(body, "<w:drawing>"); equations != 2 || figures != 3 {
		t.Errorf("%d displayed equations and %d figures, want 2 and 3", equations, figures)
	}
	wantAll(t, unpacked["word/header1.xml"], "FISHERIES/2014/MAR/EXAMPLE/21")
	wantAll(t, unpacked["word/footer1.xml"], `w:instr="PAGE"`)
	wantAll(t, unpacked["[Content_Types].xml"], "/word/header1.xml", "/word/footer1.xml")
	wantAll(t, unpacked["word/footnotes.xml"], "The numbers here are invented")
	wantAll(t, unpacked["docProps/core.xml"], "2000-01-01T00:00:00Z")

	t.Setenv("TZ", "Africa/Johannesburg")
	if !bytes.Equal(docx, wordFile(t, d)) {
		t.Error("the same document gave other bytes")
	}
}

func TestWordKeepsTextAsText(t *testing.T) {
	d := must(parse(t, "odd", fault.Excerpt{File: "odd.md", Text: "+++\ntitle = 'T'\nnumber = '<A&B>'\n+++\n" +
		`\*\*plain\*\* \</w:t> \$5` + "\n\n---\n\n-\n\n![A photograph.](photo.png)\n\n| |\n|-|\n"}))(t)
	unpacked := parts(t, wordFile(t, d))
	wantAll(t, unpacked["word/document.xml"], "**plain** &lt;/w:t&gt; $5", "<w:drawing>")
	wantAll(t, unpacked["word/header1.xml"], "&lt;A&amp;B&gt;")
}

func TestWithoutPandoc(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	err := word.Write(t.Context(), io.Discard, samplePaper(t, "paper"), styleOf(t, ""))
	if err == nil || !strings.Contains(err.Error(), "pandoc.org/installing") {
		t.Errorf("got %v, want to be told how to get pandoc", err)
	}
}

// To pandoc, as to TeX, a bare per cent sign would start a comment.
func TestWordKeepsAllOfAnEquation(t *testing.T) {
	d := must(parse(t, "share", titled(`$$p = 90% + \Bigl[ 17 \Bigr]$$`)))(t)
	wantAll(t, parts(t, wordFile(t, d))["word/document.xml"], "<m:t>%</m:t>", "<m:t>17</m:t>")
}

func TestLettersPastedFromWordPrint(t *testing.T) {
	d := must(parse(t, "pasted", titled("Age 𝑖, x~𝑗~, ℎ, 𝛽, 𝐀, 𝒩 and $N_𝑖$.")))(t)
	wantAll(t, strings.Join(pageTexts(t, pdfOf(t, d, styleOf(t, ""))), ""), "Age i, x j", "β", "Ni")
	wantAll(t, parts(t, wordFile(t, d))["word/document.xml"], "Age 𝑖")
	wantAll(t, prose.PlainLabel("Age 𝑖"), "Age i")
}
