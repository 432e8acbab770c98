package tablefile_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"agulhas/internal/testkit"
)

// BenchmarkWorkbook reads the same 10,000 draws of 32 years as CSV and as a workbook.
func BenchmarkWorkbook(b *testing.B) {
	for _, shape := range []string{"long", "wide"} {
		text := sized(shape, 10_000)
		b.Run(shape+"/csv", func(b *testing.B) { benchmark(b, file("a.csv", text)) })
		b.Run(shape+"/xlsx", func(b *testing.B) { benchmark(b, file("a.xlsx", asWorkbook(b, text))) })
	}
}

func asWorkbook(b *testing.B, csv string) string {
	book := excelize.NewFile()
	sheet, err := book.NewStreamWriter("Sheet1")
	testkit.Must(b, err)
	for i, line := range strings.Fields(csv) {
		var row []any
		for cell := range strings.SplitSeq(line, ",") {
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				row = append(row, x)
			} else {
				row = append(row, cell)
			}
		}
		testkit.Must(b, sheet.SetRow(fmt.Sprint("A", i+1), row))
	}
	testkit.Must(b, sheet.Flush())
	saved, err := book.WriteToBuffer()
	testkit.Must(b, err)
	testkit.Must(b, book.Close())
	return saved.String()
}
