package markdown

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/prose"
)

const header = "+++\ntitle = 'T'\n+++\n" // so that a body starts on line 4

func read(text string) (*prose.Document, error) {
	bibliography, err := bibtex.Parse(fault.Excerpt{File: "a.bib", Text: `
		@misc{one, author = {A. One}, title = {T}, year = 2001}
		@misc{two:2002, author = {A. One and B. de Two}, title = {U}, year = 2002}`})
	if err != nil {
		return nil, err
	}
	return Parse("a", fault.Excerpt{File: "a.md", Text: text}, Resources{
		Bibliography: bibliography,
		ReadFile:     func(string) ([]byte, error) { return nil, fs.ErrNotExist },
		Table: func(e fault.Excerpt) (Cells, error) {
			if strings.HasPrefix(e.Text, "bad") {
				return Cells{}, e.Place(1).Errorf("%w", errors.ErrUnsupported)
			}
			return Cells{Header: []string{"# *n*", "by"}, Rows: [][]string{{"1. ", "@one"}}}, nil
		},
	})
}

// show writes text with its faces and formulas made visible.
func show(text prose.Text) string {
	var b strings.Builder
	for _, s := range text {
		words := s.Text
		switch {
		case s.Maths != nil:
			words = "m(" + strings.Join(strings.Fields(s.Maths.TeX()), " ") + ")"
		case s.Note != nil:
			words += "=" + showBlocks(s.Note.Blocks)
		case s.URL != "":
			words += "→" + s.URL
		}
		for i, name := range []string{"i", "b", "c", "^", "_"} {
			if s.Face&(1<<i) != 0 {
				words = name + "(" + words + ")"
			}
		}
		b.WriteString(words)
	}
	return strings.ReplaceAll(b.String(), "\u00a0", "~")
}

func showBlocks(blocks []prose.Block) string {
	var shown []string
	for _, b := range blocks {
		switch b := b.(type) {
		case *prose.Paragraph:
			shown = append(shown, show(b.Text))
		case *prose.Heading:
			shown = append(shown, "#"+show(b.Title(true)))
		case *prose.Display:
			shown = append(shown, show(prose.Text{{Maths: b.Maths}})+b.Tag())
		case *prose.Figure:
			shown = append(shown, show(b.FullCaption()))
		case *prose.PageBreak:
			shown = append(shown, "⤓")
		case *prose.Code:
			shown = append(shown, show(b.Lines))
		case *prose.List:
			for _, item := range b.Items {
				shown = append(shown, "•["+showBlocks(item)+"]")
			}
		case *prose.Table:
			cells := show(b.FullCaption())
			for _, row := range append([][]prose.Text{b.Header}, b.Rows...) {
				for _, cell := range row {
					cells += "/" + show(cell)
				}
			}
			shown = append(shown, fmt.Sprintf("%s%d", cells, b.Align))
		}
	}
	return strings.Join(shown, " | ")
}

const (
	figure = "```figure\nx = 1\n```\n\nFigure: C. {#fig:a}\n\n"
	one    = " | #References | One, A. 2001. T."
)

