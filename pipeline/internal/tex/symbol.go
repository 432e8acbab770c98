package tex

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/typeset/equation"
)

// Symbol is a name as TeX. Its scripts are kept apart, so that ages and years can join them.
type Symbol struct {
	base, superscript string
	subscripts        []string
}

func (s Symbol) String() string {
	text := s.base
	if s.superscript != "" {
		text += "^{" + s.superscript + "}"
	}
	if s.subscripts != nil {
		text += "_{" + strings.Join(s.subscripts, ",") + "}"
	}
	return text
}

// isWord holds for a symbol of several letters, which cannot be multiplied by just standing beside another.
func (s Symbol) isWord() bool { return twoLetters.MatchString(command.ReplaceAllString(s.base, "")) }

// The patterns of a symbol match its outline, in which all that is within braces has become x.
const (
	commandPattern = `\\[a-zA-Z]+\s*`
	scriptPattern  = `\s*(?:'|([_^])\s*(` + commandPattern + `(?:\{x*\})*|\{x*\}|[^\\{]))`
)

var (
	command    = regexp.MustCompile(commandPattern)
	twoLetters = regexp.MustCompile(`\pL\pL`)
	script     = regexp.MustCompile(scriptPattern)
	scripted   = regexp.MustCompile(`^((?:` + commandPattern + `)*(?:\{x*\}|[\pL\pN]*))(?:` + scriptPattern + `)*$`)
	// contained is TeX that has no effect on what follows it, as \rm has.
	contained = regexp.MustCompile(`^(?:[^\\]*|` + commandPattern + `(?:\{x*\})?)$`)
)

// ParseSymbol reads an author's TeX. Anything but a letter or a word with its scripts is put in brackets.
func ParseSymbol(text string) (s Symbol, err error) {
	text = strings.Join(strings.Fields(text), " ")
	switch {
	case text == "":
		return s, errors.New("it is empty; write its TeX, as in 'B^{sp}'")
	case strings.ContainsAny(text, "$&%#`|") || strings.Contains(text, `\\`):
		return s, errors.New("a symbol cannot hold $, &, %, #, `, | or \\\\; write its TeX alone, in single quotes, as in '\\bar{w}'")
	}
	if _, err := equation.Parse(text); err != nil {
		return s, err
	}
	shape := outline(text)
	whole := scripted.FindStringSubmatch(shape)
	if whole == nil || whole[1] == "" {
		return Symbol{base: `\left(` + text + `\right)`}, nil
	}
	end := len(whole[1])
	s.base = contain(strings.TrimSpace(text[:end]))
	for _, at := range script.FindAllStringSubmatchIndex(shape[end:], -1) {
		if at[2] < 0 {
			s.superscript += `\prime `
			continue
		}
		argument := text[end+at[4] : end+at[5]]
		if argument[0] == '{' {
			argument = argument[1 : len(argument)-1]
		}
		if text[end+at[2]] == '^' {
			s.superscript += argument
		} else {
			s.subscripts = []string{contain(argument)}
		}
	}
	return s, nil
}

// outline puts an x for each byte within braces.
func outline(text string) string {
	shape := []byte(text)
	depth, escaped := 0, false
	for i, c := range shape {
		if c == '}' && !escaped {
			depth--
		}
		if depth > 0 {
			shape[i] = 'x'
		}
		if c == '{' && !escaped {
			depth++
		}
		escaped = c == '\\' && !escaped
	}
	return string(shape)
}

func contain(text string) string {
	if contained.MatchString(outline(text)) {
		return text
	}
	return "{" + text + "}"
}

var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
	upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`)

// spelt is a name as a Greek letter, an italic one, or an upright word.
func spelt(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	switch {
	case slices.Contains(greek, name):
		return `\` + name
	case size == len(name) && (first < utf8.RuneSelf || unicode.Is(unicode.Greek, first)):
		return name
	}
	return upright(name)
}

func upright(name string) string { return `\text{` + strings.ReplaceAll(name, "_", `\_`) + `}` }

// suffixed matches a name that ends in digits, or in a word after its one underscore.
var suffixed = regexp.MustCompile(`^(\pL+)(?:_?(\d+)|_(\pL[\pL\d]*))$`)

// usualSymbol sets a name's digits, or its suffix, as a subscript. A suffix goes above if ages or years go below.
func usualSymbol(name string, indexed bool) Symbol {
	match := suffixed.FindStringSubmatch(name)
	if match == nil {
		return Symbol{base: spelt(name)}
	}
	stem, digits, word := spelt(match[1]), match[2], match[3]
	switch {
	case digits != "":
		return Symbol{base: stem, subscripts: []string{digits}}
	case slices.Contains([]string{"min", "max", "mean", "log", "ln"}, match[1]): // as min_tac, which is no minimum
		return Symbol{base: upright(name)}
	case indexed:
		return Symbol{base: stem, superscript: upright(word)}
	}
	return Symbol{base: stem, subscripts: []string{upright(word)}}
}
