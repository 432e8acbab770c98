package pipeline

import (
	"context"
	"slices"

	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/preview"
)

// markMoves compares a what-if with the study as it is saved, as check would, and marks in the report what moved.
func (p *Product) markMoves(ctx context.Context, saved *Product, report web.Report, view *preview.View) error {
	options := baseline.Options{Replicate: p.replicator(ctx, false, silence{})}
	compared, err := baseline.Compare(saved.snapshot(), p.snapshot(), options)
	if err != nil {
		return err
	}
	before, err := saved.webReport(linkNumbers)
	if err != nil {
		return err
	}
	for i, paper := range p.papers {
		paper.markQuotes(report.Papers[i], slices.Concat(compared.Values, compared.Claims))
		paper.markCells(report.Papers[i], compared.Tables)
		paper.markFigures(report.Papers[i], compared.Figures, saved.pictures(before))
	}
	for _, list := range compared.Lists() {
		if len(list.Items) > 0 {
			view.Counts = append(view.Counts, list.Title+": "+list.Counts())
		}
	}
	for _, claim := range compared.Claims {
		if claim.Was != nil {
			turned := preview.Claim{Place: claim.ID, Was: baseline.Sentence(claim.Was), Is: baseline.Sentence(claim.Is)}
			turned.Place += ", " + string(claim.Verdict)
			view.Claims = append(view.Claims, turned)
		}
	}
	return nil
}

func (p *paper) markQuotes(shown web.Paper, passages []*baseline.Item) {
	for _, passage := range passages {
		if passage.Verdict == baseline.Same || passage.Verdict == baseline.Noise {
			continue
		}
		for _, moved := range passage.Quotes {
			if moved.Document != p.name() {
				continue
			}
			q, value := p.source.Quotes[moved.Index], &shown.Values[moved.Index]
			value.From, value.To, value.Moved, value.Was = q.From, q.To, true, moved.Was
		}
	}
}

func (p *paper) markCells(shown web.Paper, tables []*baseline.Item) {
	ids := p.tableIDs()
	for _, item := range tables {
		i := slices.Index(ids, item.ID)
		if i < 0 {
			continue
		}
		for _, moved := range item.Cells {
			cell := web.Cell{Table: p.Tables[i], Row: moved.Row, Column: moved.Column}
			trace := shown.Cells[cell]
			trace.Moved, trace.Was = true, moved.Was
			shown.Cells[cell] = trace
		}
	}
}

func (p *paper) markFigures(shown web.Paper, figures []*baseline.Item, before map[string]string) {
	for i, block := range p.Figures {
		for _, item := range figures {
			if item.Now == nil || item.Now.ID != p.figures[i].ID || item.Old == nil || item.Verdict.Passes() {
				continue
			}
			drawing := shown.Drawings[block]
			drawing.Was = before[item.Old.ID]
			shown.Drawings[block] = drawing
		}
	}
}

// pictures gives the address of each figure in the product's report, by the figure's id.
func (p *Product) pictures(report web.Report) map[string]string {
	pictures := map[string]string{}
	for i, paper := range p.papers {
		for k, block := range paper.Figures {
			pictures[paper.figures[k].ID] = report.Papers[i].Drawings[block].Picture
		}
	}
	return pictures
}
