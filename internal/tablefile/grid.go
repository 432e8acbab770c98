package tablefile

import (
	"fmt"
	"math"
	"slices"

	"agulhas/internal/fault"
)

// grid holds the rows by draw and year: exactly one for each.
type grid struct {
	*records
	yearList []int   // rising; a single 0 for a wide table
	rowAt    []int32 // by draw, then year
}

// arrange puts each row in its place, and refuses places with several rows or none.
func (rs *records) arrange() (*grid, error) {
	g := &grid{records: rs}
	var present [latestYear + 1]bool
	for _, year := range rs.years {
		present[year] = true
	}
	var index [latestYear + 1]int16 // of each year in yearList
	for year := range present {
		if present[year] {
			index[year] = int16(len(g.yearList))
			g.yearList = append(g.yearList, year)
		}
	}
	draws, years := len(rs.ids.ids), len(g.yearList)
	const mostPlacesPerRow = 4 // a sparser grid is no table with gaps, and could take much memory
	if int64(draws)*int64(years) > mostPlacesPerRow*int64(len(rs.lines)) {
		return nil, fmt.Errorf("%s: the draws do not share their years: %s and %s have only %s; "+
			"if %s does not number draws, rename it",
			rs.name, count(draws, "draw"), count(years, "year"), count(len(rs.lines), "row"), rs.columns[rs.draw].name)
	}
	g.rowAt = slices.Repeat([]int32{-1}, draws*years)
	var repeats []repeat
	for row, d := range rs.draws {
		at := &g.rowAt[int(d)*years+int(index[rs.years[row]])]
		if *at < 0 {
			*at = int32(row)
		} else {
			repeats = append(repeats, repeat{*at, int32(row)})
		}
	}
	if repeats != nil {
		rs.reportRepeats(repeats)
		return g, nil
	}
	for d := range draws {
		g.checkLength(d)
	}
	return g, nil
}

func (g *grid) checkLength(d int) {
	rows := g.rowAt[d*len(g.yearList):][:len(g.yearList)]
	if !slices.Contains(rows, -1) {
		return
	}
	g.faults.add("draws that lack years", func() error {
		var lacking []int
		for y, row := range rows {
			if row < 0 {
				lacking = append(lacking, g.yearList[y])
			}
		}
		other := slices.Index(g.years, int16(lacking[0]))
		return fault.Place{File: g.name, Line: int(g.lines[slices.Max(rows)])}.Errorf(
			"%s has no row for %s, as %s has on line %d; every draw needs the same years",
			g.ids.ids[d], listRuns(lacking), g.ids.ids[g.draws[other]], g.lines[other])
	})
}

// part is what one file has of a series.
type part struct {
	*Series
	ids      []label  // of its draws; nil if the file gives them none
	names    []string // what the file calls it
	age      int      // or -1
	ageCount int      // how many ages the file has it for, or 0
	ages     []part   // each age of a quantity by age. The part is then the youngest too
}

// parts returns the series of each source that has values.
func (g *grid) parts() ([]part, error) {
	draws, err := g.thinned(g.stanDraws(g.ids.sorted(g.decimal.mark)))
	if err != nil {
		return nil, err
	}
	g.warnOfDivergence(draws)
	var parts []part
	for i, s := range g.sources {
		found, err := g.series(i, draws)
		if err != nil {
			return nil, err
		}
		if found.Series != nil {
			parts = append(parts, found)
		} else if s.ByAge || g.options.Columns[s.Name] != "" {
			return nil, g.noValues(s, g.ageFor(s))
		}
	}
	return parts, g.faults.err(g.name)
}

func (p *plan) noValues(s *source, age int) error {
	return p.headerErrorf("%s has no values%s; every cell of %s is empty or NA",
		s.Name, atAge(age), listColumns(p.memberNames(s)))
}

