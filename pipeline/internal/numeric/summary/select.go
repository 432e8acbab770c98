package summary

import (
	"math"
	"slices"
)

// selector finds order statistics without sorting. It counts the values into
// equal bins, gathers only the bins that hold a wanted rank, and repeats on those.
type selector struct {
	bins     []uint16 // of each value
	chosen   []int32  // the indices of the values in wanted bins
	gathered []float64
	within   *selector // which works on one gathered bin
}

const (
	mostBins        = 2048
	binMask         = mostBins - 1 // changes no bin, and spares the long loops a check of each index
	valuesPerBin    = 4
	fewEnoughToSort = 24
	// The bins span a sample of this size, so a long tail wastes few of them.
	sampleSize = 200
)

// orderStatistics returns the values of the given ranks, counted from 0. The values are finite.
func (s *selector) orderStatistics(values []float64, ranks []int) []float64 {
	found := make([]float64, len(ranks))
	least, most := extent(values, len(values)/sampleSize+1)
	if least == most {
		least, most = extent(values, 1)
	}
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

	var below tally
	s.sortIntoBins(values, least, scale, count, &below)
	binOf := make([]int, len(ranks))
	for i, rank := range ranks {
		after, _ := slices.BinarySearch(below[:count+1], int32(rank+1))
		binOf[i] = after - 1
	}
	parts := s.gather(values, binOf, &below)

	if s.within == nil {
		s.within = new(selector)
	}
	for i := 0; i < len(ranks); {
		var inner []int // the next ranks that share this bin, counted from its start
		for k := i; k < len(ranks) && binOf[k] == binOf[i]; k++ {
			inner = append(inner, ranks[k]-int(below[binOf[i]]))
		}
		copy(found[i:], s.within.orderStatistics(parts[i], inner))
		i += len(inner)
	}
	return found
}

// extent is the least and the greatest of every so many values.
func extent(values []float64, every int) (least, most float64) {
	least, most = values[0], values[0]
	for i := 0; i < len(values); i += every {
		if x := values[i]; x < least {
			least = x
		} else if x > most {
			most = x
		}
	}
	return least, most
}

// tally says of each bin how many values lie in earlier ones.
type tally [mostBins + 1]int32

// sortIntoBins puts x in bin (x − least)·scale. What lies beyond either end goes in that end's bin.
func (s *selector) sortIntoBins(values []float64, least, scale float64, count int, below *tally) {
	s.bins = slices.Grow(s.bins[:0], len(values))[:len(values)]
	bins := s.bins[:len(values)]
	last := uint64(count-1) & binMask
	for i, x := range values {
		bin := uint64(int64((x - least) * scale))
		if bin > last { // as a negative number is too, without its sign
			bin = 0
			if x > least {
				bin = last
			}
		}
		bins[i] = uint16(bin)
		below[bin+1]++
	}
	sum := int32(0)
	for bin, size := range below[:count+1] {
		sum += size
		below[bin] = sum
	}
}

// gather returns the values of each of some bins.
func (s *selector) gather(values []float64, bins []int, below *tally) (parts [][]float64) {
	// Give each bin a stretch of gathered.
	var wanted [mostBins]uint8
	var next [mostBins]int32 // where a bin's next value goes
	var size int32
	for _, bin := range bins {
		if wanted[bin] == 0 {
			wanted[bin] = 1
			next[bin] = size
			size += below[bin+1] - below[bin]
		}
	}
	s.gathered = slices.Grow(s.gathered[:0], int(size))[:size]
	parts = make([][]float64, len(bins))
	for i, bin := range bins {
		parts[i] = s.gathered[next[bin]:][:below[bin+1]-below[bin]]
	}

	// Every index is written down and only the wanted are kept, since branching on random bins is slow.
	s.chosen = slices.Grow(s.chosen[:0], int(size)+1)[:size+1]
	chosen, kept := s.chosen, 0
	for i, bin := range s.bins {
		chosen[kept] = int32(i)
		kept += int(wanted[bin&binMask])
	}
	for _, i := range chosen[:kept] {
		bin := s.bins[i] & binMask
		s.gathered[next[bin]] = values[i]
		next[bin]++
	}
	return parts
}
