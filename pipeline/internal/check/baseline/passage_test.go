package baseline

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/render/live"
)

func TestPassages(t *testing.T) {
	names := live.Names{{Key: "a", Parts: func() []live.Name { return []live.Name{{Key: "b", Value: live.Number(0.25)}} }}}
	for source, want := range map[string]string{
		"One. It is {{a.b | 2}}, e.g. Here\nand 3.5 there. Three.":  "It is «0.25», e.g. Here and 3.5 there.",
		"# Head\n\n{{a.b | 1}} is **it**[^n] in 1990--91.\n\nNext.": "«0.3» is it in 1990–91.",
		"So $x = {{a.b | 2}}$ and $\\rho$. End.":                    "So x = «0.25» and ρ.",
		"One.\n{{if a.b > 0}}\nTwo. Three.\n{{end}}\nFour.":         "«Two. Three.»",
		"One. {{if a.b < 0}}Two.{{end}} Three.":                     "«»",
		"It is {{if a.b < 0}}not {{end}}so. End.":                   "It is «»so.",
		"- one\n- two {{a.b | 2}}\n- three":                         "two «0.25»",
		"```figure\nx = 1\ntitle = 'In {{a.b | 2}}'\ny = 2\n```":    "title = 'In «0.25»'",
	} {
		expanded, err := names.Expand(fault.Excerpt{Text: source})
		testkit.Must(t, err)
		p := passagesOf(Paper{Document: new(prose.Document), Source: expanded})[0]
		q := p.Quotes[0]
		if got := p.Text[:q.From] + "«" + p.shown(q) + "»" + p.Text[q.To:]; got != want {
			t.Errorf("%q\n got %q\nwant %q", source, got, want)
		}
	}
}

// Whatever the text, each quote lies within its passage.
func TestPassagesHoldTheirQuotes(t *testing.T) {
	names := live.Names{{Key: "a", Parts: func() []live.Name { return []live.Name{{Key: "b", Value: live.Number(-1)}} }}}
	bits := []string{"{{a.b}}", "{{if a.b > 0}}x{{end}}", "{{if a.b < 0}} Y. \n\n{{a.b}} {{end}}", ". ", "É", " ", "\n", "$", "*", "\\", "- ", "[^", "]", "\x00", "{#f"}
	testkit.Property(t, func(r *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(bits), 0, 12).Draw(r, "bits"), "")
		expanded, _ := names.Expand(fault.Excerpt{Text: source})
		if err := (&Snapshot{Passages: passagesOf(Paper{Document: new(prose.Document), Source: expanded})}).checkQuotes(); err != nil {
			r.Fatalf("%q: %v", source, err)
		}
	})
}
