package model

import (
	"math"

	"agulhas/pipeline/internal/numeric/vector"
)

// Scale is a transformation under which a response is fitted or drawn.
type Scale string

// The scales. The zero value counts as natural.
const (
	Natural    Scale = "natural"
	LogitScale Scale = "logit"
	LogScale   Scale = "log"
)

// To takes a value to the scale.
func (s Scale) To(x float64) float64 {
	switch s {
	case LogitScale:
		return Logit(x)
	case LogScale:
		return math.Log(x)
	}
	return x
}

// From brings a value back from the scale.
func (s Scale) From(z float64) float64 {
	switch s {
	case LogitScale:
		return InverseLogit(z)
	case LogScale:
		return math.Exp(z)
	}
	return z
}

// FromEach replaces each value z by From(z).
func (s Scale) FromEach(zs []float64) {
	switch s {
	case LogitScale:
		vector.InverseLogit(zs)
	case LogScale:
		vector.Exp(zs)
	}
}

// LogJacobian returns ln |dz/dx| at a scaled value z. Adding it to the log-likelihood of z gives that of x.
func (s Scale) LogJacobian(z float64) float64 {
	switch s {
	case LogitScale:
		return math.Abs(z) + 2*math.Log1p(math.Exp(-math.Abs(z))) // −ln(p·(1−p))
	case LogScale:
		return -z
	}
	return 0
}

// Logit is ln(p / (1−p)).
func Logit(p float64) float64 { return math.Log(p / (1 - p)) }

// InverseLogit is 1 / (1 + exp(−z)).
func InverseLogit(z float64) float64 { return 1 / (1 + math.Exp(-z)) }

// Nudged keeps a proportion at least Nudge from 0 and 1.
func (o Options) Nudged(p float64) float64 { return min(max(p, o.Nudge), 1-o.Nudge) }
