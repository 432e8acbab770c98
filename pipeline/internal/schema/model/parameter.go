package model

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// Parameter is a model's parameter and the values that it may take.
type Parameter struct {
	Name     string
	Symbol   string // TeX
	Min, Max float64
	// Open means that a bound just inside 0 or 1 stands for an open one.
	Open bool
	Role Role
}

// Role is what a parameter describes. Its name says nothing of that, since a formula's names are the author's.
type Role int

// The roles.
const (
	OfCurve Role = iota // the expected response
	ResidualSD
	ResidualAutocorrelation
)

// Unbounded is the limit of a parameter that has none.
const Unbounded = math.MaxFloat64

// Sigma is the standard deviation of a model's residuals.
var Sigma = Parameter{Name: "sigma", Symbol: `\sigma`, Max: Unbounded, Role: ResidualSD}

// Rho is the autocorrelation of its residuals.
var Rho = Parameter{Name: "rho", Symbol: `\rho`, Min: -1, Max: 1, Role: ResidualAutocorrelation}

// Names lists the parameters' names.
func Names(parameters []Parameter) []string {
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.Name
	}
	return names
}

// Range words the values that the parameter may take.
func (p Parameter) Range() string {
	if p.Min == -Unbounded {
		return fmt.Sprintf("at most %g", p.Max)
	}
	low := fmt.Sprintf("at least %g", p.Min)
	if p.Open && p.Min > 0 {
		low = "above 0"
	}
	switch {
	case p.Max == Unbounded:
		return low
	case p.Open && p.Max < 1:
		return low + " and below 1"
	}
	return fmt.Sprintf("%s and at most %g", low, p.Max)
}

var greek = []string{
	"alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda",
	"mu", "nu", "xi", "rho", "tau", "phi", "chi", "psi", "omega",
}

var stemAndIndex = regexp.MustCompile(`^([a-zA-Z]+)_?([a-zA-Z0-9]*)$`)

// SymbolOf gives a parameter's name as TeX: b1 with a subscript, beta in Greek, and a word upright.
func SymbolOf(name string) string {
	upright := `\text{` + strings.ReplaceAll(name, "_", `\_`) + `}`
	match := stemAndIndex.FindStringSubmatch(name)
	if match == nil {
		return upright
	}
	stem, index := match[1], match[2]
	subscript := ""
	if index != "" {
		subscript = `_\text{` + index + `}`
	}
	switch {
	case len(stem) == 1:
		return stem + subscript
	case slices.Contains(greek, stem):
		return `\` + stem + subscript
	}
	return upright
}
