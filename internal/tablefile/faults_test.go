package tablefile_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type faultCase struct{ text, settings, want string }

func checkFaults(t *testing.T, cases []faultCase) {
	t.Helper()
	for _, c := range cases {
		refused(t, request(c.settings, filesIn(c.text)...), c.want)
	}
}

func TestFaultsOfCells(t *testing.T) {
	checkFaults(t, []faultCase{
		{"year,move\n1994,1.2\n", "", "a.csv:2, column move: 1.2 is outside 0 to 1; correct it or, if these are percentages, set scale (--scale) to move=0.01"},
		{"year,move\n1994,0.6\n", "scale.move = 1000", "a.csv:2, column move: 0.6, scaled to 600, is outside 0 to 1"},
		{"year,tac\n1994,−999\n", "", "a.csv:2, column tac: −999 is negative, which tac cannot be"},
		{"year,tac\n1994,1e300\n", "scale.tac = 1e300", "is too large"},
		{"year,tac\n1994,Inf\n", "", `a.csv:2, column tac: "Inf" is not a number`},
		{"year,tac\n1994,1e999\n", "", `"1e999" is not a number`},
		{"year,tac\n1994,0x10\n", "", `"0x10" is not a number`},
		{"year,tac\n1994,-\n", "", `"-" is not a number`},
		{"year;tac\n1994;12 34\n", "", `"12 34" is not a number`},
		{"year,tac\n1994,\"0.5\n", "", `"\"0.5" is not a number`},
		{"year,tac\n1994,#DIV/0!\n", "", "a.csv:2, column tac: #DIV/0! is a spreadsheet's error"},
		{"tac,year\n1,1994\n#N/A,1995\n", "", "a.csv:3, column tac: #N/A is a spreadsheet's error"},
		{"year,tac\n1994,1-Mar\n", "", `"1-Mar" is a date or a time`},
		{"year,tac\n94,1\n", "first_year = 1994", `a.csv:2, column year: "94" is not a year; write the year in four digits`},
		{"year,tac\n1,1\n", "", "set first_year (--first-year)"},
		{"year,tac\n1994,1\n1995 (total),1\n", "", `a.csv:3, column year: "1995 (total)" is not a year`},
		{"year,tac\n,2\n1994,1\n", "", "a.csv:2, column year: the cell has no year"},
		{"year;tac\n1994;1,234\n1995;987\n", "", `a.csv:2, column tac: "1,234" may have a decimal mark or a separator of thousands, and no other number shows which; set decimal (--decimal) to "," or "."`},
		{"year\ttac\n1994\t1.234\n", "", `"1.234" may have a decimal mark`},
		{"year,tac\n1994,\"1,234\"\n", "", `"1,234" may have a decimal mark`},
		{"year;tac\n1994;0,5\n1995;0.5\n", "", `a.csv:3, column tac: "0.5" is not a number with a decimal comma, as in "0,5" on line 2`},
		{"draw,year,tac\n1,1994,1\n2,1994,NA\n", "", "a.csv:3, column tac: 1994 has no tac here, but has in 1 of the 2 draws"},
		{"year,tac\n1994,NA\n", "", "tac has no values"},
		{"year,move,x\n1994,0.1,NA\n", `columns.tac = "x"`, "tac has no values; every cell of x is empty or NA"},
	})
}

func TestFaultsComeSeveralAtATime(t *testing.T) {
	r := request("", filesIn("year,move,tac\n1991,2,1\n1992,2,1\n1993,2,1\n1994,2,1\n1995,2,x\n1995,0,1\n> b.csv\nyear,recruits_west\n1994,-1\n")...)
	for _, want := range []string{
		"a.csv:4, column move", "a.csv: further impossible values of move: 2", "a.csv:6, column tac", "a.csv:7: year 1995 comes twice", "b.csv:2",
	} {
		refused(t, r, want)
	}
}

