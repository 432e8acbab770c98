package tomlfile

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"agulhas/internal/fault"
	"agulhas/internal/memo"
)

// Places tells where a table's keys were written. A struct that embeds it gets
// it filled in.
type Places struct{ table *Node }

// Of returns the place of a dotted key, or else of the nearest table around it.
func (p Places) Of(path string) fault.Place {
	n := p.table
	if n == nil {
		return fault.Place{}
	}
	for key := range strings.SplitSeq(path, ".") {
		child := n.Child(key)
		if child == nil {
			break
		}
		n = child
	}
	return n.place
}

// Excerpt gives a text of several lines, with the line of the file that each stands on.
func (p Places) Excerpt(key string) fault.Excerpt {
	n := p.table.Child(key)
	if n == nil {
		return fault.Excerpt{}
	}
	excerpt := fault.Excerpt{File: n.place.File, Text: n.text}
	written := strings.Split(n.written, "\n")
	at := 0
	for i, line := range strings.Split(n.text, "\n") {
		// Escapes can add lines or join them, so each is looked for. One that is not found is taken to be the next.
		at = min(at+min(i, 1), len(written)-1)
		at += max(0, slices.IndexFunc(written[at:], func(w string) bool { return strings.Contains(w, line) }))
		if i == 0 && line == "" && len(written) > 1 && len(strings.TrimSpace(written[0])) == len(`"""`) {
			at = 1
		}
		excerpt.Lines = append(excerpt.Lines, n.place.Line+at*min(n.place.Line, 1))
	}
	return excerpt
}

// Flag returns the places of a table whose one key was given on the command line.
func Flag(key, flag string) Places {
	table := &Node{kind: unstable.Table, place: fault.Place{File: flag}}
	table.ensure(key, table.place)
	return Places{table}
}

// Keys lists the keys of a table within this one, in the order of the file.
func (p Places) Keys(key string) []string { return p.table.Child(key).Keys() }

// Has says whether the table has the key.
func (p Places) Has(key string) bool { return p.table.Child(key) != nil }

// IsList says whether a key of a table within this one was written as a list, even of one item.
func (p Places) IsList(table, key string) bool {
	n := p.table.Child(table).Child(key)
	return n != nil && n.kind == unstable.Array
}

// Bound is a number that may be inf or -inf.
type Bound float64

// Entry is embedded by a struct that is written as [section.ID]. A slice of
// such structs keeps the order of the file.
type Entry struct {
	ID string
	Places
}

// Identity lets code work on entries of any section.
func (e Entry) Identity() Entry { return e }

// Decode parses TOML and decodes it as Node.Decode does.
func Decode(src fault.Excerpt, into any) (Places, error) {
	root, err := Parse(src)
	if err != nil {
		return Places{}, err
	}
	return Places{root}, root.Decode(into)
}

// Decode fills the struct that into points to, by its `toml:"key"` or
// `toml:"key,required"` tags. Fields keep their values where keys are absent.
// A slice also takes a single item, and a string takes any single value as written.
func (n *Node) Decode(into any) error { return n.DecodeAs(nil, into) }

// DecodeAs is Decode for a part of a file, whose key is given for messages.
func (n *Node) DecodeAs(key Key, into any) error {
	var d decoder
	d.value(n, reflect.ValueOf(into).Elem(), key.String())
	return d.faults.Err()
}

type decoder struct{ faults fault.List }

func (d *decoder) value(n *Node, v reflect.Value, path string) {
	if wanted := d.store(n, v, path); wanted != "" {
		found := "the text " + strconv.Quote(n.text)
		switch n.kind {
		case unstable.Table:
			found = "a table"
		case unstable.Array:
			found = "a list"
		case unstable.Integer, unstable.Float, unstable.Bool:
			found = n.text
		}
		d.faults.Add(n.place.Errorf("%s must be %s, not %s", path, wanted, found))
	}
}

