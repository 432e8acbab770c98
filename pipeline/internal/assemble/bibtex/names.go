package bibtex

import (
	"slices"
	"strings"
	"unicode"

	"agulhas/internal/fault"
)

// person is an author or editor. A corporate author is all surname.
type person struct{ surname, initials, junior string }

// others ends a list of names that BibTeX's "and others" cuts short.
var others = person{surname: "others"}

// split cuts s at the separators outside braces and commands, and drops empty pieces.
func split(s, separators string) []string {
	var pieces []string
	depth, start := 0, 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i += commandLength(s[i+1:])
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth == 0 && strings.IndexByte(separators, c) >= 0:
			pieces, start = append(pieces, s[start:i]), i+1
		}
	}
	return slices.DeleteFunc(append(pieces, s[start:]), func(p string) bool { return p == "" })
}

// commandLength counts the bytes of a command after its backslash. A blank
// after a name of letters, as in "\L ukasz", belongs to the command.
func commandLength(s string) int {
	r := texReader{rest: s}
	r.name()
	return len(s) - len(r.rest)
}

func readPeople(field string) ([]person, error) {
	// The pieces of a sound field are sound, so plain can ignore errors.
	if _, err := readTeX(field, 0, fault.Place{}); err != nil {
		return nil, err
	}
	var people []person
	for words := split(field, " ~"); len(words) > 0; {
		end := slices.IndexFunc(words, func(w string) bool { return strings.EqualFold(w, "and") })
		if end < 0 {
			end = len(words)
		}
		if p := readPerson(strings.Join(words[:end], " ")); p.surname != "" {
			people = append(people, p)
		}
		words = words[min(end+1, len(words)):]
	}
	return people, nil
}

func plain(tex string) string {
	text, _ := readTeX(tex, 0, fault.Place{})
	return strings.TrimSpace(text.Plain())
}

// readPerson reads "First von Last", "von Last, First" or "von Last, Jr, First".
func readPerson(name string) person {
	parts := split(name, ",")
	switch len(parts) {
	case 0:
		return person{}
	case 1:
		words := split(parts[0], " ")
		surname := slices.IndexFunc(words, func(w string) bool { return strings.IndexFunc(plain(w), unicode.IsLower) == 0 })
		if surname < 0 {
			surname = max(0, len(words)-1)
		}
		return person{surname: plain(strings.Join(words[surname:], " ")), initials: initials(strings.Join(words[:surname], " "))}
	case 2:
		return person{surname: plain(parts[0]), initials: initials(parts[1])}
	}
	return person{surname: plain(parts[0]), junior: plain(parts[1]), initials: initials(parts[2])}
}

// initials shortens "Jean-Paul A." to "J.-P.A.", and reads "CL" as "C.L.".
func initials(given string) string {
	var b strings.Builder
	for _, name := range strings.FieldsFunc(plain(given), func(r rune) bool { return r == ' ' || r == '.' }) {
		letters := []rune(name)
		runTogether := len(letters) <= 3 && name == strings.ToUpper(name)
		for i, r := range letters {
			switch {
			case r == '-':
				b.WriteRune(r)
			case i == 0 || runTogether || letters[i-1] == '-':
				b.WriteString(string(r) + ".")
			}
		}
	}
	return b.String()
}

// inText names people as a citation does.
func inText(people []person) string {
	switch {
	case len(people) == 1:
		return people[0].surname
	case len(people) == 2 && people[1] != others:
		return people[0].surname + " and " + people[1].surname
	}
	return people[0].surname + " et\u00a0al."
}

// inList names people as the reference list does.
func inList(people []person) string {
	var b strings.Builder
	for i, p := range people {
		switch {
		case i == 0:
		case p == others:
			return b.String() + " et\u00a0al."
		case i == len(people)-1:
			b.WriteString(" and ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(joined(", ", p.surname, p.initials, p.junior))
	}
	return b.String()
}

// joined joins the parts that are not empty.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), separator)
}