func TestFaultsOfRows(t *testing.T) {
	checkFaults(t, []faultCase{
		{"year,move,tac\n1994,0.1,1\n1995,0.", "", "a.csv:3: the row has 2 cells, but the header has 3; the file seems to be cut short"},
		{"year move tac\n1994 1\n1995 0.1 1\n", "", "a.csv:2: the row has 2 cells, but the header has 3; give it one cell a column"},
		{"year,tac\n1994,8,8\n1995,9,1\n", "", "a.csv:2: the row has 3 cells, but the header has 2; if its numbers have commas in them"},
		{"tac,year\n170,9,1994\n273,1,1995\n", "", "a.csv:2: the row has 3 cells"},
		{"year,move,tac\n1994,0.1,\n1995,0,2,\n", "", "a.csv:3: the row has 4 cells"},
		{"tac_1994 tac_1995\n1.5 2.5 3.5\n4.5 5.5 6.5\n", "", "a.csv:2: the row has 3 cells"},
		{"year,tac\n1994,1\nyear,tac\n1994,2\n", "", "a.csv:3: the header comes again"},
		{"tac_1994,tac_1995\n1,2\ntac_1994,tac_1995\n3,4\n", "", "a.csv:3: the header comes again"},
		{"year,tac\n1994,1\n1995,2\n1994,3\n", "", "a.csv:4: year 1994 comes twice, here and on line 2"},
		{"year,tac\n1994,1\n1995,2\n1994,3\n1995,4\n", "", "has 2 rows a year (such as lines 2 and 4), and no column tells them apart"},
		{
			"year,from,to,sd,move\n1994,a,a,0.5,0\n1994,b,b,0.6,0\n1995,a,a,0.5,0\n1995,b,b,0.6,0\n", "",
			`a.csv: has 2 rows a year, and "from" and "to" tell them apart; choose with where (--where), as in from=a and to=a`,
		},
		{"year,n,move\n1994,1,0\n1994,2,0\n", "", `"n" tells them apart; choose with where (--where), as in n=1, or set draw_column (--draw-column)`},
		{"iter,tac_1994,tac_1995\n1,1,1\n2,1,1\n1,2,2\n", "", "a.csv:4: draw 1 comes twice"},
		{"draw,year,tac\n1,1994,1\n1,1995,1\n2,1994,1\n", "", "a.csv:4: draw 2 has no row for 1995, as draw 1 has on line 3"},
		{"year,sample,tac\n1991,11,1\n1992,12,1\n1993,13,1\n1994,14,1\n1995,15,1\n", "", "if sample does not number draws, rename it"},
		{"draw,year,tac\n1,1994,1\n,1995,1\n", "", "a.csv:3, column draw: the cell has no draw's number"},
		{"draw,tac_1994,tac_1995\nmean,1,1\nsd,1,1\n", "", `"mean" is not a draw's number`},
		{"> tac.csv\n,1994,1995\n5%,1,1\n95%,2,2\n", "", "has 2 rows but no draw column"},
		{"quantile,tac_1994,tac_1995\n0.05,1,1\n0.95,2,2\n", "", "as in quantile=0.05"},
		{"> tac.csv\n,1994,1995\nmean,1,1\nsd,2,2\n", "", "has 2 rows but no draw column"},
		{"> tac.csv\nage,1994,1995\n1,1,1\n2,2,2\n", "", `"age" tells them apart`},
		{"area,tac_1994,tac_1995\nwest,1,1\nsouth,2,2\n", "", "as in area=west"},
		{"year,area,tac\n1994,west,1\n", `where.area = "wets"`, `no row has area = "wets", which where (--where) asks for; did you mean "west"?`},
		{"year,a,b,tac\n1994,x,y,1\n1994,y,x,1\n", `where = {a = "x", b = "x"}`, `no row has both a = "x" and b = "x"`},
		{"tac_1994,tac_1995\n1,1\n2,2\n", "burn_in = 2", "burn_in (--burn-in) of 2 leaves nothing of a chain of 2 draws"},
	})
}

