package baseline

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/render/live"
)

// labelsOf lists the labels and titles that a quote reads. A name that chooses a scenario prints that one's label.
func labelsOf(q live.Quote) []live.Reading {
	labels := slices.Clone(q.Labels)
	for _, r := range q.Reads {
		if r.Choice != "" {
			labels = append(labels, live.Reading{Name: r.Choice + ".label", Value: live.Label(r.Text)})
		}
	}
	return labels
}

func labelOf(r live.Reading) *Value {
	key, _ := settingBehind(r.Name)
	return &Value{Name: r.Name, Label: true, Datum: Datum{Text: r.Text, uses: provenance.Uses{"setting." + key}}}
}

// settingBehind gives the key of the setting that a label comes from, and the id that stands in if that is not set.
func settingBehind(name string) (key, id string) {
	parts := strings.Split(name, ".")
	switch parts[0] {
	case "study", "setting":
		return strings.Join(parts[1:], "."), ""
	case "hindcast": // hindcast.ID.scenario.SCENARIO.label
		parts = parts[2:]
	case "grid": // grid.ID.BASE.N.label
		parts = []string{"scenario", parts[2]}
	}
	return parts[0] + "." + parts[1] + ".label", parts[1]
}

// hasLabels is false of any baseline of release 2, which stored labels only among its settings.
func (s *Snapshot) hasLabels() bool {
	return slices.ContainsFunc(s.Values, func(v *Value) bool { return v.Label })
}

// labelFromSettings gives a label as the old run's settings would have made it.
func (p *pairing) labelFromSettings(now *Value) *Value {
	key, id := settingBehind(now.Name)
	was, is := id, cmp.Or(p.now.Settings[key], id)
	for oldKey, text := range p.old.Settings {
		if p.renames.dotted(oldKey, true) == key {
			was = cmp.Or(text, id)
		}
	}
	return &Value{Name: now.Name, Label: true, Datum: Datum{Text: strings.Replace(now.Text, is, was, 1)}}
}

// labelGap holds a label exactly. One that is only an id follows its renaming.
func (p *pairing) labelGap(old, now *Value) gap {
	g := gap{oldText: old.form(), nowText: now.form(), fixed: true}
	if p.renames.sameText(old.Text, now.Text) {
		g.oldText = g.nowText
	}
	return g
}

// unstored says that a quote reads only labels, of which the baseline has none.
func (r *Report) unstored(q Quote) bool { return q.onlyLabels && !r.Old.hasLabels() }

// formerLabel stands in for the old self of an unstored quote, if that is a label that has changed.
func (r *Report) formerLabel(q said) (old said, changed bool) {
	for _, s := range r.inputs(q) {
		if s.name == q.Key {
			text := prose.PlainLabel(strings.TrimPrefix(s.gaps[0].oldText, textForm))
			return saying(q.Key, text), true
		}
	}
	return said{}, false
}
