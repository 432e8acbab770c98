package tex

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"agulhas/internal/numeral"
)

// precedence is how tightly a piece holds together.
type precedence int

const (
	alternatives precedence = iota // cases, whose brace is not closed
	logic                          // and, or
	relation
	sum
	product
	power // and whatever else cannot take an exponent: a fraction, a function, or a symbol with a superscript
	atom
)

// piece is the TeX of a part of a formula.
type piece struct {
	text string
	precedence
	// open means that it would take in a factor after it, as Σx and a/b would.
	open bool
	// wordy means that it is a word, or a product that has one.
	wordy bool
	// rows, if not nil, are those of a sum or a product that was too wide for one.
	rows []string
}

func symbolic(s Symbol) piece {
	p := piece{text: s.String(), precedence: atom, wordy: s.isWord()}
	if s.superscript != "" {
		p.precedence = power
	}
	return p
}

// number has thin spaces from 10 000, and a power of ten if it is very large or small.
func number(x float64) piece {
	const smallest, largest, longestUngrouped = 1e-4, 1e9, 9999
	if size := math.Abs(x); size != 0 && (size < smallest || size >= largest) {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		n, _ := strconv.Atoi(exponent)
		tens := "10^{" + strconv.Itoa(n) + "}"
		if mantissa == "1" {
			return piece{text: tens, precedence: power}
		}
		return piece{text: mantissa + ` \times ` + tens, precedence: product}
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	switch {
	case x < 0:
		return piece{text: text, precedence: product}
	case x > longestUngrouped:
		text = numeral.Grouped(text, `\,`)
	}
	return piece{text: text, precedence: atom}
}

// within brackets a piece that holds together less tightly than its place needs.
func (p piece) within(least precedence) piece {
	switch {
	case p.precedence >= least:
		return p
	case p.precedence == alternatives:
		return piece{text: `\left.` + p.text + `\right\}`, precedence: atom}
	}
	return p.bracketed()
}

// following is within for a piece after a sign, where it cannot start with a minus.
func (p piece) following(least precedence) piece {
	if strings.HasPrefix(p.text, "-") {
		return p.bracketed()
	}
	return p.within(least)
}

// closed is a piece that a factor may follow.
func (p piece) closed() piece {
	if p.open {
		return p.bracketed()
	}
	return p
}

func (p piece) bracketed() piece { return piece{text: fenced("(", p.text, ")"), precedence: atom} }

// tall matches what plain brackets are too short for.
var tall = regexp.MustCompile(`\\(?:frac|sum|begin|left|sqrt|m(?:in|ax)_|operatorname\*)`)

// fenced leaves brackets plain where it can, since a line of text may break within those.
func fenced(left, text, right string) string {
	if tall.MatchString(text) {
		return `\left` + left + text + `\right` + right
	}
	return left + text + right
}

// broken puts some parts into as few rows as the room allows.
func (s *sheet) broken(parts ...string) (rows []string) {
	row := parts[0]
	for _, part := range parts[1:] {
		if s.fits(row + " " + part) {
			row += " " + part
			continue
		}
		rows = append(rows, row)
		if row = part; strings.HasPrefix(part, "+") || strings.HasPrefix(part, "-") || strings.HasPrefix(part, `\times`) {
			row = "{}" + part // which keeps the sign's spacing
		}
	}
	return append(rows, row)
}

func (s *sheet) fits(text string) bool {
	if s.room > widest {
		return true
	}
	w, _ := width(text)
	return w <= s.room
}

// joined is some parts side by side, or else stacked.
func (s *sheet) joined(level precedence, parts ...string) piece {
	rows := s.broken(parts...)
	if len(rows) == 1 {
		return piece{text: rows[0], precedence: level}
	}
	stack := `\begin{aligned} &` + strings.Join(rows, ` \\ &`) + ` \end{aligned}`
	return piece{text: stack, precedence: min(level, relation), rows: rows}
}
