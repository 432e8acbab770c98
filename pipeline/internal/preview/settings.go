package preview

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
)

// plainKey matches a key that needs no quoting in any shell.
var plainKey = regexp.MustCompile(`^[\pL\pN_.-]+$`)

// stated lists the single numbers that a study states, after like, and its seed.
func stated(s *study.Study) []Setting {
	all := []Setting{{Key: "seed", Value: fmt.Sprint(s.Seed)}}
	for _, setting := range s.Settings {
		if len(setting.Numbers) == 1 && plainKey.MatchString(setting.Key) && setting.Key != "seed" && setting.Key != "format" {
			all = append(all, Setting{Key: setting.Key, Value: Number(setting.Numbers[0])})
		}
	}
	return all
}

// inUse lists the numbers that a projection used: those stated, as any tunes left them, and the number of simulations.
func inUse(p *stages.Projected) []Setting {
	simulations := Setting{Key: "simulations", Value: fmt.Sprint(p.Projector.Simulations)}
	return slices.Insert(without(stated(p.Study), simulations.Key), 1, simulations)
}

// tuned lists the keys whose values a tune found.
func tuned(p *stages.Projected) (keys []string) {
	for _, tuning := range p.Tunings {
		if !tuning.Given {
			keys = append(keys, tuning.Tune.Setting)
		}
	}
	return keys
}

// labels gives the label of each section that has one, by the section's key.
func labels(s *study.Study) map[string]string {
	all := map[string]string{}
	for _, setting := range s.Settings {
		if section, ok := strings.CutSuffix(setting.Key, ".label"); ok {
			all[section] = setting.Text
		}
	}
	return all
}

// effective leaves out the changes that only repeat the saved study. The saved value of a key is
// still a change if another change would move that key, through like or a tune.
func (b *builds) effective(changed []Setting, saved *stages.Projected) []Setting {
	own := inUse(saved)
	if !slices.ContainsFunc(changed, func(s Setting) bool { return !slices.Contains(own, s) }) {
		return nil
	}
	kept := changed
	for _, s := range changed {
		if !slices.Contains(own, s) || slices.Contains(tuned(saved), s.Key) {
			continue
		}
		others := without(kept, s.Key)
		varied, err := study.Load(saved.Input.Source, with(b.settings, others).Overrides())
		if err == nil && slices.Contains(stated(varied), s) {
			kept = others
		}
	}
	return kept
}

// with puts some changes in place of whatever the command line gave for their keys.
func with(o stages.Settings, changed []Setting) stages.Settings {
	o.Set = slices.Clone(o.Set)
	for _, s := range changed {
		o.Set = slices.DeleteFunc(o.Set, func(assignment string) bool { return strings.HasPrefix(assignment, s.Key+"=") })
		o.Set = append(o.Set, s.Assignment())
		switch s.Key { // whose flags would win over --set
		case "seed":
			o.Seed = nil
		case "simulations":
			o.Simulations = nil
		}
	}
	return o
}

// flags writes settings as agulhas run takes them, each flag with its value.
func flags(o stages.Settings) (all []string) {
	if o.Seed != nil {
		all = append(all, flagWith("--seed", fmt.Sprint(*o.Seed)))
	}
	if o.Simulations != nil {
		all = append(all, flagWith("--simulations", fmt.Sprint(*o.Simulations)))
	}
	for _, assignment := range o.Set {
		all = append(all, flagWith("--set", assignment))
	}
	return all
}

func flagWith(flag, value string) string {
	if strings.HasPrefix(value, "-") { // which would be read as the next flag
		return flag + "=" + quoted(value, runtime.GOOS)
	}
	return flag + " " + quoted(value, runtime.GOOS)
}

var (
	plainArgument = regexp.MustCompile(`^[\pL\pN_.=+/:-]+$`)
	// Windows doubles the backslashes that come before a quote, or before the closing one.
	windowsQuote = regexp.MustCompile(`(\\*)"`)
	windowsEnd   = regexp.MustCompile(`(\\+)$`)
)

// quoted writes one argument for an operating system's shell: cmd on Windows, and sh elsewhere.
func quoted(argument, system string) string {
	switch {
	case plainArgument.MatchString(argument):
		return argument
	case system == "windows":
		argument = windowsQuote.ReplaceAllString(argument, `$1$1""`)
		return `"` + windowsEnd.ReplaceAllString(argument, `$1$1`) + `"`
	}
	return "'" + strings.ReplaceAll(argument, "'", `'\''`) + "'"
}
