package study

import (
	"reflect"
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
)

func TestFaultsOfTheFileNameTheLineAndTheRemedy(t *testing.T) {
	minimal := testkit.Text(t, testkit.Root, "templates/minimal/study.toml")
	for _, c := range []struct{ old, edited, want string }{
		{"format = 1", "", `study.toml:1: .* put format = 1`},
		{"format = 1", "format = 2", `study.toml:1: .* use a newer agulhas`},
		{`fit = "autoc"`, `fit = "atuoc"`, `study.toml:25: unknown fit "atuoc"; did you mean "autoc"\?`},
		{`"MoveAutoC"`, `"moveautoc"`, `study.toml:24: .* did you mean "MoveAutoC"\?`},
		{"rho_limit = 0.99", "", `study.toml:21: .* needs rho_limit`},
		{"", "scale = 0.5", `study.toml:27: .* has no use for scale`},
		{`model = "autoc"`, `model = "density"`, `study.toml:25: fit must be a fit of model autoc or autoc-centred`},
		{"[scenario.future]", `[scenario."../x"]`, `study.toml:21: "../x" cannot be an id`},
		{"", "[scenario.m]\nmix = { future = 0.7 }", `study.toml:28: the weights add up to 0.7`},
		{"", "[scenario.m]\nmix = { m = 1 }", `must come below its parts`},
		{"", "[scenario.m]\nlike = \"m\"", `like must name a scenario above`},
		{"seed = 1", "simulations = 1_000_001", `study.toml:5: simulations must be from 100 to 1000000`},
	} {
		text := minimal + c.edited
		if c.old != "" {
			text = strings.Replace(minimal, c.old, c.edited, 1)
		}
		_, err := Load(fault.Excerpt{File: "study.toml", Text: text}, nil)
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) {
			t.Errorf("\n got %v\nwant %s", err, c.want)
		}
	}
}

func TestAnOverrideReachesTheScenariosThatAreLikeIt(t *testing.T) {
	text := testkit.Text(t, testkit.Root, "templates/minimal/study.toml") +
		"[scenario.same]\nlike = 'future'\n[scenario.own]\nlike = 'future'\nuntil = 2030\n"
	before, err := Load(fault.Excerpt{Text: text}, nil)
	testkit.Must(t, err)
	after, err := before.With(Override{Assignment: "scenario.future.until=2050"})
	testkit.Must(t, err)
	for s, want := range map[*Study]string{before: "2040 2040 2030", after: "2050 2050 2030"} {
		var ends []string
		for _, id := range []string{"future", "same", "own"} {
			ends = append(ends, s.SettingTexts()["scenario."+id+".until"])
		}
		if got := strings.Join(ends, " "); got != want {
			t.Errorf("they end in %s, want %s", got, want)
		}
	}
}

func TestTheManualHasEveryKeyOfAStudy(t *testing.T) {
	manual := testkit.Text(t, testkit.Root, "docs/study.md") + testkit.Text(t, testkit.Root, "docs/published.md") + testkit.Text(t, testkit.Root, "docs/formulas.md") +
		testkit.Text(t, testkit.Root, "docs/hypotheses.md") + testkit.Text(t, testkit.Root, "docs/models.md")
	var walk func(reflect.Type)
	walk = func(of reflect.Type) {
		for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
			of = of.Elem()
		}
		if of.Kind() != reflect.Struct {
			return
		}
		for _, f := range reflect.VisibleFields(of) {
			if key, _, _ := strings.Cut(f.Tag.Get("toml"), ","); key != "" {
				if !regexp.MustCompile("(?m)(^|[`[])" + key + "( =|[`.\\]])").MatchString(manual) {
					t.Errorf("the manual lacks %s", key)
				}
				walk(f.Type)
			}
		}
	}
	walk(reflect.TypeFor[Study]())
}
