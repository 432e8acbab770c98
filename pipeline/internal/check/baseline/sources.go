package baseline

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/provenance"
)

// noise is what may move a run's numbers with no true change.
type noise struct {
	// reseeded means that the seed or the number of simulations differs.
	reseeded bool
	// reordered and redrawn list tables' quantities: with their draws in another order, or sampled again.
	reordered, redrawn provenance.Uses
	// ratio is the most by which the old run's variances exceed the new one's.
	ratio float64
	tunes provenance.Tunes
}

func findNoise(old, now *Snapshot, revisions []*revision, newDraws bool) noise {
	n := noise{
		reseeded: old.Seed != now.Seed || old.Simulations != now.Simulations,
		ratio:    float64(now.Simulations) / float64(max(old.Simulations, 1)),
		tunes:    now.tunes,
	}
	oldLeast, nowLeast := math.Inf(1), math.Inf(1) // effective draws
	for _, r := range revisions {
		switch {
		case r.reordered:
			n.reordered = append(n.reordered, r.now.part())
		case newDraws && r.quantiles != nil && r.old.Draws > 1 && r.now.Draws > 1:
			n.redrawn = append(n.redrawn, r.now.part())
			// Format 1 has no effective size, so its draws are taken to be as autocorrelated as the new ones.
			assumed := r.now.Effective * float64(r.old.Draws) / float64(r.now.Draws)
			oldLeast = min(oldLeast, cmp.Or(r.old.Effective, assumed))
			nowLeast = min(nowLeast, r.now.Effective)
		}
	}
	if n.redrawn != nil {
		n.ratio = max(n.ratio, nowLeast/oldLeast)
	}
	return n
}

// ofDraws says whether something rests on draws that are not as they were.
func (n noise) ofDraws(uses provenance.Uses) bool {
	if n.reordered == nil && n.redrawn == nil {
		return false
	}
	uses = n.tunes.Behind(uses)
	return uses.Meets(n.reordered) || uses.Meets(n.redrawn)
}

// reaches says whether any noise can move something.
func (n noise) reaches(uses provenance.Uses) bool { return n.reseeded || n.ofDraws(uses) }

// escapesErrors says whether the noise in something is more than its simulation
// error shows: that of new draws, or of a setting that was tuned again.
func (n noise) escapesErrors(uses provenance.Uses) bool {
	if n.redrawn == nil && n.tunes == nil {
		return false
	}
	tuned := n.tunes.Behind(uses)
	retuned := slices.ContainsFunc(tuned, func(part string) bool { return strings.HasPrefix(part, "tune.") })
	return tuned.Meets(n.redrawn) || retuned && n.reaches(uses)
}
