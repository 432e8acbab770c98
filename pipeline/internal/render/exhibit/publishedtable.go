package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/render/published"
)

func (b *Builder) publishedTable(t *tableBlock) (cells document.Cells, err error) {
	entries := b.Study.Published
	if t.Entries != nil {
		entries, err = findAll("published entry", t.Entries, entries)
	}
	cells.Header = []string{"What", "Item", "Published", "Ours", "Allowed gap", "Verdict"}
	allowed, _ := live.ParseRounding("2 sig")
	for _, p := range entries {
		if t.Evidence != "" && p.Evidence != t.Evidence {
			continue
		}
		for i, r := range b.Published.Of(p) {
			row := []string{"", r.Item, printed(r), ours(r), allowed.Number(r.Allowed), string(r.Verdict)}
			if r.Allowed < 1 && r.Ours.Error == 0 { // an exact gap, such as 0.005
				row[4] = strings.TrimSuffix(row[4], "0")
			}
			if i == 0 {
				row[0] = live.Markdown(p.What)
			}
			if r.Symbol != "" {
				row[1] = "$" + r.Symbol + "$"
			}
			switch r.Verdict {
			case published.NotJudged:
				row[4] = none
			case published.Missed:
				row[5] = "**missed**"
			}
			cells.Rows = append(cells.Rows, row)
		}
	}
	return withoutEmptyColumns(cells), err
}

func printed(r published.Row) string {
	if _, _, _, isNumber := r.Published.Range(); isNumber {
		return strings.ReplaceAll(string(r.Published), "-", "−")
	}
	return live.Markdown(string(r.Published))
}

// ours has a digit more than the paper printed, or as many as its simulation error needs.
func ours(r published.Row) string {
	decimals := 3
	if _, _, rounding, ok := r.Published.Range(); ok {
		decimals = max(0, 1-int(math.Round(math.Log10(2*rounding))))
	}
	if r.Ours.Error == 0 {
		return live.Decimals(decimals).Number(r.Ours.Value)
	}
	return withError(live.Decimals(max(decimals, -int(math.Floor(math.Log10(r.Ours.Error))))), r.Ours)
}

// extremesTable sets some entries' peaks and troughs side by side, with misses in bold.
func (b *Builder) extremesTable(t *tableBlock) (cells document.Cells, err error) {
	entries, err := findAll("published entry", t.Entries, b.Study.Published)
	if err != nil {
		return cells, err
	}
	cells.Header = []string{"Extreme", "Published"}
	for _, p := range entries {
		if p.Scenario == nil || !slices.Equal(p.Years, entries[0].Years) || !slices.Equal(p.Extremes, entries[0].Extremes) {
			return cells, fmt.Errorf("the entries must all list the same peaks and troughs, and %s does not", p.ID)
		}
		cells.Header = append(cells.Header, live.Markdown(p.Scenario.Name()), "")
		for i, r := range b.Published.Of(p) {
			if i == len(cells.Rows) {
				cells.Rows = append(cells.Rows, []string{strings.ToUpper(r.Item[:1]) + r.Item[1:], printed(r)})
			}
			miss := ""
			if r.Verdict == published.Missed {
				miss = "**missed**"
			}
			cells.Rows[i] = append(cells.Rows[i], ours(r), miss)
		}
	}
	return withoutEmptyColumns(cells), nil
}
