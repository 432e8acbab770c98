package exhibit

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/pipeline/internal/render/live"
	"agulhas/pipeline/internal/render/published"
)

// publishedTable sets each published value beside ours.
func (b *Builder) publishedTable(t *tableBlock, out *Table) (err error) {
	entries := b.Study.Published
	if t.Entries != nil {
		if entries, err = findAll("published entry", t.Entries, entries); err != nil {
			return err
		}
	}
	out.Header = []string{"What", "Item", "Published", "Ours", "Allowed gap", "Verdict"}
	for _, p := range entries {
		if t.Evidence != "" && p.Evidence != t.Evidence {
			continue
		}
		uses := b.usesOfPublished(p)
		for i, r := range b.Published.Of(p) {
			var what Cell
			if i == 0 {
				what = title(p.What)
			}
			out.Rows = append(out.Rows, resting(uses, what, itemOf(r), printed(r), ours(r), allowed(r), judged(r)))
			if j := r.Together; j != nil {
				limit := words(live.Decimals(0).Number(j.Limit))
				row := []Cell{{}, words(allTogether), words(none), chiSquared(j), limit, verdict(j.Verdict)}
				out.Rows = append(out.Rows, resting(uses, row...))
			}
		}
	}
	out.dropEmptyColumns()
	return nil
}

func itemOf(r published.Row) Cell {
	if r.Symbol != "" {
		return words("$" + r.Symbol + "$")
	}
	return words(r.Item)
}

// allowed is the gap between the two values that still counts as agreement.
func allowed(r published.Row) Cell {
	round, _ := live.ParseRounding("2 sig")
	text := round.Number(r.Allowed)
	switch {
	case r.Verdict == published.NotJudged:
		text = none
	case r.Allowed < 1 && r.Ours.Error == 0: // an exact gap, such as 0.005
		text = strings.TrimSuffix(text, "0")
	}
	return Cell{Text: text, Rough: published.Rows{r}.Rough()}
}

// judged is the verdict on one value, which noise can move only if it moves that value.
func judged(r published.Row) Cell {
	cell := verdict(r.Verdict)
	cell.Rough = published.Rows{r}.Rough()
	return cell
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
		lastDigit := 2 * rounding // 0.01 for a value printed as 0.25
		decimals = max(0, 1-int(math.Round(math.Log10(lastDigit))))
	}
	if r.Ours.Error == 0 {
		return number(live.Decimals(decimals), r.Ours.Value)
	}
	forError := -int(math.Floor(math.Log10(r.Ours.Error)))
	return withError(live.Decimals(max(decimals, forError)), r.Ours, true)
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
		alike := slices.Equal(p.Years, entries[0].Years) && slices.Equal(p.Extremes, entries[0].Extremes)
		if p.Scenario == nil || !alike {
			return fmt.Errorf("the entries must all list the same peaks and troughs, and %s does not", p.ID)
		}
		uses := b.usesOfPublished(p)
		out.Header = append(out.Header, live.Markdown(p.Scenario.Title()), "")
		for i, r := range b.Published.Of(p) {
			if i == len(out.Rows) {
				out.Rows = append(out.Rows, []Cell{words(strings.ToUpper(r.Item[:1]) + r.Item[1:]), printed(r)})
			}
			miss := Cell{Rough: live.BySeed}
			if r.Verdict == published.Missed {
				miss = verdict(r.Verdict)
			}
			out.Rows[i] = append(out.Rows[i], resting(uses, ours(r), miss)...)
			if j := r.Together; j != nil {
				last = append(last, resting(uses, chiSquared(j), verdict(j.Verdict))...)
			}
		}
	}
	if len(entries) > 0 {
		out.Rows = append(out.Rows, last)
	}
	out.dropEmptyColumns()
	return nil
}
