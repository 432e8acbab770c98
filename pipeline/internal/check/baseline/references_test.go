package baseline

import (
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/style"
	"agulhas/pipeline/internal/render/live"
)

// readPaper reads a document as a run does, with appendices that number afresh.
func readPaper(text string, names live.Names) (Paper, error) {
	expanded, err := names.Expand(markdown.Prepare(fault.Excerpt{Text: text}))
	if err != nil {
		return Paper{}, err
	}
	resources := markdown.Resources{Style: afresh, Bibliography: library, LiveLines: map[int]bool{}}
	for i, line := range strings.Split(text, "\n") {
		resources.LiveLines[i+1] = strings.Contains(line, "{{")
	}
	d, err := markdown.Parse("paper", expanded.Excerpt, resources)
	return Paper{Document: d, Source: expanded}, err
}

var (
	afresh, _  = style.Parse(fault.Excerpt{Text: "[text]\nnumber_by_appendix = true"}, nil)
	library, _ = bibtex.Parse(fault.Excerpt{Text: "@misc{cox2017, author = {A. Cox}, title = {T}, year = 2017}"})
)

const titled = "+++\ntitle = 'T'\n+++\n\n"

// ab has a.b as its one live value.
func ab(v live.Value) live.Names {
	return live.Names{{Key: "a", Parts: func() []live.Name { return []live.Name{{Key: "b", Value: v}} }}}
}

// firstPassage reads a body in which a.b is 0.25.
func firstPassage(t *testing.T, body string) *Passage {
	t.Helper()
	paper, err := readPaper(titled+body, ab(live.Number(0.25)))
	testkit.Must(t, err)
	return passagesOf(paper)[0]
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
		`\cref{fig:x, tbl:t}`:                       "Figure 1; Table 1",
		`@app:more and @sec:how`:                    "Appendix A and “Methods”",
		`@fig:x--@fig:x.late`:                       "Figure 1–Figure A.1",
		`Figure \@ref(fig:none)`:                    "Figure ??",
		`@fig:x, not \@fig:x, me@fig:x or \{a set}`: "Figure 1, not @fig:x, me@fig:x or {a set}",
	} {
		if got := firstPassage(t, "It is {{a.b | 2}} in "+typed+"."+labelled).Text; got != "It is 0.25 in "+want+"." {
			t.Errorf("%s\n got %q\nwant %q", typed, got, want)
		}
	}
}

func TestPassagesStopAtFences(t *testing.T) {
	for _, above := range []string{"+++\ntitle = 'T'\n+++", "---\ntitle: T\n---", "~~~\ncode\n~~~"} {
		if !strings.Contains(above, "title") {
			above = titled + above
		}
		paper, err := readPaper(above+"\nIt is {{a.b | 0}}.", ab(live.Number(1)))
		testkit.Must(t, err)
		if got := passagesOf(paper)[0].Text; got != "It is 1." {
			t.Errorf("under %q the sentence is %q", above, got)
		}
	}
}

func TestPassagesQuoteChunksAsTyped(t *testing.T) {
	got := firstPassage(t, "{{if a.b > 0}}\nSo:\n\n```{r}\nf({{ x }})\n```\n{{end}}").Text
	if want := "So: f({{ x }})"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
