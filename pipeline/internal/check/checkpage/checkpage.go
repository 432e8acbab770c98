// Package checkpage shows a comparison with the baseline as one HTML page that
// needs no other file.
package checkpage

import (
	"bytes"
	"cmp"
	_ "embed" // for the template
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"time"

	"agulhas/figures"
	"agulhas/internal/typeset/ink"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/numeric/parallel"
)

//go:embed page.html
var source string

// Recognises says whether a file is such a page.
func Recognises(text []byte) bool {
	const opening = 500 // bytes
	return bytes.Contains(text[:min(len(text), opening)], []byte(`<meta name="generator" content="agulhas">`))
}

// section is a figure that did not pass, with its pictures.
type section struct {
	*baseline.Item
	Pictures []picture
	Thinned  bool // it has a cloud, of which only some points are drawn
}

type picture struct {
	Title string
	SVG   template.URL
	Fault error
}

// Front is the head of the page, as plain text. Title and Notice may be empty.
type Front struct {
	Title, Notice string
	Checked       time.Time
}

// Write writes the page. family and width are those of the documents' text.
func Write(w io.Writer, front Front, r *baseline.Report, family *ink.Family, width float64) error {
	causes := changesOf(r.Causes)
	page, err := template.New("page").Funcs(template.FuncMap{
		"notable": notable, "address": address, "blank": blank, "changes": causes.holding, "titled": titled,
	}).Parse(source)
	if err != nil {
		return err
	}
	sections, err := parallel.Map(notable(r.Figures), func(item *baseline.Item) (section, error) {
		s := section{Item: item}
		for _, view := range views(item) {
			s.Pictures = append(s.Pictures, draw(view, family, width))
			for _, panel := range view.Panels {
				s.Thinned = s.Thinned || slices.ContainsFunc(panel.Series, isCloud)
			}
		}
		return s, nil
	})
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Front
		*baseline.Report
		Changes  changes
		Sections []section
	}{front, r, causes, sections})
}

// titled returns a copy of an item with a Title that says what kind of thing it is.
func titled(kind string, item baseline.Item) *baseline.Item {
	item.Title = cmp.Or(item.Title, kind+" "+item.ID)
	return &item
}

// blank reports whether a passage has no words.
func blank(pieces []baseline.Piece) bool {
	return !slices.ContainsFunc(pieces, func(p baseline.Piece) bool { return p.Text != "" })
}

func isCloud(s figures.Series) bool { return s.Kind == figures.Cloud }

// draw keeps a figure's fault for the page, since an old figure that today's
// fonts cannot set should not hide the verdicts.
func draw(v view, family *ink.Family, width float64) picture {
	var svg bytes.Buffer
	drawing, err := figures.Draw(v.Figure, family, width)
	if err == nil {
		err = ink.WriteSVG(&svg, drawing.Picture)
	}
	return picture{Title: v.title, SVG: dataURL("image/svg+xml", svg.Bytes()), Fault: err}
}

// notable leaves out what is the same, or within noise, unless it has gained points beyond its axes.
func notable(items []*baseline.Item) []*baseline.Item {
	return slices.DeleteFunc(slices.Clone(items), func(i *baseline.Item) bool {
		return (i.Verdict == baseline.Same || i.Verdict == baseline.Noise) && i.Beyond == nil
	})
}

// address holds an image, which has been read as PNG or JPEG.
func address(image *baseline.Image) template.URL {
	if bytes.HasPrefix(image.File, []byte("\x89PNG")) {
		return dataURL("image/png", image.File)
	}
	return dataURL("image/jpeg", image.File)
}

func dataURL(mediaType string, content []byte) template.URL {
	return template.URL("data:" + mediaType + ";base64," + base64.StdEncoding.EncodeToString(content))
}
