package tablefile_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

type worksheet struct {
	title string
	rows  [][]any
}

// workbook saves the sheets from cell B2 on, showing column C as whole percentages.
func workbook(t testing.TB, sheets ...worksheet) string {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	percent, err := book.NewStyle(&excelize.Style{NumFmt: 9})
	check(err)
	for _, s := range sheets {
		_, err := book.NewSheet(s.title)
		check(err)
		check(book.SetColStyle(s.title, "C", percent))
		for i, row := range s.rows {
			check(book.SetSheetRow(s.title, fmt.Sprint("B", i+2), &row))
		}
	}
	saved, err := book.WriteToBuffer()
	check(err)
	return saved.String()
}

var (
	base  = worksheet{"Base", [][]any{{"Estimates"}, {"Year", "move", "tac"}, {1994, 0.123456789012345, 1.234}, {1995, 0.125}}}
	low   = worksheet{"Low", [][]any{{"year", "move"}, {1994, 0.5}}}
	notes = worksheet{"Notes", [][]any{{"Author", "A. Author"}, {"Version", 2}}}
)

func TestWorkbookGivesStoredValues(t *testing.T) {
	got := read(t, request(`decimal = ","`, file("a.xlsx", workbook(t, notes, base))))
	if values(got) != "move 1994 [0.123456789012345 0.125]; tac 1994 [1.234]" || got.Series[0].Place(0, 1995) != "a.xlsx:5, column move" {
		t.Errorf("got %s at %s", values(got), got.Series[0].Place(0, 1995))
	}
	if !strings.HasPrefix(got.Reading[0], `a.xlsx: sheet "Base" of a workbook, header on line 3.`) || !strings.Contains(got.LeftOut[0], `sheet "Notes"`) {
		t.Errorf("said %q and %q", got.Reading, got.LeftOut)
	}
}

func TestWorkbookNumbersTypedAsText(t *testing.T) {
	typed := worksheet{"Typed", [][]any{{"year", "tac"}, {"1994", 1.25}, {1995, "1.000,5"}}}
	if got := values(read(t, request("", file("a.xlsx", workbook(t, typed))))); got != "tac 1994 [1.25 1000.5]" {
		t.Errorf("got %s", got)
	}
	typed.rows[1][1] = "1.250"
	refused(t, request("", file("a.xlsx", workbook(t, typed))), `a.xlsx:3, column tac: "1.250" is in doubt`)
}

func TestChoiceOfSheet(t *testing.T) {
	book := file("a.xlsx", workbook(t, base, notes, low))
	refused(t, request("", book), `a.xlsx: has the sheets "Base" and "Low"; set sheet (--sheet)`)
	refused(t, request(`sheet = "Lwo"`, book), `unknown sheet "Lwo"; did you mean "Low"?`)
	refused(t, request("", file("a.xlsx", workbook(t))), "a.xlsx: is empty")
	if got := values(read(t, request(`sheet = "low"`, book))); got != "move 1994 [0.5]" {
		t.Errorf("got %s", got)
	}
}

func TestWorkbookCellsThatAreNoNumbers(t *testing.T) {
	for want, cell := range map[string]any{
		"is a date or a time":            time.Date(2015, 3, 1, 0, 0, 0, 0, time.UTC),
		`"TRUE" is not a number`:         true,
		"#REF! is a spreadsheet's error": "#REF!",
		"may have a decimal mark":        "1,234",
	} {
		sheet := worksheet{"S", [][]any{{"year", "move", "tac"}, {1994, 0.5, cell}}}
		refused(t, request("", file("a.xlsx", workbook(t, sheet))), want)
	}
}

// rezipped copies an archive with each part changed.
func rezipped(t *testing.T, archive string, change func(name, content string) (string, string)) string {
	t.Helper()
	in, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	if err != nil {
		t.Fatal(err)
	}
	var saved bytes.Buffer
	out := zip.NewWriter(&saved)
	for _, part := range in.File {
		r, _ := part.Open()
		old, _ := io.ReadAll(r)
		name, content := change(part.Name, string(old))
		w, _ := out.Create(name)
		_, _ = io.WriteString(w, content)
	}
	_ = out.Close()
	return saved.String()
}

func TestDamagedWorkbooks(t *testing.T) {
	book := workbook(t, base)
	cut := rezipped(t, book, func(name, content string) (string, string) {
		content, _, _ = strings.Cut(content, `<row r="5"`)
		return name, content
	})
	other := rezipped(t, book, func(name, content string) (string, string) { return name + ".bin", content })
	refused(t, request("", file("a.xlsx", cut)), "a.xlsx: is a damaged workbook")
	refused(t, request("", file("a.ods", other)), "a.ods: is a zip archive but no .xlsx workbook")
}
