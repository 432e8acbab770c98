package study

import (
	"fmt"
	"maps"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// LoneFit declares a fit outside any study, from the keys that flags set.
// Resolve must then check it.
func LoneFit(id string, data *Data, flags []Override) (*Fit, error) {
	root, err := tomlfile.Parse(fault.Excerpt{})
	if err != nil {
		return nil, err
	}
	someData := Override{Assignment: "data=0"} // so that the fit has the key; the real id is put in below
	for _, o := range append(flags, someData) {
		if err := root.Set(o.Assignment, fault.Place{File: o.Flag}); err != nil {
			return nil, err
		}
	}
	f := new(Fit)
	err = root.Decode(f)
	f.ID = id
	f.DataIDs = []string{data.ID}
	return f, err
}

// Resolve checks a lone fit as a study's would be.
func (s *Study) Resolve(f *Fit) error {
	c := &checker{Study: s}
	c.fit(f)
	if err := c.faults.Err(); err != nil {
		return fmt.Errorf("%w\n(a key such as switch_years is the flag --switch-years, "+
			"and start is --start a=1 --start b=0)", err)
	}
	return nil
}

// LoneData declares a table outside any study, with some quantities derived from it or fitted to it.
// Its files are the caller's to find.
func LoneData(d *Data, formulas map[string]string, fits ...*Fit) (*Study, error) {
	c := &checker{Study: &Study{Data: []*Data{d}, Fits: fits}}
	for _, name := range slices.Sorted(maps.Keys(formulas)) {
		section := &QuantitySection{Formula: formulas[name]}
		section.ID = name
		section.Places = tomlfile.Flag("formula", "--derive "+name)
		c.QuantitySections = append(c.QuantitySections, section)
	}
	c.quantities()
	d.Quantities = c.Quantities
	c.byAge(d, tomlfile.Flag("by_age", "--by-age"))
	if d.Years != nil {
		c.faults.Add(d.Years.Check(tomlfile.Flag("years", "--years"), "years"))
	}
	return c.Study, c.faults.Err()
}
