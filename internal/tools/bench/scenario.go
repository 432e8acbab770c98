//go:build linux || darwin

package main

import (
	"cmp"
	_ "embed"
	"log"
	"os"
	"path/filepath"
	"strings"
)

//go:embed scenario.toml
var common string

// The same scenario as release 1 has it built in, and as formulas.
const (
	builtIn = `movement = "MoveD"
fit = "move"
[fit.move]
model = "density"
data = "posterior"
[harvest.rule]
rule = "omp"
rate = 0.09
survey_sd = 0.25
min_tac = 90
max_tac = 500
kept_share = 0.8
tier_tac = 255
threshold = 300
closed_below = 0.25
`
	formulas = `generate = ["move"]
[fit.move]
formula = "logit(move) ~ b + a * biomass_west[y-1]"
start = { a = 0, b = 0 }
data = "posterior"
[harvest.rule]
tac = "clamp(0.09 * seen, max(90, 0.8 * min(tac[y-1], 255)), 500) * clamp((seen - 75) / 225, 0, 1)^2"
survey_sd = 0.25
`
)

// scenario projects one of the two, 200,000 times.
func scenario(program, example, ending string) func(out string) []string {
	return func(out string) []string {
		tables, err := filepath.Abs(example)
		study := filepath.Join(out, "study.toml")
		text := strings.ReplaceAll(common, "EXAMPLE", tables) + ending
		if err := cmp.Or(err, os.WriteFile(study, []byte(text), 0o600)); err != nil {
			log.Fatal(err)
		}
		return []string{program, "run", study, "--simulations", "200000", "--until", "project"}
	}
}
