// Package output writes a run's files so that nothing is lost. One process at a
// time writes in a folder. Files go to a hidden folder first, and take their
// places only when all are whole. If the process is killed while they move, the
// next one to write there finishes the job.
//
// Every name is resolved through an os.Root, so that no link leads out of the folder.
package output

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/gofrs/flock"
)

// What a folder holds while it is being written.
const (
	lockName    = ".agulhas-lock"
	workName    = ".agulhas-work"
	newName     = workName + "/new" // files that wait for their places
	oldName     = workName + "/old" // files that have given up theirs
	journalName = workName + "/journal.json"
)

// File is a file's name, with slashes and relative to its folder, and its digest.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Reporter is told of a wait, and of what was done besides writing.
type Reporter interface {
	Note(message string)
	Warn(message string)
}

// Batch is the files of one run. Write is safe for concurrent use.
type Batch struct {
	folder   string
	made     []string // the folders that Begin made, deepest first
	lock     *flock.Flock
	root     *os.Root
	reporter Reporter

	mu    sync.Mutex
	files []File
}

// Begin waits its turn at a folder, finishes any commit that was cut short
// there, and starts a batch. Close must follow.
func Begin(ctx context.Context, folder string, r Reporter) (_ *Batch, err error) {
	b := &Batch{folder: filepath.Clean(folder), reporter: r}
	for dir := b.folder; !exists(dir) && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		b.made = append(b.made, dir)
	}
	if err := Confine(b.folder, lockName, workName); err != nil {
		return nil, err
	}
	if b.lock, err = lock(ctx, b.folder, r); err == nil {
		b.root, err = os.OpenRoot(b.folder)
	}
	if err != nil {
		err = fmt.Errorf("cannot write in %s: %w; choose another folder", folder, Cause(err))
	} else {
		err = b.resume()
	}
	if err != nil {
		b.Close()
		return nil, err
	}
	return b, nil
}

// Settle finishes or discards the work of a process that was killed in a folder, if there is any.
func Settle(ctx context.Context, folder string, r Reporter) error {
	if _, err := os.Lstat(filepath.Join(folder, workName)); err != nil {
		return nil //nolint:nilerr // there is nothing to finish
	}
	b, err := Begin(ctx, folder, r)
	if err == nil {
		b.Close()
	}
	return err
}

// Close discards whatever has not been committed, and frees the folder.
func (b *Batch) Close() {
	if b.root != nil {
		if !b.has(journalName) {
			_ = b.root.RemoveAll(workName) // the next batch takes what cannot go now
		}
		_ = b.root.Close()
	}
	if b.lock != nil {
		unlock(b.lock)
	}
	for _, dir := range b.made {
		_ = os.Remove(dir) // which succeeds only if it is empty
	}
}

// Write stages a file.
func (b *Batch) Write(name string, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("%s would lie outside the output folder", name)
	}
	file, err := b.create(path.Join(newName, name))
	if err != nil {
		return b.failed(err)
	}
	digest := sha256.New()
	const bufferSize = 32 << 10
	buffered := bufio.NewWriterSize(io.MultiWriter(file, digest), bufferSize)
	contentErr := write(buffered)
	// A failed write fails the flush too, so the disk's fault is told from the content's.
	if err := errors.Join(buffered.Flush(), file.Close()); err != nil {
		return b.failed(err)
	}
	if contentErr != nil {
		return contentErr
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.files = append(b.files, File{name, hex.EncodeToString(digest.Sum(nil))})
	return nil
}

// WriteBytes stages a file that is already in memory.
func (b *Batch) WriteBytes(name string, content []byte) error {
	return b.Write(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func (b *Batch) create(name string) (*os.File, error) {
	const afresh = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	file, err := b.root.OpenFile(name, afresh, 0o666)
	if !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	if err := b.root.MkdirAll(path.Dir(name), 0o777); err != nil {
		return nil, err
	}
	return b.root.OpenFile(name, afresh, 0o666)
}

func (b *Batch) has(name string) bool {
	_, err := b.root.Lstat(name)
	return err == nil
}

// shown is a name as messages give it.
func (b *Batch) shown(name string) string { return filepath.Join(b.folder, filepath.FromSlash(name)) }

func (b *Batch) failed(err error) error {
	return fmt.Errorf("cannot write in %s: %w; the earlier files there are as they were", b.folder, Cause(err))
}

// Cause strips the operation and path from a file system's error.
func Cause(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return Cause(path.Err)
	}
	if link, ok := errors.AsType[*os.LinkError](err); ok {
		return Cause(link.Err)
	}
	return err
}

// Digest returns the SHA-256 of what r holds.
func Digest(r io.Reader) (string, error) {
	digest := sha256.New()
	_, err := io.Copy(digest, r)
	return hex.EncodeToString(digest.Sum(nil)), err
}
