package markdown

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

func figures(labels ...string) (text string) {
	for _, label := range labels {
		text += "```figure\n```\n\nFigure: C. {#" + label + "}\n\n"
	}
	return text
}

// dialect is bodies, and how each ends when read. None gives a warning but of a figure that is not mentioned.
var dialect = [][2]string{
	{`\[R\], \[n = 5\], \[1\] and \(see above\) but \(F_y\)`, "[R], [n = 5], [1] and (see above) but m(F_y)"},
	{`\[to be written\]`, "[to be written]"},
	{`\[C=FB\]`, "m(C=FB)"},
	{`$\pm$5 and $<$0.5, but US$ 5 or $x_1$`, `m(\pm)5 and m(<)0.5, but US$ 5 or m(x_1)`},
	{"a<br>b <sub>c</sub><sup>d</sup> <i>e</i> f", "a\nb _(c)^(d) i(e) f"},
	{"a|b\n-|-\nc <br/> d|e", "/a/b/c\nd/e[0 0]"},
	{"|$|x|$|b|\n|-|-|\n|`c|d`|$P(e|f)$|\n|US$|US$|", "/m(|x|)/b/c(c|d)/m(P(e|f))/US$/US$[0 0]"},
	{`$a \text{ if $b$}$ c`, ") c"},
	{"(a) Fits\n|a|b|\n|-|-|\n\nTable: T.\n\n(b) More\n \n", "•[Fits] | b(Table~1.) T./a/b[0 0] | •[More]"},
	{"a\n \n```{=latex}\n\\def\\B{b}\n\\clearpage\n```\n$\\B$", "a | ⤓ | m(b)"},
	{"<!-- a --> kept", "kept"},
	{"a\n\\newpage\nb\n\n{< pagebreak >}\n\nc\n\n\\clearpage", "a | ⤓ | b | ⤓ | c"},
	{"@one\n\n\\newpage\n\n# B {#app:b}", "One (2001)" + one + " | ⤓ | #Appendix A. B"},
	{"doi:10.1000/a--b, www.example.org/c--d... and/or e--f", "doi:10.1000/a--b, www.example.org/c--d… and/or e–f"},
	{"*https://example.org/@a\\_b*", "i(https://example.org/@a_b)"},
	{`\emph{a \textbf{b}} Figure~\url{https://example.org}\footnote{c}`,
		"i(a )b(i(b)) Figure~https://example.org→https://example.org^(1=c)"},
	{`\citet{one} and \citep[see][p.~3]{one}`, "One (2001) and (see One 2001, p.~3)" + one},
	{"the set {x=1} and {.5}", "the set {x=1} and {.5}"},

	{figures("fig-a") + `@fig-a, \@ref(fig:a), Figure~\ref{fig:a}, ([@fig-a]), \autoref{fig-a}`,
		"Figure~1, 1, Figure~1, (Figure~1), Figure~1"},
	{figures("fig:a", "fig:b", "fig:c", "fig:d", "fig:e") + "[@fig:a; @fig:c; @fig:b] [see @fig:a, @fig:b, left] " +
		"[@fig:a; @fig:c; @fig:e] [@fig:a; @fig:c; @fig:d; @fig:e] [-@fig:b; -@fig:c; -@fig:d] [@fig:a; @fig:a]",
		"(Figures~1–3) (see Figures~1 and 2, left) (Figures~1, 3 and 5) (Figures~1 and 3–5) 2–4 (Figure~1)"},
	{figures("fig:a") + "Table: (\\#tab:t) T.\n\na|b\n-|-\n\n\\@ref(tab:t) [@fig-a; @tbl-t] [@fig-a; @one]",
		"b(Table~1.) T./a/b[0 0] | 1 (Figure~1; Table~1) (Figure~1; One 2001)" + one},
	{"a|b\n-|-\n1|2\n: T. {#tbl-t}\n\n@tbl-t", "b(Table~1.) T./a/b/1/2[3 3] | Table~1"},
	{"# A b {#x}\n# C \\label{sec:c}\n# D\n\\label{d}\n\\@ref(x) \\@ref(a-b) @sec-c \\ref{d} [it](#x)",
		"#3. D | “A b” “A b” “C” “D” it"},
	{"# A\n# (APPENDIX) Appendices {-}\n# B {#b}\n## C\n# D {-}\n\\@ref(b)",
		"#1. A | #Appendix A. B | #A.1. C | #D | A"},
	{"\\appendix\n\n# B", "#Appendix A. B"},

	{"so\n\\begin{equation}\na\n- b (\\#eq:a)\n\n\\end{equation}\nin \\@ref(eq:a), \\eqref{eq:a}, \\ref{eq:a}, @eq-a",
		"so | m(a - b)(1) | in (1), (1), 1, Equation~(1)"},
	{"so $$\n\\begin{equation}\na \\label{x}\n\\end{equation}\n$$\n\\eqref{x}", "so | m(a)(1) | (1)"},
	{"\\begin{equation*}a\\end{equation*}\n\n$$b \\nonumber$$ $$c \\tag{S1}\\label{c}$$ $$d$$ \\eqref{c}",
		"m(a) | m(b) | m(c)(S1) | m(d)(1) | (S1)"},
	{"\\begin{align}\na &= b \\label{eq:a} \\\\\nc &= d \\label{eq:b}\n\\end{align}\n[@eq:a; @eq:b]",
		"(2) | (equations~(1) and (2))"},
	{"\\newcommand{\\B}{B_0}\n\\newcommand{\\fish}[1]{\\emph{#1}\nhake}\n\n$\\B$ of \\fish{Cape}",
		"m(B_0) of i(Cape) hake"},
	{"$$\\newcommand{\\B}{B_0}$$\n\n\\def\\F{\\ensuremath{F}}\n\\F{} and $$\\B$$", "m(F) and | m(B_0)(1)"},

	{"+---+-------+\n|   | West  |\n| y +---+---+\n|   | a | b |\n+===+===+===+\n| 1 | - c | d |\n|   | - e |   |\n+---+---+---+",
		"/y/a/b/1/•~c\n•~e/d[3 0 0]"},
}

