package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/url"
	"regexp"
	"slices"
	"sync"

	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/preview"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/study"
)

// PreviewOptions says what is previewed, and where.
type PreviewOptions struct {
	StudyOptions
	// Port is 0 for any free one. Nil means the usual one, if that is free.
	Port *int
	// Ready is given the page's address, once it can be opened.
	Ready func(address string)
}

const usualPort = 8714

// Preview serves the study's page on this machine until the context ends. It writes nothing.
func Preview(ctx context.Context, o PreviewOptions, r Reporter) error {
	if _, err := findStudy(o.Path); err != nil {
		return err
	}
	port := *cmp.Or(o.Port, new(usualPort))
	listener, err := preview.Listen(ctx, port)
	if err != nil && o.Port == nil {
		listener, err = preview.Listen(ctx, 0)
	}
	if err != nil {
		return fmt.Errorf("cannot use port %d: %w; choose another with --port, or 0 for any free one",
			port, output.Cause(err))
	}
	if o.Ready != nil {
		o.Ready("http://" + listener.Addr().String() + "/")
	}
	return preview.New(&previewer{options: o.StudyOptions}, r.Warn).Serve(ctx, listener)
}

// previewer keeps the results of the study as it is saved, and of the last what-if,
// so that an edit of the text redoes neither.
type previewer struct {
	options       StudyOptions
	saved, whatIf results
}

// results is a study built as far as project, with the files that it rests on.
type results struct {
	product  *Product
	set      []string
	stamps   *preview.Stamps
	warnings []string
}

// warnings is a Reporter that keeps only those.
type warnings struct {
	silence
	all []string
}

func (w *warnings) Warn(message string) { w.all = append(w.all, message) }

// refresh builds the results again if the settings, the study or a table has changed.
func (last *results) refresh(ctx context.Context, o StudyOptions, seen *preview.Stamps) error {
	if last.product != nil && slices.Equal(last.set, o.Set) && !last.stamps.Stale() {
		seen.Include(last.stamps)
		return nil
	}
	f, err := findStudy(o.Path)
	if err != nil {
		seen.Note(o.Path)
		return err
	}
	stamps, heard := new(preview.Stamps), new(warnings)
	f.opening = func(path string) {
		stamps.Note(path)
		seen.Note(path)
	}
	in, err := readStudy(f, o, heard)
	if err != nil {
		return err
	}
	if err := in.readTables(heard); err != nil {
		return err
	}
	p := &Product{input: in, reached: Read}
	if err := p.advance(ctx, Project, heard); err != nil {
		return err
	}
	p.keep()
	*last = results{p, o.Set, stamps, heard.all}
	return nil
}

// rendered reads the documents afresh against the results.
func (last *results) rendered(ctx context.Context, o StudyOptions, seen *preview.Stamps) (*Product, []string, error) {
	if err := last.refresh(ctx, o, seen); err != nil {
		return nil, nil, err
	}
	p, in := *last.product, *last.product.input
	p.input, in.folder = &in, in.folder.again(seen.Note)
	heard := &warnings{all: slices.Clone(last.warnings)}
	if err := in.readText(heard); err != nil {
		return nil, nil, err
	}
	if len(in.documents) == 0 {
		return nil, nil, in.study.Of("documents").Errorf("the study has no documents to show; list one in documents")
	}
	err := p.advance(ctx, Render, heard)
	return &p, heard.all, err
}

// Show implements preview.Study.
func (v *previewer) Show(ctx context.Context, changed []preview.Setting, seen *preview.Stamps) (*preview.View, error) {
	saved, warned, err := v.saved.rendered(ctx, v.options, seen)
	if err != nil {
		return nil, err
	}
	p := saved
	if len(changed) > 0 {
		if p, warned, err = v.whatIf.rendered(ctx, v.options.with(changed), seen); err != nil {
			return nil, preview.Refusal{Cause: err}
		}
		p.whatIf = StudyOptions{}.with(changed).Set
	}
	view := &preview.View{Settings: saved.numericSettings(), Changed: changed, Warnings: warned}
	view.Check = func(changed []preview.Setting) error {
		_, err := study.Load(saved.source, v.options.with(changed).overrides())
		return err
	}
	for _, tuning := range p.findings.Tunings {
		if !tuning.Given {
			view.Tuned = append(view.Tuned, tuning.Tune.Setting)
		}
	}
	p.offerDownloads(view)
	report, err := p.webReport(linkNumbers)
	if err == nil && len(changed) > 0 {
		err = p.markMoves(ctx, saved, report, view)
	}
	if err != nil {
		return nil, err
	}
	view.Page, err = web.Compose(report)
	return view, err
}

func (o StudyOptions) with(changed []preview.Setting) StudyOptions {
	o.Set = slices.Clone(o.Set)
	for _, s := range changed {
		o.Set = append(o.Set, s.Assignment())
		switch s.Key { // whose flags would win over --set
		case "seed":
			o.Seed = nil
		case "simulations":
			o.Simulations = nil
		}
	}
	return o
}

// plainKey matches a key that needs no quoting in any shell.
var plainKey = regexp.MustCompile(`^[\pL\pN_.-]+$`)

// numericSettings lists the single numbers of the study, tuned ones among them.
func (p *Product) numericSettings() []preview.Setting {
	all := []preview.Setting{
		{Key: "seed", Value: fmt.Sprint(p.study.Seed)},
		{Key: "simulations", Value: fmt.Sprint(p.findings.Projector.Simulations)},
	}
	for _, s := range p.study.Settings {
		listed := s.Key == "seed" || s.Key == "simulations"
		if len(s.Numbers) == 1 && plainKey.MatchString(s.Key) && !listed && s.Key != "format" {
			all = append(all, preview.Setting{Key: s.Key, Value: preview.Number(s.Numbers[0])})
		}
	}
	return all
}

func linkNumbers(f *exhibit.Figure) (address, file string, err error) {
	return "/numbers/" + url.PathEscape(f.ID) + ".csv", f.ID + ".csv", nil
}

func (p *Product) offerDownloads(view *preview.View) {
	view.Typeset = sync.OnceValues(func() ([]string, error) {
		heard := new(warnings)
		err := p.advance(context.Background(), Assemble, heard)
		return heard.all, err
	})
	view.PDF = func(w io.Writer) error {
		if _, err := view.Typeset(); err != nil {
			return err
		}
		return p.WriteReport(w)
	}
	view.Numbers = map[string]func(io.Writer) error{}
	for _, f := range p.figures() {
		view.Numbers[f.ID+".csv"] = f.WriteCSV
	}
}
