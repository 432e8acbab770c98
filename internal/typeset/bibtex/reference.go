package bibtex

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
)

// wording is the state of one entry as it is worded. It gathers the faults and
// warnings of the fields that are printed, and of no others.
type wording struct {
	*entry
	macros   *equation.Macros
	sources  []map[string]field // the entry's own fields, then those that it inherits
	warnings []string
	err      error // the first fault
}

func (b *Bibliography) reference(e *entry) (Reference, error) {
	r := Reference{Key: e.key}
	if e.err != nil {
		return r, e.err
	}
	w := &wording{entry: e, macros: &b.macros, sources: []map[string]field{e.fields}}
	w.inherit(b, e)
	if e.stray != "" && !w.has(e.stray) {
		w.warn(e.place, "%s stands after the entry's closing brace and is left out; move or delete it", e.stray)
	}
	people, mark := w.authors()
	title, sentences := w.sentences()
	switch {
	case len(people) == 0 && len(title) == 0:
		w.fail(e.place, errors.New("a cited entry needs a title, or an author, editor or institution"))
		return r, w.err
	case len(people) == 0:
		w.warn(e.place, "there is no author, editor or institution, so it is cited by its title; add one")
		people = []person{{surname: title.Plain()}}
	case len(title) == 0:
		w.warn(e.place, "there is no title; add one")
	default:
		sentences = slices.Insert(sentences, 0, title)
	}
	r.Names = inText(people)
	r.byline = inList(people) + mark
	r.Year = w.year()
	for _, sentence := range append(sentences, w.note(), w.text("addendum")) {
		r.details = append(r.details, w.around(" ", w.ended(sentence), "")...)
	}
	r.details = append(r.details, w.around(" ", w.online(), "")...)
	for _, p := range people {
		r.order.names = append(r.order.names, folded(p.surname), folded(p.initials))
	}
	r.order.title = folded(title.Plain())
	r.Warnings = w.warnings
	return r, w.err
}

func (w *wording) fail(at fault.Place, err error) {
	if isUnread(err) {
		w.warn(at, "%v", err)
		return
	}
	w.err = cmp.Or(w.err, at.Errorf("in %s: %w", w.key, err))
}

func (w *wording) warn(at fault.Place, format string, args ...any) {
	warning := at.Errorf("in %s: %s", w.key, fmt.Sprintf(format, args...)).Error()
	if !slices.Contains(w.warnings, warning) {
		w.warnings = append(w.warnings, warning)
	}
}

// authors is those who head the entry, and the mark that follows editors.
func (w *wording) authors() (heads []person, mark string) {
	if people := w.people("author"); len(people) > 0 {
		return people, ""
	}
	if people := w.people("editor"); len(people) > 0 {
		return people, editorsMark(people)
	}
	if name := w.text("institution", "organization").Plain(); name != "" {
		return []person{{surname: name}}, ""
	}
	return nil, ""
}

func editorsMark(editors []person) string {
	if len(editors) > 1 {
		return " (eds)"
	}
	return " (ed.)"
}

var (
	yearPattern = regexp.MustCompile(`\b\d{4}\b`)
	isoDate     = regexp.MustCompile(`^\d{4}-\d\d(?:-\d\d|$)`)
	states      = map[string]string{"inpress": "in press", "inpreparation": "in preparation"}
)

// year is the year as typed, or that of a date, or the span of a range of dates.
func (w *wording) year() string {
	f := w.field("year", "date", "pubstate")
	typed := w.read(f, 0).Plain()
	years := slices.Compact(yearPattern.FindAllString(typed, 2))
	if len(years) > 0 && (f != w.find("year") || isoDate.MatchString(typed)) {
		return strings.Join(years, "–")
	}
	date := plain(w.fields["date"].tex)
	if len(years) > 0 && yearPattern.MatchString(date) && !strings.Contains(date, years[0]) {
		w.warn(f.place, "the year %s is printed, but the date is %s; correct one", typed, date)
	}
	return cmp.Or(states[typed], typed, "n.d.")
}

var barredLetters = strings.NewReplacer(
	"ł", "l", "ø", "o", "đ", "d", "ð", "d", "æ", "ae", "œ", "oe", "ß", "ss", "ı", "i")

// folded keeps only the letters and digits of s, without case or accents, for sorting.
func folded(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, norm.NFD.String(barredLetters.Replace(strings.ToLower(s))))
}
