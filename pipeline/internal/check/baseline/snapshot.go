// Package baseline stores the numbers that a study's figures draw, and says how
// a later run differs from them. It compares numbers and not pixels, which
// differ between machines and hide a slightly moved line.
package baseline

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"

	"agulhas/figures"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/render/exhibit"
)

// Snapshot is a run, as far as it is compared. It is also the stored format.
type Snapshot struct {
	Program     string            `json:"program"`
	Format      int               `json:"format"`
	Version     string            `json:"version"`
	Seed        int64             `json:"seed"`
	Simulations int               `json:"simulations"`
	Settings    map[string]string `json:"settings"`
	Tables      []*Table          `json:"tables"`
	Fits        []*Fit            `json:"fits"`
	Figures     []*Figure         `json:"figures"`
}

// Table is one quantity of one table, with a short digest of each year's draws.
type Table struct {
	Data      string   `json:"data"`
	Quantity  string   `json:"quantity"`
	Draws     int      `json:"draws"`
	FirstYear int      `json:"first_year"`
	Digests   []string `json:"digests"`
}

// Fit is a fit's parameters.
type Fit struct {
	ID         string      `json:"id"`
	Uses       study.Uses  `json:"uses"`
	Parameters []Parameter `json:"parameters"`
}

// Parameter holds an estimate and, with draws, its 5%, 50% and 95% points.
type Parameter struct {
	Name   string `json:"name"`
	Values Row    `json:"values"`
}

// Figure is a figure's look, and the numbers of each series of each panel.
type Figure struct {
	Look    figures.Figure `json:"look"`
	Uses    study.Uses     `json:"uses"`
	Numbers [][]*Numbers   `json:"numbers"`

	former figures.Figure // see exhibit.Figure
}

// Numbers is what a series draws, a row a point. A cloud keeps its Outline and
// only enough points to be recognised in a picture.
type Numbers struct {
	Variation   exhibit.Variation `json:"variation"`
	Simulations int               `json:"simulations,omitempty"`
	Interval    float64           `json:"interval,omitempty"` // per cent, if not 90
	Columns     []Column          `json:"columns"`
	Rows        []Row             `json:"rows"`
	Outline     *Outline          `json:"outline,omitempty"`

	// Marks holds the 5%, 50% and 95% points along each axis of a distribution.
	Marks []Row `json:"marks,omitempty"`

	// A run that is in memory also has its simulations.
	origin exhibit.Origin
	series figures.Series
}

// Column names one of a row's numbers.
type Column string

// The columns.
const (
	X      Column = "x"
	Y      Column = "y"
	Low    Column = "low"
	High   Column = "high"
	XError Column = "x_error"
	YError Column = "y_error"
)

// Take records a run.
func Take(version string, f *project.Findings, all []*exhibit.Figure) *Snapshot {
	s := &Snapshot{
		Program: program, Format: format, Version: version,
		Seed: f.Study.Seed, Simulations: f.Projector.Simulations, Settings: f.Study.SettingTexts(),
	}
	for _, d := range f.Study.Data {
		if d.Joined != nil {
			continue
		}
		for _, series := range f.Tables[d].Held {
			s.Tables = append(s.Tables, &Table{d.ID, series.Quantity, series.Draws, series.First, digests(series.Series)})
		}
	}
	for _, fit := range f.Study.Fits {
		r, stored := f.Fits[fit], &Fit{ID: fit.ID, Uses: fit.Uses()}
		for k, p := range r.Reported() {
			row := r.Row(k)
			if r.Spreads == nil {
				row = row[:1]
			}
			stored.Parameters = append(stored.Parameters, Parameter{p.Name, row})
		}
		s.Fits = append(s.Fits, stored)
	}
	for _, figure := range all {
		s.Figures = append(s.Figures, figureOf(figure))
	}
	return s
}

// digests are of the values as read, so that saving a table in another form changes none.
func digests(s *tablefile.Series) (byYear []string) {
	for year := s.First; year <= s.Last; year++ {
		var bits []byte
		for _, x := range s.Year(year) {
			if !math.IsNaN(x) {
				bits = binary.BigEndian.AppendUint64(bits, math.Float64bits(x))
			}
		}
		sum := sha256.Sum256(bits)
		byYear = append(byYear, hex.EncodeToString(sum[:4]))
	}
	return byYear
}

func figureOf(f *exhibit.Figure) *Figure {
	stored := &Figure{Look: f.Figure, former: f.Former, Uses: f.Uses, Numbers: make([][]*Numbers, len(f.Panels))}
	for p, panel := range f.Panels {
		for i, series := range panel.Series {
			stored.Numbers[p] = append(stored.Numbers[p], numbersOf(series, f.Origins[p][i]))
		}
	}
	return stored
}

func numbersOf(s figures.Series, o exhibit.Origin) *Numbers {
	n := &Numbers{Variation: o.Variation, Simulations: o.Simulations, Interval: o.Interval, origin: o, series: s}
	if o.Variation == exhibit.Cloud {
		n.Outline = outlineOf(s.X, s.Y)
		s.X, s.Y = thinned(s.X), thinned(s.Y)
	}
	if o.Variation == exhibit.Distribution {
		samples, _ := o.Sample() // they are in memory
		for _, sample := range samples {
			at := summary.Of(sample)
			n.Marks = append(n.Marks, Row{at.Q05.Value, at.Q50.Value, at.Q95.Value})
		}
	}
	if o.Variation == exhibit.Exact {
		o.XError, o.YError = nil, nil
	}
	names := []Column{X, Y, Low, High, XError, YError}
	n.Rows = make([]Row, max(len(s.X), len(s.Y)))
	for k, column := range [][]float64{s.X, s.Y, s.Low, s.High, o.XError, o.YError} {
		if column != nil {
			n.Columns = append(n.Columns, names[k])
		}
		for i, x := range column {
			n.Rows[i] = append(n.Rows[i], x)
		}
	}
	return n
}

// levels are the probabilities of Low, Y and High.
func (n *Numbers) levels() [3]float64 {
	low, high := summary.Limits(cmp.Or(n.Interval, 90))
	return [3]float64{low, 0.5, high}
}

// column returns a column's numbers, or nil.
func (n *Numbers) column(c Column) (values []float64) {
	for k, name := range n.Columns {
		for _, row := range n.Rows {
			if name == c {
				values = append(values, row[k])
			}
		}
	}
	return values
}

// Figure rebuilds the figure from what is stored, to be drawn. With outlined,
// each cloud becomes a fan of its quantiles.
func (f *Figure) Figure(outlined bool) figures.Figure {
	whole := f.Look
	whole.Panels = nil
	for p, panel := range f.Look.Panels {
		panel.Series = nil
		for i, s := range f.Look.Panels[p].Series {
			n := f.Numbers[p][i]
			s.X, s.Y, s.Low, s.High = n.column(X), n.column(Y), n.column(Low), n.column(High)
			if outlined && n.Outline != nil {
				s = n.Outline.fan(s)
			}
			panel.Series = append(panel.Series, s)
		}
		whole.Panels = append(whole.Panels, panel)
	}
	return whole
}
