package output

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// lock makes a folder and waits to be its only writer. The system holds the
// lock, and frees it when the process ends, so a lock file that is left behind blocks nobody.
func lock(ctx context.Context, folder string, r Reporter) (*flock.Flock, error) {
	const pause = 50 * time.Millisecond
	explain := sync.OnceFunc(func() { r.Note("waiting for another agulhas, which is writing in " + folder) })
	for {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, err
		}
		l := flock.New(filepath.Join(folder, lockName), flock.SetPermissions(0o666))
		held, err := l.TryLock()
		switch {
		case errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
			return l, nil // some network drives have no locks
		case errors.Is(err, fs.ErrNotExist) && !exists(folder):
			// The last holder made the folder, and has just removed it.
		case err != nil:
			return nil, err
		case !held:
			explain()
		case inPlace(l):
			return l, nil
		default:
			_ = l.Unlock()
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// inPlace says whether the locked file still has its name. The last holder may have removed it since it was opened.
func inPlace(l *flock.Flock) bool {
	locked, err := l.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(l.Path())
	return err == nil && os.SameFile(locked, named)
}

// unlock frees the folder and removes the lock file.
func unlock(l *flock.Flock) {
	if runtime.GOOS == "windows" {
		// Windows removes no file that is open, whether here or in the next holder.
		_ = l.Unlock()
		_ = os.Remove(l.Path())
		return
	}
	_ = os.Remove(l.Path())
	_ = l.Unlock()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
