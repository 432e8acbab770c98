package tablefile_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
)

// agedRequest asks for numbers by age, as well as for the ordinary quantities and x.
func agedRequest(text, settings string) tablefile.Request {
	r := ownRequest(text, settings)
	numbers := tablefile.Quantity{Name: "numbers", Max: math.Inf(1), MayLackYears: true, ByAge: true}
	r.Quantities = append(r.Quantities, numbers)
	return r
}

// agedValues prints numbers as "1: 2001 [9 8] [7 6]; 2: …": each age, its first year and its draws.
func agedValues(t *tablefile.Table) string {
	a := t.FindAged("numbers")
	var ages []string
	for i, s := range a.Series {
		text := values(&tablefile.Table{Series: []*tablefile.Series{s}})
		ages = append(ages, fmt.Sprint(a.FirstAge+i, ":", strings.TrimPrefix(text, "numbers")))
	}
	return strings.Join(ages, "; ")
}

func TestWaysOfWritingAges(t *testing.T) {
	const want = "1: 2001 [10]; 2: 2001 [20]; 3: 2001 [30]"
	for _, c := range []struct{ text, settings string }{
		{"year,1,2,3+\n2001,10,20,30\n", ""},
		{"year,3,2,1\n2001,30,20,10\n", ""},
		{"> numbers=a.csv\nyear,X1,X2,X3.\n2001,10,20,30\n", ""},
		{"year,1,2,+gp,Total\n2001,10,20,30,60\n", ""},
		{"year,1,2,>=3\n2001,10,20,30\n", ""},
		{"year,Age 1,Age 2,Age 3+\n2001,10,20,30\n", ""},
		{"year,tac,1,2,3+\n2001,5,10,20,30\n", `columns.numbers = "{age}"`},
		{"> numbers=a.csv\nyear,N1,N2,N3plus\n2001,10,20,30\n", ""},
		{"year,numbers_1,numbers_2,numbers_plus\n2001,10,20,30\n", ""},
		{"year,numbers.1.,numbers.2.,numbers.3.\n2001,10,20,30\n", ""},
		{"year,n_1,n_1_sd,n_2,n_3+\n2001,1,9,2,3\n", "columns.numbers = 'n_{i}'\nscale.numbers = 10"},
		{"year,name,value\n2001,numbers[1],10\n2001,numbers[2],20\n2001,q,9\n2001,numbers[3],30\n", ""},
		{"age,name,value\n1,numbers_2001,10\n2,numbers_2001,20\n3,numbers_2001,30\n", ""},
		{"Numbers at age\n\nAge;Year;Numbers\n3+;2001;30,0\n1;2001;10\n2;2001;20\nTotal;2001;60\n", ""},
		{"\"\",\"age\",\"numbers_2001\"\n\"1\",1,10\n\"2\",2,20\n\"3\",3,30\n", ""},
		{"> numbers=a.csv\nage,2001\n1,10\n2,20\n3,30\n", ""},
		{"> numbers=a.csv\nyear,age,value\n2001,age 1,10\n2001,age 2,20\n2001,age 3,30\n", ""},
		{"sex,year,age,numbers\nf,2001,1,10\nm,2001,1,9\nf,2001,2,20\nf,2001,3,30\n", `where.sex = "f"`},
	} {
		got, err := tablefile.Read(agedRequest(c.text, c.settings))
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if agedValues(got) != want || got.Warnings != nil {
			t.Errorf("%q gives %s, and the warnings %q", c.text, agedValues(got), got.Warnings)
		}
	}
}

func TestFaultsOfAges(t *testing.T) {
	tooMany := "age,numbers\n"
	for age := range 201 {
		tooMany += fmt.Sprint(age, ",1\n")
	}
	for _, c := range []faultCase{
		{tooMany, "", "more than the limit of 200 ages"},
		{"age,numbers\n1,9\n3,8\n", "", "a.csv, column age: has ages 1 and 3, but none between"},
		{"age,numbers\n1,9\n1.5,8\n", "", `a.csv:3, column age: "1.5" is not a whole age`},
		{"age,numbers\n-1,9\n0,8\n", "", "is not a whole age"},
		{"age,numbers\n1+,9\n2,8\n", "", "has the plus group 1+, and then age 2"},
		{"age,numbers\n1,9\n2,8\n2+,7\n", "", "has age 2 twice"},
		{"age,numbers\n1,9\n2,8\n2,7\n", "", "a.csv:4: age 2 comes twice, here and on line 3"},
		{"age,numbers\n1,9\n2,NA\n", "", "numbers has no values at age 2"},
		{"age,numbers\n1,9\n2,-8\n", "", "a.csv:3, column numbers: -8 is negative"},
		{"sex,age,numbers\nf,1,9\nm,1,8\n", "", `"sex" tells them apart`},
		{"draw,age,numbers\n1,1,9\n1,2,8\n2,1,7\n", "", "draw 2 has no row for age 2"},
		{"year,numbers\n2001,9\n", "", "numbers is in by_age (--by-age), but has neither"},
		{"year,tac\n2001,9\n", "", "numbers is in by_age"},
		{"numbers_2001,numbers_2002\n9,8\n", "", "is named for a year"},
		{"year,1,2,4+\n2001,9,8,7\n", "", "has ages 2 and 4, but none between"},
		{"year,1,1.5,2\n2001,9,8,7\n", "", `column "1.5" may be an age`},
		{"year,1,2,3-6\n2001,9,8,7\n", "", `column "3-6" may be an age`},
		{"year,1,2,3,1+\n2001,9,8,7,24\n", "", "has age 1 twice"},
		{"numbers,numbers.1,numbers.2\n9,8,7\n", "", `column "numbers" may be an age`},
		{"numbers0,numbers_1,numbers_2\n9,8,7\n", "", "the pattern numbers_{i}"},
		{"t,numbers_1,numbers_2\n2001,9,8\n2002,7,6\n", "", `column "t" seems to hold years`},
		{"name,value\nnumbers,9\nnumbers,8\n", "", "do not say which age"},
		{"numbers_1,numbers_2\n9,8\n> b.csv\nnumbers_2,numbers_3\n9,8\n", "", "has numbers at ages 2–3, but a.csv has numbers at ages 1–2"},
		{"draw,name,value\n1,numbers[1],9\n2,numbers[1],9\n1,numbers[2],8\n", "", "need the same draws"},
	} {
		refused(t, agedRequest(c.text, c.settings), c.want)
	}
	for _, text := range []string{"year,age,x\n2001,1,9\n2001,2,8\n", "> x=a.csv\nyear,1,2,3+\n2001,9,8,7\n"} {
		refused(t, ownRequest(text, ""), "by_age (--by-age)")
	}
}

