package exhibit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

type tableBlock struct {
	tomlfile.Places
	Show      string         `toml:"show,required"`
	Fits      []string       `toml:"fits"`
	Scenarios []string       `toml:"scenarios"`
	Quantity  quantity.Name  `toml:"quantity"`
	Years     []int          `toml:"years"`
	Measures  []string       `toml:"measures"`
	Hindcast  string         `toml:"hindcast"`
	Entries   []string       `toml:"entries"`
	Evidence  study.Evidence `toml:"evidence"`
	Round     string         `toml:"round"`
}

// tabulation is one value of a table's show.
type tabulation struct {
	requires, accepts []string
	build             func(*Builder, *tableBlock) (document.Cells, error)
}

var tabulations = map[string]tabulation{
	"fits":        {[]string{"fits"}, []string{"round"}, (*Builder).fitsTable},
	"projections": {[]string{"scenarios"}, []string{"quantity", "years", "round"}, (*Builder).projectionsTable},
	"risk":        {[]string{"scenarios"}, []string{"measures", "round"}, (*Builder).riskTable},
	"hindcast":    {[]string{"hindcast"}, []string{"round"}, (*Builder).hindcastTable},
	"published":   {nil, []string{"entries", "evidence"}, (*Builder).publishedTable},
	"extremes":    {[]string{"entries"}, nil, (*Builder).extremesTable},
}

// none stands in a cell that has no value.
const none = "–"

// Table builds the table that a block declares.
func (b *Builder) Table(declaration fault.Excerpt) (document.Cells, error) {
	var t tableBlock
	if _, err := tomlfile.Decode(declaration, &t); err != nil {
		return document.Cells{}, err
	}
	how, ok := tabulations[t.Show]
	if !ok {
		return document.Cells{}, t.Of("show").Errorf("%w", fault.Unknown("show", t.Show, slices.Sorted(maps.Keys(tabulations))))
	}
	if _, err := live.ParseRounding(t.Round); err != nil {
		return document.Cells{}, t.Of("round").Errorf("%w", err)
	}
	if err := cmp.Or(
		t.CheckKeys("show = "+t.Show, how.requires, how.accepts, []string{"show"}),
		tomlfile.OneOf(t.Places, "evidence", t.Evidence, study.Evidences...),
	); err != nil {
		return document.Cells{}, err
	}
	cells, err := how.build(b, &t)
	if err == nil && len(cells.Rows) == 0 {
		err = fmt.Errorf("this table of %s has no rows", t.Show)
	}
	if err != nil {
		return cells, t.Of("").Errorf("%w", err)
	}
	return cells, nil
}

// rounding is the author's, which has been checked, or else the usual one.
func (t *tableBlock) rounding(usual string) live.Rounding {
	r, _ := live.ParseRounding(cmp.Or(t.Round, usual))
	return r
}

func findAll[T study.Identified](what string, ids []string, entries []T) ([]T, error) {
	found := make([]T, len(ids))
	for i, id := range ids {
		var err error
		if found[i], err = study.Find(what, id, entries); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// fitsTable has a row a parameter, and columns for draws and remarks where any fit has them.
func (b *Builder) fitsTable(t *tableBlock) (cells document.Cells, err error) {
	fits, err := findAll("fit", t.Fits, b.Study.Fits)
	round := t.rounding("")
	cells.Header = []string{"Fit", "Parameter", "Estimate", "Median of draws", "5%", "95%", "Remark"}
	for _, f := range fits {
		r := b.Fits[f]
		for k, p := range r.Reported() {
			row := []string{"", "$" + p.Symbol + "$", round.Number(r.Estimate[k]), none, none, none, string(r.Status(k))}
			if k == 0 {
				row[0] = live.Markdown(f.Name())
			}
			if r.Spreads != nil {
				s := r.Spreads[k].Spread(quantity.NoYear)
				row[3], row[4], row[5] = round.Number(s.Q50.Value), round.Number(s.Q05.Value), round.Number(s.Q95.Value)
			}
			cells.Rows = append(cells.Rows, row)
		}
	}
	return withoutEmptyColumns(cells), err
}

func withoutEmptyColumns(cells document.Cells) document.Cells {
	for column := len(cells.Header) - 1; column >= 0; column-- {
		if !slices.ContainsFunc(cells.Rows, func(row []string) bool { return row[column] != "" && row[column] != none }) {
			cells.Header = slices.Delete(cells.Header, column, column+1)
			for i := range cells.Rows {
				cells.Rows[i] = slices.Delete(cells.Rows[i], column, column+1)
			}
		}
	}
	return cells
}

func (b *Builder) findScenarios(ids []string) ([]*projection.Result, error) {
	scenarios, err := findAll("scenario", ids, b.Study.Scenarios)
	results := make([]*projection.Result, len(scenarios))
	for i, s := range scenarios {
		results[i] = b.Projections[s]
	}
	return results, err
}

// projectionsTable gives medians and 90% intervals, by default in the first
// scenario's first, middle and last years.
func (b *Builder) projectionsTable(t *tableBlock) (cells document.Cells, err error) {
	results, err := b.findScenarios(t.Scenarios)
	if err != nil || len(results) == 0 {
		return cells, err
	}
	years := t.Years
	if r := results[0]; years == nil {
		years = slices.Compact([]int{r.First, (r.First + r.Last) / 2, r.Last})
	}
	cells.Header = []string{"Scenario"}
	for _, year := range years {
		cells.Header = append(cells.Header, strconv.Itoa(year))
	}
	for _, r := range results {
		q, err := yearly(r, t.Quantity)
		if err != nil {
			return cells, err
		}
		round := t.rounding("")
		if q.Range == quantity.Proportion {
			round = t.rounding("2")
		}
		row := []string{live.Markdown(r.Scenario.Name())}
		for _, year := range years {
			if year < r.First || year > r.Last {
				return cells, fmt.Errorf("scenario %s runs over %d–%d, and has no %d", r.Scenario.ID, r.First, r.Last, year)
			}
			cell := none
			if s := q.Spread(year); s.Count > 0 {
				cell = round.Number(s.Q50.Value) + " (" + round.Interval(s.Q05.Value, s.Q95.Value) + ")"
			}
			row = append(row, cell)
		}
		cells.Rows = append(cells.Rows, row)
	}
	return cells, nil
}
