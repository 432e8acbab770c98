package tablefile_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/tablefile"
)

// ownRequest also asks for x, which is a quantity of a study's own.
func ownRequest(text, settings string) tablefile.Request {
	r := request(settings, filesIn(text)...)
	x := tablefile.Quantity{Name: "x", Min: math.Inf(-1), Max: math.Inf(1), MayLackYears: true}
	r.Quantities = append(slices.Clone(r.Quantities), x)
	return r
}

const from2001 = "first_year = 2001\n"

func TestSeriesAreFoundWhole(t *testing.T) {
	const b, want = from2001 + `columns.x = "B"`, "x 2001 [10 20 30]"
	for name, c := range map[string]struct{ text, settings string }{
		"B0 before brackets":   {"B0,B[1],B[2],B[3]\n9,10,20,30\n", b},
		"… among others":       {"B_0,B.1,B.2,B.3,B35,B40,B2030\n9,10,20,30,9,9,9\n", b},
		"… in rows":            {"name,value\nB0,9\nB[1],10\nB[2],20\nB[3],30\n", b},
		"a total, in brackets": {"B,B[1],B[2],B[3]\n9,10,20,30\n", b},
		"make.names":           {"B0,B.1.,B.2.,B.3.\n9,10,20,30\n", b},
		"… with B.0":           {"B.0,B.1.,B.2.,B.3.\n9,10,20,30\n", b},
		"names over words":     {",B,,R,\nYear,median,sd,median,sd\n2001,10,9,9,9\n2002,20,9,9,9\n2003,30,9,9,9\n", `columns.x = "B median"`},
		"… as merged cells":    {"Year,B,B,R,R\nYear,median,sd,median,sd\n2001,10,9,9,9\n2002,20,9,9,9\n2003,30,9,9,9\n", `columns.x = "B median"`},
		"… over 9, 10, 11":     {"Year,B,B,B\n,low,median,high\n2001,9,10,11\n2002,19,20,21\n2003,29,30,31\n", `columns.x = "B median"`},
		"… with no year":       {"draw,x_2001,x_2002,x_2003,a,b,c\n,t,t,t,t,t,t\n9,10,20,30,31,32,33\n", ""},
		"repeats in columns":   {"B,B.1,B.2\n10,20,30\n", b},
		"… of X":               {"X,X.1,X.2\n10,20,30\n", from2001},
		"… beside B0":          {"B0,B,B.1,B.2\n9,10,20,30\n", b},
		"… by the tidyverse":   {"iter,B...2,B...3,B...4\n1,10,20,30\n", b},
		"repeats in rows":      {"Parameter,Estimate\nq,1\nB,10\nB.1,20\nB.2,30\n", b},
		"… as row names":       {"\"\",\"Estimate\"\n\"x\",10\n\"x.1\",20\n\"x.2\",30\n", from2001},
		"… with a digit":       {"name,value\nB2,10\nB2.1,20\nB2.2,30\n", from2001 + `columns.x = "B2"`},
		"one name":             {"\"\",\"Estimate\",\"Std. Error\"\n\"B\",10,1\n\"B\",20,2\n\"B\",30,3\n\"q\",1,1\n", b},
		"… in numbered rows":   {"\"\",\"name\",\"value\"\n\"1\",\"B\",10\n\"2\",\"B\",20\n\"3\",\"B\",30\n", b},
		"… by write.table":     {"\"Estimate\" \"Std. Error\"\n\"B\" 10 1\n\"B\" 20 2\n\"B\" 30 3\n", b},
		"a level below":        {"year,B,B\n,5%,50%\n2001,9,10\n2002,9,20\n2003,9,30\n", `columns.x = "B 50%"`},
		"… of a vector":        {"\"\",\"x\"\n\"B\",10\n\"B\",20\n\"B\",30\n", b},
		"years both ways":      {",B_2019,B_2020\n2001,9,10\n2002,9,20\n2003,9,30\n", `columns.x = "B_2020"`},
		"… under one year":     {"> x=a.csv\n,2020\n2001,10\n2002,20\n2003,30\n", ""},
		"… being iterations":   {",x_2001,x_2002,x_2003\n5001,10,20,30\n", ""},
		"… as a setting says":  {",x_2001,x_2002,x_2003\n2001,10,20,30\n", `draw_column = "#1"`},
	} {
		t.Run(name, func(t *testing.T) {
			if got := read(t, ownRequest(c.text, c.settings)); values(got) != want || got.Warnings != nil {
				t.Errorf("got %s, and the warnings %q", values(got), got.Warnings)
			}
		})
	}
}

