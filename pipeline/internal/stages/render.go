package stages

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/render/live"
	"agulhas/templates"
)

// Exhibits makes the tables and figures that documents declare. It is safe for concurrent use.
type Exhibits interface {
	Table(declaration fault.Excerpt, readFile folder.Reader) (*exhibit.Table, error)
	Figure(id string, declaration fault.Excerpt) (*exhibit.Figure, error)
	Draw(f *exhibit.Figure, family *ink.Family, textWidth float64) (figures.Drawing, error)
}

// Rendered is the documents, read against the results.
type Rendered struct {
	*Projected
	Papers []*Paper
}

// Paper is a document with its live values filled in.
type Paper struct {
	*prose.Document
	Source    live.Expanded
	Drawn     []*exhibit.Figure // the numbers of each of Figures
	Generated []*exhibit.Table  // the numbers of each of Tables that is generated
	// Appendix marks the comparison with published values, which is only in the report.
	Appendix bool
}

// Name is the paper's in the names of files.
func (p *Paper) Name() string { return cmp.Or(p.ID, "report-appendix") }

// TableIDs names each table as a figure is named, by its document and its number.
// Those with no caption are counted apart.
func (p *Paper) TableIDs() (ids []string) {
	document, uncaptioned := p.Name(), 0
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

// Drawn lists the figures of every document.
func (r *Rendered) Drawn() (all []*exhibit.Figure) {
	for _, paper := range r.Papers {
		all = append(all, paper.Drawn...)
	}
	return all
}

// Render reads the documents against the results, and draws their figures.
func Render(ctx context.Context, p *Projected, r Reporter) (*Rendered, error) {
	r.Begin("render", "the figures of "+numeral.Count(len(p.Input.Documents), "document"))
	rendered, err := Compose(p)
	if err != nil {
		return nil, err
	}
	var blocks []*prose.Figure
	for _, paper := range rendered.Papers {
		blocks = append(blocks, paper.Figures...)
		for _, warning := range paper.Warnings {
			r.Warn(warning)
		}
	}
	all := rendered.Drawn()
	err = parallel.Each(len(all), func(i int) error {
		defer r.Progress(1 / float64(len(all)))
		if err := ctx.Err(); err != nil {
			return err
		}
		return p.draw(all[i], blocks[i])
	})
	for _, f := range all {
		for _, warning := range f.Warnings {
			r.Warn(warning)
		}
	}
	return rendered, err
}

// draw fills a document's block with its figure.
func (p *Projected) draw(f *exhibit.Figure, block *prose.Figure) error {
	drawing, err := p.Exhibits.Draw(f, p.Input.Style.Family, p.Input.Style.TextWidth())
	if err != nil {
		return f.Place.Errorf("%w", err)
	}
	block.Picture = drawing.Picture
	block.Alt = cmp.Or(block.Alt, altText(f.Figure), block.Caption.Plain())
	block.Remark = f.Remark(drawing.Beyond)
	for _, warning := range drawing.Warnings {
		f.Warnings = append(f.Warnings, f.Place.String()+": "+warning)
	}
	return nil
}

// Compose is Render without the drawing: it works out all that the documents say and show.
func Compose(p *Projected) (*Rendered, error) {
	manuscripts := slices.Clone(p.Input.Documents)
	if len(p.Published) > 0 && len(manuscripts) > 0 {
		// No reader has its source, so its places have no line.
		appendix := fault.Excerpt{File: "the report’s appendix", Text: templates.PublishedAppendix, Lines: []int{0}}
		manuscripts = append(manuscripts, Manuscript{Source: appendix})
	}
	papers := make([]*Paper, len(manuscripts))
	drafts := make([]markdown.Draft, len(manuscripts))
	macros := p.inheritedMacros(manuscripts)
	err := parallel.Each(len(manuscripts), func(i int) (err error) {
		papers[i], drafts[i], err = p.draft(manuscripts[i], macros[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	documents, err := markdown.Resolve(drafts)
	if err != nil {
		return nil, err
	}
	err = parallel.Each(len(papers), func(i int) (err error) {
		paper := papers[i]
		paper.Document = documents[i]
		paper.Notice = p.Notice
		paper.Drawn, err = parallel.Map(paper.Figures, func(block *prose.Figure) (*exhibit.Figure, error) {
			return p.Exhibits.Figure(fmt.Sprintf("%s-%d", paper.ID, block.Number), block.Declaration)
		})
		return err
	})
	return &Rendered{Projected: p, Papers: papers}, err
}

// inheritedMacros gives each of the author's manuscripts the commands that those before it define.
func (p *Projected) inheritedMacros(manuscripts []Manuscript) []equation.Macros {
	macros := make([]equation.Macros, len(manuscripts))
	for i := 1; i < len(p.Input.Documents); i++ {
		macros[i] = macros[i-1]
		if previous := manuscripts[i-1].Source; markdown.MayDefine(previous.Text) {
			if source, err := p.Names.Expand(markdown.Prepare(previous)); err == nil { // draft reports a fault
				macros[i] = markdown.MacrosAfter(source.Excerpt, macros[i], p.Input.Style)
			}
		}
	}
	return macros
}

// draft fills in a manuscript's live values, and reads it with its tables.
func (p *Projected) draft(m Manuscript, macros equation.Macros) (*Paper, markdown.Draft, error) {
	source, err := p.Names.Expand(markdown.Prepare(m.Source))
	if err != nil {
		return nil, markdown.Draft{}, err
	}
	// A check leaves alt text alone, and so the live values in it.
	for _, alt := range markdown.Descriptions(source.Text) {
		inAlt := func(q live.Quote) bool { return q.From > alt[0] && q.To <= alt[1] }
		source.Quotes = slices.DeleteFunc(source.Quotes, inAlt)
	}
	paper := &Paper{Source: source, Appendix: m.ID == ""}
	resources := markdown.Resources{
		ReadFile: p.Input.Folder.Beside(m.Name), Bibliography: p.Input.Bibliography, Style: p.Input.Style,
		LiveLines: liveLines(m.Source), Macros: macros,
	}
	resources.Table = func(declaration fault.Excerpt) (markdown.Cells, error) {
		t, err := p.Exhibits.Table(declaration, resources.ReadFile)
		if err != nil {
			return markdown.Cells{}, err
		}
		paper.Generated = append(paper.Generated, t)
		return markdown.Cells{Header: t.Header, Rows: t.Texts()}, nil
	}
	draft, err := markdown.Read(m.ID, source.Excerpt, resources)
	return paper, draft, err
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
