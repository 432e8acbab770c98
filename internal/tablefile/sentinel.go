package tablefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
)

// sentinel matches what many files write for no value: −9, 99, −999, −99.9, −888, −32768, 1e30.
var sentinel = regexp.MustCompile(`^(-9|-?(99+(\.9+)?|9\.99+|888+|777+|3276[78]|1e\+[23]\d))$`)

// sentinelWarning words a warning if a series' least or greatest value is a sentinel, and far from all the others.
func sentinelWarning(s *Series) string {
	factor := s.Scale
	if factor == 0 {
		factor = 1
	}
	written := func(x float64) string { return strconv.FormatFloat(x/factor, 'g', 12, 64) }
	var codes []float64
	least, most := extremes(s.Values, nil)
	const mostCodes = 4 // a file may have one for "not sampled" and another for "lost"
	for len(codes) < mostCodes {
		ends := []float64{least, most}
		end := slices.IndexFunc(ends, func(x float64) bool { return sentinel.MatchString(written(x)) })
		if end < 0 {
			break
		}
		codes = append(codes, ends[end])
		least, most = extremes(s.Values, codes)
	}
	if least > most { // there are no others
		return ""
	}
	size := max(-least, most)
	for _, x := range codes {
		onlyNegative := least >= 0 && x/factor < -10
		if x > 10*size || x < -3*size || onlyNegative {
			at := slices.Index(s.Values, x)
			return fmt.Sprintf("%s: %s may stand for no value, as the rest of %s is from %.4g to %.4g; if so, write NA",
				s.Place(at/s.years(), s.First+at%s.years()), written(x), s.Quantity, least/factor, most/factor)
		}
	}
	return ""
}

// extremes returns the least and the greatest of the values, but for NaN and some others.
func extremes(values, except []float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if (x < least || x > most) && !slices.Contains(except, x) {
			least, most = min(least, x), max(most, x)
		}
	}
	return least, most
}
