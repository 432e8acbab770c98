package tablefile_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
)

// posterior is one quantity, tac, in hundredths, by draw and year.
type posterior struct {
	first      int
	hundredths [][]int
}

func drawPosterior(t *rapid.T) posterior {
	years := rapid.IntRange(3, 5).Draw(t, "years")
	return posterior{
		first:      rapid.IntRange(1950, 2030).Draw(t, "first"),
		hundredths: rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, 999_999_999), years, years), 3, 11).Draw(t, "values"),
	}
}

func (p posterior) String() string {
	text := fmt.Sprint("tac ", p.first)
	for _, draw := range p.hundredths {
		values := make([]float64, len(draw))
		for y, n := range draw {
			values[y] = float64(n) / 100
		}
		text += fmt.Sprint(" ", values)
	}
	return text
}

func choose[T any](t *rapid.T, what string, among ...T) T {
	return rapid.SampledFrom(among).Draw(t, what)
}

// drawShape lays the posterior out, and returns the header, the rows and the settings that this needs.
func (p posterior) drawShape(t *rapid.T, write func(hundredths int) string) (header []string, rows [][]string, settings string) {
	draw, year := choose(t, "draw", "draw", "Iter", ".draw", "SAMPLE"), choose(t, "year", "year", "Yr", "YEAR")
	switch choose(t, "shape", "long", "wide", "by year") {
	case "long":
		header = []string{draw, year, choose(t, "name", "tac", "TAC", "value")}
		for d, values := range p.hundredths {
			for y, n := range values {
				rows = append(rows, []string{strconv.Itoa(d + 1), strconv.Itoa(p.first + y), write(n)})
			}
		}
	case "wide":
		name, first := choose(t, "name", "%d", "X%d", "tac_%d", "tac.%d", "TAC%d", "tac[%d]"), p.first
		if len(name) > 3 && choose(t, "indexed", false, true) {
			first, settings = 1, fmt.Sprint("first_year = ", p.first)
		}
		header = []string{draw}
		for y := range p.hundredths[0] {
			header = append(header, fmt.Sprintf(name, first+y))
		}
		for d, values := range p.hundredths {
			rows = append(rows, []string{strconv.Itoa(d + 1)})
			for _, n := range values {
				rows[d] = append(rows[d], write(n))
			}
		}
	default:
		name := choose(t, "name", "%d", "V%d", "X%d", "draw_%d", "tac.%d")
		header = []string{year}
		for y := range p.hundredths[0] {
			rows = append(rows, []string{strconv.Itoa(p.first + y)})
		}
		for d, values := range p.hundredths {
			header = append(header, fmt.Sprintf(name, d+1))
			for y, n := range values {
				rows[y] = append(rows[y], write(n))
			}
		}
	}
	return header, rapid.Permutation(rows).Draw(t, "order"), settings
}

func drawNotation(t *rapid.T) func(hundredths int) string {
	mark, style := choose(t, "mark", ".", ","), choose(t, "style", "plain", "grouped", "exponent", "percent")
	between := choose(t, "thousands", " ", "\u00a0", "'", map[string]string{".": ",", ",": "."}[mark])
	return func(n int) string {
		whole := strconv.Itoa(n / 100)
		switch style {
		case "exponent":
			return fmt.Sprintf("%d%s%06de+004", n/1e6, mark, n%1e6)
		case "percent":
			return fmt.Sprintf("%d%%", n)
		case "grouped":
			for at := len(whole) - 3; at > 0; at -= 3 {
				whole = whole[:at] + between + whole[at:]
			}
		}
		return fmt.Sprintf("%s%s%02d", whole, mark, n%100)
	}
}

func drawText(t *rapid.T, header []string, rows [][]string) string {
	delimiter := choose(t, "delimiter", ",", ";", "\t", "|", " ", "   ", ", ")
	blank, quoteAll := strings.Trim(delimiter, " ") == "", choose(t, "quoted", false, true)
	rows = slices.Insert(rows, 0, slices.Clone(header))
	extra := choose(t, "extra", "none", "reversed", "row names", "headed row names", "empty columns", "note")
	var lines []string
	for i, row := range rows {
		switch {
		case extra == "reversed":
			slices.Reverse(row)
		case extra == "row names" && i > 0, extra == "headed row names" && i > 0:
			row = slices.Insert(row, 0, strconv.Itoa(i))
		case extra == "headed row names":
			row = slices.Insert(row, 0, "")
		case extra == "empty columns" && !blank:
			row = slices.Concat([]string{""}, row, []string{"", ""})
		case extra == "note" && !slices.Contains(header, "value"): // which is tac only if it is alone
			row = append(row, "a; b, c")
		}
		for c, cell := range row {
			if quoteAll || strings.Contains(cell, delimiter[:1]) || blank && cell == "" {
				row[c] = `"` + cell + `"`
			}
		}
		lines = append(lines, strings.Join(row, delimiter))
	}
	lines = slices.Insert(lines, rapid.IntRange(0, len(lines)).Draw(t, "at"), choose(t, "between", "", "# year, 1994", " ", delimiter+delimiter))
	above := choose(t, "title", "", "Sardine\n\n", "Catch by year, 2015; final\n", "sep=;\n", "Run"+delimiter+"12\n")
	below := choose(t, "end", "", "\n", "\n\n", "\nSource: the 2015 assessment\n")
	return strings.ReplaceAll(above+strings.Join(lines, "\n")+below, "\n", choose(t, "line end", "\n", "\r\n", "\r"))
}

func drawBytes(t *rapid.T, text string) string {
	switch choose(t, "bytes", "UTF-8", "marked", "UTF-16", "Windows-1252", "gzip") {
	case "marked":
		return "\ufeff" + text
	case "UTF-16":
		raw, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+text)))
		return string(raw)
	case "Windows-1252":
		return strings.ReplaceAll(text, "\u00a0", "\xa0")
	case "gzip":
		return gzipped(text)
	}
	return text
}

func TestEveryShapeAndFormGivesTheSameValues(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		want := drawPosterior(t)
		header, rows, settings := want.drawShape(t, drawNotation(t))
		text := drawText(t, header, rows)
		got, err := tablefile.Read(request(settings, file("tac=a", drawBytes(t, text))))
		if err != nil {
			t.Fatalf("%v\n%q", err, text)
		}
		if values(got) != want.String() {
			t.Fatalf("got  %s\nwant %s\n%q", values(got), want, text)
		}
	})
}

func TestNumbersAreReadToTheLastBit(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		x := rapid.OneOf(rapid.Float64Range(0, math.MaxFloat64), rapid.Float64Range(0, 1000)).Draw(t, "x")
		cell := strconv.FormatFloat(x, choose[byte](t, "format", 'e', 'f', 'g'), rapid.IntRange(-1, 18).Draw(t, "digits"), 64)
		want, overflow := strconv.ParseFloat(cell, 64)
		got, err := tablefile.Read(request("", file("a", "year,tac\n1994,"+cell)))
		if (err == nil) != (overflow == nil) || err == nil && got.Series[0].Values[0] != want {
			t.Fatalf("%s: got %v, %v", cell, got, err)
		}
	})
}
