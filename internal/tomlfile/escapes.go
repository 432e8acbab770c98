package tomlfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

var errEscapedTeX = errors.New("text with TeX or a Windows path goes in 'single quotes'")

var (
	// escape matches \\ too, so that it is passed over.
	escape = regexp.MustCompile(`\\\\|\\[a-zA-Z]+\{?`)
	// meantAsTeX matches the escapes that no text has a use for, and TeX's commands that start like \t or \n.
	meantAsTeX = regexp.MustCompile(`^\\(?:[abefrvLP].|[tn].+\{|text|(?:tau|theta|times|nu|neq|newline)$)`)
)

// CheckEscapes refuses text, as typed between double quotes, in which a command such as \rho or \text would
// be read as a control character and some letters. Outside mathematics, \t and \n may stand before a word.
func CheckEscapes(typed string) error {
	for _, at := range escape.FindAllStringIndex(typed, -1) {
		before, word, after := typed[:at[0]], typed[at[0]:at[1]], typed[at[1]:]
		inMaths := strings.Count(before, "$")%2 == 1 && strings.Contains(after, "$")
		likeTabOrNewline := len(word) > 2 && (word[1] == 't' || word[1] == 'n')
		if meantAsTeX.MatchString(word) || inMaths && likeTabOrNewline {
			return fmt.Errorf("in double quotes, the %s of %s is a control character; %w",
				word[:2], strings.TrimSuffix(word, "{"), errEscapedTeX)
		}
	}
	return nil
}
