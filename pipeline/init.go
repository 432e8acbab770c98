package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"agulhas/pipeline/internal/assemble/output"
	"agulhas/templates"
)

// Init writes the example, or the smallest useful study, into a folder. It
// writes nothing if any of its files is there already.
func Init(dir string, minimal bool) error {
	sources := example
	if minimal {
		sources = []fs.FS{templates.Minimal}
	}
	var paths []string
	for _, files := range sources {
		err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			path := filepath.Join(dir, name)
			if _, err := os.Lstat(path); err == nil {
				return fmt.Errorf("%s exists, and init never overwrites; choose another folder", path)
			}
			paths = append(paths, path)
			return nil
		})
		if err != nil {
			return err
		}
	}
	for _, files := range sources {
		if err := os.CopyFS(dir, files); err != nil {
			for _, path := range paths {
				if !errors.Is(err, fs.ErrExist) { // else someone else is writing here too
					_ = os.Remove(path)
				}
			}
			return fmt.Errorf("cannot write in %s: %w", dir, output.Cause(err))
		}
	}
	return nil
}
