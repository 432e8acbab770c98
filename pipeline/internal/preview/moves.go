package preview

import (
	"context"
	"slices"

	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/check"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/stages"
)

// markMoves compares a what-if with the study as it is saved, as check would, and marks in the report what moved.
func markMoves(ctx context.Context, saved, now *shown, report web.Report, view *View) error {
	options := baseline.Options{Replicate: check.Replicator(ctx, now.Projected, false, stages.Silence{})}
	compared, err := baseline.Compare(check.Snapshot("", saved.Rendered), check.Snapshot("", now.Rendered), options)
	if err != nil {
		return err
	}
	before, err := saved.report()
	if err != nil {
		return err
	}
	for i, paper := range now.Papers {
		markQuotes(paper, report.Papers[i], slices.Concat(compared.Values, compared.Claims))
		markCells(paper, report.Papers[i], compared.Tables)
		markFigures(paper, report.Papers[i], compared.Figures, pictures(saved.Papers, before))
	}
	shareAxes(now.Rendered, report, compared.Figures)
	for _, list := range compared.Lists() {
		if len(list.Items) > 0 {
			view.Counts = append(view.Counts, list.Title+": "+list.Counts())
		}
	}
	for _, claim := range compared.Claims {
		if claim.Was != nil {
			turned := Claim{Place: claim.ID, Was: baseline.Sentence(claim.Was), Is: baseline.Sentence(claim.Is)}
			turned.Place += ", " + string(claim.Verdict)
			view.Claims = append(view.Claims, turned)
		}
	}
	return nil
}

func markQuotes(p *stages.Paper, page web.Paper, passages []*baseline.Item) {
	for _, passage := range passages {
		if passage.Verdict == baseline.Same || passage.Verdict == baseline.Noise {
			continue
		}
		for _, moved := range passage.Quotes {
			if moved.Document != p.Name() {
				continue
			}
			q, value := p.Source.Quotes[moved.Index], &page.Values[moved.Index]
			value.Range, value.Moved, value.Was = q.Range, true, moved.Was
		}
	}
}

func markCells(p *stages.Paper, page web.Paper, tables []*baseline.Item) {
	ids := p.TableIDs()
	for _, item := range tables {
		i := slices.Index(ids, item.ID)
		if i < 0 {
			continue
		}
		for _, moved := range item.Cells {
			cell := web.Cell{Table: p.Tables[i], Row: moved.Row, Column: moved.Column}
			trace := page.Cells[cell]
			trace.Moved, trace.Was = true, moved.Was
			page.Cells[cell] = trace
		}
	}
}

func markFigures(p *stages.Paper, page web.Paper, figures []*baseline.Item, before map[string]string) {
	for i, block := range p.Figures {
		for _, item := range figures {
			if item.Now == nil || item.Now.ID != p.Drawn[i].ID || item.Old == nil || item.Verdict.Passes() {
				continue
			}
			drawing := page.Drawings[block]
			drawing.Was = before[item.Old.ID]
			page.Drawings[block] = drawing
		}
	}
}

// pictures gives the address of each figure in some papers' report, by the figure's id.
func pictures(papers []*stages.Paper, report web.Report) map[string]string {
	pictures := map[string]string{}
	for i, paper := range papers {
		for k, block := range paper.Figures {
			pictures[paper.Drawn[k].ID] = report.Papers[i].Drawings[block].Picture
		}
	}
	return pictures
}
