package formula

import (
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// A hint must never change what its reader meant: a wrong formula that runs is worse than one that does not.

// signs gives our form of what R, Excel or Word would have at the start of a text. The first match counts.
var signs = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile(`^%\S*%|^%\s*[\pL\pN(]`), "there is no remainder, nor any other operator with %"},
	{regexp.MustCompile(`^%`), "write a percentage as a proportion, such as 0.4"},
	{regexp.MustCompile(`^\*`), "write a power as a ^ b"},
	{regexp.MustCompile(`^&`), "write and"},
	{regexp.MustCompile(`^\|>`), "write the value inside the function's brackets"},
	{regexp.MustCompile(`^\|`), "write or, or abs(x) for a size"},
	{regexp.MustCompile(`^!\s*[\pL(]`), "write not"},
	{regexp.MustCompile(`^=`), "compare with ==, <= or >="},
	{regexp.MustCompile(`^[−–]`), "write a minus as -"},
	{regexp.MustCompile(`^[×·]`), "write a product with *"},
	{regexp.MustCompile(`^,\d`), "write decimals with a point, and thousands with no comma"},
	{regexp.MustCompile(`^\.`), "write _ for a dot or a space in a column's name"},
	{regexp.MustCompile(`^\[`), "only a quantity's name takes a year in brackets"},
}

// hint is advice on the text that could not be read, after a semicolon, or else empty.
func hint(text string) string {
	for _, sign := range signs {
		if sign.pattern.MatchString(text) {
			return "; " + sign.advice
		}
	}
	return ""
}

// equivalents says how to write functions that R or Excel has.
var equivalents = map[string]string{
	"mean": "average", "sum": "total", "any": "ever", "all": "always", "pmin": "min", "pmax": "max",
	"plogis": "invlogit", "expit": "invlogit", "qlogis": "logit", "if": IfElse, "lag": "x[y-1]",
	"log10": "ln(x) / ln(10)", "LOG": "ln(x) / ln(10) for Excel's, or ln(x)", "log2": "ln(x) / ln(2)",
	"log1p": "ln(1 + x)", "expm1": "exp(x) - 1", "sign": "(x > 0) - (x < 0)", "tan": "sin(x) / cos(x)",
	"cumsum": "total(x, first, y)", "pow": "a ^ b",
}

// adviceOnFunction says what to write for a function that is not among the known ones.
func adviceOnFunction(name string, known []string) string {
	if ours := equivalents[name]; ours != "" {
		return "write " + ours
	}
	// One letter more or less makes a short name another function, as tanh is to atan.
	const shortestMisspelt = 6
	meant := slices.DeleteFunc(slices.Clone(known), func(function string) bool {
		return len(function) < shortestMisspelt && !sameLetters(strings.ToLower(name), function)
	})
	if advice := fault.Suggest(name, meant); strings.HasSuffix(advice, "?") {
		return advice
	}
	return "choose from " + strings.Join(known, ", ")
}

func sameLetters(a, b string) bool {
	letters := func(word string) []rune { return slices.Sorted(slices.Values([]rune(word))) }
	return slices.Equal(letters(a), letters(b))
}
