package pipeline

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
	"agulhas/pipeline/internal/numeric/parallel"
	"agulhas/pipeline/internal/render/catalogue"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// input is a study and all that it names.
type input struct {
	folder *folder
	source fault.Excerpt // of the study
	// study has its tuned settings, once they are found, and untuned never does.
	study, untuned *study.Study
	tables         estimates.Tables
	documents      []manuscript
	bibliography   *bibtex.Bibliography
	style          *style.Style
}

// manuscript is a document as its author wrote it.
type manuscript struct {
	id, name string
	source   fault.Excerpt
}

func read(o StudyOptions, r Reporter) (*input, error) {
	f, err := findStudy(o.Path)
	if err != nil {
		return nil, err
	}
	in, err := readStudy(f, o, r)
	if err != nil {
		return nil, err
	}
	var faults fault.List
	faults.Add(in.readTables(r))
	faults.Add(in.readText(r))
	return in, faults.Err()
}

func readStudy(f *folder, o StudyOptions, r Reporter) (in *input, err error) {
	if f.builtIn {
		r.Begin(Read, "the built-in example, since there is no "+studyName+" here")
	} else {
		r.Begin(Read, f.shown(f.studyFile))
	}
	in = &input{folder: f, tables: estimates.Tables{}}
	if in.source, err = f.text(f.studyFile, r); err != nil {
		return nil, err
	}
	in.study, err = study.Load(in.source, o.overrides())
	in.untuned = in.study
	return in, err
}

// readText reads all that no result rests on.
func (in *input) readText(r Reporter) error {
	var faults fault.List
	faults.Add(in.readDocuments(r))
	faults.Add(in.readBibliography(r))
	faults.Add(in.readStyle(r))
	return faults.Err()
}

func (o StudyOptions) overrides() (all []study.Override) {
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

func (in *input) readTables(r Reporter) error {
	tables, err := parallel.Map(in.study.Data, in.readTable)
	if err != nil {
		return err
	}
	for i, d := range in.study.Data {
		t := tables[i]
		if d.Joined != nil {
			if t, err = estimates.Join(d, in.tables.Source(d.Joined)); err != nil {
				return d.Of("join").Errorf("data %s: %w", d.ID, err)
			}
		}
		in.tables[d] = t
		first, last, draws := t.Extent()
		years := numeral.Span(first, last)
		if last == quantity.NoYear {
			years = "no years"
		}
		r.Note(fmt.Sprintf("%s: %s, %s", d.ID, count(draws, "draw"), years))
		for _, warning := range t.Warnings {
			r.Warn(warning)
		}
	}
	in.warnOfUnits(r)
	return in.tables.CheckMentions(in.study)
}

// warnOfUnits compares the amounts of any tables that the study uses together.
func (in *input) warnOfUnits(r Reporter) {
	var together [][]*study.Data
	var said []string
	for _, d := range in.study.Data {
		together, said = append(together, d.Joined), append(said, in.tables[d].Warnings...)
	}
	for _, f := range in.study.Fits {
		together = append(together, f.Data)
	}
	for _, s := range in.study.Scenarios {
		together = append(together, s.Data)
	}
	for i, data := range together {
		same := func(earlier []*study.Data) bool { return slices.Equal(earlier, data) }
		if len(data) < 2 || slices.ContainsFunc(together[:i], same) {
			continue
		}
		for _, warning := range in.tables.Source(data).UnitWarnings() {
			if !slices.Contains(said, warning) {
				said = append(said, warning)
				r.Warn(warning)
			}
		}
	}
}

// readTable reads a table that has files of its own.
func (in *input) readTable(d *study.Data) (*estimates.Table, error) {
	if d.Joined != nil {
		return nil, nil
	}
	var files []tablefile.File
	var faults fault.List
	add := func(key, quantity string, names []string) {
		for _, name := range names {
			if err := in.folder.record(name); err != nil {
				faults.Add(d.Of(key).Errorf("%w", err))
			}
			open := func() (io.ReadCloser, error) { return in.folder.open(name) }
			files = append(files, tablefile.File{Name: in.folder.shown(name), Quantity: quantity, Open: open})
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

func (in *input) readDocuments(r Reporter) error {
	var faults fault.List
	for _, name := range in.study.Documents {
		base := path.Base(strings.ReplaceAll(name, `\`, "/"))
		id := strings.TrimSuffix(base, path.Ext(base))
		source, err := in.folder.text(name, r)
		clashes := func(m manuscript) bool { return strings.EqualFold(m.id, id) }
		if err == nil && slices.ContainsFunc(in.documents, clashes) {
			err = fmt.Errorf("two documents are named %s, and their outputs would clash; rename one", id)
		}
		if err == nil {
			err = study.CheckFileName(id)
		}
		if err != nil {
			faults.Add(in.study.Of("documents").Errorf("%w", err))
		}
		for _, warning := range catalogue.Cautions(source) {
			r.Warn(warning)
		}
		in.documents = append(in.documents, manuscript{id, name, source})
	}
	return faults.Err()
}

func (in *input) readBibliography(r Reporter) error {
	if in.study.Bibliography == "" {
		return nil
	}
	source, err := in.folder.text(in.study.Bibliography, r)
	if err != nil {
		return in.study.Of("bibliography").Errorf("%w", err)
	}
	in.bibliography, err = bibtex.Parse(source)
	return err
}

func (in *input) readStyle(r Reporter) (err error) {
	var source fault.Excerpt // an empty style is the series' own
	if in.study.Style != "" {
		if source, err = in.folder.text(in.study.Style, r); err != nil {
			return in.study.Of("style").Errorf("%w", err)
		}
	}
	in.style, err = style.Parse(source, in.folder.beside(in.study.Style))
	return err
}
