package preview

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// whatIf changes one setting, and gives all the changes. An empty value puts it back.
func (s *Server) whatIf(key, typed string) (changed []Setting, refusal error) {
	s.update(func(now *state) {
		changed, refusal = now.with(key, strings.TrimSpace(typed))
		if refusal == nil {
			now.Refused = ""
			s.ask(now, changed)
		}
	})
	return changed, refusal
}

// takeBack returns to the last good settings from new ones that cannot be run, since some limits show only then.
// It does nothing if these were the last good ones, for it is then an edit that has broken them.
func (s *Server) takeBack(changed []Setting, why error) (taken bool) {
	s.update(func(now *state) {
		taken = !slices.Equal(changed, now.View.Changed)
		if taken && slices.Equal(changed, now.Changed) {
			now.Refused = why.Error()
			s.ask(now, now.View.Changed)
		}
	})
	return taken
}

// ask wakes follow, unless it is already due to wake.
func (s *Server) ask(now *state, changed []Setting) {
	now.Changed, now.Busy = changed, true
	select {
	case s.asked <- struct{}{}:
	default:
	}
}

// with gives the changes after one more. Only a number that this writes itself ever reaches the study.
func (now *state) with(key, typed string) ([]Setting, error) {
	if now.View == nil {
		return nil, errors.New("the study has not run yet")
	}
	if _, known := find(now.View.Settings, key); !known {
		return nil, fmt.Errorf("%q is not a numeric setting of the study", key)
	}
	changed := without(now.Changed, key)
	if typed != "" {
		x, err := strconv.ParseFloat(typed, 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return nil, fmt.Errorf("%s must be a number, written with a decimal point", key)
		}
		changed = append(changed, Setting{key, Number(x)})
	}
	return changed, now.View.Check(changed)
}

// Number writes a setting's value, with an exponent only if it is very large or small.
func Number(x float64) string {
	if size := math.Abs(x); size >= 1e15 || size > 0 && size < 1e-9 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func find(settings []Setting, key string) (Setting, bool) {
	i := slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key })
	if i < 0 {
		return Setting{}, false
	}
	return settings[i], true
}

func without(settings []Setting, key string) []Setting {
	return slices.DeleteFunc(slices.Clone(settings), func(s Setting) bool { return s.Key == key })
}

// section is the settings of one part of the study, such as harvest.omp, as the panel lists them.
type section struct {
	Name   string
	Label  string
	Fields []field
}

type field struct {
	Setting
	Label string
	Tuned bool
	// Changed means that the what-if gives this value itself.
	Changed bool
	// Was is the saved study's value, if this is another.
	Was string
}

// Sections groups the settings by the first two parts of their keys, in the order of the study.
func (now state) Sections() (all []section) {
	for _, used := range now.View.Settings {
		parts := strings.Split(used.Key, ".")
		shared := min(2, len(parts)-1)
		name := strings.Join(parts[:shared], ".")
		f := field{Setting: used, Label: strings.Join(parts[shared:], ".")}
		f.Tuned = slices.Contains(now.View.Tuned, used.Key)
		if changed, ok := find(now.Changed, used.Key); ok {
			f.Setting, f.Changed, f.Tuned = changed, true, false
		}
		if saved, _ := find(now.View.Saved, used.Key); saved.Value != f.Value {
			f.Was = saved.Value
		}
		i := slices.IndexFunc(all, func(s section) bool { return s.Name == name })
		if i < 0 {
			i = len(all)
			all = append(all, section{Name: name, Label: now.View.Labels[name]})
		}
		all[i].Fields = append(all[i].Fields, f)
	}
	return all
}
