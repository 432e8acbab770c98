// Package tablefile reads estimates, as people save them, into quantities by draw and year.
//
// Every file becomes delimited text, and then goes through the same steps, which Read lists.
// Where a file could mean two things, it is refused with the setting that would decide.
//
// Three parts are hand-written. The scanner splits at runs of blanks, which encoding/csv cannot, and allocates nothing
// for a row. Numbers have decimal commas and separators of thousands, which strconv does not take. A sheet's XML is
// read tag by tag, since encoding/xml takes many times as long.
package tablefile

import "io"

// Limits, which docs/tables.md states.
const (
	mostBytes       = 1 << 30 // of a table's files together, unpacked
	mostDraws       = 100_000 // after burn-in and thinning
	mostSimulations = 1_000_000
	mostYears       = 2_000      // from a series' first to its last
	mostValues      = 25_000_000 // draws × years × ages of one quantity
	mostAges        = 200
	mostColumns     = 1 << 20

	earliestYear, latestYear = 1700, 9999
)

// Quantity is something that a table may hold, and the values it may take.
type Quantity struct {
	Name     string
	Unit     string
	Min, Max float64 // values outside are faults
	// UsualMin and UsualMax bound a believable median. Beyond them the reader
	// warns that a scale factor may have been forgotten. Zero means no bound.
	UsualMin, UsualMax float64
	// MayLackYears lets one column, in a file with no year column, be a value for each draw.
	MayLackYears bool
	// ByAge asks for a series for each age, from a column of ages or from a column for each.
	ByAge bool
}

// File is one file of a table.
type File struct {
	Name string // as messages give it
	Open func() (io.ReadCloser, error)
	// Quantity says what the file holds, where its header does not (one file a quantity).
	Quantity string
}

// Options are the settings that decide how files are read. The study file has
// each under its toml key, and the command line as a flag (--burn-in).
type Options struct {
	Columns    map[string]string  `toml:"columns"` // quantity → column, prefix of columns, or pattern with {i}
	Where      map[string]string  `toml:"where"`   // column → value of the rows to keep
	Scale      map[string]float64 `toml:"scale"`   // quantity → factor
	FirstYear  *int               `toml:"first_year"`
	YearColumn string             `toml:"year_column"`
	DrawColumn string             `toml:"draw_column"`
	BurnIn     int                `toml:"burn_in"` // draws dropped from each chain
	Thin       int                `toml:"thin"`
	Sheet      string             `toml:"sheet"`
	Decimal    string             `toml:"decimal"` // "." or ","
	Delimiter  string             `toml:"delimiter"`
	Encoding   string             `toml:"encoding"`
}

// Table is what some files hold together. All its series have the same number
// of draws, or one.
type Table struct {
	Series   []*Series // in the order of the quantities asked for
	Aged     []*Aged   // likewise, of those that are by age
	Reading  []string  // what each file was taken to be, a sentence each
	LeftOut  []string  // columns, rows and years that were not used
	Notes    []string  // those of LeftOut that are rows within the table, and that no setting asked to leave out
	Warnings []string
}

// Request says what to look for.
type Request struct {
	Files      []File
	Quantities []Quantity
	Options    Options
	// Projections marks another program's simulations: a draw is then a
	// simulation, their limit is 1,000,000, and single values may be missing.
	Projections bool
}

// Find returns the quantity's series, or nil.
func (t *Table) Find(quantity string) *Series {
	for _, s := range t.Series {
		if s.Quantity == quantity {
			return s
		}
	}
	return nil
}
