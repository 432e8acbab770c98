package baseline

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"agulhas/internal/tablefile"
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
}

const (
	quantileWidth    = 1 + len(summary.Levels)
	yearDigestLength = 8
)

func tablesOf(t *estimates.Table) (all []*Table) {
	var held []*tablefile.Series
	for _, s := range t.Held {
		held = append(held, s.Series)
	}
	whole := unordered(held...)
	for _, s := range t.Held {
		stored := &Table{
			Data: t.Data.ID, Quantity: s.Quantity, Draws: s.Draws, FirstYear: s.First,
			Trajectories: unordered(s.Series), Whole: whole, Effective: math.Ceil(s.EffectiveDraws()),
		}
		for year := s.First; year <= s.Last; year++ {
			stored.Digests = append(stored.Digests, digest(appendBits(nil, s.Year(year)))[:yearDigestLength])
			if at := s.Summary.Spread(year); !math.IsNaN(at.Q50.Value) {
				row := Row{float64(year), at.Q05.Value, at.Q50.Value, at.Q95.Value}
				stored.Quantiles = append(stored.Quantiles, row)
			}
		}
		all = append(all, stored)
	}
	return all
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
func unordered(all ...*tablefile.Series) string {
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
	return t.Draws == other.Draws && t.FirstYear == other.FirstYear && slices.Equal(t.Digests, other.Digests)
}

func (t *Table) sameInAnyOrder(other *Table) bool {
	return t.Trajectories == other.Trajectories && t.FirstYear == other.FirstYear
}
