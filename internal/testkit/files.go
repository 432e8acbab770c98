package testkit

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Text reads the file whose path has these parts.
func Text(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	Must(t, err)
	return string(content)
}

// Put writes a file, and makes its folder.
func Put(t testing.TB, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	Must(t, os.WriteFile(path, []byte(content), 0o666))
}

// Edit replaces text that must be in a file. With old empty it appends.
func Edit(t testing.TB, dir, name, old, replacement string) {
	t.Helper()
	content := Text(t, dir, name)
	if !strings.Contains(content, old) {
		t.Fatalf("%s has no %q", name, old)
	}
	if old == "" {
		Put(t, dir, name, content+replacement)
	} else {
		Put(t, dir, name, strings.Replace(content, old, replacement, 1))
	}
}

// Rows returns the rows of a CSV text that start with the keys, without those cells. There must be one.
func Rows(t testing.TB, content string, keys ...string) (found [][]string) {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	Must(t, err)
	for _, row := range all[1:] {
		if slices.Equal(row[:len(keys)], keys) {
			found = append(found, row[len(keys):])
		}
	}
	if found == nil {
		t.Fatalf("no row starts with %v", keys)
	}
	return found
}

// Number reads a cell that must be a number.
func Number(t testing.TB, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	Must(t, err)
	return x
}
