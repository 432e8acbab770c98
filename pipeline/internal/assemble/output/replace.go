package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Replace writes one file whole, or leaves the earlier one as it was. If the
// path is a link, its target is written. Once no other process is writing
// there, refusal is asked for a reason not to.
func Replace(ctx context.Context, path string, content []byte, refusal func() error, r Reporter) error {
	target, err := follow(path)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, Cause(err))
	}
	b, err := Begin(ctx, filepath.Dir(target), r)
	if err != nil {
		return err
	}
	defer b.Close()
	if err := refusal(); err != nil {
		return err
	}
	if err := b.replace(filepath.Base(target), content); err != nil {
		return b.failed(err)
	}
	return nil
}

// replace gives a name its content in one step.
func (b *Batch) replace(name string, content []byte) error {
	const draft = workName + "/draft"
	file, err := b.create(draft)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return b.rename(draft, name)
}

// follow returns the path at the end of a chain of links, which need not exist.
func follow(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // it is no link
		}
		if !filepath.IsAbs(target) {
			// A target that starts with .. is relative to where the link really is.
			dir, err := filepath.EvalSymlinks(filepath.Dir(path))
			if err != nil {
				return "", err
			}
			target = filepath.Join(dir, target)
		}
		path = target
	}
	return "", errors.New("its links go round in a circle; remove it")
}
