package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/render/published"
)

func (b *Builder) publishedTable(t *tableBlock, out *Table) (err error) {
	entries := b.Study.Published
	if t.Entries != nil {
		entries, err = findAll("published entry", t.Entries, entries)
	}
	out.Header = []string{"What", "Item", "Published", "Ours", "Allowed gap", "Verdict"}
	allowed, _ := live.ParseRounding("2 sig")
	for _, p := range entries {
		if t.Evidence != "" && p.Evidence != t.Evidence {
			continue
		}
		for i, r := range b.Published.Of(p) {
			row := []Cell{{}, words(r.Item), printed(r), ours(r), words(allowed.Number(r.Allowed)), words(string(r.Verdict))}
			if r.Allowed < 1 && r.Ours.Error == 0 { // an exact gap, such as 0.005
				row[4].Text = strings.TrimSuffix(row[4].Text, "0")
			}
			if i == 0 {
				row[0] = title(p.What)
			}
			if r.Symbol != "" {
				row[1] = words("$" + r.Symbol + "$")
			}
			switch r.Verdict {
			case published.NotJudged:
				row[4] = words(none)
			case published.Missed, published.MissedTogether:
				row[5] = verdict(r.Verdict)
			}
			rough := published.Rows{r}.Rough()
			row[4].Rough, row[5].Rough = rough, rough
			out.Rows = append(out.Rows, resting(b.usesOfPublished(p), row...))
			if j := r.Together; j != nil {
				limit := words(live.Decimals(0).Number(j.Limit))
				out.Rows = append(out.Rows, resting(b.usesOfPublished(p), Cell{}, words(allTogether), words(none), chiSquared(j), limit, verdict(j.Verdict)))
			}
		}
	}
	out.dropEmptyColumns()
	return err
}

const allTogether = `$\chi^2$ of all`

func chiSquared(j *published.Joint) Cell {
	cell := number(live.Decimals(0), j.ChiSquared)
	cell.Rough = live.BySeed
	return cell
}

// verdict has an outright miss in bold.
func verdict(v published.Verdict) Cell {
	if v == published.Missed {
		return Cell{Text: "**missed**", Rough: live.BySeed}
	}
	return Cell{Text: string(v), Rough: live.BySeed}
}

func printed(r published.Row) Cell {
	if _, _, _, isNumber := r.Published.Range(); isNumber {
		return words(strings.ReplaceAll(string(r.Published), "-", "−"))
	}
	return title(string(r.Published))
}

// ours has a digit more than the paper printed, or as many as its simulation error needs.
func ours(r published.Row) Cell {
	decimals := 3
	if _, _, rounding, ok := r.Published.Range(); ok {
		decimals = max(0, 1-int(math.Round(math.Log10(2*rounding))))
	}
	if r.Ours.Error == 0 {
		return number(live.Decimals(decimals), r.Ours.Value)
	}
	return withError(live.Decimals(max(decimals, -int(math.Floor(math.Log10(r.Ours.Error))))), r.Ours, true)
}

// extremesTable sets some entries' peaks and troughs side by side, with misses in bold.
func (b *Builder) extremesTable(t *tableBlock, out *Table) (err error) {
	entries, err := findAll("published entry", t.Entries, b.Study.Published)
	if err != nil {
		return err
	}
	out.Header = []string{"Extreme", "Published"}
	last := []Cell{words(allTogether), words(none)}
	for _, p := range entries {
		if p.Scenario == nil || !slices.Equal(p.Years, entries[0].Years) || !slices.Equal(p.Extremes, entries[0].Extremes) {
			return fmt.Errorf("the entries must all list the same peaks and troughs, and %s does not", p.ID)
		}
		out.Header = append(out.Header, live.Markdown(p.Scenario.Title()), "")
		for i, r := range b.Published.Of(p) {
			if i == len(out.Rows) {
				out.Rows = append(out.Rows, []Cell{words(strings.ToUpper(r.Item[:1]) + r.Item[1:]), printed(r)})
			}
			miss := ""
			if r.Verdict == published.Missed {
				miss = "**missed**"
			}
			out.Rows[i] = append(out.Rows[i], resting(b.usesOfPublished(p), ours(r), Cell{Text: miss, Rough: live.BySeed})...)
			if j := r.Together; j != nil {
				last = append(last, resting(b.usesOfPublished(p), chiSquared(j), verdict(j.Verdict))...)
			}
		}
	}
	if len(entries) > 0 {
		out.Rows = append(out.Rows, last)
	}
	out.dropEmptyColumns()
	return nil
}
