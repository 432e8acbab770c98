package stages

import (
	"fmt"
	"strings"

	"agulhas/figures"
	"agulhas/internal/typeset/prose"
)

// altText says what a figure plots, for a reader who cannot see it.
// Neighbouring panels with the same axes share a sentence.
func altText(f figures.Figure) string {
	axes := func(p figures.Panel) string {
		x, y := prose.PlainLabel(p.X.Title), prose.PlainLabel(p.Y.Title)
		if x == "" || y == "" {
			return x + y
		}
		return y + " against " + x
	}
	var sentences, titles []string
	for i, panel := range f.Panels {
		if title := prose.PlainLabel(panel.Title); title != "" {
			titles = append(titles, title)
		}
		if i+1 < len(f.Panels) && axes(f.Panels[i+1]) == axes(panel) {
			continue
		}
		if sentence := strings.Trim(axes(panel)+": "+strings.Join(titles, "; "), ": ."); sentence != "" {
			sentences = append(sentences, sentence+".")
		}
		titles = nil
	}
	switch {
	case sentences == nil:
		return ""
	case len(f.Panels) > 1:
		return fmt.Sprintf("A chart of %d panels. %s", len(f.Panels), strings.Join(sentences, " "))
	}
	return "A chart. " + sentences[0]
}
