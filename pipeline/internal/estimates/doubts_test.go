package estimates_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/stages/stagestest"
)

// doubts gives the warnings about some files, read as one table with some keys.
func doubts(t *testing.T, keys string, contents ...string) []string {
	t.Helper()
	var names []string
	files := projecttest.Files{}
	for i, content := range contents {
		names = append(names, fmt.Sprint(i, ".csv"))
		files[names[i]] = content
	}
	s, tables := projecttest.Load(t, "format = 1\n[data.d]\nfile = ['"+strings.Join(names, "', '")+"']\n"+keys, files)
	return tables[s.Data[0]].Warnings
}

func TestDoubtfulTables(t *testing.T) {
	const (
		synthesis = "Iter SSB_2020 SSB_2021 SSB_2022 ForeCatch_2021\n1 5 6 7 1\n"
		jabba     = "year,type,SSB\n2019,fit,4\n2020,fit,5\n2021,prj,6\n2022,prj,7\n"
		forecast  = `forecast begins in 2021, .* set years \(--years\) to \[20(19|20), 2020\]`
	)
	for name, c := range map[string]struct {
		table string
		years []int
		want  string
	}{
		"ForeCatch":            {"Iter SSB_2020 SSB_2021 ForeCatch_2021\n1 5 6 1\n", nil, forecast},
		"… to its first year":  {synthesis, []int{2020, 2021}, ""},
		"… and beyond":         {synthesis, []int{2020, 2022}, forecast},
		"… in a column":        {"Label,Value\nSSB_2020,5\nSSB_2021,6\nForeCatch_2021,1\n", nil, forecast},
		"fit, then prj":        {jabba, nil, forecast},
		"… to its first year ": {jabba, []int{2019, 2021}, forecast},
		"… cut off":            {jabba, []int{2019, 2020}, ""},
		"… alone":              {jabba, []int{2021, 2022}, ""},
		"eras, backwards":      {"Yr,Era,SSB\n2022,FORE,7\n2021,FORE,6\n2020,TIME,5\n", nil, forecast},
		"a flag":               {"year,is_forecast,SSB\n2020,0,5\n2021,1,6\n", nil, forecast},
		"other words":          {"year,type,ok,SSB\n2020,survey,no,5\n2021,model,yes,6\n", nil, ""},
		"optimize":             {"# method = optimize\nSSB.2020,SSB.2021\n1,2\n3,4\n", nil, "only the last"},

		"a lone year":      {"year,SSB\n2000,900\n2001,850000\n2002,700\n", nil, `850000 in 2001 \(.*:3, column SSB\)`},
		"… that is last":   {"year,SSB\n2000,900\n2001,700\n2002,850000\n", nil, "850000 in 2002"},
		"… that is low":    {"year,SSB\n2000,0.85\n2001,900\n2002,700\n", nil, "0.85 in 2000"},
		"a change of unit": {"year,SSB\n2000,9\n2001,8\n2002,9\n2003,7000\n2004,8000\n", nil, "7000 in 2003"},
		"lone recruits":    {"year,SSB,recruits_west\n2000,9,9\n2001,9,9000\n2002,9,7\n", nil, "9000 in 2001"},
		"failed recruits":  {"year,SSB,recruits_west\n2000,9,9\n2001,9,0.001\n2002,9,7\n2003,9,0.2\n", nil, ""},
		"a closure":        {"year,SSB,tac\n2000,900,90\n2001,200,0\n2002,700,70\n", nil, ""},
		"a TAC of nothing": {"year,SSB,tac\n2000,900,0.09\n", nil, "tac is typically 0.0001 times the biomass_west"},
	} {
		t.Run(name, func(t *testing.T) {
			keys := "columns.biomass_west = 'SSB'\n"
			if c.years != nil {
				keys += fmt.Sprintf("years = [%d, %d]\n", c.years[0], c.years[1])
			}
			stagestest.WarnsOf(t, doubts(t, keys, c.table), c.want)
		})
	}
}

// chainRows writes draws of move for 2000–2019, whose logits are N(0, 1) but for N(shift, spread²) in 2007.
func chainRows(r *rand.Rand, chain, draws int, shift, spread float64) string {
	var rows strings.Builder
	for draw := range draws {
		for year := 2000; year < 2020; year++ {
			logit := r.NormFloat64()
			if year == 2007 {
				logit = shift + spread*logit
			}
			fmt.Fprintf(&rows, "%d,%d,%d,%.6f\n", chain, 1000*chain+draw, year, 1/(1+math.Exp(-logit)))
		}
	}
	return rows.String()
}

func TestChainsThatDisagree(t *testing.T) {
	const header, disagree = "chain,draw,year,move\n", `its 2 chains disagree: R-hat is 1\.\d\d for move in 2007`
	r := rand.New(rand.NewPCG(1, 2))
	first, moved, wider := chainRows(r, 1, 200, 0, 1), chainRows(r, 2, 150, 3, 1), chainRows(r, 2, 200, 0, 4)
	for want, tables := range map[string][][]string{
		disagree:          {{header + first + moved}, {header + first, header + moved}, {header + first + wider}},
		"halves .* 2007,": {{"run,draw,year,move\n" + first + moved}},
	} {
		for _, files := range tables {
			stagestest.WarnsOf(t, doubts(t, "", files...), want)
		}
	}
	for _, draws := range []int{2, 6, 10, 25, 100} {
		for range 20 {
			stagestest.WarnsOf(t, doubts(t, "", header+chainRows(r, 1, draws, 0, 1)+chainRows(r, 2, draws, 0, 1)), "")
		}
	}
}