var readings = [][2]string{
	{"a *b **c** d* `e--f`\ng\\\nh", "a i(b )b(i(c))i( d) c(e--f) g\nh"},
	{`"It's '94" --- 5--7... \"\-\- &amp; &#956; R&D 5\ t`, `“It’s ’94” — 5–7… "-- & μ R&D 5~t`},
	{`"*a*" and $x$'s`, "“i(a)” and m(x)’s"},
	{"Mu\u0308ller <!-- unseen -->\n\n<!-- a\n\nb -->", "Müller"},
	{"[a](https://example.org/?b&amp;c) <a@example.org> b@example.org", "a→https://example.org/?b&c a@example.org→mailto:a@example.org b@example.org"},
	{"$a_1 * b_2 * c$ and $x +\ny$", "m(a_1 * b_2 * c) and m(x + y)"},
	{`\$y$ $5 and $6, or $5-$6, or $ x$`, "$y$ $5 and $6, or $5-$6, or $ x$"},
	{"so\n$$\na\n- b\n= c\n$$ {#eq:a}\nand @eq:a, @Eq:a, [-@eq:a].", `so | m(a - b = c)(1) | and equation~(1), Equation~(1), 1.`},
	{"so $$a$$ {-} and $$b\n$$\n\n$$c$$", "so | m(a) | and | m(b)(1) | m(c)(2)"},
	{"- a\n  $$\n  b\n  + c\n  $$\n- d\n  - e", "•[a | m(b + c)(1)] | •[d | •[e]]"},
	{figure + "@fig:a(b), [-@fig:a](b), [@fig:a], (@fig:a): @fig:a's", "b(Figure~1.) C. | Figure~1(b), 1(b), (Figure~1), (Figure~1): Figure~1’s"},
	{"# Summary\n# A {#sec:a}\n## B\n# C {-}\n## D\n# E {#app:e}\n## F\n@app:e @sec:a", "#Summary | #1. A | #1.1. B | #C | #D | #Appendix A. E | #A.1. F | Appendix~A “A”"},
	{"@one. [@one] [-@one] [*e.g.* @one, p. 3;\n@one]", "One (2001). (One 2001) (2001) (i(e.g.) One 2001, p.~3; One 2001)" + one},
	{"@two:2002:\n# B {#app:b}", "One and de Two (2002): | #References | One, A. and de Two, B. 2002. U. | #Appendix A. B"},
	{"# References\nSee:\n# After\n@one", "#References | See: | One, A. 2001. T. | #1. After | One (2001)"},
	{"a![^y] b[^x][^y]\n\n[^x]: X\n[^y]: Y\n\n    Z", "a!^(1=Y | Z) b^(2=X)^(,)^(1)"},
	{"```table\nx\n```\nTable: C. {#tbl:a}\n\n@tbl:a", "b(Table~1.) C./# i(n)/by/1./One (2001)[3 0] | Table~1" + one},
	{"a|b|c|d|e\n-|-|:-:|-:|-\n-1.5 (-2 to 3)|x|1|x|1+ biomass\n–|1|2|y|2", "/a/b/c/d/e/−1.5 (−2 to 3)/x/1/x/1+ biomass/–/1/2/y/2[3 0 1 2 0]"},
}

func TestReading(t *testing.T) {
	for _, c := range readings {
		d, err := read(header + c[0])
		if err != nil {
			t.Errorf("%q: %v", c[0], err)
		} else if got := showBlocks(d.Blocks); got != c[1] {
			t.Errorf("%q\n got %q\nwant %q", c[0], got, c[1])
		}
	}
}

