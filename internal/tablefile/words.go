package tablefile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
)

// count words a number of things: "1 draw", "1000 draws", "100,000 draws".
func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	digits := strconv.Itoa(n)
	if n >= 10_000 {
		digits = numeral.Grouped(digits, ",")
	}
	return digits + " " + thing + "s"
}

// list words "a, b and c", cutting a long list short.
func list(items []string) string {
	const mostListed = 30
	switch n := len(items); {
	case n < 2:
		return strings.Join(items, "")
	case n > mostListed+1:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:mostListed], ", "), n-mostListed)
	default:
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
}

// listColumns is list with each family of numbered columns as "first … last".
func listColumns(names []string) string {
	const smallestFamily = 4
	var families [][]string
	index := map[string]int{}
	for _, name := range names {
		letters := strings.Join(strings.FieldsFunc(name, unicode.IsDigit), "")
		if _, seen := index[letters]; !seen {
			index[letters] = len(families)
			families = append(families, nil)
		}
		families[index[letters]] = append(families[index[letters]], name)
	}
	var items []string
	for _, family := range families {
		if len(family) >= smallestFamily {
			family = []string{family[0] + " … " + family[len(family)-1]}
		}
		items = append(items, family...)
	}
	return list(items)
}

// listRuns words rising numbers as "1984–1993 and 1999".
func listRuns(numbers []int) string {
	var runs []string
	start := 0
	for i, n := range numbers {
		if i+1 == len(numbers) || numbers[i+1] != n+1 {
			runs = append(runs, numeral.Span(numbers[start], n))
			start = i + 1
		}
	}
	return list(runs)
}

// listLines words "line 7" or "lines 2–3".
func listLines(lines []int) string {
	if len(lines) == 1 {
		return fmt.Sprint("line ", lines[0])
	}
	return "lines " + listRuns(lines)
}

// shown makes a cell fit for a message: one short line without control characters.
func shown(cell string) string {
	const longest = 60
	if short := fmt.Sprintf("%.*s", longest, cell); len(short) < len(cell) {
		cell = short + "…"
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, cell)
}

// faultLog gathers a file's faults. It shows only the first few of each kind, so
// that one bad column does not hide the faults of the others.
type faultLog struct {
	shown fault.List
	kinds []string
	seen  map[string]int
}

const mostOfAKind = 3

// add records a fault. kind completes "further …: 7". word is called only if the fault is shown.
func (t *faultLog) add(kind string, word func() error) {
	if t.seen == nil {
		t.seen = map[string]int{}
	}
	t.seen[kind]++
	if t.seen[kind] == 1 {
		t.kinds = append(t.kinds, kind)
	}
	if t.seen[kind] <= mostOfAKind {
		t.shown.Add(word())
	}
}

func (t *faultLog) err(file string) error {
	for _, kind := range t.kinds {
		if more := t.seen[kind] - mostOfAKind; more > 0 {
			t.shown.Add(fmt.Errorf("%s: further %s: %d", file, kind, more))
		}
	}
	return t.shown.Err()
}
