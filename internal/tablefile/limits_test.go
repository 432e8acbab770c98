package tablefile_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"agulhas/internal/tablefile"
)

// hugeFile claims 2 GB, and fails if it is read.
type hugeFile struct {
	fs.File
	fs.FileInfo
}

func (f hugeFile) Stat() (fs.FileInfo, error) { return f, nil }
func (hugeFile) Size() int64                  { return 2 << 30 }
func (hugeFile) Read([]byte) (int, error)     { return 0, fs.ErrInvalid }

func TestLimitOfSize(t *testing.T) {
	const want = "a: takes the table beyond the limit of 1 GB"
	small, _ := fstest.MapFS{"a": {}}.Open("a")
	info, _ := small.Stat()
	refused(t, request("", tablefile.File{Name: "a", Open: func() (io.ReadCloser, error) { return hugeFile{small, info}, nil }}), want)

	refused(t, request("", file("a", strings.Repeat(gzipped(strings.Repeat("0", 1<<20)), 1025))), want)

	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	_, _ = w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: 2 << 30})
	_ = w.Close()
	refused(t, request("", file("a", archive.String())), want)
}

func TestLimitOfDraws(t *testing.T) {
	rows := func(n int) string { return "tac_1994,tac_1995\n" + strings.Repeat("1,2\n", n) }
	const want = "more than the limit of 100,000 draws"
	refused(t, request("", file("a", rows(100_001))), want)
	refused(t, request("", file("a", rows(50_000)), file("b", rows(50_001))), want)
	projections := request("", file("a", rows(100_001)))
	projections.Projections = true
	for draws, r := range map[int]tablefile.Request{
		100_000: request("burn_in = 1", file("a", rows(100_001))),
		50_001:  request("thin = 2", file("a", rows(100_001))),
		100_001: projections,
	} {
		if got := read(t, r).Series[0].Draws; got != draws {
			t.Errorf("got %d draws, want %d", got, draws)
		}
	}
}

func TestLimitsOfYearsAndColumns(t *testing.T) {
	checkFaults(t, []faultCase{
		{"year,tac\n1994,1\n3994,1\n", "", "tac runs from 1994 to 3994, beyond the limit of 2000 years"},
		{"tac_1994,tac_3993\n" + strings.Repeat("1,2\n", 12_501), "", "draws × years is beyond the limit of 25,000,000 values"},
		{"year,tac" + strings.Repeat(",", 1<<20) + "\n1994,1\n", "", "more than the limit of 1,048,576 columns"},
	})
}

// sized writes a posterior of 32 years, long with four quantities or wide or by year with one.
func sized(shape string, draws int) string {
	const years = 32
	var text []byte
	cells := func(n int, cell func(i int)) {
		for i := range n {
			text = append(text, ',')
			cell(i)
		}
		text = append(text, '\n')
	}
	value := func(int) { text = strconv.AppendFloat(text, float64(len(text)%9973)/1e4, 'f', 5, 64) }
	rows, columns := draws, years
	switch shape {
	case "long":
		text, rows, columns = append(text, "draw,year,move,biomass_west,recruits_west,tac\n"...), draws*years, 4
	case "wide":
		text = append(text, "draw"...)
		cells(years, func(y int) { text = fmt.Append(text, "move_", 1984+y) })
	default:
		text, rows, columns = append(text, "year"...), years, draws
		cells(draws, func(d int) { text = fmt.Append(text, "move_", d+1) })
	}
	for i := range rows {
		if shape == "long" {
			text = fmt.Appendf(text, "%d,%d", 1+i/years, 1984+i%years)
		} else {
			text = fmt.Append(text, 1984+i)
		}
		cells(columns, value)
	}
	return string(text)
}

// BenchmarkScaling shows the growth of time and memory, from 1000 draws to the limit.
func BenchmarkScaling(b *testing.B) {
	for _, shape := range []string{"long", "wide", "by-year"} {
		for _, draws := range []int{1_000, 10_000, 100_000} {
			b.Run(fmt.Sprint(shape, "/", draws), func(b *testing.B) {
				text := sized(shape, draws)
				disk := fstest.MapFS{"a": {Data: []byte(text)}}
				b.SetBytes(int64(len(text)))
				benchmark(b, tablefile.File{Name: "a", Open: func() (io.ReadCloser, error) { return disk.Open("a") }})
			})
		}
	}
}

func benchmark(b *testing.B, f tablefile.File) {
	r := request("", f)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := tablefile.Read(r); err != nil {
			b.Fatal(err)
		}
	}
}
