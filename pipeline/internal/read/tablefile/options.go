package tablefile

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// delimiters gives the candidates for each value of the setting, the likelier first.
var delimiters = map[string][]byte{
	"":  {'\t', ';', ',', '|', blanks},
	",": {','}, "comma": {','},
	";": {';'}, "semicolon": {';'},
	"\t": {'\t'}, `\t`: {'\t'}, "tab": {'\t'},
	" ": {blanks}, "blank": {blanks}, "space": {blanks},
	"|": {'|'},
}

// checkRequest refuses what is wrong whatever the files hold.
func (r *reader) checkRequest(files []File) error {
	var faults fault.List
	refuse := func(wrong bool, format string, args ...any) {
		if wrong {
			faults.Add(fmt.Errorf(format, args...))
		}
	}
	checkQuantity := func(setting, name string) {
		if !slices.Contains(r.quantityNames(), name) {
			faults.Add(fmt.Errorf("%s: %w", setting, fault.Unknown("quantity", name, r.quantityNames())))
		}
	}
	o := r.options
	refuse(len(files) == 0, "the table has no file; name at least one")
	refuse(len(r.quantities) == 0, "no quantity was asked for")
	seen := map[string]bool{}
	for _, f := range files {
		refuse(seen[filepath.Clean(f.Name)], "%s: is given twice; give each file once", f.Name)
		if seen[filepath.Clean(f.Name)] = true; f.Quantity != "" {
			checkQuantity(f.Name, f.Quantity)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Columns)) {
		checkQuantity("columns (--column)", name)
		refuse(o.Columns[name] == "", "columns (--column) names no column for %s", name)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Scale)) {
		checkQuantity("scale (--scale)", name)
		factor := o.Scale[name]
		refuse(factor <= 0 || math.IsNaN(factor) || math.IsInf(factor, 0), "scale (--scale) of %s is %g; it must be a number above 0", name, factor)
	}
	if o.FirstYear != nil {
		refuse(!isYear(*o.FirstYear), "first_year (--first-year) is %d; it must be a year from %d to %d", *o.FirstYear, earliestYear, latestYear)
	}
	refuse(o.BurnIn < 0, "burn_in (--burn-in) is %d; it must be 0 or more", o.BurnIn)
	refuse(o.Thin < 0, "thin (--thin) is %d; it must be 1 or more", o.Thin)
	refuse(o.Decimal != "" && o.Decimal != "." && o.Decimal != ",", "%q is no decimal mark; %s", o.Decimal, setDecimal)
	refuse(delimiters[o.Delimiter] == nil, `%q is no delimiter; set delimiter (--delimiter) to ",", ";", "|", "tab" or "blank"`, o.Delimiter)
	refuse(o.YearColumn != "" && o.YearColumn == o.DrawColumn, "year_column (--year-column) and draw_column (--draw-column) are both %q; change one", o.YearColumn)
	return faults.Err()
}

// checkKeyColumns refuses a setting that names a column which no file has.
func (r *reader) checkKeyColumns(sheets []*sheet) error {
	var faults fault.List
	check := func(setting, name string) {
		if !slices.ContainsFunc(sheets, func(s *sheet) bool { return named(s.columns, name) != nil }) {
			faults.Add(noSuchColumn(sheets, setting, name, (*sheet).names))
		}
	}
	if r.options.YearColumn != "" {
		check("year_column (--year-column)", r.options.YearColumn)
	}
	if r.options.DrawColumn != "" {
		check("draw_column (--draw-column)", r.options.DrawColumn)
	}
	for _, name := range slices.Sorted(maps.Keys(r.options.Where)) {
		check("where (--where)", name)
	}
	return faults.Err()
}

// checkNamedSources refuses an entry of Columns that no file has.
func (r *reader) checkNamedSources(plans []*plan) error {
	sheets := make([]*sheet, len(plans))
	for i, p := range plans {
		sheets[i] = p.sheet
	}
	var faults fault.List
	for _, quantity := range slices.Sorted(maps.Keys(r.options.Columns)) {
		name := r.options.Columns[quantity]
		if slices.ContainsFunc(plans, func(p *plan) bool {
			return slices.ContainsFunc(p.sources, func(s *source) bool { return s.Name == quantity })
		}) {
			continue
		}
		switch at := slices.IndexFunc(plans, func(p *plan) bool { return named(p.columns, name) != nil || family(p.columns, name) != nil }); {
		case at < 0 && len(plans) == 1 && plans[0].hasIndices(name):
			faults.Add(plans[0].headerErrorf("the columns of %q have several indices; in columns (--column), write a column's name "+
				"with {i} for the index of the year, as in %s=%s.{i}.1", name, quantity, name))
		case at < 0:
			faults.Add(noSuchColumn(sheets, "columns (--column)", name, (*sheet).sourceNames))
		case plans[at].year < 0 && named(plans[at].columns, name) != nil && plans[at].hasDatedColumn():
			faults.Add(plans[at].headerErrorf("column %q has no years, and %s needs them; give it to a quantity of your own, as in b0=%s", name, quantity, name))
		case plans[at].year < 0 && !plans[at].hasDatedColumn():
			faults.Add(plans[at].noYears())
		default:
			faults.Add(plans[at].headerErrorf("%q is neither a column beside a year column, nor what stands before the years or draws 1, 2, 3… "+
				"in columns' names; change columns (--column) for %s. The columns are %s", name, quantity, listColumns(plans[at].names())))
		}
	}
	return faults.Err()
}

// hasIndices holds for z if there are columns such as z.1.2 or z[1,2].
func (s *sheet) hasIndices(name string) bool {
	return slices.ContainsFunc(s.columns, func(c column) bool {
		stem, n := cutNumber(strings.TrimRight(c.stem, ",_"))
		return c.number >= 0 && !isYear(c.number) && n >= 0 && stem == canonical(name)
	})
}

func noSuchColumn(sheets []*sheet, setting, name string, namesOf func(*sheet) []string) error {
	var files, names []string
	for _, s := range sheets {
		files, names = append(files, fault.Place{File: s.name, Line: s.headerLine}.String()), append(names, namesOf(s)...)
	}
	return fmt.Errorf("%s: no column %q, which %s names; %s", list(files), name, setting, fault.Suggest(name, names))
}

// warnOfIdleSettings names the settings that changed nothing, as their author expected otherwise.
func (r *reader) warnOfIdleSettings(sheets []*sheet) {
	warn := func(idle bool, format string, args ...any) {
		if idle {
			r.warn(sheets[0].name, format, args...)
		}
	}
	o := r.options
	warn(o.FirstYear != nil && !r.usedFirstYear, "first_year (--first-year) has no effect, as the table gives its own years")
	warn((o.BurnIn > 0 || o.Thin > 1) && !r.usedThinning, "burn_in (--burn-in) and thin (--thin) have no effect on a single draw")
	warn(o.Sheet != "" && !slices.ContainsFunc(sheets, func(s *sheet) bool { return s.workbook }), "sheet (--sheet) has no effect, as this is no workbook")
	for _, name := range slices.Sorted(maps.Keys(o.Scale)) {
		warn(r.table.Find(name) == nil, "scale (--scale) has no effect on %s, which the table lacks", name)
	}
}
