package markdown

import (
	"bytes"
	"html"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"

	"agulhas/internal/typeset/prose"
)

var entities = regexp.MustCompile(`&#?[0-9A-Za-z]{1,32};`)

// unescaped reads escapes and entities, and leaves all other punctuation as it is.
func unescaped(typed string) string {
	return string(util.UnescapePunctuations([]byte(entities.ReplaceAllStringFunc(typed, html.UnescapeString))))
}

var entityPattern = regexp.MustCompile(`^&#?[0-9A-Za-z]{1,32};`)

// punctuate reads escapes and entities, curls quotation marks and joins dashes and dots.
func (w *writer) punctuate(typed prose.Sourced) prose.Sourced {
	var parts []prose.Sourced
	before := w.last
	for typed.Text != "" {
		length := strings.IndexAny(typed.Text, "\\&'\"-.\t\n")
		if length < 0 {
			length = len(typed.Text)
		}
		printed := typed.Text[:length]
		if length == 0 {
			printed, length = punctuation(typed.Text, before)
		}
		parts = append(parts, typed.Slice(0, length).As(printed))
		before, _ = utf8.DecodeLastRuneInString(printed)
		typed = typed.From(length)
	}
	return prose.Join(parts...)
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

// curled is how each mark that scanQuote finds is printed.
var curled = map[string]string{"``": "“", "''": "”", "`": "‘", "'": "’"}

var (
	wordStart = regexp.MustCompile(`(?:^|[\s(\[{*_"“—-])$`)
	decade    = regexp.MustCompile(`^'\d0'?s\b`)
	shortened = regexp.MustCompile(`^'(?:\d\d|n|tis|til)\b`)
	// nextQuote finds a single quotation mark. Its group is set if that opens.
	nextQuote    = regexp.MustCompile(`(\s'\pL)|\S'(?:[^\pL\pN]|$)`)
	beforeOpener = regexp.MustCompile(`(?:\s[(\[]?|\\[a-z]+\{)$`)
	texOpener    = regexp.MustCompile("^``?[^\\s`.,;:)]")
)

// scanQuote measures one of TeX's quotation marks, or the apostrophe of '94, which nothing in the paragraph closes.
func scanQuote(before, rest []byte) int {
	rest = rest[:min(len(rest), farthest)]
	if bytes.HasPrefix(rest, []byte("''")) && !bytes.HasPrefix(rest, []byte("'''")) && !wordStart.Match(tail(before)) {
		return 2
	}
	if rest[0] == '\'' {
		if !decade.Match(rest) && !shortened.Match(rest) || !wordStart.Match(tail(before)) {
			return 0
		}
		if next := nextQuote.FindSubmatch(rest[1:]); decade.Match(rest) || next == nil || next[1] != nil {
			return 1
		}
		return 0
	}
	if !texOpener.Match(rest) {
		return 0
	}
	marks := rest[:len(rest)-len(bytes.TrimLeft(rest, "`"))]
	inside, _, again := bytes.Cut(rest[len(marks):], marks)
	// Code ends at the next backticks. After a quotation they open another, or there are none.
	closed := bytes.Contains(inside, bytes.Repeat([]byte("'"), len(marks))) && nextQuote.Match(inside)
	reopens := beforeOpener.Match(tail(inside)) && texOpener.Match(rest[len(marks)+len(inside):])
	if !closed || again && !reopens {
		return 0
	}
	return len(marks)
}
