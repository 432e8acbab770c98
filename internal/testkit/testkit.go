// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

// Long is set by make alarms, which runs the statistical trials at their full length.
var Long = flag.Bool("long", false, "run the long trials, as make alarms does")

// OnlyIfLong leaves a test to make alarms.
func OnlyIfLong(t *testing.T) {
	t.Helper()
	if !*Long {
		t.Skip("skipped: make alarms runs it")
	}
}

var seedOnce sync.Once

// Property checks a property on the same cases every time, unless -rapid.seed gives another seed.
func Property(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	seedOnce.Do(func() {
		if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
			Must(t, seed.Set("1"))
		}
	})
	rapid.Check(t, property)
}

// Must stops the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Near checks a number against its expected value.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g", what, got, want)
	}
}

// Root is the module's folder, found before any test changes the current one.
var Root = func() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
}()

// Shared finds a file of reference data, which lie beside the module and are no
// part of it. It skips the test where they are absent.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root, "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("skipped: ../shared/%s is absent", name)
	}
	return path
}
