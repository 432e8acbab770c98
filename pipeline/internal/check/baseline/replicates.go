package baseline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Replicator reruns a study as noise alone might have made it: under the k-th new
// seed, and with its posteriors resampled. A replicate has 1/Shrinkage of the
// simulations and of the effective draws. That is quicker, and its wider scatter
// shows which all-or-nothing results are near to flipping.
type Replicator func(k int) (*Snapshot, error)

// Shrinkage is how many times smaller a replicate is than the run.
const Shrinkage = 4

// A few replicates clear most runs. Nothing is called changed with fewer than the most.
const (
	fewReplicates  = 10
	mostReplicates = 40
)

// mostFailures is how many replicates may fail, and be replaced by others.
const mostFailures = mostReplicates / 2

// scatter is what the replicates made of one number or text.
type scatter struct {
	numbers []float64
	texts   []string
}

// address identifies a gap, whichever run is set against the present one.
type address struct {
	list                             int
	item, panel, series, point, what string
}

// each visits every gap of the comparison.
func (c *comparison) each(visit func(address, *series, *gap)) {
	tables := new(Item)
	for _, r := range c.revisions {
		if r.quantiles != nil {
			tables.series = append(tables.series, r.quantiles)
		}
	}
	for list, items := range [][]*Item{c.Figures, c.Fits, c.Tables, {c.values, c.combinations}, {tables}} {
		for _, item := range items {
			for _, s := range item.series {
				for i, g := range s.gaps {
					visit(address{list, item.ID, s.panel, s.name, g.point, g.what}, s, &s.gaps[i])
				}
			}
		}
	}
}

// inDoubt says whether something counts as changed that replicates, or more of them, might clear.
func (r *Report) inDoubt() bool {
	found := r.combinationsInDoubt()
	r.each(func(_ address, s *series, g *gap) {
		found = found || !s.combined && !s.unseen() && r.changed(s, *g) && r.noise.escapesErrors(s.uses)
	})
	return found
}

// replicate judges the report again, with the scatter of more and more replicates.
func (r *Report) replicate(run Replicator) error {
	scatters := map[address]*scatter{}
	r.each(func(at address, _ *series, g *gap) {
		if g.differs() {
			g.scatter = new(scatter)
			scatters[at] = g.scatter
		}
	})
	var failure error
	for k := 0; r.Replicates < mostReplicates; k++ {
		if failures := k - r.Replicates; failures > mostFailures {
			return fmt.Errorf("the noise cannot be measured, since the study fails in most replicates: %w", failure)
		}
		replicate, err := run(k)
		if errors.Is(err, context.Canceled) {
			return err
		}
		if err != nil {
			failure = err
			continue
		}
		p := &pairing{old: replicate, now: r.Now, noise: r.noise, replicate: true}
		c, err := p.compare()
		if err != nil {
			return err
		}
		c.each(func(at address, _ *series, g *gap) {
			if s := scatters[at]; s != nil {
				s.numbers = append(s.numbers, g.old)
				s.texts = append(s.texts, g.oldText)
			}
		})
		r.Replicates++
		if r.Replicates == fewReplicates {
			// The normal limit is tighter than Student's, so these few clear only what all of them would.
			r.ScatterThreshold = threshold(len(scatters))
			r.judgeAll()
			if !r.inDoubt() {
				return nil
			}
		}
	}
	student := distuv.StudentsT{Sigma: 1, Nu: mostReplicates - 1}
	r.ScatterThreshold = student.Quantile(1 - tailOfEach(len(scatters)))
	r.judgeAll()
	return nil
}

// distance is how many Monte Carlo errors apart the two runs are. It is 0 if
// replicates reach the old value, and infinite if no replicate moves at all.
// ratio is the old run's variance over the new one's.
func (s *scatter) distance(g gap, ratio float64) float64 {
	switch {
	case g.nowText != "" && slices.Contains(s.texts, g.oldText):
		return 0
	case g.nowText != "" || len(s.numbers) < 2:
		return math.Inf(1)
	}
	least, most := slices.Min(s.numbers), slices.Max(s.numbers)
	if least < most && least <= g.old && g.old <= most {
		return 0
	}
	nowVariance := stat.Variance(s.numbers, nil) / Shrinkage
	return math.Abs(g.now-g.old) / math.Sqrt(nowVariance*(1+ratio))
}
