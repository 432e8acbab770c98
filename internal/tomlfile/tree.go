// Package tomlfile reads TOML strictly, and remembers where each value stood so
// that later faults can name the line. go-toml does the parsing. The decoding is
// our own, since go-toml's keeps neither the line of a good value nor the order of tables.
package tomlfile

import (
	"errors"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"agulhas/internal/fault"
)

// Node is a table, a list or a single value.
type Node struct {
	key      string // in its parent, if that is a table
	place    fault.Place
	kind     unstable.Kind
	text     string // a single value as written, without quotes
	children []*Node
	// written is a text with its quotes and escapes, and with all the lines of the file that it takes up.
	written string
}

// Parse reads TOML into a tree that keeps the order of the file.
func Parse(src fault.Excerpt) (*Node, error) {
	var checked map[string]any // only a full decoding finds faults such as a repeated key
	if err := toml.Unmarshal([]byte(src.Text), &checked); err != nil {
		return nil, syntaxFault(src, err)
	}
	b := builder{src: src, faults: new(fault.List)}
	for i := range len(src.Text) {
		if src.Text[i] == '\n' {
			b.lineEnds = append(b.lineEnds, i)
		}
	}
	root := &Node{kind: unstable.Table, place: fault.Place{File: src.File}}
	if len(src.Lines) > 0 {
		root.place = src.Place(1)
	}
	var parser unstable.Parser
	parser.Reset([]byte(src.Text))
	current := root // the table under the last heading
	for parser.NextExpression() {
		switch e := parser.Expression(); e.Kind {
		case unstable.KeyValue:
			b.assign(current, e)
		case unstable.Table:
			current, _ = b.descend(root, e)
		case unstable.ArrayTable:
			list, place := b.descend(root, e)
			current = &Node{kind: unstable.Table, place: place}
			list.kind = unstable.Array
			list.children = append(list.children, current)
		}
	}
	b.faults.Add(parser.Error())
	return root, b.faults.Err()
}

func syntaxFault(src fault.Excerpt, err error) error {
	lines := strings.Split(src.Text, "\n")
	line := 0 // unknown
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ = syntax.Position()
	}
	remedy := "write key = value, with text in straight quotes and a decimal point in numbers"
	switch faulty := lines[min(max(line, 1), len(lines))-1]; {
	case strings.Contains(faulty, "\u00a0"):
		remedy = "the line has a no-break space, as pasted from Word or a web page; retype its spaces"
	case strings.Contains(faulty, `\`):
		remedy = `text with a backslash, such as a Windows path or TeX, goes in 'single quotes'`
	}
	if strings.Contains(err.Error(), "already") {
		remedy = "keep one of the two"
	}
	return src.Place(line).Errorf("%s; %s", strings.TrimPrefix(err.Error(), "toml: "), remedy)
}

type builder struct {
	src      fault.Excerpt
	lineEnds []int
	faults   *fault.List
}

func (b builder) placeOf(n *unstable.Node) fault.Place {
	return b.src.Place(sort.SearchInts(b.lineEnds, int(n.Raw.Offset)) + 1)
}

// checkEscapes checks a key or a single value.
func (b builder) checkEscapes(n *unstable.Node) {
	if typed := b.src.Text[n.Raw.Offset:][:n.Raw.Length]; strings.HasPrefix(typed, `"`) {
		if err := CheckEscapes(typed); err != nil {
			b.faults.Add(b.placeOf(n).Errorf("%w", err))
		}
	}
}

// descend follows an expression's dotted key from a table, making tables as it goes.
func (b builder) descend(from *Node, e *unstable.Node) (*Node, fault.Place) {
	var place fault.Place
	for keys := e.Key(); keys.Next(); {
		place = b.placeOf(keys.Node())
		b.checkEscapes(keys.Node())
		if from.kind == unstable.Array {
			from = from.children[len(from.children)-1]
		}
		from = from.ensure(string(keys.Node().Data), place)
	}
	return from, place
}

func (b builder) assign(table *Node, e *unstable.Node) {
	n, _ := b.descend(table, e)
	b.fill(n, e.Value())
}

func (b builder) fill(n *Node, value *unstable.Node) {
	switch value.Kind {
	case unstable.InlineTable:
		n.kind = unstable.Table
		for items := value.Children(); items.Next(); {
			b.assign(n, items.Node())
		}
	case unstable.Array:
		n.kind = unstable.Array
		for items := value.Children(); items.Next(); {
			item := &Node{place: n.place}
			b.fill(item, items.Node())
			if item.kind == unstable.Table && len(item.children) > 0 {
				item.place = item.children[0].place
			}
			n.children = append(n.children, item)
		}
	default:
		n.kind = value.Kind
		n.text = string(value.Data)
		if value.Kind == unstable.String {
			n.written = b.src.Text[value.Raw.Offset:][:value.Raw.Length]
		}
		b.checkEscapes(value)
	}
}

// ensure returns the child with the key, adding an empty table if there is none.
func (n *Node) ensure(key string, place fault.Place) *Node {
	child := n.Child(key)
	if child == nil {
		child = &Node{key: key, place: place, kind: unstable.Table}
		n.children = append(n.children, child)
	}
	return child
}

// Child returns a table's value or a list's item (counted from 1), or nil.
func (n *Node) Child(key string) *Node {
	if n == nil {
		return nil
	}
	if n.kind == unstable.Array {
		if i, err := strconv.Atoi(key); err == nil && i >= 1 && i <= len(n.children) {
			return n.children[i-1]
		}
	}
	if i := slices.IndexFunc(n.children, func(c *Node) bool { return c.key == key }); i >= 0 {
		return n.children[i]
	}
	return nil
}

// Keys lists a table's keys in the order of the file.
func (n *Node) Keys() []string {
	if n == nil || n.kind != unstable.Table {
		return nil
	}
	keys := make([]string, len(n.children))
	for i, c := range n.children {
		keys[i] = c.key
	}
	return keys
}

// Text is a single value as written, without quotes.
func (n *Node) Text() string { return n.text }

// Place is where the node was written.
func (n *Node) Place() fault.Place { return n.place }

// number reads a finite number.
func (n *Node) number() (float64, bool) {
	switch n.kind {
	case unstable.Integer:
		i, err := strconv.ParseInt(n.text, 0, 64)
		return float64(i), err == nil
	case unstable.Float:
		x, err := strconv.ParseFloat(strings.ReplaceAll(n.text, "_", ""), 64)
		return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
	}
	return 0, false
}
