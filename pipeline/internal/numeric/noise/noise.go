// Package noise supplies random numbers that belong to a seed, a purpose, a
// step and a simulation, and never to a scenario or a thread. Scenarios then
// differ by their assumptions alone, and more simulations extend a run without
// changing those already in it.
package noise

import (
	"hash/fnv"
	"math/rand/v2"

	"agulhas/pipeline/internal/numeric/vector"
)

// Seed is a study's seed.
type Seed int64

// Stream is the numbers for one purpose. A step is usually a year.
type Stream struct {
	key      uint64
	unshared bool
}

// For derives a purpose's stream from its name.
func (s Seed) For(purpose string) Stream {
	name := fnv.New64a()
	_, _ = name.Write([]byte(purpose)) // a hash never fails
	return Stream{key: mix(mix(uint64(s)) ^ name.Sum64())}
}

// Unshared has the same numbers, and keeps no copy of them. It is for a caller that keeps what it makes from them.
func (s Stream) Unshared() Stream { return Stream{key: s.key, unshared: true} }

// Normals fills eta with the step's standard normals, one a simulation.
func (s Stream) Normals(step int, eta []float64) { column{stream: s, step: step, sd: 1}.share(eta) }

// Lognormals fills factor with exp(mean + sd·η), from the step's normals.
func (s Stream) Lognormals(step int, mean, sd float64, factor []float64) {
	column{stream: s, step: step, lognormal: true, mean: mean, sd: sd}.share(factor)
}

// column is all that a step's numbers depend on. More simulations only extend it.
type column struct {
	stream    Stream
	step      int
	lognormal bool
	mean, sd  float64
}

func (c column) fill(out []float64) {
	const allSimulations = -1 // they take their normals in turn from one sequence
	key := c.stream.at(c.step, allSimulations)
	r := rand.New(rand.NewPCG(key, mix(key)))
	for i := range out {
		out[i] = c.mean + c.sd*r.NormFloat64()
	}
	if c.lognormal {
		vector.Exp(out)
	}
}

// Uniform is a simulation's number in [0, 1) for the step.
func (s Stream) Uniform(step, simulation int) float64 {
	const precision = 53 // the bits that a float64 holds
	return float64(s.at(step, simulation)>>(64-precision)) / (1 << precision)
}

// Uniforms fills u with each simulation's Uniform.
func (s Stream) Uniforms(step int, u []float64) {
	for i := range u {
		u[i] = s.Uniform(step, i)
	}
}

// Pick is a simulation's choice among 0 … n−1 for the step.
func (s Stream) Pick(step, simulation, n int) int {
	return int(s.Uniform(step, simulation) * float64(n))
}

// Reseed points source at a simulation's own sequence for the step, for methods
// that take as many numbers as they need.
func (s Stream) Reseed(source *rand.PCG, step, simulation int) {
	key := s.at(step, simulation)
	source.Seed(key, mix(key))
}

// at is the 64 random bits that belong to a step and a simulation.
func (s Stream) at(step, simulation int) uint64 {
	return mix(mix(s.key+uint64(step)*golden) + uint64(simulation)*golden)
}

// golden is 2⁶⁴ over the golden ratio. Its multiples spread evenly over all 64-bit numbers.
const golden = 0x9e3779b97f4a7c15

// mix is the output function of SplitMix64 (Steele, Lea and Flood 2014).
func mix(z uint64) uint64 {
	z += golden
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
