package summary

import (
	"math"
	"slices"
)

// selector finds order statistics without sorting. It counts the values into
// equal bins, gathers only the bins that hold a wanted rank, and repeats on those.
type selector struct {
	bins     []uint16
	gathered []float64
	within   *selector
}

const mostBins, fewEnoughToSort = 2048, 48

// orderStatistics returns the values of the given ranks, counted from 0.
// The values are finite and lie from least to most.
func (s *selector) orderStatistics(values []float64, least, most float64, ranks []int) []float64 {
	found := make([]float64, len(ranks))
	count := min(mostBins, len(values)/4)
	scale := float64(count-1) / (most - least)
	switch {
	case least == most:
		for i := range found {
			found[i] = least
		}
		return found
	case len(values) <= fewEnoughToSort || math.IsInf(scale, 0):
		s.gathered = append(s.gathered[:0], values...)
		slices.Sort(s.gathered)
		for i, rank := range ranks {
			found[i] = s.gathered[rank]
		}
		return found
	}

	var below [mostBins + 1]int32 // how many values lie in earlier bins
	s.bins = slices.Grow(s.bins[:0], len(values))[:len(values)]
	for i, x := range values {
		bin := uint16((x - least) * scale)
		s.bins[i] = bin
		below[bin+1]++
	}
	for bin := range count {
		below[bin+1] += below[bin]
	}

	var next [mostBins]int32 // one past where a wanted bin's next value goes; 0 if it is not wanted
	binOf, size := make([]int, len(ranks)), int32(0)
	for i, rank := range ranks {
		after, _ := slices.BinarySearch(below[:count+1], int32(rank+1))
		bin := after - 1
		if binOf[i] = bin; next[bin] == 0 {
			next[bin] = size + 1
			size += below[bin+1] - below[bin]
		}
	}
	s.gathered = slices.Grow(s.gathered[:0], int(size))[:size]
	for i, bin := range s.bins {
		if at := next[bin]; at != 0 {
			s.gathered[at-1] = values[i]
			next[bin]++
		}
	}

	if s.within == nil {
		s.within = new(selector)
	}
	for i := 0; i < len(ranks); {
		bin, end := binOf[i], i
		var inner []int
		for ; end < len(ranks) && binOf[end] == bin; end++ {
			inner = append(inner, ranks[end]-int(below[bin]))
		}
		part := s.gathered[next[bin]-1-(below[bin+1]-below[bin]) : next[bin]-1]
		m := scan(part)
		copy(found[i:], s.within.orderStatistics(part, m.least, m.most, inner))
		i = end
	}
	return found
}
