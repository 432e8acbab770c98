package baseline

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/render/live"
)

// In these forms each % is a phrase, each ¤ a live value, and each № the number of its block.
var (
	frontForms = []string{
		"+++\ntitle = \"\\u00e9 \\\"7\\\" ¤\"\nsubtitle = '7 ¤'\nauthors = ['A 7', \"B ¤\"]\naffiliation = 'At ¤'\n+++",
		"\n---\ntitle: 'it''s 7 ¤'\nsubtitle: 7 ¤ 7\nauthor: [A 7, \"B ¤\"]\nabstract: >\n  7 *¤*\n  and ¤\n\n  7 ¤\n---",
		"# %",
	}
	blockForms = []string{
		"%\n%  \n%", "## %", "- %\n\n  > %\n  > %", "(a) %\n(b)\t%", "Term %\n: %", "| A %\n| B %", "A[^n№] %\n\n[^n№]: %",
		"A^[%] %", "> A^[%\n> %\n> %] %", "| % | G // % |\n|--|--|\n| -7 (-¤) | % |\n\nTable: %",
		"+---+---+\n| % | % |\n+===+===+\n| % | - % |\n| % | - % |\n+---+---+", "A     B\n----  ----\n%  %",
		"```figure\n```\n\nFigure: %", "```\n\t7 ¤\n```", "```{r}\nf({{ 7 }})\n```", "{{< pagebreak >}}", "$$x = 7 + ¤$$",
		"\\begin{align}\nx &= 7 \\label{a№} \\\\\ny &= ¤ \\label{b№}\n\\end{align}", "```{=tex}\n$$7 + ¤$$\n```",
		"<!-- 7 --> %", "%\n<!-- 7 -->\n%", "{{if a.b > 0}}\n%\n{{else}}\n7\n{{end}}",
	}
	phraseForms = []string{
		"7 ¤ 7", "¤¤", "7--¤...", "\"¤\" it's", "&amp; \\* ¤ e\u0301", "*7* **¤**", "`7 ¤`", "x^¤^ y~7~", "$7 + ¤$",
		"[7 ¤](https://a.org)", "<https://a.org/7/¤>", "https://a.org/\\_7/¤", "[see 7 ¤ @cox2017, p. ¤]", "\\emph{7 ¤}",
		"\\mbox{Ni\\~no ¤}", "[7 ¤]{.x}", "<b>¤</b>", "~~7 ¤~~", "{{if a.b < 0}}7{{end}}¤",
	}
	// printedAs has what each piece of typing that is not copied may become.
	printedAs = map[string]string{
		"--": "–", "...": "…", `"`: "“”", "'": "’", "&amp;": "&", `\*`: "*", `\_`: "_", "e\u0301": "é", "\n": " \n", "-": "−",
		" ": "\u00a0", "\t": " ", "- ": "•\u00a0", `\u00e9`: "é", `\"`: "“”", "''": "’", `\~n`: "ñ",
	}
	liveSpan = regexp.MustCompile(`data-trace="([^"]*)">(?:<span class="maths" role="img" aria-label="([^"]*)"|([^<]*)</span>)`)
)

func randomDocument(r *rapid.T) string {
	text := rapid.SampledFrom(frontForms).Draw(r, "front")
	for i, block := range rapid.SliceOfN(rapid.SampledFrom(blockForms), 1, 5).Draw(r, "blocks") {
		text += "\n\n" + strings.ReplaceAll(block, "№", strconv.Itoa(i)) + "\n\nEnd."
	}
	for strings.Contains(text, "%") {
		text = strings.Replace(text, "%", rapid.SampledFrom(phraseForms).Draw(r, "phrase"), 1)
	}
	return strings.ReplaceAll(text, "¤", "{{a.b|0}}") + "\n"
}

