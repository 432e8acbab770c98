package pipeline

import (
	"bytes"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/memo"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/render/exhibit"
)

// kept is the live values, tables and figures of one set of results, by the text of
// their declarations. With it the preview works out only what an edit has made new.
// The zero value keeps nothing.
type kept struct {
	builder  *exhibit.Builder
	tables   *memo.Of[string, *exhibit.Table]
	figures  *memo.Of[string, *exhibit.Figure]
	drawings *memo.Of[drawingKey, figures.Drawing]
	pictures *memo.Of[drawingKey, string]
}

// drawingKey is all that a drawing rests on besides the results.
type drawingKey struct {
	declaration string
	family      *ink.Family
	width       float64
}

// keep makes a projected product, and its copies, remember what they render.
func (p *Product) keep() {
	p.kept = kept{
		builder:  p.builder(),
		tables:   new(memo.Of[string, *exhibit.Table]),
		figures:  new(memo.Of[string, *exhibit.Figure]),
		drawings: new(memo.Of[drawingKey, figures.Drawing]),
		pictures: new(memo.Of[drawingKey, string]),
	}
}

func (p *Product) builder() *exhibit.Builder {
	if p.kept.builder != nil {
		return p.kept.builder
	}
	return exhibit.NewBuilder(p.findings, p.published)
}

// table keeps no table that prints a file, since the file may have changed.
func (k kept) table(b *exhibit.Builder, declaration fault.Excerpt, readFile fileReader) (*exhibit.Table, error) {
	printsFile := false
	t, err := k.tables.Get(declaration.Text, func() (*exhibit.Table, error) {
		return b.Table(declaration, func(name string) ([]byte, error) {
			printsFile = true
			return readFile(name)
		})
	})
	if printsFile {
		k.tables.Forget(declaration.Text)
	}
	return t, err
}

// figure keeps no figure that has warnings, since those name lines.
func (k kept) figure(b *exhibit.Builder, id string, declaration fault.Excerpt) (*exhibit.Figure, error) {
	f, err := k.figures.Get(declaration.Text, func() (*exhibit.Figure, error) { return b.Figure(id, declaration) })
	if err != nil {
		return nil, err
	}
	if f.Warnings != nil {
		k.figures.Forget(declaration.Text)
	}
	here := *f
	here.ID, here.Place = id, declaration.Place(1)
	return &here, nil
}

func (p *Product) drawingKey(block *prose.Figure) drawingKey {
	return drawingKey{block.Declaration.Text, p.style.Family, p.style.TextWidth()}
}

func (p *Product) draw(block *prose.Figure, f *exhibit.Figure) (figures.Drawing, error) {
	return p.kept.drawings.Get(p.drawingKey(block), func() (figures.Drawing, error) {
		return figures.Draw(f.Figure, p.style.Family, p.style.TextWidth())
	})
}

// picture gives an address that holds a drawn figure as SVG.
func (p *Product) picture(block *prose.Figure, f *exhibit.Figure) (string, error) {
	return p.kept.pictures.Get(p.drawingKey(block), func() (string, error) {
		var svg bytes.Buffer
		err := writePicture(&svg, f, block.Picture, "svg", 0)
		return web.Embed("image/svg+xml", svg.Bytes()), err
	})
}
