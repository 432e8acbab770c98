package typeset_test

import (
	"bytes"
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// must returns a function that fails the test on an error and passes the value on.
func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func excerpt(t testing.TB, path string) fault.Excerpt {
	return fault.Excerpt{File: filepath.Base(path), Text: string(must(os.ReadFile(path))(t))}
}

// readFile has any PNG file, 400 by 200 pixels of grey, and nothing else.
func readFile(name string) ([]byte, error) {
	if filepath.Ext(name) != ".png" {
		return nil, fs.ErrNotExist
	}
	pixels := image.NewGray(image.Rect(0, 0, 400, 200))
	copy(pixels.Pix, bytes.Repeat([]byte{160}, len(pixels.Pix)))
	var file bytes.Buffer
	err := png.Encode(&file, pixels)
	return file.Bytes(), err
}

// sizes is the body of a figure or table block in these tests. Lengths are mm.
type sizes struct {
	Width  float64 `toml:"width"`
	Height float64 `toml:"height"`
	Rows   int     `toml:"rows"`
}

func yearTable(declaration fault.Excerpt) (markdown.Cells, error) {
	var size sizes
	_, err := tomlfile.Decode(declaration, &size)
	cells := markdown.Cells{Header: []string{"Year", "What the survey found in that year", "Share that moved, $m_y$", "Verdict"}}
	for i := range size.Rows {
		found := strings.Repeat("More fish than usual lay east of the cape. ", 1+i%3)
		cells.Rows = append(cells.Rows, []string{fmt.Sprint(1950 + i), found, fmt.Sprintf("%.*f", 1+i%3, float64(i*i)/70-3), "reproduced"})
	}
	return cells, err
}

func parse(t testing.TB, id string, source fault.Excerpt) (*prose.Document, error) {
	bibliography := must(bibtex.Parse(excerpt(t, "testdata/references.bib")))(t)
	d, err := markdown.Parse(id, source, markdown.Resources{ReadFile: readFile, Bibliography: bibliography, Table: yearTable})
	if err != nil {
		return nil, err
	}
	for _, f := range d.Figures {
		var size sizes
		_, _ = tomlfile.Decode(f.Declaration, &size) // real declarations get the default size
		box := ink.Rect{Width: cmp.Or(size.Width, 160) * ink.MM, Height: cmp.Or(size.Height, 60) * ink.MM}
		shade := ink.Path{Segments: box.Outline(), Fill: color.NRGBA{R: 215, G: 225, B: 235, A: 255}}
		f.Picture = ink.Picture{Width: box.Width, Height: box.Height, Marks: []ink.Mark{shade}}
	}
	return d, nil
}

func styleOf(t testing.TB, toml string) *style.Style {
	return must(style.Parse(fault.Excerpt{File: "style.toml", Text: toml}, readFile))(t)
}

func samplePaper(t testing.TB, id string) *prose.Document {
	d := must(parse(t, id, excerpt(t, "testdata/paper.md")))(t)
	d.Notice = "The tables behind this document are synthetic. Its numbers are not advice."
	return d
}

// run gives a PDF to another program, in place of the argument FILE, and returns what it prints.
func run(t *testing.T, pdf []byte, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	path := filepath.Join(t.TempDir(), "a.pdf")
	if err := os.WriteFile(path, pdf, 0o600); err != nil {
		t.Fatal(err)
	}
	for i := range arguments {
		arguments[i] = strings.Replace(arguments[i], "FILE", path, 1)
	}
	return string(must(exec.Command(program, arguments...).Output())(t))
}
