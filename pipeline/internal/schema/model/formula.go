package model

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/schema/quantity"
)

// MostParameters is the limit for a formula.
const MostParameters = 20

// ParseRelation reads "response ~ formula".
func ParseRelation(text string) (r Relation, err error) {
	left, right, found := strings.Cut(text, "~")
	if !found {
		return r, errors.New(`a fit's formula has its response before a ~, as in "ln(recruits) ~ ln(a * ssb / (b + ssb))"`)
	}
	response, err := formula.Parse(left)
	if err != nil {
		return r, err
	}
	n := response.Root
	r.Scale = Natural
	if scale, ok := map[string]Scale{"ln": LogScale, "log": LogScale, "logit": LogitScale}[n.Word]; ok && n.Kind == formula.Call {
		r.Scale, n = scale, n.Args[0]
	}
	if r.Response = quantity.Name(n.Word); n.Kind != formula.Variable || n.Args != nil || r.Response.Check() != nil {
		return r, fmt.Errorf("the left side, %s, must be a quantity, or its ln or logit; derive anything else as a quantity", strings.TrimSpace(left))
	}
	r.Expected, err = formula.ParseFrom(text, len(text)-len(right))
	return r, err
}

// nudged keeps the response at least so far from 0 and 1 where the formula reads its earlier years.
func (r Relation) nudged(nudge float64) Relation {
	if nudge == 0 {
		return r
	}
	r.Expected = r.Expected.Rewrite(func(n *formula.Node) *formula.Node {
		if n.Kind != formula.Variable || quantity.Name(n.Word) != r.Response {
			return nil
		}
		return &formula.Node{Kind: formula.Call, Word: "clamp", Args: []*formula.Node{n, formula.Constant(nudge), formula.Constant(1 - nudge)}}
	})
	return r
}

// FromFormula makes the model that fits a relation by least squares, with σ² = RSS/n.
// Each parameter has its bounds, and a start.
func FromFormula(r Relation, o Options, parameters []Parameter, start []float64) (*Model, error) {
	r = r.nudged(o.Nudge)
	curve, err := formula.NewCurve(r.Expected, namesOf(parameters))
	if err != nil {
		return nil, err
	}
	m := &Model{
		Name: "formula", Parameters: append(slices.Clone(parameters), Sigma), Strict: true,
		LeastYears: len(parameters) + 1, Consecutive: r.AR1,
		Relation: func(Options) Relation { return r },
		Terms:    func(Options) Terms { return Terms{Response: r.Response, Scale: r.Scale, Inputs: inputsOf(curve)} },
		Squares:  func(o Observations) optimise.Problem { return squares(curve, parameters, o.Inputs, o.Y) },
		Starts:   func(Observations) [][]float64 { return [][]float64{start} },
		Expected: func(theta Theta, o Observations) []float64 { return curve.On(o.Inputs, len(o.Years)).At(theta, nil) },
	}
	if r.AR1 {
		m.Parameters = append(m.Parameters, Rho)
	}
	m.Estimate = func(o Observations) (Theta, Diagnosis) { return m.Complete(m.Squares(o).Search(start), o) }
	creased := hasCreases(r.Expected.Root)
	m.Refit = func(o Observations, near Theta) (Theta, Diagnosis) {
		problem := m.Squares(o)
		best := problem.Minimise(near[:len(parameters)])
		if !best.Sound() || creased { // creases make local optima
			if fresh := problem.Search(start); !(best.Cost <= fresh.Cost) {
				best = fresh
			}
		}
		return m.Complete(best, o)
	}
	return m, nil
}

// Complete follows the best of Squares with the sigma, and any rho, of its residuals.
func (m *Model) Complete(best optimise.Result, o Observations) (Theta, Diagnosis) {
	theta := append(slices.Clone(best.X), math.Sqrt(best.Cost/float64(len(o.Y))))
	if len(m.Parameters) > len(theta) {
		theta = append(theta, Autocorrelation(Residuals(o, m.Expected(theta, o))))
	}
	return theta, Diagnose(best)
}

func hasCreases(n *formula.Node) bool {
	creases := n.Kind == formula.Call && slices.Contains([]string{"min", "max", "clamp", "abs", formula.IfElse}, n.Word)
	return creases || slices.ContainsFunc(n.Args, hasCreases)
}

func namesOf(parameters []Parameter) (names []formula.Name) {
	for _, p := range parameters {
		names = append(names, formula.Name(p.Name))
	}
	return names
}

func inputsOf(curve *formula.Curve) (inputs []Input) {
	for _, leaf := range curve.Leaves {
		if lag, ok := leaf.Lag(); ok {
			inputs = append(inputs, Input{Quantity: quantity.Name(leaf.Word), Lag: lag})
		} else {
			inputs = append(inputs, Input{Quantity: quantity.Name(leaf.String()), Formula: &formula.Formula{Text: leaf.String(), Root: leaf}})
		}
	}
	return inputs
}

func squares(curve *formula.Curve, parameters []Parameter, inputs [][]float64, observed []float64) optimise.Problem {
	trial := curve.On(inputs, len(observed))
	p := Within(parameters, len(observed))
	p.Evaluate = func(x, residuals []float64, jacobian [][]float64) float64 {
		floats.SubTo(residuals, trial.At(x, jacobian), observed)
		return floats.Dot(residuals, residuals)
	}
	return p
}

// Within starts a problem with the bounds of some parameters.
func Within(parameters []Parameter, observations int) optimise.Problem {
	p := optimise.Problem{Observations: observations}
	for _, parameter := range parameters {
		p.Lower, p.Upper = append(p.Lower, parameter.Min), append(p.Upper, parameter.Max)
	}
	return p
}

// SquaresIn gives the Squares of a built-in model that is a formula in its one predictor, x.
func SquaresIn(text string, parameters ...Parameter) func(Observations) optimise.Problem {
	curve, err := formula.NewCurve(formula.MustParse(text), namesOf(parameters))
	if err != nil {
		panic(err)
	}
	return func(o Observations) optimise.Problem { return squares(curve, parameters, [][]float64{o.X}, o.Y) }
}

var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho tau phi chi psi omega")

var stemAndIndex = regexp.MustCompile(`^([a-zA-Z]+)_?([a-zA-Z0-9]*)$`)

// SymbolOf gives a parameter's name as TeX: b1 with a subscript, beta in Greek, and a word upright.
func SymbolOf(name string) string {
	match := stemAndIndex.FindStringSubmatch(name)
	if match == nil || len(match[1]) > 1 && !slices.Contains(greek, match[1]) {
		return `\text{` + strings.ReplaceAll(name, "_", `\_`) + `}`
	}
	symbol := match[1]
	if len(symbol) > 1 {
		symbol = `\` + symbol
	}
	if match[2] != "" {
		symbol += `_\text{` + match[2] + `}`
	}
	return symbol
}

// AsFormula writes the input as one.
func (in Input) AsFormula() *formula.Formula {
	switch {
	case in.Formula != nil:
		return in.Formula
	case in.Lag > 0:
		return formula.MustParse(fmt.Sprintf("%s[y-%d]", in.Quantity, in.Lag))
	}
	return formula.Of(in.Quantity)
}
