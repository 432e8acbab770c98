package tablefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/textfile"
)

// reader holds what the files of one table share.
type reader struct {
	quantities  []Quantity
	options     Options
	projections bool
	anyTable    bool // it need have no years or numbers
	mostDraws   int
	room        int64 // bytes that further files may have

	table                       Table
	usedFirstYear, usedThinning bool
}

// Read reads the files as one table. Files with the same quantities are chains;
// files with different quantities are joined.
//
// Each step takes all the files, so that their faults are reported together: find
// the header (a sheet), say what the columns are (a plan), read the rows (records),
// arrange them by draw and year (a grid), and join.
func Read(request Request) (*Table, error) {
	r := &reader{
		quantities: request.Quantities, options: request.Options, projections: request.Projections,
		mostDraws: mostDraws, room: mostBytes,
	}
	if r.projections {
		r.mostDraws = mostSimulations
	}
	files := request.Files
	if err := r.checkRequest(files); err != nil {
		return nil, err
	}
	sheets, err := forEach(len(files), func(i int) (*sheet, error) { return r.open(files[i]) })
	if err != nil {
		return nil, err
	}
	if err := r.checkKeyColumns(sheets); err != nil {
		return nil, err
	}
	plans, err := forEach(len(files), func(i int) (*plan, error) {
		p, err := r.newPlan(sheets[i], files[i].Quantity)
		if err != nil {
			return nil, err
		}
		return p, p.checkCalculated()
	})
	if err != nil {
		return nil, err
	}
	if err := r.checkNamedSources(plans); err != nil {
		return nil, err
	}
	if err := checkCopies(plans); err != nil {
		return nil, err
	}
	parts, err := forEach(len(files), func(i int) ([]part, error) { return plans[i].read(files[i].Quantity) })
	if err != nil {
		return nil, err
	}
	if err := r.join(parts); err != nil {
		return nil, err
	}
	r.warnOfIdleSettings(sheets)
	return &r.table, nil
}

func forEach[T any](n int, step func(int) (T, error)) ([]T, error) {
	var faults fault.List
	results := make([]T, n)
	for i := range results {
		var err error
		results[i], err = step(i)
		faults.Add(err)
	}
	return results, faults.Err()
}

// open finds the table in a file.
func (r *reader) open(f File) (*sheet, error) {
	raw, packed, err := unpack(f, r.room)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	var s *sheet
	if strings.HasPrefix(raw, zipMagic) {
		s, err = r.openWorkbook(f.Name, raw)
	} else {
		s, err = r.openText(f.Name, raw, packed)
	}
	if err != nil {
		return nil, err
	}
	if s.rank == oversized {
		return nil, fmt.Errorf("%s: has more than the limit of %s; save fewer", f.Name, count(mostColumns, "column"))
	}
	if !r.anyTable {
		r.joinHeaderRows(s)
		s.headRepeatedNames()
	}
	return s, nil
}

func (r *reader) openText(name, raw string, packed bool) (*sheet, error) {
	r.room -= int64(len(raw))
	text, err := textfile.Decode(name, raw, r.options.Encoding)
	if err != nil {
		return nil, err
	}
	s := r.findTable(name, text.Content, delimiters[r.options.Delimiter])
	if s == nil {
		return nil, fmt.Errorf("%s: %w", name, errEmpty)
	}
	s.form = text.Encoding + " text"
	if text.Warning != "" {
		s.form += " (assumed; encoding (--encoding) names another)"
	}
	if packed {
		s.form += " in gzip"
	}
	return s, nil
}

// read returns the series that the file holds. given is its File's Quantity.
func (p *plan) read(given string) ([]part, error) {
	if len(p.sources) == 0 {
		return nil, p.noSources(given)
	}
	if rows := p.rows(); !rows.next() {
		return nil, p.headerErrorf("the header has no rows below it; save the table again")
	}
	var first *records
	var parts []part
	for _, pass := range p.passes() {
		rs, found, err := pass.readParts()
		if err != nil {
			return nil, err
		}
		first = cmp.Or(first, rs)
		parts = append(parts, found...)
	}
	if parts == nil {
		return nil, p.noValues(p.sources[len(p.sources)-1], -1)
	}
	if parts = p.gatherAges(parts); parts == nil {
		return nil, p.headerErrorf("each of its quantities differs by age; %s", setByAge)
	}
	p.noteUnusedNames()
	p.table.Reading = append(p.table.Reading, first.describe(parts))
	for _, found := range parts {
		found.Forecast = cmp.Or(found.Forecast, p.forecastInNames())
		found.Forecast.StartIsEstimated = found.Forecast.StartIsEstimated && openingBiomass.MatchString(found.Stem)
	}
	return parts, nil
}

// readParts goes through the rows, and returns the series of each source that has values.
func (p *plan) readParts() (rs *records, parts []part, err error) {
	if p.decimal, err = p.findDecimal(); err != nil {
		return nil, nil, err
	}
	if rs, err = p.readRows(); err != nil {
		return nil, nil, err
	}
	if rs.misshapen {
		return nil, nil, rs.faults.err(p.name)
	}
	if err := cmp.Or(rs.checkRowsAreDraws(), rs.checkLabels()); err != nil {
		return nil, nil, err
	}
	ages, err := rs.splitAges()
	if err != nil {
		return nil, nil, err
	}
	grids := make([]*grid, len(ages))
	for i, age := range ages {
		grids[i], err = age.arrange()
		if err := cmp.Or(err, age.faults.err(p.name)); err != nil {
			return nil, nil, err
		}
	}
	if p.chosen == nil || p.chosen.first {
		rs.noteLeftOut()
		rs.noteOmissions()
		rs.warnOfSampler()
	}
	for _, g := range grids {
		found, err := g.parts()
		if err != nil {
			return nil, nil, err
		}
		parts = append(parts, found...)
	}
	return rs, parts, nil
}

func (r *reader) quantityNames() []string {
	names := make([]string, len(r.quantities))
	for i, q := range r.quantities {
		names[i] = q.Name
	}
	return names
}

func (r *reader) leaveOut(file, format string, args ...any) {
	if note := file + ": " + fmt.Sprintf(format, args...); !slices.Contains(r.table.LeftOut, note) {
		r.table.LeftOut = append(r.table.LeftOut, note)
	}
}

// note records something left out, as leaveOut does, and has every command mention it.
func (r *reader) note(file, format string, args ...any) {
	r.leaveOut(file, format, args...)
	r.table.Notes = append(r.table.Notes, file+": "+fmt.Sprintf(format, args...))
}

func (r *reader) warn(file, format string, args ...any) {
	if warning := file + ": " + fmt.Sprintf(format, args...); !slices.Contains(r.table.Warnings, warning) {
		r.table.Warnings = append(r.table.Warnings, warning)
	}
}