func TestDialect(t *testing.T) {
	for _, c := range dialect {
		d, err := read(header + c[0])
		if err != nil {
			t.Errorf("%q: %v", c[0], err)
			continue
		}
		if got := showBlocks(d.Blocks); !strings.HasSuffix(got, c[1]) || d.Warnings != nil {
			t.Errorf("%q\n got %q\nwant %q\n%q", c[0], got, c[1], d.Warnings)
		}
	}
}

// unsupported is a body, what is printed of it, and the start of each warning.
var unsupported = [][]string{
	{"a\nis `r round(x, 2)` t", "a is c(r round(x, 2)) t", "5: `r round(x, 2)` is not run"},
	{"$F = `r f`$", `m(F = \text{??})`, "4: `r f` is not run"},
	{"```{r map, echo=FALSE}\nplot(x)\n```\n\\@ref(fig:map)", "??",
		"4: this {r} chunk is not run, and is left out",
		"7: fig:map is printed as ??, since it labels what is not read on line 4"},
	{"```{r}\n#| label: tbl-a\n```\n@tbl-a", "??", "4: this {r} chunk",
		"7: tbl:a is printed as ??"},
	{"::: {.callout-note}\na\n:::\nb", "a | b", "4: ::: has no effect"},
	{"the $ B_y $ and $ x$", "the $ B_y $ and $ x$", "4: $ B_y $ is printed as typed; for mathematics", "4: $ x$ is"},
	{"<div align=center>\n*a*\n</div>", "i(a)", `4: the HTML "<div align=center>" is left out`},
	{"x<y and z>0", "x<y and z>0", "4: <y and z> is printed as typed"},
	{"<table>\n<tr><td>1</td></tr>\n</table>", "", "4: the HTML <table> is left out"},
	{"\\setcounter{page}{1}\na \\gls{msy}", `a \gls{msy}`, `4: the TeX \setcounter is left out`,
		`5: the TeX \gls is printed`},
	{"\\begin{table}\n\n\\label{tab:a}\n\\end{table}\n\\ref{tab:a}", "??", `4: the TeX \begin{table} is left out`,
		"8: tbl:a is"},
	{`\renewcommand{\thetable}{A}`, "", `4: \thetable has no effect`},
	{"- a\n\n  \\newpage", "•[a]", `6: \newpage has no effect here`},
	{"```{=html}\n<hr>\n```", "", "4: this block of html is left out"},
	{"[a]{.smallcaps} ~~b~~ (ref:c)", "a ~~b~~ (ref:c)", "4: the attribute {.smallcaps}", "4: ~~b~~ is",
		"4: (ref:c) is"},
	{"~100--~200", "~100--~200", "4: ~100--~ is printed as typed"},
	{"![C.](my map.png)", "![C.](my map.png)", "4: ![C.](my map.png) is printed as typed; put a file's name"},
	{"**Note:**a\n\n0.1** 0.2**", "**Note:**a | 0.1** 0.2**", "4: **Note:** is printed as typed"},
	{"#Method", "#Method", "4: this looks like a heading"},
	{"text\n+--+--+\n|a |b |", "text +–+–+ |a |b |", "5: this looks like a table"},
	{"a\nb\n\n: Alone", "a b | Alone", "7: this caption or definition follows no table"},
	{"---\nauthor: A\n---", "", "4: front matter is read only at the top"},
	{"{< include b.qmd >}", "{< include b.qmd >}", "4: {< include b.qmd >} is printed as typed"},
	// Release 1 ran each of these, so none may stop a run.
	{`\@ref(fig:none)`, "??", `4: unknown label "fig:none"`},
	{`\(a^\)`, "(a^)", `4: \( is printed as text`},
	{"a[^n]\n\n[^n]: b^[c]", "a^(1=b (c))", "6: a footnote cannot have a footnote"},
	{"- a\n\n  b   c\n  --- ---\n  1   2", "•[a | c(b   c)c(--- ---)c(1   2)]",
		"6: a table cannot stand inside a list"},
	{"$$a (\\#eq:a)$$\n\n$$b (\\#eq:a)$$", "m(a)(1) | m(b)(2)", "6: the label eq:a is already used on line 4"},
	{"a   b\n--- ---\n123456", "/a/b/123456/[0 0]", "6: this line does not fit the table's columns"},
}

