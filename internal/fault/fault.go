// Package fault words the errors that a user's files cause: where, what is
// wrong, and what to do about it.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Place is a file and, when known, a line in it.
type Place struct {
	File string
	Line int
}

func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Errorf returns an error that starts with the place, if there is one.
func (p Place) Errorf(format string, args ...any) error {
	if p.File == "" {
		return fmt.Errorf(format, args...)
	}
	return fmt.Errorf("%s: %w", p, fmt.Errorf(format, args...))
}

// Excerpt is text taken from a file, which remembers where each line stood.
type Excerpt struct {
	File string
	Text string
	// Lines holds the file's line number for each line of Text. Nil means that
	// Text is the whole file.
	Lines []int
}

// Place locates a line of the excerpt, counted from 1.
func (e Excerpt) Place(line int) Place {
	if len(e.Lines) == 0 || line < 1 {
		return Place{e.File, line}
	}
	return Place{e.File, e.Lines[min(line, len(e.Lines))-1]}
}

// List gathers faults, so that a user can mend several after one run.
type List struct {
	shown  []error
	hidden int
}

const mostShown = 12

// Add records err unless it is nil or already recorded.
func (l *List) Add(err error) {
	if err == nil {
		return
	}
	for _, seen := range l.shown {
		if seen.Error() == err.Error() {
			return
		}
	}
	if len(l.shown) == mostShown {
		l.hidden++
		return
	}
	l.shown = append(l.shown, err)
}

// Err returns the faults, one a line, or nil if there are none.
func (l *List) Err() error {
	if l.hidden > 0 {
		return errors.Join(errors.Join(l.shown...), fmt.Errorf("and %d more", l.hidden))
	}
	return errors.Join(l.shown...)
}

// Unknown reports a name that is not among the valid ones, with any that is near.
func Unknown[S ~string](what string, name S, valid []S) error {
	return fmt.Errorf("unknown %s %q; %s", what, name, Suggest(name, valid))
}

// Suggest names the valid name that is near to name, if one is, or else lists all if they are few.
func Suggest[S ~string](name S, valid []S) string {
	if len(valid) == 0 {
		return "none is defined"
	}
	const longestCompared, mostListed = 200, 30
	given := strings.ToLower(string(name[:min(len(name), longestCompared)]))
	names := make([]string, len(valid))
	nearest := 0
	distance := -1 // none yet
	for i, v := range valid {
		names[i] = string(v)
		if d := levenshtein.ComputeDistance(given, strings.ToLower(names[i])); distance < 0 || d < distance {
			nearest, distance = i, d
		}
	}
	switch {
	case isSlip(given, strings.ToLower(names[nearest]), distance):
		return fmt.Sprintf("did you mean %q?", names[nearest])
	case len(valid) <= mostListed || name == "":
		return "choose from " + strings.Join(names, ", ")
	}
	for _, other := range names {
		if overlap(given, strings.ToLower(other)) {
			return fmt.Sprintf("the nearest is %q", other)
		}
	}
	return fmt.Sprintf("none of the %d that are defined is like it", len(valid))
}

// IsSlip says whether a typist might have written one name for another.
func IsSlip[S ~string](typed, meant S) bool {
	a, b := strings.ToLower(Brief(typed)), strings.ToLower(Brief(meant))
	return isSlip(a, b, levenshtein.ComputeDistance(a, b))
}

// isSlip says whether a typist might have written one name for another, so many letters
// from it: at most one in three is wrong, or else only their order.
func isSlip(typed, meant string, distance int) bool {
	letters := func(word string) []rune { return slices.Sorted(slices.Values([]rune(word))) }
	length := max(utf8.RuneCountInString(typed), utf8.RuneCountInString(meant))
	return distance <= length/3 || slices.Equal(letters(typed), letters(meant))
}

// overlap says whether one name is part of the other, and too long to be so by chance.
func overlap(a, b string) bool {
	const shortest = 4
	return min(len(a), len(b)) >= shortest && (strings.Contains(a, b) || strings.Contains(b, a))
}

// Brief is as much of a user's text as a message quotes, with an ellipsis if there is more.
func Brief[S ~string | ~[]byte](typed S) string {
	const longest = 40
	if utf8.RuneCountInString(string(typed)) <= longest {
		return string(typed)
	}
	return fmt.Sprintf("%.*s…", longest, typed)
}
