package typeset_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/layout"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
)

func TestCitationsArePrintedAsTheDocsSay(t *testing.T) {
	bibliography := must(bibtex.Parse(fault.Excerpt{Text: examples(t, "references.md", "bibtex")[0]}))(t)
	rows := regexp.MustCompile("(?m)^\\| `([^`]*@\\w+20\\d\\d[^`]*)` \\| (.*) \\|$").FindAllStringSubmatch(excerpt(t, docs+"references.md").Text, -1)
	if len(rows) == 0 {
		t.Fatal("no citations in the docs")
	}
	for _, row := range rows {
		d := must(markdown.Parse("example", titled(row[1]), markdown.Resources{Bibliography: bibliography}))(t)
		if got := d.Blocks[0].(*prose.Paragraph).Text.Plain(); got != row[2] {
			t.Errorf("%s is printed as %q, not %q", row[1], got, row[2])
		}
	}
}

func TestCitationsMeanWhatTheyDoInPandoc(t *testing.T) {
	bibliography := must(bibtex.Parse(fault.Excerpt{Text: `
		@misc{a, author = {Aa, A.}, year = 2001, title = {T}}     @misc{b, author = {Bb, B.}, year = 2002, title = {T}}
		@misc{v, author = {Visser, V.}, year = 2019, title = {T}}
		@misc{w, author = {Visser, V.}, year = 2019, title = {U}}
		@misc{x, author = {Visser, V.}, year = 2020, title = {T}} @misc{O'Cc 03, author = {Cc, C.}, title = {T}}`}))(t)
	for _, c := range []struct{ typed, want string }{
		{"[@a, @b] [@a;@b;] [@a and @b]", "(Aa 2001, Bb 2002) (Aa 2001; Bb 2002) (Aa 2001 and Bb 2002)"},
		{"[see @a, p. 3;see also\n@b p. 4]", "(see Aa 2001, p. 3; see also Bb 2002, p. 4)"},
		{"[e.g.,@a, *passim* &amp; notes]", "(e.g., Aa 2001, passim & notes)"},
		{"[-@a] [see -@a, p. 3] [-@a; -@b]", "(2001) (see 2001, p. 3) (2001; 2002)"},
		{"@a [p. 3], @a[p. 3], @a\n[p. 3; see @b].", "Aa (2001, p. 3), Aa (2001, p. 3), Aa (2001, p. 3; see Bb 2002)."},
		{"@a [@b] @v [@w; @x]", "Aa (2001; Bb 2002) Visser (2019a, b, 2020)"},
		{"@a [site](https://example.org) @a [] @a [p. 3", "Aa (2001) site Aa (2001) [] Aa (2001) [p. 3"},
		{"@a\nand @a[^n]\n\n[^n]: N.", "Aa (2001) and Aa (2001)"},
		{"[@v; @w; @x] [@x; @w; @a]", "(Visser 2019a, b, 2020) (Visser 2020, 2019b; Aa 2001)"},
		{"[@v, p. 3; @w] [@v] [@w]", "(Visser 2019a, p. 3; Visser 2019b) (Visser 2019a) (Visser 2019b)"},
		{"@app:h [*sic*] x@a [y]\n\n# H {#app:h}", "Appendix A [sic] x@a [y]"},
		{"[-@v; @w]", "(2019a; Visser 2019b)"},
		{"@{O'Cc 03}, [@{O'Cc 03}]", "Cc (n.d.), (Cc n.d.)"},
	} {
		d := must(markdown.Parse("example", titled(c.typed), markdown.Resources{Bibliography: bibliography}))(t)
		if got := d.Blocks[0].(*prose.Paragraph).Text.Plain(); got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.typed, got, c.want)
		}
	}
}

func TestOnlyCitedEntriesWarn(t *testing.T) {
	bibliography := must(bibtex.Parse(fault.Excerpt{File: "a.bib", Text: `
		@misc{a, author = {Aa, A., Bb, B.}, title = {T}}
		@misc{b, author = {Aa, A., Bb, B.}, title = {U}}`}))(t)
	d := must(markdown.Parse("example", titled("@b and @b"), markdown.Resources{Bibliography: bibliography}))(t)
	if len(d.Warnings) != 1 || !strings.HasPrefix(d.Warnings[0], "a.bib:3: in b: ") {
		t.Errorf("got %q", d.Warnings)
	}
}

// cslEntry is an entry as pandoc reads it.
type cslEntry struct {
	ID, Title      string
	Author, Editor []cslName
	Issued         struct {
		Parts [][]int `json:"date-parts"`
	}
}

type cslName struct {
	Family, Given, Literal string
	Particle               string `json:"non-dropping-particle"`
	DroppingParticle       string `json:"dropping-particle"`
}

var (
	htmlTag = regexp.MustCompile(`</?[a-z]+(?: [^>]*)?>`)
	junior  = regexp.MustCompile(`,? (?:Jr\.?|II|III)$`)
)

