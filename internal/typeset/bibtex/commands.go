package bibtex

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/typeset/prose"
)

// accents gives the combining character of each of TeX's accents.
var accents = map[string]rune{
	"`": 0x300, "'": 0x301, "^": 0x302, "~": 0x303, "=": 0x304, "u": 0x306, ".": 0x307, `"`: 0x308,
	"r": 0x30a, "H": 0x30b, "v": 0x30c, "d": 0x323, "c": 0x327, "k": 0x328, "b": 0x331,
}

// symbols are commands without arguments. Each may also start with "text", as \textdegree does.
// Greek letters and the signs of mathematics are those of equations.
var symbols = map[string]string{
	"L": "Ł", "l": "ł", "O": "Ø", "o": "ø", "AA": "Å", "aa": "å", "AE": "Æ", "ae": "æ", "OE": "Œ", "oe": "œ",
	"ss": "ß", "i": "ı", "j": "j", "DH": "Ð", "dh": "ð", "TH": "Þ", "th": "þ", "DJ": "Đ", "dj": "đ",
	"NG": "Ŋ", "ng": "ŋ",

	"&": "&", "%": "%", "$": "$", "#": "#", "_": "_", "{": "{", "}": "}",
	"ampersand": "&", "dollar": "$", "underscore": "_", "braceleft": "{", "braceright": "}", "lbrace": "{",
	"rbrace": "}", "less": "<", "greater": ">", "backslash": `\`, "slash": "/", "fractionsolidus": "/", "bar": "|",
	"asciitilde": "~", "asciicircum": "^", "asciigrave": "`", "asciiacute": "´", "asteriskcentered": "*",

	"endash": "–", "emdash": "—", "hyphen": "-", "minus": "−", "ldots": "…", "dots": "…", "ellipsis": "…",
	"quoteleft": "‘", "quoteright": "’", "quotedblleft": "“", "quotedblright": "”", "lq": "‘", "rq": "’",
	"quotesingle": "'", "quotedbl": `"`, "quotedblbase": "„", "guillemotleft": "«", "guillemotright": "»",
	"guillemetleft": "«", "guillemetright": "»", "exclamdown": "¡", "questiondown": "¿",

	"degree": "°", "celsius": "°C", "perthousand": "‰", "permil": "‰", "onehalf": "½", "onequarter": "¼",
	"twosuperior": "²", "threesuperior": "³", "ordmasculine": "º", "ordfeminine": "ª", "numero": "№",
	"copyright": "©", "registered": "®", "trademark": "™", "euro": "€", "pounds": "£", "sterling": "£",
	"S": "§", "section": "§", "P": "¶", "dag": "†", "dagger": "†", "bullet": "•", "periodcentered": "·",
	"cent": "¢", "surd": "√", "TeX": "TeX", "LaTeX": "LaTeX", "BibTeX": "BibTeX",

	" ": " ", `\`: " ", ";": " ", ":": " ", ",": "\u202f", "thinspace": "\u202f", "nobreakspace": "\u00a0",
	"space": " ", "quad": " ", "enspace": " ", "newline": " ", "par": " ", "newblock": " ",

	"": "", "-": "", "/": "", "@": "", "!": "", "relax": "", "protect": "", "xspace": "", "unskip": "",
	"allowbreak": "", "linebreak": "", "nobreak": "", "ignorespaces": "",
}

// faceCommands set the face of their argument. The fonts have no small capitals.
var faceCommands = map[string]prose.Face{
	"emph": prose.Italic, "textit": prose.Italic, "textsl": prose.Italic, "mkbibemph": prose.Italic,
	"mkbibitalic": prose.Italic, "textbf": prose.Bold, "mkbibbold": prose.Bold,
	"texttt": prose.Monospace, "code": prose.Monospace,
	"textsuperscript": prose.Superscript, "mkbibsuperscript": prose.Superscript, "textsubscript": prose.Subscript,
	"textsc": 0, "textrm": 0, "textsf": 0, "textup": 0, "textmd": 0, "textnormal": 0, "text": 0, "mathrm": 0,
	"mbox": 0, "hbox": 0, "underline": 0, "NoCaseChange": 0, "nocase": 0, "pkg": 0, "proglang": 0,
	// Those of the TeX Users Group's bibliographies of fisheries journals.
	"bioname": prose.Italic, "latinname": prose.Italic, "booktitle": prose.Italic, "geoname": 0,
}

// faceSwitches set the face of the rest of their group.
var faceSwitches = map[string]prose.Face{
	"em": prose.Italic, "it": prose.Italic, "itshape": prose.Italic, "sl": prose.Italic, "slshape": prose.Italic,
	"bf": prose.Bold, "bfseries": prose.Bold, "tt": prose.Monospace, "ttfamily": prose.Monospace,
	"sc": 0, "scshape": 0, "rm": 0, "rmfamily": 0, "sf": 0, "sffamily": 0, "upshape": 0, "normalfont": 0, "small": 0,
}

// command reads the arguments of a command, and prints it.
func (r *texReader) command(name string) {
	if symbol, ok := symbols[strings.TrimPrefix(name, "text")]; ok && name != "text" {
		r.words.WriteString(symbol)
	} else if face, ok := faceCommands[name]; ok {
		r.group(r.argument(), face)
	} else if face, ok := faceSwitches[name]; ok {
		r.setFace(r.face ^ face)
	} else if _, ok := accents[name]; ok {
		r.accent(name)
	} else {
		r.otherCommand(name)
	}
}

func (r *texReader) otherCommand(name string) {
	switch name {
	case "url", "nolinkurl", "path":
		r.add(link(address(r.argument()), r.place))
	case "doi":
		doi := address(r.argument())
		r.add(doiLink(cmp.Or(doiPattern.FindString(doi), doi), r.place))
	case "href":
		target := link(address(r.argument()), r.place)
		r.flush()
		start := len(r.text)
		r.group(r.argument(), 0)
		r.flush()
		for _, span := range r.text[start:] {
			span.URL = target.URL
		}
	case "enquote", "mkbibquote":
		if r.accept("*") {
			r.group("‘"+r.argument()+"’", 0)
		} else {
			r.group("“"+r.argument()+"”", 0)
		}
	case "cite", "citep", "citet":
		r.words.WriteString("[" + r.argument() + "]")
	case "ensuremath":
		r.maths(r.argument())
	case "(":
		var tex string
		tex, r.rest, _ = strings.Cut(r.rest, `\)`)
		r.maths(tex)
	case "uppercase", "MakeUppercase", "MakeTextUppercase":
		r.words.WriteString(strings.ToUpper(r.plainArgument()))
	case "lowercase", "MakeLowercase", "MakeTextLowercase":
		r.words.WriteString(strings.ToLower(r.plainArgument()))
	case "noopsort", "noop", "vphantom", "hspace", "selectlanguage", "foreignlanguage", "textcolor":
		r.argument() // is not printed
	default:
		r.sign(name)
	}
}

func (r *texReader) plainArgument() string {
	inner := texReader{depth: r.depth}
	inner.group(r.argument(), 0)
	inner.flush()
	r.fail(inner.err)
	return inner.text.Plain()
}

func (r *texReader) accent(name string) {
	letters := strings.Replace(r.plainArgument(), "ı", "i", 1)
	_, first := utf8.DecodeRuneInString(letters)
	switch {
	case letters != "":
		r.words.WriteString(letters[:first] + string(accents[name]) + letters[first:])
	case name == "r":
		r.words.WriteString("°")
	case unicode.IsLetter(rune(name[0])):
		r.fail(fmt.Errorf(`the accent \%s needs a letter`, name))
	default:
		r.words.WriteString(name) // \~{} is a tilde
	}
}

// sign prints a symbol of mathematics, such as \alpha, \textalpha or \textpm.
func (r *texReader) sign(name string) {
	if maths, err := prose.ParseMaths(`\` + strings.TrimPrefix(name, "text")); err == nil {
		if sign := (prose.Text{{Maths: maths}}).Plain(); sign != "" {
			r.words.WriteString(sign)
			return
		}
	}
	r.unknown(name)
}

var (
	typedArguments = regexp.MustCompile(`^(?:\{[^{}]*\})*`)
	twoLetters     = regexp.MustCompile(`\pL{2}`)
)

// unknown prints a command's one argument if that is words. Any other, such as \frac{1}{2}, is printed as typed.
func (r *texReader) unknown(name string) {
	const form = `the TeX command \%s is not supported, so %s; type the characters themselves`
	start := r.rest
	if r.accept("{") {
		if words := r.through('}', true); twoLetters.MatchString(words) && !strings.HasPrefix(r.rest, "{") {
			r.fail(unreadError(fmt.Sprintf(form, name, "only its argument is printed")))
			r.group(words, 0)
			return
		}
	}
	arguments := typedArguments.FindString(start)
	r.rest = start[len(arguments):]
	r.words.WriteString(`\` + name + arguments)
	r.fail(unreadError(fmt.Sprintf(form, name, "it is printed as typed")))
}

const accentedLetter = `\\(?:["'.=^~` + "`" + `]|[bcdHkruv]\b ?)(?:\{(?:\\[ij] ?|\pL)\}|\\[ij]\b ?|\pL)|` +
	`\\(?:ss|aa|AA|ae|AE|oe|OE|[oOlL])\b(?:\{\}| )?`

var (
	// BracedLetter matches, at the start of a text, a letter as BibTeX spells it: {\"u}, \"{u} or {\o}.
	BracedLetter = regexp.MustCompile(`^(?:\{(?:` + accentedLetter + `)\}|\\["'.=^~` + "`" + `]\{(?:\\[ij]|\pL)\})`)
	// letterOrOther has a letter as its group. The rest is what must be passed over.
	letterOrOther = regexp.MustCompile(`(\{(?:` + accentedLetter + `)\}|` + accentedLetter + `)|` +
		`\$[^$]*\$|\\(?:url|href)\{[^}]*\}|\\[a-zA-Z]+\{|\\.`)
)

// Letters gives TeX with its accented and foreign letters as characters, and all else as it was.
func Letters(tex prose.Sourced) prose.Sourced {
	return tex.Rewrite(letterOrOther, func(typed prose.Sourced) prose.Sourced {
		if letterOrOther.FindStringSubmatch(typed.Text)[1] == "" {
			return typed
		}
		return typed.As(plain(typed.Text))
	})
}
