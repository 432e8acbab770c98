package baseline

import (
	"fmt"
	"slices"

	"agulhas/figures"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/read/study"
)

// Verdict is how a figure or a fit compares.
type Verdict string

// The verdicts.
const (
	Changed  Verdict = "changed"
	Missing  Verdict = "missing"
	New      Verdict = "new"
	Restyled Verdict = "restyled"
	Noise    Verdict = "within simulation noise"
	Same     Verdict = "same"
)

// Verdicts lists them from the gravest.
var Verdicts = []Verdict{Changed, Missing, New, Restyled, Noise, Same}

// Passes says whether the verdict lets a check pass.
func (v Verdict) Passes() bool { return v == Same || v == Noise }

// Report is a comparison of a run with its baseline.
type Report struct {
	Old, Now *Snapshot
	// Reseeded means that the seed or the number of simulations differs.
	Reseeded bool
	// Tests were made against simulation error, and each had to pass Threshold standard errors.
	Tests     int
	Threshold float64
	// Figures and Fits are ordered by their verdicts, the gravest first.
	Figures, Fits []*Item
	Causes        []Cause
}

// Item is a figure or a fit.
type Item struct {
	ID      string
	Verdict Verdict
	// Differences holds each series' largest, the most telling first.
	Differences []Difference
	// Notes tell of changes in shape or style.
	Notes []string
	// Causes are those of the report's that the item rests on.
	Causes   []Cause
	Old, Now *Figure

	reshaped, restyled bool
	series             []seriesPair
}

// seriesPair is a series that is in both runs.
type seriesPair struct {
	panel, name string
	gaps        []gap
}

// Passed says whether every figure and fit is the same or within noise.
func (r *Report) Passed() bool {
	return !slices.ContainsFunc(slices.Concat(r.Figures, r.Fits), func(i *Item) bool { return !i.Verdict.Passes() })
}

// Compare holds a run, which must be fresh from Take, against a baseline.
func Compare(old, now *Snapshot) (*Report, error) {
	r := &Report{Old: old, Now: now, Reseeded: old.Seed != now.Seed || old.Simulations != now.Simulations}
	r.Causes = slices.Concat(tableCauses(old, now), settingCauses(old, now))
	r.compareFits()
	for id, pair := range paired(old.Figures, now.Figures, func(f *Figure) string { return f.Look.ID }) {
		r.Figures = append(r.Figures, &Item{ID: id, Old: pair[0], Now: pair[1]})
	}
	if err := parallel.Each(len(r.Figures), func(i int) error { return r.Figures[i].pairSeries(r.Reseeded) }); err != nil {
		return nil, err
	}
	for _, item := range r.Figures {
		for _, s := range item.series {
			for _, g := range s.gaps {
				if g.tested {
					r.Tests++
				}
			}
		}
	}
	r.Threshold = threshold(r.Tests)
	for _, item := range r.Figures {
		if r.judge(item, item.Old != nil, item.Now != nil); !item.Verdict.Passes() && item.Old != nil && item.Now != nil {
			item.Causes = r.causesOf(item.Old.Uses.With(item.Now.Uses))
		}
	}
	for _, items := range [][]*Item{r.Figures, r.Fits} {
		slices.SortStableFunc(items, func(a, b *Item) int { return slices.Index(Verdicts, a.Verdict) - slices.Index(Verdicts, b.Verdict) })
	}
	return r, nil
}

// paired yields each key with its old and new entry, either of which may be nil.
func paired[T any](old, now []*T, key func(*T) string) func(func(string, [2]*T) bool) {
	return func(yield func(string, [2]*T) bool) {
		var keys []string
		pairs := map[string][2]*T{}
		for side, entries := range [][]*T{now, old} {
			for _, e := range entries {
				pair, seen := pairs[key(e)]
				if !seen {
					keys = append(keys, key(e))
				}
				pair[1-side] = e
				pairs[key(e)] = pair
			}
		}
		for _, k := range keys {
			if !yield(k, pairs[k]) {
				return
			}
		}
	}
}