// letters keeps only letters and digits, without case or accents: pandoc changes the case of titles.
func letters(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKD.String(strings.ReplaceAll(htmlTag.ReplaceAllString(s, ""), "ı", "i")))
}

// disagreement says how a reference's names, year or title differ from pandoc's, if they do.
func (e cslEntry) disagreement(r bibtex.Reference) string {
	listed := r.Text().Plain()
	names, rest, _ := strings.Cut(listed, " "+strings.TrimSuffix(r.Date(), ".")+".")
	people := e.Author
	if people == nil {
		people = e.Editor
	}
	pattern := "^"
	for _, p := range people {
		name := letters(p.DroppingParticle + p.Particle + junior.ReplaceAllString(p.Family, "") + p.Literal)
		if name == "others" {
			name = "etal"
		}
		if given := []rune(letters(p.Given)); len(given) > 0 {
			name += string(given[0])
		}
		pattern += name + ".{0,10}" // further initials, Jr, "and" or "eds"
	}
	switch {
	case !regexp.MustCompile(pattern + "$").MatchString(letters(names)):
		return fmt.Sprintf("the names are %s, not %v", names, people)
	case len(e.Issued.Parts) > 0 && r.Year != strconv.Itoa(e.Issued.Parts[0][0]):
		return fmt.Sprintf("the year is %s, not %d", r.Year, e.Issued.Parts[0][0])
	case !strings.Contains(letters(rest), letters(e.Title)):
		return fmt.Sprintf("%q lacks the title %q", rest, e.Title)
	}
	return ""
}

// departures gives what we print for the real entries that pandoc misreads, or leaves as TeX.
var departures = map[string]string{
	"Anderson:2022:SRP": "English, P.A. and",            // after "and and"
	"Bell2023":          "Bell, T.W., Cavanaugh, K.C.,", // with "AND"
	"heintz2013":        "Heintz, R.A.,",                // with an initial in lower case
	"siddon2013":        "Heintz, R.A. and",
	"hollowed2011":      "Megrey, B.A.,",
	"hulson2011":        "Quinn, T.J., II", // with the suffix last
	"swartzman2005":     "Hunt, G.L., Jr.,",
	"Redding_etal_2020": "δ18O",
	"LelloucheEtAl2021": "1/12",
}

// Every entry must print in our fonts, and agree with pandoc or else carry a warning.
func TestRealBibliographiesPrintAndAgreeWithPandoc(t *testing.T) {
	for _, name := range []string{"asar", "ebs-pollock", "goa-pollock", "hake", "sa4ss", "ss3"} {
		t.Run(name, func(t *testing.T) {
			source := excerpt(t, testkit.Shared(t, "real/bib/"+name+".bib"))
			converted := run(t, []byte(source.Text), "pandoc", "-f", "biblatex", "-t", "csljson", "FILE")
			var entries []cslEntry
			testkit.Must(t, json.Unmarshal([]byte(converted), &entries))
			bibliography := must(bibtex.Parse(source))(t)
			look := styleOf(t, "")
			seen := map[string]bool{}
			warned := 0
			for _, e := range entries {
				if seen[e.ID] {
					continue
				}
				seen[e.ID] = true
				d := must(markdown.Parse("a", titled("@"+e.ID), markdown.Resources{Bibliography: bibliography}))(t)
				must(layout.Typeset(d, look))(t)
				reference := must(bibliography.Cite([]string{e.ID}))(t)[0]
				switch how := e.disagreement(reference); {
				case how == "":
				case departures[e.ID] != "":
					wantAll(t, reference.Text().Plain(), departures[e.ID])
				case strings.HasPrefix(how, "the names") && strings.Contains(fmt.Sprint(d.Warnings), "these names"):
					warned++
				default:
					t.Errorf("%s: %s", e.ID, how)
				}
			}
			if keys := len(bibliography.Keys()); keys != len(seen) || 50*warned > keys {
				t.Errorf("of pandoc's %d entries we read %d, and %d differ with a warning", len(seen), keys, warned)
			}
		})
	}
}

func TestNamesAreListedAsTheDocsSay(t *testing.T) {
	_, section, _ := strings.Cut(excerpt(t, docs+"references.md").Text, "| listed |")
	table, _, _ := strings.Cut(section, "\n\n")
	rows := regexp.MustCompile("(?m)^\\| `(.*)` \\| (.*) \\|$").FindAllStringSubmatch(table, -1)
	if len(rows) == 0 {
		t.Fatal("no names in the docs")
	}
	for _, row := range rows {
		entry := fault.Excerpt{Text: "@misc{a, title = {T}, author = {" + row[1] + "}}"}
		got := must(must(bibtex.Parse(entry))(t).Cite([]string{"a"}))(t)[0]
		if got.Text().Plain() != row[2]+" n.d. T." || got.Warnings != nil {
			t.Errorf("%s is listed as %q, with warnings %q", row[1], got.Text().Plain(), got.Warnings)
		}
	}
}
