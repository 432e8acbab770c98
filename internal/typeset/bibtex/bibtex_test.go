package bibtex

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// cite gives each entry as cited and as listed, and all the warnings.
// Faces are marked as in Markdown, and a link's address follows an arrow.
func cite(text string, keys ...string) (shown, warnings []string, err error) {
	b, err := Parse(fault.Excerpt{File: "a.bib", Text: text})
	if err != nil {
		return nil, nil, err
	}
	if keys == nil {
		keys = b.Keys()
	}
	references, err := b.Cite(keys)
	marks := map[prose.Face]string{prose.Italic: "_", prose.Bold: "**", prose.Superscript: "^", prose.Subscript: "~"}
	for _, r := range references {
		line := r.Names + " " + r.Date() + " = "
		for _, span := range r.Text() {
			line += marks[span.Face] + span.Text + marks[span.Face]
			if span.Maths != nil {
				line += "$" + span.Maths.TeX() + "$"
			}
			if span.URL != "" && span.URL != span.Text {
				line += "→" + span.URL
			}
		}
		shown = append(shown, strings.ReplaceAll(line, "\u00a0", " "))
		warnings = append(warnings, r.Warnings...)
	}
	return shown, warnings, err
}

// wantPrinted checks how entry a ends, and that it raises no warning.
func wantPrinted(t *testing.T, text, want string) {
	t.Helper()
	got, warnings, err := cite(text, "a")
	if err != nil || warnings != nil || !strings.HasSuffix(got[0], want) {
		t.Errorf("%s\n got %q, %q, %v\nwant %q", text, got, warnings, err, want)
	}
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

		`family=Moor, given=Carryn L., prefix=de, useprefix=true`: "de Moor 2000 = de Moor, C.L.",
		`given=Al, family=Berg, prefix=van den, useprefix=false`:  "Berg 2000 = Berg, A. van den",
		`family=Arc, given=J., prefix=d', suffix=III and Bb, B.`:  "d’Arc and Bb 2000 = d’Arc, J., III and Bb, B.",
		`family={Fish and Game, Cape}`:                            "Fish and Game, Cape 2000 = Fish and Game, Cape",

		`Aa, G. L., Jr. and Bob C. Bb III`:      "Aa and Bb 2000 = Aa, G.L., Jr. and Bb, B.C., III",
		`{Aa Jr.}, G and Ivanov, II`:            "Aa and Ivanov 2000 = Aa, G., Jr. and Ivanov, I.I.",
		`R. a. Aa and Bb, Maria de los Angeles`: "Aa and Bb 2000 = Aa, R.A. and Bb, M. de los A.",
		`Aa, A., and Service, Robert (Bob)`:     "Aa and Service 2000 = Aa, A. and Service, R.B.",
		`Aa, A. et al.`:                         "Aa et al. 2000 = Aa, A. et al.",
		`Aa, H{\unknown}vard`:                   "Aa 2000 = Aa, H.",
		`Francis, RICC and LEE, IAN`:            "Francis and LEE 2000 = Francis, R.I.C.C. and LEE, I.",
		`DFO`:                                   "DFO 2000 = DFO",
		"Aa,\u00a0A.\u00a0and\u00a0B.\u00a0Bb":  "Aa and Bb 2000 = Aa, A. and Bb, B.",
	} {
		wantPrinted(t, "@misc{a, author = {"+field+"}, title = {T}, year = 2000}", want+" 2000. T.")
	}
}

