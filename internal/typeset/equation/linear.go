package equation

import (
	"regexp"
	"strings"
)

// Linear is the formula as one line of text, for a reader who cannot be shown it set: "logit p_y = B₀e^(−M)".
// It has TeX's spaces. A script that is a whole number is in Unicode's small digits, and any other follows _ or ^.
func (f *Formula) Linear() string { return strings.TrimSpace(linear(f.atoms, false)) }

// combining has the character that puts each accent on a letter. A brace has none.
var combining = map[accentKind]string{
	hat: "\u0302", tilde: "\u0303", dot: "\u0307", doubleDot: "\u0308", acute: "\u0301", grave: "\u0300",
	check: "\u030c", breve: "\u0306", ring: "\u030a", bar: "\u0304", arrow: "\u20d7", overline: "\u0305",
	wideHat: "\u0302", wideTilde: "\u0303", wideArrow: "\u20d7", underline: "\u0332",
}

// linear spells a node. One that prints nothing, such as a phantom, gives "".
func linear(n node, inScript bool) string {
	switch n := n.(type) {
	case list:
		return n.linear(inScript)
	case atom:
		return linear(n.nucleus, inScript) + linearScript(n.sub, "_", lowered) + linearScript(n.sup, "^", raised)
	case word:
		return strings.Map(alphabets[n.face].letter, n.text)
	case symbol:
		return string(n.char)
	case space:
		if n > 0 {
			return " "
		}
	case integral:
		return strings.Repeat("∫", n.count)
	case bigDelimiter:
		return linearBracket(n.char)
	case fenced:
		text := linearBracket(n.brackets[0])
		for i, part := range n.parts {
			text += part.linear(inScript) + linearBracket(n.brackets[i+1])
		}
		return text
	case accent:
		return linear(n.body, inScript) + combining[n.kind]
	case fraction:
		if n.bare {
			return linear(n.above, inScript) + ", " + linear(n.below, inScript)
		}
		return "(" + linear(n.above, inScript) + ")/(" + linear(n.below, inScript) + ")"
	case binomial:
		return "(" + linear(n.above, inScript) + " choose " + linear(n.below, inScript) + ")"
	case root:
		return linearScript(n.index, "^", raised) + "√(" + linear(n.body, inScript) + ")"
	case longArrow:
		return "→" + linearScript(n.below, "_", lowered) + linearScript(n.above, "^", raised)
	case grid:
		return n.linear(inScript)
	case framed:
		return linear(n.body, inScript)
	case inText:
		return linear(n.body, inScript)
	}
	return ""
}

var (
	endsInScript = regexp.MustCompile(`[_^][\pL\pM\d]+$`)
	startsWord   = regexp.MustCompile(`^[\pL\d]`)
)

func (l list) linear(inScript bool) string {
	var b strings.Builder
	previous, last := opening, ""
	for i, c := range l.classes() {
		text := linear(l[i], inScript)
		spaced := endsInScript.MatchString(last) && startsWord.MatchString(text) // or it would seem part of the script
		if c != blank {
			gap := gaps[previous][c]
			spaced = spaced || gap > 0 || gap < 0 && !inScript
			previous = c
		}
		if spaced {
			b.WriteString(" ")
		}
		b.WriteString(text)
		last = text
	}
	return b.String()
}

// linear parts the cells of a row by spaces, and the rows by semicolons.
func (g grid) linear(inScript bool) string {
	var rows []string
	for _, r := range g.rows {
		var words []string
		for _, cell := range r.cells {
			words = append(words, strings.Fields(cell.linear(inScript))...)
		}
		rows = append(rows, strings.Join(words, " "))
	}
	return strings.Join(rows, "; ")
}

// linearBracket is empty for that of \left. or \right.
func linearBracket(r rune) string { return strings.Trim(string(r), ".\x00") }

var (
	raised      = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻")
	lowered     = []rune("₀₁₂₃₄₅₆₇₈₉₊₋")
	wholeNumber = regexp.MustCompile(`^[−+]?\d*$`)
	oneTerm     = regexp.MustCompile(`^(?:[\pL\pM\d]+|.|\([^()]*\))$`)
)

// linearScript spells a script after its sign, or in the small forms of the digits, plus and minus.
func linearScript(script list, sign string, small []rune) string {
	text := script.linear(true)
	switch {
	case wholeNumber.MatchString(text):
		return strings.Map(func(r rune) rune { return small[strings.IndexRune("0123456789+−", r)] }, text)
	case strings.Trim(text, "′") == "":
		return text
	case oneTerm.MatchString(text):
		return sign + text
	}
	return sign + "(" + text + ")"
}
