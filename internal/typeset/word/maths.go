package word

import (
	"regexp"
	"strings"
)

// The parts of pandoc's equations, as patterns.
const (
	uprightRun = `<m:r><m:rPr><m:sty m:val="p" ?/></m:rPr><m:t>`
	textRun    = `<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">`
	endOfRun   = `</m:t></m:r>`
	relation   = `[=≤≥≈∼≠≡∝×⋅*]|&lt;|&gt;`
	operator   = `([-+−±]|` + relation + `)`
	nothing    = textRun + "\u200b" + endOfRun
)

type mend struct {
	fault *regexp.Regexp
	right string
}

func mendOf(fault, right string) mend { return mend{regexp.MustCompile(fault), right} }

// mends rewrite equations into forms that LibreOffice draws as Word does.
var mends = []mend{
	// A function's name is spaced from its argument.
	mendOf(uprightRun+`(\pL{2,})`+endOfRun+`(<m:r><m:t>\pL|<m:sS|<m:acc>)`, textRun+"$1\u2009"+endOfRun+"$2"),
	// Upright letters stay so.
	mendOf(uprightRun+`(\pL+)`+endOfRun, textRun+"$1"+endOfRun),
	// Spaces are kept.
	mendOf(`<m:r><m:t>(\p{Zs}+)`+endOfRun, textRun+"$1"+endOfRun),
	// A bracket or bar needs no partner.
	mendOf(uprightRun+`([][()|])`+endOfRun, textRun+"$1"+endOfRun),
	// An operator may stand alone, or lack one of its sides, as in B^*, B_{1+} and < 0.4. A cell may be empty.
	mendOf(`(<m:(?:sub|sup|e)>)`+uprightRun+operator+endOfRun+`(</m:)`, "$1"+textRun+"$2"+endOfRun+"$3"),
	mendOf(`(`+uprightRun+operator+endOfRun+`)(</m:)`, "$1"+nothing+"$3"),
	mendOf(`(<m:e>|<m:oMath>)(`+uprightRun+`(?:`+relation+`))`, "$1"+nothing+"$2"),
	mendOf(`<m:e ?/>`, "<m:e>"+nothing+"</m:e>"),
	// In the order of Word's schema, or the closing bracket is read as a round one.
	mendOf(`(<m:endChr [^>]*>)(<m:sepChr [^>]*>)`, "$2$1"),
	// A bar is a combining mark, or it is drawn as an acute accent.
	mendOf(`(<m:accPr><m:chr m:val=")[‾¯]"`, "${1}\u0305\""),
}

var neighbours = regexp.MustCompile(`(?:` + textRun + `[^<]*` + endOfRun + `){2,}`)

func mendEquations(part string) string {
	for _, m := range mends {
		part = m.fault.ReplaceAllString(part, m.right)
	}
	// Neighbouring text is one run, or its letters would stand apart.
	return neighbours.ReplaceAllStringFunc(part, func(runs string) string {
		return strings.ReplaceAll(runs, endOfRun+textRun, "")
	})
}
