package baseline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"agulhas/pipeline/internal/provenance"
)

// Cause is a table, a setting or a parameter that differs from the baseline's.
type Cause struct {
	// Kind and Name say what differs, as "setting" and "horizon" do. How says in what way, if Name does not.
	Kind, Name, How string
	// Derived means that the program worked it out, by tuning or fitting, so that it is not the author's edit.
	Derived bool
	// parts are those of the study through which it can move a result.
	parts   provenance.Uses
	setting string // its key, if it is a setting
}

// Subject names what differs.
func (c Cause) Subject() string { return c.Kind + " " + c.Name }

// Text says what differs, and how.
func (c Cause) Text() string { return strings.Join(nonEmpty([]string{c.Subject(), c.How}), ": ") }

// reaches says whether something that rests on these parts reads the cause.
func (c Cause) reaches(uses provenance.Uses) bool {
	quotes := func(part string) bool {
		return c.setting != "" && strings.HasPrefix(part+".", "setting."+c.setting+".")
	}
	return uses.Meets(c.parts) || slices.ContainsFunc(uses, quotes)
}

func (r *Report) causesOf(uses provenance.Uses) []Cause {
	uses = r.Now.tunes.Behind(uses)
	return slices.DeleteFunc(slices.Clone(r.Causes), func(c Cause) bool { return !c.reaches(uses) })
}

// findCauses lists what differs in the study, with the author's edits before what is derived from them.
// What is only noise is listed too, but causes nothing.
func (r *Report) findCauses() {
	var renamed, tables []Cause
	for _, rename := range r.renames {
		renamed = append(renamed, Cause{Kind: rename.kind, Name: rename.old + " is now called " + rename.now})
	}
	var moved provenance.Uses
	for _, revision := range r.revisions {
		t := cmp.Or(revision.now, revision.old)
		cause := Cause{Kind: "table " + t.Data + ",", Name: t.Quantity, How: revision.describe()}
		switch {
		case revision.reordered: // which is only noise
		case r.onlyRedrawn(revision):
			cause.How = "other draws, within Monte Carlo error of the old ones"
		default:
			cause.parts = provenance.Uses{t.part()}
			moved = append(moved, t.part())
		}
		tables = append(tables, cause)
	}
	edited, retuned := r.settingCauses(moved)
	r.Causes = slices.Concat(renamed, edited, tables, retuned, r.parameterCauses())
}

// onlyRedrawn says whether a quantity's new draws pass as those of the old posterior.
func (r *Report) onlyRedrawn(revision *revision) bool {
	s := revision.quantiles
	return s != nil && len(s.gaps) > 0 && r.noise.redrawn.Meets(s.uses) &&
		slices.Equal(revision.old.years(), revision.now.years()) && revision.old.startsAs(revision.now) &&
		r.differences(s) == nil
}

// settingCauses lists the settings that differ. A table's act only through those of its quantities that moved.
func (r *Report) settingCauses(moved provenance.Uses) (edited, retuned []Cause) {
	old := settings{}
	for key, text := range r.Old.Settings {
		old[r.renames.dotted(key, true)] = text
	}
	keys := slices.Concat(slices.Collect(maps.Keys(old)), slices.Collect(maps.Keys(r.Now.Settings)))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		was, is := old.worded(key), settings(r.Now.Settings).worded(key)
		if r.renames.sameText(was, is) || key == "seed" || key == "simulations" { // the report's heading gives those
			continue
		}
		part := provenance.PartOf(key)
		how := fmt.Sprintf("was %s, now %s", was, is)
		if strings.HasSuffix(key, ".equations") {
			how = changedLines(was, is)
		}
		cause := Cause{Kind: "setting", Name: key, How: how, parts: provenance.Uses{part}, setting: key}
		switch {
		case strings.HasSuffix(key, ".label") || strings.HasSuffix(key, ".title"):
			cause.parts = nil
		case strings.HasPrefix(key, "data."):
			elsewhere := func(quantity string) bool { return !strings.HasPrefix(quantity+".", part+".") }
			cause.parts = slices.DeleteFunc(slices.Clone(moved), elsewhere)
		}
		if slices.Contains(r.Now.tuned, key) {
			cause.Kind, cause.Derived = "tuned setting", true
			retuned = append(retuned, cause)
		} else {
			edited = append(edited, cause)
		}
	}
	return edited, retuned
}

// changedLines words an edit of some equations by the lines that went and came.
func changedLines(was, is string) string {
	only := func(text, other string) string {
		kept := strings.Split(other, "\n")
		lines := slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return slices.Contains(kept, line) })
		return strings.Join(nonEmpty(lines), "; ")
	}
	switch went, came := only(was, is), only(is, was); {
	case went == "" && came == "":
		return "the same lines, laid out anew"
	case went == "":
		return "gains " + came
	case came == "":
		return "loses " + went
	default:
		return fmt.Sprintf("was %s, now %s", went, came)
	}
}

func (s settings) worded(key string) string {
	text, ok := s[key]
	switch {
	case !ok:
		return "not set"
	case text == "":
		return "empty"
	}
	return text
}

func (r *Report) parameterCauses() (causes []Cause) {
	for _, fit := range r.Fits {
		for _, s := range fit.series {
			if i := slices.IndexFunc(s.gaps, func(g gap) bool { return r.changed(s, g) }); i >= 0 {
				g := s.gaps[i]
				was, is := g.shown()
				causes = append(causes, Cause{
					Kind: "parameter", Name: s.name + " of fit " + fit.ID,
					How:     fmt.Sprintf("its %s was %s, now %s", g.what, was, is),
					Derived: true, parts: provenance.Uses{"parameters." + fit.ID},
				})
			}
		}
	}
	return causes
}
