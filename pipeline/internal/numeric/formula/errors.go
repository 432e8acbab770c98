package formula

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Error is a fault at a place in an expression.
type Error struct {
	At    int // in characters, from 1
	Cause error
}

func (e *Error) Error() string { return e.Cause.Error() }
func (e *Error) Unwrap() error { return e.Cause }

func errorAt(at int, format string, args ...any) error {
	return &Error{at, fmt.Errorf(format, args...)}
}

// hint names our form of what R, Excel or Word would have at the start of text.
func hint(text string) string {
	hints := []struct{ starts, advice string }{
		{"*", "write a power as a ^ b"},
		{"&", "write and"},
		{"|", "write or"},
		{"!", "write not"},
		{"=", "compare with ==, <= or >="},
		{"−–", "write a minus as -"},
		{"×·", "write a product with *"},
		{"%", "write a percentage as a proportion, such as 0.4"},
		{",", "write decimals with a point"},
		{".", "write _ for a dot or a space in a column's name"},
		{"[", "only a quantity's name takes a year in brackets"},
	}
	start, _ := utf8.DecodeRuneInString(text)
	for _, h := range hints {
		if strings.ContainsRune(h.starts, start) {
			return "; " + h.advice
		}
	}
	return ""
}

// brief cuts text short for a message.
func brief(text string) string {
	const most = 70
	if short := fmt.Sprintf("%.*s", most, text); short != text {
		return short + "…"
	}
	return text
}