func TestKindsOrderAndLetters(t *testing.T) {
	got, _, err := cite(`Written by a@example.org.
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

func TestTitles(t *testing.T) {
	for title, want := range map[string]string{
		`CO\textsubscript{2} m\textsuperscript 2`:                     "CO~2~ m^2^",
		`\protect\enquote{A \enquote*{b}} 'c' "d" e's`:                "“A ‘b’” ‘c’ “d” e’s",
		`\ensuremath{\delta^{13}}C \(x\) $y$`:                         `$\delta^{13}$C $x$ $y$`,
		`\textmu m \textpm{} 2\textdegree C \alpha`:                   "μm ± 2°C α",
		`US$5 to US$10, or $ 3`:                                       "US$5 to US$10, or $ 3",
		`\href {https://a.org/b--c\_d} {The \emph{site}}`:             "The →https://a.org/b--c_d_site_→https://a.org/b--c_d",
		`At https://a.org/~b--c, 1--2`:                                "At https://a.org/~b--c, 1–2",
		`\noopsort{x}\protect{ \lowercase{AB:}} c\\ d,`:               "ab: c d",
		`\'{\^e} \' a \~{} {\c{C}} \r{a}`:                             "ế á ~ Ç å",
		`Mendeley's (\emph\{Aus bus}) c`:                              "Mendeley’s (_Aus bus_) c",
		`A \} b`:                                                      "A } b",
		`<i>Aus</i> &amp; CO<sub>2</sub> \&amp;amp; &#233;`:           "_Aus_ & CO~2~ & é",
		`{\textless}I{\textgreater}{Aus}{\textless}i{\textgreater} b`: "_Aus_ b",
		`{$<$}i{$>$}Aus{$<$}/i{$>$} \&lt;b\&gt;c\&lt;/b\&gt;`:         "_Aus_ **c**",
		`<span class="nocase">pH</span> <7 <a> R&D; &notes; x`:        "pH <7 <a> R&D; &notes; x",
	} {
		wantPrinted(t, "@misc{a, author = {A}, year = 2000, title = {"+title+"}}", "A 2000. "+want+".")
	}
}

func TestFields(t *testing.T) {
	const whole = `} @book{W, editor = {E. Ed}, title = {Whole}, subtitle = {All}, publisher = {P}, year = 1990`
	for _, c := range []struct{ kind, fields, want string }{
		{"article", `journaltitle = {J}, volume = 3, issue = 4, eid = {e5}`, "T. _J_ 3(4): e5."},
		{"article", `journal = {J}, volume = 3, number = {??}, pages = {1 - 2}, month = July`, "T. _J_ 3: 1–2."},
		{"article", `subtitle = {S}, publisher = {P}, date = {2001-12-30/2002-01-02}`, "2001–2002. T: S. P."},
		{"article", "journal = {J}, note = {Publisher: P\n\\_eprint: https://a.org\nIn French}", "T. _J_. In French."},
		{"techreport", `booktitle = {B}, type = {Memo}, number = 4, note = {Place: X}`, "T. In _B_. Memo 4. Place: X."},
		{"book", `edition = {2}, volume = 1`, "_T_. 2nd edition. Vol. 1."},
		{"report", `series = {S}, volume = 3, number = 47`, "T. S 3(47)."},
		{"book", `edition = 11`, "_T_. 11th edition."},
		{"book", `edition = {Third}`, "_T_. Third edition."},
		{"book", `edition = {3rd ed.}`, "_T_. 3rd ed."},
		{"thesis", `type = {phdthesis}, institution = {U}, location = {Town}`, "_T_. PhD thesis, U, Town."},
		{"thesis", `type = {mathesis}, pubstate = {inpress}`, "A in press. _T_. Master's thesis."},
		{"report", `type = {resreport}, number = 7, institution = {I}, date = {12/07/2007}`, "2007. T. Research report 7, I."},
		{"article", `pages = {96p}`, "T. 96p."},
		{"article", `pages = {3-9}, publisher = {P}`, "T. P, pp. 3–9."},
		{"article", `number = 4, pages = 7`, "T. No. 4, p. 7."},
		{"misc", `journal = {4Fish}, volume = 2`, "T. _4Fish_ 2."},
		{"misc", `doi = {10.1002/a?b;2-\#}`, "https://doi.org/10.1002/a?b;2-#→https://doi.org/10.1002/a%3Fb;2-%23"},
		{"misc", `url = {https://doi.org/10.1/a;2-#}`, "→https://doi.org/10.1/a;2-%23"},
		{"misc", `url = {https://a.org/b#c}`, "T. https://a.org/b#c"},
		{"misc", `url = {doi:10.1/a}`, "T. doi:10.1/a→https://doi.org/10.1/a"},
		{"misc", `note = {The '90s 'boom'}`, "T. The ’90s ‘boom’."},
		{"software", `version = {1.2}`, "T. Version 1.2."},
		{"inbook", `chapter = 9, pages = {3}, publisher = {P}`, "T, chapter 9, p. 3. P."},
		{"inbook", `chapter = {Eggs}, pages = {3-4}`, "Eggs. In _T_, pp. 3–4."},
		{"incollection", `chapter = 2, crossref = {w}` + whole, "1990. T. In Ed, E. (ed.), _Whole_: _All_, chapter 2. P."},
		{"inbook", `date = 1991, crossref = {W}` + whole, "1991. T. In Ed, E. (ed.), _Whole_: _All_. P."},
		{"misc", `xdata = {x}} @xdata{x, publisher = {P}, xdata = {a}`, "T. P."},
		{"misc", `doi = {doi: 10.1000/a--b{\_}c\textless 1>}`, "T. https://doi.org/10.1000/a--b_c<1>"},
		{"misc", "url = { https://a.org/~b--\n  c?d\\&e=%20 https://f.org}", "T. https://a.org/~b--c?d&e=%20"},
		{"misc", `eprint = {2501.1}, eprinttype = {arXiv}`, "T. https://arxiv.org/abs/2501.1"},
		{"misc", `note = {\sp{Aus}}} @preamble{"\ifx\undefined\sp \def\sp#1{{\em #1}} \fi"`, "T. _Aus_."},
	} {
		wantPrinted(t, "@"+c.kind+"{a, author = {A}, title = {T}, "+c.fields+"}", c.want)
	}
}

