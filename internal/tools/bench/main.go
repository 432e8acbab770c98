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
		if c.megabytes = float64(usage.Maxrss) / 1e6; runtime.GOOS == "linux" { // which counts in KiB
			c.megabytes *= 1024
		}
	}
	return c
}

// medians runs the commands in turn, so that a busy spell slows them alike.
func medians(rounds int, commands ...func(out string) []string) []cost {
	all := make([][]cost, len(commands))
	for range rounds {
		for i, args := range commands {
			all[i] = append(all[i], once(args))
		}
	}
	middle := make([]cost, len(commands))
	for i, costs := range all {
		slices.SortFunc(costs, func(a, b cost) int { return cmp.Compare(a.seconds, b.seconds) })
		middle[i] = costs[rounds/2]
	}
	return middle
}

func main() {
	if len(os.Args) != 5 {
		log.Fatal("usage: bench AGULHAS REFERENCE.R EXAMPLE_DIR RELEASE_1")
	}
	ours := func(flags ...string) func(string) []string {
		return func(out string) []string { return append([]string{os.Args[1], "run", os.Args[3], "-o", out}, flags...) }
	}
	r := func(flags ...string) func(string) []string {
		return func(out string) []string { return append([]string{"Rscript", os.Args[2], os.Args[3], out}, flags...) }
	}
	fmt.Printf("%-24s %18s %18s %7s\n", "median of 5", "agulhas", "R", "ratio")
	compare := func(job string, c []cost) {
		fmt.Printf("%-24s %7.2f s %5.0f MB %7.2f s %5.0f MB %7.1f\n", job, c[0].seconds, c[0].megabytes, c[1].seconds, c[1].megabytes, c[1].seconds/c[0].seconds)
	}
	compare("the report", medians(5, ours("--figure-formats", "png", "--dpi", "150"), r()))
	compare("20,000 simulations", medians(5, ours("--simulations", "20000", "--until", "project"), r("20000", "--no-figures")))

	posterior := filepath.Join(os.Args[3], "posterior-2015.csv")
	bevertonHolt := func(string) []string {
		const formula = "ln(recruits_west) ~ ln(a * biomass_west[y-1] / (b + biomass_west[y-1]))"
		return []string{os.Args[1], "fit", formula, posterior, "--start", "a=60", "--start", "b=500", "--csv"}
	}
	nls := func(string) []string {
		return []string{"Rscript", filepath.Join(filepath.Dir(os.Args[2]), "nls.R"), posterior}
	}
	compare("a formula in each draw", medians(5, bevertonHolt, nls))

	fmt.Printf("\n%-24s %18s %18s %7s\n", "median of 5", "release 1, built in", "formulas", "ratio")
	compare("one scenario", medians(5, scenario(os.Args[4], os.Args[3], builtIn), scenario(os.Args[1], os.Args[3], formulas)))

	whole, update := medians(5, ours())[0].seconds, previewUpdate(os.Args[1], os.Args[3])
	fmt.Printf("\nthe preview shows an edit of the text in %.3f s, which is %.2f of a whole run's %.2f s\n", update, update/whole, whole)

	fmt.Printf("\n%-24s %18s %18s\n", "simulations, median of 3", "--until project", "the whole run")
	for _, n := range []int{1000, 2000, 20_000, 200_000} {
		c := medians(3, ours("--simulations", strconv.Itoa(n), "--until", "project"), ours("--simulations", strconv.Itoa(n)))
		fmt.Printf("%-24d %7.2f s %5.0f MB %7.2f s %5.0f MB\n", n, c[0].seconds, c[0].megabytes, c[1].seconds, c[1].megabytes)
	}
}
