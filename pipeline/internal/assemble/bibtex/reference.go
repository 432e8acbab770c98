package bibtex

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// Reference is a cited entry.
type Reference struct {
	Key   string
	Names string // as cited: "de Moor and Butterworth"
	Year  string // as cited: "2013a"

	byline  string
	details prose.Text
	order   string
}

// Text is the entry as the reference list prints it.
func (r Reference) Text() prose.Text {
	return r.details.After(r.byline+" "+strings.TrimSuffix(r.Year, ".")+".", 0)
}

const undated = "n.d."

// Cite words the entries with the given keys, which must exist, and sorts them
// by authors, year and title. Those that would be cited alike get a letter.
func (b *Bibliography) Cite(keys []string) ([]Reference, error) {
	var faults fault.List
	var list []Reference
	alike := map[[2]string]int{}
	for _, key := range keys {
		e := b.entries[key]
		r, err := e.reference()
		if err != nil {
			faults.Add(e.place.Errorf("in %s: %w", key, err))
		}
		list = append(list, r)
		alike[[2]string{r.Names, r.Year}]++
	}
	slices.SortFunc(list, func(a, b Reference) int { return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.Key, b.Key)) })
	lettered := map[[2]string]int{}
	for i, r := range list {
		if cited := [2]string{r.Names, r.Year}; alike[cited] > 1 {
			if r.Year == undated {
				list[i].Year += "-"
			}
			n := lettered[cited]
			list[i].Year += strings.Repeat(string(rune('a'+n%26)), 1+n/26)
			lettered[cited]++
		}
	}
	return list, faults.Err()
}

// field is the first of the named fields that the entry has, with its white space closed up.
func (e *entry) field(names ...string) string {
	for _, name := range names {
		if words := strings.FieldsFunc(e.fields[name], func(r rune) bool { return r <= ' ' }); len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}

func (e *entry) reference() (Reference, error) {
	r := Reference{Key: e.key}
	people, err := readPeople(cmp.Or(e.field("author", "editor"), "{"+e.field("institution", "organization")+"}"))
	if err != nil {
		return r, err
	}
	if len(people) == 0 || e.field("title") == "" {
		return r, errors.New("a cited entry needs a title, and an author, editor or institution")
	}
	r.Names, r.byline = inText(people), inList(people)
	if e.field("author") == "" && e.field("editor") != "" {
		r.byline += editorsMark(people)
	}
	year, _, _ := strings.Cut(e.field("date"), "-")
	r.Year = cmp.Or(plain(e.field("year")), plain(year), undated)
	if r.details, err = e.details(); err != nil {
		return r, err
	}
	for _, p := range people {
		r.order += folded(p.surname) + "\x02" + folded(p.initials) + "\x01"
	}
	r.order += "\x00" + r.Year + "\x00" + folded(plain(e.field("title")))
	return r, nil
}

func editorsMark(editors []person) string {
	if len(editors) > 1 {
		return " (eds)"
	}
	return " (ed.)"
}

var barredLetters = strings.NewReplacer("ł", "l", "ø", "o", "đ", "d", "ð", "d", "æ", "ae", "œ", "oe", "ß", "ss", "ı", "i")

// folded keeps only the letters and digits of s, without case or accents, for sorting.
func folded(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, norm.NFD.String(barredLetters.Replace(strings.ToLower(s))))
}

// wrapped puts TeX around a value, if there is one.
func wrapped(before, value, after string) string {
	if value == "" {
		return ""
	}
	return before + value + after
}

// sentences is the TeX of what follows the year. Some may be empty.
func (e *entry) sentences() ([]string, error) {
	title, italicTitle := e.field("title"), wrapped(`\emph{`, e.field("title"), "}")
	pages := strings.Join(strings.FieldsFunc(e.field("pages"), func(r rune) bool { return r == '-' || r == '–' }), "–")
	pages = strings.ReplaceAll(pages, " – ", "–")
	issuer := joined(", ", e.field("publisher", "institution", "school", "organization"), e.field("address", "location"))
	if e.field("author", "editor") == "" {
		issuer = joined(", ", e.field("publisher"), e.field("address", "location"))
	}
	series := joined(" ", e.field("series"), e.field("volume", "number"))
	switch e.kind {
	case "article":
		issue := e.field("volume") + wrapped("(", e.field("number"), ")")
		return []string{title, joined(": ", joined(" ", wrapped(`\emph{`, e.field("journal", "journaltitle"), "}"), issue), pages)}, nil
	case "book":
		return []string{italicTitle, wrapped("", e.field("edition"), " edition"), series, issuer}, nil
	case "incollection", "inproceedings", "conference", "inbook":
		editors, err := readPeople(e.field("editor"))
		book := joined(", ", wrapped("", inList(editors), editorsMark(editors)), wrapped(`\emph{`, e.field("booktitle"), "}"), wrapped("pp.~", pages, ""))
		return []string{title, wrapped("In ", book, ""), series, issuer}, err
	case "phdthesis":
		return []string{italicTitle, joined(", ", cmp.Or(e.field("type"), "PhD thesis"), issuer)}, nil
	case "mastersthesis":
		return []string{italicTitle, joined(", ", cmp.Or(e.field("type"), "Master's thesis"), issuer)}, nil
	}
	return []string{title, e.field("howpublished"), joined(", ", joined(" ", e.field("type", "series"), e.field("number")), issuer)}, nil
}

func (e *entry) details() (prose.Text, error) {
	sentences, err := e.sentences()
	if err != nil {
		return nil, err
	}
	var details prose.Text
	for _, tex := range append(sentences, e.field("note")) {
		sentence, err := readTeX(tex, 0, e.place)
		if err != nil {
			return nil, err
		}
		if len(sentence) == 0 {
			continue
		}
		details = append(details, sentence.After(" ", 0)...)
		if last := sentence[len(sentence)-1].Text; strings.TrimRight(last, ".?!") == last {
			details = append(details, prose.Literal(".", 0, e.place)...)
		}
	}
	address := e.field("url")
	if doi := e.field("doi"); doi != "" {
		address = "https://doi.org/" + doi[max(0, strings.Index(doi, "10.")):]
	}
	if address = strings.NewReplacer(`\url`, "", `\`, "", "{", "", "}", "").Replace(address); address != "" {
		details = append(details, prose.Text{link(address, address, e.place)}.After(" ", 0)...)
	}
	return details, nil
}
