package tablefile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
)

// join makes one series of each quantity from the parts that each file gave.
func (r *reader) join(files [][]part) error {
	if err := checkOverlaps(files); err != nil {
		return err
	}
	all := slices.Concat(files...)
	var faults fault.List
	var leader part // the first with several draws
	for _, q := range r.quantities {
		chains := slices.DeleteFunc(slices.Clone(all), func(p part) bool { return p.Quantity != q.Name })
		if len(chains) == 0 {
			continue
		}
		wholes, err := r.concatenateAges(chains)
		if err != nil {
			faults.Add(err)
			continue
		}
		if first := wholes[0]; first.Draws > 1 && leader.Series == nil {
			leader = first
		} else if first.Draws > 1 {
			faults.Add(checkSameDraws(leader, first))
		}
		var series []*Series
		for _, whole := range wholes {
			if warning := oddMagnitude(whole.Series, q); warning != "" {
				r.warn(whole.files(), "%s", warning)
			}
			if warning := sentinelWarning(whole.Series); warning != "" {
				r.table.Warnings = append(r.table.Warnings, warning)
			}
			series = append(series, whole.Series)
		}
		if q.ByAge {
			r.table.Aged = append(r.table.Aged, &Aged{FirstAge: chains[0].age, Series: series})
		} else {
			r.table.Series = append(r.table.Series, series...)
		}
	}
	return faults.Err()
}

// checkCopies refuses a chain that is given twice under two names, as its draws would count double.
func checkCopies(plans []*plan) error {
	type chain struct{ quantity, text string }
	names := map[chain]string{}
	for _, p := range plans {
		if len(plans) == 1 || len(p.sources) == 0 {
			continue
		}
		c := chain{p.sources[0].Name, p.body.text}
		if first, seen := names[c]; seen {
			return fmt.Errorf("%s: is the same as %s; give each chain once", p.name, first)
		}
		names[c] = p.name
	}
	return nil
}

// checkOverlaps refuses two files that share some of their quantities but not all.
func checkOverlaps(files [][]part) error {
	owners := map[string][]part{}
	for _, file := range files {
		for _, p := range file {
			owner, shared := owners[p.Quantity]
			if !shared {
				owners[p.Quantity] = file
			} else if quantitiesOf(owner) != quantitiesOf(file) {
				return fmt.Errorf("%s: has %s, but %s has %s; "+
					"files must have the same quantities (as chains) or none in common",
					p.files(), quantitiesOf(file), owner[0].files(), quantitiesOf(owner))
			}
		}
	}
	return nil
}

func quantitiesOf(file []part) string {
	names := make([]string, len(file))
	for i, p := range file {
		names[i] = p.title()
	}
	return list(names)
}

func (p part) files() string {
	names := make([]string, len(p.origins))
	for i, o := range p.origins {
		names[i] = o.file
	}
	return strings.Join(names, " + ")
}

// concatenateAges concatenates the chains of each age, or just once for a quantity that has none.
func (r *reader) concatenateAges(chains []part) (wholes []part, err error) {
	first := chains[0]
	if first.ages == nil {
		whole, err := r.concatenate(chains)
		return []part{whole}, err
	}
	values := 0
	for _, c := range chains {
		if c.title() != first.title() {
			return nil, fmt.Errorf("%s: has %s, but %s has %s; chains need the same ages",
				c.files(), c.title(), first.files(), first.title())
		}
		if values += len(c.ages) * len(c.Values); values > mostValues {
			return nil, valueLimit(c.files())
		}
	}
	wholes = make([]part, len(first.ages))
	for a := range wholes {
		ofAge := make([]part, len(chains))
		for i, c := range chains {
			ofAge[i] = c.ages[a]
		}
		if wholes[a], err = r.concatenate(ofAge); err != nil {
			return nil, err
		}
		if err := checkSameDraws(wholes[0], wholes[a]); err != nil { // a listing may give each age other draws
			return nil, err
		}
	}
	return wholes, nil
}

// concatenate puts the chains of a quantity one after another.
func (r *reader) concatenate(chains []part) (part, error) {
	first := chains[0]
	if len(chains) == 1 {
		return first, nil
	}
	whole := part{Series: &Series{Quantity: first.Quantity, First: first.First, Last: first.Last}}
	whole.Forecast, whole.Stem, whole.Scale = first.Forecast, first.Stem, first.Scale
	for _, c := range chains {
		if has, wanted := r.yearsOf(c), r.yearsOf(first); !slices.Equal(has, wanted) {
			return part{}, fmt.Errorf("%s: has %s for %s, but %s has it for %s; chains need the same years",
				c.files(), c.Quantity, listRuns(has), first.files(), listRuns(wanted))
		}
		whole.Draws += c.Draws
		whole.Chains = append(whole.Chains, c.Chains...)
		whole.origins = append(whole.origins, c.origins...)
		whole.ids = append(whole.ids, c.ids...)
	}
	switch {
	case whole.Draws > r.mostDraws:
		return part{}, r.drawLimit(whole.files())
	case whole.Draws > mostValues/whole.years():
		return part{}, valueLimit(whole.files())
	case len(whole.ids) != whole.Draws:
		whole.ids = nil
	}
	whole.Values = make([]float64, 0, whole.Draws*whole.years())
	for _, c := range chains {
		whole.Values = append(whole.Values, c.Values...)
	}
	return whole, nil
}

// yearsOf lists the years with values. Projections may lack any single value, so for them it lists all.
func (r *reader) yearsOf(p part) []int {
	var years []int
	for y, x := range p.Draw(0) {
		if r.projections || !math.IsNaN(x) {
			years = append(years, p.First+y)
		}
	}
	return years
}

// checkSameDraws makes sure that draw d of one quantity is draw d of the other.
func checkSameDraws(a, b part) error {
	if a.Draws != b.Draws {
		return fmt.Errorf("%s: has %s, but %s has %d; quantities that are joined need the same draws, or only one",
			b.files(), count(b.Draws, "draw"), a.files(), a.Draws)
	}
	for d := range min(len(a.ids), len(b.ids)) {
		// The numbers are compared, so that draw7 is 7. Ids with none are compared as text.
		if a.ids[d].number != b.ids[d].number || a.ids[d].number == 0 && a.ids[d].stem != b.ids[d].stem {
			return fmt.Errorf("%s: has draw %s where %s has draw %s; quantities that are joined need the same draws",
				b.files(), b.ids[d], a.files(), a.ids[d])
		}
	}
	return nil
}

func (a label) String() string {
	if a.stem != "" && a.number == 0 {
		return shown(a.stem)
	}
	return shown(a.stem) + strconv.FormatFloat(a.number, 'f', -1, 64)
}