var statistics = []string{"estimate", "5% point of the draws", "median of the draws", "95% point of the draws"}

func (r *Report) compareFits() {
	var parameters []Cause
	for id, pair := range paired(r.Old.Fits, r.Now.Fits, func(f *Fit) string { return f.ID }) {
		old, now, item := pair[0], pair[1], &Item{ID: id}
		r.Fits = append(r.Fits, item)
		if old == nil || now == nil {
			r.judge(item, old != nil, now != nil)
			continue
		}
		if !slices.EqualFunc(old.Parameters, now.Parameters, func(a, b Parameter) bool { return a.Name == b.Name && len(a.Values) == len(b.Values) }) {
			item.reshape("it has other parameters, or has gained or lost its draws")
		}
		for k := 0; k < len(now.Parameters) && !item.reshaped; k++ {
			was, is, s := old.Parameters[k].Values, now.Parameters[k].Values, seriesPair{name: now.Parameters[k].Name}
			for j := range is {
				s.gaps = append(s.gaps, gap{what: statistics[j], old: was[j], now: is[j], scale: slices.Max(was) - slices.Min(was), fixed: true})
			}
			item.series = append(item.series, s)
			if i := slices.IndexFunc(s.gaps, gap.differs); i >= 0 {
				parameters = append(parameters, Cause{"fit." + id, fmt.Sprintf("parameter %s of fit %s: its %s was %s, now %s",
					s.name, id, statistics[i], shown(was[i], is[i]), shown(is[i], was[i]))})
			}
		}
		if r.judge(item, true, true); !item.Verdict.Passes() {
			item.Causes = r.causesOf(old.Uses.With(now.Uses))
		}
	}
	r.Causes = append(r.Causes, parameters...)
}

func (item *Item) reshape(format string, args ...any) {
	item.reshaped, item.Notes = true, append(item.Notes, fmt.Sprintf(format, args...))
}

// pairSeries matches panels by their places and series by their names.
func (item *Item) pairSeries(reseeded bool) error {
	if item.Old == nil || item.Now == nil {
		return nil
	}
	old, now := item.Old.Look, item.Now.Look
	if len(old.Panels) != len(now.Panels) {
		item.reshape("it had %d panels and has %d", len(old.Panels), len(now.Panels))
	}
	for p := range min(len(old.Panels), len(now.Panels)) {
		panel := now.PanelName(p)
		for _, s := range old.Panels[p].Series {
			if indexOf(now.Panels[p], s.Name) < 0 {
				item.reshape("panel %s no longer shows %s", panel, s.Name)
			}
		}
		for i, s := range now.Panels[p].Series {
			k := indexOf(old.Panels[p], s.Name)
			if k < 0 {
				item.reshape("panel %s now also shows %s", panel, s.Name)
				continue
			}
			was, is := item.Old.Numbers[p][k], item.Now.Numbers[p][i]
			if reseeded && is.origin.Sparse {
				was, is = was.inYearsOf(is), is.inYearsOf(was)
			}
			if how := reshaped(was, is); how != "" {
				item.reshape("panel %s, %s: %s", panel, s.Name, how)
				continue
			}
			gaps, err := seriesGaps(was, is, now.Panels[p].X.Years)
			if err != nil {
				return err
			}
			item.series = append(item.series, seriesPair{panel, s.Name, gaps})
		}
	}
	if styles := restyling(old, now, item.Now.former); len(styles) > 0 {
		item.restyled, item.Notes = true, append(item.Notes, styles...)
	}
	return nil
}

func indexOf(p figures.Panel, name string) int {
	return slices.IndexFunc(p.Series, func(s figures.Series) bool { return s.Name == name })
}

func (r *Report) causesOf(uses study.Uses) []Cause {
	return slices.DeleteFunc(slices.Clone(r.Causes), func(c Cause) bool { return !slices.Contains(uses, c.Section) })
}
