package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/csvout"
	"agulhas/internal/fault"
	"agulhas/internal/textfile"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/render/exhibit"
)

const program, format = "agulhas baseline", 2

// Row is numbers that are stored on one line, to 9 significant digits.
type Row []float64

// MarshalJSON implements json.Marshaler.
func (r Row) MarshalJSON() ([]byte, error) {
	b := []byte{'['}
	for i, x := range r {
		if i > 0 {
			b = append(b, ',')
		}
		b = csvout.AppendNumber(b, x)
	}
	return append(b, ']'), nil
}

var (
	numberList = regexp.MustCompile(`\[\n[-+.,0-9e\s]+\]`)
	lineBreak  = regexp.MustCompile(`\n\s*`)
)

// Encode writes the snapshot as JSON with a line a point, for a readable diff.
func (s *Snapshot) Encode() ([]byte, error) {
	text, err := json.MarshalIndent(s, "", " ")
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.ReplaceAll(lineBreak.ReplaceAll(list, nil), []byte(","), []byte(", "))
	})
	return append(text, '\n'), err
}

// Recognises says whether a file is, or once was, a baseline.
func Recognises(text []byte) bool { return bytes.Contains(text[:min(len(text), 500)], []byte(program)) }

// Decode reads a stored baseline.
func Decode(name string, raw []byte) (*Snapshot, error) {
	decoded, err := textfile.Decode(name, string(raw), "utf-8")
	if err != nil {
		return nil, err
	}
	s, text := new(Snapshot), []byte(decoded.Content)
	err = json.Unmarshal(text, s)
	place := fault.Place{File: name}
	if s.Program == program && s.Format > format {
		return nil, place.Errorf("this agulhas reads baselines up to format %d, not %d; use a newer agulhas", format, s.Format)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		place.Line = 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte("\n"))
	}
	if err == nil {
		err = s.check()
	}
	if err != nil {
		return nil, place.Errorf("the baseline is damaged (%w); restore it from version control, or store a new one with agulhas accept", err)
	}
	return s, nil
}

func (s *Snapshot) check() error {
	if s.Program != program || s.Format < 1 || slices.Contains(s.Tables, nil) || slices.Contains(s.Fits, nil) || slices.Contains(s.Figures, nil) ||
		slices.Contains(s.Images, nil) || slices.Contains(s.Printed, nil) || slices.Contains(s.Values, nil) || slices.Contains(s.Passages, nil) {
		return errors.New("it is not in the form that agulhas writes")
	}
	if err := s.checkPapers(); err != nil {
		return err
	}
	for key := range s.Settings {
		if s.Tables == nil && strings.HasPrefix(key, "data.") {
			return errors.New("it lacks its tables")
		}
	}
	for _, t := range s.Tables {
		if ragged(t.Quantiles, quantileWidth) {
			return fmt.Errorf("table %s lacks some numbers", t.Data)
		}
	}
	for _, f := range s.Fits {
		if slices.ContainsFunc(f.Parameters, func(p Parameter) bool { return len(p.Values) != 1 && len(p.Values) != len(statistics) }) {
			return fmt.Errorf("fit %s lacks some numbers", f.ID)
		}
	}
	for _, f := range s.Figures {
		f.ID = f.Look.ID // which format 1 has alone
		whole := len(f.Numbers) == len(f.Look.Panels)
		for p := 0; whole && p < len(f.Numbers); p++ {
			whole = len(f.Numbers[p]) == len(f.Look.Panels[p].Series) && !slices.ContainsFunc(f.Numbers[p], damaged)
		}
		if !whole {
			return fmt.Errorf("figure %s lacks some numbers", f.Look.ID)
		}
	}
	return nil
}

func damaged(n *Numbers) bool {
	switch {
	case n == nil || ragged(n.Rows, len(n.Columns)) || ragged(n.Marks, len(summary.Levels)) || len(n.Marks) > 2 || n.Years != nil && len(n.Years) != len(n.Rows):
		return true
	case n.Variation == exhibit.Cloud:
		return n.Simulations < 1 || n.Outline == nil || ragged(n.Outline.Blocks, 2) || ragged(n.Outline.Bands, bandWidth)
	}
	return n.Variation == exhibit.Quantiles && n.Simulations < 1
}

func ragged(rows []Row, width int) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return len(r) != width })
}

func (s *Snapshot) checkPapers() error {
	broken := func(d *Datum) bool { return d == nil || d.Errors != nil && len(d.Errors) != len(d.Numbers) }
	for _, t := range s.Printed {
		if slices.ContainsFunc(t.Rows, func(row []*Datum) bool {
			return len(row) == 0 || len(row) != len(t.Header) || slices.ContainsFunc(row, broken)
		}) {
			return fmt.Errorf("table %s lacks some cells", t.ID)
		}
	}
	for _, v := range s.Values {
		if broken(&v.Datum) {
			return fmt.Errorf("value %s lacks some numbers", v.Name)
		}
	}
	for _, p := range s.Passages {
		if slices.ContainsFunc(p.Quotes, func(q Quote) bool { return q.From < 0 || q.To < q.From || q.To > len(p.Text) }) {
			return fmt.Errorf("the passage at %s is cut short", p.Place)
		}
	}
	var read, stored []string
	for _, q := range s.said() {
		read = append(read, q.Reads...)
	}
	for _, v := range s.Values {
		stored = append(stored, v.Name)
	}
	slices.Sort(read)
	slices.Sort(stored)
	if !slices.Equal(slices.Compact(read), stored) {
		return errors.New("its values are not those that its passages quote")
	}
	return nil
}
