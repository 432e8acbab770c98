package bibtex

import (
	"regexp"
	"slices"
	"strings"
)

// This file notices names that BibTeX's rules read otherwise than their typist meant.

// corporateWords are found in the names of organisations, and seldom in those of people.
var corporateWords = strings.Fields(`of for the on administration agency assessment association authority board
	bureau center centre commission committee consortium core council department departamento development
	directorate division environment environmental fisheries fishery foundation government group inc institut
	institute instituto international laboratory ltd management marine ministry ministerio national nations
	oceans office organisation organization panel program programme project research resources science sciences
	scientific secretariat service services society survey team union university wildlife`)

var initialsPattern = regexp.MustCompile(`^(?:\p{Lu}\.?-?){1,3}$`)

// adviceOn says how to type a name that looks like an organisation's or like several, or else nothing.
// The name is cut at its commas and then into words. A word in braces is never doubted.
func adviceOn(parts [][]string) string {
	const (
		corporate = "put an organisation's name in a second pair of braces"
		listed    = `write each as "Surname, Initials", with "and" between them`
	)
	words := slices.Concat(parts...)
	surname := parts[0]
	if len(parts) == 1 {
		surname = surname[len(surname)-1:]
	} else if len(surname) == 1 {
		words = words[1:] // "Service, Robert" is a person
	}
	switch {
	case slices.ContainsFunc(words, isCorporate):
		return corporate
	case len(parts) > 2, slices.ContainsFunc(words, partsNames):
		return listed
	case len(parts[0]) > 1 && slices.ContainsFunc(surname, isInitials):
		return listed // "Smith AB", or "A. Smith, B. Jones"
	}
	return ""
}

func isCorporate(word string) bool {
	return slices.Contains(corporateWords, strings.ToLower(strings.Trim(word, "().")))
}

func isInitials(word string) bool { return initialsPattern.MatchString(word) }

// partsNames knows what people type in place of "and".
func partsNames(word string) bool {
	return word == "&" || word == `\&` || strings.HasSuffix(word, ";") ||
		strings.HasSuffix(strings.ToLower(word), ".and")
}
