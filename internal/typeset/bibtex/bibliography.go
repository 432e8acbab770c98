// Package bibtex reads BibTeX and BibLaTeX files, and words author-year
// citations and reference lists from them.
//
// A library is shared and long-lived, and most have a few faulty entries. So an
// entry's faults are kept with it, and told only when they touch what is printed.
// That is also why the parser is our own.
package bibtex

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
)

// Bibliography is the entries of one or more BibTeX files.
type Bibliography struct {
	entries map[string][]*entry // of those that share a key, the first counts
	macros  equation.Macros     // of @preamble
}

type entry struct {
	kind, key string
	fields    map[string]field
	place     fault.Place
	err       error  // why the entry could not be read to its end
	stray     string // the name of a field that stands after its closing brace
}

type field struct {
	tex   string
	place fault.Place
	doubt string // a warning, for when the field is printed
}

// Has says whether there is an entry with the key.
func (b *Bibliography) Has(key string) bool { return b.entries[key] != nil }

// Keys lists the entries' keys in order.
func (b *Bibliography) Keys() []string { return slices.Sorted(maps.Keys(b.entries)) }

// Reference is a cited entry.
type Reference struct {
	Key      string
	Names    string // as cited: "de Moor and Butterworth"
	Year     string // "2013", "n.d." or "in press"
	Letter   string // tells apart the entries that would be cited alike
	Warnings []string

	byline  string
	details prose.Text
	order   sortKey
}

// sortKey is what a reference list is ordered by, without case or accents.
type sortKey struct {
	names []string // each person's surname, then initials
	title string
}

// Date is the year as cited: "2013a" or "n.d.-a".
func (r Reference) Date() string {
	if r.Letter != "" && strings.TrimRight(r.Year, digits) == r.Year {
		return r.Year + "-" + r.Letter
	}
	return r.Year + r.Letter
}

// Text is the entry as the reference list prints it.
func (r Reference) Text() prose.Text {
	return r.details.After(r.byline+" "+strings.TrimSuffix(r.Date(), ".")+".", 0)
}

// Cite words the entries with the given keys, which must exist, and sorts them
// by authors, year and title. Those that would be cited alike get a letter.
func (b *Bibliography) Cite(keys []string) ([]Reference, error) {
	type citation struct{ names, year string }
	var faults fault.List
	var list []Reference
	alike := map[citation]int{}
	for _, key := range keys {
		r, err := b.first(key)
		faults.Add(err)
		list = append(list, r)
		alike[citation{r.Names, r.Year}]++
	}
	slices.SortFunc(list, func(a, b Reference) int {
		return cmp.Or(
			slices.Compare(a.order.names, b.order.names),
			cmp.Compare(a.Year, b.Year),
			cmp.Compare(a.order.title, b.order.title),
			cmp.Compare(a.Key, b.Key))
	})
	lettered := map[citation]int{}
	for i, r := range list {
		if cited := (citation{r.Names, r.Year}); alike[cited] > 1 {
			list[i].Letter = letter(lettered[cited])
			lettered[cited]++
		}
	}
	return list, faults.Err()
}

// letter counts from 0: a to z, then aa, bb and so on.
func letter(n int) string {
	const letters = 26
	return strings.Repeat(string(rune('a'+n%letters)), 1+n/letters)
}

// first words the first entry with the key, and warns of any other that would print differently.
func (b *Bibliography) first(key string) (Reference, error) {
	entries := b.entries[key]
	r, err := b.reference(entries[0])
	for _, repeat := range entries[1:] {
		where := fmt.Sprint("on line ", entries[0].place.Line)
		if file := entries[0].place.File; file != repeat.place.File {
			where += " of " + file
		}
		if other, _ := b.reference(repeat); other.Text().Plain() != r.Text().Plain() {
			r.Warnings = append(r.Warnings, repeat.place.Errorf(
				"the key %q is already used %s, by a different entry, which is printed; rename or delete one",
				key, where).Error())
		}
	}
	return r, err
}
