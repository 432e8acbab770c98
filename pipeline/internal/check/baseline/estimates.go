package baseline

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/numeric/summary"
)

// Table is one quantity of one table of estimates.
type Table struct {
	Data      string `json:"data"`
	Quantity  string `json:"quantity"`
	Draws     int    `json:"draws"`
	FirstYear int    `json:"first_year"`
	// Digests has a short one of each year's draws, in their order.
	Digests []string `json:"digests"`

	// Format 1 has none of these. Trajectories is a digest of the quantity's draws
	// in any order, and Whole one of the whole table's.
	Trajectories string  `json:"trajectories,omitempty"`
	Whole        string  `json:"whole,omitempty"`
	Effective    float64 `json:"effective_draws,omitempty"`
	// Quantiles has a row for each year with values: the year, and its 5%, 50% and 95% points.
	Quantiles []Row `json:"quantiles,omitempty"`
	// Ages is for a quantity by age, whose Quantiles have a row for each year and age. It gives each row's age.
	Ages []int `json:"ages,omitempty"`
}

const (
	quantileWidth    = 1 + len(summary.Levels)
	yearDigestLength = 8
)

func tablesOf(t *estimates.Table) (all []*Table) {
	for _, s := range t.Held {
		stored := tableOf(&estimates.Aged{Series: []*estimates.Series{s}})
		stored.Ages = nil
		all = append(all, stored)
	}
	for _, a := range t.Aged {
		all = append(all, tableOf(a))
	}
	whole := unordered(t.HeldWithAges())
	for _, stored := range all {
		stored.Data, stored.Whole = t.Data.ID, whole
	}
	return all
}

func tableOf(a *estimates.Aged) *Table {
	first, last := a.Years()
	draws := a.Series[0].Draws
	stored := &Table{
		Quantity: a.Series[0].Quantity, Draws: draws, FirstYear: first,
		Trajectories: unordered(a.Series), Effective: float64(draws),
	}
	for _, s := range a.Series {
		stored.Effective = min(stored.Effective, math.Ceil(s.EffectiveDraws()))
	}
	for year := first; year <= last; year++ {
		var bits []byte
		for i, s := range a.Series {
			if !s.Has(year) {
				continue
			}
			bits = appendBits(bits, s.Year(year))
			at := s.Summary.Spread(year)
			stored.Quantiles = append(stored.Quantiles, Row{float64(year), at.Q05.Value, at.Q50.Value, at.Q95.Value})
			stored.Ages = append(stored.Ages, a.FirstAge+i)
		}
		stored.Digests = append(stored.Digests, digest(bits)[:yearDigestLength])
	}
	return stored
}

// appendBits adds the values as they were read, so that saving a table in another form changes no digest.
func appendBits(bits []byte, values []float64) []byte {
	for _, x := range values {
		if !math.IsNaN(x) {
			bits = binary.BigEndian.AppendUint64(bits, math.Float64bits(x))
		}
	}
	return bits
}

// unordered adds up a digest of each draw, which no order of the draws changes.
func unordered(all []*estimates.Series) string {
	draws := 0
	for _, s := range all {
		draws = max(draws, s.Draws)
	}
	var total uint64
	var bits []byte
	for d := range draws {
		bits = bits[:0]
		for _, s := range all {
			if s.Draws == draws {
				bits = appendBits(bits, s.Draw(d))
			}
		}
		sum := sha256.Sum256(bits)
		total += binary.BigEndian.Uint64(sum[:])
	}
	return strconv.FormatUint(total, 16)
}

// part is the quantity's key in a provenance.Uses.
func (t *Table) part() string { return "data." + t.Data + "." + t.Quantity }

func (t *Table) same(other *Table) bool {
	return t.Draws == other.Draws && t.startsAs(other) && slices.Equal(t.Digests, other.Digests)
}

func (t *Table) sameInAnyOrder(other *Table) bool {
	return t.Trajectories == other.Trajectories && t.startsAs(other)
}

// startsAs holds if the same values would be of the same years and ages.
func (t *Table) startsAs(other *Table) bool {
	return t.FirstYear == other.FirstYear && slices.Equal(t.Ages, other.Ages)
}
