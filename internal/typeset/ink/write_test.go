package ink

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"agulhas/internal/testkit"

	"pgregory.net/rapid"
)

type writer func(io.Writer, Picture) error

var writers = map[string]writer{
	"png": func(w io.Writer, p Picture) error { return WritePNG(w, p, 72) },
	"pdf": func(w io.Writer, p Picture) error { return WritePDF(w, Info{}, []Picture{p}) },
	"svg": WriteSVG,
}

func written(t rapid.TB, write writer, p Picture) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, p); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// run gives a file to another reader, where an argument says FILE, and returns what it prints.
func run(t *testing.T, file []byte, program string, args ...string) []byte {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, file, 0o600); err != nil {
		t.Fatal(err)
	}
	for i := range args {
		args[i] = strings.Replace(args[i], "FILE", path, 1)
	}
	var warnings bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &warnings
	out, err := command.Output()
	if err != nil || warnings.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &warnings)
	}
	return out
}

func decoded(t rapid.TB, file []byte) image.Image {
	t.Helper()
	m, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheSameMarksGiveTheSameBytesOnAnyThread(t *testing.T) {
	p := everyMark()
	for height := range 6 { // of equal width, which fpdf alone writes in any order
		p.Marks = append(p.Marks, Image{Rect{0, 0, 9, 9}, NewRaster(quadrants(8, 2+height))})
	}
	for name, write := range writers {
		var files [8][]byte
		var group sync.WaitGroup
		for i := range files {
			group.Go(func() { files[i] = written(t, write, p) })
		}
		group.Wait()
		for _, file := range files {
			if !bytes.Equal(file, files[0]) {
				t.Fatalf("two %s files differ", name)
			}
		}
	}
}

func TestUnsoundPicturesAreRefused(t *testing.T) {
	pictures := []Picture{{}, {Width: 1e9, Height: 1}, {Width: math.NaN(), Height: 1}}
	for _, m := range []Mark{
		nil, Text{Size: 9, String: "no font"}, Image{}, Text{Font: Serif().Regular, X: math.Inf(1)},
		Path{Segments: Polyline(Point{}, Point{1, math.NaN()})}, Path{Segments: []Segment{{Verb: CurveTo}}},
		Stamps{At: []Point{{1e30, 0}}}, Group{Scale: -1, Marks: []Mark{Path{}}},
	} {
		pictures = append(pictures, Picture{10, 10, []Mark{m}})
	}
	for name, write := range writers {
		for _, p := range pictures {
			if write(io.Discard, p) == nil {
				t.Errorf("%s accepts %v", name, p)
			}
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestAFailedWriteIsReported(t *testing.T) {
	for name, write := range writers {
		if err := write(fullDisk{}, Picture{Width: 9, Height: 9}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAnyTextCanBeWrittenAndStaysTextInSVG(t *testing.T) {
	font := Serif().Regular
	testkit.Property(t, func(t *rapid.T) {
		text := rapid.String().Draw(t, "text") + string(rapid.SliceOf(rapid.Byte()).Draw(t, "bytes")) + "  </text>]]>&"
		p := Picture{50, 20, []Mark{Text{Y: 10, Font: font, Size: 9, String: text}, Bookmark{Title: text}}}
		decoded(t, written(t, writers["png"], p))
		written(t, writers["pdf"], p)
		var svg struct {
			Text []string `xml:"text"`
		}
		if err := xml.Unmarshal(written(t, WriteSVG, p), &svg); err != nil || len(svg.Text) != 1 {
			t.Fatalf("got %q, %v", svg.Text, err)
		}
		want := []rune(text)
		for i, r := range want {
			if !font.Has(r) {
				want[i] = '\uFFFD'
			}
		}
		if svg.Text[0] != string(want) {
			t.Fatalf("got %q", svg.Text[0])
		}
	})
}

func TestSVGPlacesMarksWithinGroups(t *testing.T) {
	svg := string(written(t, WriteSVG, Picture{100, 100, []Mark{Group{X: 10, Y: 90, Scale: 2, Turned: true, Marks: []Mark{
		Path{Segments: Polyline(Point{1, 2}, Point{5, 2.5}), Stroke: red, Width: 0.5, Dashes: []float64{1, 2}},
		Text{X: 5, Y: 3, Font: Serif().BoldItalic, Size: 4, WordSpacing: 1, String: "a b"},
		Image{Rect{1, 1, 4, 3}, NewRaster(quadrants(2, 2))},
	}}}}))
	for _, want := range []string{
		`<path fill="none" stroke="#ff0000" stroke-width="1" stroke-dasharray="2 4" d="M14 88L15 80"/>`,
		`x="16" y="80" transform="rotate(-90 16 80)" font-size="8" font-weight="bold" font-style="italic" word-spacing="2"`,
		`x="12" y="88" transform="rotate(-90 12 88)" width="8" height="6" xlink:href="data:image/png;base64,`,
	} {
		if !strings.Contains(svg, want) {
			t.Errorf("no %s in\n%s", want, svg)
		}
	}
	if strings.Contains(svg, " id=") {
		t.Error("an id could clash with another figure's")
	}
}

func TestNumbersAreRoundedToThreeDecimals(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		x := float64(rapid.IntRange(-1e9, 1e9).Draw(t, "thousandths")) / 1000
		if got, want := string(appendNumber(nil, x+0.0004)), strconv.FormatFloat(x, 'f', -1, 64); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}
