package exhibit

import (
	"cmp"
	"slices"

	"agulhas/figures"
)

// medianLabel is that of a fan which nothing else names.
const medianLabel = "Median"

// former is the defaults that release 1 gave a layer, where they were others.
type former struct {
	subject        string
	xTitle, yTitle string
	tags           []string
}

// differences says how the layer differs from the others of its kind that the author has not labelled either.
func (l *layer) differences(panel []*layer) (inSubject, inWhat bool) {
	for _, other := range panel {
		a, b := l.block, other.block
		if a.Label == nil && b.Label == nil && a.Show == b.Show && l.subject != "" {
			inSubject = inSubject || a.Data != b.Data || a.Scenario != b.Scenario || a.Fit != b.Fit
			inWhat = inWhat || l.what != other.what
		}
	}
	return inSubject, inWhat
}

// labelAmong labels a series that the author has not, by whatever tells it from the others.
func (l *layer) labelAmong(panel []*layer) string {
	inSubject, inWhat := l.differences(panel)
	switch {
	case inSubject && inWhat:
		return l.subject + ": " + l.what
	case inWhat:
		return l.what
	case inSubject && l.block.Fit != "" && l.what == "" && l.block.Show != "curve" && l.block.Show != "fitted":
		return l.subject + ", " + l.block.Show
	case inSubject:
		return l.subject
	}
	return l.series[l.main].Label
}

// setLabels names each layer in the key. A history or a projection needs no name of its own while it
// is alone in its panel, but takes one beside series that have theirs.
func setLabels(drafts []draft) {
	for _, d := range drafts {
		for _, l := range d.layers {
			l.label = l.labelAmong(d.layers)
		}
		for _, l := range d.layers {
			named := func(other *layer) bool {
				theirs := other.labelAmong(d.layers)
				isRule := other.block.At != nil // beside which "Median" still says enough
				return theirs != "" && theirs != l.label && (l.label == "" || !isRule)
			}
			if l.isNameless() && slices.ContainsFunc(d.layers, named) {
				l.label = l.nameBeside(d.layers)
			}
		}
	}
}

// isNameless says that a history or a projection has no label, or only that of every fan.
func (l *layer) isNameless() bool {
	byYear := l.block.Show == "history" || l.block.Show == "projection"
	return byYear && l.block.Label == nil && (l.label == "" || l.label == medianLabel)
}

// nameBeside tells a nameless layer from the others of its panel.
func (l *layer) nameBeside(panel []*layer) string {
	ofSameQuantity := func(other *layer) bool { return other != l && other.what == l.what }
	isProjected := func(other *layer) bool { return other.block.Scenario != "" && other.block.Show != "history" }
	switch {
	case !slices.ContainsFunc(panel, ofSameQuantity):
		return l.what
	case l.block.Show == "history" && slices.ContainsFunc(panel, isProjected):
		return "History"
	}
	return cmp.Or(l.label, l.subject)
}

// markerAmong is the layer's own marker, unless that stands for another label in any panel. Points with no
// label have the first claim, since the key would otherwise seem to name them.
func (l *layer) markerAmong(all []*layer) figures.Marker {
	claimants := slices.DeleteFunc(slices.Clone(all), func(other *layer) bool {
		return cmp.Or(other.block.Marker, other.marker) != l.marker
	})
	unlabelled := func(other *layer) bool { return other.label == "" }
	switch {
	case l.label == "":
		return l.marker
	case len(claimants) == 0 || claimants[0].label != l.label || slices.ContainsFunc(claimants, unlabelled):
		return ""
	}
	return l.marker
}

// formerLook is the main series with the defaults of release 1: ids for labels, and one marker for all.
func (l *layer) formerLook(s figures.Series, panel []*layer) figures.Series {
	s.Style.Marker = cmp.Or(s.Style.Marker, l.marker)
	if l.former.tags != nil {
		s.Tags = l.former.tags
	}
	switch inSubject, inWhat := l.differences(panel); {
	case inWhat:
		s.Label = l.series[l.main].Name
	case inSubject && l.block.Fit != "":
		s.Label = l.former.subject + ", " + l.block.Show
	case inSubject:
		s.Label = l.former.subject
	}
	return s
}