var refusals = [][2]string{
	{"", "a.md:1: a document starts with its front matter"},
	{"---\nauthor: A\n---", "a.md:2: the front matter needs a title"},
	{"---\ndate: 2020\ntitle: Hake: an update\n---", "a.md:3: the front matter is not valid YAML"},
	{"---\ntitle: A\ntitle: B\n---", "a.md:3: the front matter has title twice"},
	{"---\ntitle: T\nlang: English\n---", `a.md:3: "English" is not the code of a language`},
	{header + "\\begin{align}\na", `a.md:4: this \begin{align} is not closed`},
	{header + "\\def\\a{\\a}\n\n$\\a$", `a.md:6: \a expands`},
	{header + strings.Repeat("^[", 20) + "a" + strings.Repeat("]", 20), "nest at most 12 deep"},
	{header + "```figure\n\nalt = 'a\n```\n\nFigure: C.", "a.md:6: "},
	{"\n+++\ntitle = 'T'", "a.md:2: the front matter is not closed"},
	{"+++\n+++", "needs a title"},
	{"+++\ntitle = 'T'\nautors = 'A'\n+++", `a.md:3: unknown key "autors"; did you mean "authors"?`},
	{"+++\nnew = 1\nformat = 2\n+++", "a.md:3: this document has format 2"},
	{header + figure + "x\n@fig:b", `a.md:11: unknown label "fig:b"; did you mean "fig:a"?`},
	{header + "[see\n@onne]", `a.md:4: unknown citation "onne"; did you mean "one"?`},
	{header + figure + figure, "a.md:10: the label fig:a is already used on line 4"},
	{header + "a\nb[^x]", "a.md:5: the footnote [^x] is not defined"},
	{header + "a[^x]\n\n[^x]: b[^x]", "a.md:6: a footnote cannot have a footnote"},
	{header + "a[^x]\n\n[^x]: b\n\n[^x]: c", "a.md:8: the footnote [^x] is already defined on line 6"},
	{header + "$$\na\n\\nonesuch\n$$", "a.md:6: "},
	{header + "$$\na\n\nb", "a.md:4: this $$ is not closed"},
	{header + "$$a$$ {#fig:a}", "the label is written {#eq:name}"},
	{header + "a {#eq:a} b", "{#eq:a} belongs at the end"},
	{header + "```figure\n```\nText.", "a.md:4: this figure has no caption"},
	{header + "Figure: alone", "this caption follows no figure"},
	{header + "> ```figure\n> ```\n> Figure: C.", "cannot stand inside"},
	{header + "![C.](a.png)", "a.md:4: the image a.png: file does not exist"},
	{header + "![C.](https://example.org/a.png)", "must be a file"},
	{header + "![C.](a.png){width=50cm}", "from 1% to 200%"},
	{header + "a ![C.](a.png)", "a paragraph of its own, such as ![What it shows.](photo.png){#fig:name width=60%}"},
	{header + "\n```table\nbad\n```", "a.md:6: unsupported operation"},
	{header + "a|b\n-|-\n1|2|3", "a.md:6: this row has more cells than the table's 2 columns"},
	{header + "a|b\n-|-\n1|2\nTable: C.", "a.md:7: leave a blank line"},
	{header + "a|b|c\n-|-\n1|2", "a.md:5: this looks like a table"},
	{header + "<!-- a\n\nlost", "a.md:4: this comment is not closed"},
	{header + "[a](javascript:b)", "must start with https://"},
	{header + strings.Repeat("> ", 7) + "a", "nest at most 6 deep"},
	{header + strings.Repeat("- ", 5000) + "a", "nested too deeply"},
	{header + "@fig:x\n\n@fig:y", "\"fig:x\"; none is defined\na.md:6: unknown label \"fig:y\""},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		if _, err := read(c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.80q\n got %v\nwant %s", c[0], err, c[1])
		}
	}
}

func TestPlacesFollowTheAuthorsLines(t *testing.T) {
	text := header + figure + "[^a]: unused"
	d, err := Parse("a", fault.Excerpt{File: "a.md", Text: text, Lines: []int{1, 2, 3, 14, 15, 16, 17, 18, 19, 30}}, Resources{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(fault.Excerpt{File: "a.md", Text: "x = 1\n", Lines: []int{15}}, d.Figures[0].Declaration); diff != "" {
		t.Error(diff)
	}
	want := []string{
		"a.md:30: the text never uses the footnote [^a], so it is not printed",
		"a.md:14: the text never mentions Figure 1; refer to it as @fig:a",
	}
	if diff := cmp.Diff(want, d.Warnings); diff != "" {
		t.Error(diff)
	}
}

func TestAuthorsShareAffiliationMarks(t *testing.T) {
	d, err := read("+++\ntitle = 'A *b*'\naffiliation = 'X'\nauthor = [{name = 'A'}, {name = 'B', affiliation = ['Y', 'X']}, {name = 'C'}]\n+++")
	if err != nil {
		t.Fatal(err)
	}
	got := []string{d.Title, show(d.Front.Authors), d.Front.Names}
	for _, note := range d.Front.Affiliations {
		got = append(got, note.Mark+showBlocks(note.Blocks))
	}
	if diff := cmp.Diff([]string{"A b", "A^(*), B^(†)^(*) and C^(*)", "A, B and C", "*X", "†Y"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestEscapedTextStaysText(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		words := rapid.StringMatching(`[!-~]{1,12}( [!-~]{1,12}){0,4}`).Draw(t, "words")
		var escaped strings.Builder
		for i, c := range words {
			// \( opens mathematics, so a parenthesis is left bare, and kept from opening a list.
			if i == 0 && c == '(' {
				escaped.WriteString("&#40;")
				continue
			}
			if i == 1 && c == ')' || strings.ContainsRune("!\"#$%&'*+,-./:;<=>?@[\\]^_`{|}~", c) {
				escaped.WriteByte('\\')
			}
			escaped.WriteRune(c)
		}
		d, err := read(header + escaped.String())
		if err != nil || showBlocks(d.Blocks) != words {
			t.Fatalf("%q came out changed: %v", words, err)
		}
	})
}
