package baseline

import (
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// whole is a run with one of everything.
func whole() *Snapshot {
	s := quoting(1, simulated(1, 0.1), "")
	s.Figures = []*Figure{fan(10, trueLevels), cloud(unmoved)}
	s.Fits = fitted(1).Fits
	s.Tables = redrawn("a", 1, 1, 1).Tables
	s.Printed = printing(1, []string{"Name", "X"}, row("A", plainNumber(1))).Printed
	s.Settings = settings{"data.h.file": "h.csv"}
	return s
}

func TestAPointIsStoredOnALineToNineDigits(t *testing.T) {
	text, err := snapshot(1, line(2.0/3)).Encode()
	testkit.Must(t, err)
	if !strings.Contains(string(text), " [2001, 0.666666667]\n") || !Recognises(text) || Recognises([]byte("{}")) {
		t.Error(string(text))
	}
}

func TestEachKindOfDamageIsRefused(t *testing.T) {
	stored(t, whole())
	ofFan := func(s *Snapshot) *Numbers { return s.Figures[0].Numbers[0][0] }
	ofCloud := func(s *Snapshot) *Numbers { return s.Figures[1].Numbers[0][0] }
	quote := func(s *Snapshot) *Quote { return &s.Passages[0].Quotes[0] }
	for want, damages := range map[string][]func(*Snapshot){
		"up to format 2, not 3": {func(s *Snapshot) { s.Format = 3 }},
		"not in the form": {
			func(s *Snapshot) { s.Format = 0 },
			func(s *Snapshot) { s.Program = "another" },
			func(s *Snapshot) { s.Tables[0] = nil },
			func(s *Snapshot) { s.Fits[0] = nil },
			func(s *Snapshot) { s.Figures[0] = nil },
			func(s *Snapshot) { s.Images = []*Image{nil} },
			func(s *Snapshot) { s.Printed[0] = nil },
			func(s *Snapshot) { s.Values[0] = nil },
			func(s *Snapshot) { s.Passages[0] = nil },
		},
		"it lacks its tables":        {func(s *Snapshot) { s.Tables = nil }},
		"table h lacks some numbers": {func(s *Snapshot) { s.Tables[0].Quantiles[0] = Row{2001} }},
		"fit m lacks some numbers":   {func(s *Snapshot) { s.Fits[0].Parameters[0].Values = Row{1, 2} }},
		"value v lacks some numbers": {func(s *Snapshot) { s.Values[0].Errors = Row{1, 2} }},
		"values are not those":       {func(s *Snapshot) { s.Values = nil }},
		"table t lacks some cells": {
			func(s *Snapshot) { s.Printed[0].Rows[0] = row("A") },
			func(s *Snapshot) { s.Printed[0].Rows[0][1] = nil },
		},
		"p.md:3 is cut short": {
			func(s *Snapshot) { quote(s).From = -1 },
			func(s *Snapshot) { quote(s).To = quote(s).From - 1 },
			func(s *Snapshot) { quote(s).To = len(s.Passages[0].Text) + 1 },
		},
		"figure f lacks some numbers": {
			func(s *Snapshot) { s.Figures[0].Numbers = nil },
			func(s *Snapshot) { s.Figures[0].Numbers[0] = nil },
			func(s *Snapshot) { s.Figures[0].Numbers[0][0] = nil },
			func(s *Snapshot) { ofFan(s).Rows[0] = Row{2001} },
			func(s *Snapshot) { ofFan(s).Years = Row{1, 2} },
			func(s *Snapshot) { ofFan(s).Marks = []Row{{1}} },
			func(s *Snapshot) { ofFan(s).Marks = []Row{{1, 2, 3}, {1, 2, 3}, {1, 2, 3}} },
			func(s *Snapshot) { ofFan(s).Simulations = 0 },
			func(s *Snapshot) { ofCloud(s).Simulations = 0 },
			func(s *Snapshot) { ofCloud(s).Outline = nil },
			func(s *Snapshot) { ofCloud(s).Outline.Bands[0] = Row{1} },
			func(s *Snapshot) { ofCloud(s).Outline.Blocks[0] = Row{1} },
		},
	} {
		for i, damage := range damages {
			s := whole()
			ofCloud(s).Rows = nil // to be quick
			damage(s)
			text, err := s.Encode()
			testkit.Must(t, err)
			if _, err := Decode("b.json", text); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("damage %d gives %v, want %q", i, err, want)
			}
		}
	}
	if _, err := Decode("b.json", []byte("{\n\n<<<<<<<\n")); err == nil || !strings.HasPrefix(err.Error(), "b.json:3: ") {
		t.Errorf("a merge conflict gives %v", err)
	}
}
