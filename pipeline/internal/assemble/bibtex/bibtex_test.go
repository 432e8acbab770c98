package bibtex

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// cite gives each entry as cited and as listed, with italics between underscores.
func cite(text string) ([]string, error) {
	b, err := Parse(fault.Excerpt{File: "a.bib", Text: text})
	if err != nil {
		return nil, err
	}
	references, err := b.Cite(b.Keys())
	var shown []string
	for _, r := range references {
		line := r.Names + " " + r.Year + " = "
		for _, span := range r.Text() {
			if words := (prose.Text{span}).Plain(); span.Face == prose.Italic {
				line += "_" + words + "_"
			} else {
				line += words
			}
		}
		shown = append(shown, strings.ReplaceAll(line, "\u00a0", " "))
	}
	return shown, err
}

func TestNames(t *testing.T) {
	for field, want := range map[string]string{
		`Anna B. de Auteur`:                          "de Auteur 2000 = de Auteur, A.B.",
		`van der Aa, CL AND Jean-Paul Writer`:        "van der Aa and Writer 2000 = van der Aa, C.L. and Writer, J.-P.",
		`A. One and B.~Two and Three, Jr., C.`:       "One et al. 2000 = One, A., Two, B. and Three, C., Jr.",
		`A. One and others`:                          "One et al. 2000 = One, A. et al.",
		`{Fisheries and Oceans, Some Town}`:          "Fisheries and Oceans, Some Town 2000 = Fisheries and Oceans, Some Town",
		`{\'E}mile M{\"u}ller and \L ukasz Pe\~na`:   "Müller and Peña 2000 = Müller, É. and Peña, Ł.",
		`Fran\c{c}a, {\O}. and Mart\'{\i}n\v cek, A`: "França and Martínček 2000 = França, Ø. and Martínček, A.",
	} {
		got, err := cite("@misc{a, author = {" + field + "}, title = {T}, year = 2000}")
		if err != nil || got[0] != want+" 2000. T." {
			t.Errorf("%s\n got %q, %v\nwant %q", field, got, err, want)
		}
	}
}

func TestKindsOrderAndLetters(t *testing.T) {
	got, err := cite(`Written by a@example.org.
		% @misc{hidden, title = {H}}
		@Comment{anything {at} all}
		@string{J = "J. of "}
		@Article{z, author = "A. {\"O}st", title = {Why {SA} \& \emph{Sardinops}?}, journal = j # {Fish},
			volume = 3, number = 2, pages = {1-9}, year = 2001, month = mar, doi = {https://doi.org/10.1/a\_b},}
		@book(y, editor = {A. Zed}, title = {A {\em Sardinops} Book}, publisher = {P}, address = {Town}, date = {1999-03})
		@techreport{b, author = {A. Pe}, title = {Second}, number = {N/2}, institution = {I}, year = 2013}
		@techreport{c, author = {A. Pe}, title = {First, 1984--2011}, number = {N/1}, institution = {I}, year = 2013}
		@unpublished{d, author = {A. Pe}, title = {Draft}, note = {In prep.}, url = {https://example.org/~a}}
		@incollection{e, author = {A. Nu}, title = {Part}, editor = {B. Ed and C. Ed}, booktitle = {Whole}, pages = {3 -- 4}, publisher = {P}, year = 2005}
		@inproceedings{f, author = {A. Nu and B. Mu}, title = {Talk}, booktitle = {Meeting}, year = 2004}
		@phdthesis{g, author = {A. de Quay}, title = {Thesis}, school = {U}, year = 2010}
		@techreport{h, institution = {Agency}, title = {Status}, year = 2012}`)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"Agency 2012 = Agency 2012. Status.",
		"de Quay 2010 = de Quay, A. 2010. _Thesis_. PhD thesis, U.",
		"Nu 2005 = Nu, A. 2005. Part. In Ed, B. and Ed, C. (eds), _Whole_, pp. 3–4. P.",
		"Nu and Mu 2004 = Nu, A. and Mu, B. 2004. Talk. In _Meeting_.",
		"Öst 2001 = Öst, A. 2001. Why SA & _Sardinops_? _J. of Fish_ 3(2): 1–9. https://doi.org/10.1/a_b",
		"Pe 2013a = Pe, A. 2013a. First, 1984–2011. N/1, I.",
		"Pe 2013b = Pe, A. 2013b. Second. N/2, I.",
		"Pe n.d. = Pe, A. n.d. Draft. In prep. https://example.org/~a",
		"Zed 1999 = Zed, A. (ed.) 1999. _A _Sardinops_ Book_. P, Town.",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"@misc{a, title = {T}}\n@misc{a, title = {U}}":                 `a.bib:2: the key "a" is already used on line 1`,
		"@misc{a,\ntitle = {T\n@misc{b,}":                              "a.bib:2: the } that should end this value is missing",
		"@misc{a,\ntitle = {T}\nyear = 1}":                             "a.bib:3: expected a comma or } after the title field",
		"@misc{title = {T}}":                                           "starts with its key",
		"@misc{a, journal = nature}":                                   `"nature" is not a number or a @string`,
		"\n@misc{a, title = {T}}":                                      "a.bib:2: in a: a cited entry needs a title, and an author",
		`@misc{a, author = {A}, title = {\input{x}}}`:                  `the TeX command \input is not supported`,
		`@misc{a, author = {A}, title = {5$}}`:                         "a $ is not closed",
		"@string{a = {xx}}" + strings.Repeat("@string{a = a # a}", 60): "over a megabyte",
	} {
		if _, err := cite(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q\n got %v\nwant %s", text, err, want)
		}
	}
}

func FuzzCite(f *testing.F) {
	f.Add(`@string{s = "x"} @incollection{a, author = {M{\"u}ller, A. and B. de C}, editor = {\L D}, title = s # {$x$ \emph{y} \url{z}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := cite(text); err != nil && !strings.HasPrefix(err.Error(), "a.bib:") {
			t.Errorf("an error without a place: %v", err)
		}
	})
}
