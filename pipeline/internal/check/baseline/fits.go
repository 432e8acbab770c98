package baseline

import (
	"cmp"
	"slices"
)

// statistics names a Parameter's values.
var statistics = []string{"estimate", "5% point of the draws", "median of the draws", "95% point of the draws"}

// fits pairs the fits and their parameters.
func (p *pairing) fits() (items []*Item) {
	byID := func(f *Fit, old bool) string { return p.renames.dotted("fit."+f.ID, old) }
	for _, fit := range match(p.old.Fits, p.now.Fits, byID) {
		item := &Item{ID: cmp.Or(fit.now, fit.old).ID, inOld: fit.old != nil, inNow: fit.now != nil}
		items = append(items, item)
		if fit.inBoth() {
			pairParameters(item, fit.old, fit.now)
		}
	}
	return items
}

func pairParameters(item *Item, old, now *Fit) {
	// A fit's parameters are not their own cause.
	uses := slices.DeleteFunc(slices.Clone(now.uses), func(part string) bool { return part == "parameters."+now.ID })
	sameShape := func(a, b Parameter) bool { return a.Name == b.Name && len(a.Values) == len(b.Values) }
	if !slices.EqualFunc(old.Parameters, now.Parameters, sameShape) {
		item.reshape("it has other parameters, or has gained or lost its draws")
		item.uses = uses
		return
	}
	for k, parameter := range now.Parameters {
		was, is := old.Parameters[k].Values, parameter.Values
		scale := slices.Max(was) - slices.Min(was)
		s := &series{name: parameter.Name, uses: uses}
		for j := range was {
			s.gaps = append(s.gaps, gap{what: statistics[j], old: was[j], now: is[j], scale: scale, fixed: true})
		}
		item.series = append(item.series, s)
	}
}
