package fishery

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/operating"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/schema/step"
)

// ShareError is the way that a generated share varies about its expected value p.
type ShareError string

// The errors. The zero value counts as Clip.
const (
	// Clip is p + η·√(p(1−p)/N), set to 0 or 1 where it falls outside.
	Clip ShareError = "clip"
	// Redraw is the same, with a fresh η until it falls inside.
	Redraw ShareError = "redraw"
	// Beta is Beta(p(N−1), (1−p)(N−1)), which has mean p and variance p(1−p)/N.
	Beta ShareError = "beta"
)

// ShareErrors lists the errors.
var ShareErrors = []ShareError{Clip, Redraw, Beta}

// Shares generates the share of the catch taken in the west.
type Shares struct {
	Error  ShareError
	N      float64 // the effective sample size, above 1
	Stream noise.Stream
}

// Generate fills share for a year, from each simulation's expected share. NaN stays NaN.
// unclipped gets the share before it was bounded, or p itself under Beta. That has
// the mean p, and measures the bias of bounding with far less simulation error than p would.
func (s Shares) Generate(year int, expected, share, unclipped []float64) {
	s.Stream.Normals(year, unclipped)
	for i, p := range expected {
		unclipped[i] = p + s.sd(p)*unclipped[i]
		share[i] = min(max(unclipped[i], 0), 1)
	}
	switch s.Error {
	case Redraw:
		s.redraw(year, expected, share, unclipped)
	case Beta:
		s.drawBetas(year, expected, share)
		copy(unclipped, expected)
	}
}

func (s Shares) sd(p float64) float64 { return math.Sqrt(p * (1 - p) / s.N) }

// redraw replaces each share that was clipped.
func (s Shares) redraw(year int, expected, share, unclipped []float64) {
	var source rand.PCG
	own := rand.New(&source)
	outside := func(x float64) bool { return x < 0 || x > 1 }
	for i, x := range unclipped {
		if !outside(x) {
			continue
		}
		s.Stream.Reseed(&source, year, i)
		for outside(x) {
			x = expected[i] + s.sd(expected[i])*own.NormFloat64()
		}
		share[i] = x
	}
}

// drawBetas replaces each share that has any variance.
func (s Shares) drawBetas(year int, expected, share []float64) {
	var source rand.PCG
	own := rand.New(&source)
	for i, p := range expected {
		if s.sd(p) > 0 {
			s.Stream.Reseed(&source, year, i)
			share[i] = distuv.Beta{Alpha: p * (s.N - 1), Beta: (1 - p) * (s.N - 1), Src: &source}.Rand()
			if math.IsNaN(share[i]) { // both gamma variates underflowed: all the mass is at the ends
				share[i] = math.Floor(own.Float64() + p) // 1 with probability p, and else 0
			}
		}
	}
}

// expectation is the catch split's p, by the true west biomass of the November before.
var expectation = equations.Preset(`own_expected_share = ifelse(tac > 0, g1 * (1 - exp(-g2 * (biomass_west[y-1] / tac))), 0)`)

// AddSplit has a scenario divide each year's TAC by each simulation's own catch split, with
// errors of some kind and an effective sample size n. To draw again, or from a beta, takes Go.
func AddSplit(m *operating.Model, split step.Fit, kind ShareError, n float64) {
	origin := &equations.Origin{Who: "the catch split", Preset: true, Parameters: equations.ParametersOf(split)}
	line := equations.From(origin, expectation...)[0]
	line.Unless, line.Tense = quantity.TAC, equations.Future
	m.Lines = append(m.Lines, line)
	makes, needs := []quantity.Name{sardine.ShareWest, sardine.UnclippedShare}, []quantity.Name{line.Name}
	m.Coded = append(m.Coded, operating.Coded{Makes: makes, Start: func(s step.Setup) (step.Step, error) {
		shares := Shares{Error: kind, N: n, Stream: s.Seed.For("split")}
		expected, share, unclipped := s.Find(line.Name), s.Find(sardine.ShareWest), s.Find(sardine.UnclippedShare)
		return step.Watch(s, split, step.Step{
			What: origin.Who, Makes: makes, Needs: needs, Basis: step.Basis{Reads: needs, FitID: split.ID},
			Run: func(year int) error {
				shares.Generate(year, expected, share, unclipped)
				return nil
			},
		})
	}})
}
