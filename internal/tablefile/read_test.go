package tablefile_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"agulhas/internal/tablefile"
)

var quantities = []tablefile.Quantity{
	{Name: "move", Max: 1},
	{Name: "biomass_west", Unit: "thousand t", Max: math.Inf(1), UsualMin: 0.5, UsualMax: 2e4},
	{Name: "recruits_west", Unit: "billions", Max: math.Inf(1), UsualMax: 2e3},
	{Name: "tac", Unit: "thousand t", Max: math.Inf(1)},
}

// file is a file in memory. Its name may be QUANTITY=NAME.
func file(name, content string) tablefile.File {
	f := tablefile.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }}
	if quantity, name, found := strings.Cut(name, "="); found {
		f.Quantity, f.Name = quantity, name
	}
	return f
}

// request takes the settings as the study file has them.
func request(settings string, files ...tablefile.File) tablefile.Request {
	r := tablefile.Request{Files: files, Quantities: quantities}
	if err := toml.NewDecoder(strings.NewReader(settings)).DisallowUnknownFields().Decode(&r.Options); err != nil {
		panic(err)
	}
	return r
}

// filesIn splits text into files at lines such as "> b.csv". The first is a.csv unless named.
func filesIn(text string) []tablefile.File {
	if !strings.HasPrefix(text, "> ") {
		text = "> a.csv\n" + text
	}
	var files []tablefile.File
	for section := range strings.SplitSeq(strings.ReplaceAll(text[2:], "\n> ", "\n\n> "), "\n> ") {
		name, content, _ := strings.Cut(section, "\n")
		files = append(files, file(name, content))
	}
	return files
}

