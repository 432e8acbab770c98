package baseline

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/render/exhibit"
)

// check refuses a stored snapshot that lacks some part which a comparison relies on.
func (s *Snapshot) check() error {
	if s.Program != program || s.Format < 1 || s.hasNulls() {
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
		if ragged(t.Quantiles, quantileWidth) || t.Ages != nil && len(t.Ages) != len(t.Quantiles) {
			return fmt.Errorf("table %s lacks some numbers", t.Data)
		}
	}
	for _, f := range s.Fits {
		if slices.ContainsFunc(f.Parameters, Parameter.damaged) {
			return fmt.Errorf("fit %s lacks some numbers", f.ID)
		}
	}
	for _, f := range s.Figures {
		if f.damaged() {
			return fmt.Errorf("figure %s lacks some numbers", f.Look.ID)
		}
	}
	return nil
}

func (s *Snapshot) hasNulls() bool {
	return slices.Contains(s.Tables, nil) || slices.Contains(s.Fits, nil) || slices.Contains(s.Figures, nil) ||
		slices.Contains(s.Images, nil) || slices.Contains(s.Printed, nil) ||
		slices.Contains(s.Values, nil) || slices.Contains(s.Passages, nil)
}

func (p Parameter) damaged() bool { return len(p.Values) != 1 && len(p.Values) != len(statistics) }

func (f *Figure) damaged() bool {
	if len(f.Numbers) != len(f.Look.Panels) {
		return true
	}
	for p, numbers := range f.Numbers {
		if len(numbers) != len(f.Look.Panels[p].Series) || slices.ContainsFunc(numbers, (*Numbers).damaged) {
			return true
		}
	}
	return false
}

func (n *Numbers) damaged() bool {
	const axes = 2
	switch {
	case n == nil || ragged(n.Rows, len(n.Columns)):
		return true
	case ragged(n.Marks, len(summary.Levels)) || len(n.Marks) > axes:
		return true
	case n.Years != nil && len(n.Years) != len(n.Rows):
		return true
	case n.Variation == exhibit.Cloud:
		o := n.Outline
		return n.Simulations < 1 || o == nil || ragged(o.Blocks, axes) || ragged(o.Bands, bandWidth)
	}
	return n.Variation == exhibit.Quantiles && n.Simulations < 1
}

func (d *Datum) damaged() bool { return d == nil || d.Errors != nil && len(d.Errors) != len(d.Numbers) }

// ragged says whether any row has another width.
func ragged(rows []Row, width int) bool {
	return slices.ContainsFunc(rows, func(r Row) bool { return len(r) != width })
}

func (s *Snapshot) checkPapers() error {
	for _, t := range s.Printed {
		for _, row := range t.Rows {
			if len(row) == 0 || len(row) != len(t.Header) || slices.ContainsFunc(row, (*Datum).damaged) {
				return fmt.Errorf("table %s lacks some cells", t.ID)
			}
		}
	}
	for _, v := range s.Values {
		if v.damaged() {
			return fmt.Errorf("value %s lacks some numbers", v.Name)
		}
	}
	if err := s.checkQuotes(); err != nil {
		return err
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

// checkQuotes requires each quote to lie within its passage.
func (s *Snapshot) checkQuotes() error {
	for _, q := range s.said() {
		if q.From < 0 || q.To < q.From || q.To > len(q.in.Text) {
			return fmt.Errorf("the passage at %s is cut short", q.in.Place)
		}
	}
	return nil
}
