package baseline

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"

	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/render/live"
)

// Paper is a document, with the results that went into it.
type Paper struct {
	*prose.Document
	Name   string // of the document, in ids
	Source live.Expanded
	// Drawn has one for each of Figures, and Generated for each of Tables that is generated.
	Drawn     []*exhibit.Figure
	Generated []*exhibit.Table
	TableIDs  []string
}

// Image is an author's picture.
type Image struct {
	Heading
	// Digest is that of the file, and Pixels that of what it shows. Either being the same is enough.
	Digest string `json:"digest"`
	Pixels string `json:"pixels"`
	File   []byte `json:"-"` // of a run that is in memory
}

// Printed is a generated table.
type Printed struct {
	Heading
	Header []string   `json:"header"`
	Rows   [][]*Datum `json:"rows"`
}

// Value is a name that some live value reads.
type Value struct {
	Name string `json:"name"`
	// Label marks the author's own wording. Release 2 stored no such value.
	Label bool `json:"label,omitempty"`
	Datum

	interval bool
}

// Datum is a cell or a value: some numbers, or else a text.
type Datum struct {
	// Text is a cell as it is printed, or a value that has no numbers.
	Text    string `json:"text,omitempty"`
	Numbers Row    `json:"numbers,omitempty"`
	// Errors are the numbers' simulation errors, if they are simulated.
	Errors Row        `json:"errors,omitempty"`
	Rough  live.Rough `json:"rough,omitempty"`

	uses provenance.Uses
}

func (s *Snapshot) addPaper(p Paper, b *exhibit.Builder) {
	heading := func(f *prose.Figure) Heading {
		id := fmt.Sprintf("%s-%d", p.Name, f.Number)
		return p.heading(id, f.Label, f.Caption, p.title("Figure", f.Numeral))
	}
	for i, f := range p.Figures {
		s.Figures = append(s.Figures, figureOf(heading(f), p.Drawn[i]))
	}
	for _, f := range p.Images {
		s.Images = append(s.Images, &Image{
			Heading: heading(f),
			Digest:  digest(f.Image.File),
			Pixels:  digest(f.Image.Raster.Bytes()),
			File:    f.Image.File,
		})
	}
	generated := p.Generated
	for i, t := range p.Tables {
		if t.Generated {
			h := p.heading(p.TableIDs[i], t.Label, t.Caption, p.title("Table", t.Numeral))
			s.Printed = append(s.Printed, printedOf(h, t, generated[0]))
			generated = generated[1:]
		}
	}
	s.Passages = append(s.Passages, passagesOf(p)...)
	for _, q := range p.Source.Quotes {
		for _, r := range q.Reads {
			if !s.hasValue(r.Name) {
				s.Values = append(s.Values, valueOf(r, b.UsesOfName(r.Name)))
			}
		}
		for _, r := range labelsOf(q) {
			if !s.hasValue(r.Name) {
				s.Values = append(s.Values, labelOf(r))
			}
		}
	}
}

func (s *Snapshot) hasValue(name string) bool {
	return slices.ContainsFunc(s.Values, func(v *Value) bool { return v.Name == name })
}

func digest(content []byte) string {
	const keptBytes = 8 // enough to tell that a file has changed
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:keptBytes])
}

func printedOf(h Heading, set *prose.Table, generated *exhibit.Table) *Printed {
	t := &Printed{Heading: h, Header: set.Headings(), Rows: make([][]*Datum, len(set.Rows))}
	for i, row := range generated.Rows {
		for j, cell := range row {
			d := &Datum{Text: set.Rows[i][j].Plain(), Rough: cell.Rough, uses: cell.Uses}
			for _, e := range cell.Numbers {
				if math.IsNaN(e.Value) || math.IsInf(e.Value, 0) {
					continue
				}
				d.Numbers = append(d.Numbers, e.Value)
				if cell.Simulated {
					d.Errors = append(d.Errors, finiteOrZero(e.Error))
				}
			}
			t.Rows[i] = append(t.Rows[i], d)
		}
	}
	return t
}

func finiteOrZero(x float64) float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0
	}
	return x
}

func valueOf(r live.Reading, uses provenance.Uses) *Value {
	v := &Value{Name: r.Name}
	v.Datum = Datum{Text: cmp.Or(r.Choice, r.Text), Numbers: r.Numbers, Rough: r.Rough, uses: uses}
	switch {
	case r.Kind == live.TruthKind:
		v.Text = strconv.FormatBool(r.Truth)
	case r.Kind == live.IntervalKind:
		v.Errors = r.LimitErrors
		v.interval = true
	case r.Simulated:
		v.Errors = Row{r.Error}
	}
	return v
}