func read(t *testing.T, r tablefile.Request) *tablefile.Table {
	t.Helper()
	got, err := tablefile.Read(r)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func refused(t *testing.T, r tablefile.Request, want string) {
	t.Helper()
	got, err := tablefile.Read(r)
	if err == nil {
		t.Errorf("read as %s\nwant %s", values(got), want)
	} else if !strings.Contains(err.Error(), want) {
		t.Errorf("got  %v\nwant %s", err, want)
	}
}

// values prints every digit of a table, as "move 1994 [0.1 0.2] [0.3 0.4]; tac …".
func values(t *tablefile.Table) string {
	var all []string
	for _, s := range t.Series {
		text := fmt.Sprint(s.Quantity, " ", s.First)
		for d := range s.Draws {
			text += fmt.Sprint(" ", s.Draw(d))
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = io.WriteString(w, content)
	_ = w.Close()
	return packed.String()
}

func TestValues(t *testing.T) {
	const annual, two = "move 1994 [0.1 0.2]", "move 1994 [0.1 0.2] [0.3 0.4]"
	for name, c := range map[string]struct{ text, settings, want string }{
		"names in any case":           {"Year,Biomass.West,RECRUITS WEST\n1994,1,2\n", "", "biomass_west 1994 [1]; recruits_west 1994 [2]"},
		"exact name first":            {"year,f,F\n1994,0.9,0.1\n1995,0.9,0.2\n", `columns.move = "F"`, annual},
		"header behind a #":           {"# made by NumPy\n# year move\n1994 0.1 # a guess\n1995 0.2\n", "", annual},
		"tabs mixed with spaces":      {"year\t move\n 1994 0.1\n 1995\t\t0.2\n", "", annual},
		"export details":              {"Model,base\nDraws,1000\nSeed,1\n\nyear,move\n1994,0.1\n1995,0.2\n", "", annual},
		"title with a header's words": {"The move by year\n1994 1995\n0.1 0.2\n", `columns.move = "{year}"`, annual},
		"line break in a cell":        {"year,move,note\n1994,0.1,\"a, \"\"b\"\"\nc\"\n1995,0.2,\n", "", annual},
		"delimiter ends each row":     {"year,move\n1994,0.1,\n1995,0.2,\n", "", annual},
		"years as row names":          {"\"move\"\n\"1994\" 0.1\n\"1995\" 0.2\n", "", annual},
		"years counted from 1":        {"t,move\n2,0.2\n1,0.1\n", "year_column = \"t\"\nfirst_year = 1994", annual},
		"index from 0":                {"move[0],move[1]\n0.1,0.2\n", "first_year = 1994", annual},
		"two indices":                 {"\"z[1,1]\",\"z[2,1]\",\"z[1,2]\"\n0.1,0.2,9\n", "first_year = 1994\ncolumns.move = \"z[{i},1]\"", annual},
		"year before the name":        {"1994 m,1995 m\n0.1,0.2\n", `columns.move = "{year} m"`, annual},
		"longer prefix":               {"B_0,B_1994,B_1995,Bratio_1996,B_MSY\n9,0.1,0.2,9,9\n", `columns.move = "B"`, annual},
		"percent in the header":       {"year,move (%)\n1994,10\n1995,20%\n", "", annual},
		"own unit in the header":      {"year,biomass_west [kt]\n1994,5\n", "", "biomass_west 1994 [5]"},
		"other unit, scaled":          {"year,biomass_west (t)\n1994,170900\n", "scale.biomass_west = 0.001", "biomass_west 1994 [170.9]"},
		"range checked after scale":   {"year,move\n1994,10\n1995,20\n", "scale.move = 0.01", annual},
		"where compares numbers":      {"year,age,move\n1994,1.0,0.1\n1994,2.0,0.9\n1995,1.0,0.2\n", `where.AGE = "1"`, annual},
		"gap and ends":                {"year,move\n1993,NA\n1994,0.1\n1996,NaN\n1997,0.2\n1998,\n", "", "move 1994 [0.1 NaN NaN 0.2]"},
		"ids in numerical order":      {"iter,move_1994,move_1995\n1e+05,0.3,0.4\n99999,0.1,0.2\n", "", two},
		"ids with a stem":             {",X1994,X1995\ndraw10,0.3,0.4\ndraw9,0.1,0.2\n", `columns.move = "X"`, two},
		"summaries beside draws":      {"> move.csv\nyear,mean,V1,V2,sd,q5\n1994,9,0.1,0.3,9,9\n1995,9,0.2,0.4,9,9\n", "", two},
		"draws named for it":          {"year,move_1,move_2,tac\n1994,0.1,0.3,7\n1995,0.2,0.4,8\n", "", two + "; tac 1994 [7 8]"},
		"only the given quantity":     {"> tac=a.csv\nyear,move,tac\n1994,0.1,7\n", "", "tac 1994 [7]"},
		"a file named for it":         {"> runs\\Move-chain2.CSV\nyear,value\n1994,0.1\n1995,0.2\n", "", annual},
		"1.234 between commas":        {"year,tac,ages\n1994,1.234,\"1,2\"\n", "", "tac 1994 [1.234]"},
		"another value decides":       {"year;tac\n1994;1,234\n1995;0,5\n", "", "tac 1994 [1.234 0.5]"},
		"another column decides":      {"year;tac;cv\n1994;1,234;0.5\n", "", "tac 1994 [1234]"},
		"the setting decides":         {"year;tac\n1994;1.234\n", `decimal = ","`, "tac 1994 [1234]"},
		"exponents":                   {"year tac\n1994 4.5e+006\n1995 1.5D-01\n1996 +.5\n1997 2.\n", "", "tac 1994 [4.5e+06 0.15 0.5 2]"},
		"code page":                   {"year,area,tac\n1994,\xa3eba,1\n1994,Hel,2\n", "encoding = \"cp1250\"\nwhere.area = \"Łeba\"", "tac 1994 [1]"},
		"burn-in and thin by chain": {
			".chain,.iteration,year,tac\n2,1,1994,21\n2,2,1994,22\n2,3,1994,23\n1,4,1994,14\n1,3,1994,13\n1,2,1994,12\n1,1,1994,11\n",
			"burn_in = 1\nthin = 2", "tac 1994 [12] [14] [22]",
		},
		"chains, joined with a series": {
			"> b.csv\nmove_1994,move_1995\n0.9,0.9\n0.1,0.2\n> catch.csv\nyear,tac\n1990,7\n> a.csv\nmove_1994,move_1995\n0.8,0.8\n0.3,0.4\n",
			"burn_in = 1", two + "; tac 1990 [7]",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if got := values(read(t, request(c.settings, filesIn(c.text)...))); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

func TestSeriesAndPlaces(t *testing.T) {
	got := read(t, request("", filesIn(`# chain 1
draw,year,move
2,1995,0.4
1,1993,NA
1,1994,0.1
1,1995,0.2
2,1993,NA
2,1994,0.3
> b.csv
iter,move_1995,move_1994
3,0.6,0.5
> tac.csv
year,V2,V1,V3
2000,8,7,9
`)...))
	move, tac := got.Find("move"), got.Find("tac")
	if !slices.Equal(move.Year(1995), []float64{0.2, 0.4, 0.6}) || move.At(4, 1994) != 0.3 || !math.IsNaN(move.At(0, 1993)) ||
		!slices.Equal(tac.Draw(5), []float64{9}) || got.Find("biomass_west") != nil {
		t.Errorf("got %s", values(got))
	}
	for place, want := range map[string]string{
		move.Place(0, 1994): "a.csv:5, column move",
		move.Place(4, 1995): "a.csv:3, column move",
		move.Place(2, 1994): "b.csv:2, column move_1994",
		move.Place(0, 2020): "a.csv, column move",
		tac.Place(0, 2000):  "tac.csv:2, column V1",
	} {
		if place != want {
			t.Errorf("got %s, want %s", place, want)
		}
	}
}

func TestWhatIsSaidOfAFile(t *testing.T) {
	got := read(t, request("where.run = \"base\"\nburn_in = 1\nsheet = \"x\"\ncolumns.biomass_west = \"ssb\"",
		file("a.csv.gz", gzipped(`Sardine, 2015
# a comment
run;iter;year;ssb;move;a1;a2;a3;a4;cv
base;1;1994;1;0,1;;;;;
base;1;1995;1;0,1;;;;;
base;2;1994;170.900;0,1;;;;;
base;2;1995;273.000;NA;;;;;
low;2;1995;273.000;NA;;;;;
Source: the assessment
`))))
	want := []string{
		`a.csv.gz: UTF-8 text in gzip, separated by semicolons, decimal comma (so "170.900" on line 6 is 170900), header on line 3. ` +
			"A row for each iter and year: 1 draw, 1994–1995, of move and biomass_west (from ssb).",
		"a.csv.gz: line 1, above the header",
		"a.csv.gz: line 9, below the table",
		"a.csv.gz: 1 comment line",
		"a.csv.gz: 1 row that where (--where) does not choose",
		"a.csv.gz: columns a1 … a4 and cv",
		"a.csv.gz: 1 draw at the start of each chain, as burn-in",
		"a.csv.gz: 1995 has no move",
		"a.csv.gz: biomass_west is typically 2.73e+05, which is very large for thousand t; " +
			"if the file has another unit, set scale (--scale) for biomass_west: 0.001 for tonnes, 1000 for million t",
		"a.csv.gz: sheet (--sheet) has no effect, as this is no workbook",
	}
	if said := slices.Concat(got.Reading, got.LeftOut, got.Warnings); !slices.Equal(said, want) {
		t.Errorf("got\n%s", strings.Join(said, "\n"))
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct{ text, settings, want string }{
		{"year,biomass_west\n1994,0.002\n", "", "very small for thousand t; if the file has another unit, set scale (--scale) for biomass_west: 0.001 for tonnes, 1000 for million t"},
		{"year,recruits_west\n1994,1.15E+10\n", "", "for recruits_west: 1e-9 for fish, 1e-6 for thousands"},
		{"move_1994,move_1995\n0.11,0.22\n0.33,0.4", "", "check that the file is not cut short"},
		{"move.1,move.2\n0.1,0.2\n# Adaptation terminated\n0.3,0.4\n", "first_year = 1994", "set burn_in (--burn-in) to 1"},
		{"move94,move95\n0.1,0.2\n", "first_year = 1994", "move94, is read as 2087"},
		{"year,move\n1994,0.1\n", "first_year = 1990", "first_year (--first-year) has no effect"},
		{"year,move\n1994,0.1\n", "thin = 2", "no effect on a single draw"},
		{"year,move\n1994,0.1\n", "scale.tac = 2", "no effect on tac"},
	} {
		if got := read(t, request(c.settings, filesIn(c.text)...)).Warnings; len(got) != 1 || !strings.Contains(got[0], c.want) {
			t.Errorf("got %q, want %s", got, c.want)
		}
	}
}

func TestProjections(t *testing.T) {
	r := request(`where.scenario = "a"`, file("a.csv", `scenario,simulation,draw,year,move,biomass_west,tac
a,1,7,2016,0.30000000000000004,NA,NA
a,2,7,2016,5e-324,NA,3
a,1,7,2017,0.1,NA,1.7976931348623157e+308
a,2,7,2017,0.2,NA,4
b,1,7,2016,0.9,1,1
`))
	r.Quantities = append(slices.Clone(quantities), tablefile.Quantity{Name: "draw", Min: 1, Max: math.MaxInt32})
	refused(t, r, "2016 has no tac here")
	r.Projections = true
	want := "move 2016 [0.30000000000000004 0.1] [5e-324 0.2]; tac 2016 [NaN 1.7976931348623157e+308] [3 4]; draw 2016 [7 7] [7 7]"
	if got := values(read(t, r)); got != want {
		t.Errorf("got %s", got)
	}
	r.Options, r.Files = tablefile.Options{}, filesIn("draw,year,move\n0,2016,0.1\n1,2016,0.2\n")
	if got := values(read(t, r)); got != "move 2016 [0.1] [0.2]" {
		t.Errorf("without a simulation column: got %s", got)
	}
}
