package exhibit

import (
	"cmp"
	"slices"

	"agulhas/figures"
)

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

// markerAmong is the layer's own marker, unless an earlier one with another label has that too.
func (l *layer) markerAmong(earlier, panel []*layer) figures.Marker {
	label := l.labelAmong(panel)
	clashes := func(other *layer) bool {
		return cmp.Or(other.block.Marker, other.marker) == l.marker && other.labelAmong(panel) != label
	}
	if label != "" && slices.ContainsFunc(earlier, clashes) {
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
