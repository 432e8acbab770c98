package equations

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
)

// Warnings tells of what misleads a fit whose estimates are the parameters.
func (c *Curve) Warnings(parameters []float64) (warnings []string) {
	rootless := map[*Line]int{}
	c.evaluator.OnSolved = func(call *formula.Node, n, _ int) { rootless[c.plan.solves[call]] += min(n, 1) }
	c.try(parameters, make([]float64, len(parameters)))
	c.evaluator.OnSolved = nil

	ran := slices.DeleteFunc(slices.Clone(c.plan.Lines), func(l *Line) bool { return !c.plan.past.ran[l] })
	var normals []*formula.Node
	for _, l := range ran {
		normals = append(normals, calls(l.Formula.Root, isCallOf("normal"))...)
	}
	for _, l := range ran {
		if rootless[l] > 0 {
			warnings = append(warnings, fmt.Sprintf("at the estimates, %s (%s) has no root between its ends in %d of the years, "+
				"and is the nearer end there; widen them, or check the data", l.what(), l.Place, rootless[l]))
		}
		if slices.ContainsFunc(normals, func(normal *formula.Node) bool { return correctsBias(l, normal.Args[0]) }) {
			warnings = append(warnings, fmt.Sprintf("%s (%s) takes half a variance from normal, which is 0 in a fit, "+
				"so its past is too low; write lognormal(cv), which is 1 there", l.what(), l.Place))
		}
	}
	return warnings
}

func isCallOf(function string) func(*formula.Node) bool {
	return func(n *formula.Node) bool { return n.Kind == formula.Call && n.Word == function }
}

// correctsBias says whether a line has a minus and the square of an SD, or half of that as a number, within exp.
func correctsBias(l *Line, sd *formula.Node) bool {
	const rounding = 0.01
	isSD := func(n *formula.Node) bool { return n.String() == sd.String() }
	isCorrection := func(n *formula.Node) bool {
		if n.Kind == formula.Number {
			return sd.Kind == formula.Number && math.Abs(2*math.Abs(n.Number)/(sd.Number*sd.Number)-1) < rounding
		}
		isPower := isCallOf("^")(n) && isSD(n.Args[0]) && n.Args[1].Number == 2
		isProduct := isCallOf("*")(n) && isSD(n.Args[1]) && (isSD(n.Args[0]) || isCallOf("*")(n.Args[0]) && isSD(n.Args[0].Args[1]))
		return isPower || isProduct
	}
	isMinus := func(n *formula.Node) bool { return isCallOf("-")(n) || n.Number < 0 }
	return slices.ContainsFunc(calls(l.Formula.Root, isCallOf("exp")), func(exp *formula.Node) bool {
		return calls(exp, isCorrection) != nil && calls(exp, isMinus) != nil
	})
}

// warnOfIdleLines tells of each line for a year of the past in which something else gives its name.
func (r *Run) warnOfIdleLines() {
	for _, l := range r.Lines {
		year := r.years[l]
		if l.Preset || !r.isPast(year) {
			continue
		}
		var why string
		switch holds := r.line(l.Name, year); {
		case holds == l && r.past.inTable(l.Name, r.ages(r.byAge[l.Name])[0], year):
			why = "a table gives " + string(l.Name)
		case holds == nil || holds.Formula.Text != l.Formula.Text:
			why = "the past is that of the fit"
		default:
			continue
		}
		r.setup.Warn(fmt.Sprintf("the line for %s (%s) never applies, since in %d %s; the first projected year is %d",
			l.Left(), l.Place, year, why, r.First))
	}
}

// warnOfUnobserved tells of the first year in which a rule reads an observed name that its table leaves to the model's line.
func (r *Run) warnOfUnobserved() {
	warned := map[Name]bool{}
	for _, l := range r.Lines {
		if !l.IsRule {
			continue
		}
		x := r.expander(l, otherYears, false)
		followed := map[Name]bool{} // of the rule's own lines, and derived quantities
		var read func(name Name, from, to int)
		read = func(name Name, from, to int) {
			own := r.lineOrDefinition(name, from)
			if own != nil && (own.IsRule || r.lines[name] == nil) && !followed[name] {
				followed[name] = true
				x.eachRead(own.Formula.Root, from, to, read)
			}
			if year := r.firstUnobserved(name, from, to); year != 0 && !warned[name] {
				warned[name] = true
				r.setup.Warn(fmt.Sprintf("%s reads %s in %d, which its table lacks, and so sees the model's own value; "+
					"add that year to the table, or give it a line, as in %[2]s[%[3]d] = …", l.Who, name, year))
			}
		}
		x.eachRead(l.Formula.Root, cmp.Or(r.years[l], r.First), cmp.Or(r.years[l], r.Last), read)
	}
}

// firstUnobserved is the first of some years, after the start of an observed name's table, that its line fills in, or else 0.
func (r *Run) firstUnobserved(name Name, from, to int) int {
	if !slices.Contains(r.Observed, name) || r.lines[name] == nil {
		return 0
	}
	age, begun := r.ages(r.byAge[name])[0], false
	for year := r.Earliest; year <= min(to, r.First-1); year++ {
		if r.past.inTable(name, age, year) {
			begun = true
		} else if line := r.line(name, year); begun && year >= from && line != nil && line.When == nil {
			if _, err := r.past.value(name, age, year); err == nil {
				return year
			}
		}
	}
	return 0
}

// eachRead gives each name in a part of the line, with the first and last year in which it is read as y goes over some years.
func (x *expander) eachRead(n *formula.Node, from, to int, read func(name Name, from, to int)) {
	at := func(index *formula.Node, y int) int {
		if x.varies(index) {
			return y
		}
		year, moves, _ := x.yearOf(index, NoAge) // whose faults have been reported
		if moves {
			return y + year
		}
		return year
	}
	switch last := len(n.Args) - 1; {
	case n.Kind == formula.Variable:
		if n.Args != nil {
			from, to = at(n.Args[0], from), at(n.Args[0], to)
		}
		read(Name(n.Word), from, to)
	case last >= 2 && (formula.IsOverYears(n.Word) || n.Word == "resample" || n.Word == "quantile"):
		x.eachRead(n.Args[0], at(n.Args[last-1], from), at(n.Args[last], to), read)
	default:
		for _, arg := range n.Args {
			x.eachRead(arg, from, to, read)
		}
	}
}
