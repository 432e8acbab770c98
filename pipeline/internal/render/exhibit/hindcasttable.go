package exhibit

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// hindcastTable has a row a hypothesis, from the best.
func (b *Builder) hindcastTable(t *tableBlock, out *Table) error {
	h, err := study.Find("hindcast", t.Hindcast, b.Study.Hindcasts)
	if err != nil {
		return err
	}
	const nominal = 0.9 // the coverage that the intervals should have
	score := t.rounding(0, "3")
	share := live.Decimals(2)
	out.Header = []string{"Hypothesis", "CRPS", "Behind the best", "Coverage", "Remark"}
	for rank, s := range b.Hindcast(h).Ranked() {
		behind := withError(score, s.Behind, false)
		if rank == 0 {
			behind = words(none)
		}
		coverage := number(share, s.Coverage)
		coverage.Text += " (" + share.Interval(s.CoverageLow, s.CoverageHigh) + ")"
		var miscovers string
		if s.CoverageHigh < nominal || s.CoverageLow > nominal {
			miscovers = "excludes 90%"
		}
		remark := remarks(miscovers, b.takenAsKnown(h, s.Scenario))
		remark.Rough = live.ByDraws
		row := []Cell{title(s.Scenario.Title()), withError(score, s.CRPS, false), behind, coverage, remark}
		out.Rows = append(out.Rows, resting(b.Provenance.OfHindcast(h), row...))
	}
	out.dropEmptyColumns()
	return nil
}

// takenAsKnown names the covariates that a scenario was told for the very year that it predicted.
// That is an advantage over a scenario that had to simulate them.
func (b *Builder) takenAsKnown(h *study.Hindcast, s *study.Scenario) string {
	plan := s.Plan.(*study.Simulation)
	c := covariates{schema: b.Study.Quantities, source: b.Tables.Source(h.Data)}
	fits := slices.DeleteFunc(plan.AllFitsBehind(c.schema, h.Quantity), func(f *study.Fit) bool {
		return f.Response() != h.Quantity && !slices.Contains(plan.Generate, f) // a hindcast runs no others
	})
	for _, f := range fits {
		c.met = append(c.met, f.Response())
	}
	for _, f := range fits {
		for _, input := range f.Model.Terms(f.Options).Inputs {
			if input.Lag == 0 {
				c.search(input.AsFormula().Root)
			}
		}
	}
	if c.known == nil {
		return ""
	}
	return strings.Join(c.known, ", ") + " taken as known"
}

// covariates gathers what some formulas read from the tables in their own year.
type covariates struct {
	schema quantity.Schema
	source estimates.Source
	met    []quantity.Name // those that are simulated, or already dealt with
	known  []string        // titles, as Markdown
}

func (c *covariates) search(n *formula.Node) {
	switch {
	case n.Kind == formula.Variable:
		if lag, moves := n.Lag(); moves && lag == 0 {
			c.add(quantity.Name(n.Word))
		}
	case formula.IsOverYears(n.Word):
		if len(n.Args) == 3 && n.Args[2].Word == "y" { // as in average(sst, y-2, y)
			c.search(n.Args[0])
		}
	default:
		for _, arg := range n.Args {
			c.search(arg)
		}
	}
}

// add notes a quantity of this year or, if it is derived, those that it is derived from.
func (c *covariates) add(name quantity.Name) {
	if slices.Contains(c.met, name) {
		return
	}
	c.met = append(c.met, name)
	lacks := func(input quantity.Name) bool {
		_, err := c.source.Find(input)
		return err != nil
	}
	if f := c.schema.Definition(name); f != nil && !slices.ContainsFunc(f.Names(), lacks) {
		c.search(f.Root)
	} else if series, err := c.source.Find(name); err == nil && !series.Yearless() {
		c.known = append(c.known, live.Markdown(c.schema.Of(name).Title))
	}
}
