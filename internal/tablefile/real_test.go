package tablefile_test

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
)

func shared(t testing.TB, name string) tablefile.File {
	t.Helper()
	path := testkit.Shared(t, name)
	return tablefile.File{Name: filepath.Base(name), Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// quantile is R's default, type 7.
func quantile(values []float64, p float64) float64 {
	slices.Sort(values)
	h := p * float64(len(values)-1)
	below, above := values[int(h)], values[int(math.Ceil(h))]
	return below + (h-math.Floor(h))*(above-below)
}

// The 5%, 50% and 95% points are R's, to its seven digits.
func TestRealFiles(t *testing.T) {
	for _, c := range []struct {
		name, settings, reading, leftOut string
		year                             int
		want                             []float64
	}{
		{"herring-iscam.csv", `columns.biomass_west = "sbt1"`, "1000 draws, 1951–2021", "", 2020, []float64{52.9701, 92.16115, 153.4762}},
		{"hake-derived_posteriors.sso", `columns.biomass_west = "SPB"`, "200 draws, 1966–2017", "SPB_Virgin, SPB_Initial", 1966, []float64{1321136, 2193585, 3643391}},
		{"cmdstan.csv", "columns.biomass_west = \"z.{i}.1\"\nfirst_year = 1901", "20 draws, 1901–1920", "z.1.2 … z.20.2", 1920, []float64{24.12982, 26.85575, 31.32593}},
		{"sardine-west-south.csv", `columns.recruits_west = "rec_west"`, "1 draw, 1984–2018", "2019 has no recruits_west", 2018, []float64{1.41e10, 1.41e10, 1.41e10}},
		{"sablefish-movement.csv", "columns.move = \"median\"\nwhere = {from = \"cg\", to = \"eg\"}", "1 draw, 1979–2018", "2520 rows", 2018, []float64{0.5477695, 0.5477695, 0.5477695}},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := read(t, request(c.settings, shared(t, "real/"+c.name)))
			year := got.Series[0].Year(c.year)
			points := []float64{quantile(year, 0.05), quantile(year, 0.5), quantile(year, 0.95)}
			if !cmp.Equal(points, c.want, cmpopts.EquateApprox(5e-7, 0)) {
				t.Errorf("got %v, want %v", points, c.want)
			}
			if !strings.Contains(got.Reading[0], c.reading) || !strings.Contains(strings.Join(got.LeftOut, "\n"), c.leftOut) {
				t.Errorf("said %q and %q", got.Reading, got.LeftOut)
			}
		})
	}
}

func TestRealFilesThatAreRefused(t *testing.T) {
	refused(t, request(`columns.move = "median"`, shared(t, "real/sablefish-movement.csv")), `64 rows a year, and "from" and "to" tell them apart`)
	refused(t, request("", shared(t, "real/admb-no-years.mcmc")),
		"admb-no-years.mcmc:1: no year column, and no column named for a year; the columns are log.ro, h, log.m,")
}

func BenchmarkExample(b *testing.B) { benchmark(b, shared(b, "example/posterior-2015.csv")) }
