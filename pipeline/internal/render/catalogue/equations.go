package catalogue

import (
	"slices"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
	"agulhas/pipeline/internal/tex"
)

// equationWriter names a study's formulas as TeX.
type equationWriter struct{ *project.Findings }

func equationsOf(f *project.Findings) []live.Name {
	w, s := equationWriter{f}, f.Study
	var fits, derived []live.Name
	for _, fit := range s.Fits {
		fits = append(fits, w.fit(fit))
	}
	for _, q := range s.Quantities.Derived() {
		line := &equations.Line{Name: q.Name, Formula: q.Formula, Origin: new(equations.Origin)}
		derived = append(derived, w.lines(nil, line)...)
	}
	return []live.Name{
		Section("model", s.Models, func(m *study.Model) []live.Name { return w.lines(m, m.Lines...) }),
		Section("harvest", s.Harvests, func(h *study.Harvest) []live.Name { return w.lines(w.modelOf(h), h.Lines...) }),
		branch("fit", fits...),
		branch("quantity", derived...),
	}
}

// modelOf gives the model whose names a rule reads: that of the first scenario which has both, or nil.
func (w equationWriter) modelOf(h *study.Harvest) *study.Model {
	for _, s := range w.Study.Scenarios {
		if plan, ok := s.Plan.(*study.Simulation); ok && plan.Harvest == h && plan.Model != nil {
			return plan.Model
		}
	}
	return nil
}

// lines names the equation of each name that some lines set. It has the name's dated lines, and then its general one.
func (w equationWriter) lines(m *study.Model, lines ...*equations.Line) (names []live.Name) {
	byName := map[quantity.Name][]tex.Line{}
	for _, l := range lines {
		if byName[l.Name] == nil {
			names = append(names, later(string(l.Name), func() (string, error) {
				return w.Study.Notation(m, lines, nil, w.inTables).Write(byName[l.Name]...)
			}))
		}
		line, at := tex.Line{Left: formula.Of(l.Name).Root, Right: l.Formula.Root}, len(byName[l.Name])
		if l.When != nil {
			line.Left.Args = []*formula.Node{l.When}
			if at > 0 && byName[l.Name][at-1].Left.Args == nil {
				at--
			}
		}
		byName[l.Name] = slices.Insert(byName[l.Name], at, line)
	}
	return names
}

// fit names the equation of a fit: its response, on its scale, is its formula plus an error.
func (w equationWriter) fit(f *study.Fit) live.Name {
	r, ok := f.Relation()
	if !ok {
		return live.Name{Key: f.ID, Absent: "the built-in model " + f.ModelName + " is no formula; type its equations"}
	}
	return later(f.ID, func() (string, error) {
		left := formula.Of(r.Response).Root
		if r.Scale == model.LogScale || r.Scale == model.LogitScale {
			left = &formula.Node{Kind: formula.Call, Word: string(r.Scale), Args: []*formula.Node{left}}
		}
		right := &formula.Node{Kind: formula.Call, Word: "+", Args: []*formula.Node{r.Expected.Root, tex.Residual(r.AR1)}}
		own := &equations.Line{Name: r.Response, Formula: r.Expected, Origin: new(equations.Origin)}
		return w.Study.Notation(f.Through, []*equations.Line{own}, f, w.inTables).Write(tex.Line{Left: left, Right: right})
	})
}

// later names an equation that is written only if it is asked for.
func later(key string, write func() (string, error)) live.Name {
	return live.Name{Key: key, Later: func() live.Name {
		text, err := write()
		if err != nil {
			return live.Name{Key: key, Absent: err.Error()}
		}
		return leaf(key, live.Maths(text))
	}}
}

// inTables says whether any table holds a name, and whether any holds it by year.
func (w equationWriter) inTables(name quantity.Name) (has, yearly bool) {
	for _, t := range w.Tables {
		held := []*estimates.Series{t.Of(name)}
		if aged, err := (estimates.Source{t}).ByAge(name); err == nil {
			held = aged.Series
		}
		if held[0] != nil {
			has, yearly = true, yearly || !held[0].Yearless()
		}
	}
	return has, yearly
}
