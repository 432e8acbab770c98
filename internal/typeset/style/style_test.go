package style

import (
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

func parse(toml string) (*Style, error) {
	return Parse(fault.Excerpt{File: "s.toml", Text: toml}, func(name string) ([]byte, error) {
		if name == "mono.ttf" {
			return liberationmonoregular.TTF, nil
		}
		return nil, fs.ErrNotExist
	})
}

func mustParse(t *testing.T, toml string) *Style {
	s, err := parse(toml)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTemplateShowsTheDefaults(t *testing.T) {
	template, err := os.ReadFile("../../../templates/style.toml")
	if err != nil {
		t.Fatal(err)
	}
	defaults := mustParse(t, "")
	if diff := cmp.Diff(defaults, mustParse(t, string(template)), cmpopts.IgnoreTypes(tomlfile.Places{}, defaults.Family)); diff != "" {
		t.Error(diff)
	}
	if got, want := defaults.TextWidth(), 160/25.4*72; math.Abs(got-want) > 1e-9 {
		t.Errorf("the text is %g pt wide, want %g", got, want)
	}
}

const fourFonts = "[fonts]\nregular = 'mono.ttf'\nitalic = 'mono.ttf'\nbold = 'mono.ttf'\nbold_italic = "

func TestPartialFile(t *testing.T) {
	s := mustParse(t, "page.paper = 'Letter'\nheader.left = '{date}, p. {page}'\n"+fourFonts+"'mono.ttf'")
	if math.Round(s.Width) != 612 || math.Round(s.Height) != 792 || s.Size != 11 {
		t.Errorf("got %g by %g pt in %g pt type", s.Width, s.Height, s.Size)
	}
	if got, want := s.Header.Fill("N-{page}", "May", "3"), [3]string{"May, p. 3", "", "N-{page}"}; got != want {
		t.Errorf("the header is %q, want %q", got, want)
	}
	if font := s.Family.BoldItalic; font.Width("i", 10) != font.Width("m", 10) {
		t.Error("the monospaced font was not taken")
	}
}

func TestRefusals(t *testing.T) {
	for toml, want := range map[string]string{
		"format = 2\nnew = 1":         "s.toml:1: this style has format 2",
		"[page]\npaper = 'a4'":        `s.toml:2: unknown paper "a4"; did you mean "A4"?`,
		"[page]\nleft = 100":          "s.toml:2: page.left must be from 5 to 52, not 100",
		"text.size = 0":               "text.size must be from 8 to 16, not 0",
		"[header]\nright = '{numbr}'": `s.toml:2: unknown placeholder "{numbr}"; did you mean "{number}"?`,
		"logo = 'mono.ttf'":           "s.toml:1: mono.ttf: ",
		"fonts.regular = 'mono.ttf'":  "italic, bold, bold_italic is missing",
		fourFonts + "'none.ttf'":      "s.toml:5: none.ttf: file does not exist",
	} {
		if _, err := parse(toml); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q\n got %v\nwant %s", toml, err, want)
		}
	}
}
