package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Replace writes one file whole, or leaves the earlier one as it was. If the
// path is a link to a file that exists, that file is written. Once no other
// process is writing there, refusal is asked for a reason not to.
func Replace(ctx context.Context, path string, content []byte, refusal func() error, r Reporter) error {
	target := path
	if _, err := os.Readlink(path); err == nil {
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return fmt.Errorf("cannot write %s: it is a link that leads to no file; remove it", path)
		}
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