func TestWhatCouldBeReadTwoWaysIsRefused(t *testing.T) {
	for _, c := range []faultCase{
		{"x0,x1,x[1],x[2]\n1,2,3,4\n", from2001, "to the pattern x{i} or x[{i}]"},
		{"x0,x[1]\n1,2\n", from2001, "spell their index in two ways"},
		{"x,x_1,x_2\n1,2,3\n", from2001, "to the pattern x_{i}"},
		{"x,x.1,x.2\n1,2,3\n", "", "set first_year (--first-year) to the year of x"},
		{",Estimate\nx,1\nx,2\n", "", "2 rows are named x; if they are years, set first_year"},
		{",Estimate\nssb,1\nssb,2\n", from2001 + `columns.x = "Estimate"`, "may be years or draws"},
		{"run,name,value\na,x,1\na,x,2\nb,x,3\nb,x,4\n", from2001, `"run" tells them apart`},
		{"> x=a.csv\nYear,1,2,3,4+\n2001,9,8,7,6\n", "", `are ages, as "4+" shows`},
		{"> x=a.csv\nYear,X0,X1,X2.\n2001,9,8,7\n", "", "are ages"},
		{"> x=a.csv\nYear,1,2,+gp\n2001,9,8,7\n", "", "are ages"},
		{"> x=a.csv\nYear,Age 1,Age 2\n2001,9,8\n", "", "are ages"},
		{"Year,x_1,x_2,x_3plus\n2001,9,8,7\n", "", "are ages"},
		{"draw,x_2001\n1,1\n2,2\nBase,30\n", "", `a.csv:4, column draw: "Base" is unlike the other draws, such as "1"`},
		{"draw,year,x\nrun0,2001,9\nd1,2001,1\nd2,2001,2\n", "", `a.csv:2, column draw: "run0" is unlike`},
		{"x_2001,lab\n1,\n2,\n30,Base\n", "", `a.csv:4, column lab: "Base" sets this row apart`},
		{"id,x_2001\n1,1\n2,2\nBase,30\n", "", `a.csv:4, column id: "Base" sets this row apart`},
		{",x,,R,\nYear,median,sd,median,sd\n2001,1,9,9,9\n", "", "x median, x sd, R median and R sd"},
		{"age,x_2001,x_2002\n1,9,8\n2,7,6\n", "", `"age" tells them apart`},
		{",x_2019,x_2020\n2001,9,8\n2002,7,6\n", "", "both the row names and the header look like years"},
		{"> x=a.csv\n,2019,2020\n2001,9,8\n2002,7,6\n", "", `set draw_column (--draw-column) to "#1"`},
		{".warmup,x_2001\n1,9\n1,8\n", "", "has only lines 2–3, which column .warmup marks as the sampler's warm-up"},
		{"year,biomass_west\n,age 1+\n,tonnes\n2001,9\n", "", "set scale (--scale) to biomass_west=0.001"},
		{"year,tac,,\n,low,median,high\n2001,1,2,3\n", "", "tac low, tac median and tac high"},
		{"year,x\n2000/01,n.a.\n2001,1\n", "", "a.csv:2, column year"},
	} {
		refused(t, ownRequest(c.text, c.settings), c.want)
	}
}