// pageOf gives a paper's page, on which the trace of each value is its index.
func pageOf(t rapid.TB, paper Paper, change func(int, *web.Value)) string {
	values := make([]web.Value, len(paper.Source.Quotes))
	for i, q := range paper.Source.Quotes {
		values[i] = web.Value{Range: q.Range, Claim: q.Condition, Trace: web.Trace{Text: strconv.Itoa(i)}}
		change(i, &values[i])
	}
	shown := web.Paper{Document: paper.Document, Source: paper.Source.Text, Values: values}
	page, err := web.Compose(web.Report{Style: afresh, Papers: []web.Paper{shown}})
	if err != nil {
		t.Fatalf("%v", err)
	}
	return string(page.Body)
}

// The author types 7 and the value is 7 too, so that no search for it could succeed.
func TestOffsetsLeadBackToWhatWasTyped(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		typed := randomDocument(r)
		paper, err := readPaper(typed, ab(live.Number(7)))
		if err != nil {
			r.Fatalf("%s\n%v", typed, err)
		}
		for _, span := range slices.Concat(slices.Concat(paper.Lines()...)...) {
			checkOrigins(r, span, paper.Source, typed)
		}
		marked := map[string]string{}
		page := pageOf(r, paper, func(_ int, v *web.Value) {
			if v.Claim {
				v.Range = prose.Range{}
			}
		})
		for _, match := range liveSpan.FindAllStringSubmatch(page, -1) {
			tex := strings.Count(match[2], "&amp;= 7") + strings.Count(match[2], "+ 7") // and not another row's 7
			marked[match[1]] += html.UnescapeString(match[3]) + strings.Repeat("7", tex)
		}
		locations := paper.locate()
		for i, q := range paper.Source.Quotes {
			if q.Condition {
				continue
			}
			at := locations[i]
			if got := marked[strconv.Itoa(i)]; got != "7" {
				r.Fatalf("%s\nthe page marks %q for value %d", typed, got, i)
			}
			if at.text() != "7" && at.text() != "⁷" || at.in != nil && strings.Contains(at.in.Text, "@cox") {
				r.Fatalf("%s\na check quotes %q for value %d", typed, at.text(), i)
			}
		}
	})
}

func checkOrigins(r *rapid.T, span *prose.Span, source live.Expanded, typed string) {
	whole := source.Text[span.Source.From:span.Source.To]
	if span.Maths != nil && !strings.Contains(whole, "7") {
		r.Fatalf("%s\n%s comes from %q", typed, span.Maths.TeX(), whole)
	}
	for i, origin := range span.Origins {
		at := source.Typed(origin)
		from, printed := typed[at.From:at.To], span.Text[i:i+1]
		switch {
		case !span.Source.Holds(origin) && !origin.Empty():
		case from == printed, strings.Contains(printedAs[from], printed), from == "{{a.b|0}}" && printed == "7":
			continue
		case strings.Trim(printed, "(, )") == "" && strings.Contains(from, "@cox2017"), origin.Empty() && printed == " ":
			continue // the program's own
		}
		r.Fatalf("%s\nbyte %d of %q comes from %q", typed, i, span.Text, from)
	}
}

func TestAFlippedClaimIsMarked(t *testing.T) {
	const moved = `<del>was</del> <span class="live moved" tabindex="0" data-trace=`
	for body, want := range map[string]string{
		`So {{if a.b < 0}}was{{else}}{{compare(a.b, 0, "x", "y", "z")}}{{end}}.`: "So " + moved + "\"0\n\n1\">z</span>.",
		"It is {{if a.b < 0}}was {{end}}so.":                                     "It is " + moved + `"0"></span>so.`,
		"One.\n\n{{if a.b < 0}}\nwas\n{{end}}\n\n# Two":                          moved + `"0"></span>`,
		`It is{{ifelse(a.b < 0, "was", "")}} so.`:                                "It is" + moved + `"0"></span> so.`,
		"{{if a.b < 0}}was{{end}}$x$":                                            moved + `"0"><span class="maths"`,
	} {
		paper, err := readPaper(titled+body, ab(live.Number(1)))
		testkit.Must(t, err)
		page := pageOf(t, paper, func(i int, v *web.Value) {
			if i == len(paper.Source.Quotes)-1 {
				v.Moved, v.Was = true, "was"
			}
		})
		if !strings.Contains(page, want) {
			t.Errorf("%q: no %s in\n%s", body, want, page)
		}
	}
}

