package formula

import "fmt"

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

// brief cuts text short for a message.
func brief(text string) string {
	const most = 70
	if short := fmt.Sprintf("%.*s", most, text); short != text {
		return short + "…"
	}
	return text
}
