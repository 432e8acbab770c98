package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/project/projection"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Table is a generated table. Its text is inline Markdown.
type Table struct {
	// Header may have cells such as "Biomass // Median", whose first part spans the columns that share it.
	Header []string
	Rows   [][]Cell

	stubs int // in a table of scenarios, the number of columns that name the rows
}

// Cell is a table's cell, and the numbers that its text rounds.
type Cell struct {
	Text    string
	Numbers []summary.Estimate
	// Simulated means that the numbers' errors are those of simulation.
	Simulated bool
	Rough     live.Rough
	Uses      provenance.Uses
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

// remarks is a cell of those remarks that are not empty.
func remarks(all ...string) Cell {
	made := slices.DeleteFunc(all, func(remark string) bool { return remark == "" })
	return words(strings.Join(made, "; "))
}

func number(round live.Rounding, x float64) Cell {
	if math.IsNaN(x) {
		return words(none)
	}
	return Cell{Text: round.Number(x), Numbers: []summary.Estimate{{Value: x}}}
}

// spanMark divides a header into its group and its column.
const spanMark = " // "

// spanned is the heading of a column within a group.
func spanned(group, column string) string { return group + spanMark + column }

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
	Data       []string        `toml:"data"`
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
	Headers    []string        `toml:"headers"`

	Groups   map[string][]string `toml:"groups"`
	RowNames []string            `toml:"rows"`

	File      string   `toml:"file"`
	Columns   []string `toml:"columns"`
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
		accepts: []string{"scenarios", "grid", "groups", "rows", "quantity", "years", "interval", "round"},
		build:   (*Builder).projectionsTable,
	},
	"years": {
		requires: []string{"quantities"},
		accepts:  []string{"data", "scenario", "years", "interval", "statistic", "round"},
		build:    (*Builder).yearsTable,
	},
	"quantities": {
		requires: []string{"quantities"},
		accepts:  []string{"data", "scenario", "year", "interval", "statistic", "round"},
		build:    (*Builder).quantitiesTable,
	},
	"performance": {
		requires: []string{"quantities"},
		accepts:  []string{"scenarios", "grid", "groups", "rows", "year", "interval", "statistic", "round"},
		build:    (*Builder).performanceTable,
	},
	"file": {
		requires: []string{"file"},
		accepts:  []string{"columns", "round", "sheet", "decimal", "delimiter", "encoding"},
		build:    (*Builder).fileTable,
	},
	"risk":      {nil, []string{"scenarios", "grid", "groups", "rows", "measures", "round"}, (*Builder).riskTable},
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
		t.CheckKeys("show = "+t.Show, how.requires, how.accepts, []string{"show", "headers"}),
		tomlfile.OneOf(t.Places, "evidence", t.Evidence, study.Evidences...),
		tomlfile.OneOf(t.Places, "statistic", t.Statistic, median, mean),
		checkIntervals(t.Places, t.Intervals, 1),
		t.checkRounds(),
		t.listGroups(),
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
	if t.Has("groups") {
		t.sideBySide(out)
	}
	if err := t.rehead(out); err != nil {
		return nil, t.Of("headers").Errorf("%w", err)
	}
	return out, nil
}

// sourceOf finds the one table or scenario that a block names.
func (b *Builder) sourceOf(t *tableBlock) (*source, error) {
	switch len(t.Data) {
	case 0:
		return b.source("", t.Scenario)
	case 1:
		return b.source(t.Data[0], t.Scenario)
	}
	const remedy = `to use several, give the study a [data.ID] with join = ["%s"], and name that`
	return nil, fmt.Errorf("data names one table here; "+remedy, strings.Join(t.Data, `", "`))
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