func TestFaultsThatAreNotPrintedPassInSilence(t *testing.T) {
	const sound = "@misc{a, author = {A}, title = {T}, year = 2000}\n"
	for _, text := range []string{
		sound + sound,
		sound + "@misc{b, title = {U}}\n@misc{b, title = {V}}",
		"@misc{b, title = {{{U}\n" + sound,
		"@misc{b, title = {U} year = 1}\n@misc{title = {U}}\n@misc{, title = {U}}\n@misc{c}" + sound,
		"@misc{a,\u00a0author\u00a0=\u00a0{A},\n\u00a0\u00a0title = {T},, year = 2000\u00a0}",
		`@misc{a, author = {A}, title = {T}, year = 2000, owner = me, abstract = {\odd $}, file = {C:\}, x = 1, x = 2}`,
		`@article{a, author = {A}, title = {T}, year = 2000, note = , editor = {B, C, D}}`,
	} {
		wantPrinted(t, text, "A 2000 = A 2000. T.")
	}
}

func TestWarnings(t *testing.T) {
	authors := func(names string) string { return "title = {T}, author = {" + names + "}}" }
	const sound = "author = {A}, title = {T},\n"
	for _, c := range []struct{ fields, printed, warning string }{
		{sound + "}\n@misc{a, author = {B}, title = {T}}", "A n.d. T.", `a.bib:3: the key "a" is already used on line 1`},
		{sound + "publisher = wiley}", "T. wiley.", `a.bib:2: in a: no @string defines "wiley"`},
		{sound + "title = {U}}", "U.", "a.bib:2: in a: title is also given on line 1"},
		{sound + "crossref = {b}}", "T.", `a.bib:2: in a: crossref names "b", which is not in the file`},
		{sound + "doi = {j.fish.2010.12.024}}", "T.", "is not a DOI"},
		{sound + "year = 2001, date = {2002-03}}", "2001. T.", "the date is 2002-03"},
		{sound + "note = {N}}, year = 2001}", "T. N.", "year stands after the entry's closing brace"},
		{sound + `note = {\link{https://a.org/b--c}}}`, "T. https://a.org/b--c.", `a.bib:2: in a: the TeX command \link`},
		{sound + `note = {\taxon{Aus \emph{b}}}}`, "T. Aus _b_.", "only its argument is printed"},
		{sound + `note = {\frac{1}{2} t}}`, `T. \frac{1}{2} t.`, "it is printed as typed"},
		{sound + `note = {$\odd$}}`, `T. $\odd$.`, "is printed as typed"},
		{authors(`M\odd ller, A.`), `M\oddller, A. n.d. T.`, `the TeX command \odd is not supported`},
		{"title = {T}, year = 2001}", "T 2001 = T 2001.", "cited by its title"},
		{"author = {A}}", "A n.d.", "there is no title"},
		{authors("Department of Forestry, Fisheries and the Environment"), "", "second pair of braces"},
		{authors("Fisheries and Oceans Canada"), "", "printed as “Fisheries and Canada, O.”"},
		{authors("Team, R Core"), "", "second pair of braces"},
		{authors("Smith, A., Jones, B."), "= Smith, A., Jones, B. n.d. T.", `with "and" between`},
		{authors("A. Smith, B. Jones"), "", `with "and" between`},
		{authors("Smith A, Jones B"), "", `with "and" between`},
		{authors(`Smith, A. \& Jones`), "", `with "and" between`},
		{authors("Smith AB and Jones C"), "", `"Surname, Initials"`},
	} {
		got, warnings, err := cite("@misc{a, " + c.fields)
		if err != nil || !strings.HasSuffix(got[0], c.printed) ||
			len(warnings) != 1 || !strings.Contains(warnings[0], c.warning) {
			t.Errorf("%s\n got %q, %q, %v\nwant %q, %q", c.fields, got, warnings, err, c.printed, c.warning)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"@misc{a,\ntitle = {T\n@misc{b,}":  "a.bib:2: the } that should end this value is missing",
		"@misc{a,\ntitle = {T}\nyear = 1}": "a.bib:3: expected a comma or } after the title field",
		"@misc{title = {T}}":               "starts with its key",
		"\n@misc{a, year = 1}":             "a.bib:2: in a: a cited entry needs a title",
		"@misc{a, title = " + strings.Repeat("{", 99) + "T" + strings.Repeat("}", 100): "nested too deeply",
		"@string{a = {xx}}" + strings.Repeat("\n@string{a = a # a}", 60):               "over a megabyte",
		strings.Repeat("@misc{a, title = {\n", 300):                                    "over 200 entries cannot be read",
	} {
		if _, _, err := cite(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q\n got %v\nwant %s", text, err, want)
		}
	}
}

func FuzzCite(f *testing.F) {
	f.Add(`@string{s = "x"} @incollection{a, author = {M{\"u}ller, A. and B. de C}, title = s # {$x$ \emph{y} \url{z}}}`)
	f.Add(`@inbook{a, crossref = {b}, chapter = 2, edition = -1} @book{b, editor = {family=A, prefix=d', given=B Jr}}`)
	f.Add(`@preamble{"\def\x#1{#1}"} @misc{a, title = {\x{<i>'a'</i>} &amp; \href{http://a}{b} \'{}}, doi = {10.1/a}}`)
	f.Fuzz(func(t *testing.T, text string) {
		_, messages, err := cite(text)
		if err != nil {
			messages = append(messages, err.Error())
		}
		for _, message := range messages {
			if !strings.HasPrefix(message, "a.bib:") {
				t.Errorf("a message without a place: %s", message)
			}
		}
	})
}

func TestNoNumberStandsBareAndNoPrivateNoteIsPrinted(t *testing.T) {
	for fields, want := range map[string]string{
		"number = 12, institution = {Some Inst. Bull.}":     "T. Some Inst. Bull. 12.",
		"number = 12, institution = {Some Institute}":       "T. No. 12, Some Institute.",
		"number = {WG/12}, institution = {Some Institute}":  "T. WG/12, Some Institute.",
		"number = 12, type = {Memo}, institution = {Board}": "T. Memo 12, Board.",
		"note = {Citation Key: One2000}":                    "2000. T.",
		"note = {Citation Key: One2000\ntex.ids: b\nDraft}": "2000. T. Draft.",
	} {
		wantPrinted(t, "@techreport{a, author = {A. One}, year = 2000, title = {T}, "+fields+"}", want)
	}
}

func TestSeveralFilesAreOne(t *testing.T) {
	b, err := Parse(
		fault.Excerpt{File: "a.bib", Text: "@string{j = {Fish}}\n@misc{a, author = {A}, title = {T}}"},
		fault.Excerpt{File: "b.bib", Text: "@misc{a, author = {A}, title = {U}}\n@article{b, crossref = {a}, journal = j}"})
	if err != nil {
		t.Fatal(err)
	}
	list, err := b.Cite([]string{"a", "b"})
	if err != nil {
		t.Fatal(err)
	}
	if got := list[1].Text().Plain(); got != "A n.d.-b. T. Fish." {
		t.Errorf("got %q", got)
	}
	if got := strings.Join(list[0].Warnings, ""); !strings.HasPrefix(got, `b.bib:1: the key "a" is already used on line 2 of a.bib`) {
		t.Errorf("got %q", got)
	}
}
