package step

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tphakala/simd/f64"
	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

// Generate returns the step that makes a fit's response, as its expected value
// plus e(y) = ρ·e(y−1) + √(1−ρ²)·σ·η on the fit's scale. e goes on from the fit's
// last residual, and there is no correction for bias. η comes from the stream.
func Generate(s Setup, fit Fit, stream noise.Stream) (Step, error) {
	r := fit.Relation
	response := s.Column(r.Response)
	// On the log scale, ln(x) + e is x·exp(e), which saves a logarithm and allows an x of 0.
	expectation := r.Expected
	multiplied := r.Scale == model.LogScale && model.ScaleOf(expectation.Root) == model.LogScale
	if multiplied {
		expectation = &formula.Formula{Text: expectation.Text, Root: expectation.Root.Args[0]}
	}
	e := s.Evaluator(fit.withParameters(s.Source), fit.who)
	expected, err := Bind(e, fit.renameParameters(expectation), "fit "+fit.ID)
	if err != nil {
		return Step{}, err
	}
	errorsIn := findErrors(s, fit, stream, multiplied)
	run := func(year int) error {
		values := expected.At(year)
		errors := errorsIn(year, response)
		negative := false
		if multiplied {
			f64.Mul(response, errors, values)
			negative = f64.Min(values) < 0
		} else {
			floats.AddTo(response, errors, values)
			r.Scale.FromEach(response)
		}
		if !vector.AllFinite(response) || negative {
			return expected.fault(r.Response, year, response)
		}
		return nil
	}
	generate := Step{What: expected.What, Makes: []quantity.Name{r.Response}, Needs: expected.Needs, Run: run}
	isParameter := func(name quantity.Name) bool { return slices.Contains(fit.curveNames(), string(name)) }
	generate.Basis = Basis{Reads: slices.DeleteFunc(expectation.Names(), isParameter), FitID: fit.ID}
	if !fit.hasErrors() {
		generate.Seeded = expected.Seeded
	}
	return watchWith(e, s, fit, generate)
}

// fault says why a response that was generated from the formula cannot be used.
func (f Formula) fault(name quantity.Name, year int, response []float64) error {
	if i := slices.IndexFunc(f.At(year), math.IsNaN); i >= 0 {
		return f.Missing(year, i)
	}
	if vector.AllFinite(response) { // so one is negative
		i := floats.MinIdx(response)
		return f.noValue(year, i, fmt.Sprintf("ln(%.6g) is undefined", f.At(year)[i]))
	}
	const remedy = "check the magnitudes of the data and parameters of"
	return fmt.Errorf("%s is no longer a finite number in %d; %s %s", name, year, remedy, f.What)
}

// curveNames lists the parameters of the relation's formula, which come before those of its errors.
func (fit Fit) curveNames() []string {
	ofErrors := 1
	if fit.Relation.AR1 {
		ofErrors = 2
	}
	return fit.Names[:len(fit.Names)-ofErrors]
}

// parameterPrefix has a space, so that no quantity can have a parameter's name.
const parameterPrefix = "parameter "

func (fit Fit) renameParameters(f *formula.Formula) *formula.Formula {
	return f.Rewrite(func(n *formula.Node) *formula.Node {
		if n.Kind == formula.Variable && slices.Contains(fit.curveNames(), n.Word) {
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