// saidWith is a run of one paper, in which a.b is x.
func saidWith(t *testing.T, body string, x float64) *Snapshot {
	t.Helper()
	paper, err := readPaper(titled+body, ab(live.Number(x)))
	testkit.Must(t, err)
	s := snapshot(1)
	s.AsPrinted = true
	s.Passages = passagesOf(paper)
	s.Values = []*Value{{Name: "a.b", Datum: Datum{Numbers: Row{x}}}}
	return s
}

func TestEachPlaceKeepsItsRounding(t *testing.T) {
	const table = "| a |\n|--|\n| {{%[1]s | 2}} |\n\n"
	const text = "It is {{%[1]s | 0%%}}.\n\n"
	const both = "It is [72% → 50%].\n[0.72 → 0.50]"
	for _, c := range []struct{ before, after, want string }{
		{text + table, text + table, both},
		{table + "So {{%[1]s | 0%%}}.", text + table, both},
		{text, text + table, both},
		{table, text + table, both},
	} {
		for _, expression := range []string{"a.b", "1 * a.b"} {
			old := stored(t, saidWith(t, fmt.Sprintf(c.before, expression), 0.72))
			var got []string
			for _, item := range compared(t, old, saidWith(t, fmt.Sprintf(c.after, expression), 0.5)).Values {
				got = append(got, Sentence(item.Is))
			}
			if strings.Join(got, "\n") != c.want {
				t.Errorf("%s, from %q to %q: %q", expression, c.before, c.after, got)
			}
		}
	}
}

func TestTheWordingOfRelease2IsNoEdit(t *testing.T) {
	for _, c := range []struct {
		stored, arm string
		edits       int
	}{
		{`it's "M_j" [@cox2017]`, `it's "$M_j$" [@cox2017]`, 0},
		{`it's "low"`, `it's "low"`, 0},
		{`it's "low"`, `it's "high"`, 1},
	} {
		now := saidWith(t, "{{if a.b > 0}}"+c.arm+"{{end}}", 1)
		old := stored(t, now)
		old.AsPrinted = false
		old.Passages[0].Text, old.Passages[0].Quotes[0].To = c.stored, len(c.stored)
		if r := compared(t, old, now); len(r.Edits) != c.edits || !r.Passed() {
			t.Errorf("%s against %s: %v", c.arm, c.stored, r.Edits)
		}
	}
}

func TestTextIsEscapedOnlyWhereItIsMarkdown(t *testing.T) {
	const label = `R&amp;D: *a* #1 \ @b`
	for _, text := range []string{
		"---\ntitle: A {{a.b}}\n---", "---\ntitle: \"A {{a.b}}\"\n---", "---\nsubtitle: 'it''s'\ntitle: 'A {{a.b}}'\n---",
		"---\ntitle: T\nauthor: [\"B\", \"{{a.b}}\"]\n---", "---\ntitle: T\nabstract: |\n  So: \"x {{a.b}}\n---",
		"---\ntitle: T\ncorrespondence: '{{a.b}}'\n---", "+++\ntitle = \"{{a.b}}\"\n+++", "+++\ntitle = '{{a.b}}'\n+++",
		"+++\ntitle = 'T'\nauthors = ['{{a.b}}']\n+++", titled + "A `{{a.b}}` b", titled + "A ``x\n{{a.b}}`` b",
		titled + "A ` {{a.b}}", titled + "`x` {{a.b}} `y`", titled + "```\n{{a.b}}\n```", titled + "    {{a.b}}",
		titled + "- x\n\n    {{a.b}}",
	} {
		paper, err := readPaper(text+"\n", ab(live.Text(label)))
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := paper.locate()[0].text(); got != label {
			t.Errorf("%q prints %q", text, got)
		}
	}
}
