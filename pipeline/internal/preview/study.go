package preview

import (
	"context"
	"io"
	"slices"
	"strings"
	"sync"

	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/study"
)

// Open returns a study to be previewed. path and settings are as for a run.
func Open(path string, settings stages.Settings) Study {
	return &builds{path: path, settings: settings}
}

// builds keeps the results of the study as it is saved, and of the last what-if,
// so that an edit of the text redoes neither.
type builds struct {
	path          string
	settings      stages.Settings
	saved, whatIf results
}

// results is a study built as far as project, with the files that it rests on.
type results struct {
	projected *stages.Projected
	cache     *cache
	set       []string
	stamps    *Stamps
	warnings  []string
}

// warnings is a Reporter that keeps only those.
type warnings struct {
	stages.Silence
	all []string
}

func (w *warnings) Warn(message string) { w.all = append(w.all, message) }

// refresh builds the results again if the settings, the study or a table has changed.
func (last *results) refresh(ctx context.Context, path string, settings stages.Settings, seen *Stamps) error {
	if last.projected != nil && slices.Equal(last.set, settings.Set) && !last.stamps.Stale() {
		seen.Include(last.stamps)
		return nil
	}
	f, err := folder.Find(path)
	if err != nil {
		seen.Note(path)
		return err
	}
	stamps, heard := new(Stamps), new(warnings)
	watched := f.Watched(func(path string) {
		stamps.Note(path)
		seen.Note(path)
	})
	in, err := stages.ReadTables(watched, settings, heard)
	if err != nil {
		return err
	}
	fitted, err := stages.Fit(ctx, in, nil, heard)
	if err != nil {
		return err
	}
	projected, err := stages.Project(ctx, fitted, heard)
	if err != nil {
		return err
	}
	*last = results{
		projected: projected, cache: &cache{builder: projected.Builder},
		set: settings.Set, stamps: stamps, warnings: heard.all,
	}
	return nil
}

// shown is documents that were rendered through a cache, and the warnings of their whole build.
type shown struct {
	*stages.Rendered
	cache    *cache
	warnings []string
}

func (s *shown) report() (web.Report, error) { return s.cache.report(s.Rendered) }

// render reads the documents afresh against the results, with the changes of a what-if if there are any.
func (b *builds) render(ctx context.Context, last *results, changed []Setting, seen *Stamps) (_ *shown, err error) {
	settings := with(b.settings, changed)
	if err := last.refresh(ctx, b.path, settings, seen); err != nil {
		return nil, err
	}
	p := *last.projected
	p.Exhibits = last.cache
	if len(changed) > 0 {
		p.Notice = strings.TrimSpace(p.Notice + " This is a what-if, with " + strings.Join(flags(settings), " ") + ".")
	}
	heard := &warnings{all: slices.Clone(last.warnings)}
	if p.Input, err = stages.ReadText(p.Input, p.Input.Folder.Watched(seen.Note), heard); err != nil {
		return nil, err
	}
	if len(p.Input.Documents) == 0 {
		return nil, p.Study.Of("documents").Errorf("the study has no documents to show; list one in documents")
	}
	rendered, err := stages.Render(ctx, &p, heard)
	return &shown{Rendered: rendered, cache: last.cache, warnings: heard.all}, err
}

// Show implements Study.
func (b *builds) Show(ctx context.Context, changed []Setting, seen *Stamps) (*View, error) {
	saved, err := b.render(ctx, &b.saved, nil, seen)
	if err != nil {
		return nil, err
	}
	now := saved
	changed = b.effective(changed, saved.Projected)
	if len(changed) > 0 {
		if now, err = b.render(ctx, &b.whatIf, changed, seen); err != nil {
			return nil, Refusal{Cause: err}
		}
	}
	view := &View{
		Settings: inUse(now.Projected), Saved: inUse(saved.Projected), Changed: changed,
		Tuned: tuned(now.Projected), Labels: labels(now.Study),
		Flags: flags(with(b.settings, changed)), Warnings: now.warnings,
	}
	view.Check = func(changed []Setting) error {
		_, err := study.Load(saved.Input.Source, with(b.settings, changed).Overrides())
		return err
	}
	view.offerDownloads(now.Rendered)
	report, err := now.report()
	if err == nil && len(changed) > 0 {
		err = markMoves(ctx, saved, now, report, view)
	}
	if err != nil {
		return nil, err
	}
	view.Page, err = web.Compose(report)
	return view, err
}

func (v *View) offerDownloads(rendered *stages.Rendered) {
	heard := new(warnings)
	assemble := sync.OnceValues(func() (*stages.Assembled, error) { return stages.Assemble(rendered, heard) })
	v.Typeset = func() ([]string, error) {
		_, err := assemble()
		return heard.all, err
	}
	v.PDF = func(w io.Writer) error {
		assembled, err := assemble()
		if err != nil {
			return err
		}
		return assembled.WriteReport(w)
	}
	v.Numbers = map[string]func(io.Writer) error{}
	for _, f := range rendered.Drawn() {
		v.Numbers[f.ID+".csv"] = f.WriteCSV
	}
}
