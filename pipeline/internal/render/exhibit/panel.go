package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/pipeline/internal/provenance"
)

// layer is what one declared series adds to a panel.
type layer struct {
	block   *seriesBlock
	series  []figures.Series
	origins []Origin
	main    int          // which of series the key names
	x, y    figures.Axis // an axis with no title leaves the panel's alone
	names   [][]string   // of the places on x, for each series
	uses    provenance.Uses
	years   []float64 // of the points, if x is something else
	remark  string    // for the caption
	warning string

	// subject is the title of its table, scenario or fit, and what that of its quantity.
	subject, what string
	// marker is the one that it takes unless another series has it.
	marker figures.Marker
	label  string // of the main series, once every panel is known
	former former
}

// add adds a series. The last one that is no further interval is the main one.
func (l *layer) add(s figures.Series, o Origin) {
	if s.Kind != figures.Interval {
		l.main = len(l.series)
	}
	l.series = append(l.series, s)
	l.origins = append(l.origins, o)
}

// draft is a panel's axes and titles, with the layers that will give it its series.
type draft struct {
	panel  figures.Panel
	layers []*layer
}

func (b *Builder) draft(block *figureBlock, declared panelBlock) (draft, error) {
	all := slices.Concat(block.Series, declared.Series)
	if len(all) == 0 || len(all) > mostSeries {
		const example = `series = [{ show = "projection", scenario = "ID" }]`
		const needs = "a panel needs from 1 to %d series, such as %s"
		return draft{}, declared.Of("series").Errorf(needs, mostSeries, example)
	}
	panel := figures.Panel{Title: declared.Title, Letter: declared.Letter}
	xTitle, yTitle := cmp.Or(declared.X.Title, block.X.Title), cmp.Or(declared.Y.Title, block.Y.Title)
	var layers []*layer
	var faults fault.List
	for _, s := range all {
		l, err := b.layer(s)
		if err != nil {
			faults.Add(err)
			continue
		}
		err = errors.Join(mergeAxis(&panel.X, l.x, xTitle), mergeAxis(&panel.Y, l.y, yTitle), mergeNames(&panel, l))
		if err != nil {
			faults.Add(s.Of("").Errorf("%w", err))
		}
		layers = append(layers, l)
	}
	for _, l := range layers {
		for _, s := range l.series {
			admitNegatives(&panel.X, s.X)
			admitNegatives(&panel.Y, s.Y, s.Low)
		}
	}
	panel.X, panel.Y = declared.X.over(block.X.over(panel.X)), declared.Y.over(block.Y.over(panel.Y))
	for _, axis := range []figures.Axis{panel.X, panel.Y} {
		if axis.Min != nil && axis.Max != nil && *axis.Min >= *axis.Max {
			const backwards = "the axis %q runs from %g to %g; make min less than max"
			faults.Add(declared.Of("").Errorf(backwards, axis.Title, *axis.Min, *axis.Max))
		}
	}
	return draft{panel, layers}, faults.Err()
}

// admitNegatives frees an axis that would start at 0 by default, if that would hide some values.
func admitNegatives(axis *figures.Axis, columns ...[]float64) {
	if slices.ContainsFunc(slices.Concat(columns...), func(x float64) bool { return x < 0 }) {
		axis.Min = nil
	}
}

// add gives the figure a panel, with the series of its layers. all is the layers of every panel.
func (f *Figure) add(panel figures.Panel, layers, all []*layer) {
	former := panel
	var origins []Origin
	for _, l := range layers {
		for i, series := range l.series {
			series.Name = uniqueName(series.Name, panel.Series)
			before := series
			if i == l.main {
				series.Label = l.label
				series.Style.Marker = cmp.Or(series.Style.Marker, l.markerAmong(all))
				before = l.formerLook(before, layers)
			}
			panel.Series = append(panel.Series, series)
			former.Series = append(former.Series, before)
		}
		if l.former.xTitle != "" && panel.X.Title == l.x.Title {
			former.X.Title = l.former.xTitle
		}
		if l.former.yTitle != "" && panel.Y.Title == l.y.Title {
			former.Y.Title = l.former.yTitle
		}
		for _, o := range l.origins {
			o.Uses = l.uses
			if o.Variation != Distribution {
				o.Years = l.years
			}
			origins = append(origins, o)
		}
		f.Uses = f.Uses.With(l.uses)
		if l.remark != "" && !slices.Contains(f.remarks, l.remark) {
			f.remarks = append(f.remarks, l.remark)
		}
		if l.warning != "" {
			f.Warnings = append(f.Warnings, l.block.Of("").Errorf("%s", l.warning).Error())
		}
	}
	f.Panels = append(f.Panels, panel)
	f.Origins = append(f.Origins, origins)
	f.Former.Panels = append(f.Former.Panels, former)
}

func uniqueName(base string, others []figures.Series) string {
	name := base
	for n := 2; slices.ContainsFunc(others, func(s figures.Series) bool { return s.Name == name }); n++ {
		name = fmt.Sprintf("%s (%d)", base, n)
	}
	return name
}

// mergeAxis takes a panel's axis from its first series that has one. Series of
// different things may share it only under the author's own title.
func mergeAxis(axis *figures.Axis, next figures.Axis, ownTitle *string) error {
	switch {
	case axis.Title == "" && !axis.Years && axis.Min == nil:
		*axis = next
	case next.Title == "" || next.Title == axis.Title:
	case ownTitle == nil:
		const remedy = "use another panel, or give the axis a title that covers both"
		return fmt.Errorf("this series has %q on an axis where the panel has %q; %s", next.Title, axis.Title, remedy)
	default:
		if next.Min == nil {
			axis.Min = nil
		}
		if next.Max == nil {
			axis.Max = nil
		}
		axis.Logarithms = axis.Logarithms && next.Logarithms
	}
	return nil
}

// mergeNames puts a layer's places among the panel's, where those of one name are one place.
func mergeNames(panel *figures.Panel, l *layer) error {
	for k, names := range l.names {
		for i, name := range names {
			if slices.Contains(names[:i], name) {
				const remedy = "list each scenario once, and give them different labels"
				return fmt.Errorf("two boxes would be named %q; %s", name, remedy)
			}
			if !slices.Contains(panel.Names, name) {
				panel.Names = append(panel.Names, name)
			}
			l.series[k].X = append(l.series[k].X, float64(1+slices.Index(panel.Names, name)))
		}
	}
	if panel.Names != nil && panel.X.Title != "" {
		const remedy = "use another panel"
		return fmt.Errorf("boxes stand on an axis of names, and this panel has %q there; %s", panel.X.Title, remedy)
	}
	return nil
}