// series gathers a source's values. Its Series is nil if there are none.
func (g *grid) series(i int, rowDraws []draw) (part, error) {
	s := g.sources[i]
	draws := rowDraws
	if s.shape == byYear {
		draws = make([]draw, len(s.members))
		for d, m := range s.members {
			draws[d] = draw{id: label{number: float64(m.number)}, index: int32(d)}
		}
		var err error
		if draws, err = g.thinned(draws); err != nil {
			return part{}, err
		}
	}
	o, err := g.locate(s, draws)
	if err != nil {
		return part{}, err
	}
	values := make([]float64, len(o.draws)*len(o.years))
	missing := make([]int, len(o.years))
	read := g.values[i]
	width := len(s.members)
	for d, at := range o.draws {
		out := values[d*len(o.years):][:len(o.years)]
		for y, year := range o.years {
			x := math.NaN()
			if year != absent {
				x = read[int(o.grid[at.row+year.row])*width+int(at.column+year.column)]
			}
			out[y] = x
			if math.IsNaN(x) {
				missing[y]++
			}
		}
	}
	g.values[i] = nil // to free the memory before the next source takes its own
	series := &Series{
		Quantity: s.Name, First: o.first, Last: o.first + len(o.years) - 1,
		Draws: len(draws), Values: values, Chains: chainLengths(draws),
		Forecast: g.forecast, Scale: g.options.Scale[s.Name], origins: []origin{o},
	}
	age := g.ageFor(s)
	found := part{Series: g.trimmed(series, missing, s.Name+atAge(age)), names: o.columns, age: age, ageCount: s.ages}
	if g.chosen != nil {
		found.names = g.chosen.names
	}
	if found.Series != nil {
		found.Stem = stemOf(found.names[len(found.names)-1], s.shape != long || g.chosen != nil)
	}
	if g.draw >= 0 && s.shape != byYear {
		found.ids = make([]label, len(draws))
		for d := range draws {
			found.ids[d] = draws[d].id
		}
	}
	return found, nil
}

// stemOf is a name in canonical form, without its year or index if it is one of a family.
func stemOf(name string, inFamily bool) string {
	c := newColumn(name)
	if inFamily && c.number >= 0 {
		return c.stem
	}
	return c.key
}

// locate works out where each draw and year of a source is, within the limits.
func (g *grid) locate(s *source, draws []draw) (origin, error) {
	years := g.yearList
	if s.shape == wide {
		years = make([]int, len(s.members))
		for y, m := range s.members {
			years[y] = m.number
		}
	}
	first, last := years[0], years[len(years)-1]
	switch n := last - first + 1; {
	case n > mostYears:
		return origin{}, fmt.Errorf("%s: %s runs from %d to %d, beyond the limit of %s; correct the year that is wrong",
			g.name, s.Name, first, last, count(mostYears, "year"))
	case len(draws) > g.mostDraws:
		return origin{}, g.drawLimit(g.name)
	case len(draws) > mostValues/n/max(s.ages, 1):
		return origin{}, valueLimit(g.name)
	}
	o := origin{
		file: g.name, columns: g.memberNames(s), lines: g.lines, grid: g.rowAt, first: first,
		draws: make([]position, len(draws)), years: slices.Repeat([]position{absent}, last-first+1),
	}
	for y, year := range years {
		if s.shape == wide {
			o.years[year-first] = position{column: int32(y)}
		} else {
			o.years[year-first] = position{row: int32(y)}
		}
	}
	for d, draw := range draws {
		if s.shape == byYear {
			o.draws[d] = position{column: draw.index}
		} else {
			o.draws[d] = position{row: draw.index * int32(len(g.yearList))}
		}
	}
	return o, nil
}

// refuseGaps records the fault of a year in which only so many of the draws have a value. Projections may have gaps.
func (g *grid) refuseGaps(s *Series, year, have int) {
	firstGap := func() string { return s.Place(slices.IndexFunc(s.Year(year), math.IsNaN), year) }
	switch {
	case s.Yearless():
		g.faults.add("draws that lack "+s.Quantity, func() error {
			return fmt.Errorf("%s: has no %s here, but has in %d of the %s; give it in every draw",
				firstGap(), s.Quantity, have, count(s.Draws, "draw"))
		})
	case !g.projections:
		g.faults.add("years in which some draws lack "+s.Quantity, func() error {
			return fmt.Errorf("%s: %d has no %s here, but has in %d of the %s; give it in every draw or in none",
				firstGap(), year, s.Quantity, have, count(s.Draws, "draw"))
		})
	}
}

// trimmed drops the years without values from a series' ends, and returns nil if
// that leaves none. missing counts, for each year, the draws that have no value.
func (g *grid) trimmed(s *Series, missing []int, name string) *Series {
	var empty []int
	from, to := len(missing), 0
	for y, n := range missing {
		if n == s.Draws {
			empty = append(empty, s.First+y)
			continue
		}
		from, to = min(from, y), y+1
		if n > 0 {
			g.refuseGaps(s, s.First+y, s.Draws-n)
		}
	}
	switch {
	case to == 0:
		g.leaveOut(g.name, "%s, which has no values", name)
		return nil
	case len(empty) == 1:
		g.leaveOut(g.name, "%d has no %s", empty[0], name)
	case len(empty) > 1:
		g.leaveOut(g.name, "%s have no %s", listRuns(empty), name)
	}
	if n := to - from; n < len(missing) {
		for d := range s.Draws {
			copy(s.Values[d*n:], s.Values[d*len(missing):][from:to])
		}
		s.First, s.Last = s.First+from, s.First+to-1
		s.Values = s.Values[:s.Draws*n]
	}
	return s
}
