package tablefile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
)

// styled is a workbook of one sheet, with the rows from A1 on and then changed.
func styled(t *testing.T, rows [][]any, change func(*excelize.File) error) tablefile.File {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range rows {
		testkit.Must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	testkit.Must(t, change(book))
	saved, err := book.WriteToBuffer()
	testkit.Must(t, err)
	return file("a.xlsx", saved.String())
}

// formatted has one value, in a built-in or a custom format.
func formatted(t *testing.T, header string, value float64, id int, code string) tablefile.File {
	t.Helper()
	return styled(t, [][]any{{"year", header}, {1994, value}}, func(book *excelize.File) error {
		style := &excelize.Style{NumFmt: id}
		if code != "" {
			style.CustomNumFmt = &code
		}
		index, err := book.NewStyle(style)
		testkit.Must(t, err)
		return book.SetCellStyle("Sheet1", "B2", "B2", index)
	})
}

func TestAFormatSaysWhatAStoredNumberIs(t *testing.T) {
	for _, c := range []struct {
		header string
		value  float64
		id     int
		code   string
		want   string
	}{
		{"move (%)", 0.28, 9, "", "0.28"},
		{"move %", 0.0007, 10, "", "0.0007"},
		{"move (%)", 1, 0, `[Blue]0.0\ %;-0.0%`, "1"},
		{"move", 0.28, 9, "", "0.28"},
		{"move (%)", 28, 0, "", "0.28"},
		{"move (%)", 28, 0, `0"%"`, "0.28"},
		{"move (%)", 28, 0, `0\%`, "0.28"},
		{"move", 0.25, 12, "", "0.25"},
		{"move", 0.25, 0, "# ?/?", "0.25"},
		{"tac", 250, 0, `0 "marine days"`, "250"},
		{"tac", 250, 0, `[Red]General`, "250"},
		{"tac", 250, 0, `0.0E+00`, "250"},
		{"tac", 250, 0, `000\-000`, "250"},
	} {
		got := values(read(t, request("", formatted(t, c.header, c.value, c.id, c.code))))
		if !strings.HasSuffix(got, " 1994 ["+c.want+"]") {
			t.Errorf("%+v: got %s", c, got)
		}
	}
	for _, code := range []string{`[$-436]d\ mmmm\ yyyy;@`, "d.m.", "yyyy", "yyyymmdd", "dddd", "[h]", "mm:ss.00"} {
		refused(t, request("", formatted(t, "tac", 45413, 0, code)), "is a date or a time")
	}
}

func merging(ranges ...string) func(*excelize.File) error {
	return func(book *excelize.File) error {
		for _, cells := range ranges {
			first, last, _ := strings.Cut(cells, ":")
			if err := book.MergeCell("Sheet1", first, last); err != nil {
				return err
			}
		}
		return nil
	}
}

func TestAMergedCellFillsItsRange(t *testing.T) {
	runs := styled(t, [][]any{
		{"Two runs"}, {"run", "year", "move", "tac"},
		{"base", 1994, 0.1, 90}, {nil, 1995, 0.2}, {nil, 1996, 0.3, 70}, {"low", 1994, 0.4, 60},
	}, merging("A1:D1", "A3:A5", "D3:D4"))
	if got := values(read(t, request(`where = { run = "base" }`, runs))); got != "move 1994 [0.1 0.2 0.3]; tac 1994 [90 90 70]" {
		t.Errorf("got %s", got)
	}
	if got := printed(runs, ""); !strings.HasPrefix(got, "run|year|move|tac / base|1994|0.1|90 / base|1995|0.2|90") {
		t.Errorf("printed %s", got)
	}
	layout := styled(t, [][]any{{"year", "tac"}, {1994, 90}, {}, {1995, 80}}, merging("B1:C1", "A2:A3", "B2:C3", "B4:C4"))
	if got := values(read(t, request("", layout))); got != "tac 1994 [90 80]" {
		t.Errorf("of cells that are merely large, got %s", got)
	}
}

func TestAFootnoteDoesNotJoinItsNumber(t *testing.T) {
	rich := func(cell, text, shift string) tablefile.File {
		return styled(t, [][]any{{"year", "tac"}, {1994, 90}}, func(book *excelize.File) error {
			runs := []excelize.RichTextRun{{Text: text}, {Text: "1", Font: &excelize.Font{VertAlign: shift}}}
			return book.SetCellRichText("Sheet1", cell, runs)
		})
	}
	refused(t, request("", rich("B2", "250", "superscript")), `"250¹" is not a number`)
	refused(t, request("", rich("B2", "0.25", "subscript")), `"0.25₁" is not a number`)
	if got := values(read(t, request("", rich("B2", "250", "baseline")))); got != "tac 1994 [2501]" {
		t.Errorf("on the line, got %s", got)
	}
	if got := printed(rich("B1", "B", "subscript"), ""); got != "year|B1 / 1994|90" {
		t.Errorf("a name is %s", got)
	}
}

func TestAHiddenSheetIsNamed(t *testing.T) {
	book := styled(t, nil, func(book *excelize.File) error {
		_, err := book.NewSheet("Old")
		testkit.Must(t, err)
		testkit.Must(t, book.SetSheetRow("Old", "A1", &[]any{"year", "tac"}))
		testkit.Must(t, book.SetSheetRow("Old", "A2", &[]any{1994, 90}))
		return book.SetSheetVisible("Old", false)
	})
	const want = `sheet "Old", which is hidden`
	if got := read(t, request("", book)).Warnings; !strings.Contains(fmt.Sprint(got), want) {
		t.Errorf("warned %q", got)
	}
	if got := read(t, request(`sheet = "Old"`, book)).Warnings; got != nil {
		t.Errorf("of a sheet that was asked for, warned %q", got)
	}
	if got := printed(book, ""); !strings.Contains(got, want) {
		t.Errorf("printed %s", got)
	}
}

// printed is a table's rows, or its fault.
func printed(f tablefile.File, delimiter string) string {
	cells, err := tablefile.ReadCells(f, tablefile.Options{Delimiter: delimiter})
	if err != nil {
		return err.Error()
	}
	rows := []string{strings.Join(cells.Header, "|")}
	for _, row := range cells.Rows {
		rows = append(rows, strings.Join(row, "|"))
	}
	return strings.Join(rows, " / ")
}

func TestAPrintedTableIsWhole(t *testing.T) {
	for text, want := range map[string]string{
		"rank,boat\n#1,Ann\n\"#2\",Bo\n# of boats,2\n": "rank|boat / #1|Ann / #2|Bo / # of boats|2",
		"#,boat\n1,Ann\n":               "#|boat / 1|Ann",
		"rank\n#1\n# a note\n###\n#2\n": "rank / #1 / #2",
		"# From Smith, 2015\nyear,n\n#a \"note\n# 1994,5\n1995,\"6\"\n": "year|n / 1995|6",
		"fleet,gear;area,n\nA,net;west,1\nB,line;south,2\n":             "fleet|gear;area|n / A|net;west|1 / B|line;south|2",
		"fleet,gear; area\nA,net; west\n":                               "fleet|gear; area / A|net; west",
		"fleet,\"gear;area\"\nA,\"net;west\"\n":                         "fleet|gear;area / A|net;west",
		"fleet,gear;area\nA,net;west\nB,line\n":                         "fleet|gear;area / A|net;west / B|line",
		"Table 1; catches\nyear,n\n1994,5\n":                            "year|n / 1994|5",
		"year;catch,t\n1994;1,5\n":                                      "year|catch,t / 1994|1,5",
		"name;place, country\nAnn;Hout Bay, ZA\n":                       "name|place, country / Ann|Hout Bay, ZA",
		"a,b,c\td\n1,2,3\t4\n":                                          "a,b,c|d / 1,2,3|4",
		"fleet,gear;area\nA,net;west\n":                                 "a.csv: its cells may be separated by semicolons or by commas; set delimiter to the one that is meant",
		"year;n\n1994;1;2\n1995;2,5\n":                                  "a.csv:2: the row has 3 cells, but the header has 2; give it one cell a column, or put # before it",
	} {
		if got := printed(file("a.csv", text), ""); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
	if got := printed(file("a.txt", "rank boat\n#1 Ann\n# a note\n"), "blank"); got != "rank|boat / #1|Ann" {
		t.Errorf("between blanks, got %s", got)
	}
	sheet := styled(t, [][]any{{"#", "boat"}, {"#1", "Ann"}, {"# a note"}}, merging())
	if got := printed(sheet, ""); got != "#|boat / #1|Ann" {
		t.Errorf("of a workbook, got %s", got)
	}
}
