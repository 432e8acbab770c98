package table

import "math"

// Series is one quantity by draw and year. Its first and last years have values.
type Series struct {
	Quantity    string
	First, Last int
	Draws       int
	// Values holds the draws one after another, each First to Last. A year is
	// NaN in every draw or in none, unless the table is one of projections.
	Values []float64

	file string
}

func (s *Series) years() int { return s.Last - s.First + 1 }

// Draw returns draw d's values from First to Last, not copied. d counts from 0, modulo Draws.
func (s *Series) Draw(d int) []float64 {
	n := s.years()
	start := d % s.Draws * n
	return s.Values[start : start+n : start+n]
}

// At returns draw d's value (d modulo Draws), or NaN for a year outside the series.
func (s *Series) At(d, year int) float64 {
	if year < s.First || year > s.Last {
		return math.NaN()
	}
	return s.Values[d%s.Draws*s.years()+year-s.First]
}

// Year returns a new slice of every draw's value in the year.
func (s *Series) Year(year int) []float64 {
	values := make([]float64, s.Draws)
	for d := range values {
		values[d] = s.At(d, year)
	}
	return values
}

// Place says where a value stands, for a message: "file.csv:12, column move", or at least the file and column.
func (s *Series) Place(_, _ int) string { return s.file + ", column " + s.Quantity }
