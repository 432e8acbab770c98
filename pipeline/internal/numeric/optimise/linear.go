package optimise

import "math"

// linearModel is the linear model of the residuals about a point, in scaled
// parameters: ‖R·step + z‖², where J = QR and z = Qᵀr.
//
// The factoring is written out because a fit to 1000 draws makes tens of thousands
// of tiny ones, and gonum's mat.QR allocates for each and solves no damped system.
type linearModel struct {
	n      int         // free parameters
	r      [][]float64 // R's columns and then z, in the space of J's
	damped [][]float64 // the same with √λ·I beneath, for solve
	step   []float64
	work   []float64
}

func columns(n, rows int) [][]float64 {
	all := make([][]float64, n)
	values := make([]float64, n*rows)
	for i := range all {
		all[i] = values[i*rows : (i+1)*rows]
	}
	return all
}

func newLinearModel(parameters, observations int) linearModel {
	return linearModel{
		r:      columns(parameters+1, max(observations, parameters)),
		damped: columns(parameters+1, 2*parameters),
		step:   make([]float64, parameters),
		work:   make([]float64, parameters),
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// householderQR reduces all but the last of the columns a to upper triangular form R in place, using only their
// first rows. The last column b becomes Qᵀb.
func householderQR(a [][]float64, rows int) {
	const negligible = 1e-150 // its square is near underflow
	for k := range len(a) - 1 {
		v := a[k][k:rows]
		norm := math.Copysign(math.Sqrt(dot(v, v)), v[0])
		if math.Abs(norm) < negligible {
			v[0] = 0
			continue
		}
		v[0] += norm
		for _, column := range a[k+1:] {
			rest := column[k:rows]
			along := dot(v, rest) / (norm * v[0])
			for i, x := range v {
				rest[i] -= along * x
			}
		}
		v[0] = -norm
	}
}

// factor sets up the model for the free parameters, and returns ‖z‖².
func (l *linearModel) factor(at point, free []int, scale []float64) float64 {
	l.n = len(free)
	for k, i := range free {
		clear(l.r[k])
		for row, derivative := range at.jacobian[i] {
			l.r[k][row] = derivative / scale[i]
		}
	}
	z := l.r[l.n]
	clear(z)
	copy(z, at.residuals)
	householderQR(l.r[:l.n+1], len(z))
	return dot(z[:l.n], z)
}

// dependent reports whether column k, scaled to length 1, is a linear combination of those before it.
func (l *linearModel) dependent(k int) bool {
	const rankTolerance = 3e-7
	return math.Abs(l.r[k][k]) < rankTolerance
}

// predictedReduction returns ‖z‖² − ‖R·step + z‖².
func (l *linearModel) predictedReduction(step []float64) (reduction float64) {
	for i := range l.n {
		moved := 0.0
		for k := i; k < l.n; k++ {
			moved += l.r[k][i] * step[k]
		}
		reduction -= moved * (2*l.r[l.n][i] + moved)
	}
	return reduction
}

// trustRegionStep returns the step that minimises the model within about the radius. It is the Gauss–Newton step
// if that is short enough. Otherwise it is damped by the λ that Newton's method finds for 1/‖step‖ = 1/radius,
// which is nearly linear in λ.
func (l *linearModel) trustRegionStep(radius float64) []float64 {
	const (
		minDamping    = 1e-28 // which only keeps a singular R solvable
		maxIterations = 30
		slack         = 1.1 // a step may be a tenth too long
	)
	damping := minDamping
	for range maxIterations {
		length, slope := l.solve(damping)
		if length <= slack*radius {
			break
		}
		damping += (length/radius - 1) / slope
	}
	return l.step[:l.n]
}

// solve minimises ‖R·step + z‖² + λ‖step‖². slope is −d ln‖step‖/dλ.
func (l *linearModel) solve(damping float64) (length, slope float64) {
	n := l.n
	a := l.damped[:n+1]
	for k := range a {
		clear(a[k])
		copy(a[k], l.r[k][:min(k+1, n)])
		if k < n {
			a[k][n+k] = math.Sqrt(damping)
		}
	}
	householderQR(a, 2*n)
	// With T as the new triangle, solve T·step = −z from the last row up.
	step := l.step[:n]
	for i := n - 1; i >= 0; i-- {
		sum := -a[n][i]
		for k := i + 1; k < n; k++ {
			sum -= a[k][i] * step[k]
		}
		step[i] = sum / a[i][i]
	}
	length = math.Sqrt(dot(step, step))
	// The slope is ‖w‖², where Tᵀ·w = step/‖step‖.
	w := l.work[:n]
	for i := range n {
		w[i] = (step[i]/length - dot(a[i][:i], w)) / a[i][i]
	}
	return length, dot(w, w)
}
