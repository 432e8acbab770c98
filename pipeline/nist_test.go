package pipeline

import (
	"cmp"
	"flag"
	"fmt"
	"path/filepath"
	"testing"

	"agulhas/internal/testkit"
)

var nistFolder = flag.String("nist", "", "a folder of further NIST problems, in the form of ../shared/real/nist")

// TestNIST fits each problem from both its starts, and holds six digits of the
// estimates and four of the standard errors against the certified values.
func TestNIST(t *testing.T) {
	t.Parallel()
	folder := cmp.Or(*nistFolder, testkit.Shared(t, "real/nist"))
	const problemAt, formulaAt, parameterAt, startAt, estimateAt, seAt = 0, 1, 2, 3, 5, 6
	problems := map[string][][]string{}
	for _, row := range rows(t, text(t, folder, "certified.csv")) {
		problems[row[problemAt]] = append(problems[row[problemAt]], row)
	}
	for name, certified := range problems {
		for start := range 2 {
			t.Run(fmt.Sprint(name, " ", start+1), func(t *testing.T) {
				dir := t.TempDir()
				declared := fmt.Sprintf("format = 1\ndata.d.file = '%s'\n[fit.f]\ndata = 'd'\nformula = '%s'\n", filepath.Join(folder, name+".csv"), certified[0][formulaAt])
				for _, row := range certified {
					declared += fmt.Sprintf("start.%s = %e\n", row[parameterAt], number(t, row[startAt+start]))
				}
				put(t, dir, "study.toml", declared)
				intervals := text(t, run(t, options(dir, Fit)), "results/intervals.csv")
				for _, row := range certified {
					got := rows(t, intervals, "f", row[parameterAt])[0]
					testkit.Near(t, row[parameterAt], number(t, got[0])/number(t, row[estimateAt]), 1, 1e-6)
					testkit.Near(t, "its error", number(t, got[1])/number(t, row[seAt]), 1, 1e-4)
				}
			})
		}
	}
}
