package pipeline

import (
	"fmt"
	"io"
	"os"
	"strings"

	"agulhas/internal/tablefile"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// TableOptions says how to read files outside a study. Its fields are the keys
// of a study's data section.
type TableOptions struct {
	Columns    map[string]string  `name:"column" placeholder:"QUANTITY=NAME" mapsep:"none" help:"A quantity's column, its columns' prefix, or a pattern with {i}. Repeatable."`
	Where      map[string]string  `placeholder:"COLUMN=VALUE" mapsep:"none" help:"Keep only these rows. Repeatable."`
	Scale      map[string]float64 `placeholder:"QUANTITY=FACTOR" mapsep:"none" help:"Multiply a quantity, as by 0.001 for tonnes. Repeatable."`
	FirstYear  *int               `placeholder:"YEAR" help:"The year of index 1, where columns are numbered."`
	YearColumn string             `placeholder:"NAME" help:"The column of years."`
	DrawColumn string             `placeholder:"NAME" help:"The column of draws."`
	BurnIn     int                `placeholder:"N" help:"Drop each chain's first N draws."`
	Thin       int                `placeholder:"N" help:"Keep every Nth draw."`
	Sheet      string             `placeholder:"NAME" help:"The sheet of a workbook."`
	Decimal    string             `placeholder:"MARK" help:"The decimal mark, a point or a comma."`
	Delimiter  string             `placeholder:"MARK" help:"What separates columns."`
	Encoding   string             `placeholder:"NAME" help:"The code page, such as windows-1252."`
	// Years, if given, is the first and the last year to keep.
	Years  []int             `kong:"-"`
	Derive map[string]string `placeholder:"QUANTITY=FORMULA" mapsep:"none" help:"Derive a quantity within each draw, as depletion=ssb/ssb0. Repeatable."`
	ByAge  []string          `placeholder:"QUANTITY" help:"Read a quantity by age. Repeatable."`
}

func (o TableOptions) data(id string) *study.Data {
	d := &study.Data{Years: o.Years, QuantityFiles: map[string][]string{}, Options: tablefile.Options{
		Columns: o.Columns, Where: o.Where, Scale: o.Scale,
		FirstYear: o.FirstYear, YearColumn: o.YearColumn, DrawColumn: o.DrawColumn,
		BurnIn: o.BurnIn, Thin: o.Thin,
		Sheet: o.Sheet, Decimal: o.Decimal, Delimiter: o.Delimiter, Encoding: o.Encoding,
	}}
	d.ID, d.ByAge = id, o.ByAge
	return d
}

// lone is some files, as the one table of a study of their own.
type lone struct {
	data  *study.Data
	files []tablefile.File
	study *study.Study
}

// find looks for the files, each of which may be written QUANTITY=FILE.
func (o TableOptions) find(names []string) (*lone, error) {
	l := &lone{data: o.data(strings.Join(names, " and ")), files: make([]tablefile.File, len(names))}
	for i, name := range names {
		_, notAFile := os.Stat(folder.NativePath("", name)) // a file's own name may have an = in it
		q, rest, hasEquals := strings.Cut(name, "=")
		if hasEquals && notAFile != nil && quantity.Name(q).Check() == nil {
			name = rest
			l.files[i].Quantity = q
			l.data.QuantityFiles[q] = append(l.data.QuantityFiles[q], name)
		}
		path := folder.NativePath("", name)
		if _, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("cannot open %s: %w", name, output.Cause(err))
		}
		l.files[i].Name = name
		l.files[i].Open = func() (io.ReadCloser, error) { return os.Open(path) }
	}
	return l, nil
}

// read reads the files, with the columns that some derived quantities and fits need.
func (l *lone) read(r Reporter, derive map[string]string, fits ...*study.Fit) (t *estimates.Table, err error) {
	if l.study, err = study.LoneData(l.data, derive, fits...); err != nil {
		return nil, err
	}
	if t, err = estimates.Read(l.data, l.files); err != nil {
		return nil, err
	}
	if err := (estimates.Tables{l.data: t}).CheckMentions(l.study); err != nil {
		return nil, err
	}
	for _, q := range l.study.Quantities.Derived() {
		if _, err := t.Series(q.Name); err != nil {
			return nil, q.Place.Errorf("%w", err)
		}
	}
	for _, warning := range t.Warnings {
		r.Warn(warning)
	}
	return t, nil
}
