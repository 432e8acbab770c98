package stages

import (
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/numeral"
	"agulhas/internal/tablefile"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/style"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// Settings are those that replace the study's own.
type Settings struct {
	Seed        *int64
	Simulations *int
	Set         []string // KEY=VALUE
}

// Overrides gives them in the order that they apply.
func (o Settings) Overrides() (all []study.Override) {
	for _, assignment := range o.Set {
		all = append(all, study.Override{Assignment: assignment, Flag: "--set " + assignment})
	}
	if o.Seed != nil {
		all = append(all, study.Override{Assignment: fmt.Sprint("seed=", *o.Seed), Flag: "--seed"})
	}
	if o.Simulations != nil {
		all = append(all, study.Override{Assignment: fmt.Sprint("simulations=", *o.Simulations), Flag: "--simulations"})
	}
	return all
}

// Input is a study and all that it names.
type Input struct {
	Folder *folder.Folder
	Source fault.Excerpt // of the study
	// Study is as it is written, before any tuning.
	Study  *study.Study
	Tables estimates.Tables

	// No result rests on the rest.
	Documents    []Manuscript
	Bibliography *bibtex.Bibliography
	Style        *style.Style
}

// Manuscript is a document as its author wrote it.
type Manuscript struct {
	ID, Name string
	Source   fault.Excerpt
}

// Read reads a study, its tables and its text, and reports the faults of them all.
func Read(f *folder.Folder, settings Settings, r Reporter) (*Input, error) {
	in, err := readStudy(f, settings, r)
	if err != nil {
		return nil, err
	}
	var faults fault.List
	faults.Add(in.readTables(r))
	faults.Add(in.readText(r))
	return in, faults.Err()
}

// ReadTables is Read without the text, which may not have been written yet.
func ReadTables(f *folder.Folder, settings Settings, r Reporter) (*Input, error) {
	in, err := readStudy(f, settings, r)
	if err != nil {
		return nil, err
	}
	return in, in.readTables(r)
}

// ReadText gives the same study and tables, with the text as it now stands in a folder.
func ReadText(in *Input, f *folder.Folder, r Reporter) (*Input, error) {
	again := &Input{Folder: f, Source: in.Source, Study: in.Study, Tables: in.Tables}
	return again, again.readText(r)
}

func readStudy(f *folder.Folder, settings Settings, r Reporter) (in *Input, err error) {
	if f.BuiltIn {
		r.Begin("read", "the built-in example, since there is no "+folder.StudyName+" here")
	} else {
		r.Begin("read", f.Shown(f.StudyFile))
	}
	in = &Input{Folder: f, Tables: estimates.Tables{}}
	if in.Source, err = f.Text(f.StudyFile, r.Warn); err != nil {
		return nil, err
	}
	in.Study, err = study.Load(in.Source, settings.Overrides())
	return in, err
}

func (in *Input) readTables(r Reporter) error {
	tables, err := parallel.Map(in.Study.Data, in.readTable)
	if err != nil {
		return err
	}
	for i, d := range in.Study.Data {
		t := tables[i]
		if d.Joined != nil {
			if t, err = estimates.Join(d, in.Tables.Source(d.Joined)); err != nil {
				return d.Of("join").Errorf("data %s: %w", d.ID, err)
			}
		}
		in.Tables[d] = t
		first, last, draws := t.Extent()
		years := numeral.Span(first, last)
		if last == quantity.NoYear {
			years = "no years"
		}
		r.Note(fmt.Sprintf("%s: %s, %s", d.ID, numeral.Count(draws, "draw"), years))
		for _, note := range t.Notes {
			r.Note(d.ID + ": left out: " + note)
		}
		for _, warning := range t.Warnings {
			r.Warn(warning)
		}
	}
	for _, warning := range append(in.Tables.UnitWarnings(in.Study), in.Study.ModelWarnings()...) {
		r.Warn(warning)
	}
	return in.Tables.CheckMentions(in.Study)
}

// readTable reads a table that has files of its own.
func (in *Input) readTable(d *study.Data) (*estimates.Table, error) {
	if d.Joined != nil {
		return nil, nil
	}
	var files []tablefile.File
	var faults fault.List
	add := func(key, quantity string, names []string) {
		for _, name := range names {
			if err := in.Folder.Record(name); err != nil {
				faults.Add(d.Of(key).Errorf("%w", err))
			}
			open := func() (io.ReadCloser, error) { return in.Folder.Open(name) }
			files = append(files, tablefile.File{Name: in.Folder.Shown(name), Quantity: quantity, Open: open})
		}
	}
	add("file", "", d.Files)
	for _, q := range slices.Sorted(maps.Keys(d.QuantityFiles)) {
		add("files."+q, q, d.QuantityFiles[q])
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	t, err := estimates.Read(d, files)
	if err != nil {
		return nil, d.Of("").Errorf("data %s:\n%w", d.ID, err)
	}
	return t, nil
}

func (in *Input) readText(r Reporter) error {
	var faults fault.List
	faults.Add(in.readDocuments(r))
	faults.Add(in.readBibliography(r))
	faults.Add(in.readStyle(r))
	return faults.Err()
}

func (in *Input) readDocuments(r Reporter) error {
	var faults fault.List
	for _, name := range in.Study.Documents {
		base := path.Base(strings.ReplaceAll(name, `\`, "/"))
		id := strings.TrimSuffix(base, path.Ext(base))
		source, err := in.Folder.Text(name, r.Warn)
		clashes := func(m Manuscript) bool { return strings.EqualFold(m.ID, id) }
		if err == nil && slices.ContainsFunc(in.Documents, clashes) {
			err = fmt.Errorf("two documents are named %s, and their outputs would clash; rename one", id)
		}
		if err == nil {
			err = study.CheckFileName(id)
		}
		if err != nil {
			faults.Add(in.Study.Of("documents").Errorf("%w", err))
		}
		for _, warning := range catalogue.Cautions(source) {
			r.Warn(warning)
		}
		in.Documents = append(in.Documents, Manuscript{ID: id, Name: name, Source: source})
	}
	return faults.Err()
}

func (in *Input) readBibliography(r Reporter) (err error) {
	var sources []fault.Excerpt
	for _, name := range in.Study.Bibliography {
		if name == "" {
			continue
		}
		source, err := in.Folder.Text(name, r.Warn)
		if err != nil {
			return in.Study.Of("bibliography").Errorf("%w", err)
		}
		sources = append(sources, source)
	}
	if sources != nil {
		in.Bibliography, err = bibtex.Parse(sources...)
	}
	return err
}

func (in *Input) readStyle(r Reporter) (err error) {
	var source fault.Excerpt // an empty style is the series' own
	if in.Study.Style != "" {
		if source, err = in.Folder.Text(in.Study.Style, r.Warn); err != nil {
			return in.Study.Of("style").Errorf("%w", err)
		}
	}
	in.Style, err = style.Parse(source, in.Folder.Beside(in.Study.Style))
	return err
}
