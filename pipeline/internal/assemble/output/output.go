// Package output writes a run's files so that nothing is lost. Files go to a
// staging folder first, and take their places only when all are whole.
package output

import (
	"bufio"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// File is a file's name, with slashes and relative to its folder, and its digest.
type File struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Batch is the files of one run. Write is safe for concurrent use.
type Batch struct {
	folder, staging string
	madeFolder      bool
	mu              sync.Mutex
	files           []File
}

const stagingPrefix = ".agulhas-"

// Begin starts a batch for a folder. Close must follow.
func Begin(folder string) (*Batch, error) {
	_, err := os.Stat(folder)
	b := &Batch{folder: folder, madeFolder: errors.Is(err, fs.ErrNotExist)}
	if err = os.MkdirAll(folder, 0o777); err == nil {
		b.staging, err = os.MkdirTemp(folder, stagingPrefix)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w; choose another folder", folder, Cause(err))
	}
	return b, nil
}

// Close discards whatever has not been committed.
func (b *Batch) Close() {
	if b.staging != "" {
		_ = os.RemoveAll(b.staging) // a later run sweeps up what cannot go now
	}
	if b.madeFolder {
		_ = os.Remove(b.folder) // which succeeds only if it is empty
	}
}

// sweep removes the staging folders of runs that were killed, unless one may
// still be at work or holds earlier outputs.
func (b *Batch) sweep() {
	entries, _ := os.ReadDir(b.folder)
	for _, e := range entries {
		path := filepath.Join(b.folder, e.Name())
		info, err := e.Info()
		if err != nil || !strings.HasPrefix(e.Name(), stagingPrefix) || time.Since(info.ModTime()) < time.Hour {
			continue
		}
		if inside, _ := os.ReadDir(path); len(inside) == 1 && inside[0].Name() == "new" {
			_ = os.RemoveAll(path)
		}
	}
}

func (b *Batch) staged(name string) string {
	return filepath.Join(b.staging, "new", filepath.FromSlash(name))
}

// Write stages a file.
func (b *Batch) Write(name string, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("%s would lie outside the output folder", name)
	}
	path := b.staged(name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return b.failed(err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return b.failed(err)
	}
	digest := sha256.New()
	buffered := bufio.NewWriterSize(io.MultiWriter(file, digest), 1<<15)
	fault := write(buffered)
	// A failed write fails the flush too, so the disk's fault is told from the content's.
	if err := errors.Join(buffered.Flush(), file.Close()); err != nil {
		return b.failed(err)
	}
	if fault != nil {
		return fault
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

func (b *Batch) failed(err error) error {
	return fmt.Errorf("cannot write in %s: %w; the earlier files there are as they were", b.folder, Cause(err))
}

// Files lists what has been staged, by name.
func (b *Batch) Files() []File {
	return slices.SortedFunc(slices.Values(b.files), func(x, y File) int { return strings.Compare(x.Name, y.Name) })
}

// Cause strips the operation and path from a file system's error.
func Cause(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	if link, ok := errors.AsType[*os.LinkError](err); ok {
		return link.Err
	}
	return err
}

// Digest returns the SHA-256 of what r holds.
func Digest(r io.Reader) (string, error) {
	digest := sha256.New()
	_, err := io.Copy(digest, r)
	return hex.EncodeToString(digest.Sum(nil)), err
}

// Replace writes one file whole, or leaves the earlier one as it was.
func Replace(path string, content []byte) error {
	b, err := Begin(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer b.Close()
	file, err := os.Create(filepath.Join(b.staging, "file"))
	if err == nil {
		_, err = file.Write(content)
		err = errors.Join(err, file.Sync(), file.Close())
	}
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return b.failed(err)
	}
	return nil
}
