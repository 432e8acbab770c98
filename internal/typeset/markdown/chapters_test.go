package markdown

import (
	"strings"
	"testing"

	"agulhas/internal/typeset/prose"
)

// wantRead checks texts, each with what is printed of it and the start of each warning. A quotation shows in «».
func wantRead(t *testing.T, front string, cases [][]string) {
	t.Helper()
	for _, c := range cases {
		d, err := read(front + c[0])
		if err != nil {
			t.Errorf("%q: %v", c[0], err)
			continue
		}
		for i, b := range d.Blocks {
			if quote, ok := b.(*prose.Quote); ok {
				d.Blocks[i] = &prose.Paragraph{Text: prose.Text{{Text: "«" + showBlocks(quote.Blocks) + "»"}}}
			}
		}
		got := showBlocks(d.Blocks)
		if front == "" {
			got = d.Title + ": " + got
		}
		right := got == c[1] && len(d.Warnings) == len(c[2:])
		for i, want := range c[2:] {
			right = right && strings.HasPrefix(d.Warnings[i], "a.md:"+want)
		}
		if !right {
			t.Errorf("%q\n got %q %q\nwant %q", c[0], got, d.Warnings, c[1:])
		}
	}
}

func TestWrappedProse(t *testing.T) {
	wantRead(t, header, [][]string{
		// As pandoc reads them.
		{"from 1990\n- March 2001 and\nlater.", "from 1990 - March 2001 and later."},
		{"hake of length\n> 25 cm", "hake of length > 25 cm"},
		{"where B is\n> $B_0$", "where B is > m(B_0)"},
		{"with depth\n+ month.\n\nNext.", "with depth + month. | Next."},
		{"the rate\n* effort", "the rate * effort"},
		{"a mean of\n1. So\n\n1. a\n2. b", "a mean of 1. So | •[a] | •[b]"},
		{"as in Fig.\n1) and so", "as in Fig. 1) and so"},
		{"by\n(1) area, (2) depth", "by (1) area, (2) depth"},
		{"the\n# of hauls", "the # of hauls"},
		{"- hake of length\n  > 25 cm\n- b", "•[hake of length > 25 cm] | •[b]"},
		{"> from 1990\n> - March\n> by\n(1) area", "«from 1990 - March by (1) area»"},
		{"a[^n]\n\n[^n]: from 1990\n- March", "a^(1=from 1990 - March)"},
		{"so $$a\n+ b\n+ c$$", "so | m(a + b + c)(1)"},
		// As CommonMark does.
		{"The steps are:\n- one", "The steps are: | •[one]"},
		{"the steps are\n- one\n- two", "the steps are | •[one] | •[two]"},
		{"the steps are\n1. one\nand more\n2. two", "the steps are | •[one and more] | •[two]"},
		{"the steps are\n* one\n  more\n\n* two", "the steps are | •[one more] | •[two]"},
		{"It is *so.*\n- one", "It is i(so.) | •[one]"},
		{"**The data used**\n- one", "b(The data used) | •[one]"},
		{"- a\n  - b\n- c", "•[a | •[b]] | •[c]"},
		{"a|b\n-|-\nc|d\n- e", "/a/b/c/d[0 0] | •[e]"},
		{"It said:\n> No.", "It said: | «No.»"},
		{"it said\n> no\n> more", "it said | «no more»"},
		// Either.
		{"Data\n- one", "Data | •[one]", "5: this line starts a list, but"},
		{"in 1990\n- 2001 and\nin 2005\n- 2009", "in 1990 | •[2001 and in 2005] | •[2009]", "5: this line starts a list"},
		{"Kept were:\n> 25 cm", "Kept were: | «25 cm»", "5: this line starts a quotation"},
		{"it said\n> We agree.", "it said > We agree.", "5: this > is printed"},
	})
}

func TestALineMayEndOneDisplayAndStartAnother(t *testing.T) {
	const both = "m(a)(1) | and | m(b - c)(2)"
	wantRead(t, header, [][]string{
		{"\\begin{equation}\na\n\\end{equation} and \\begin{equation}\nb\n- c\n\n\\end{equation}", both},
		{"\\begin{equation}a\\end{equation} and \\begin{equation}\nb\n- c\n\\end{equation}", both},
		{"$$\na\n$$ and $$\nb\n- c\n$$", both},
		{"\\begin{equation}\na\n\\end{equation} and $$\nb\n- c\n$$", both},
	})
}

func TestRawTeX(t *testing.T) {
	wantRead(t, header, [][]string{
		{"```{=tex}\n% note\n\\def\\B{b}\n  \\begin{equation}\n\\B \\label{e}\n\\end{equation}\n```\n\\eqref{e}",
			"m(b)(1) | (1)"},
		{"```{=latex}\n\\[ a^2 \\]\n\\vspace{1em} or\n$$b$$\n```", "m(a^2) | m(b)(1)", `6: the TeX \vspace{1em} or is`},
		{"```{=tex}\n\\begin{table}\n$$a$$\\label{tab:t}\n\\end{table}\n```\n\\ref{tab:t}", "??",
			`5: the TeX \begin{table} is left out`, "9: tbl:t is printed as ??"},
		{"```{=tex}\n$$\\nosuch$$\n$$b$$\n```", "m(b)(1)", "5: this TeX is left out, since it has a fault"},
	})
}

func TestChunksFollowTheirDefaults(t *testing.T) {
	const hidden, shown = " this {r} chunk is not run, and is left out", " this {r} chunk is not run, and is printed"
	wantRead(t, "", [][]string{
		{"---\ntitle: T\nexecute:\n  echo: false\n---\n```{r}\na\n```\n```{r}\n#| echo: true\nb\n```", "T: c(b)",
			"6:" + hidden, "9:" + shown},
		{"---\ntitle: T\nknitr:\n  opts_chunk: {echo: no}\n---\n```{r}\na\n```", "T: ", "6:" + hidden},
		{"# T\n```{r, include=F}\nopts_chunk$set(comment = '#>', dev = c('png'),\n echo = FALSE)\n```\n" +
			"```{r}\na\n```\n```{r, echo=TRUE}\nb\n```", "T: c(b)", "2:" + hidden, "6:" + hidden, "9:" + shown},
		{"# T\n```{r, echo=F}\n# opts_chunk$set(echo = FALSE)\n```\n```{r}\na\n```", "T: c(a)", "2:" + hidden, "5:" + shown},
	})
}

func TestChaptersWithoutATitle(t *testing.T) {
	wantRead(t, "", [][]string{
		{"## Data\n### Surveys", "Data: #1. Surveys", "1: there is no title, so this heading"},
		{"## Data\n### Surveys\n## Model", "a: #1. Data | #1.1. Surveys | #2. Model", "1: there is no title, so the file"},
		{"Text.", "a: Text.", "1: there is no title, so the file"},
		{"\\newpage\n\n# T\n\n\\clearpage\n\nText.", "T: Text."},
		{"# T {#app:t}\n@app:t\n\\@ref(app:t)", "T: “T” “T”", "3: app:t labels a title"},
	})
}

func TestMessagesNameWhatWasTyped(t *testing.T) {
	long := strings.Repeat("x", 50)
	wantRead(t, header, [][]string{
		{`\ref{a} \eqref{b} \autoref{c}`, "?? ?? ??", `4: unknown label "a"`, `4: unknown label "b"`, `4: unknown label "c"`},
		{"\\begin{centering}\na", "a", `4: the TeX \begin{centering} is left out`},
		{"`r " + long + "`", "c(r " + long + ")", "4: `r " + long[:38] + "…` is not run"},
	})
}
