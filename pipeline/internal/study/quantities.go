package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// QuantitySection declares a quantity, or changes one of the sardine's.
type QuantitySection struct {
	tomlfile.Entry
	Title   *string        `toml:"title"`
	Unit    *string        `toml:"unit"`
	Range   quantity.Range `toml:"range"`
	Formula string         `toml:"formula"`
}

// reserved holds the names that already mean something in a table's header, or after data.ID or scenario.ID.
var reserved = []quantity.Name{
	"year", "draw", "simulation", "scenario", "first_year", "last_year", "draws", "simulations", "synthetic", "label",
}

// quantities gathers the sardine's quantities, those that the study declares, and
// any other name in a table's columns or in a formula.
func (c *checker) quantities() {
	c.Quantities = presetQuantities()
	for _, section := range c.QuantitySections {
		c.declare(section)
	}
	for _, d := range c.Data {
		for _, name := range slices.Sorted(maps.Keys(d.Columns)) {
			if !slices.Contains(d.ByAge, name) {
				c.ask(quantity.Name(name), d.Of("columns."+name))
			}
		}
		for _, name := range slices.Sorted(maps.Keys(d.QuantityFiles)) {
			if !slices.Contains(d.ByAge, name) {
				c.ask(quantity.Name(name), d.Of("files."+name))
			}
		}
	}
	for _, f := range c.Fits {
		if r, err := model.ParseRelation(f.Formula); err == nil && len(f.DataIDs) == 0 {
			c.ask(r.Response, f.Of("formula")) // a quantity that only scenarios may have
		}
	}
	c.askForLines()
	for _, m := range c.Models {
		c.useInModel(m)
	}
	for _, q := range c.Quantities.Derived() {
		// A preset's formula asks for nothing where a model has taken its name.
		section, err := Find("quantity", string(q.Name), c.QuantitySections)
		if isDeclared := err == nil && section.Has("formula"); isDeclared || !c.isModelled(q.Name) {
			c.use(q.Formula, q.Place)
		}
	}
	for _, f := range c.Fits {
		if f.Has("formula") {
			c.readFormula(f)
		}
	}
	c.refuseCycle()
	for _, m := range c.Models {
		c.checkParameters(m)
	}
	c.forgetSardine()
}

// ask returns the quantity with a name that the study writes, and adds it if it is new.
func (c *checker) ask(name quantity.Name, place fault.Place) *quantity.Quantity {
	q := c.Quantities.Of(name)
	if q == nil {
		err := name.Check()
		if slices.Contains(reserved, name) {
			err = fmt.Errorf("%s cannot name a quantity, as results use the word already; choose another name", name)
		}
		if err != nil {
			c.faults.Add(place.Errorf("%w", err))
		}
		q = &quantity.Quantity{Name: name, Title: quantity.TitleOf(name)}
		c.Quantities = append(c.Quantities, q)
	}
	if !q.Asked {
		q.Asked = true
		q.Place = place
	}
	return q
}

func (c *checker) declare(s *QuantitySection) {
	q := c.ask(quantity.Name(s.ID), s.Of("formula"))
	oneOf(c, s.Places, "range", s.Range, quantity.Real, quantity.Amount, quantity.Proportion)
	if s.Title != nil {
		q.Title = *s.Title
	}
	q.Range = cmp.Or(s.Range, q.Range)
	if s.Unit != nil && *s.Unit != q.Unit {
		q.Unit = *s.Unit
		q.UsualMin, q.UsualMax = 0, 0 // the usual sizes were in the other unit
	}
	if s.Has("formula") {
		var err error
		q.Formula, err = formula.Parse(s.Formula)
		q.Annual, q.Complete = false, false
		if q.Range == "" && q.Formula.IsCondition() {
			q.Range = quantity.Proportion
		}
		c.need(err == nil, s.Places, "formula", "quantity %s: %w", s.ID, err)
	}
}

// Mention is a name in a formula that nothing declares, so that some table must have it.
type Mention struct {
	Name    quantity.Name
	Place   fault.Place
	Formula *formula.Formula
	At      int
	// Local lists what the formula may name besides quantities.
	Local []quantity.Name
}

// use makes a quantity of each name in a formula, other than its own words.
func (c *checker) use(f *formula.Formula, place fault.Place, own ...quantity.Name) {
	for _, v := range f.Variables() {
		name := quantity.Name(v.Word)
		if slices.Contains(own, name) {
			continue
		}
		if name == "year" {
			cause := &formula.Error{At: v.At, Cause: errors.New("write y for the year")}
			c.faults.Add(place.Errorf("%w", f.Locate(cause)))
			continue
		}
		if c.Quantities.Of(name) == nil {
			c.Mentions = append(c.Mentions, Mention{Name: name, Place: place, Formula: f, At: v.At})
		}
		c.ask(name, place)
	}
}

// refuseCycle looks, depth first, for a quantity that is derived from itself.
func (c *checker) refuseCycle() {
	cleared := map[quantity.Name]bool{}
	var search func(path []string, name quantity.Name) (cycle []string)
	search = func(path []string, name quantity.Name) []string {
		f := c.Quantities.Definition(name)
		if f == nil || cleared[name] {
			return nil
		}
		if start := slices.Index(path, string(name)); start >= 0 {
			return append(path[start:], string(name))
		}
		for _, input := range f.Names() {
			if cycle := search(append(path, string(name)), input); cycle != nil {
				return cycle
			}
		}
		cleared[name] = true
		return nil
	}
	for _, q := range c.Quantities.Derived() {
		if cycle := search(nil, q.Name); cycle != nil {
			start := c.Quantities.Of(quantity.Name(cycle[0]))
			c.faults.Add(start.Place.Errorf("%s is derived from itself (%s); "+
				"a formula cannot use its own quantity, even at a lag", start.Name, strings.Join(cycle, " → ")))
			return
		}
	}
}
