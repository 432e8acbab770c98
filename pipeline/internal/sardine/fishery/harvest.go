package fishery

import (
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// Builtin is a harvest rule that a study can name.
type Builtin struct {
	TAC        *formula.Formula
	Parameters []formula.Name
}

// Builtins are the rules by name. omp only approximates Interim OMP-13 v2.
var Builtins = map[string]Builtin{
	"constant": {formula.MustParse("rate * seen"), []formula.Name{"rate"}},
	"omp": {
		formula.MustParse(`min(max_tac, max(max(rate * seen, min_tac), kept_share * min(tac[y-1], tier_tac)))
			* clamp((seen / threshold - closed_below) / (1 - closed_below), 0, 1)^2`),
		[]formula.Name{"rate", "min_tac", "max_tac", "kept_share", "tier_tac", "threshold", "closed_below"},
	},
}

// Visible lists what a manager sees, and so what a rule may use.
var Visible = slices.Concat(sardine.Surveys, []quantity.Name{sardine.TAC, sardine.Catch})

// Rule turns surveys into a TAC. Its formulas have numbers in place of their parameters.
type Rule struct {
	ID  string
	TAC *formula.Formula
	// ShareWest is nil unless the rule manages the coasts apart.
	ShareWest *formula.Formula
	// SurveySD is the SD of the logarithm of a survey's error.
	SurveySD float64
	// SeesCoasts means that some formula uses the survey of one coast.
	SeesCoasts bool
}

// Columns lists what the rule's steps make.
func (r *Rule) Columns() []quantity.Name {
	names := append(r.surveyed(), sardine.TAC)
	if r.ShareWest != nil {
		names = append(names, sardine.ShareWest)
	}
	return names
}

// Steps returns those that survey the stock, set the TAC and, if the rule does so, divide it.
func (r *Rule) Steps(s step.Setup) ([]step.Step, error) {
	e := s.Evaluator(managersView(s.Source), "harvest "+r.ID)
	setTAC, err := r.setTAC(s, e)
	if err != nil || r.ShareWest == nil {
		return []step.Step{r.survey(s), setTAC}, err
	}
	divide, err := r.divide(s, e)
	return []step.Step{r.survey(s), setTAC, divide}, err
}

func (r *Rule) setTAC(s step.Setup, e *formula.Evaluator) (step.Step, error) {
	rule, err := step.Bind(e, r.TAC, "the tac of harvest "+r.ID)
	tac := s.Column(sardine.TAC)
	run := func(year int) error {
		for i, x := range rule.At(year) {
			switch {
			case math.IsNaN(x):
				return rule.Missing(year, i)
			case x < 0:
				return outOfRange(rule, x, year, i, "keep it from falling below 0, as with max(…, 0)")
			}
			tac[i] = x
		}
		return nil
	}
	makes := []quantity.Name{sardine.TAC}
	basis := r.basis(r.TAC.Names()...)
	return step.Step{What: rule.What, Makes: makes, Needs: rule.Needs, Basis: basis, Run: run, Seeded: rule.Seeded}, err
}

func (r *Rule) divide(s step.Setup, e *formula.Evaluator) (step.Step, error) {
	rule, err := step.Bind(e, r.ShareWest, "the share_west of harvest "+r.ID)
	tac, share := s.Column(sardine.TAC), s.Column(sardine.ShareWest)
	run := func(year int) error {
		for i, x := range rule.At(year) {
			switch {
			case tac[i] == 0:
				share[i] = math.NaN()
			case math.IsNaN(x):
				return rule.Missing(year, i)
			case x < 0 || x > 1:
				return outOfRange(rule, x, year, i, "keep it within 0 and 1, as with clamp(…, 0, 1)")
			default:
				share[i] = x
			}
		}
		return nil
	}
	return step.Step{
		What:   rule.What,
		Makes:  []quantity.Name{sardine.ShareWest},
		Needs:  slices.Concat(rule.Needs, []quantity.Name{sardine.TAC}),
		Basis:  r.basis(append(r.ShareWest.Names(), sardine.TAC)...),
		Run:    run,
		Seeded: func(reads *formula.Influence) int { return min(rule.Seeded(reads), reads.From(sardine.TAC)) },
	}, err
}

func (r *Rule) basis(reads ...quantity.Name) step.Basis {
	return step.Basis{Reads: reads, Section: "harvest." + r.ID}
}

func outOfRange(rule step.Formula, value float64, year, simulation int, remedy string) error {
	return fmt.Errorf("%s is %.6g in %d of simulation %d; %s", rule.What, value, year, simulation+1, remedy)
}
