package baseline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/internal/numeral"
	"agulhas/pipeline/internal/render/live"
)

// runsOf lists some rising years, with runs as ranges.
func runsOf(years []float64) string {
	var runs []string
	for i := 0; i < len(years); {
		end := i
		for end+1 < len(years) && years[end+1] == years[end]+1 {
			end++
		}
		runs = append(runs, numeral.Span(int(years[i]), int(years[end])))
		i = end + 1
	}
	return strings.Join(runs, ", ")
}

// yearsGainedAndLost is empty if both have the same years.
func yearsGainedAndLost(old, now []float64) string {
	only := func(these, others []float64) []float64 {
		return slices.DeleteFunc(slices.Clone(these), func(year float64) bool { return slices.Contains(others, year) })
	}
	var parts []string
	if gained := only(now, old); len(gained) > 0 {
		parts = append(parts, "gains "+runsOf(gained))
	}
	if lost := only(old, now); len(lost) > 0 {
		parts = append(parts, "loses "+runsOf(lost))
	}
	return strings.Join(parts, " and ")
}

// revised says how far some years' values moved: Σ|now − old| and Σ(now − old), each over Σ|old|.
func revised(byYear []gap) string {
	var size, net, total float64
	var worst gap
	for _, g := range byYear {
		total += math.Abs(g.old)
		if g.differs() {
			size += math.Abs(g.now - g.old)
			net = net + g.now - g.old
		}
		if math.Abs(g.now-g.old) >= math.Abs(worst.now-worst.old) {
			worst = g
		}
	}
	shared := fmt.Sprintf("the %d shared years", len(byYear))
	if size == 0 {
		return shared + " are not revised"
	}
	was, is := worst.shown()
	most := fmt.Sprintf("most in %s, from %s to %s", worst.point, was, is)
	if total == 0 {
		return shared + " are revised " + most
	}
	percent, _ := live.ParseRounding("2 sig %")
	signed, _ := live.ParseRounding("2 sig % signed")
	average := fmt.Sprintf("%s on average (net %s)", percent.Number(size/total), signed.Number(net/total))
	return fmt.Sprintf("%s are revised by %s, and %s", shared, average, most)
}
