package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"agulhas/pipeline/internal/stages/stagestest"
)

func refuses(t *testing.T, o RunOptions, want string) {
	t.Helper()
	_, err := Run(t.Context(), o, new(log))
	if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
		t.Errorf("\n got %v\nwant %s", err, want)
	}
	if _, err := os.Stat(filepath.Join(o.Path, "outputs")); err == nil {
		t.Error("it left an output folder")
	}
}

func TestFaultsNameThePlaceAndTheRemedy(t *testing.T) {
	t.Parallel()
	series := func(values ...float64) (rows string) {
		for i, x := range values {
			rows += fmt.Sprintf("%d,%g\n", 2000+i, x)
		}
		return "year,move\n" + rows
	}
	for _, c := range []struct{ file, old, edited, want string }{
		{"study.toml", "until", "untill", `study.toml:23: unknown key "scenario.future.untill"; did you mean "until"\?`},
		{"study.toml", "", "[fit.d]\nmodel = \"density\"\ndata = \"history\"", `study.toml:27: fit d: there is no biomass_west in history, only move`},
		{"study.toml", "", "[fit.d]\nmodel = \"density\"\ngiven.a = 1", `study.toml:29: fit d has no data, .* give b`},
		{"study.toml", `model = "autoc"`, "model = \"autoc\"\ngiven.sigma = -1", `sigma is -1, and must be at least 0`},
		{"study.toml", `model = "autoc"`, "model = \"autoc\"\nyears = [1990, 2020]", `1991 has no move; the data allow years = \[2000, 2020\]`},
		{"study.toml", "", "[fit.r]\nmodel = \"regime\"\ndata = \"history\"\nswitch_years = [1990]", `switch_years .* from 2001 to 2020`},
		{"study.toml", "", "[fit.r]\nmodel = \"regime\"\ndata = \"history\"\nswitch_years = [2000, 2010]", `the regime of 2000 itself is first_regime`},
		{"study.toml", "until = 2040", "until = 2020", `study.toml:23: scenario future starts in 2021`},
		{"study.toml", "until = 2040", "until = 3021", `study.toml:23: .*the limit is 1000 years`},
		{"study.toml", `"movement.csv"`, `"moves.csv"`, `study.toml:10: cannot open .*moves.csv`},
		{"movement.csv", "2005,", "2004,", `movement.csv:7.*2004`},
		{"movement.csv", "", "2022,0.5\n", `2021 has no move .* consecutive years`},
		{"movement.csv", "", "2021,1\n", `move is 1 in 2021 \(.*movement.csv:23.*\), which has no logit; set nudge`},
		{"movement.csv", "*", series(0.3, 0.4, 0.5), `too few years: model autoc needs at least 4 .* there are 3`},
		{"movement.csv", "*", series(0.3, 0.3, 0.3, 0.3, 0.3), `move is the same in every year`},
		{"paper.md", "fit.autoc.rho", "fit.autoc.roh", `paper.md:14: unknown value "fit.autoc.roh": .* did you mean "rho"\?`},
		{"paper.md", "fit.autoc.rho", "fit.autoc.rho.q05", `paper.md:14: .* fit autoc has no draws`},
		{"paper.md", "@fig:future", "@fig:futur", `paper.md:28: .*fig:future`},
		{"paper.md", `\sqrt`, `\sqr`, `paper.md:21: .*sqrt`},
		{"paper.md", `scenario = "future"`, `scenario = "futur"`, `paper.md:42: unknown scenario "futur"; did you mean "future"\?`},
		{"paper.md", `scenario = "future"`, `scenario = "future", quantity = "tac"`, `paper.md:42: scenario future: unknown quantity "tac"; choose from move`},
		{"paper.md", `label = "History"`, `scale = "logit"`, `paper.md:42: this series has .* on an axis where the panel has`},
		{"paper.md", `show = "fits"`, `show = "fit"`, `paper.md:33: .* did you mean "fits"\?`},
		{"paper.md", "@demoor2014", `\cite{demoor2014}`, `paper.md:19: .cite is TeX, .* cite with @key`},
		{"paper.md", "# Method", "# Method 漢", `paper.md:17: the font has no character`},
	} {
		dir := newStudy(t, true)
		if c.old == "*" {
			put(t, dir, c.file, c.edited)
		} else {
			edit(t, dir, c.file, c.old, c.edited)
		}
		refuses(t, options(dir, Assemble), c.want)
	}
}

func TestFaultsOfWholeStudies(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.nomove-omp", "scenario.movee-ii", "scenario.movee-long-5", "scenario.mover-moved",
		"scenario.movee-long-15", "scenario.movee-long-5-realised", "fit.ratio")
	for set, want := range map[string]string{
		"scenario.movee-iii.until=2040": `--set scenario.movee-iii.until=2040: unknown scenario "movee-iii"; did you mean "movee-ii"\?`,
		"data.posterior-2011.thin=2 fit.ratio.data=[\"posterior-2011\",\"posterior-2015\"]": `posterior-2011 has 500 draws and posterior-2015 has 1000`,
		`fit.ratio.data=["posterior-2011","mode-2011"]`:                                     `move is in both posterior-2011 and mode-2011`,
		"scenario.nomove-omp.data=posterior-2011":                                           `the tac of harvest omp has no value in 2012 of simulation 1, because there is no tac in 2011`,
		"scenario.nomove.recruits.west=recruits-south-2011":                                 `recruits.west names recruits-south-2011, which is fitted to the south`,
		"risk.reference_years=[1970,1994]":                                                  `for risk.reference_years, biomass_west is needed for 1970`,
		"scenario.mover.last_years=40":                                                      `move is needed for 1976–2015, and 1983 has none`,
		"scenario.moved.until=2030":                                                         `the parts of a mixture need the same years`,
		"fit.recruits-west-2011.given.sigma=900":                                            `recruits_west is no longer a finite number`,
		"simulations=1000000 scenario.movee-long-5.until=3000":                              `exceed the limit of 2000000000 simulated years; use at most`,
	} {
		refuses(t, options(dir, Project, strings.Fields(set)...), want)
	}
}