// store sets v from n, or else returns what was wanted.
func (d *decoder) store(n *Node, v reflect.Value, path string) (wanted string) {
	x, isNumber := n.number()
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.store(n, v.Elem(), path)
	case reflect.String:
		if n.kind == unstable.Table || n.kind == unstable.Array {
			return "text"
		}
		v.SetString(n.text)
	case reflect.Bool:
		if n.kind != unstable.Bool {
			return "true or false"
		}
		v.SetBool(n.text == "true")
	case reflect.Float64:
		if v.Type() == reflect.TypeFor[Bound]() && n.kind == unstable.Float && strings.HasSuffix(n.text, "inf") {
			x, _ = strconv.ParseFloat(n.text, 64)
		} else if !isNumber {
			return "a number"
		}
		v.SetFloat(x)
	case reflect.Int, reflect.Int64:
		if !isNumber || x != math.Trunc(x) {
			return "a whole number"
		}
		const tooLong = 1e15 // a float64 holds every whole number below this exactly
		if math.Abs(x) >= tooLong {
			return "a number of at most 15 digits"
		}
		v.SetInt(int64(x))
	case reflect.Slice:
		d.slice(n, v, path)
	default:
		if n.kind != unstable.Table {
			return "a table of key = value"
		}
		if v.Kind() == reflect.Map {
			d.mapping(n, v, path)
		} else {
			d.fields(n, v, path)
		}
	}
	return ""
}

func (d *decoder) slice(n *Node, v reflect.Value, path string) {
	keyed := isEntry(v.Type().Elem())
	if keyed && n.kind != unstable.Table {
		d.faults.Add(n.place.Errorf("write each %s as a section [%s.ID], with an id of your choice", path, path))
		return
	}
	items := []*Node{n}
	if keyed || n.kind == unstable.Array {
		items = n.children
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for i, item := range items {
		if keyed {
			d.value(item, v.Index(i), join(path, item.key))
		} else {
			d.value(item, v.Index(i), path)
		}
	}
}

func isEntry(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Type == reflect.TypeFor[Entry]()
}

func (d *decoder) mapping(n *Node, v reflect.Value, path string) {
	v.Set(reflect.MakeMap(v.Type()))
	for _, c := range n.children {
		item := reflect.New(v.Type().Elem()).Elem()
		d.value(c, item, join(path, c.key))
		v.SetMapIndex(reflect.ValueOf(c.key).Convert(v.Type().Key()), item)
	}
}

var knownFields memo.Of[reflect.Type, []reflect.StructField]

// fieldsOf remembers a struct's fields, since finding them takes longer than filling them.
func fieldsOf(t reflect.Type) []reflect.StructField {
	fields, _ := knownFields.Get(t, func() ([]reflect.StructField, error) { return reflect.VisibleFields(t), nil })
	return fields
}

func (d *decoder) fields(n *Node, v reflect.Value, path string) {
	var keys, missing []string
	known := map[*Node]bool{}
	for _, f := range fieldsOf(v.Type()) {
		key, option, _ := strings.Cut(f.Tag.Get("toml"), ",")
		switch child := n.Child(key); {
		case f.Type == reflect.TypeFor[Entry]():
			v.FieldByIndex(f.Index).Field(0).SetString(n.key)
		case f.Type == reflect.TypeFor[Places]():
			v.FieldByIndex(f.Index).Set(reflect.ValueOf(Places{n}))
		case key == "":
		case child != nil:
			keys = append(keys, key)
			known[child] = true
			d.value(child, v.FieldByIndex(f.Index), join(path, key))
		default:
			keys = append(keys, key)
			if option == "required" {
				missing = append(missing, key)
			}
		}
	}
	for _, c := range n.children {
		if !known[c] {
			d.faults.Add(c.place.Errorf("unknown key %q; %s", join(path, c.key), fault.Suggest(c.key, keys)))
		}
	}
	// A misspelt key is the likely cause of a missing one.
	if len(missing) > 0 && len(known) == len(n.children) {
		d.faults.Add(n.place.Errorf("%s is missing; add it", join(path, strings.Join(missing, ", "))))
	}
}
