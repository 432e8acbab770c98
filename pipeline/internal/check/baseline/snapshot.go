// Package baseline stores all that a study's reader sees of its results, and says
// how a later run differs. It compares numbers and not pixels, which differ
// between machines and hide a slightly moved line.
//
// Take makes a Snapshot of a run, and Compare works on two of them in three steps:
//
//  1. It pairs what both have: figures, series, rows and so on (match.go). Each
//     pair of numbers is a gap, and a simulated one is given a z (noise.go).
//  2. It finds what noise there is, such as a new seed (sources.go). Where
//     simulation error does not measure that, reruns do (replicates.go).
//  3. It gives each item a verdict (judge.go), and its causes (causes.go).
//
// The beta-binomial's tail is summed here because gonum lacks that distribution.
package baseline

import (
	"cmp"
	"path/filepath"
	"slices"

	"agulhas/figures"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/exhibit"
)

// Snapshot is a run, as far as it is compared. It is also the stored format.
type Snapshot struct {
	Program     string            `json:"program"`
	Format      int               `json:"format"`
	Version     string            `json:"version"`
	Seed        int64             `json:"seed"`
	Simulations int               `json:"simulations"`
	Study       string            `json:"study,omitempty"` // the name of its file
	Settings    map[string]string `json:"settings"`
	Tables      []*Table          `json:"tables"`
	Fits        []*Fit            `json:"fits"`
	Figures     []*Figure         `json:"figures"`

	// Format 1 has none of these.
	Images   []*Image   `json:"images,omitempty"`
	Printed  []*Printed `json:"printed_tables,omitempty"`
	Values   []*Value   `json:"values,omitempty"`
	Passages []*Passage `json:"passages,omitempty"`
	// AsPrinted says that the passages are as they are printed. Those of release 2 keep some Markdown.
	AsPrinted bool `json:"passages_as_printed,omitempty"`

	// A run that is in memory also has its tunes, and the keys of the settings that they chose.
	tunes provenance.Tunes
	tuned []string
}

// Heading identifies a figure, an image or a printed table.
type Heading struct {
	ID       string `json:"id,omitempty"`
	Document string `json:"document,omitempty"`
	Label    string `json:"label,omitempty"`
	Caption  string `json:"caption,omitempty"`

	// These are known only in a run that is in memory.
	title   string // such as "Figure A.1 in paper.md"
	printed string // the caption for a reader, with the spaces and scripts of its mathematics
}

// heading is that of one of the paper's figures, images or tables.
func (p Paper) heading(id, label string, caption prose.Text, title string) Heading {
	return Heading{id, p.Name, label, caption.Plain(), title, caption.Printed(p.NumberedSections)}
}

// title names a figure or a table of the paper by its printed number. It is empty if there is none.
func (p Paper) title(kind, numeral string) string {
	if numeral == "" {
		return ""
	}
	return kind + " " + numeral + " in " + filepath.Base(p.Source.File)
}

// Fit is a fit's parameters.
type Fit struct {
	ID         string      `json:"id"`
	Parameters []Parameter `json:"parameters"`

	uses provenance.Uses
}

// Parameter holds an estimate and, with draws, its 5%, 50% and 95% points.
type Parameter struct {
	Name   string `json:"name"`
	Values Row    `json:"values"`
}

// Figure is a figure's look, and the numbers of each series of each panel.
type Figure struct {
	Heading
	Look    figures.Figure `json:"look"`
	Numbers [][]*Numbers   `json:"numbers"`
	// Beyond counts the points outside each panel's axes. Releases 1 and 2 did not store it.
	Beyond []int `json:"beyond,omitempty"`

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
	// Years gives each row's year, where x is something else.
	Years Row `json:"years,omitempty"`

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
func Take(version string, b *exhibit.Builder, papers []Paper) *Snapshot {
	s := &Snapshot{
		Program: program, Format: format, Version: version, AsPrinted: true, tunes: b.Provenance.Tunes(),
		Seed: b.Study.Seed, Simulations: b.Projector.Simulations, Settings: b.Study.SettingTexts(),
	}
	for _, t := range b.Tunings {
		if !t.Given {
			s.tuned = append(s.tuned, t.Tune.Setting)
		}
	}
	for _, d := range b.Study.Data {
		if d.Joined == nil {
			s.Tables = append(s.Tables, tablesOf(b.Tables[d])...)
		}
	}
	for _, fit := range b.Study.Fits {
		r := b.Fits[fit]
		stored := &Fit{ID: fit.ID, uses: b.Provenance.OfFit(fit)}
		for k, p := range r.Reported() {
			row := r.Row(k)
			if r.Spreads == nil {
				row = row[:1]
			}
			stored.Parameters = append(stored.Parameters, Parameter{p.Name, row})
		}
		s.Fits = append(s.Fits, stored)
	}
	for _, paper := range papers {
		s.addPaper(paper, b)
	}
	return s
}

func figureOf(h Heading, f *exhibit.Figure) *Figure {
	stored := &Figure{Heading: h, Look: f.Figure, former: f.Former, Numbers: make([][]*Numbers, len(f.Panels))}
	stored.Beyond = f.Beyond()
	for p, panel := range f.Panels {
		for i, series := range panel.Series {
			stored.Numbers[p] = append(stored.Numbers[p], numbersOf(series, f.Origins[p][i]))
		}
	}
	return stored
}

func numbersOf(s figures.Series, o exhibit.Origin) *Numbers {
	n := &Numbers{
		Variation: o.Variation, Simulations: o.Simulations, Interval: o.Interval, Years: o.Years,
		origin: o, series: s,
	}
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

// interval is the per cent between Low and High.
func (n *Numbers) interval() float64 {
	const usual = 90
	return cmp.Or(n.Interval, usual)
}

// levels are the probabilities of Low, Y and High.
func (n *Numbers) levels() [3]float64 {
	low, high := summary.Limits(n.interval())
	return [3]float64{low, 0.5, high}
}

// column returns a column's numbers, or nil.
func (n *Numbers) column(c Column) (values []float64) {
	k := slices.Index(n.Columns, c)
	if k < 0 {
		return nil
	}
	for _, row := range n.Rows {
		values = append(values, row[k])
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
