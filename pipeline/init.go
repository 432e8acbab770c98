package pipeline

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/stages"
	"agulhas/templates"
)

// Init writes the example, or the smallest useful study, into a folder. It
// writes nothing if any of its files is there already.
func Init(dir string, minimal bool) error {
	if minimal {
		return writeStudy(dir, templates.Minimal)
	}
	return writeStudy(dir, folder.Example...)
}

// InitStock is Init for a study of one stock: a Schaefer model, fitted to invented data, and two harvest rules.
func InitStock(dir string) error { return writeStudy(dir, templates.Stock) }

func writeStudy(dir string, sources ...fs.FS) error {
	out, err := output.Begin(context.Background(), dir, stages.Silence{})
	if err != nil {
		return err
	}
	defer out.Close()
	for _, files := range sources {
		err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			path := filepath.Join(dir, name)
			if _, err := os.Lstat(path); err == nil {
				return fmt.Errorf("%s exists, and init never overwrites; choose another folder", path)
			}
			content, err := fs.ReadFile(files, name)
			if err != nil {
				return err
			}
			return out.WriteBytes(name, content)
		})
		if err != nil {
			return err
		}
	}
	return out.Add()
}
