package equation

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"agulhas/internal/fault"
)

// textFaces are the commands that take text. Those with mathItalic keep the face of the text round them.
var textFaces = map[string]face{
	"text": mathItalic, "mbox": mathItalic, "hbox": mathItalic, "textrm": roman, "textnormal": roman, "textup": roman,
	"textit": italic, "emph": italic, "textsl": italic, "textbf": bold, "textsf": sansSerif, "texttt": typewriter,
}

// textCommands are the names that pandoc knows.
var textCommands = map[face]string{
	roman: `\text`, italic: `\textit`, bold: `\textbf`, boldItalic: `\textbf`, calligraphic: `\text`,
	sansSerif: `\textsf`, typewriter: `\texttt`,
}

// textAccents are the combining marks of \'e and its kin.
var textAccents = map[string]string{"'": "\u0301", "`": "\u0300", "^": "\u0302", `"`: "\u0308", "~": "\u0303"}

var (
	ligatures      = strings.NewReplacer("---", "—", "--", "–", "``", "“", "''", "”", "`", "‘", "'", "’")
	accentedLetter = regexp.MustCompile(`^(?:([A-Za-z])|\{([A-Za-z])\})`)
	// special is a character that TeX needs escaped, and a space after it, which pandoc would drop.
	special = regexp.MustCompile(`[%_&#${}] ?`)
)

// text reads the braces that follow a command such as \text, which starts at an offset.
func (p *parser) text(command token, at int, f face) node {
	if !p.take("{") {
		p.fail(p.at, "%s needs its text in braces, as in %[1]s{west}", command)
	}
	start := bookmark{at, len(p.edits)}
	p.respell(at, "")
	pieces := p.textGroup(command, f)
	const editsOfPlainText = 3 // the opening, one piece and the close
	if len(pieces) == 1 && len(p.edits) == start.edits+editsOfPlainText {
		return pieces[0].nucleus
	}
	p.insert(start, "{")
	p.respell(p.at, "}")
	return pieces
}

// textGroup reads to the closing brace. Pandoc is given a \text for each run of plain words.
func (p *parser) textGroup(command token, f face) list {
	open := p.at - 1
	defer p.nest(open)()
	pieces := list{}
	for p.err == nil {
		at := p.at
		if words := p.words(); words != "" {
			p.respell(at, textCommands[f]+"{"+special.ReplaceAllStringFunc(words, escaped)+"}")
			pieces = append(pieces, atom{nucleus: word{words, f, at}})
		}
		at = p.at
		t := p.here()
		p.at += len(t)
		name, _ := t.command()
		inner, isText := textFaces[name]
		_, isSpace := spacings[name]
		switch {
		case t == "":
			p.fail(open, "this { is never closed; add a }")
		case t == "}":
			p.respell(at, "")
			return pieces
		case t == "{":
			p.respell(at, "")
			pieces = append(pieces, p.textGroup(command, f)...)
		case t == "$" || t == `\(` || t == `\ensuremath`:
			pieces = append(pieces, atom{nucleus: p.mathsInText(t, at)})
		case isText && inner == mathItalic:
			pieces = append(pieces, atom{nucleus: p.text(t, at, f)})
		case isText:
			pieces = append(pieces, atom{nucleus: p.text(t, at, inner.within(f, true))})
		case switches[name] != "":
			f = mathFaces[switches[name]]
			p.omit(at)
		case slices.Contains(ignored, name):
			p.ignore(name, at)
		case isSpace || name == "hspace" || t.char() != 0:
			p.at = at
			pieces = append(pieces, atom{nucleus: p.atom(false).nucleus})
		default:
			const remedy = "close the braces before it, or put it between $ signs"
			p.fail(at, "%s cannot stand inside %s{…}; %s", fault.Brief(t), command, remedy)
		}
	}
	return pieces
}

func escaped(special string) string { return `\` + strings.Replace(special, " ", `\ `, 1) }

// words reads plain text, up to a brace, a $ or a command that is not a character of text.
func (s *texLexer) words() string {
	var text []byte
	for {
		t := s.here()
		name, isCommand := t.command()
		switch {
		case t == " " || t == "\n" || t == "\r" || t == "\t":
			s.peek()
			text = append(text, ' ')
			continue
		case t == "~":
			text = append(text, ' ')
		case isCommand && len(name) == 1 && strings.ContainsAny(name, "%_&#${} "):
			text = append(text, name...)
		case isCommand && textAccents[name] != "" && accentedLetter.MatchString(s.tex[s.at+len(t):]):
			s.at += len(t)
			letter := s.match(accentedLetter)
			text = append(text, norm.NFC.String(letter[1]+letter[2]+textAccents[name])...)
			continue
		case isCommand || t == "" || t == "$" || t == "{" || t == "}":
			return ligatures.Replace(string(text))
		default:
			text = append(text, t...)
		}
		s.at += len(t)
	}
}

func (p *parser) mathsInText(opener token, at int) node {
	defer p.inFace(mathItalic, false)()
	if opener == `\ensuremath` {
		p.respell(at, "")
		return inText{p.argument(opener)}
	}
	closer := token("$")
	if opener == `\(` {
		closer = `\)`
	}
	p.respell(at, "{")
	body := p.list(closer)
	if !p.take(closer) {
		const unclosed = `this %s starts mathematics that never ends; add a %s, or write \$ for a dollar sign`
		p.fail(at, unclosed, opener, closer)
	}
	p.respell(p.at-len(closer), "}")
	return inText{body}
}

// inText is mathematics within text, which is never in the style of a display.
type inText struct{ body node }

func (m inText) set(s style) box { return m.body.set(s.at(max(s.level, inline))) }
