package bibtex

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// texReader turns the TeX of a field into text.
type texReader struct {
	rest  string
	face  prose.Face
	depth int // of groups
	place fault.Place
	words strings.Builder // not yet in text
	text  prose.Text
	err   error // the first fault
}

// readTeX reads on past a fault, and gives a command that it does not know as it was typed.
func readTeX(tex string, face prose.Face, place fault.Place) (prose.Text, error) {
	r := texReader{face: face, place: place}
	r.group(tex, 0)
	r.flush()
	return withoutHTML(r.text), r.err
}

// plain is the characters of some TeX.
func plain(tex string) string {
	text, _ := readTeX(tex, 0, fault.Place{})
	return strings.TrimSpace(text.Plain())
}

// unreadError tells of TeX that is printed although it is not understood. It is only a warning.
type unreadError string

func (e unreadError) Error() string { return string(e) }

func isUnread(err error) bool { return errors.As(err, new(unreadError)) }

func (r *texReader) fail(err error) {
	if r.err == nil || err != nil && isUnread(r.err) && !isUnread(err) {
		r.err = err
	}
}

func (r *texReader) flush() {
	r.text = append(r.text, prose.Literal(r.words.String(), r.face, r.place)...)
	r.words.Reset()
}

func (r *texReader) add(span *prose.Span) {
	r.flush()
	r.text = append(r.text, span)
}

func (r *texReader) setFace(face prose.Face) {
	if face != r.face {
		r.flush()
		r.face = face
	}
}

// group reads tex with a change of face. Italics within italics are upright.
func (r *texReader) group(tex string, change prose.Face) {
	const deepest = 40
	if r.depth == deepest {
		r.fail(errors.New("braces are nested too deeply"))
		return
	}
	rest, face := r.rest, r.face
	r.rest = tex
	r.depth++
	r.setFace(face ^ change)
	for r.rest != "" {
		r.step()
	}
	r.setFace(face)
	r.depth--
	r.rest = rest
}

var ligatures = []struct{ typed, printed string }{
	{"---", "—"}, {"--", "–"}, {"``", "“"}, {"''", "”"}, {"`", "‘"}, {"~", "\u00a0"}, {"ı\u0301", "í"}, {"}", ""},
}

func (r *texReader) accept(typed string) (found bool) {
	r.rest, found = strings.CutPrefix(r.rest, typed)
	return found
}

func (r *texReader) step() {
	for _, ligature := range ligatures {
		if r.accept(ligature.typed) {
			r.words.WriteString(ligature.printed)
			return
		}
	}
	switch {
	case r.accept(`\`):
		r.command(r.name())
	case r.accept("$"):
		r.dollar()
	case r.accept("'"):
		r.quotationMark("'", "‘", "’")
	case r.accept(`"`):
		r.quotationMark(`"`, "“", "”")
	case r.rest[0] == '{':
		r.group(r.argument(), 0)
	case startsAddress(r.rest):
		typed := leadingAddress(r.rest)
		r.rest = r.rest[len(typed):]
		r.add(link(address(typed), r.place))
	default:
		r.words.WriteString(r.character())
	}
}

var decade = regexp.MustCompile(`^\d0s\b`)

// quotationMark curls a straight mark. It opens at the start of a word, if another follows.
func (r *texReader) quotationMark(typed, opening, closing string) {
	before := r.words.String()
	if before == "" && len(r.text) > 0 {
		before = r.text[len(r.text)-1].Text
	}
	last, _ := utf8.DecodeLastRuneInString(before)
	startsWord := before == "" && len(r.text) == 0 || unicode.IsSpace(last) || last == '('
	if startsWord && (typed == `"` || strings.Contains(r.rest, typed) && !decade.MatchString(r.rest)) {
		r.words.WriteString(opening)
	} else {
		r.words.WriteString(closing)
	}
}

func (r *texReader) character() string {
	_, n := utf8.DecodeRuneInString(r.rest)
	c := r.rest[:n]
	r.rest = r.rest[n:]
	return c
}

// name takes the name of a command: letters and the blanks after them, or one other character.
func (r *texReader) name() string {
	after := strings.TrimLeftFunc(r.rest, func(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' })
	name := r.rest[:len(r.rest)-len(after)]
	if name == "" {
		return r.character()
	}
	r.rest = strings.TrimLeft(after, " ")
	return name
}

// argument takes a group without its braces, or else a command or a character.
func (r *texReader) argument() string {
	r.rest = strings.TrimLeft(r.rest, " ")
	switch {
	case r.accept("{"):
		return r.through('}', true)
	case r.accept(`\{`): // Mendeley writes \emph\{Sebastes}
		return strings.TrimSuffix(r.through('}', false), `\`)
	case r.accept(`\`):
		return `\` + r.name()
	}
	return r.character()
}

func (r *texReader) through(closer byte, escapes bool) string {
	n := closing(r.rest, closer, escapes)
	inside := r.rest[:n]
	r.rest = r.rest[min(n+1, len(r.rest)):]
	return inside
}

// prices matches what follows the first dollar sign of "$5 to $10".
var prices = regexp.MustCompile(`^ ?\d[^$\\^_]*\$ ?\d`)

func (r *texReader) dollar() {
	if closing(r.rest, '$', true) == len(r.rest) || prices.MatchString(r.rest) {
		r.words.WriteString("$")
		return
	}
	r.maths(r.through('$', true))
}

func (r *texReader) maths(tex string) {
	if tex == "<" || tex == ">" { // may be part of an HTML tag
		r.words.WriteString(tex)
		return
	}
	maths, err := prose.ParseMaths(tex)
	if err != nil {
		r.words.WriteString("$" + tex + "$")
		r.fail(unreadError(fmt.Sprintf("$%s$ is printed as typed: %v", fault.Brief(tex), err)))
		return
	}
	r.add(&prose.Span{Maths: maths, Place: r.place})
}