func TestWhatIsNotSupportedWarns(t *testing.T) {
	for _, c := range unsupported {
		d, err := read(header + c[0])
		if err != nil {
			t.Errorf("%q: %v", c[0], err)
			continue
		}
		right := showBlocks(d.Blocks) == c[1] && len(d.Warnings) == len(c[2:])
		for i, want := range c[2:] {
			right = right && strings.HasPrefix(d.Warnings[i], "a.md:"+want)
		}
		if !right {
			t.Errorf("%q\n got %q %q\nwant %q", c[0], showBlocks(d.Blocks), d.Warnings, c[1:])
		}
	}
}

func parse(t *testing.T, text string, resources Resources) *prose.Document {
	t.Helper()
	d, err := Parse("a", fault.Excerpt{File: "a.md", Text: text}, resources)
	testkit.Must(t, err)
	return d
}

func want[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestYAMLFrontMatter(t *testing.T) {
	d := parse(t, `---
title: 'Hake (*Merluccius*) at $\B$'
subtitle: An update
author:
  - name: A. One
    affiliations:
      - name: Institute
        city: Town
    email: one@example.org
  - name: {given: B., family: Two}
    affiliation: 2
  - C. Three^[Retired.]
affiliations: [X, Y]
date: "`+"`r Sys.Date()`"+`"
lang: en-za
keywords: [hake]
abstract: |
  It fell.

  It rose.
output: {pdf_document: {toc: true}}
header-includes:
  - \usepackage{bm}
  - \newcommand{\B}{B_0}
...
$\B$`, Resources{})
	got := []string{show(d.Front.Title), show(d.Front.Subtitle), show(d.Front.Authors), d.Front.Names,
		d.Front.Correspondence.Plain(), d.Front.Date, d.Language, showBlocks(d.Blocks)}
	for _, note := range d.Front.Affiliations {
		got = append(got, showBlocks(note.Blocks))
	}
	for _, warning := range d.Warnings {
		got = append(got, strings.Split(warning, ";")[0])
	}
	want(t, got, []string{"Hake (i(Merluccius)) at m(B_0)", "An update",
		"A.~One^(*), B.~Two^(†) and C. Three^(1=Retired.)",
		"A. One, B. Two and C. Three", "Correspondence: one@example.org", "", "en-ZA",
		"#Abstract | It fell. | It rose. | m(B_0)", "Institute, Town", "Y",
		"a.md:14: a date that is worked out is left out", "a.md:16: keywords is not printed"})
}

func TestAChapterTakesItsTitleFromItsHeading(t *testing.T) {
	d := parse(t, "# The *model* {#model}\n\n## Data\n\n### Surveys", Resources{})
	want(t, d.Title+": "+showBlocks(d.Blocks), "The model: #1. Data | #1.1. Surveys")
}

func TestAppendicesNumberTheirOwn(t *testing.T) {
	s, err := style.Parse(fault.Excerpt{Text: "text.number_by_appendix = true"}, nil)
	testkit.Must(t, err)
	part := func(name string) string { return figures("fig:"+name) + "$$x$$\n\na|b\n-|-\n\n: T.\n\n" }
	d := parse(t, header+part("a")+"# A {#app:a}\n"+part("b")+part("c")+part("d")+"# B {#app:b}\n"+part("e")+
		"[@fig:a; @fig:b; @fig:c; @fig:d; @fig:e] [@app:a; @app:b]", Resources{Style: s})
	shown := showBlocks(d.Blocks)
	for _, words := range []string{"(Figure~A.3.) C. | m(x)(A.3) | b(Table~A.3.)",
		"(Figure~B.1.) C. | m(x)(B.1) | b(Table~B.1.)",
		"(Figures~1, A.1–A.3 and B.1) (Appendices~A and B)"} {
		if !strings.Contains(shown, words) {
			t.Errorf("%s lacks %s", shown, words)
		}
	}
	want(t, []int{d.Figures[4].Number, d.Tables[4].Number}, []int{5, 5}) // which name their files
}

func TestAFigureOfAnotherDocument(t *testing.T) {
	resolve := func(body string) (string, error) {
		var drafts []Draft
		for _, file := range [][2]string{
			{"a", header + figures("fig:own") + body},
			{"b", "+++\ntitle = 'B'\nnumber = 'WG/2'\n+++\n" + figures("fig:own", "fig:x", "fig:both")},
			{"c", header + figures("fig:both")},
		} {
			draft, err := Read(file[0], fault.Excerpt{File: file[0] + ".md", Text: file[1]}, Resources{})
			testkit.Must(t, err)
			drafts = append(drafts, draft)
		}
		documents, err := Resolve(drafts)
		if err != nil {
			return "", err
		}
		return showBlocks(documents[0].Blocks[1:]), nil
	}
	got, err := resolve("@fig:own, @fig-x, @fig:c/both, [@fig:b/own; @fig:x]")
	testkit.Must(t, err)
	want(t, got, "Figure~1, Figure~2 of WG/2, Figure~1 of “T”, (Figures~1 and 2 of WG/2)")
	_, err = resolve("@fig:both")
	if err == nil || !strings.Contains(err.Error(), "a.md:9: the label fig:both is in both b and c") {
		t.Error(err)
	}
}

func TestImagesAndFiguresHaveDescriptions(t *testing.T) {
	var file bytes.Buffer
	testkit.Must(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 4, 4))))
	d := parse(t, header+`![A *map*, after @fig-b.](a.png){#fig-a width=80mm}

![B.](b.png){fig-alt="Two \"coasts\" {west}" #fig-b width="25%"}

`+"```figure\nx = 1\nalt = '''It\nfalls.'''\ny = 2\n```\n\nFigure: C.",
		Resources{ReadFile: func(string) ([]byte, error) { return file.Bytes(), nil }})
	want(t, []string{d.Images[0].Alt, d.Images[1].Alt, d.Figures[0].Alt, d.Figures[0].Declaration.Text},
		[]string{"A map, after Figure 2.", `Two "coasts" {west}`, "It falls.", "x = 1\n\n\ny = 2\n"})
	testkit.Near(t, "80 mm of 160", d.Images[0].Image.Share, 0.5, 1e-12)
	want(t, d.Images[1].Image.Share, 0.25)
}

