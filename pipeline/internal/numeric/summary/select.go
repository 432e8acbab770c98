package summary

import (
	"math"
	"slices"
)

// selector finds order statistics without sorting. It counts the values into
// equal bins, gathers only the bins that hold a wanted rank, and repeats on those.
type selector struct {
	bins     []uint16 // of each value
	gathered []float64
	within   *selector // which works on one gathered bin
}

const (
	mostBins        = 2048
	binMask         = mostBins - 1 // changes no bin, and spares the two long loops a check of each index
	valuesPerBin    = 4
	fewEnoughToSort = 48
)

// orderStatistics returns the values of the given ranks, counted from 0.
// The values are finite and lie from least to most.
func (s *selector) orderStatistics(values []float64, least, most float64, ranks []int) []float64 {
	found := make([]float64, len(ranks))
	count := min(mostBins, len(values)/valuesPerBin)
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
	s.bins = slices.Grow(s.bins[:0], len(values))
	bins := s.bins[:len(values)]
	for i, x := range values {
		bin := int((x-least)*scale) & binMask
		bins[i] = uint16(bin)
		below[bin+1]++
	}
	for bin := range count {
		below[bin+1] += below[bin]
	}

	// Give each wanted bin a stretch of gathered, and copy its values there.
	var next [mostBins]int32 // where a bin's next value goes, counted from 1; 0 if the bin is not wanted
	var size int32
	binOf := make([]int, len(ranks))
	for i, rank := range ranks {
		after, _ := slices.BinarySearch(below[:count+1], int32(rank+1))
		bin := after - 1
		binOf[i] = bin
		if next[bin] == 0 {
			next[bin] = size + 1
			size += below[bin+1] - below[bin]
		}
	}
	s.gathered = slices.Grow(s.gathered[:0], int(size))[:size]
	for i, bin := range bins {
		if at := next[bin&binMask]; at != 0 {
			s.gathered[at-1] = values[i]
			next[bin]++
		}
	}

	if s.within == nil {
		s.within = new(selector)
	}
	for i := 0; i < len(ranks); {
		bin := binOf[i]
		var inner []int // the next ranks that share this bin, counted from its start
		for k := i; k < len(ranks) && binOf[k] == bin; k++ {
			inner = append(inner, ranks[k]-int(below[bin]))
		}
		end := next[bin] - 1
		length := below[bin+1] - below[bin]
		part := s.gathered[end-length : end]
		m := scan(part)
		copy(found[i:], s.within.orderStatistics(part, m.least, m.most, inner))
		i += len(inner)
	}
	return found
}
