package tablefile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// drawID is what a file calls a draw. Either part may be empty.
type drawID struct{ chain, draw string }

func (id drawID) String() string {
	if id.chain == "" {
		return "draw " + shown(id.draw)
	}
	return fmt.Sprintf("draw %s of chain %s", shown(id.draw), shown(id.chain))
}

// drawIndex numbers the draws in the order in which they first appear.
type drawIndex struct {
	ids    []drawID
	index  map[drawID]int32
	chains map[string]bool
	latest int32
}

// find returns a draw's index. It tries the latest draw and the next before the map, since rows come ordered by
// draw or by year.
func (x *drawIndex) find(id drawID) (int32, bool) {
	for d := x.latest; d < min(x.latest+2, int32(len(x.ids))); d++ {
		if x.ids[d] == id {
			x.latest = d
			return d, true
		}
	}
	d, found := x.index[id]
	if found {
		x.latest = d
	}
	return d, found
}

func (x *drawIndex) add(id drawID) int32 {
	if x.index == nil {
		x.index = map[drawID]int32{}
		x.chains = map[string]bool{}
	}
	x.latest = int32(len(x.ids))
	x.ids = append(x.ids, id)
	x.index[id] = x.latest
	x.chains[id.chain] = true
	return x.latest
}

// summary matches the names of statistics, which are never draws.
var summary = regexp.MustCompile(`(?i)^((geo|har)?mean|average|median|mode|mle|mpd|estimate|` +
	`sd|se|cv|std|var|min|max|sum|total|lower|upper|[qp][_.]?[\d.]+|.*%)$`)

// drawOf returns the index of a row's draw. Without a draw column, each row of a
// wide table is a new draw, and all rows of another are the same one.
func (rs *records) drawOf(row *rowScanner) (int32, bool) {
	var id drawID
	if rs.chain >= 0 {
		id.chain = row.cells[rs.chain]
	}
	if rs.draw >= 0 {
		id.draw = row.cells[rs.draw]
	}
	if rs.draw >= 0 || rs.year >= 0 || rs.age >= 0 {
		if d, found := rs.ids.find(id); found {
			return d, true
		}
	}
	for _, c := range [...]int{rs.chain, rs.draw} {
		if c >= 0 && !isID(row.cells[c]) {
			rs.badRow("rows without a draw", row, func() error {
				return fmt.Errorf("%s: %s; number it, or %s",
					rs.place(row.line, c), notA("draw's number", row.cells[c]), notADraw)
			})
			return 0, false
		}
	}
	return rs.ids.add(id), true
}

func isID(cell string) bool {
	if _, ok := parseShortDecimal(cell, '.'); ok {
		return true
	}
	return !isMissing(cell) && !summary.MatchString(cell) && !errorCell.MatchString(cell)
}

// label is an id that sorts as people count: 9 before 10, and draw9 before draw10.
type label struct {
	stem   string
	number float64
}

func newLabel(id string, mark byte) label {
	if x, ok := number(id, mark); ok {
		return label{number: x}
	}
	if stem, n := cutNumber(id); n >= 0 {
		return label{stem, float64(n)}
	}
	return label{stem: id}
}

func (a label) compare(b label) int {
	return cmp.Or(strings.Compare(a.stem, b.stem), cmp.Compare(a.number, b.number))
}

// draw is a draw of one file.
type draw struct {
	chain, id label
	index     int32 // of the draw in the drawIndex, or of its column among the members
}

// sorted returns the draws by chain and then id.
func (x *drawIndex) sorted(mark byte) []draw {
	draws := make([]draw, len(x.ids))
	for d, id := range x.ids {
		draws[d].index = int32(d)
		if id.chain != "" {
			draws[d].chain = newLabel(id.chain, mark)
		}
		if id.draw != "" {
			draws[d].id = newLabel(id.draw, mark)
		}
	}
	slices.SortFunc(draws, func(a, b draw) int {
		return cmp.Or(a.chain.compare(b.chain), a.id.compare(b.id), cmp.Compare(a.index, b.index))
	})
	return draws
}

// chainLengths counts the draws of each chain, which must be together.
func chainLengths(draws []draw) (lengths []int) {
	for d := range draws {
		if d == 0 || draws[d].chain != draws[d-1].chain {
			lengths = append(lengths, 0)
		}
		lengths[len(lengths)-1]++
	}
	return lengths
}

// thinned drops each chain's burn-in, and keeps the first of every Thin draws after it.
// A single draw is an annual series, and stays.
func (p *plan) thinned(draws []draw) ([]draw, error) {
	burnIn, thin := p.options.BurnIn, max(p.options.Thin, 1)
	if len(draws) == 1 || burnIn == 0 && thin == 1 {
		return draws, nil
	}
	p.usedThinning = true
	var kept []draw
	burnt := 0
	rest := draws
	for _, length := range chainLengths(draws) {
		chain := rest[:length]
		rest = rest[length:]
		if length <= burnIn {
			return nil, fmt.Errorf("%s: burn_in (--burn-in) of %d leaves nothing of a chain of %s; lower it",
				p.name, burnIn, count(length, "draw"))
		}
		burnt += burnIn
		for i, d := range chain[burnIn:] {
			if i%thin == 0 {
				kept = append(kept, d)
			}
		}
	}
	if burnIn > 0 {
		p.leaveOut(p.name, "%s at the start of each chain, as burn-in", count(burnIn, "draw"))
	}
	if thin > 1 {
		p.leaveOut(p.name, "%s, by thinning to 1 in %d", count(len(draws)-burnt-len(kept), "draw"), thin)
	}
	return kept, nil
}

// tooManyDraws holds as soon as burn-in and thinning cannot bring the draws within the limit.
func (r *reader) tooManyDraws(x *drawIndex) bool {
	draws := len(x.ids)
	if draws <= r.mostDraws {
		return false
	}
	burnt := min(r.options.BurnIn, draws) * len(x.chains)
	return (draws-burnt)/max(r.options.Thin, 1) > r.mostDraws
}

func (r *reader) drawLimit(files string) error {
	what := "draw"
	if r.projections {
		what = "simulation"
	}
	return fmt.Errorf("%s: has more than the limit of %s; set thin (--thin) to keep fewer",
		files, count(r.mostDraws, what))
}

func valueLimit(files string) error {
	return fmt.Errorf("%s: draws × years is beyond the limit of %s a quantity; save fewer of either",
		files, count(mostValues, "value"))
}