// Each table lined up until a short value took the place of a long name.
func TestLiveValuesStayInTheirColumns(t *testing.T) {
	for _, table := range []string{
		"a                 b     c\n----------------  ----  ----\n0.5   1     2",
		"+-------+---+---+\n| a     | b | c |\n+=======+===+===+\n| 0.5 | 1 | 2 |\n+-------+---+---+",
	} {
		d := parse(t, header+table, Resources{LiveLines: map[int]bool{6: true, 7: true}})
		want(t, string(d.Tables[0].CSV()), "a,b,c\n0.5,1,2\n")
	}
}

func TestAPowerIsNotFlattenedIntoANumber(t *testing.T) {
	want(t, string(parse(t, header+"a|b\n-|-\n10^3^|10^-2^", Resources{}).Tables[0].CSV()), "a,b\n10³,10⁻²\n")
}

func FuzzRead(f *testing.F) {
	chapter, err := os.ReadFile("testdata/chapter.md")
	testkit.Must(f, err)
	for part := range strings.SplitSeq(string(chapter), "\n\n") {
		f.Add(part)
	}
	for _, c := range dialect {
		f.Add(c[0])
	}
	for _, c := range unsupported {
		f.Add(c[0])
	}
	f.Add("---\ntitle: &a T\nauthor: [*a, {name: B, affiliation: 1}]\nheader-includes: \\def\\a{b}\n---")
	f.Fuzz(func(_ *testing.T, text string) {
		_, _ = read(header + text)
		_, _ = read(text)
	})
}
