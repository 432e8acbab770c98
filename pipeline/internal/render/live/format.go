package live

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"agulhas/internal/numeral"
)

// Rounding is how an author asks for a number: "2" decimals, "3 sig" figures,
// "1%" for a percentage with one decimal, and any of them with "signed" after;
// or "words", which spells out a count up to ten.
// The zero value gives three significant figures, but never rounds a whole part.
type Rounding struct {
	asked       bool
	digits      int
	significant bool
	percent     bool
	signed      bool
	words       bool
}

var roundingPattern = regexp.MustCompile(`^\s*(\d|1[0-5])?\s*(sig)?\s*(%)?\s*(signed)?\s*$`)

// ParseRounding reads a rounding.
func ParseRounding(text string) (Rounding, error) {
	if strings.TrimSpace(text) == "words" {
		return Rounding{asked: true, words: true}, nil
	}
	unknown := func() error {
		return fmt.Errorf("unknown rounding %q; write the decimals (2), significant figures (3 sig), "+
			"a percentage (0%%), any of those and then signed, or words", strings.TrimSpace(text))
	}
	m := roundingPattern.FindStringSubmatch(text)
	if m == nil {
		return Rounding{}, unknown()
	}
	digits, sig, percent, signed := m[1], m[2], m[3], m[4]
	r := Rounding{asked: digits != "", significant: sig != "", percent: percent != "", signed: signed != ""}
	r.digits, _ = strconv.Atoi(digits) // 0 if there are none
	if r.significant && r.digits == 0 {
		return Rounding{}, unknown()
	}
	return r, nil
}

// Decimals rounds to n decimals.
func Decimals(n int) Rounding { return Rounding{asked: true, digits: n} }

var countWords = []string{"none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"}

const (
	usualFigures     = 3 // where no rounding is asked for
	longestUngrouped = 4 // digits, so that a year has no space in it
)

// Number writes x with a true minus sign, and thin spaces in 10 000 and above.
func (r Rounding) Number(x float64) string {
	if r.words && x == math.Trunc(x) && x >= 0 && x < float64(len(countWords)) {
		return countWords[int(x)]
	}
	text := r.plain(x)
	sign := ""
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		sign = "−"
		text = rest
	} else if r.signed {
		sign = "+"
	}
	if whole := strings.IndexAny(text+".", ".%"); whole > longestUngrouped {
		text = numeral.Grouped(text, "\u202f")
	}
	return sign + text
}

// plain writes x in ASCII. A half rounds away from zero, as by hand.
func (r Rounding) plain(x float64) string {
	suffix := ""
	if r.percent {
		x *= 100
		suffix = "%"
	}
	decimals := r.digits
	if !r.asked || r.significant {
		figures := r.digits
		if !r.asked {
			figures = usualFigures
		}
		_, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', figures-1, 64), "e")
		exponent, _ := strconv.Atoi(power)
		decimals = figures - 1 - exponent
		if x == 0 || !r.asked && decimals < 0 {
			decimals = 0
		}
	}
	return strconv.FormatFloat(round(x, decimals), 'f', max(decimals, 0), 64) + suffix
}

func round(x float64, decimals int) float64 {
	// Through text, so that 0.285 is taken as the half that it was meant to be.
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	exponent, _ := strconv.Atoi(power)
	shifted, _ := strconv.ParseFloat(fmt.Sprintf("%se%d", mantissa, exponent+decimals), 64)
	rounded, err := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", math.Round(shifted), -decimals), 64)
	switch {
	case err != nil:
		return x
	case rounded == 0:
		return 0 // never −0
	}
	return rounded
}

// Interval writes "0.1–0.3", or "−0.1 to 0.3" where a dash would read as a sign.
func (r Rounding) Interval(low, high float64) string {
	first, last := r.Number(low), r.Number(high)
	if strings.ContainsAny(first+last, "−+") {
		return first + " to " + last
	}
	return first + "–" + last
}

// write gives a value's text. Within TOML a number is plain, so that it parses.
func (r Rounding) write(v Value, inTOML bool, escape func(string) string) string {
	number := func(x float64) string {
		own := r
		if v.Exact && !r.asked {
			exact := x
			if r.percent {
				exact = round(100*x, 12) // without the stray digits that multiplying leaves
			}
			_, decimals, _ := strings.Cut(strconv.FormatFloat(exact, 'f', -1, 64), ".")
			own.asked = true
			own.digits = len(decimals)
		}
		if inTOML {
			return own.plain(x)
		}
		return own.Number(x)
	}
	switch v.Kind {
	case TruthKind:
		return strconv.FormatBool(v.Truth)
	case IntervalKind:
		return r.Interval(v.Numbers[0], v.Numbers[1])
	case TextKind:
		return escape(v.Text)
	}
	texts := make([]string, len(v.Numbers))
	for i, x := range v.Numbers {
		texts[i] = number(x)
	}
	return strings.Join(texts, ", ")
}

// mathSpan matches $…$ by pandoc's rule, or else one character that Markdown could act on.
var mathSpan = regexp.MustCompile("\\$[^\\s$](?:[^$\n]*[^\\s$])?\\$|[\\\\`*_{}\\[\\]<>#|$@&!~^\n]")

// Markdown escapes text so that it stays text, apart from its $…$.
func Markdown(text string) string {
	return mathSpan.ReplaceAllStringFunc(text, func(match string) string {
		switch {
		case match == "\n":
			return " "
		case len(match) > 1:
			return match
		}
		return `\` + match
	})
}

// Literal escapes text so that all of it stays as it is, dollar signs and dashes too.
func Literal(text string) string {
	// A NUL stands in for each dollar sign meanwhile, so that no $…$ is taken for mathematics.
	return literalEscapes.Replace(mathSpan.ReplaceAllStringFunc(strings.ReplaceAll(text, "$", "\x00"), Markdown))
}

var literalEscapes = strings.NewReplacer("\x00", `\$`, "--", `\-\-`, "//", `\/\/`)
