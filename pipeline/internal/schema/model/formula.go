package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/optimise"
	"agulhas/pipeline/internal/schema/quantity"
)

// MostParameters is the limit for a formula.
const MostParameters = 20

// ParseRelation reads "response ~ formula".
func ParseRelation(text string) (Relation, error) { return ParseRelationWith(text, formula.ParseFrom) }

// ParseRelationWith is ParseRelation for a right side that another parser reads, from a byte of the text.
func ParseRelationWith(text string, parse func(text string, start int) (*formula.Formula, error)) (r Relation, err error) {
	left, right, found := strings.Cut(text, "~")
	if !found {
		const example = "ln(recruits) ~ ln(a * ssb / (b + ssb))"
		return r, fmt.Errorf("a fit's formula has its response before a ~, as in %q", example)
	}
	response, err := formula.Parse(left)
	if err != nil {
		return r, err
	}
	n := response.Root
	r.Scale = ScaleOf(n)
	if r.Scale != Natural {
		n = n.Args[0]
	}
	r.Response = quantity.Name(n.Word)
	if n.Kind != formula.Variable || n.Args != nil || r.Response.Check() != nil {
		const rule = "must be a quantity, or its ln or logit; derive anything else as a quantity"
		return r, fmt.Errorf("the left side, %s, %s", strings.TrimSpace(left), rule)
	}
	r.Expected, err = parse(text, len(text)-len(right))
	return r, err
}

// ScaleOf is the scale that a node takes its argument to. It is Natural for anything but a logarithm or a logit.
func ScaleOf(n *formula.Node) Scale {
	if n.Kind != formula.Call {
		return Natural
	}
	switch n.Word {
	case "ln", "log":
		return LogScale
	case "logit":
		return LogitScale
	}
	return Natural
}

// nudged returns the relation with each lagged value of the response clamped to [nudge, 1 − nudge].
func (r Relation) nudged(nudge float64) Relation {
	if nudge == 0 {
		return r
	}
	r.Expected = r.Expected.Rewrite(func(n *formula.Node) *formula.Node {
		if n.Kind != formula.Variable || quantity.Name(n.Word) != r.Response {
			return nil
		}
		args := []*formula.Node{n, formula.Constant(nudge), formula.Constant(1 - nudge)}
		return &formula.Node{Kind: formula.Call, Word: "clamp", Args: args}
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
	on := func(o Observations) Predictor { return curve.On(o.Inputs, len(o.Years)) }
	m := byLeastSquares(r, parameters, start, on, isNonSmooth(r.Expected.Root))
	m.Relation = func(Options) Relation { return r }
	m.Terms = func(Options) Terms { return Terms{Response: r.Response, Scale: r.Scale, Inputs: inputsOf(curve)} }
	return m, nil
}

// Through is FromFormula for a relation that runs through a model's equations. Its observations carry their own predictor.
func Through(r Relation, parameters []Parameter, start []float64) *Model {
	m := byLeastSquares(r, parameters, start, func(o Observations) Predictor { return o.Through(o.Years) }, false)
	m.Terms = func(Options) Terms { return Terms{Response: r.Response, Scale: r.Scale} }
	return m
}

// Predictor is the expected response in some years, as a function of the parameters.
type Predictor interface {
	// At fills a column of derivatives for each parameter, unless jacobian is nil.
	At(parameters []float64, jacobian [][]float64) []float64
}

func byLeastSquares(
	r Relation, parameters []Parameter, start []float64, on func(Observations) Predictor, nonSmooth bool,
) *Model {
	m := &Model{
		Name: "formula", Parameters: append(slices.Clone(parameters), Sigma), Strict: true,
		LeastYears: len(parameters) + 1, Consecutive: r.AR1,
		Squares:  func(o Observations) optimise.Problem { return leastSquares(on(o), parameters, o.Y) },
		Starts:   func(Observations) [][]float64 { return [][]float64{start} },
		Expected: func(theta Theta, o Observations) []float64 { return on(o).At(theta, nil) },
	}
	if r.AR1 {
		m.Parameters = append(m.Parameters, Rho)
	}
	m.Estimate = func(o Observations) (Theta, Diagnosis) { return m.Complete(m.Squares(o).Search(start), o) }
	m.Refit = func(o Observations, near Theta) (Theta, Diagnosis) {
		problem := m.Squares(o)
		best := problem.Minimise(near[:len(parameters)])
		if !best.Regular() || nonSmooth { // a non-smooth cost can have several local minima
			if fresh := problem.Search(start); !(best.Cost <= fresh.Cost) {
				best = fresh
			}
		}
		return m.Complete(best, o)
	}
	return m
}

// Complete returns the least-squares estimate followed by sigma = √(RSS/n) and, if the model has one, the
// residuals' lag-1 autocorrelation rho.
func (m *Model) Complete(best optimise.Result, o Observations) (Theta, Diagnosis) {
	sigma := math.Sqrt(best.Cost / float64(len(o.Y)))
	theta := append(slices.Clone(best.X), sigma)
	if m.Index(ResidualAutocorrelation) >= 0 {
		theta = append(theta, Autocorrelation(Residuals(o, m.Expected(theta, o))))
	}
	return theta, Diagnose(best)
}

// nonSmoothFunctions are those whose derivative is discontinuous.
var nonSmoothFunctions = []string{"min", "max", "clamp", "abs", formula.IfElse}

func isNonSmooth(n *formula.Node) bool {
	return n.Kind == formula.Call && slices.Contains(nonSmoothFunctions, n.Word) || slices.ContainsFunc(n.Args, isNonSmooth)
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
			f := &formula.Formula{Text: leaf.String(), Root: leaf}
			inputs = append(inputs, Input{Quantity: quantity.Name(f.Text), Formula: f})
		}
	}
	return inputs
}

func leastSquares(trial Predictor, parameters []Parameter, observed []float64) optimise.Problem {
	p := Within(parameters, len(observed))
	p.Evaluate = func(x, residuals []float64, jacobian [][]float64) float64 {
		floats.SubTo(residuals, trial.At(x, jacobian), observed)
		return floats.Dot(residuals, residuals)
	}
	return p
}

// Within returns a problem that has the parameters' bounds. The caller sets its Evaluate.
func Within(parameters []Parameter, observations int) optimise.Problem {
	p := optimise.Problem{Observations: observations}
	for _, parameter := range parameters {
		p.Lower = append(p.Lower, parameter.Min)
		p.Upper = append(p.Upper, parameter.Max)
	}
	return p
}

// SquaresIn gives the Squares of a built-in model that is a formula in its one predictor, x.
func SquaresIn(text string, parameters ...Parameter) func(Observations) optimise.Problem {
	curve, err := formula.NewCurve(formula.MustParse(text), namesOf(parameters))
	if err != nil {
		panic(err)
	}
	return func(o Observations) optimise.Problem {
		return leastSquares(curve.On([][]float64{o.X}, len(o.Y)), parameters, o.Y)
	}
}

// AsFormula writes the input as a formula.
func (in Input) AsFormula() *formula.Formula {
	switch {
	case in.Formula != nil:
		return in.Formula
	case in.Lag > 0:
		return formula.MustParse(fmt.Sprintf("%s[y-%d]", in.Quantity, in.Lag))
	}
	return formula.Of(in.Quantity)
}
