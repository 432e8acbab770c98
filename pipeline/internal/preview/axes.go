package preview

import (
	"cmp"
	"slices"

	"agulhas/figures"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/webpage"
)

// shareAxes redraws each figure that a what-if moved, as it was and as it is, on the same axes.
// The PDF keeps each figure's own axes, and so does a pair that cannot be drawn on common ones.
func shareAxes(rendered *stages.Rendered, report web.Report, items []*baseline.Item) {
	look := rendered.Input.Style
	embed := func(f figures.Figure) (string, error) {
		drawing, err := figures.Draw(f, look.Family, look.TextWidth())
		if err != nil {
			return "", err
		}
		return webpage.EmbedPicture(&exhibit.Figure{Figure: f}, drawing.Picture)
	}
	for p, paper := range rendered.Papers {
		drawings := report.Papers[p].Drawings
		for k, block := range paper.Figures {
			i := slices.IndexFunc(items, func(item *baseline.Item) bool {
				return item.Old != nil && item.Now != nil && item.Now.ID == paper.Drawn[k].ID
			})
			drawing := drawings[block]
			if i < 0 || drawing.Was == "" || slices.Equal(items[i].Old.Look.Limits(), items[i].Now.Look.Limits()) {
				continue
			}
			old, now := items[i].OnSameAxes(items[i].Old.Look, items[i].Now.Look)
			was, oldErr := embed(old)
			is, nowErr := embed(now)
			if cmp.Or(oldErr, nowErr) == nil {
				drawing.Was, drawing.Picture = was, is
				drawings[block] = drawing
			}
		}
	}
}
