package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// Confine returns an error if a link takes any of some names out of a folder.
func Confine(folder string, names ...string) error {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil //nolint:nilerr // it holds no links yet, or writing there will fail
	}
	defer func() { _ = root.Close() }()
	for _, name := range names {
		if err := confine(root, name); err != nil {
			return err
		}
	}
	return nil
}

func confine(root *os.Root, name string) error {
	if _, err := root.Stat(name); err == nil || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for ; name != "."; name = path.Dir(name) {
		if _, err := root.Readlink(name); err == nil {
			return fmt.Errorf("cannot write %s: it is a link, and agulhas changes nothing outside %s; "+
				"remove the link, or write to another folder", filepath.Join(root.Name(), name), root.Name())
		}
	}
	return nil
}
