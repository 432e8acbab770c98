package preview

import (
	"net/url"

	"agulhas/figures"
	"agulhas/internal/fault"
	"agulhas/internal/memo"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/webpage"
)

// cache is the tables and figures of one set of results, by the text of their
// declarations. With it the preview works out only what an edit has made new.
type cache struct {
	builder  *exhibit.Builder
	tables   memo.Of[string, *exhibit.Table]
	figures  memo.Of[string, *exhibit.Figure]
	drawings memo.Of[drawingKey, figures.Drawing]
	pictures memo.Of[drawingKey, string]
}

// drawingKey is all that a drawing rests on besides the results.
type drawingKey struct {
	declaration string
	family      *ink.Family
	width       float64
}

// Table keeps no table that prints a file, since the file may have changed.
func (c *cache) Table(declaration fault.Excerpt, readFile folder.Reader) (*exhibit.Table, error) {
	printsFile := false
	t, err := c.tables.Get(declaration.Text, func() (*exhibit.Table, error) {
		return c.builder.Table(declaration, func(name string) ([]byte, error) {
			printsFile = true
			return readFile(name)
		})
	})
	if printsFile {
		c.tables.Forget(declaration.Text)
	}
	return t, err
}

// Figure keeps no figure that has warnings, since those name lines.
func (c *cache) Figure(id string, declaration fault.Excerpt) (*exhibit.Figure, error) {
	f, err := c.figures.Get(declaration.Text, func() (*exhibit.Figure, error) { return c.builder.Figure(id, declaration) })
	if err != nil {
		return nil, err
	}
	if f.Warnings != nil {
		c.figures.Forget(declaration.Text)
	}
	here := *f
	here.ID, here.Place = id, declaration.Place(1)
	return &here, nil
}

// Draw implements stages.Exhibits.
func (c *cache) Draw(f *exhibit.Figure, family *ink.Family, textWidth float64) (figures.Drawing, error) {
	return c.drawings.Get(drawingKey{f.Declaration, family, textWidth}, func() (figures.Drawing, error) {
		return c.builder.Draw(f, family, textWidth)
	})
}

// report is the page of some documents that were rendered through the cache. The server offers each figure's numbers.
func (c *cache) report(rendered *stages.Rendered) (web.Report, error) {
	look := rendered.Input.Style
	return webpage.Report(rendered, func(f *exhibit.Figure, p ink.Picture) (web.Drawing, error) {
		picture, err := c.pictures.Get(drawingKey{f.Declaration, look.Family, look.TextWidth()}, func() (string, error) {
			return webpage.EmbedPicture(f, p)
		})
		return web.Drawing{Picture: picture, Numbers: "/numbers/" + url.PathEscape(f.ID) + ".csv", File: f.ID + ".csv"}, err
	})
}
