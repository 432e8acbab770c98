package baseline

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"agulhas/figures"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
)

// figures pairs the figures, their panels, and their series.
func (p *pairing) figures() ([]*Item, error) {
	contents := []key[*Figure]{
		func(f *Figure, old bool) string {
			return p.shows(old, f.Look.Panels...) + fingerprint(slices.Concat(f.Numbers...)...)
		},
		func(f *Figure, old bool) string { return f.Document + p.shows(old, f.Look.Panels...) },
		func(f *Figure, old bool) string { return p.shows(old, f.Look.Panels...) },
	}
	pairs := matchHeaded(p.old.Figures, p.now.Figures, contents...)
	return parallel.Map(pairs, func(f pair[*Figure]) (*Item, error) {
		item := itemOf(f)
		item.Old, item.Now = f.old, f.now
		if !f.inBoth() {
			return item, nil
		}
		return item, p.panels(item)
	})
}

// shows names what some panels show.
func (p *pairing) shows(old bool, panels ...figures.Panel) string {
	var names []string
	for _, panel := range panels {
		for _, s := range panel.Series {
			names = append(names, p.renames.words(s.Name, old))
		}
		names = append(names, "|")
	}
	return strings.Join(names, ";")
}

// fingerprint stands for some series' numbers, to a few digits.
func fingerprint(all ...*Numbers) string {
	const decimals = 3
	var b []byte
	for _, n := range all {
		for _, y := range n.column(Y) {
			b = strconv.AppendFloat(b, y, 'e', decimals, 64)
		}
	}
	if b == nil {
		return ""
	}
	return digest(b)
}

// panels matches a figure's panels by what they show, then by their titles, then by their places.
func (p *pairing) panels(item *Item) error {
	old, now := item.Old, item.Now
	look := func(i int, isOld bool) figures.Panel { return side(isOld, old, now).Look.Panels[i] }
	shows := func(i int, isOld bool) string { return p.shows(isOld, look(i, isOld)) }
	title := func(i int, isOld bool) string { return look(i, isOld).Title }
	whole := func(i int, isOld bool) string { return shows(i, isOld) + look(i, isOld).X.Title + title(i, isOld) }
	panels := matchPlaces(len(old.Look.Panels), len(now.Look.Panels), whole, shows, title, byPlace)
	var looks []alike
	for _, panel := range panels {
		switch {
		case panel.oldAt < 0:
			item.reshape("panel %s is new", now.Look.PanelName(panel.nowAt))
		case panel.nowAt < 0:
			item.reshape("the old panel %s is gone", old.Look.PanelName(panel.oldAt))
		default:
			pairs, err := p.panel(item, panel.oldAt, panel.nowAt)
			if err != nil {
				return err
			}
			looks = append(looks, alike{panel.oldAt, panel.nowAt, pairs})
			item.Rearranged = item.Rearranged || panel.oldAt != panel.nowAt
		}
	}
	item.Rearranged = item.Rearranged || len(looks) < len(panels)
	item.panels = looks
	styles := differentLooks(old.Look, now.Look, looks)
	if p.old.Format == 1 {
		styles = sinceReleaseOne(styles, old.Look, now, looks)
	}
	item.restyle(styles...)
	return nil
}

// panel matches series by what they show, then by their numbers, then by their labels.
func (p *pairing) panel(item *Item, oldAt, nowAt int) (pairs []pair[int], err error) {
	old, now := item.Old.Look.Panels[oldAt], item.Now.Look.Panels[nowAt]
	name := item.Now.Look.PanelName(nowAt)
	drawn := func(i int, isOld bool) figures.Series { return side(isOld, old, now).Series[i] }
	numbers := func(i int, isOld bool) *Numbers {
		return side(isOld, item.Old.Numbers[oldAt], item.Now.Numbers[nowAt])[i]
	}
	for _, s := range matchPlaces(len(old.Series), len(now.Series),
		func(i int, isOld bool) string { return drawn(i, isOld).Name },
		func(i int, isOld bool) string { return p.renames.words(drawn(i, isOld).Name, isOld) },
		func(i int, isOld bool) string { return fingerprint(numbers(i, isOld)) },
		func(i int, isOld bool) string { return drawn(i, isOld).Label },
	) {
		switch {
		case s.oldAt < 0:
			item.reshape("panel %s now also shows %s", name, drawn(s.nowAt, false).Name)
		case s.nowAt < 0:
			item.reshape("panel %s no longer shows %s", name, drawn(s.oldAt, true).Name)
		default:
			was := placed{numbers(s.oldAt, true), old, drawn(s.oldAt, true)}
			is := placed{numbers(s.nowAt, false), now, drawn(s.nowAt, false)}
			if err := p.drawn(item, name, was, is); err != nil {
				return nil, err
			}
			pairs = append(pairs, s)
		}
	}
	return pairs, nil
}