func TestFaultsOfTheHeader(t *testing.T) {
	checkFaults(t, []faultCase{
		{"", "", "a.csv: is empty"},
		{"# only this\n,,\n", "", "a.csv: is empty"},
		{"year,move\n", "", "a.csv:1: the header has no rows below it"},
		{"1994,0.1\n1995,0.2\n", "", "a.csv:1: the table starts with numbers"},
		{"h\tbo\n 0.8 2561\n", "", "a.csv:1: no year column, and no column named for a year; the columns are h and bo."},
		{"move\n0.1\n0.2\n", "", "no year column"},
		{"year,ssb\n1994,1\n", "", "a.csv:1: no column is named for any of move, biomass_west, recruits_west and tac; the columns are year and ssb. Name one with columns (--column)"},
		{"year,median\n1994,1\n", `columns.move = "medain"`, `a.csv:1: no column "medain", which columns (--column) names; did you mean "median"?`},
		{"SPB_1994,SPB_1995\n1,1\n", `columns.tac = "SSB"`, `did you mean "SPB"?`},
		{"z.1.1,z.2.1,z.2.2\n1,1,1\n", `columns.tac = "z"`, "as in tac=z.{i}.1"},
		{"year,move\n1994,1\n", `where.aera = "x"`, `no column "aera", which where (--where) names`},
		{"year,move\n1994,1\n", `draw_column = "i"`, `no column "i", which draw_column (--draw-column) names`},
		{"year,move,Move\n1994,1,1\n", "", `columns 2 and 3 are named "move" and "Move"`},
		{"move_1994,move_1995,move.1994\n1,1,1\n", "", `columns 1 and 3 are named "move_1994" and "move.1994"`},
		{"move[1],move[2]\n1,1\n", "", "a.csv:1: the columns move[1] and move[2] are numbered, not dated; set first_year (--first-year)"},
		{"1994,1995\n1,1\n", "", "nothing says which quantity the columns 1994 and 1995 hold; name the file for it (move.csv), or set columns (--column) to move={year}"},
		{"year,V1,V2\n1994,1,1\n", "", "to move={draw}"},
		{"> move.csv\nyear,mean,median,sd,q5,q95\n1994,0,0,0,0,0\n", "", "no column is named for"},
		{"> move.csv\nyear,5,50,95\n1994,0,0,0\n", "", "no column is named for"},
		{"year,move_5,move_50\n1994,0,0\n", `columns.move = "move"`, "draws 1, 2, 3…"},
		{"> move=a.csv\nyear,tac\n1994,0.5\n", "", "no column is named for move"},
		{"year,biomass_west (t)\n1994,1\n", "", `column "biomass_west (t)" is in t, but biomass_west is in thousand t; set scale (--scale) to biomass_west=0.001`},
		{"year,move (logit)\n1994,1\n", "", `column "move (logit)" may not be in the unit of move`},
		{"tac_1994 (t),tac_1995 (kt)\n1,1\n", "", "differ in their unit"},
	})
}

func TestFaultsOfSeveralFiles(t *testing.T) {
	const a = "draw,year,move\n1,1994,0.1\n2,1994,0.2\n"
	checkFaults(t, []faultCase{
		{a + "> ./a.csv\n" + a, "", "./a.csv: is given twice"},
		{a + "> b.csv\n" + a, "", "b.csv: is the same as a.csv"},
		{a + "> b.csv\nyear,move,tac\n1994,0.1,1\n", "", "b.csv: has move and tac, but a.csv has move; files must have the same quantities"},
		{a + "> b.csv\nyear,move\n1994,0.1\n1995,0.1\n", "", "b.csv: has move for 1994–1995, but a.csv has it for 1994"},
		{a + "> b.csv\nyear,tac_1,tac_2,tac_3\n1994,1,2,3\n", "", "b.csv: has 3 draws, but a.csv has 2"},
		{a + "> b.csv\ndraw,year,tac\n1,1994,1\n3,1994,2\n", "", "b.csv: has draw 3 where a.csv has draw 2"},
		{a + "> b.csv\nyear,x\n1994,1\n", "", "b.csv:1: no column is named for"},
	})
}

func TestFaultsOfSettings(t *testing.T) {
	for settings, want := range map[string]string{
		`columns.biomas_west = "x"`: `columns (--column): unknown quantity "biomas_west"; did you mean "biomass_west"?`,
		"scale.tac = 0":             "scale (--scale) of tac is 0; it must be a number above 0",
		"scale.tac = nan":           "scale (--scale) of tac is NaN",
		"first_year = 94":           "first_year (--first-year) is 94",
		"burn_in = -1":              "burn_in (--burn-in) is -1",
		"thin = -1":                 "thin (--thin) is -1",
		`decimal = "comma"`:         `"comma" is no decimal mark`,
		`delimiter = "::"`:          `"::" is no delimiter`,
		`delimiter = ";"`:           "no year column",
	} {
		refused(t, request(settings, filesIn("year,tac\n1994,1\n")...), want)
	}
	refused(t, request(""), "the table has no file")
}

func TestFilesThatAreNoTables(t *testing.T) {
	packed := gzipped(strings.Repeat("year,tac\n", 100))
	for content, want := range map[string]string{
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1": "a: is an old Excel workbook (.xls)",
		gzipped("X\n\x00\x00\x00\x03"):     "a: is an R data file",
		"\x01\x02\x00\x03\x04\x05\x06\x07": "a: is not a text file",
		packed[:len(packed)-5]:             "a: is a damaged gzip file",
		"PK\x03\x04":                       "a: is a damaged workbook",
	} {
		refused(t, request("", file("a", content)), want)
	}
	missing := file("a", "")
	missing.Open = func() (io.ReadCloser, error) { return os.Open(filepath.Join(t.TempDir(), "a")) }
	refused(t, request("", missing), "a: cannot be read: ")
}
