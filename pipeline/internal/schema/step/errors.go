package step

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/model"
)

// yearErrors gives a year's errors, which must not be changed. It may write them in room.
type yearErrors func(year int, room []float64) []float64

// findErrors gives a fit's errors e or, if they are to be multiplied, the factors exp(e).
func findErrors(s Setup, fit Fit, stream noise.Stream, multiplied bool) yearErrors {
	switch {
	case !multiplied:
		return newResiduals(fit, s.Pool.Get, stream).next
	case sizeOfFactors(s, fit) > largestShared:
		return newResiduals(fit, s.Pool.Get, stream).nextFactors
	}
	return sharedFactors(s, fit, stream).in
}

// hasErrors says whether σ is above 0 in any draw.
func (fit Fit) hasErrors() bool {
	sigma := len(fit.curveNames())
	return slices.ContainsFunc(fit.Parameters, func(theta model.Theta) bool { return theta[sigma] != 0 })
}

// residuals is each simulation's error, and what carries it on.
type residuals struct {
	stream                  noise.Stream
	last, rho, innovationSD []float64 // last and rho are nil where errors are independent
}

func newResiduals(fit Fit, column func() []float64, stream noise.Stream) *residuals {
	e := &residuals{stream: stream, innovationSD: column()}
	if fit.Relation.AR1 {
		e.last = column()
		e.rho = column()
	}
	sigma := len(fit.curveNames())
	rho := sigma + 1
	for i := range e.innovationSD {
		theta := fit.Parameters.Of(i)
		e.innovationSD[i] = theta[sigma]
		if fit.Relation.AR1 {
			e.last[i] = fit.LastResidual[i%len(fit.LastResidual)]
			e.rho[i] = theta[rho]
			e.innovationSD[i] *= math.Sqrt(1 - e.rho[i]*e.rho[i])
		}
	}
	return e
}

// next writes the errors of the year after the last in out, and returns it.
func (e *residuals) next(year int, out []float64) []float64 {
	e.stream.Normals(year, out)
	if e.last == nil {
		return floats.MulTo(out, out, e.innovationSD)
	}
	last, rho, sd := e.last[:len(out)], e.rho[:len(out)], e.innovationSD[:len(out)]
	for i, eta := range out {
		last[i] = sd[i]*eta + rho[i]*last[i]
		out[i] = last[i]
	}
	return out
}

// nextFactors does the same for exp(e).
func (e *residuals) nextFactors(year int, out []float64) []float64 {
	vector.Exp(e.next(year, out))
	return out
}
