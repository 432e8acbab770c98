package tablefile

import (
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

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
		seen[filepath.Clean(f.Name)] = true
		if f.Quantity != "" {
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
		refuse(factor <= 0 || math.IsNaN(factor) || math.IsInf(factor, 0),
			"scale (--scale) of %s is %g; it must be a number above 0", name, factor)
	}
	if o.FirstYear != nil {
		refuse(!isYear(*o.FirstYear),
			"first_year (--first-year) is %d; it must be a year from %d to %d", *o.FirstYear, earliestYear, latestYear)
	}
	refuse(o.BurnIn < 0, "burn_in (--burn-in) is %d; it must be 0 or more", o.BurnIn)
	refuse(o.Thin < 0, "thin (--thin) is %d; it must be 1 or more", o.Thin)
	refuse(o.Decimal != "" && o.Decimal != "." && o.Decimal != ",", "%q is no decimal mark; %s", o.Decimal, setDecimal)
	refuse(delimiters[o.Delimiter] == nil,
		`%q is no delimiter; set delimiter (--delimiter) to ",", ";", "|", "tab" or "blank"`, o.Delimiter)
	refuse(o.YearColumn != "" && o.YearColumn == o.DrawColumn,
		"year_column (--year-column) and draw_column (--draw-column) are both %q; change one", o.YearColumn)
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

// checkNamedSources refuses an entry of Columns, or a quantity by age, that no file has.
func (r *reader) checkNamedSources(plans []*plan) error {
	var faults fault.List
	for _, q := range r.quantities {
		isSource := func(s *source) bool { return s.Name == q.Name }
		switch {
		case slices.ContainsFunc(plans, func(p *plan) bool { return slices.ContainsFunc(p.sources, isSource) }):
		case q.ByAge:
			idle := slices.IndexFunc(plans, func(p *plan) bool { return p.sources == nil })
			faults.Add(plans[max(idle, 0)].noAges(q.Name))
		case r.options.Columns[q.Name] != "":
			faults.Add(notFound(plans, q.Name, r.options.Columns[q.Name]))
		}
	}
	return faults.Err()
}

// warnOfIdleSettings names the settings that changed nothing, as their author expected otherwise.
func (r *reader) warnOfIdleSettings(sheets []*sheet) {
	warn := func(idle bool, format string, args ...any) {
		if idle {
			r.warn(sheets[0].name, format, args...)
		}
	}
	o := r.options
	warn(o.FirstYear != nil && !r.usedFirstYear,
		"first_year (--first-year) has no effect, as the table gives its own years")
	warn((o.BurnIn > 0 || o.Thin > 1) && !r.usedThinning,
		"burn_in (--burn-in) and thin (--thin) have no effect on a single draw")
	anyWorkbook := slices.ContainsFunc(sheets, func(s *sheet) bool { return s.workbook })
	warn(o.Sheet != "" && !anyWorkbook, "sheet (--sheet) has no effect, as this is no workbook")
	for _, name := range slices.Sorted(maps.Keys(o.Scale)) {
		lacks := r.table.Find(name) == nil && r.table.FindAged(name) == nil
		warn(lacks, "scale (--scale) has no effect on %s, which the table lacks", name)
	}
}
