package baseline

import (
	"cmp"
	"slices"
)

var statistics = []string{"estimate", "5% point of the draws", "median of the draws", "95% point of the draws"}

// fits pairs the fits and their parameters.
func (p *pairing) fits() (items []*Item) {
	for _, fit := range match(p.old.Fits, p.now.Fits, func(f *Fit, old bool) string { return p.renames.dotted("fit."+f.ID, old) }) {
		item := &Item{ID: cmp.Or(fit.now, fit.old).ID, inOld: fit.old != nil, inNow: fit.now != nil}
		if items = append(items, item); !fit.inBoth() {
			continue
		}
		// A fit's parameters are not their own cause.
		uses := slices.DeleteFunc(slices.Clone(fit.now.uses), func(part string) bool { return part == "parameters."+item.ID })
		if !slices.EqualFunc(fit.old.Parameters, fit.now.Parameters, func(a, b Parameter) bool { return a.Name == b.Name && len(a.Values) == len(b.Values) }) {
			item.reshape("it has other parameters, or has gained or lost its draws")
			item.uses = uses
			continue
		}
		for k, is := range fit.now.Parameters {
			was, s := fit.old.Parameters[k].Values, &series{name: is.Name, uses: uses}
			for j := range was {
				s.gaps = append(s.gaps, gap{what: statistics[j], old: was[j], now: is.Values[j], scale: slices.Max(was) - slices.Min(was), fixed: true})
			}
			item.series = append(item.series, s)
		}
	}
	return items
}
