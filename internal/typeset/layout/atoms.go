package layout

import (
	"math"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-fonts/liberation/liberationmonoregular"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// atom is a word, or a piece of one or of a formula, and the space after it.
type atom struct {
	*run
	text    string
	box     *equation.Box // in place of text
	width   float64
	space   float64
	penalty float64 // for ending a line here
}

// run is a span with its type chosen.
type run struct {
	span       *prose.Span
	font       *ink.Font
	size, rise float64
}

// Penalties for ending a line, on the scale of a line's badness.
const (
	forced      = -1
	afterSpace  = 0
	afterHyphen = 15
	inAddress   = 40
	inFormula   = 120
	inRange     = 300
	inWord      = 1000
	never       = math.MaxFloat64
)

var monospace = sync.OnceValue(func() *ink.Font {
	font, err := ink.ParseFont(liberationmonoregular.TTF)
	if err != nil {
		panic(err) // the font is built in
	}
	return font
})

func (t *typesetter) font(face prose.Face) *ink.Font {
	if face&prose.Monospace != 0 {
		return monospace()
	}
	switch face & (prose.Italic | prose.Bold) {
	case prose.Italic:
		return t.style.Family.Italic
	case prose.Bold:
		return t.style.Family.Bold
	case prose.Italic | prose.Bold:
		return t.style.Family.BoldItalic
	}
	return t.style.Family.Regular
}

// Sizes and shifts of type, as shares of the size of the text around it.
const (
	monospaceScale  = 0.88
	scriptScale     = 0.7
	superscriptRise = 0.36
	subscriptDrop   = 0.16
)

// newRun chooses a span's type within text of a size and a face. Italics within italics are upright.
func (t *typesetter) newRun(span *prose.Span, size float64, face prose.Face) *run {
	own := span.Face ^ (face & prose.Italic)
	r := &run{span: span, font: t.font(own | face&prose.Bold), size: size}
	if span.Face&prose.Monospace != 0 {
		r.size *= monospaceScale
	}
	// An asterisk is raised already.
	if span.Face&prose.Superscript != 0 && strings.Trim(span.Text, "*") != "" {
		r.size, r.rise = scriptScale*size, superscriptRise*size
	} else if span.Face&prose.Subscript != 0 {
		r.size, r.rise = scriptScale*size, -subscriptDrop*size
	}
	return r
}

// atoms cuts text wherever its type changes or a line may end.
func (t *typesetter) atoms(text prose.Text, size float64, face prose.Face) []atom {
	const bytesPerWord = 5
	expected := 0
	for _, span := range text {
		expected += len(span.Text)/bytesPerWord + 1
	}
	atoms := make([]atom, 0, expected)
	for _, span := range text {
		r := t.newRun(span, size, face)
		switch {
		case span.Maths != nil:
			atoms = t.appendFormula(atoms, r)
		case span.Text == "\n":
			atoms = append(atoms, atom{run: r, penalty: forced})
		default:
			atoms = t.appendText(atoms, r, span.Words(t.style.NumberSections))
		}
	}
	return atoms
}

// isMathsLetter knows Unicode's letters for mathematics, such as the 𝑖 of text that is pasted from Word.
func isMathsLetter(c rune) bool { return '𝐀' <= c && c <= '𝟿' || c == 'ℎ' }

// appendText sets each letter for mathematics as a formula, since fonts for text lack them.
func (t *typesetter) appendText(atoms []atom, r *run, words string) []atom {
	for {
		i := strings.IndexFunc(words, func(c rune) bool { return isMathsLetter(c) && !r.font.Has(c) })
		if i < 0 {
			return appendWords(atoms, r, t.printable(words, r.font, r.span.Place))
		}
		atoms = appendWords(atoms, r, t.printable(words[:i], r.font, r.span.Place))
		_, length := utf8.DecodeRuneInString(words[i:])
		letter, span := *r, *r.span
		letter.span = &span
		span.Maths, _ = prose.ParseMaths(words[i : i+length]) // one letter always parses
		atoms = t.appendFormula(atoms, &letter)
		words = words[i+length:]
	}
}

func (t *typesetter) appendFormula(atoms []atom, r *run) []atom {
	pieces, err := r.span.Maths.Inline(t.style.Family, r.size)
	if err != nil {
		t.fail(r.span.Place, "%w", err)
	}
	for i := range pieces {
		piece := &pieces[i]
		a := atom{run: r, box: piece, width: piece.Width - piece.Trailing, space: piece.Trailing, penalty: inFormula}
		if i == len(pieces)-1 {
			a.penalty = never
		}
		atoms = append(atoms, a)
	}
	return atoms
}

// printable drops invisible characters, and reports those that the font lacks.
func (t *typesetter) printable(words string, font *ink.Font, at fault.Place) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\u00ad' || r == '\u200b' || r == '\u2060' || r == '\ufeff':
			return -1
		case r == '\t' || r == '\n':
			return ' '
		case r != '\u00a0' && (unicode.IsControl(r) || !font.Has(r)):
			t.fail(at, "the font has no character %q (%U); use another, or name other fonts in the style", r, r)
			return -1
		}
		return r
	}, words)
}