// placed is a series' numbers, and where and how they are drawn.
type placed struct {
	*Numbers
	panel figures.Panel
	look  figures.Series
}

// points is what the points of a series are known by.
type points struct {
	names []string  // nil if only by their order
	years []float64 // nil unless those are years
	// onX means that x is the year or the name, and so no result.
	onX bool
}

func (s placed) points() (at points) {
	x := s.column(X)
	switch {
	case s.Variation == exhibit.Cloud || s.Variation == exhibit.Distribution || s.look.Kind == figures.Vertical:
	// Their x is itself a result.
	case s.Years != nil:
		at.years = s.Years
	case s.panel.X.Years && x != nil && distinct(x) && s.look.Tags == nil:
		at.years = x
		at.onX = true
	case s.panel.Names != nil && x != nil:
		for _, place := range x {
			fromOne := min(max(int(place), 1), len(s.panel.Names))
			at.names = append(at.names, s.panel.Names[fromOne-1])
		}
		at.onX = true
	case len(s.look.Tags) == len(s.Rows) && !slices.Contains(s.look.Tags, ""):
		at.names = s.look.Tags
	}
	for _, year := range at.years {
		at.names = append(at.names, fmt.Sprint(year))
	}
	return at
}

func distinct(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == len(values)
}

// drawn compares the points that a series has in both runs.
func (p *pairing) drawn(item *Item, panel string, old, now placed) error {
	s := &series{panel: panel, name: now.look.Name, uses: now.origin.Uses}
	was, is := old.points(), now.points()
	at := is
	extent := "" // the points that came or went
	if was.names != nil && is.names != nil && (was.years == nil) == (is.years == nil) {
		var oldPlaces, nowPlaces []int
		oldPlaces, nowPlaces, extent = shared(was, is)
		old.Numbers, now.Numbers = old.only(oldPlaces), now.only(nowPlaces)
		at.names = picked(is.names, nowPlaces)
	} else {
		at.onX = false
	}
	if how := reshaped(old.Numbers, now.Numbers); how != "" {
		item.reshapeSeries(s, how)
		return nil
	}
	var err error
	if s.gaps, err = p.seriesGaps(old.Numbers, now.Numbers, at); err != nil {
		return err
	}
	item.series = append(item.series, s)
	// Where chance decides which years have a value, one that comes or goes is no change.
	random := now.Variation == exhibit.Trajectory || now.origin.Sparse && p.noise.reaches(s.uses)
	if extent == "" || random {
		return nil
	}
	centres := slices.DeleteFunc(slices.Clone(s.gaps), func(g gap) bool { return g.what != nameOf(Y, old.Numbers) })
	if is.years != nil && len(centres) > 1 {
		extent += "; " + revised(centres)
	}
	item.reshapeSeries(s, "it "+extent)
	return nil
}

// shared finds the points that both have, and words the rest.
// Names that differ at the same places are taken to have been reworded.
func shared(old, now points) (oldPlaces, nowPlaces []int, extent string) {
	keys := []key[int]{func(i int, isOld bool) string { return side(isOld, old, now).names[i] }}
	if now.years == nil && len(old.names) == len(now.names) {
		keys = append(keys, byPlace)
	}
	var changes []string
	for _, point := range matchPlaces(len(old.names), len(now.names), keys...) {
		switch {
		case point.inBoth():
			oldPlaces, nowPlaces = append(oldPlaces, point.oldAt), append(nowPlaces, point.nowAt)
		case point.oldAt < 0:
			changes = append(changes, "gains "+now.names[point.nowAt])
		default:
			changes = append(changes, "loses "+old.names[point.oldAt])
		}
	}
	if now.years != nil {
		return oldPlaces, nowPlaces, yearsGainedAndLost(old.years, now.years)
	}
	return oldPlaces, nowPlaces, strings.Join(changes, " and ")
}

// images pairs the author's pictures.
func (p *pairing) images() (items []*Item) {
	byFile := func(im *Image, _ bool) string { return im.Digest }
	for _, image := range matchHeaded(p.old.Images, p.now.Images, byFile) {
		item := itemOf(image)
		item.Image = image.now
		if image.inBoth() && image.old.Digest != image.now.Digest && image.old.Pixels != image.now.Pixels {
			item.reshape("its file shows another picture")
		}
		items = append(items, item)
	}
	return items
}
