package preview

import (
	"maps"
	"os"
	"sync"
)

// Stamps remembers files as they were when a run opened them, or failed to.
//
// They are polled. A study has a few dozen, and polling also sees an editor that
// saves by renaming, a file that does not exist yet, and a network drive.
type Stamps struct {
	mu    sync.Mutex
	files map[string]os.FileInfo // nil for one that was absent
}

func stamp(path string) os.FileInfo {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	return info
}

// Note records a file that is about to be read.
func (s *Stamps) Note(path string) { s.add(map[string]os.FileInfo{path: stamp(path)}) }

// Include records another's files, as they were then.
func (s *Stamps) Include(other *Stamps) { s.add(other.all()) }

func (s *Stamps) add(files map[string]os.FileInfo) {
	s.mu.Lock()
	defer s.mu.Unlock()
	maps.Copy(files, s.files) // the earlier stamp counts
	s.files = files
}

func (s *Stamps) all() map[string]os.FileInfo {
	s.mu.Lock()
	defer s.mu.Unlock()
	files := map[string]os.FileInfo{}
	maps.Copy(files, s.files)
	return files
}

// Stale says whether any of the files has changed since.
func (s *Stamps) Stale() bool {
	for path, was := range s.all() {
		if !same(was, stamp(path)) {
			return true
		}
	}
	return false
}

func same(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}
