package summary

import (
	"math"
	"slices"
)

// bucketSelector finds order statistics by bucket selection, a many-way relative of quickselect. It counts the
// values into equal bins, gathers only the bins that hold a wanted rank, and recurses on those.
type bucketSelector struct {
	bins     []uint16 // of each value
	chosen   []int32  // the indices of the values in wanted bins
	gathered []float64
	nested   *bucketSelector // which works on one gathered bin
}

const (
	maxBins       = 2048
	binMask       = maxBins - 1 // changes no bin, and spares the long loops a check of each index
	valuesPerBin  = 4
	sortThreshold = 24
	// The bins span a sample of this size, so a long tail wastes few of them.
	sampleSize = 200
)

// orderStatistics returns the values of the given ranks, counted from 0. The values are finite.
func (s *bucketSelector) orderStatistics(values []float64, ranks []int) []float64 {
	found := make([]float64, len(ranks))
	least, most := stridedRange(values, len(values)/sampleSize+1)
	if least == most {
		least, most = stridedRange(values, 1)
	}
	count := min(maxBins, len(values)/valuesPerBin)
	scale := float64(count-1) / (most - least)
	switch {
	case least == most:
		for i := range found {
			found[i] = least
		}
		return found
	case len(values) <= sortThreshold || math.IsInf(scale, 0):
		s.gathered = append(s.gathered[:0], values...)
		slices.Sort(s.gathered)
		for i, rank := range ranks {
			found[i] = s.gathered[rank]
		}
		return found
	}

	var below cumulativeCounts
	s.sortIntoBins(values, least, scale, count, &below)
	binOf := make([]int, len(ranks))
	for i, rank := range ranks {
		after, _ := slices.BinarySearch(below[:count+1], int32(rank+1))
		binOf[i] = after - 1
	}
	parts := s.gather(values, binOf, &below)

	if s.nested == nil {
		s.nested = new(bucketSelector)
	}
	for i := 0; i < len(ranks); {
		var inner []int // the next ranks that share this bin, counted from its start
		for k := i; k < len(ranks) && binOf[k] == binOf[i]; k++ {
			inner = append(inner, ranks[k]-int(below[binOf[i]]))
		}
		copy(found[i:], s.nested.orderStatistics(parts[i], inner))
		i += len(inner)
	}
	return found
}

// stridedRange returns the least and the greatest of values[0], values[stride], values[2·stride] and so on.
func stridedRange(values []float64, stride int) (least, most float64) {
	least, most = values[0], values[0]
	for i := 0; i < len(values); i += stride {
		if x := values[i]; x < least {
			least = x
		} else if x > most {
			most = x
		}
	}
	return least, most
}

// cumulativeCounts holds, for each bin, the number of values in the bins before it.
type cumulativeCounts [maxBins + 1]int32

// sortIntoBins puts x in bin (x − least)·scale. What lies beyond either end goes in that end's bin.
func (s *bucketSelector) sortIntoBins(values []float64, least, scale float64, count int, below *cumulativeCounts) {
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
func (s *bucketSelector) gather(values []float64, bins []int, below *cumulativeCounts) (parts [][]float64) {
	// Give each bin a stretch of gathered.
	var wanted [maxBins]uint8
	var next [maxBins]int32 // where a bin's next value goes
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
