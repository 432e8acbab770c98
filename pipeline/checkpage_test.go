package pipeline

import (
	"encoding/base64"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// withAScale is the minimal study, with a table and a second scenario whose scale is tuned.
func withAScale(t *testing.T) string {
	t.Helper()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "[scenario.future]", `[scenario.a]
data = "history"
until = 2040
movement = "MoveR"
last_years = 10
scale = 1

[tune.a]
setting = "scenario.a.scale"
within = [0.1, 1]
scenario = "a"
quantity = "move"
year = 2030
target = 0.2

[scenario.future]`)
	edit(t, dir, "paper.md", "# Method", "```table\nshow = 'projections'\nscenarios = ['future', 'a']\n```\n\nTable: Both.\n\n# Method")
	return dir
}

func TestTheCheckPageIsFitToSend(t *testing.T) {
	dir := withAScale(t)
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	set := []string{`title="Cod & <ling>"`, "scenario.future.until=2035", "tune.a.target=0.25"}
	o := verdicts(t, StudyOptions{Path: dir, Set: set})
	for _, want := range []string{
		`<title>[^<]*Cod &amp; &lt;ling&gt;</title>`, `<h1>Cod &amp; &lt;ling&gt;<`, `Checked on <time[^>]*>\d+ \w+ 20\d\d<`,
		`must not be used for advice`, `<h3>Figure 1 in paper.md `, `<h3>Table 1 in paper.md `, `rests on cause <a href="#cause-1"`,
	} {
		if !regexp.MustCompile(want).MatchString(o.page) {
			t.Errorf("the page lacks %s", want)
		}
	}
	// The tuned key comes first in the alphabet.
	const edited, tuned = "scenario.future.until: was 2040, now 2035", "uned setting scenario.a.scale: was"
	for _, report := range []string{o.page, o.text} {
		if strings.Count(report, edited) != 1 || strings.Index(report, tuned) < strings.Index(report, edited) {
			t.Errorf("the edit should be told once, before the tuned value:\n%s", o.text)
		}
	}
	sameAxes(t, o.page, 3)

	given := verdicts(t, StudyOptions{Path: dir, Set: []string{"scenario.a.scale=0.9"}})
	given.says(t, "baseline's study:\n    setting scenario.a.scale: was")
}

func TestAWhatIfShowsAFigureOnTheSameAxesAsItWas(t *testing.T) {
	address := previewed(t, withAScale(t))
	await(t, address, `<figure`)
	ask(t, address+"what-if", whatIf("scenario.future.until", "2025"))
	sameAxes(t, await(t, address, `<figure class="moved"`), 2)
}

// sameAxes checks that a page has so many pictures, all with the same labels on their ticks, up to 2040.
func sameAxes(t *testing.T, page string, pictures int) {
	t.Helper()
	var ticks []string
	for _, m := range regexp.MustCompile(`<img src="data:image/svg\+xml;base64,([^"]+)"`).FindAllStringSubmatch(html.UnescapeString(page), -1) {
		svg, err := base64.StdEncoding.DecodeString(m[1])
		testkit.Must(t, err)
		ticks = append(ticks, strings.Join(regexp.MustCompile(`>[\d.]+<`).FindAllString(string(svg), -1), ""))
	}
	if len(ticks) != pictures || len(slices.Compact(slices.Clone(ticks))) != 1 || !strings.Contains(ticks[0], ">2040<") {
		t.Errorf("the pictures' ticks are %q", ticks)
	}
}
