package tablefile_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/tablefile"
)

// FuzzRead checks that any bytes give either a fault that names the file or a table that keeps its promises.
func FuzzRead(f *testing.F) {
	seeds := []string{
		"draw,year,move,tac\n1,1994,NA,3\n1,1995,0.2,4\n2,1994,NA,5\n2,1995,0.4,6\n",
		"Title\r\n\r\nYear;Area;Biomass West (kt)\r\n1994;a;1.234,5\r\n1996;b;12%\r\nSource: a note\r\n",
		"# lp__ move.1 move.2\n1 0.1 2e-1 # x\n# Adaptation terminated\n2 0.3 4D-01\n",
		"\"year\"\t\"V1\"\t\"V2\"\n\"1\"\t1994\t\"1 000\"\t#N/A\n",
		",1994,1995\ndraw1,1,2\ndraw2,3,4\n",
		"chain|iter|z[1,1]|z[2,1]\n1|1|0|1\n1|2|0|1\n2|1|1|0\n2|2|1|0\n",
		"\xff\xfey\x00r\x00,\x00t\x00a\x00c\x00\n\x001\x00,\x002\x00",
		gzipped("year,tac\n1994,1\n"),
		workbook(f, base),
		"Iteration,Chain,Parameter,value\n1,1,tac[1],1\n1,1,move_1994,-nan\n",
		"index name value std dev\n1 tac 1 1\n2 tac 2 1\n",
	}
	for i, seed := range seeds {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(i+1))
	}
	settings := []string{
		"", `where.area = "a"`, "first_year = 1994", `columns.tac = "{draw}"`, `columns.tac = "{year}"`,
		"columns.move = \"z[{i},1]\"\nfirst_year = 1994\nburn_in = 1\nthin = 2", "decimal = \",\"\nscale.tac = 1e300",
		"year_column = \"t\"\ndraw_column = \"i\"", `delimiter = "blank"`,
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		r := request(settings[int(choice&15)%len(settings)], file([]string{"a.csv", "tac=a.csv"}[choice>>4&1], content))
		r.Projections = choice&32 != 0
		if choice&64 != 0 {
			r.Files = append(r.Files, file("a.csv.2", "draw,year,tac\n1,1994,1\n2,1994,2\n"))
		}
		got, err := tablefile.Read(r)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "a.csv") || strings.Contains(err.Error(), "%!") && !strings.Contains(content, "%") {
				t.Fatalf("ill-formed fault: %v", err)
			}
			return
		}
		if len(got.Series) == 0 || len(got.Reading) != len(r.Files) {
			t.Fatalf("got %+v", got)
		}
		for _, s := range got.Series {
			checkPromises(t, s, r.Projections)
		}
	})
}

func checkPromises(t *testing.T, s *tablefile.Series, holes bool) {
	if s.Draws < 1 || len(s.Values) != s.Draws*(s.Last-s.First+1) {
		t.Fatalf("misshapen: %+v", s)
	}
	for year := s.First; year <= s.Last; year++ {
		present := slices.DeleteFunc(s.Year(year), math.IsNaN)
		if len(present) == 0 && year > s.First && year < s.Last {
			continue
		}
		if len(present) == 0 || len(present) < s.Draws && !holes || slices.Min(present) < 0 || math.IsInf(slices.Max(present), 0) {
			t.Fatalf("%s has %v in %d", s.Quantity, s.Year(year), year)
		}
		if place := s.Place(s.Draws-1, year); !strings.HasPrefix(place, "a.csv") {
			t.Fatalf("%d is at %s", year, place)
		}
	}
}
