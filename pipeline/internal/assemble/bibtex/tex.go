package bibtex

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

var accents = map[string]rune{
	"`": 0x300, "'": 0x301, "^": 0x302, "~": 0x303, "=": 0x304, "u": 0x306, ".": 0x307, `"`: 0x308,
	"r": 0x30a, "H": 0x30b, "v": 0x30c, "d": 0x323, "c": 0x327, "k": 0x328, "b": 0x331,
}

var symbols = map[string]string{
	"L": "Ł", "l": "ł", "O": "Ø", "o": "ø", "AA": "Å", "aa": "å", "AE": "Æ", "ae": "æ", "OE": "Œ", "oe": "œ",
	"ss": "ß", "i": "ı", "DH": "Ð", "dh": "ð", "TH": "Þ", "th": "þ", "DJ": "Đ", "dj": "đ", "S": "§",
	"&": "&", "%": "%", "$": "$", "#": "#", "_": "_", "{": "{", "}": "}", " ": " ", ",": "\u202f", "-": "", "/": "",
	"textendash": "–", "textemdash": "—", "ldots": "…", "dots": "…", "textdegree": "°", "textquoteright": "’",
	"textquotesingle": "'", "textless": "<", "textgreater": ">", "TeX": "TeX", "LaTeX": "LaTeX", "relax": "",
}

// Commands that set the face of their argument, and those that set it for the rest of the group.
var (
	faceCommands = map[string]prose.Face{
		"emph": prose.Italic, "textit": prose.Italic, "textbf": prose.Bold, "texttt": prose.Monospace,
		"textsuperscript": prose.Superscript, "textsc": 0, "textrm": 0, "mbox": 0,
	}
	faceSwitches = map[string]prose.Face{
		"em": prose.Italic, "it": prose.Italic, "itshape": prose.Italic, "bf": prose.Bold, "sc": 0, "rm": 0,
	}
)

var ligatures = strings.NewReplacer("---", "—", "--", "–", "``", "“", "''", "”", "`", "‘", "'", "’", "~", "\u00a0")

// texReader turns the TeX of a field into text.
type texReader struct {
	rest  string
	place fault.Place
	face  prose.Face
	outer []prose.Face // of the enclosing groups
	words strings.Builder
	text  prose.Text
}

func readTeX(tex string, face prose.Face, place fault.Place) (prose.Text, error) {
	r := texReader{rest: tex, face: face, place: place}
	for r.rest != "" {
		if err := r.step(); err != nil {
			return nil, err
		}
	}
	r.flush()
	return r.text, nil
}

func (r *texReader) flush() {
	r.text = append(r.text, prose.Literal(r.words.String(), r.face, r.place)...)
	r.words.Reset()
}

func (r *texReader) setFace(face prose.Face) {
	if face != r.face {
		r.flush()
		r.face = face
	}
}

func (r *texReader) step() error {
	n := strings.IndexAny(r.rest, `\{}$`)
	if n < 0 {
		r.words.WriteString(ligatures.Replace(r.rest))
		r.rest = ""
		return nil
	}
	r.words.WriteString(ligatures.Replace(r.rest[:n]))
	special := r.rest[n]
	r.rest = r.rest[n+1:]
	switch special {
	case '\\':
		return r.command()
	case '$':
		return r.maths()
	case '{':
		r.outer = append(r.outer, r.face)
	case '}':
		if last := len(r.outer) - 1; last >= 0 {
			r.setFace(r.outer[last])
			r.outer = r.outer[:last]
		}
	}
	return nil
}

func (r *texReader) maths() error {
	tex, rest, closed := strings.Cut(r.rest, "$")
	if !closed {
		return errors.New(`a $ is not closed; write \$ for a dollar sign`)
	}
	maths, err := prose.ParseMaths(tex)
	if err != nil {
		return err
	}
	r.flush()
	r.text, r.rest = append(r.text, &prose.Span{Maths: maths, Place: r.place}), rest
	return nil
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

func (r *texReader) character() string {
	_, n := utf8.DecodeRuneInString(r.rest)
	c := r.rest[:n]
	r.rest = r.rest[n:]
	return c
}

func (r *texReader) open() bool {
	rest, opened := strings.CutPrefix(r.rest, "{")
	if opened {
		r.rest, r.outer = rest, append(r.outer, r.face)
	}
	return opened
}

func (r *texReader) command() error {
	name := r.name()
	if symbol, ok := symbols[name]; ok {
		r.words.WriteString(symbol)
		return nil
	}
	if accent, ok := accents[name]; ok {
		return r.accent(name, accent)
	}
	face, ok := faceSwitches[name]
	if !ok {
		face, ok = faceCommands[name]
		ok = ok && r.open()
	}
	if ok {
		r.setFace(r.face ^ face)
		return nil
	}
	if address, rest, closed := strings.Cut(r.rest, "}"); name == "url" && closed {
		r.flush()
		address = strings.TrimPrefix(address, "{")
		r.text, r.rest = append(r.text, link(address, address, r.place)), rest
		return nil
	}
	return fmt.Errorf(`the TeX command \%s is not supported; type the characters themselves`, name)
}

func (r *texReader) accent(name string, accent rune) error {
	r.open()
	letter := r.character()
	if letter == `\` {
		letter = strings.Replace(symbols[r.name()], "ı", "i", 1)
	}
	if letter == "" || letter == "}" {
		return fmt.Errorf(`the accent \%s needs a letter`, name)
	}
	r.words.WriteString(letter + string(accent))
	return nil
}

func link(words, address string, place fault.Place) *prose.Span {
	span := &prose.Span{Text: words, Place: place}
	if prose.Linkable(address) {
		span.URL = address
	}
	return span
}
