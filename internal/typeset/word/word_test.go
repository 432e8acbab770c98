package word

import (
	"archive/zip"
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// sideways is a JPEG file of 40 × 20 pixels whose EXIF orientation is 6, a quarter turn.
func sideways(string) ([]byte, error) {
	var file bytes.Buffer
	err := jpeg.Encode(&file, image.NewGray(image.Rect(0, 0, 40, 20)), nil)
	const exif = "\xff\xe1\x00\x22Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01" +
		"\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	return slices.Concat(file.Bytes()[:2], []byte(exif), file.Bytes()[2:]), err
}

func parse(t *testing.T, body string) *prose.Document {
	t.Helper()
	const front = "+++\ntitle = 'Hake & sardine'\nauthors = ['A. One', 'B. Two']\n+++\n"
	source := fault.Excerpt{File: "p.md", Text: front + body}
	d, err := markdown.Parse("p", source, markdown.Resources{ReadFile: sideways})
	testkit.Must(t, err)
	return d
}

func docx(t *testing.T, d *prose.Document) []byte {
	t.Helper()
	if FindPandoc() != nil {
		t.Skip("pandoc is not installed")
	}
	s, err := style.Parse(fault.Excerpt{}, nil)
	testkit.Must(t, err)
	var file bytes.Buffer
	testkit.Must(t, Write(t.Context(), &file, d, s))
	return file.Bytes()
}

// part returns the first file of a Word file that matches a pattern.
func part(t *testing.T, docx []byte, pattern string) string {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(docx), int64(len(docx)))
	testkit.Must(t, err)
	names, _ := fs.Glob(archive, pattern)
	if names == nil {
		t.Fatalf("there is no %s", pattern)
	}
	content, err := fs.ReadFile(archive, names[0])
	testkit.Must(t, err)
	return string(content)
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, w := range wanted {
		if !strings.Contains(text, w) {
			t.Errorf("there is no %s in\n%s", w, text)
		}
	}
}

// found joins what a pattern's first group matches.
func found(text, pattern string) string {
	var all []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		all = append(all, match[1])
	}
	return strings.Join(all, " ")
}

// wide is a table with a name and some columns of numbers, under one spanning heading.
func wide(columns int, number string) string {
	return "\n| Fleet |" + strings.Repeat(" Landings // Inshore |", columns) + "\n|-|" + strings.Repeat("-|", columns) +
		"\n| Midwater |" + strings.Repeat(" "+number+" |", columns) + "\n\n"
}

func TestPropertiesAndLanguage(t *testing.T) {
	d := parse(t, "Text.")
	d.Language = "af-ZA"
	file := docx(t, d)
	wantAll(t, part(t, file, propertiesPart), "title>Hake &amp; sardine<", "creator>A. One and B. Two<", ">af-ZA<")
	wantAll(t, part(t, file, "word/styles.xml"), `"af-ZA"`)
	if n := strings.Count(part(t, file, bodyPart), "Hake"); n != 1 {
		t.Errorf("the title is printed %d times", n)
	}
}

func TestAPhotographIsUprightAndDescribed(t *testing.T) {
	d := parse(t, "![A caption.](p.jpg)")
	d.Images[0].Alt = "A net"
	file := docx(t, d)
	photograph := part(t, file, "word/media/*")
	size, err := jpeg.DecodeConfig(strings.NewReader(photograph))
	if err != nil || size.Width != 20 || size.Height != 40 || strings.Contains(photograph, "Exif") {
		t.Errorf("got %d × %d pixels, %v", size.Width, size.Height, err)
	}
	wantAll(t, part(t, file, bodyPart), `descr="A net"`)
}

func TestAYearThatOpensAnItemIsText(t *testing.T) {
	body := part(t, docx(t, parse(t, "- 2020. No survey.\n- 2021. A survey.")), bodyPart)
	if levels := found(body, `<w:ilvl w:val="(\d)"`); levels != "0 0" {
		t.Errorf("the items' levels are %s", levels)
	}
	wantAll(t, regexp.MustCompile(`<[^>]*>`).ReplaceAllString(body, ""), "2020. No survey.", "2021. A survey.")
}

func TestScriptsBreaksAndAppendixNumbers(t *testing.T) {
	d := parse(t, "$$x$$\n\n| a |\n|-|\n| b |\n\nTable: Caption.")
	d.Blocks[0].(*prose.Display).Number, d.Tables[0].Numeral = "A.1", "A.2"
	d.Tables[0].Rows[0][0] = prose.Text{{Text: "B"}, {Text: "MSY", Face: prose.Subscript}, {Text: "\n"}, {Text: "t"}}
	d.Blocks = append(d.Blocks, &prose.PageBreak{}, &prose.PageBreak{},
		&prose.Heading{Level: 4, Text: prose.Text{{Text: "Deep"}}}, &prose.PageBreak{})
	file := docx(t, d)
	body := part(t, file, bodyPart)
	wantAll(t, body, ">(A.1)<", "Table\u00a0A.2.", `"subscript"`, "<w:br />", `"Heading4"`)
	wantAll(t, part(t, file, "word/styles.xml"), `"Heading4"`)
	if n := strings.Count(body, `w:type="page"`); n != 1 {
		t.Errorf("%d page breaks would leave a blank page", n)
	}
	if regexp.MustCompile(`</w:pPr>\s*<w:pPr>`).MatchString(body) {
		t.Error("a paragraph has two sets of properties")
	}
}

