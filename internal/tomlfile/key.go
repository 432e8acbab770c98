package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
)

// Key is the path to a value, such as harvest.omp.rate.
type Key []string

// keyPart matches one part of a dotted key. It is as in TOML, but a bare
// part may have any letters and inner spaces, because shells strip quotes.
var keyPart = regexp.MustCompile(`^\s*(?:("(?:[^"\\]|\\.)*"|'[^']*')|([^."'=\s][^.=]*))\s*`)

// ParseKey reads a dotted key.
func ParseKey(text string) (Key, error) {
	key, rest := cutKey(text)
	if key == nil || rest != "" {
		return nil, fmt.Errorf("%q is not a key; write its parts with dots between, as in harvest.ID.rate", text)
	}
	return key, nil
}

// cutKey reads the key that text starts with. The key is nil if there is none.
func cutKey(text string) (key Key, rest string) {
	rest = text
	for more := true; more; {
		match := keyPart.FindStringSubmatch(rest)
		if match == nil {
			return nil, text
		}
		part := strings.TrimSpace(match[2])
		if quoted := match[1]; quoted != "" {
			part = readValue(quoted).text
		}
		key = append(key, part)
		rest, more = strings.CutPrefix(rest[len(match[0]):], ".")
	}
	return key, rest
}

// String spells the key one way, with quotes only round a part that ParseKey would misread.
func (k Key) String() string {
	parts := slices.Clone(k)
	for i, part := range parts {
		if part == "" || part != strings.TrimSpace(part) || strings.ContainsAny(part, `.="'`) {
			parts[i] = strconv.Quote(part)
		}
	}
	return strings.Join(parts, ".")
}

// Overlaps says whether the two keys are the same, or one lies within the other.
func (k Key) Overlaps(other Key) bool {
	n := min(len(k), len(other))
	return slices.Equal(k[:n], other[:n])
}

// At returns the value with a key, or nil.
func (n *Node) At(key Key) *Node {
	for _, part := range key {
		n = n.Child(part)
	}
	return n
}

// Assignment is a value for a key.
type Assignment struct {
	Key   Key
	Value *Node
}

// ParseAssignment reads "dotted.key=value". A value that is not TOML is taken as a
// list of numbers, or else as text, because shells strip quotes. Later faults in the value point to place.
func ParseAssignment(text string, place fault.Place) (Assignment, error) {
	key, rest := cutKey(text)
	written, ok := strings.CutPrefix(rest, "=")
	if key == nil || !ok {
		return Assignment{}, place.Errorf("write KEY=VALUE, such as seed=7")
	}
	if _, err := Parse(fault.Excerpt{Text: "value = " + written}); errors.Is(err, errEscapedTeX) {
		return Assignment{}, place.Errorf("%w", cmp.Or(CheckEscapes(written), errEscapedTeX))
	}
	value := readValue(written)
	value.moveTo(place)
	return Assignment{key, value}, nil
}

// Dotted turns a={b=1, c=2} into a.b=1 and a.c=2, at any depth.
// An empty table stays whole, as does one that keepsWhole picks.
func (a Assignment) Dotted(keepsWhole func(Key) bool) (all []Assignment) {
	if len(a.Value.Keys()) == 0 || keepsWhole(a.Key) {
		return []Assignment{a}
	}
	for _, c := range a.Value.children {
		inner := Assignment{append(slices.Clone(a.Key), c.key), c}
		all = append(all, inner.Dotted(keepsWhole)...)
	}
	return all
}
