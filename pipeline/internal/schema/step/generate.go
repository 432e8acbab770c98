package step

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Formula is a step's formula, bound to the scenario.
type Formula struct {
	*formula.Column
	What  string
	Needs []quantity.Name
}

// Bind prepares a formula that must have a value in every simulation.
func Bind(e *formula.Evaluator, f *formula.Formula, what string) (Formula, error) {
	bound := Formula{What: what}
	var err error
	if bound.Column, err = e.Formula(f); err == nil {
		bound.Needs, err = bound.ThisYear()
	}
	if err != nil {
		return bound, fmt.Errorf("%s: %w", what, f.Locate(err))
	}
	return bound, nil
}

// Missing is the fault of a simulation that has no value.
func (f Formula) Missing(year, simulation int) error {
	return fmt.Errorf("%s has no value in %d of simulation %d, because %s", f.What, year, simulation+1, f.WhyMissing(year, simulation))
}

// Generate returns the step that makes a fit's response, as its expected value
// plus e(y) = ρ·e(y−1) + √(1−ρ²)·σ·η on the fit's scale. e goes on from the fit's
// last residual, and there is no correction for bias. η comes from the stream.
func Generate(s Setup, fit Fit, stream noise.Stream) (Step, error) {
	r, n := fit.Relation, s.Simulations()
	response, expectation := s.Column(r.Response), r.Expected
	// On the log scale, ln(x) + e is x·exp(e), which saves a logarithm and allows an x of 0.
	multiplied := r.Scale == model.LogScale && expectation.Root.Kind == formula.Call && slices.Contains([]string{"ln", "log"}, expectation.Root.Word)
	if multiplied {
		expectation = &formula.Formula{Text: expectation.Text, Root: expectation.Root.Args[0]}
	}
	e := s.Evaluator(fit.withParameters(s.Source))
	expected, err := Bind(e, fit.renameParameters(expectation), "fit "+fit.ID)
	if err != nil {
		return Step{}, err
	}
	watch, err := watchRanges(s, e, fit)
	errors := newErrors(fit, n, stream)
	return Step{What: expected.What, Makes: []quantity.Name{r.Response}, Needs: expected.Needs, Run: func(year int) error {
		watch(year)
		values := expected.At(year)
		errors.next(year, response)
		if multiplied {
			vector.Exp(response)
			floats.Mul(response, values)
		} else {
			floats.Add(response, values)
			r.Scale.FromEach(response)
		}
		// One sum shows whether any value is amiss.
		if sum := floats.Sum(response); math.IsNaN(sum-sum) || multiplied && floats.Min(values) < 0 {
			return expected.fault(r.Response, year, response)
		}
		return nil
	}}, err
}

func (f Formula) fault(name quantity.Name, year int, response []float64) error {
	if i := slices.IndexFunc(f.At(year), math.IsNaN); i >= 0 {
		return f.Missing(year, i)
	}
	if sum := floats.Sum(response); !math.IsNaN(sum - sum) {
		i := floats.MinIdx(response)
		return fmt.Errorf("%s has no value in %d of simulation %d, because ln(%.6g) is undefined", f.What, year, i+1, f.At(year)[i])
	}
	return fmt.Errorf("%s is no longer a finite number in %d; check the magnitudes of the data and parameters of %s", name, year, f.What)
}

// parameterPrefix has a space, so that no quantity can have a parameter's name.
const parameterPrefix = "parameter "

func (fit Fit) renameParameters(f *formula.Formula) *formula.Formula {
	return f.Rewrite(func(n *formula.Node) *formula.Node {
		if n.Kind == formula.Variable && slices.Contains(fit.Names, n.Word) {
			return &formula.Node{Kind: formula.Variable, Word: parameterPrefix + n.Word}
		}
		return nil
	})
}

// withParameters adds each simulation's own parameters to a source.
func (fit Fit) withParameters(s formula.Source) formula.Source {
	others := s.Input
	s.Input = func(name formula.Name) (*formula.Input, error) {
		parameter, ok := strings.CutPrefix(string(name), parameterPrefix)
		if !ok {
			return others(name)
		}
		k := slices.Index(fit.Names, parameter)
		return &formula.Input{Yearless: true, Fill: func(_ int, out []float64) {
			for i := range out {
				out[i] = fit.Parameters.Of(i)[k]
			}
		}}, nil
	}
	return s
}

// residuals is each simulation's error, and what carries it on.
type residuals struct {
	stream                  noise.Stream
	last, rho, innovationSD []float64 // last and rho are nil where errors are independent
}

func newErrors(fit Fit, simulations int, stream noise.Stream) *residuals {
	e := &residuals{stream: stream, innovationSD: make([]float64, simulations)}
	if fit.Relation.AR1 {
		e.last, e.rho = make([]float64, simulations), make([]float64, simulations)
	}
	sigma := slices.Index(fit.Names, model.Sigma.Name) // which rho follows
	for i := range simulations {
		theta := fit.Parameters.Of(i)
		e.innovationSD[i] = theta[sigma]
		if fit.Relation.AR1 {
			e.last[i], e.rho[i] = fit.LastResidual[i%len(fit.LastResidual)], theta[sigma+1]
			e.innovationSD[i] *= math.Sqrt(1 - e.rho[i]*e.rho[i])
		}
	}
	return e
}

func (e *residuals) next(year int, out []float64) {
	e.stream.Normals(year, out)
	floats.Mul(out, e.innovationSD)
	for i, last := range e.last {
		out[i] += e.rho[i] * last
	}
	copy(e.last, out)
}

// watchRanges counts how often each predictor is outside the range of its own draw's fit.
func watchRanges(s Setup, e *formula.Evaluator, fit Fit) (watch func(year int), err error) {
	var counters []func(year int)
	for k := 0; s.Note != nil && k < len(fit.Ranges); k++ {
		r, outside, all := fit.Ranges[k], 0, 0
		predictor, err := e.Formula(r.Predictor)
		if err != nil {
			return nil, err
		}
		counters = append(counters, func(year int) {
			for values := range slices.Chunk(predictor.At(year), len(r.Least)) {
				outside += countOutside(values, r.Least, r.Most)
			}
			all += s.Simulations()
		})
		s.Note(func() (string, bool) {
			if outside == 0 {
				return "", false
			}
			share := fmt.Sprintf("%.0f%%", 100*float64(outside)/float64(all))
			if share == "0%" {
				share = "under 1%"
			}
			return fmt.Sprintf("%s is outside the range that fit %s was fitted on in %s of the simulated years", r.Predictor.Text, fit.ID, share), 2*outside > all
		})
	}
	return func(year int) {
		for _, count := range counters {
			count(year)
		}
	}, nil
}

func countOutside(values, least, most []float64) (n int) {
	for i, x := range values {
		if x < least[i] {
			n++
		}
		if x > most[i] {
			n++
		}
	}
	return n
}
