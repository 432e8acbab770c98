package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/read/study"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
)

// Table is a generated table. Its text is inline Markdown.
type Table struct {
	// Header may have cells such as "Biomass // Median", whose first part spans the columns that share it.
	Header []string
	Rows   [][]Cell
}

// Cell is a table's cell, and the numbers that its text rounds.
type Cell struct {
	Text    string
	Numbers []summary.Estimate
	// Simulated means that the numbers' errors are those of simulation.
	Simulated bool
	Rough     live.Rough
	Uses      study.Uses
}

// Trace gives each of the cell's numbers in full, with any simulation error.
func (c Cell) Trace() (lines []string) {
	for _, e := range c.Numbers {
		number := live.Number(e.Value)
		number.Error = e.Error
		number.Simulated = c.Simulated && !math.IsNaN(e.Error)
		if !math.IsNaN(e.Value) {
			lines = append(lines, number.Full())
		}
	}
	return lines
}

// words is a cell of Markdown, with no numbers.
func words(text string) Cell { return Cell{Text: text} }

// title is a cell that holds the user's own text.
func title(text string) Cell { return words(live.Markdown(text)) }

func number(round live.Rounding, x float64) Cell {
	if math.IsNaN(x) {
		return words(none)
	}
	return Cell{Text: round.Number(x), Numbers: []summary.Estimate{{Value: x}}}
}

// spanned is the heading of a column within a group.
func spanned(group, column string) string { return group + " // " + column }

// Texts gives the text of each cell.
func (t *Table) Texts() [][]string {
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		for _, cell := range row {
			rows[i] = append(rows[i], cell.Text)
		}
	}
	return rows
}

func (t *Table) dropEmptyColumns() {
	for column := len(t.Header) - 1; column >= 0; column-- {
		filled := func(row []Cell) bool { return row[column].Text != "" && row[column].Text != none }
		if !slices.ContainsFunc(t.Rows, filled) {
			t.Header = slices.Delete(t.Header, column, column+1)
			for i := range t.Rows {
				t.Rows[i] = slices.Delete(t.Rows[i], column, column+1)
			}
		}
	}
}

type tableBlock struct {
	tomlfile.Places
	Show       string          `toml:"show,required"`
	Fits       []string        `toml:"fits"`
	Data       string          `toml:"data"`
	Scenario   string          `toml:"scenario"`
	Scenarios  []string        `toml:"scenarios"`
	Grid       string          `toml:"grid"`
	Quantity   quantity.Name   `toml:"quantity"`
	Quantities []quantity.Name `toml:"quantities"`
	Year       *int            `toml:"year"`
	Years      []int           `toml:"years"`
	Intervals  []float64       `toml:"interval"`
	Statistic  statistic       `toml:"statistic"`
	Measures   []string        `toml:"measures"`
	Hindcast   string          `toml:"hindcast"`
	Entries    []string        `toml:"entries"`
	Evidence   study.Evidence  `toml:"evidence"`
	Rounds     []string        `toml:"round"`

	File      string   `toml:"file"`
	Columns   []string `toml:"columns"`
	Headers   []string `toml:"headers"`
	Sheet     string   `toml:"sheet"`
	Decimal   string   `toml:"decimal"`
	Delimiter string   `toml:"delimiter"`
	Encoding  string   `toml:"encoding"`

	readFile func(name string) ([]byte, error)
}

// tabulation is one value of a table's show.
type tabulation struct {
	requires, accepts []string
	build             func(*Builder, *tableBlock, *Table) error
}

