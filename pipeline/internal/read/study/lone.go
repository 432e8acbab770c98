package study

import (
	"fmt"
	"maps"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
)

// LoneFit declares a fit outside any study, from the keys that flags set, and
// checks it as a study's would be.
func LoneFit(id, modelName string, data *Data, flags []Override) (*Fit, error) {
	root, err := tomlfile.Parse(fault.Excerpt{})
	if err != nil {
		return nil, err
	}
	for _, o := range append(flags, Override{Assignment: "model=" + modelName}, Override{Assignment: "data=0"}) {
		if err := root.Set(o.Assignment, fault.Place{File: o.Flag}); err != nil {
			return nil, err
		}
	}
	f := new(Fit)
	if err := root.Decode(f); err != nil {
		return nil, err
	}
	f.ID, f.DataIDs = id, []string{data.ID}
	c := &checker{Study: &Study{Data: []*Data{data}}}
	c.fit(f)
	if err := c.faults.Err(); err != nil {
		return nil, fmt.Errorf("%w\n(a key such as switch_years is the flag --switch-years)", err)
	}
	return f, nil
}

// LoneData declares a table outside any study, with some quantities derived from it.
// Its files are the caller's to find.
func LoneData(d *Data, formulas map[string]string) (*Study, error) {
	c := &checker{Study: &Study{Data: []*Data{d}}}
	for _, name := range slices.Sorted(maps.Keys(formulas)) {
		section := &QuantitySection{Formula: formulas[name]}
		section.ID, section.Places = name, tomlfile.Flag("formula", "--derive "+name)
		c.QuantitySections = append(c.QuantitySections, section)
	}
	c.quantities()
	d.Quantities = c.Quantities
	if d.Years != nil {
		c.faults.Add(d.Years.Check(tomlfile.Flag("years", "--years"), "years"))
	}
	return c.Study, c.faults.Err()
}
