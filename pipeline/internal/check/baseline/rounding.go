package baseline

import (
	"regexp"
	"strconv"
	"strings"

	"agulhas/pipeline/internal/render/live"
)

var (
	// numberEnd matches what follows the whole part of a number.
	numberEnd   = regexp.MustCompile(`(?:\.\d+)?%|\.\d+`)
	anyDigit    = regexp.MustCompile(`\d`)
	plainDigits = strings.NewReplacer("−", "-", "\u202f", "", "%", "")
)

// roundingOf tells how a quote's numbers are printed: .00 for two decimals, and .0% for a percentage with one.
func roundingOf(q said) string {
	return anyDigit.ReplaceAllString(numberEnd.FindString(q.text()), "0")
}

// roundedAlike gives a value's old self as its present place would have printed it. They differ
// where the author has changed the rounding, or has quoted in a new way what was quoted elsewhere.
func (r *Report) roundedAlike(q pair[said]) said {
	was, is := roundingOf(q.old), roundingOf(q.now)
	numbers := q.now.live.Value.Numbers
	if was == is || numbers == nil || q.now.typed != q.now.text() {
		return q.old
	}
	for _, v := range r.Old.Values {
		if r.renames.dotted(v.Name, true) == q.now.Key && len(v.Numbers) == len(numbers) {
			return saying(q.old.Key, q.now.live.Reprint(v.Numbers))
		}
	}
	// Of an expression only the printed digits are stored, so only their decimal point can move.
	x, err := strconv.ParseFloat(plainDigits.Replace(q.old.text()), 64)
	decimals := strings.Count(was, "0")
	switch {
	case err != nil || strings.HasSuffix(was, "%") == strings.HasSuffix(is, "%"):
		return q.old
	case strings.HasSuffix(was, "%"):
		return saying(q.old.Key, live.Decimals(decimals+2).Number(x/100))
	}
	return saying(q.old.Key, live.Decimals(max(0, decimals-2)).Number(100*x)+"%")
}
