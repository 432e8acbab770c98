package prose

import (
	"regexp"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

var (
	raisable      = regexp.MustCompile(`[\d−+-]`)
	loweredDigits = strings.NewReplacer("0", "₀", "1", "₁", "2", "₂", "3", "₃", "4", "₄", "5", "₅", "6", "₆", "7", "₇",
		"8", "₈", "9", "₉", "−", "₋", "+", "₊")
	accents = strings.NewReplacer("˜", "\u0303", "ˆ", "\u0302", "¯", "\u0304", "˙", "\u0307")
	// tall matches what makes a bracket tall, and stacked a fraction or a root.
	tall    = regexp.MustCompile(`\\(?:left|right|[bB]igg?[lr]?)\b\.?`)
	stacked = regexp.MustCompile(`\\(?:[dt]?frac\s*` + argument + `|(sqrt))\s*` + argument)
)

// argument is one in braces, which may hold one more pair.
const argument = `\{((?:[^{}]|\{[^{}]*\})*)\}`

// onOneLine rewrites a formula's fractions, roots and tall brackets, which are drawn and so have no characters.
func onOneLine(formula *equation.Formula) *equation.Formula {
	tex := tall.ReplaceAllString(formula.TeX(), "")
	for stacked.MatchString(tex) {
		tex = stacked.ReplaceAllStringFunc(tex, func(typed string) string {
			if strings.HasPrefix(typed, `\sqrt`) {
				return stacked.ReplaceAllString(typed, `\text{√}($3)`)
			}
			return stacked.ReplaceAllString(typed, "($1)/($3)")
		})
	}
	if flat, err := ParseMaths(tex); err == nil {
		return flat
	}
	return formula
}

// Printed is the span's characters as a reader would quote them, with their origins.
// Unlike Plain, it keeps a formula's spaces, and raises and lowers its digits.
func (s *Span) Printed(numberedSections bool) Sourced {
	if s.Maths != nil {
		var q quotation
		// A formula that cannot be set is reported when its page is.
		pieces, _ := onOneLine(s.Maths).Inline(ink.Serif(), anySize)
		x := 0.0
		for _, piece := range pieces {
			q.add(piece.Marks, x, 0)
			x += piece.Width
		}
		return Standing(q.text.String(), s.Source)
	}
	printed := s.Sourced().As(s.Words(numberedSections))
	if s.Face&Superscript != 0 {
		return printed.Rewrite(raisable, func(sign Sourced) Sourced { return sign.As(raisedDigits.Replace(sign.Text)) })
	}
	return printed
}

// quotation is the characters of a formula on one line.
type quotation struct {
	text strings.Builder
	end  float64 // where the last of them ended
}

func (q *quotation) add(marks []ink.Mark, x, y float64) {
	const space, shift = 0.16 * anySize, 0.1 * anySize // just under a thin space, and the least shift of a script
	for _, m := range marks {
		switch m := m.(type) {
		case ink.Group:
			q.add(m.Marks, x+m.X, y+m.Y)
		case ink.Text:
			if accent := accents.Replace(m.String); accent != m.String {
				q.text.WriteString(accent)
				continue
			}
			// A long step back starts another row.
			if gap := x + m.X - q.end; q.text.Len() > 0 && (gap > space || gap < -2*anySize) {
				q.text.WriteString(" ")
			}
			q.end = x + m.X + m.Font.Width(m.String, m.Size)
			switch {
			case m.Size >= anySize:
				q.text.WriteString(m.String)
			case y+m.Y < -shift:
				q.text.WriteString(raisedDigits.Replace(m.String))
			case y+m.Y > shift:
				q.text.WriteString(loweredDigits.Replace(m.String))
			default:
				q.text.WriteString(m.String)
			}
		}
	}
}
