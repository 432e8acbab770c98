package markdown

import (
	"bytes"
	"image"
	"image/png"
	"io/fs"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// withMap has the entry "one", and the image figs/map.png.
func withMap(t *testing.T) Resources {
	bibliography, err := bibtex.Parse(fault.Excerpt{Text: "@misc{one, author = {A. One}, title = {T}, year = 2001}"})
	testkit.Must(t, err)
	return Resources{Bibliography: bibliography, ReadFile: func(name string) ([]byte, error) {
		if name != "figs/map.png" {
			return nil, fs.ErrNotExist
		}
		var file bytes.Buffer
		err := png.Encode(&file, image.NewGray(image.Rect(0, 0, 4, 2)))
		return file.Bytes(), err
	}}
}

// ticks lets a raw string hold backticks, typed as ¬.
func ticks(text string) string { return strings.ReplaceAll(text, "¬", "`") }

func TestWhatIsPrinted(t *testing.T) {
	const entry = "One, A. 2001. T."
	// Each is a body, what is printed of it, and a part of each warning.
	for _, c := range [][]string{
		{`\mbox{Mat\'ern} \emph{Ni\~no} \textbf{Fran\c{c}a \emph{\'e} Bj\o rn}`, "Matérn i(Niño) b(França )b(i(é))b( Bjørn)"},
		{`M{\"u}ller, Mat\'{e}rn, \v{S}, {\o} but Mat\'ern`, "Müller, Matérn, Š, ø but Mat'ern"},
		{`\def\nino{Ni\~no}` + "\n\n" + `\nino{} a\footnote{Pe\~na}`, "Niño a^(1=Peña)"},
		{`Bj\o rn`, `Bj\o rn`, "type the letter itself"},
		{"¬¬a'' and (¬¬b ¬c' d''), ¬e' or \\emph{¬¬f''}", "“a” and (“b ‘c’ d”), ‘e’ or i(“f”)"},
		{"¬x'¬ and ¬¬y = ''¬¬, ¬f('a') ¬ and ¬z¬ 'b'", "c(x') and c(y = ''), c(f('a') ) and c(z) ‘b’"},
		{"the '90s, '94 and 'n 'boom', '20 *long*\nyears' (fishers')", "the ’90s, ’94 and ’n ‘boom’, ‘20 i(long) years’ (fishers’)"},
		{"a|b\n-|-\nthe '90s|x", "/a/b/the ’90s/x[0 0]"},

		{"@one\n\n# Literature Cited\n::: {#refs}\n:::\nAfter.", "One (2001) | #1. Literature Cited | " + entry + " | After."},
		{"@one\n\n# Bronne\n\\newpage\n\n::: {#refs .a}\n:::", "One (2001) | #1. Bronne | ⤓ | " + entry},
		{"@one\n\n# Bronne\n<div id=\"refs\"></div>\n\n# B", "One (2001) | #1. Bronne | " + entry + " | #2. B"},
		{"@one\n\n# Literature cited", "One (2001) | #1. Literature cited | " + entry},
		{"a\n\n::: {#refs}\n:::", "a"},

		{"[a][survey\ndata], [Survey data][], [Survey data] [b][c]\n\n# Survey data {#sec:s}",
			"a, Survey data, Survey data [b][c] | #1. Survey data"},
		{"# Data\n[a][Data]\n\n[Data]: https://a.org", "#1. Data | a→https://a.org"},
		{`[a](doi:10.1/b#c) <doi:10.1/d> \url{www.e.org}`,
			"a→https://doi.org/10.1/b%23c doi:10.1/d→https://doi.org/10.1/d www.e.org→https://www.e.org"},
		{"[the data](data.csv)", "the data", `the link to "data.csv" is left out`},
		{"# A {#app:a}\n## B {#app:b}\n@app:b", "#Appendix A. A | #A.1. B | “B”"},
		{"# A\n## B {#app:b}\n@app:b", "#1. A | #1.1. B | “B”"},

		{"::: {#fig-x}\n![](figs/map.png){width=50%}\n\n*A* map.\n:::\n@fig-x", "b(Figure~1.) i(A) map. | Figure~1"},
		{"::: {#fig-x}\n![A map.](figs/map.png)\n:::\n@fig-x", "b(Figure~1.) A map. | Figure~1"},
		{"::: {#fig-x}\n¬¬¬figure\n¬¬¬\n\nC.\n:::\n@fig-x", "b(Figure~1.) C. | Figure~1"},
		{"::: {#tbl-x}\na|b\n-|-\n\nT.\n:::\n@tbl-x", "b(Table~1.) T./a/b[0 0] | Table~1"},
		{"¬¬¬{r map, fig.cap=\"A \\\"map\\\", $\\\\rho$.\", out.width='50%'}\nknitr::include_graphics('figs/map.png') # a\n¬¬¬\n\\@ref(fig:map)",
			`b(Figure~1.) A “map”, m(\rho). | 1`},
		{"¬¬¬{r}\n#| label: fig-map\n#| fig-cap: >\n#|   A map.\ninclude_graphics(here::here(\"figs\", \"map.png\"))\n¬¬¬\n@fig-map",
			"b(Figure~1.) A map. | Figure~1"},
		{"¬¬¬{r a}\ninclude_graphics('figs/map.png')\n¬¬¬\n@fig:a", "b(Figure~1.)  | Figure~1", "has no caption"},
		{"¬¬¬{r echo=F}\ninclude_graphics('a.pdf')\n¬¬¬", "", "the image a.pdf", "is left out"},
		{"¬¬¬{r echo=F, eval=FALSE}\ninclude_graphics('figs/map.png')\n¬¬¬", "", "is left out"},
		{"¬¬¬{r echo=F}\ninclude_graphics('figs/map.png')\nplot(x)\n¬¬¬", "", "is left out"},
	} {
		d := parse(t, header+ticks(c[0]), withMap(t))
		right := showBlocks(d.Blocks) == c[1] && len(d.Warnings) == len(c[2:])
		for i, want := range c[2:] {
			right = right && strings.Contains(d.Warnings[i], want)
		}
		if !right {
			t.Errorf("%q\n got %q %q\nwant %q", c[0], showBlocks(d.Blocks), d.Warnings, c[1:])
		}
	}
}

func TestAHeadingsWordsLeadToIt(t *testing.T) {
	d := parse(t, header+"[the surveys][Survey data]\n\n# Other\n# Survey data", Resources{})
	want(t, d.Blocks[0].(*prose.Paragraph).Text[0].Anchor, d.Blocks[2].(*prose.Heading).Anchor)
}

func TestASubsectionOfAnAppendixGoesByItsNumberIfThatIsPrinted(t *testing.T) {
	numbered, err := style.Parse(fault.Excerpt{}, nil)
	testkit.Must(t, err)
	numbered.NumberSections = true
	d := parse(t, header+"@app:b\n\n# A {#app:a}\n## B {#app:b}", Resources{Style: numbered})
	want(t, showBlocks(d.Blocks[:1]), "Appendix~A.1")
}

func TestQuartosAuthors(t *testing.T) {
	for _, flag := range []string{"corresponding: true", "corresponding: True", "attributes: {corresponding: true}",
		"attributes: [corresponding]"} {
		front := parse(t, `---
title: T
author:
  - name: {given: Anna, non-dropping-particle: de, family: Auteur}
    email: a@example.org
    affiliations: [{ref: inst}]
  - name: {given: Jo, non-dropping-particle: "d'", family: Arc}
    email: j@example.org
    affiliations: [{id: inst, name: Institute, city: Town}]
    `+flag+"\n---", Resources{}).Front
		want(t, front.Names, "Anna de Auteur and Jo d’Arc")
		want(t, front.Correspondence.Plain(), "Correspondence: j@example.org")
		want(t, len(front.Affiliations), 1)
		want(t, showBlocks(front.Affiliations[0].Blocks), "Institute, Town")
	}
}

func TestTeXInDoubleQuotesIsRefused(t *testing.T) {
	for _, text := range []string{
		"+++\ntitle = \"$B_\\text{MSY}$\"\n+++", "---\ntitle: \"$B_\\text{MSY}$\"\n---",
		"---\nauthor: [{name: \"$\\alpha$\"}]\ntitle: T\n---",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), "a.md:2: in double quotes") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestCommandsPassToLaterDocuments(t *testing.T) {
	first := header + ticks(`\newcommand{\B}{b} \newcommand{\F}{f} \renewcommand{\rho}{r} ¬\def\B{x}¬`)
	macros := MacrosAfter(fault.Excerpt{Text: first}, equation.Macros{}, nil)
	d := parse(t, header+`$\F$ \newcommand{\F}{g}$\B \F \rho$`, Resources{Macros: macros})
	want(t, showBlocks(d.Blocks), `m(f) m(b g \rho)`)
}
