package baseline

import (
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/style"
	"agulhas/pipeline/internal/render/live"
)

// firstPassage reads a body as a run does, with a.b as its one live value and with appendices that number afresh.
func firstPassage(t *testing.T, body string) string {
	t.Helper()
	parts := func() []live.Name { return []live.Name{{Key: "b", Value: live.Number(0.25)}} }
	source := markdown.Prepare(fault.Excerpt{Text: "+++\ntitle = 'T'\n+++\n\n" + body})
	expanded, err := live.Names{{Key: "a", Parts: parts}}.Expand(source)
	testkit.Must(t, err)
	s, err := style.Parse(fault.Excerpt{Text: "[text]\nnumber_by_appendix = true"}, nil)
	testkit.Must(t, err)
	d, err := markdown.Parse("paper", expanded.Excerpt, markdown.Resources{Style: s})
	testkit.Must(t, err)
	return passagesOf(Paper{Document: d, Source: expanded})[0].Text
}

func TestPassagesWordReferencesAsPrinted(t *testing.T) {
	const labelled = "\n\n# Methods {#sec:how}\n\n```figure\n```\n\nFigure: One. {#fig:x}\n\n" +
		"| a |\n|---|\n| 1 |\n\nTable: One. {#tbl-t}\n\n$$a$$ {#eq:e}\n\n" +
		"# More {#app:more}\n\n```figure\n```\n\nFigure: Two. {#fig:x.late}\n"
	for typed, want := range map[string]string{
		`@fig:x, @Fig:x and @fig-x`:                 "Figure 1, Figure 1 and Figure 1",
		`@fig:x.late and Figure \@ref(fig:x.late)`:  "Figure A.1 and Figure A.1",
		`@tbl:t, @tbl-t and Table \@ref(tab:t)`:     "Table 1, Table 1 and Table 1",
		`Figures [-@fig:x] and [-@fig-x.late]`:      "Figures 1 and A.1",
		`@eq:e, @Eq:e, @eq-e and \@ref(eq:e)`:       "equation (1), Equation (1), Equation (1) and (1)",
		`Figure~\ref{fig:x}, \eqref{eq:e}`:          "Figure 1, (1)",
		`\cref{fig:x, tbl:t}`:                       "Figure 1, Table 1",
		`@app:more and @sec:how`:                    "Appendix A and “Methods”",
		`@fig:x--@fig:x.late`:                       "Figure 1–Figure A.1",
		`Figure \@ref(fig:none)`:                    "Figure ??",
		`@fig:x, not \@fig:x, me@fig:x or \{a set}`: "Figure 1, not @fig:x, me@fig:x or {a set}",
	} {
		if got := firstPassage(t, "It is {{a.b | 2}} in "+typed+"."+labelled); got != "It is 0.25 in "+want+"." {
			t.Errorf("%s\n got %q\nwant %q", typed, got, want)
		}
	}
}

func TestPassagesStopAtFences(t *testing.T) {
	for _, above := range []string{"+++\ntitle = 'T'\n+++", "---\ntitle: T\n---", "~~~\ncode\n~~~"} {
		text := above + "\nIt is 1."
		q := live.Quote{From: len(text) - 2, To: len(text) - 1}
		around := sentencesAround(text, q)
		if got := plain(text[around.from:around.to]); got != "It is 1." {
			t.Errorf("under %q the sentence is %q", above, got)
		}
	}
}

func TestPassagesQuoteChunksAsTyped(t *testing.T) {
	got := firstPassage(t, "{{if a.b > 0}}\nSo:\n\n```{r}\nf({{ x }})\n```\n{{end}}")
	if want := "So: ```{r} f({{ x }}) ```"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
