package live

import (
	"slices"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
)

// show writes the text of some blocks, with code as c(…).
func show(blocks []prose.Block) string {
	var texts []string
	for _, block := range blocks {
		switch b := block.(type) {
		case *prose.Code:
			texts = append(texts, "c("+strings.TrimSpace(b.Lines.Plain())+")")
		case *prose.List:
			texts = append(texts, show(slices.Concat(b.Items...)))
		case *prose.Paragraph:
			texts = append(texts, b.Text.Plain())
		}
	}
	return strings.Join(texts, " | ")
}

func TestChunksKeepTheirBraces(t *testing.T) {
	parts := func() []Name { return []Name{{Key: "b", Value: Number(0.25)}} }
	names := Names{{Key: "a", Parts: parts}}
	for _, c := range []struct{ body, want string }{
		{"```{r}\nmean({{ x }})\n```\n{{a.b | 2}}", "c(mean({{ x }})) | 0.25"},
		{"~~~ {r a, fig.cap='{{x}}'}\n{{{x.y}}} {a.b} {{< z >}}\n~~~", "c({{{x.y}}} {a.b} {{< z >}})"},
		{"```{python}\nf'{{if x'\n```", "c(f'{{if x')"},
		{"- ```{r}\n  {{ x }}\n\n{{a.b | 2}}", "c({{ x }})"},
		{"{{if a.b > 0}}\n```{r}\n{{ end }}\n```\n{{end}}", "c({{ end }})"},
		{"a[^1]\n\n[^1]: b\n\n```{r}\n{{x}}\n```\n\n[^2]: c\n\n    ```{r}\n    {{y}}\n    ```", "c({{x}})"},
		// These are no chunks.
		{"```r\n{{a.b | 2}}\n```", "c(0.25)"},
		{"````\n```{r}\n{{a.b | 2}}\n```\n````", "0.25"},
		{"<!--\n```{r}\n-->\n\n{{a.b | 2}}", "0.25"},
	} {
		expanded, err := names.Expand(markdown.Prepare(fault.Excerpt{Text: "+++\ntitle = 'T'\n+++\n" + c.body}))
		testkit.Must(t, err)
		d, err := markdown.Parse("a", expanded.Excerpt, markdown.Resources{})
		testkit.Must(t, err)
		if got := show(d.Blocks); !strings.Contains(got, c.want) || strings.Contains(got, "a.b | 2") {
			t.Errorf("%q\n got %q\nwant %q in it", c.body, got, c.want)
		}
	}
}
