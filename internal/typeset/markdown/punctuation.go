package markdown

import (
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"
)

var entities = regexp.MustCompile(`&#?[0-9A-Za-z]{1,32};`)

// unescaped reads escapes and entities, and leaves all other punctuation as it is.
func unescaped(typed string) string {
	return string(util.UnescapePunctuations([]byte(entities.ReplaceAllStringFunc(typed, html.UnescapeString))))
}

var entityPattern = regexp.MustCompile(`^&#?[0-9A-Za-z]{1,32};`)

// punctuate reads escapes and entities, curls quotation marks and joins dashes and dots.
func (w *writer) punctuate(typed string) string {
	var b strings.Builder
	for typed != "" {
		n := strings.IndexAny(typed, "\\&'\"-.\t\n")
		if n < 0 {
			b.WriteString(typed)
			break
		}
		b.WriteString(typed[:n])
		before := w.last
		if b.Len() > 0 {
			before, _ = utf8.DecodeLastRuneInString(b.String())
		}
		printed, length := punctuation(typed[n:], before)
		b.WriteString(printed)
		typed = typed[n+length:]
	}
	return b.String()
}

// punctuation returns how the start of s is printed, and how many bytes that is.
func punctuation(s string, before rune) (printed string, length int) {
	opens := before == 0 || unicode.IsSpace(before) || strings.ContainsRune("([{“‘–—/", before)
	switch {
	case s[0] == '\\' && len(s) > 1 && util.IsPunct(s[1]):
		return s[1:2], 2
	case strings.HasPrefix(s, `\ `):
		return "\u00a0", 2
	case s[0] == '&' && entityPattern.MatchString(s):
		entity := entityPattern.FindString(s)
		return html.UnescapeString(entity), len(entity)
	case strings.HasPrefix(s, "---"):
		return "—", 3
	case strings.HasPrefix(s, "--"):
		return "–", 2
	case strings.HasPrefix(s, "..."):
		return "…", 3
	case s[0] == '"' && opens:
		return "“", 1
	case s[0] == '"':
		return "”", 1
	case s[0] == '\'' && opens:
		return "‘", 1
	case s[0] == '\'':
		return "’", 1
	case s[0] == '\t' || s[0] == '\n':
		return " ", 1
	}
	return s[:1], 1
}
