package tablefile

import (
	"fmt"
	"math"
	"slices"

	"agulhas/internal/fault"
)

// Series is one quantity by draw and year. Its first and last years have values.
// Both are 0 for a quantity with no years.
type Series struct {
	Quantity    string
	First, Last int
	Draws       int
	// Values holds the draws one after another, each First to Last. A year is
	// NaN in every draw or in none, unless the table is one of projections.
	Values []float64
	// Chains has the number of draws in each chain, in order. A file that names no chains is one.
	Chains []int
	// Forecast is zero unless the file shows that it runs on beyond its history.
	Forecast Forecast
	// Stem is what the file calls the quantity, in lower case and without any year: ssb for SSB_1994.
	Stem string
	// Scale is the factor that the setting of scale gave it, or 0.
	Scale float64

	origins []origin // a file each, in the order of the draws
}

func (s *Series) years() int { return s.Last - s.First + 1 }

// Yearless says whether the series has just one value a draw.
func (s *Series) Yearless() bool { return s.Last == 0 }

// Within returns the series in some years only, less any empty years at its
// ends. It returns nil if that leaves none.
func (s *Series) Within(first, last int) *Series {
	if s.Yearless() {
		return s
	}
	empty := func(year int) bool {
		return !slices.ContainsFunc(s.Year(year), func(x float64) bool { return !math.IsNaN(x) })
	}
	first, last = max(first, s.First), min(last, s.Last)
	for first <= last && empty(first) {
		first++
	}
	for first <= last && empty(last) {
		last--
	}
	switch {
	case first > last:
		return nil
	case first == s.First && last == s.Last:
		return s
	}
	kept := *s
	kept.First, kept.Last = first, last
	kept.Values = make([]float64, 0, s.Draws*(last-first+1))
	for d := range s.Draws {
		kept.Values = append(kept.Values, s.Draw(d)[first-s.First:last-s.First+1]...)
	}
	return &kept
}

// Draw returns draw d's values from First to Last, not copied. d counts from 0, modulo Draws.
func (s *Series) Draw(d int) []float64 {
	n := s.years()
	start := d % s.Draws * n
	return s.Values[start : start+n : start+n]
}

// At returns draw d's value (d modulo Draws), or NaN for a year outside the series.
func (s *Series) At(d, year int) float64 {
	d = int(uint32(d) % uint32(s.Draws)) // which is quicker in 32 bits
	if s.Yearless() {
		return s.Values[d]
	}
	if year < s.First || year > s.Last {
		return math.NaN()
	}
	return s.Values[d*s.years()+year-s.First]
}

// Year returns a new slice of every draw's value in the year.
func (s *Series) Year(year int) []float64 {
	values := make([]float64, s.Draws)
	for d := range values {
		values[d] = s.At(d, year)
	}
	return values
}

// Place says where a value stands, for a message: "file.csv:12, column move", or at least the file.
func (s *Series) Place(d, year int) string {
	d %= s.Draws
	for _, o := range s.origins {
		if d < len(o.draws) {
			return o.place(d, year)
		}
		d -= len(o.draws)
	}
	return s.Quantity
}

// origin maps a series to the cells of one file. Whatever the file's shape, a
// value's position is the sum of its draw's position and its year's.
type origin struct {
	file    string
	columns []string // the quantity's
	lines   []int32  // of the rows that were read
	grid    []int32  // those rows, by draw and then year
	draws   []position
	years   []position // from first on
	first   int
}

// position indexes an origin's grid and columns.
type position struct{ row, column int32 }

// absent is the position of a year that the file passes over.
var absent = position{-1, -1}

func (o *origin) place(d, year int) string {
	y := year - o.first
	if y >= 0 && y < len(o.years) && o.years[y] != absent {
		line := o.lines[o.grid[o.draws[d].row+o.years[y].row]]
		return cellPlace(o.file, int(line), o.columns[o.draws[d].column+o.years[y].column])
	}
	if len(o.columns) == 1 {
		return cellPlace(o.file, 0, o.columns[0])
	}
	return o.file
}

func cellPlace(file string, line int, column string) string {
	return fmt.Sprintf("%s, column %s", fault.Place{File: file, Line: line}, column)
}
