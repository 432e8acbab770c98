package tablefile

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// merge is a range of cells that a sheet shows as one. Only the first holds the value.
type merge struct {
	first, last address
	value       string
}

var mergeTag = regexp.MustCompile(`<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([A-Z]+)(\d+):([A-Z]+)(\d+)`)

// findMerges lists, from the top, those in the XML that follows a sheet's cells.
func findMerges(xml []byte) (merges []*merge) {
	at := func(letters, digits []byte) address {
		line, _ := strconv.Atoi(string(digits)) // one that is too long is beyond any sheet
		return address{line: line, column: columnOf(letters)}
	}
	for _, match := range mergeTag.FindAllSubmatch(bytes.ReplaceAll(xml, []byte("$"), nil), -1) {
		merges = append(merges, &merge{first: at(match[1], match[2]), last: at(match[3], match[4])})
	}
	slices.SortStableFunc(merges, func(a, b *merge) int { return cmp.Compare(a.first.line, b.first.line) })
	return merges
}

// fillMerges copies each merged cell over its range, in a sheet's padded text. Merging that is only
// layout adds nothing: a row or a column with no cell of its own stays empty, and a title stays one cell.
func fillMerges(text string, merges []*merge, room int64) (string, error) {
	if merges == nil {
		return text, nil
	}
	used := usedColumns(text)
	var out strings.Builder
	var open []*merge // those that reach the line
	number := 0
	for line := range strings.Lines(text) {
		number++
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		for ; len(merges) > 0 && merges[0].first.line <= number; merges = merges[1:] {
			if m := merges[0]; m.first.column < len(cells) {
				m.value = cells[m.first.column]
				open = append(open, m)
			}
		}
		open = slices.DeleteFunc(open, func(m *merge) bool { return m.last.line < number })
		own := nonEmpty(cells)
		for _, m := range open {
			room-- // so that ranges which overlap cannot take for ever
			isTitle := own == 1 && m.first.line == number && !isNumber(m.value)
			for c := m.first.column; own > 0 && !isTitle && c <= min(m.last.column, len(cells)-1); c++ {
				if used[c] {
					cells[c] = m.value
				}
				room -= int64(1 + len(m.value))
			}
			if room < int64(len(text)) {
				return "", errTooLarge
			}
		}
		out.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return out.String(), nil
}

// usedColumns holds those that have a cell of their own in any row.
func usedColumns(text string) map[int]bool {
	used := map[int]bool{}
	for line := range strings.Lines(text) {
		for c, cell := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			if cell != "" {
				used[c] = true
			}
		}
	}
	return used
}

func nonEmpty(cells []string) (n int) {
	for _, cell := range cells {
		if cell != "" {
			n++
		}
	}
	return n
}