func TestRowsThatAreNoEstimatesAreNoted(t *testing.T) {
	const want = "x 2001 [10 20]"
	for _, c := range []struct{ text, note string }{
		{"year,x\n2001,10\n2002,20\nMean,15\n", "line 4, which column year marks as a summary"},
		{"year,x,cv\n2001,10,1\n2002,20,1\n\nGrand Total,30\nStd Dev,7,\nAverage 2001-2002,15,1\n", "lines 5–7"},
		{"area,year,x\nw,2001,10\nw,2002,20\nTOTAL,,30\n", "line 4"},
		{",x\n2001,10\n2002,20\nsum,30\n", "line 4"},
		{"draw,x_2001,x_2002\n1,10,20\nmean,10,20\n97.5%,10,20\n", "lines 3–4, which column draw"},
		{"draw,x_2001,x_2002\n1,10,20\nGeomean,30,50\n", "line 3, which column draw marks as a summary"},
		{"x_2001,x_2002,lab\n10,20,\n30,50,Grand total\n", "line 3, which column lab marks as a summary"},
		{"draw,x_2001,x_2002,lab\n1,10,20,\n2,30,50,Total\n", "line 3, which column lab"},
		{"Yr,Era,x\n1999,VIRG,90\n2000,INIT,80\n2001,TIME,10\n2002,TIME,20\n", "lines 2–3, which column Era marks as an equilibrium"},
		{"> x=a.csv\nYr,Era,SpawnBio\n2000,Init,80\n2001,Main,10\n2002,Main,20\n", "line 2"},
		{",x,R\n,spawners,age 1\nYear,index,index\n2001,10,1\n2002,20,1\n", "lines 2–3"},
		{"Yr,x\nVirg,90\nInit,80\n2001,10\n2002,20\n", "lines 2–3"},
		{".warmup,x_2001,x_2002\n1,9,9\n0,10,20\n", "line 2, which column .warmup marks as the sampler's warm-up"},
		{"draw,warmup,year,x\n1,TRUE,2001,9\n1,TRUE,2002,9\n1,FALSE,2001,10\n1,FALSE,2002,20\n", "lines 2–3"},
		{"Year,x,R\n,spawners,age 1\n,('000 t),millions\n2001,10,1\n2002,20,1\n", "lines 2–3, as more of the header"},
		{"Year,x,,\n,,97.5%,Low\n2001,10,11,9\n2002,20,21,19\n", "line 2"},
		{"Stock\n,x,R\n,mean,mean\nyear,,\n2001,10,1\n2002,20,1\n", "lines 3–4"},
		{",x,R\nYear,t,millions\n2001,10,1\n2002,20,1\n", "line 2"},
	} {
		got := read(t, ownRequest(c.text, ""))
		if values(got) != want || len(got.Notes) != 1 || !strings.Contains(got.Notes[0], c.note) ||
			!slices.Contains(got.LeftOut, got.Notes[0]) || got.Warnings != nil {
			t.Errorf("%q gives %s, the notes %q and the warnings %q", c.text, values(got), got.Notes, got.Warnings)
		}
	}
	for text, want := range map[string]string{
		"year,era,x\n2000,VIRG,90\n2001,TIME,10\n": "x 2000 [90]",
		"year,era,move\n,,%\n2000,VIRG,28\n":       "move 2000 [0.28]",
	} {
		if got := values(read(t, ownRequest(text, `where.era = "VIRG"`))); got != want {
			t.Errorf("%q gives %s", text, got)
		}
	}
}

func TestDoubtfulValuesAndColumns(t *testing.T) {
	for _, c := range []faultCase{
		{"year,x\n2001,1.1\n2002,-99\n2003,0.9\n", "", "a.csv:3, column x: -99 may stand for no value, as the rest of x is from 0.9 to 1.1"},
		{"year,x\n2001,-999\n2002,-99\n2003,-0.9\n", "", "-999 may stand"},
		{"year,x\n2001,5000\n2002,-999.9\n", "scale.x = 0.001", "-999.9 may stand"},
		{"x_2001,x_2002\n1,2\n3,9999\n", "", "a.csv:3, column x_2002: 9999 may stand"},
		{"year,x\n2001,-99\n2002,-60\n2003,80\n", "", ""},
		{"draw,x_2001\na1,1\na2,2\nb1,3\nb2,4\n", "", ""},
		{"draw,x_2001\n3fa,1\nc07,2\n512,3\nbde,4\n", "", ""},
		{"draw,x_2001,note\n1,1,\n2,2,restarted\n3,3,\n", "", ""},
		{"year,x\n2001,999\n2002,600\n", "", ""},
		{"divergent__,x_2001\n1,1\n0,2\n1,3\n0,4\n0,5\n", "", "column divergent__ marks 2 of the 5 draws as divergent"},
		{"draw,year,diverging,x\n1,2001,True,1\n1,2002,True,1\n2,2001,False,1\n2,2002,False,1\n", "", "1 of the 2 draws"},
		{"divergent__,x_2001\n1,1\n0,2\n0,3\n", "burn_in = 1", ""},
		{"warmup,x_2001\n1,1\n0,2\n0,3\n", "burn_in = 1", "the warm-up is left out already"},
		{"> x=a.csv\nyear,1,2,3\n2001,9,8,7\n", "", "may be ages"},
		{"year,1,2,3\n2001,9,8,7\n", `columns.x = "{draw}"`, ""},
		{"year,x,x.1\n2001,9,8\n", "", `R's name "x.1"`},
		{"x,x.1,x.2\n9,8,7\n", from2001 + `columns.x = "x.{i}"`, "that is the second"},
	} {
		got := strings.Join(read(t, ownRequest(c.text, c.settings)).Warnings, "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%q warns %q, want %s", c.text, got, c.want)
		}
	}
}
