//go:build linux || darwin

// Bench times agulhas beside the reference in R, and as the work grows:
//
//	bench AGULHAS REFERENCE.R EXAMPLE_DIR RELEASE_1
package main

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"syscall"
	"time"
)

// cost is a command's time on the clock and its peak resident memory.
type cost struct{ seconds, megabytes float64 }

func (c cost) String() string { return fmt.Sprintf("%7.2f s %5.0f MB", c.seconds, c.megabytes) }

// once runs a command, which writes in a new folder that args is given.
func once(args func(out string) []string) cost {
	out, err := os.MkdirTemp("", "agulhas-bench")
	if err != nil {
		log.Fatal(err)
	}
	line := args(out)
	command, start := exec.Command(line[0], line[1:]...), time.Now()
	printed, err := command.CombinedOutput()
	c := cost{seconds: time.Since(start).Seconds()}
	if err := cmp.Or(err, os.RemoveAll(out)); err != nil {
		log.Fatalf("%v: %v\n%s", line, err, printed)
	}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		c.megabytes = float64(usage.Maxrss) / 1e6
		if runtime.GOOS == "linux" { // which counts in KiB
			c.megabytes *= 1024
		}
	}
	return c
}

// medians runs the commands in turn, so that a busy spell slows them alike.
func medians(times int, commands ...func(out string) []string) []cost {
	all := make([][]cost, len(commands))
	for range times {
		for i, args := range commands {
			all[i] = append(all[i], once(args))
		}
	}
	middle := make([]cost, len(commands))
	for i, costs := range all {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
		middle[i] = costs[times/2]
	}
	return middle
}

// rounds is how often each job is timed. Single times vary by a fifth on a shared machine.
const rounds = 9

func main() {
	if len(os.Args) != 5 {
		log.Fatal("usage: bench AGULHAS REFERENCE.R EXAMPLE_DIR RELEASE_1")
	}
	agulhas, reference, example, releaseOne := os.Args[1], os.Args[2], os.Args[3], os.Args[4]
	ours := func(flags ...string) func(string) []string {
		return func(out string) []string { return append([]string{agulhas, "run", example, "-o", out}, flags...) }
	}
	projected := func(simulations int) func(string) []string {
		return ours("--simulations", strconv.Itoa(simulations), "--until", "project")
	}
	r := func(flags ...string) func(string) []string {
		return func(out string) []string { return append([]string{"Rscript", reference, example, out}, flags...) }
	}
	heading := fmt.Sprint("median of ", rounds)
	fmt.Printf("%-24s %18s %18s %7s\n", heading, "agulhas", "R", "ratio")
	compare := func(job string, c []cost) {
		fmt.Printf("%-24s %v %v %7.1f\n", job, c[0], c[1], c[1].seconds/c[0].seconds)
	}
	compare("the report", medians(rounds, ours("--figure-formats", "png", "--dpi", "150"), r()))
	compare("20,000 simulations", medians(rounds, projected(20_000), r("20000", "--no-figures")))

	posterior := filepath.Join(example, "posterior-2015.csv")
	bevertonHolt := func(string) []string {
		const formula = "ln(recruits_west) ~ ln(a * biomass_west[y-1] / (b + biomass_west[y-1]))"
		return []string{agulhas, "fit", formula, posterior, "--start", "a=60", "--start", "b=500", "--csv"}
	}
	nls := func(string) []string {
		return []string{"Rscript", filepath.Join(filepath.Dir(reference), "nls.R"), posterior}
	}
	compare("a formula in each draw", medians(rounds, bevertonHolt, nls))

	const hakeSimulations = "100000"
	shared := filepath.Dir(filepath.Dir(reference))
	hake := func(out string) []string {
		study := filepath.Join(shared, "studies", "hake-rule.toml")
		return []string{agulhas, "run", study, "--simulations", hakeSimulations, "-o", out}
	}
	hakeInR := func(string) []string {
		tables := filepath.Join(shared, "real", "hake-2015")
		return []string{"Rscript", filepath.Join(filepath.Dir(reference), "hake.R"), tables, hakeSimulations}
	}
	compare("a model with 21 ages", medians(rounds, hake, hakeInR))

	fmt.Printf("\n%-24s %18s %18s %7s\n", heading, "release 1, built in", "formulas", "ratio")
	compare("one scenario", medians(rounds, scenario(releaseOne, example, builtIn), scenario(agulhas, example, formulas)))

	whole := medians(rounds, ours())[0].seconds
	update := previewUpdate(agulhas, example)
	fmt.Printf("\nthe preview shows an edit in %.3f s: %.2f of a whole run's %.2f s\n", update, update/whole, whole)

	fmt.Printf("\n%-24s %18s %18s\n", "simulations, median of 3", "--until project", "the whole run")
	for _, n := range []int{1000, 2000, 20_000, 200_000} {
		c := medians(3, projected(n), ours("--simulations", strconv.Itoa(n)))
		fmt.Printf("%-24d %v %v\n", n, c[0], c[1])
	}
}