func appendWords(atoms []atom, r *run, words string) []atom {
	for words != "" {
		end := strings.IndexFunc(words, func(c rune) bool { return c == ' ' || c == '\u00a0' })
		if end < 0 {
			return appendWord(atoms, r, words)
		}
		atoms = appendWord(atoms, r, words[:end])
		space, length := utf8.DecodeRuneInString(words[end:])
		words = words[end+length:]
		if space == '\u00a0' && !endsInWord(atoms) {
			// Other spaces collapse, but this one always prints, so it gets an empty word to follow.
			atoms = append(atoms, atom{run: r, penalty: never})
		}
		if len(atoms) == 0 {
			continue
		}
		if last := &atoms[len(atoms)-1]; last.penalty != forced {
			last.space, last.penalty = r.font.Width(" ", r.size), afterSpace
			if space == '\u00a0' {
				last.penalty = never
			}
		}
	}
	return atoms
}

func endsInWord(atoms []atom) bool {
	if len(atoms) == 0 {
		return false
	}
	last := &atoms[len(atoms)-1]
	return last.space <= 0 && last.penalty != forced
}

// appendWord cuts a word after its hyphens and dashes, and an address after its punctuation.
func appendWord(atoms []atom, r *run, word string) []atom {
	const shortestAddress, shortestPiece = 20, 3
	start := 0
	cut := func(end int, penalty float64) {
		piece := word[start:end]
		atoms = append(atoms, atom{run: r, text: piece, width: r.font.Width(piece, r.size), penalty: penalty})
		start = end
	}
	for i, c := range word {
		end := i + utf8.RuneLen(c)
		switch {
		case unicode.IsLetter(c) || i-start < shortestPiece || len(word)-end < shortestPiece:
		case c == '—' || c == '-' && word[end] > '9': // letters sort after digits, which make it a range
			cut(end, afterHyphen)
		case c == '–' || c == '-':
			cut(end, inRange)
		case len(word) >= shortestAddress && strings.ContainsRune("/._?&=", c) && word[end] != '/':
			cut(end, inAddress)
		}
	}
	if start < len(word) {
		cut(len(word), never)
	}
	return atoms
}

// extent is the width of the widest stretch of atoms that has no break at
// least as good as the given penalty.
func extent(atoms []atom, penalty float64) float64 {
	widest, width := 0.0, 0.0
	for _, a := range atoms {
		width += a.width
		widest = max(widest, width)
		width += a.space
		if a.penalty <= penalty {
			width = 0
		}
	}
	return widest
}

// slack forgives rounding in sums of widths.
const slack = 1e-6

// allowBreaksInLongWords lets a line end anywhere in whatever is too long for a line of its own.
func (t *typesetter) allowBreaksInLongWords(atoms []atom, width float64) []atom {
	if extent(atoms, inWord) <= width+slack {
		return atoms
	}
	var loose []atom
	for start, end := 0, 0; start < len(atoms); start = end {
		end++
		for end < len(atoms) && atoms[end-1].penalty == never {
			end++
		}
		if extent(atoms[start:end], forced) <= width+slack {
			loose = append(loose, atoms[start:end]...)
			continue
		}
		for _, a := range atoms[start:end] {
			if a.box != nil && a.width > width+slack {
				t.fail(a.span.Place, "this formula is wider than a line; display it between $$")
			}
			loose = appendLetters(loose, a)
		}
	}
	return loose
}

// appendLetters cuts an atom into one for each letter. The last keeps the space after it.
func appendLetters(atoms []atom, a atom) []atom {
	for {
		_, n := utf8.DecodeRuneInString(a.text)
		if n == len(a.text) {
			break
		}
		letter := a.text[:n]
		atoms = append(atoms, atom{run: a.run, text: letter, width: a.font.Width(letter, a.size), penalty: inWord})
		a.text = a.text[n:]
	}
	if a.box == nil {
		a.width = a.font.Width(a.text, a.size)
	}
	a.penalty = min(a.penalty, inRange)
	return append(atoms, a)
}
