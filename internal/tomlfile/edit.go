package tomlfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"agulhas/internal/fault"
)

// With returns a tree in which the assignment's value replaces what its key
// held. The node is left as it was, and shares all the rest with that tree.
func (n *Node) With(a Assignment) (*Node, error) {
	if len(a.Key) == 0 {
		value := *a.Value
		value.key = n.key
		return &value, nil
	}
	part := a.Key[0]
	if n.kind != unstable.Table && n.Child(part) == nil {
		return nil, a.Value.place.Errorf("%s has no part %q", n.key, part)
	}
	changed := n.clone()
	child := changed.ensure(part, a.Value.place)
	var err error
	changed.children[slices.Index(changed.children, child)], err = child.With(Assignment{a.Key[1:], a.Value})
	return changed, err
}

// Set is With in place, for the text of an assignment.
func (n *Node) Set(assignment string, place fault.Place) error {
	a, err := ParseAssignment(assignment, place)
	if err != nil {
		return err
	}
	changed, err := n.With(a)
	if err != nil {
		return err
	}
	*n = *changed
	return nil
}

// Select returns a table with copies of some of this one's values, which may then Inherit.
func (n *Node) Select(keep func(key string) bool) *Node {
	if n == nil || n.kind != unstable.Table {
		return n
	}
	selected := *n
	selected.children = nil
	for _, c := range n.children {
		if keep(c.key) {
			selected.children = append(selected.children, c.clone())
		}
	}
	return &selected
}

// clone copies the node, and shares its children.
func (n *Node) clone() *Node {
	c := *n
	c.children = slices.Clone(n.children)
	return &c
}

// readValue reads text as a TOML value, or else as the items of a list, or else as it stands.
func readValue(text string) *Node {
	for _, written := range []string{text, "[" + text + "]"} {
		parsed, err := Parse(fault.Excerpt{Text: "value = " + written})
		if err == nil && len(parsed.children) == 1 {
			return parsed.children[0]
		}
	}
	return &Node{kind: unstable.String, text: strings.TrimSpace(text)}
}

func (n *Node) moveTo(place fault.Place) {
	n.place = place
	for _, c := range n.children {
		c.moveTo(place)
	}
}

// Inherit gives the table each of parent's values that it lacks, but for some keys.
func (n *Node) Inherit(parent *Node, except ...string) {
	for _, c := range parent.children {
		if !slices.Contains(except, c.key) && n.Child(c.key) == nil {
			n.children = append(n.children, c)
		}
	}
}

// Setting is a single value, or a list of them, under its dotted key.
type Setting struct {
	Key     string
	Text    string // numbers in their shortest form, a list's items joined by commas
	Count   int
	Numbers []float64 // nil unless every item is a number
}

// Settings lists every value under the node, in the order of the file.
func (n *Node) Settings() []Setting { return n.appendSettings(nil, "") }

func (n *Node) appendSettings(all []Setting, path string) []Setting {
	items := []*Node{n}
	if n.kind == unstable.Array {
		items = n.children
	}
	if len(items) > 0 && items[0].kind == unstable.Table {
		for i, c := range n.children {
			key := c.key
			if n.kind == unstable.Array {
				key = strconv.Itoa(i + 1)
			}
			all = c.appendSettings(all, join(path, key))
		}
		return all
	}
	s := Setting{Key: path, Count: len(items)}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.text
		if x, ok := item.number(); ok {
			s.Numbers = append(s.Numbers, x)
			texts[i] = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	if len(s.Numbers) < len(items) {
		s.Numbers = nil
	}
	s.Text = strings.Join(texts, ", ")
	return append(all, s)
}

func join(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}
