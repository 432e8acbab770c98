package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func BenchmarkReport(b *testing.B) {
	for b.Loop() {
		o := RunOptions{Output: b.TempDir(), Until: Assemble, FigureFormats: []string{"png"}, DPI: 150}
		if _, err := Run(b.Context(), o, new(log)); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkProject(b *testing.B) {
	for _, n := range []int{2000, 20_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				o := RunOptions{StudyOptions: StudyOptions{Simulations: &n}, Output: b.TempDir(), Until: Project, DPI: 150}
				if _, err := Run(b.Context(), o, new(log)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkTunesAndGrids should take about ten times as long for ten times the tunes and grid cells.
func BenchmarkTunesAndGrids(b *testing.B) {
	const base = `format = 1
data.past.file = "past.csv"
population = { weights = [40, 60], juvenile_mortality = 1, adult_mortality = 0.8, max_exploitation = 0.95 }
fit.recruits = { model = "recruits", given = { plateau = 10, breakpoint = 100, sigma = 0.4, rho = 0 } }
quantity.yield.formula = "average(catch)"
scenario.base = { data = "past", until = 2010, movement = "NoMove", recruits = { west = "recruits", south = "recruits" } }
`
	const oneTuneAndFiveCells = `
harvest.ID = { tac = "rate * seen", share_west = "0.5", parameters = { rate = 0.1 }, survey_sd = 0.25 }
scenario.ID = { like = "base", harvest = "ID" }
tune.ID = { setting = "harvest.ID.parameters.rate", within = [0, 0.3], scenario = "ID", quantity = "yield", target = 40 }
grid.ID = { scenarios = ["ID"], vary = { "harvest.ID.survey_sd" = [0.1, 0.2, 0.3, 0.4, 0.5] } }
`
	const past = "year,move,biomass_west,biomass_south,recruits_west,recruits_south\n" +
		"1998,0,300,300,10,10\n1999,0,300,300,10,10\n2000,0,300,300,10,10\n"
	for _, tunes := range []int{6, 60} {
		study := base
		for i := range tunes {
			study += strings.ReplaceAll(oneTuneAndFiveCells, "ID", fmt.Sprint("r", i))
		}
		dir := b.TempDir()
		testkit.Must(b, os.WriteFile(filepath.Join(dir, "study.toml"), []byte(study), 0o666))
		testkit.Must(b, os.WriteFile(filepath.Join(dir, "past.csv"), []byte(past), 0o666))
		b.Run(fmt.Sprint(tunes), func(b *testing.B) {
			for b.Loop() {
				_, err := Build(b.Context(), StudyOptions{Path: dir}, Project, new(log))
				testkit.Must(b, err)
			}
		})
	}
}
