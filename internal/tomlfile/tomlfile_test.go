package tomlfile

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/fault"
)

type boat struct {
	Entry
	Length float64  `toml:"length,required"`
	Crew   []string `toml:"crew"`
}

type fleet struct {
	Year  int     `toml:"year"`
	Date  string  `toml:"date"`
	Boats []*boat `toml:"boat"`
	Trips []struct {
		Days int `toml:"days"`
	} `toml:"trip"`
}

const sample = `year = 2_014
date = 2014-03-01
[boat.z]
length = 20
crew = "one"
[boat.a]
length = 1.50
[[trip]]
days = 1
[[trip]]
days = 2
`

func TestDecodeKeepsOrderAndLines(t *testing.T) {
	var f fleet
	places, err := Decode(fault.Excerpt{File: "f", Text: sample}, &f)
	if err != nil {
		t.Fatal(err)
	}
	if f.Year != 2014 || f.Date != "2014-03-01" || f.Boats[0].ID != "z" || f.Boats[0].Crew[0] != "one" ||
		f.Boats[1].Length != 1.5 || f.Trips[1].Days != 2 {
		t.Errorf("decoded %+v", f)
	}
	got := []int{places.Of("trip.2.days").Line, f.Boats[1].Of("length").Line, f.Boats[1].Of("crew").Line}
	if diff := cmp.Diff([]int{11, 7, 6}, got); diff != "" {
		t.Error(diff)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\nyaer = 1":            `f:2: unknown key "yaer"; did you mean "year"?`,
		"year = 1.5":            "f:1: year must be a whole number",
		"[boat.a]\nlength=nan":  "f:2: boat.a.length must be a number, not nan",
		"\n[boat.a]":            "f:2: boat.a.length is missing",
		"[[boat]]":              "f:1: write each boat as a section [boat.ID]",
		"year = 1\nyear = 2":    "f:2: ",
		`date = "C:\data\x.sv"`: "single quotes",
	} {
		_, err := Decode(fault.Excerpt{File: "f", Text: text}, new(fleet))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestSetAndSettings(t *testing.T) {
	root, err := Parse(fault.Excerpt{Text: sample})
	if err != nil {
		t.Fatal(err)
	}
	for _, assignment := range []string{"boat.a.crew=two words", "trip.2.days=[3, 4]", "year=7", "trip.2.days=3,4"} {
		if err := root.Set(assignment, fault.Place{}); err != nil {
			t.Fatal(err)
		}
	}
	want := []Setting{
		{"year", "7", 1, []float64{7}}, {"date", "2014-03-01", 1, nil},
		{"boat.z.length", "20", 1, []float64{20}}, {"boat.z.crew", "one", 1, nil},
		{"boat.a.length", "1.5", 1, []float64{1.5}}, {"boat.a.crew", "two words", 1, nil},
		{"trip.1.days", "1", 1, []float64{1}}, {"trip.2.days", "3, 4", 2, []float64{3, 4}},
	}
	if diff := cmp.Diff(want, root.Settings()); diff != "" {
		t.Error(diff)
	}
}

func TestAKeyIsReadHoweverItIsSpelt(t *testing.T) {
	for text, want := range map[string]Key{
		`a.b`: {"a", "b"}, ` a . "b" `: {"a", "b"}, `'a'."\u0062"`: {"a", "b"}, `año.Two words`: {"año", "Two words"},
		`a."b.c=d"`: {"a", "b.c=d"}, `a.it's`: {"a", "it's"}, `a.""`: {"a", ""},
		``: nil, `a.`: nil, `a..b`: nil, `a."b`: nil, `a."b"c`: nil, `a=b`: nil,
	} {
		got, err := ParseKey(text)
		if !cmp.Equal(got, want) || (err == nil) != (want != nil) {
			t.Errorf("%s: got %q, %v", text, got, err)
		}
		if again, _ := ParseKey(got.String()); !cmp.Equal(again, want) {
			t.Errorf("%s is written as %s", text, got)
		}
	}
}

func TestWithLeavesTheTreeAsItWas(t *testing.T) {
	root, err := Parse(fault.Excerpt{Text: sample})
	if err != nil {
		t.Fatal(err)
	}
	before := root.Settings()
	for _, text := range []string{"boat.a.length=9", "boat.b.length=9", "trip.2.days=9"} {
		a, err := ParseAssignment(text, fault.Place{})
		if err != nil {
			t.Fatal(err)
		}
		changed, err := root.With(a)
		if err != nil || changed.At(a.Key).Text() != "9" || !cmp.Equal(before, root.Settings()) {
			t.Errorf("%s: %v, and the tree is now %v", text, err, root.Settings())
		}
	}
}
