package equation

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"agulhas/internal/fault"
)

// commands lists every name that may follow a backslash.
func commands() []string {
	structural := []string{"middle", "right", "end", "hline", "limits", "nolimits", "over", "choose", "atop"}
	names := slices.Concat(ignored, structural)
	for _, more := range []iter.Seq[string]{
		maps.Keys(characters), maps.Keys(functions), maps.Keys(spacings), maps.Keys(constructs),
		maps.Keys(switches), maps.Keys(levels),
	} {
		names = slices.AppendSeq(names, more)
	}
	slices.Sort(names)
	return names
}

// misplaced are the commands that are known, but not where they stand.
var misplaced = map[string]string{
	"":         "the equation ends in a lone backslash; remove it",
	"limits":   `\limits must follow an operator such as \sum`,
	"nolimits": `\nolimits must follow an operator such as \sum`,
	"hline":    `\hline belongs at the start of a row of an array`,
	"label":    `\label belongs in a displayed equation`,
	"tag":      `\tag belongs in a displayed equation`,
}

// remedies are for commands that people often try.
var remedies = map[string]string{
	"color": "equations are black, so remove it", "textcolor": "equations are black, so remove it",
	"ref": "refer to it from the text", "eqref": "refer to it from the text", "cite": "cite it from the text",
	"intertext": "end the equation, and start another after the text",
	"newline":   `write \\`, "cr": `write \\`, "vspace": `write \\[2pt] for more room between rows`,
	"textsubscript": `write _\text{…}`, "textsuperscript": `write ^\text{…}`, "textsc": `write \text{…} in capitals`,
	"boldmath": `write \bm{…}`, "eqno": `write \tag{…}`, "dddot": `write \overset{\ldots}{…}`,
}

var operatorNames = strings.Fields(
	"logit expit clamp median mean var Var cov Cov cor sd diag tr sign sgn argmin argmax")

func unsupported(name string, offset int) *Error {
	if message, ok := misplaced[name]; ok {
		return errorAt(offset, "%s", message)
	}
	if slices.Contains(definers, token(`\`+name)) {
		return errorAt(offset,
			`\%s belongs in a document, in a paragraph of its own or at the start of an equation`, name)
	}
	remedy := remedies[name]
	if slices.Contains(operatorNames, name) {
		remedy = `write \operatorname{` + name + `}`
	} else if meant := likelyTypoOf(name, commands()); meant != "" && remedy == "" {
		remedy = `did you mean "\` + meant + `"?`
	}
	remedy = cmp.Or(remedy, `define it with \newcommand, or see docs/equations.md for what is supported`)
	return errorAt(offset, `unsupported command \%s; %s`, fault.Brief(name), remedy)
}

func unsupportedEnvironment(name string, names []string, offset int) *Error {
	if slices.Contains(wrappers, name) {
		return errorAt(offset, `\begin{%s} belongs round a whole displayed equation`, name)
	}
	if meant := likelyTypoOf(name, names); meant != "" {
		return errorAt(offset, `unsupported environment %q; did you mean %q?`, fault.Brief(name), meant)
	}
	return errorAt(offset, `unsupported environment %q; choose from %s`,
		fault.Brief(name), strings.Join(names, ", "))
}

// likelyTypoOf returns the name that is one edit from typed (Damerau–Levenshtein), if there is one. The first
// letter must agree. A name that is further off, or short, is more likely some other command.
func likelyTypoOf(typed string, names []string) string {
	const shortest = 4
	letters := func(name string) []byte { return slices.Sorted(slices.Values([]byte(name))) }
	for _, name := range names {
		cutShort := len(typed) == shortest-1 && strings.HasPrefix(name, typed)
		tooShort := len(typed) < shortest && !cutShort || len(name) < shortest
		if tooShort || len(typed) > len(name)+1 || typed[0] != name[0] {
			continue
		}
		distance := levenshtein.ComputeDistance(typed, name)
		if distance == 1 || distance == 2 && slices.Equal(letters(typed), letters(name)) {
			return name
		}
	}
	return ""
}
