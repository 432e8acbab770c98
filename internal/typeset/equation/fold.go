package equation

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/typeset/ink"
)

// Folded is the formula with rows broken before a +, − or relation until it is no wider than room, for a
// program that cannot shrink an equation. It is nil if that cannot be done, as with one long fraction.
func (f *Formula) Folded(family *ink.Family, size, room float64) *Formula {
	const mostFolds = 12
	width := func(tex string) float64 {
		formula, err := Parse(letterSpaced(tex))
		if err != nil {
			formula, err = Parse(tex)
		}
		if err != nil {
			return math.Inf(1)
		}
		box, _ := formula.Display(family, size) // a missing character leaves the width near enough
		return box.Width
	}
	if width(f.portable) <= room {
		return f
	}
	tex := f.portable
	for range mostFolds {
		tex = foldWidest(tex, width)
		if folded, err := Parse(tex); err == nil && width(tex) <= room {
			return folded
		}
	}
	return nil
}

// commandOrLetters matches a command, with its argument if that is a name or words, or else a run of letters.
var commandOrLetters = regexp.MustCompile(
	`\\(?:begin\{array\}|begin|end|text[a-z]*|operatorname\*?|mathrm)\s*\{[^{}]*\}|\\(?:[a-zA-Z]+|.)|[a-zA-Z]{2,}`)

// letterSpaced puts a thin space between neighbouring letters, as LibreOffice does.
func letterSpaced(tex string) string {
	return commandOrLetters.ReplaceAllStringFunc(tex, func(match string) string {
		if match[0] == '\\' {
			return match
		}
		return strings.Join(strings.Split(match, ""), `\,`)
	})
}

// foldWidest breaks the widest row where its two parts come out most even.
func foldWidest(tex string, width func(tex string) float64) string {
	partWidth := func(from, to int) float64 { return width(`\begin{aligned}` + tex[from:to] + `\end{aligned}`) }
	var row rowRange
	widest := 0.0
	for _, r := range findRows(tex) {
		if w := partWidth(r.from, r.to); w > widest {
			row = r
			widest = w
		}
	}
	folded := tex
	for _, c := range cuts(tex, row) {
		if wider := max(partWidth(row.from, c.at), partWidth(c.at, row.to)); wider < widest {
			widest = wider
			folded = tex[:c.at] + `\\ ` + strings.Repeat("& ", c.column) + "{}" + tex[c.at:]
		}
	}
	return folded
}

// cut is an offset at which a row may break, and the column in which it goes on.
type cut struct{ at, column int }

var foldSigns = []token{"+", "-", "=", `\times`, `\pm`, `\approx`, `\propto`, `\sim`}

// cuts finds the signs that stand between two terms, outside all braces and brackets that grow.
func cuts(tex string, row rowRange) (found []cut) {
	const mostCuts = 100 // each is tried in turn
	s := texLexer{tex: tex[:row.to], at: row.from}
	depth := 0
	column := 0
	var previous token
	for s.peek() != "" && len(found) < mostCuts {
		at := s.at
		t := s.next()
		afterTerm := !slices.Contains(foldSigns, previous) &&
			!slices.Contains([]token{"", "&", "^", "_", "(", "[", ","}, previous)
		switch {
		case t == "{" || t == `\begin` || t == `\left`:
			depth++
		case t == "}" || t == `\end` || t == `\right`:
			depth--
		case depth == 0 && t == "&":
			column++
		case depth == 0 && afterTerm && slices.Contains(foldSigns, t):
			found = append(found, cut{at, column})
		}
		previous = t
	}
	return found
}