func TestWideTablesAndFiguresLieInLandscape(t *testing.T) {
	d := parse(t, "Text.\n\n# Heading\n"+wide(16, "1234.5")+wide(16, "1234.5")+
		"Text.\n"+wide(2, "1")+"```figure\n```\n\nFigure: F.")
	d.Figures[0].Picture.Width, d.Figures[0].Picture.Height = 648, 72
	file := docx(t, d)
	body := part(t, file, bodyPart)
	if got := found(body, `(Heading1|<w:tbl>|portrait|landscape)`); got !=
		"portrait Heading1 <w:tbl> <w:tbl> landscape <w:tbl> portrait landscape" {
		t.Errorf("got %s", got)
	}
	wantAll(t, body, `<w:gridSpan w:val="16"/>`, `cx="8229600"`) // 9 inches
	for id := range strings.FieldsSeq(found(body, `Reference w:type="default" r:id="([^"]*)"`)) {
		wantAll(t, part(t, file, "word/_rels/document.xml.rels"), `Id="`+id+`"`)
	}
}

func TestEquationsAreMended(t *testing.T) {
	body := part(t, docx(t, parse(t, `$\operatorname{logit} p \quad B^* \bar x F_{\mathrm{MSY}} B_{1+}$`)), bodyPart)
	wantAll(t, body, textRun+"logit\u2009<", textRun+"\u2001<", textRun+"*<", "\u0305",
		textRun+"MSY<", "+"+endOfRun+nothing)
}

func TestLibreOfficeSplitsNoWordOrNumber(t *testing.T) {
	for _, program := range []string{"soffice", "pdftotext"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed", program)
		}
	}
	dir, body, columns := t.TempDir(), "", 0
	for n := 6; n <= 16; n += 2 {
		body += wide(n, "12345.67")
		columns += n
	}
	body += wide(12, "0.531 ± 0.016")
	path := filepath.Join(dir, "p.docx")
	testkit.Must(t, os.WriteFile(path, docx(t, parse(t, body)), 0o666))
	profile := fmt.Sprintf("-env:UserInstallation=file:///%s/profile", strings.TrimPrefix(filepath.ToSlash(dir), "/"))
	testkit.Must(t, exec.Command("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", dir, path).Run())
	text, err := exec.Command("pdftotext", "-layout", filepath.Join(dir, "p.pdf"), "-").Output()
	testkit.Must(t, err)
	for word, want := range map[string]int{
		"12345.67": columns, "0.531 ± 0.016": 12, "Inshore": columns + 12, "Landings": 7, "Midwater": 7,
	} {
		if got := strings.Count(string(text), word); got != want {
			t.Errorf("%s is whole %d times of %d", word, got, want)
		}
	}
}

func TestAWideEquationIsBrokenOrDrawn(t *testing.T) {
	terms := strings.Repeat("x_{a,y} + ", 16) + "0.01"
	for tex, rows := range map[string]int{
		strings.Repeat("biomass", 4) + "+" + strings.Repeat("biomass", 4): 2, // LibreOffice parts the letters
		"a + b":        0,
		"L = " + terms: 2,
		`\begin{aligned} L &= ` + terms + `\\ M &= ` + terms + `\end{aligned}`: 4,
	} {
		body := part(t, docx(t, parse(t, "$$"+tex+"$$")), bodyPart)
		// Older pandoc writes rows as a matrix, and newer as an array of equations.
		if got := strings.Count(body, "<m:mr>"); got != rows && !strings.Contains(body, "<m:eqArr>") {
			t.Errorf("%s has %d rows, want %d", tex, got, rows)
		}
		want := strings.Count(tex, "+")
		if got := strings.Count(body, ">+<"); got != want {
			t.Errorf("%s has %d plus signs, want %d", tex, got, want)
		}
	}
	wantAll(t, part(t, docx(t, parse(t, `$$\frac{`+terms+`}{2}$$`)), bodyPart), "<w:drawing>", `+ 0.01}{2}"`)
}

func TestRaggedRowsAreFilled(t *testing.T) {
	d := parse(t, `$$\begin{aligned} a &= b & c \\ d &= \begin{cases} e \\ f & g \end{cases} \\ h \end{aligned}$$`)
	got := strings.Join(strings.Fields(d.Blocks[0].(*prose.Display).Maths.TeX()), "")
	wantAll(t, got, `a&=b&c\\d&=\begin{cases}e&\\f&g\end{cases}&\\h&&\end`)
}

func TestAForcedBreakIsNotStretched(t *testing.T) {
	wantAll(t, part(t, docx(t, parse(t, "a<br>b")), settingsPart), "<w:compat><w:doNotExpandShiftReturn/>")
}