func TestAnOrdinaryQuantityBesideAges(t *testing.T) {
	got := read(t, agedRequest("year,age,numbers,x,tac\n2001,1,9,5,1\n2001,2,8,5,2\n", ""))
	if values(got) != "x 2001 [5]" || len(got.Notes) != 1 || !strings.Contains(got.Notes[0], "tac, which differs by age") {
		t.Errorf("got %s, and the notes %q", values(got), got.Notes)
	}
}

func TestEveryLayoutOfAgesReadsTheSame(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		firstAge, ages := rapid.IntRange(0, 3).Draw(t, "first age"), rapid.IntRange(1, 5).Draw(t, "ages")
		draws, years := rapid.IntRange(1, 5).Draw(t, "draws"), rapid.IntRange(1, 3).Draw(t, "years")
		yearless := years == 1 && rapid.Bool().Draw(t, "yearless")
		burnIn, thin := rapid.IntRange(0, draws-1).Draw(t, "burn-in"), rapid.IntRange(1, 2).Draw(t, "thin")
		size := ages * draws * years
		numbers := rapid.SliceOfN(rapid.IntRange(0, 9), size, size).Draw(t, "numbers")
		value := func(a, d, y int) int { return numbers[(a*draws+d)*years+y] }

		var want []string
		for a := range ages {
			text := fmt.Sprint(firstAge+a, ": 2001")
			if yearless {
				text = fmt.Sprint(firstAge+a, ": 0")
			}
			for d := burnIn; d < draws; d += thin {
				text += fmt.Sprint(" ", numbers[(a*draws+d)*years:][:years])
			}
			want = append(want, text)
		}

		// Each of the draw, the year and the age is a column of its own, or one of them runs across the header.
		for _, across := range []string{"", "age", "year", "draw"} {
			if yearless && (across == "year" || across == "draw") {
				continue
			}
			var header []string
			cells := map[string][]string{} // of each row, by its keys
			var rows []string
			for i := range size {
				a, d, y := i/(draws*years), i/years%draws, i%years
				var names, keys []string
				name := "numbers"
				for _, key := range []struct {
					name string
					n    int
				}{{"draw", d + 1}, {"year", 2001 + y}, {"age", firstAge + a}} {
					if key.name == across {
						name += fmt.Sprint("_", key.n)
					} else if key.name != "year" || !yearless {
						names, keys = append(names, key.name), append(keys, fmt.Sprint(key.n))
					}
				}
				if header == nil {
					header = names
				}
				if !slices.Contains(header, name) {
					header = append(header, name)
				}
				row := strings.Join(keys, ",")
				if cells[row] == nil {
					rows = append(rows, row)
				}
				cells[row] = append(cells[row], fmt.Sprint(value(a, d, y)))
			}
			text := strings.Join(header, ",") + "\n"
			for _, row := range rapid.Permutation(rows).Draw(t, "order") {
				text += row + "," + strings.Join(cells[row], ",") + "\n"
			}
			got, err := tablefile.Read(agedRequest(text, fmt.Sprintf("burn_in = %d\nthin = %d", burnIn, thin)))
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}
			if agedValues(got) != strings.Join(want, "; ") {
				t.Fatalf("%s gives %s, want %s", text, agedValues(got), want)
			}
		}
	})
}

// FuzzAges checks that any text gives either a fault that names the file, or ages that share their draws.
func FuzzAges(f *testing.F) {
	for _, seed := range []string{
		"draw,year,age,numbers,x\n1,2001,1,9,1\n1,2001,2+,8,1\n2,2001,1,7,2\n2,2001,2+,6,2\n",
		"Year,1,2,+gp\n2001,9,NA,7\n2003,6,5,4\n",
		"chain,age,numbers_2001\n1,0,9\n1,1,8\n2,0,7\n2,1,6\n",
		"iter,name,value\n1,numbers[1],9\n1,numbers[2],8\n",
		"numbers.1,numbers.2.,tac_2001\n1,2,3\n",
	} {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, content string, given bool) {
		r := agedRequest("", "")
		r.Files = []tablefile.File{file("a.csv", content)}
		if given {
			r.Files[0].Quantity = "numbers"
		}
		got, err := tablefile.Read(r)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "a.csv") {
				t.Fatalf("ill-formed fault: %v", err)
			}
			return
		}
		ages := got.FindAged("numbers").Series
		for _, s := range ages {
			checkPromises(t, s, false)
			if s.Draws != ages[0].Draws || s.Yearless() != ages[0].Yearless() {
				t.Fatalf("the ages differ: %s", agedValues(got))
			}
		}
	})
}