var tabulations = map[string]tabulation{
	"fits":   {[]string{"fits"}, []string{"round"}, (*Builder).fitsTable},
	"models": {[]string{"fits"}, []string{"round"}, (*Builder).modelsTable},
	"projections": {
		accepts: []string{"scenarios", "grid", "quantity", "years", "interval", "round"},
		build:   (*Builder).projectionsTable,
	},
	"years": {
		requires: []string{"quantities"},
		accepts:  []string{"data", "scenario", "years", "interval", "statistic", "round"},
		build:    (*Builder).yearsTable,
	},
	"performance": {
		requires: []string{"quantities"},
		accepts:  []string{"scenarios", "grid", "year", "interval", "statistic", "round"},
		build:    (*Builder).performanceTable,
	},
	"file": {
		requires: []string{"file"},
		accepts:  []string{"columns", "headers", "round", "sheet", "decimal", "delimiter", "encoding"},
		build:    (*Builder).fileTable,
	},
	"risk":      {nil, []string{"scenarios", "grid", "measures", "round"}, (*Builder).riskTable},
	"hindcast":  {[]string{"hindcast"}, []string{"round"}, (*Builder).hindcastTable},
	"published": {nil, []string{"entries", "evidence"}, (*Builder).publishedTable},
	"extremes":  {[]string{"entries"}, nil, (*Builder).extremesTable},
}

// none stands in a cell that has no value.
const none = "–"

// Table builds the table that a block declares. readFile finds a file that it names.
func (b *Builder) Table(declaration fault.Excerpt, readFile func(name string) ([]byte, error)) (*Table, error) {
	t := tableBlock{readFile: readFile}
	if _, err := tomlfile.Decode(declaration, &t); err != nil {
		return nil, err
	}
	how, ok := tabulations[t.Show]
	if !ok {
		return nil, t.Of("show").Errorf("%w", fault.Unknown("show", t.Show, slices.Sorted(maps.Keys(tabulations))))
	}
	if err := cmp.Or(
		t.CheckKeys("show = "+t.Show, how.requires, how.accepts, []string{"show"}),
		tomlfile.OneOf(t.Places, "evidence", t.Evidence, study.Evidences...),
		tomlfile.OneOf(t.Places, "statistic", t.Statistic, median, mean),
		checkIntervals(t.Places, t.Intervals, 1),
		t.checkRounds(),
	); err != nil {
		return nil, err
	}
	out := new(Table)
	err := how.build(b, &t, out)
	if err == nil && len(out.Rows) == 0 {
		err = fmt.Errorf("this table of %s has no rows", t.Show)
	}
	if err != nil {
		return nil, t.Of("").Errorf("%w", err)
	}
	return out, nil
}

func (t *tableBlock) checkRounds() error {
	for _, text := range t.Rounds {
		if _, err := live.ParseRounding(text); err != nil {
			return t.Of("round").Errorf("%w", err)
		}
	}
	if n := len(t.Rounds); n > 1 && n != len(t.Quantities)+len(t.Columns)+len(t.Measures) {
		const remedy = "give one for all, or one for each of quantities, measures or columns"
		return t.Of("round").Errorf("round has %d roundings; %s", n, remedy)
	}
	return nil
}

// asked is the author's rounding for the k-th quantity or column, if there is one.
func (t *tableBlock) asked(k int) string {
	if len(t.Rounds) == 0 {
		return ""
	}
	return t.Rounds[k%len(t.Rounds)]
}

// rounding is that one, which has been checked, or else the usual one.
func (t *tableBlock) rounding(k int, usual string) live.Rounding {
	r, _ := live.ParseRounding(cmp.Or(t.asked(k), usual))
	return r
}

func (t *tableBlock) interval() float64 {
	if t.Intervals == nil {
		return usualInterval
	}
	return t.Intervals[0]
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

// findScenarios gives those that are listed, and then those of a grid.
func (b *Builder) findScenarios(ids []string, grid string) ([]*projection.Result, error) {
	if len(ids) == 0 && grid == "" {
		return nil, errors.New(`list the scenarios, as in scenarios = ["ID"], or name a grid`)
	}
	scenarios, err := findAll("scenario", ids, b.Study.Scenarios)
	if err != nil {
		return nil, err
	}
	if grid != "" {
		g, err := study.Find("grid", grid, b.Study.Grids)
		if err != nil {
			return nil, err
		}
		scenarios = append(scenarios, g.Scenarios...)
	}
	results := make([]*projection.Result, len(scenarios))
	for i, s := range scenarios {
		results[i] = b.Projections[s]
	}
	return results, nil
}
