package pipeline

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/inspect"
	"agulhas/pipeline/internal/stages"
)

// Inspect says what some files were taken to be and what was left out, and
// summarises each quantity by year. Given a study, it does so for all its tables.
func Inspect(w io.Writer, names []string, o TableOptions, asCSV bool, r Reporter) error {
	if len(names) == 1 && isStudy(names[0]) {
		if asCSV || !reflect.ValueOf(o).IsZero() {
			return errors.New("a study says how its own tables are read, and takes no flags here; " +
				"agulhas run writes its results as CSV")
		}
		return inspectStudy(w, names[0], r)
	}
	l, err := o.find(names)
	if err != nil {
		return err
	}
	t, err := l.read(r, o.Derive)
	if err != nil {
		// Projections may lack single values, so try again as those. Only a draw beside each simulation confirms it.
		l.data.Projections = true
		projections, projectionsErr := l.read(r, o.Derive)
		if projectionsErr != nil || projections.Draw == nil {
			return err
		}
		t = projections
	}
	if asCSV {
		inspect.Describe(t, r.Note)
		_, err = w.Write(inspect.TableCSV(t))
		return err
	}
	return inspect.WriteTable(w, t)
}

func isStudy(name string) bool {
	info, err := os.Stat(name)
	return err == nil && (info.IsDir() || strings.EqualFold(filepath.Ext(name), ".toml"))
}

// inspectStudy reads the tables alone, since the documents may not be written yet.
func inspectStudy(w io.Writer, path string, r Reporter) error {
	f, err := folder.Find(path)
	if err != nil {
		return err
	}
	in, err := stages.ReadTables(f, stages.Settings{}, staged{r})
	if err != nil {
		return err
	}
	for _, d := range in.Study.Data {
		fmt.Fprintf(w, "\n[data.%s]\n", d.ID)
		if err := inspect.WriteTable(w, in.Tables[d]); err != nil {
			return err
		}
	}
	return nil
}
