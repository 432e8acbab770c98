package baseline

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/render/live"
)

func TestPassages(t *testing.T) {
	for source, want := range map[string]string{
		"One. It is {{a.b | 2}}, e.g. Here\nand 3.5 there. Three.":             "It is «0.25», e.g. Here and 3.5 there.",
		"# Head\n\n{{a.b | 1}} is **it**[^n] in 1990--91.\n\n[^n]: Next.":      "«0.3» is it in 1990–91.",
		"So $x = {{a.b | 2}}$ and $\\rho$. End.":                               "So x = «0.25» and ρ.",
		"One.\n{{if a.b > 0}}\nTwo. Three.\n{{end}}\nFour.":                    "«Two. Three.»",
		"One. {{if a.b < 0}}Two.{{end}} Three.":                                "«»",
		"It is {{if a.b < 0}}not {{end}}so. End.":                              "It is «»so.",
		"- one\n- two {{a.b | 2}}\n- three":                                    "two «0.25»",
		"```figure\nx = 1\ntitle = 'In {{a.b | 2}}'\ny = 2\n```\n\nFigure: F.": "title = 'In «0.25»'",

		"As @cox2017 says, $M_j$ is {{a.b | 2}} [see @cox2017, p. 3].":           "As Cox (2017) says, M_j is «0.25» (see Cox 2017, p. 3).",
		"| a | b |\n|--|--|\n| \"x\" | {{a.b | 2}} |":                            "“x”; «0.25»",
		"It is $B_0 = 10^3 \\times {{a.b | 2}}$.":                                "It is B₀ = 10³ × «0.25».",
		"A^[Note {{a.b | 2}}.] b.":                                               "Note «0.25».",
		"See [it](https://a.org/{{a.b | 2}})":                                    "See [it](https://a.org/«0.25»)",
		"\\newcommand{\\kt}[1]{#1 kt}\n\nIt is \\kt{ {{a.b | 2}} }.":             "It is «0.25 kt».",
		`So $y = {{a.b | 2}} x {{-a.b | 2 signed}}$.`:                            "So y = «0.25»x −0.25.",
		`$$\tilde T_{y-1} = \left(\frac{a + 1}{\sqrt{b}}\right) - {{a.b | 2}}$$`: "T̃_(y−1) = ((a + 1)/(√(b))) − «0.25»",
		`So $x = 0.5^{ {{a.b | 2}} }$.`:                                          "So x = 0.5^(«0.25»).",
	} {
		p := firstPassage(t, source)
		q := p.Quotes[0]
		if got := p.Text[:q.From] + "«" + p.shown(q) + "»" + p.Text[q.To:]; got != want {
			t.Errorf("%q\n got %q\nwant %q", source, got, want)
		}
	}
}

// Whatever the text, each quote lies within its passage.
func TestPassagesHoldTheirQuotes(t *testing.T) {
	bits := []string{"{{a.b}}", "{{if a.b > 0}}x{{end}}", "{{if a.b < 0}} Y. \n\n{{a.b}} {{end}}", ". ", "É", " ", "\n", "$", "*", "\\", "- ", "[^", "]", "\x00", "{#f"}
	testkit.Property(t, func(r *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(bits), 0, 12).Draw(r, "bits"), "")
		paper, err := readPaper(titled+source, ab(live.Number(-1)))
		if err != nil {
			return
		}
		if err := (&Snapshot{Passages: passagesOf(paper)}).checkQuotes(); err != nil {
			r.Fatalf("%q: %v", source, err)
		}
	})
}
