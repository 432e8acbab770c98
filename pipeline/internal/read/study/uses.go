package study

import (
	"slices"

	"agulhas/pipeline/internal/schema/quantity"
)

// Uses is the sections of the study that a result rests on, by their keys, such
// as "fit.autoc". It tells whether the result is synthetic, and why it changed.
type Uses []string

// With returns the union, in order.
func (u Uses) With(more ...Uses) Uses {
	all := slices.Concat(append(more, u)...)
	slices.Sort(all)
	return slices.Compact(all)
}

// UsesOf lists the tables' own sections.
func UsesOf(data ...*Data) (u Uses) {
	for _, d := range data {
		u = append(append(u, "data."+d.ID), UsesOf(d.Joined...)...)
	}
	return u
}

// UsesOfQuantities lists the sections of some quantities, and of those that they are derived from.
func UsesOfQuantities(all quantity.Schema, names ...quantity.Name) (u Uses) {
	for _, q := range all.Among(all.Behind(names...)) {
		if q.Asked {
			u = append(u, "quantity."+string(q.Name))
		}
	}
	return u
}

// Uses lists the fit and its data.
func (f *Fit) Uses() Uses { return Uses{"fit." + f.ID}.With(UsesOf(f.Data...), f.Quantities) }

// Uses lists the scenario and all that it draws on.
func (s *Scenario) Uses() Uses {
	own := Uses{"scenario." + s.ID}
	if s.Origin != nil {
		own = Uses{"scenario." + s.Origin.Base.ID, "grid." + s.Origin.Grid.ID}
	}
	return own.With(UsesOf(s.Data...), s.Plan.uses())
}

// Synthetic says whether any of the tables used is marked synthetic.
func (s *Study) Synthetic(u Uses) bool {
	return slices.ContainsFunc(s.Data, func(d *Data) bool { return d.Synthetic && slices.Contains(u, "data."+d.ID) })
}

// AnySynthetic says whether any of the study's tables is marked synthetic.
func (s *Study) AnySynthetic() bool { return s.Synthetic(UsesOf(s.Data...)) }

// AllSynthetic says whether every table of estimates is.
func (s *Study) AllSynthetic() bool {
	return !slices.ContainsFunc(s.Data, func(d *Data) bool { return !d.Synthetic && !d.Projections && d.Joined == nil })
}

// Uses lists the hindcast, its data, and the hypotheses that it refits to them.
func (h *Hindcast) Uses() Uses {
	u := Uses{"hindcast." + h.ID}.With(UsesOf(h.Data...))
	for _, s := range h.Scenarios {
		u = u.With(Uses{"scenario." + s.ID})
		for _, fit := range s.Plan.(*Simulation).FitsBehind(h.Quantity) {
			u = u.With(Uses{"fit." + fit.ID}, fit.Quantities)
		}
	}
	return u
}
