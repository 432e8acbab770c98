package bibtex

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// person is an author or editor. A corporate author is all surname.
type person struct{ surname, initials, junior string }

// others ends a list of names that BibTeX's "and others" cuts short.
var others = person{surname: "others"}

// split cuts s at the separators outside braces and commands, and drops blank pieces.
func split(s, separators string) []string {
	var pieces []string
	depth := 0
	start := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i += commandLength(s[i+1:])
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth == 0 && strings.IndexByte(separators, c) >= 0:
			pieces = append(pieces, s[start:i])
			start = i + 1
		}
	}
	return slices.DeleteFunc(append(pieces, s[start:]), func(p string) bool { return strings.TrimSpace(p) == "" })
}

// commandLength counts the bytes of a command after its backslash. A blank
// after a name of letters, as in "\L ukasz", belongs to the command.
func commandLength(s string) int {
	r := texReader{rest: s}
	r.name()
	return len(s) - len(r.rest)
}

var etAl = regexp.MustCompile(` et\.?[ ~]al\.?$`)

// splitNames cuts a list of names at each "and".
func splitNames(tex string) []string {
	var names []string
	words := split(etAl.ReplaceAllString(tex, " and others"), " ~")
	for len(words) > 0 {
		end := slices.IndexFunc(words, func(w string) bool { return strings.EqualFold(w, "and") })
		if end < 0 {
			end = len(words)
		}
		names = append(names, strings.Join(words[:end], " "))
		words = words[min(end+1, len(words)):]
	}
	return names
}

// people reads the first of the named fields that the entry has.
func (w *wording) people(fields ...string) []person {
	f := w.field(fields...)
	tex := w.tex(f)
	var people []person
	var advice string
	for _, name := range splitNames(tex) {
		p, doubt := readPerson(name)
		if p.surname == "" || p == others && len(people) == 0 {
			continue
		}
		if advice == "" && len(split(tex, " ,")) > 1 {
			advice = doubt
		}
		people = append(people, p)
	}
	printed := inList(people)
	if _, err := readTeX(tex, 0, f.place); err != nil && strings.Contains(printed, `\`) {
		w.fail(f.place, err)
	}
	if advice != "" {
		w.warn(f.place, "these names are printed as “%s”; %s", printed, advice)
	}
	return people
}

var (
	juniorPattern = regexp.MustCompile(`^(?:[JS]n?r\.?|II|III|IV)$`)
	partPattern   = regexp.MustCompile(`^\s*"?([a-z-]+)\s*=(.*?)"?$`)
)

// readPerson reads "First von Last", "von Last, First" or "von Last, Jr, First",
// and BibLaTeX's "family=Last, given=First, prefix=von". It gives advice if
// the name looks as though something else was meant.
func readPerson(name string) (p person, advice string) {
	typed := split(name, ",")
	if len(typed) > 0 && partPattern.MatchString(typed[0]) {
		return readExtended(typed), ""
	}
	parts, junior := withoutJunior(typed)
	p.junior = junior
	switch len(parts) {
	case 0:
		return p, ""
	case 1:
		words := parts[0]
		start := slices.IndexFunc(words, func(word string) bool { return isParticle(plain(word)) })
		if start < 0 {
			start = len(words) - 1
		}
		p.surname = plainWords(words[start:])
		p.initials = initials(plainWords(words[:start]), p.surname)
	case 2:
		p.surname = plainWords(parts[0])
		p.initials = initials(plainWords(parts[1]), p.surname)
	default: // several people, most likely, so nothing is shortened
		p.surname = plainWords(parts[0])
		for _, words := range parts[1:] {
			p.initials = joined(", ", p.initials, plainWords(words))
		}
	}
	// Mendeley writes "{Hunt Jr.}, G."
	if i := strings.LastIndex(p.surname, " "); i > 0 && p.initials != "" && juniorPattern.MatchString(p.surname[i+1:]) {
		p.junior = p.surname[i+1:]
		p.surname = strings.TrimSuffix(p.surname[:i], ",")
	}
	return p, adviceOn(parts)
}

func plainWords(words []string) string { return plain(strings.Join(words, " ")) }

// withoutJunior cuts the parts of a name into words, and takes out a Jr or III wherever it stands.
func withoutJunior(typed []string) (parts [][]string, junior string) {
	count := len(split(strings.Join(typed, " "), " "))
	for _, part := range typed {
		words := split(part, " ")
		i := slices.IndexFunc(words, func(word string) bool { return juniorPattern.MatchString(plain(word)) })
		if i >= 0 && junior == "" && count > 2 { // "Ivanov, II" has initials
			junior = plain(words[i])
			words = slices.Delete(words, i, i+1)
		}
		if len(words) > 0 {
			parts = append(parts, words)
		}
	}
	return parts, junior
}

// readExtended reads the form that Zotero's Better BibLaTeX gives to names with particles.
func readExtended(parts []string) person {
	values := map[string]string{}
	for _, part := range parts {
		if match := partPattern.FindStringSubmatch(part); match != nil {
			values[match[1]] = plain(match[2])
		}
	}
	p := person{surname: values["family"], junior: values["suffix"]}
	p.initials = initials(values["given"], p.surname)
	switch prefix := values["prefix"]; {
	case p.surname == "":
		return person{surname: values["given"]}
	case values["useprefix"] == "false":
		p.initials = joined(" ", p.initials, prefix)
	case strings.HasSuffix(prefix, "’") || strings.HasSuffix(prefix, "-"):
		p.surname = prefix + p.surname
	default:
		p.surname = joined(" ", prefix, p.surname)
	}
	return p
}

// isParticle knows "de" and "van" by their case. Mendeley's "a." is an initial.
func isParticle(word string) bool {
	first, size := utf8.DecodeRuneInString(word)
	return unicode.IsLower(first) && word != "a" && !strings.HasPrefix(word[size:], ".")
}

// initials shortens "Jean-Paul A." to "J.-P.A.", and reads "CL" as "C.L.". Particles stay whole.
func initials(given, surname string) string {
	mostTogether := 4 // capitals that are read as so many initials
	if surname == strings.ToUpper(surname) {
		mostTogether = 2 // "SMITH, IAN" has one initial
	}
	var b strings.Builder
	for _, name := range strings.FieldsFunc(given, func(r rune) bool { return strings.ContainsRune(" .()[]“”‘", r) }) {
		letters := []rune(name)
		if len(letters) > 1 && isParticle(name) {
			b.WriteString(" " + name + " ")
			continue
		}
		runTogether := len(letters) <= mostTogether && name == strings.ToUpper(name)
		for i, r := range letters {
			switch {
			case unicode.Is(unicode.Hyphen, r):
				b.WriteByte('-')
			case !unicode.IsLetter(r) && r != '\\': // a backslash shows that a command is unknown
			case i == 0 || runTogether || unicode.Is(unicode.Hyphen, letters[i-1]):
				b.WriteString(string(unicode.ToUpper(r)) + ".")
			}
		}
	}
	return closedUp(b.String())
}
