package tablefile

import (
	"regexp"
	"slices"
	"strings"
)

// stanMethod finds, in the comments above Stan's header, a method whose rows are not all draws.
var stanMethod = regexp.MustCompile(`(?m)^#\s*method\s*=\s*(optim|variational)`)

// stanDraws keeps the last row of an optimisation, whose others are steps of
// the search, and drops the first of a variational fit, which is its mean.
func (p *plan) stanDraws(rows []draw) []draw {
	method := stanMethod.FindStringSubmatch(p.body.text[:min(p.body.at, len(p.body.text))])
	switch {
	case method == nil || len(rows) == 1:
		return rows
	case method[1] == "optim":
		p.warn(p.name, "its %s are steps of Stan's optimize, and not draws; only the last, the optimum, is read",
			count(len(rows), "row"))
		return rows[len(rows)-1:]
	}
	p.leaveOut(p.name, "the first row, which is the mean of Stan's variational fit and no draw")
	return rows[1:]
}

// divergenceNames are those of Stan, PyMC and Turing, in canonical form.
var divergenceNames = []string{"divergent", "n_divergent", "diverging", "sample_stats_diverging", "numerical_error"}

func (p *plan) divergenceColumn() int {
	return slices.IndexFunc(p.columns, func(c column) bool { return slices.Contains(divergenceNames, c.key) })
}

// warnOfDivergence counts the divergent transitions among the draws that are kept.
func (rs *records) warnOfDivergence(draws []draw) {
	n := 0
	for _, d := range draws {
		if rs.divergent[d.index] {
			n++
		}
	}
	if n > 0 {
		rs.warn(rs.name, "column %s marks %d of the %s as divergent, so they may not represent the posterior; "+
			"sample again with smaller steps (adapt_delta), or reparameterise the model",
			rs.columns[rs.divergence].name, n, count(len(draws), "draw"))
	}
}

// warnOfSampler warns of a file of draws that may be cut short, and of Stan's warm-up among the draws.
func (rs *records) warnOfSampler() {
	text := rs.body.text
	if len(rs.ids.ids) > 1 && !strings.HasSuffix(text, "\n") {
		rs.warn(rs.name, "the last line has no line end; check that the file is not cut short in its last number")
	}
	if rs.comments == 0 {
		return
	}
	if at := strings.Index(text, "\n# Adaptation terminated"); at >= 0 {
		markLine := strings.Count(text[:at+1], "\n") + 1
		warmUp, _ := slices.BinarySearch(rs.lines, int32(markLine)) // the rows above it
		if warmUp > rs.options.BurnIn {
			rs.warn(rs.name, "Stan's warm-up is in the file; set burn_in (--burn-in) to %d to leave it out", warmUp)
		}
	}
}
