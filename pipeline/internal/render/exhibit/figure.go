// Package exhibit turns the figures and tables that a document declares into
// numbers from the run. The show of a declaration picks the function that builds
// it: see showings for series, and tabulations for tables. Beside each number it
// records what that rests on and how a seed would move it, for agulhas check.
package exhibit

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/render/published"
)

// Builder makes figures and tables from a run's findings.
type Builder struct {
	*project.Findings
	Published  published.Rows
	Names      live.Names
	Provenance provenance.Graph
}

// NewBuilder names the findings and the published values, for documents to quote.
func NewBuilder(f *project.Findings, rows published.Rows) *Builder {
	return &Builder{
		Findings: f, Published: rows, Provenance: provenance.Graph{Findings: f},
		Names: append(catalogue.Names(f), rows.Name(f.Study)).Remembered(),
	}
}

// Figure is a figure, and what is known of its numbers beyond their values.
type Figure struct {
	figures.Figure
	// Declaration is the text of its block.
	Declaration string
	Place       fault.Place
	Uses        provenance.Uses
	Origins     [][]Origin // by panel, then series
	// Warnings tell of numbers that may not be what the author meant.
	Warnings []string
	// Former is the figure with the default labels and markers of release 1, which its baselines hold.
	Former  figures.Figure
	remarks []string // sentences for the caption
}

// Variation is how a series' numbers would differ under another seed.
type Variation string

// The variations.
const (
	Exact        Variation = "exact"        // not at all: data and fits
	Quantiles    Variation = "quantiles"    // Y is a median over simulations; Low and High bound an interval
	Estimates    Variation = "estimates"    // X and Y have standard errors
	Replicate    Variation = "replicate"    // each Y is one random value, with a known SD
	Trajectory   Variation = "trajectory"   // one simulation, drawn over the fan that it is part of
	Cloud        Variation = "cloud"        // a point for each simulation and year
	Distribution Variation = "distribution" // bins, a density or dots, made from draws or simulations
)

// Origin is where a series' numbers come from.
type Origin struct {
	Variation   Variation
	Uses        provenance.Uses
	Simulations int
	// Years gives each point's year, where x is something else.
	Years []float64
	// OfDraws means that a Distribution is of a posterior's draws, which no seed changes.
	OfDraws        bool
	XError, YError []float64
	// Interval is the per cent between Low and High, if it is not 90.
	Interval float64
	// Sparse means that whether a year has any value is itself random.
	Sparse bool
	// Sample gives the value in every simulation, for each point of Quantiles or each axis of a Distribution.
	Sample func() ([][]float64, error)
	// Simulation gives the simulation of each point of a Cloud.
	Simulation []int32
}

type figureBlock struct {
	tomlfile.Places
	Columns int             `toml:"columns"`
	Width   float64         `toml:"width"`
	Height  float64         `toml:"height"`
	ShareX  figures.Sharing `toml:"share_x"`
	ShareY  figures.Sharing `toml:"share_y"`
	X       axisBlock       `toml:"x"`
	Y       axisBlock       `toml:"y"`
	// Series are drawn in every panel, before its own.
	Series []*seriesBlock `toml:"series"`
	Panels []panelBlock   `toml:"panel"`
}

type panelBlock struct {
	tomlfile.Places
	Title  string         `toml:"title"`
	Letter string         `toml:"letter"`
	X      axisBlock      `toml:"x"`
	Y      axisBlock      `toml:"y"`
	Series []*seriesBlock `toml:"series"`
}

type axisBlock struct {
	Title *string  `toml:"title"`
	Min   *float64 `toml:"min"`
	Max   *float64 `toml:"max"`
	Log   *bool    `toml:"log"`
}

// over puts the author's settings over an axis's defaults.
func (b axisBlock) over(a figures.Axis) figures.Axis {
	if b.Title != nil {
		a.Title = *b.Title
	}
	if b.Log != nil {
		a.Log = *b.Log
	}
	if b.Log != nil && a.Log && a.Min != nil && *a.Min == 0 {
		a.Min = nil // an amount's axis starts at 0, which has no logarithm
	}
	a.Min, a.Max = cmp.Or(b.Min, a.Min), cmp.Or(b.Max, a.Max)
	return a
}

const mostPanels, mostSeries = 36, 100

// Figure builds the figure that a block declares.
func (b *Builder) Figure(id string, declaration fault.Excerpt) (*Figure, error) {
	var block figureBlock
	if _, err := tomlfile.Decode(declaration, &block); err != nil {
		return nil, err
	}
	if len(block.Panels) == 0 {
		block.Panels = []panelBlock{{Places: block.Places}}
	}
	if err := block.check(); err != nil {
		return nil, err
	}
	f := &Figure{Declaration: declaration.Text, Place: block.Of(""), Figure: figures.Figure{
		ID: id, Columns: block.Columns, Width: block.Width, Height: block.Height,
		ShareX: block.ShareX, ShareY: block.ShareY,
	}}
	var faults fault.List
	var drafts []draft
	var all []*layer
	for _, panel := range block.Panels {
		d, err := b.draft(&block, panel)
		faults.Add(err)
		if err == nil {
			drafts = append(drafts, d)
			all = append(all, d.layers...)
		}
	}
	setLabels(drafts)
	for _, d := range drafts {
		f.add(d.panel, d.layers, all)
	}
	if b.Provenance.Synthetic(f.Uses) {
		f.Note = "Drawn from synthetic data: not the results of an assessment."
	}
	return f, faults.Err()
}

func (block *figureBlock) check() error {
	switch {
	case len(block.Panels) > mostPanels:
		return block.Of("panel").Errorf("%d panels are too many; the limit is %d", len(block.Panels), mostPanels)
	case block.Has("columns") && (block.Columns < 1 || block.Columns > len(block.Panels)):
		return block.Of("columns").Errorf("columns must be from 1 to the number of panels, %d", len(block.Panels))
	case block.Has("share_x") && !slices.Contains(figures.Sharings, block.ShareX):
		return block.Of("share_x").Errorf("%w", fault.Unknown("share_x", block.ShareX, figures.Sharings))
	case block.Has("share_y") && !slices.Contains(figures.Sharings, block.ShareY):
		return block.Of("share_y").Errorf("%w", fault.Unknown("share_y", block.ShareY, figures.Sharings))
	}
	return nil
}

// Remark ends the caption: what was left out, given each panel's count of points beyond its axes.
func (f *Figure) Remark(beyond []int) string {
	remarks := slices.Clone(f.remarks)
	if slices.Max(beyond) > 0 {
		counts := make([]string, len(beyond))
		for i, n := range beyond {
			counts[i] = counted(n)
		}
		lead := "Points beyond the axes, panel by panel: "
		if len(beyond) == 1 {
			lead = "Points beyond the axes: "
		}
		remarks = append(remarks, lead+strings.Join(counts, ", ")+".")
	}
	return strings.Join(remarks, " ")
}
