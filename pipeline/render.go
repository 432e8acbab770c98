package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/layout"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/render/live"
	"agulhas/templates"
)

// paper is a document with its live values filled in.
type paper struct {
	*prose.Document
	figures []*exhibit.Figure // the numbers of each of Figures
	tables  []*exhibit.Table  // the numbers of each of Tables that is generated
	source  live.Expanded
	draft   markdown.Draft
	pages   *layout.Pages
	// appendix marks the comparison with published values, which is only in the report.
	appendix bool
}

func (p *paper) name() string { return cmp.Or(p.ID, "report-appendix") }

// tableIDs names each table as a figure is named, by its document and its number.
// Those with no caption are counted apart.
func (p *paper) tableIDs() (ids []string) {
	document, uncaptioned := p.name(), 0
	for _, t := range p.Tables {
		id := fmt.Sprintf("%s-%d", document, t.Number)
		if t.Number == 0 {
			uncaptioned++
			id = fmt.Sprintf("%s-unnumbered.%d", document, uncaptioned)
		}
		ids = append(ids, id)
	}
	return ids
}

// render reads the documents against the results, and draws their figures.
func (p *Product) render(ctx context.Context, r Reporter) (err error) {
	r.Begin(Render, "the figures of "+count(len(p.documents), "document"))
	if err := p.composeAll(); err != nil {
		return err
	}
	var blocks []*prose.Figure
	for _, paper := range p.papers {
		blocks = append(blocks, paper.Figures...)
		for _, warning := range paper.Warnings {
			r.Warn(warning)
		}
	}
	all := p.figures()
	err = parallel.Each(len(all), func(i int) error {
		defer r.Progress(1 / float64(len(all)))
		if err := ctx.Err(); err != nil {
			return err
		}
		drawing, err := p.draw(blocks[i], all[i])
		if err != nil {
			return all[i].Place.Errorf("%w", err)
		}
		blocks[i].Picture = drawing.Picture
		blocks[i].Alt = cmp.Or(blocks[i].Alt, altText(all[i].Figure), blocks[i].Caption.Plain())
		blocks[i].Remark = all[i].Remark(drawing.Beyond)
		for _, warning := range drawing.Warnings {
			all[i].Warnings = append(all[i].Warnings, all[i].Place.String()+": "+warning)
		}
		return nil
	})
	for _, f := range all {
		for _, warning := range f.Warnings {
			r.Warn(warning)
		}
	}
	return err
}

// composeAll works out all that the documents say and show, and draws nothing.
func (p *Product) composeAll() (err error) {
	manuscripts := slices.Clone(p.documents)
	if len(p.published) > 0 && len(manuscripts) > 0 {
		appendix := fault.Excerpt{File: "the report’s appendix", Text: templates.PublishedAppendix}
		manuscripts = append(manuscripts, manuscript{source: appendix})
	}
	builder := p.builder()
	p.papers, err = parallel.Map(manuscripts, func(m manuscript) (*paper, error) { return p.compose(m, builder) })
	if err != nil {
		return err
	}
	drafts := make([]markdown.Draft, len(p.papers))
	for i, paper := range p.papers {
		drafts[i] = paper.draft
	}
	documents, err := markdown.Resolve(drafts)
	if err != nil {
		return err
	}
	return parallel.Each(len(p.papers), func(i int) error {
		p.papers[i].Document = documents[i]
		return p.papers[i].workOutFigures(builder, p.kept)
	})
}

// compose fills in a manuscript's live values, and reads it with its tables.
func (p *Product) compose(m manuscript, builder *exhibit.Builder) (*paper, error) {
	source, err := builder.Names.Expand(markdown.Prepare(m.source))
	if err != nil {
		return nil, err
	}
	// A check leaves alt text alone, and so the live values in it.
	for _, alt := range markdown.Descriptions(source.Text) {
		inAlt := func(q live.Quote) bool { return q.From > alt[0] && q.To <= alt[1] }
		source.Quotes = slices.DeleteFunc(source.Quotes, inAlt)
	}
	composed := &paper{source: source, appendix: m.id == ""}
	resources := markdown.Resources{ReadFile: p.folder.beside(m.name), Bibliography: p.bibliography, Style: p.style}
	resources.LiveLines = liveLines(m.source)
	resources.Table = func(declaration fault.Excerpt) (markdown.Cells, error) {
		t, err := p.kept.table(builder, declaration, resources.ReadFile)
		if err != nil {
			return markdown.Cells{}, err
		}
		composed.tables = append(composed.tables, t)
		return markdown.Cells{Header: t.Header, Rows: t.Texts()}, nil
	}
	composed.draft, err = markdown.Read(m.id, source.Excerpt, resources)
	return composed, err
}

// liveLines are the author's lines that hold a live value or a condition.
func liveLines(source fault.Excerpt) map[int]bool {
	lines := map[int]bool{}
	for i, line := range strings.Split(source.Text, "\n") {
		if strings.Contains(line, "{{") {
			lines[source.Place(i+1).Line] = true
		}
	}
	return lines
}

func (p *paper) workOutFigures(builder *exhibit.Builder, k kept) (err error) {
	p.figures, err = parallel.Map(p.Figures, func(block *prose.Figure) (*exhibit.Figure, error) {
		return k.figure(builder, fmt.Sprintf("%s-%d", p.ID, block.Number), block.Declaration)
	})
	return err
}

// figures lists the figures of every document.
func (p *Product) figures() (all []*exhibit.Figure) {
	for _, paper := range p.papers {
		all = append(all, paper.figures...)
	}
	return all
}
