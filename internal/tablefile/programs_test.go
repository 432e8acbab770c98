package tablefile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/tablefile"
)

// TestFilesOfOtherPrograms has the habits of Stan, JAGS, Stock Synthesis, ADMB and R's packages.
func TestFilesOfOtherPrograms(t *testing.T) {
	const (
		annual, two = "move 1994 [0.1 0.2]", "move 1994 [0.1 0.2] [0.3 0.4]"
		indexed     = "first_year = 1994"
		ggmcmc      = "Iteration,Chain,Parameter,value\n1,1,M[1],0.1\n1,2,M[1],0.3\n1,1,M[2],0.2\n1,2,M[2],0.4\n1,1,r,-3\n"
	)
	for name, c := range map[string]struct{ text, settings, want string }{
		"per cent within range": {"Year;Move\n1994;29.488%\n", "", "move 1994 [0.29488]"},
		"… with a comma":        {"Year\tMove\ttac\n1994\t29,488%\t1.234\n", "", "move 1994 [0.29488]; tac 1994 [1234]"},
		"… in the header":       {"Year;Move (%)\n1994;29.488\n", "", "move 1994 [0.29488]"},
		"… by a scale":          {"Year;Move\n1994;12.500\n", "scale.move = 0.01", "move 1994 [0.125]"},

		"empty chain":     {"year,.chain,.iteration,.draw,move\n2000,NA,NA,1,0.2\n", "", "move 2000 [0.2]"},
		"empty draw":      {"sim,iter,year,move\n,1,1994,0.1\n,1,1995,0.2\n,2,1994,0.3\n,2,1995,0.4\n", "", two},
		"empty year":      {"year,move_1994,move_1995\nNA,0.1,0.2\n", "", annual},
		"empty by a lone": {"> move.csv\nyear,p,notes\n1994,0.1,\n1995,0.2,\n", "", annual},

		"inf not in use": {"lp__,move.1,move.2,ratio\n-1,0.1,0.2,inf\n-1,0.3,0.4,4.2\n", indexed, two},
		"… on Windows":   {"move.1 move.2 a b c\n0.1 0.2 -1.#IND 1.#INF -Inf\n0.3 0.4 1 2 3\n", indexed, two},
		"NaN as C has it": {
			"year,move\n1992,-nan\n1993,-nan(ind)\n1994,0.1\n1995,0.2\n1996,1.#QNAN0\n1997,-1.#IND00e+000\n", "", annual},

		"optimize":    {"# method = optimize\nlp__,move.1,move.2\n-9,0.5,0.5\n-1,0.1,0.2\n", indexed, annual},
		"variational": {"# method = variational\nlp__,move.1,move.2\n0,0.2,0.3\n0,0.1,0.2\n0,0.3,0.4\n", indexed, two},

		"ggmcmc":       {ggmcmc, indexed + "\ncolumns.move = \"M\"", two},
		"… by pattern": {ggmcmc, indexed + "\ncolumns.move = \"M[{i}]\"", two},
		"Stock Synthesis": {
			"Label,Value,StdDev\nSSB_Virgin,900,9\nSSB_1994,800,12\nSSB_1995,700,NA\nF_1994,0.1,0\nF_1995,0.2,NA\n",
			`columns = {biomass_west = "SSB", move = "F"}`, annual + "; biomass_west 1994 [800 700]"},
		"… in one row": {"Label,Value,StdDev\nSSB_1994,800,12\n", `columns.tac = "SSB"`, "tac 1994 [800]"},
		"… through R": {
			"\"\",\"Label\",\"Value\"\n\"1\",\"move_1994\",0.1\n\"2\",\"move_1995\",0.2\n", "", annual},
		"… under a title": {"DERIVED_QUANTITIES\nLabel Value StdDev\nmove_1994 0.1 NA\nmove_1995 0.2 NA\n", "", annual},
		"ADMB's .std": {
			" index name value std.dev\n 1 r 3e-1 1e-2\n 2 move 1e-1 1e-2\n 3 move 2e-1 1e-2\n", indexed, annual},
		"… of old":           {"index name value std dev\n1 move 0.1 1\n2 move 0.2 1\n", indexed, annual},
		"names as row names": {",mean,sd\nmove[1],0.1,1\nmove[2],0.2,1\n", indexed, annual},
		"names beside years": {
			"year,variable,value\n1994,move,0.1\n1994,tac,5\n1995,move,0.2\n1995,tac,6\n", "", annual + "; tac 1994 [5 6]"},
		"… chosen by where": {
			"year,variable,value\n1994,p,0.1\n1994,q,5\n1995,p,0.2\n",
			"where.variable = \"p\"\ncolumns.move = \"value\"", annual},
		"names of draws": {"> move.csv\nyear,variable,value\n1994,V1,0.1\n1995,V1,0.2\n1994,V2,0.3\n1995,V2,0.4\n", "", two},
		"settings above": {"Parameter,Value\nB2020,1\nSeed,1\n\nyear,move\n1994,0.1\n1995,0.2\n", "", annual},
	} {
		t.Run(name, func(t *testing.T) {
			if got := values(read(t, request(c.settings, filesIn(c.text)...))); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestFaultsInFilesOfOtherPrograms(t *testing.T) {
	checkFaults(t, []faultCase{
		{"year;move;tac\n1994;1;29.488\n", "", "may have a decimal mark"},
		{"move_1994,move_1995\n0.1,inf\n", "", `a.csv:2, column move_1995: "inf" is not a number`},
		{"chain,draw,year,move\n1,1,1994,0.1\nNA,2,1994,0.1\n", "", "a.csv:3, column chain"},
		{"Label,Value\nmove_1994,0.1\nx,9\nmove_1995,7\n", "", "a.csv:4, column Value: 7 is outside 0 to 1"},
		{"Label,Value\nmove_1994,0.1\nmove_1994,0.2\n", "", "year 1994 comes twice"},
		{"Label,Value\nSSB_1994,1\nSSB_1995,2\n", `columns.tac = "SBB"`, `did you mean "SSB"?`},
		{"Label,Value\nSSB_1994,1\nSSB_1995,2\n", "", "SSB_1994 and SSB_1995"},
		{"Iteration,Parameter,value\n1,tac[1],1\n", "", "set first_year"},
		{"iter,name,value\n1,tac_1994,1\n1,tac_1995,1\n2,tac_1994,1\n", "", "draw 2 has no row for 1995"},
		{"run,name,value\na,tac_1994,1\nb,tac_1994,2\n", "", `"run" tells them apart`},
		{"variable,mean,median\nmove_1994,0.1,0.2\n", "", "either of mean and median"},
	})
}

func TestChainsAreCounted(t *testing.T) {
	const files = "chain,move_1994\n2,0.1\n1,0.2\n2,0.3\n2,0.4\n1,0.5\n> b.csv\nmove_1994\n0.1\n0.2\n0.3\n0.4\n"
	if got := read(t, request("burn_in = 1", filesIn(files)...)).Series[0].Chains; !slices.Equal(got, []int{1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}

// withCell saves a table whose cell D4, the tac of 1995, is written as given.
func withCell(t *testing.T, cell string, more ...string) tablefile.File {
	rows := [][]any{{"year", "move", "tac", "other"}, {1994, 0.1, 5, 8}, {1995, 0.2, 777, 888}}
	book := workbook(t, worksheet{"S", rows})
	changes := strings.NewReplacer(append(more, `<c r="D4"><v>777</v></c>`, cell)...)
	change := func(name, xml string) (string, string) { return name, changes.Replace(xml) }
	return file("a.xlsx", rezipped(t, book, change))
}

func TestFormulasWithNoStoredValue(t *testing.T) {
	const fault = `a.xlsx:4: cell D4 of sheet "S" has a formula but no stored value`
	for _, cell := range []string{
		`<c r="D4"><f>D3+1</f></c>`, `<c r="D4"><f>D3+1</f><v/></c>`, `<c r="D4"><f>D3+1</f><v></v></c>`,
		`<c r="D4" t="str"><f>D3+1</f></c>`, `<c r="D4"><f t="shared" si="0"/></c>`,
	} {
		refused(t, request("", withCell(t, cell)), fault)
	}
	const zero, calculation = `<c r="D4"><f>D3-5</f><v>0</v></c>`, "<calcPr "
	refused(t, request("", withCell(t, zero, calculation, calculation+`fullCalcOnLoad="1" `)), fault)
	refused(t, request("", withCell(t, "", `<c r="E2" t="s"><v>3</v>`, `<c r="E2"><f>D2+1</f>`)), "cell E2")

	printed, err := tablefile.ReadCells(withCell(t, `<c r="D4"><f>1</f></c>`), tablefile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := printed.Find([]string{"year", "tac"}); !strings.Contains(fmt.Sprint(err), fault) {
		t.Errorf("a printed table gives %v", err)
	}
}

func TestWaysToStoreACell(t *testing.T) {
	for cell, want := range map[string]string{
		`<c r="D4"><f>D3-5</f><v>0</v></c>`:                                                      "[5 0]",
		`<c r="D4" t="str"><f>IF(1&gt;0,"",2)</f><v></v></c>`:                                    "[5]",
		`<c r="D4" s="1"/>`:                                                                      "[5]",
		`<c><!-- <v>1</v> --><v>6</v></c>`:                                                       "[5 6]",
		"<x:c\n t = 'n' r='D4' xmlns:x='a>b'><x:v>&#54;</x:v></x:c>":                             "[5 6]",
		`<c r="D4" t="inlineStr"><is><t><![CDATA[6]]></t></is></c>`:                              "[5 6]",
		`<c r="D4" t="inlineStr"><is><r><t>6</t></r><r><t>1</t></r><rPh><t>9</t></rPh></is></c>`: "[5 61]",
	} {
		unused := withCell(t, cell, "<v>888</v>", "<f>1</f>")
		if got := values(read(t, request("", unused))); got != "move 1994 [0.1 0.2]; tac 1994 "+want {
			t.Errorf("%s gives %s", cell, got)
		}
	}
	for _, cell := range []string{`<c r="A4"><v>1</v></c>`, `<c r="D4" t="s"><v>99</v></c>`, `<c r="ZZZZZZZZZZZZZZ4"/>`} {
		refused(t, request("", withCell(t, cell)), "is a damaged workbook")
	}
}
