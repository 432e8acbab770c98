package output

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const manifestName, program = "manifest.json", "agulhas"

// Manifest records what went into a run and what came out. It names no time,
// machine or absolute folder, so that equal runs give equal bytes.
type Manifest struct {
	Program     string            `json:"program"`
	Format      int               `json:"format"`
	Version     string            `json:"version"`
	Seed        int64             `json:"seed"`
	Simulations int               `json:"simulations,omitempty"`
	Options     map[string]string `json:"options"`
	Settings    map[string]string `json:"settings"`
	Inputs      []File            `json:"inputs"`
	Outputs     []File            `json:"outputs"`
}

// Changes is what a commit did besides putting the new files in place.
type Changes struct {
	Removed []string
	// Kept holds the new names of files that were in the way and were not an earlier run's.
	Kept []string
}

// move is one rename, which can be undone.
type move struct{ from, to string }

// Commit puts the batch and its manifest in place, or changes nothing.
//
// A file is an earlier run's only if the earlier manifest lists it, it still has
// that digest, and it is not among inputs, the paths that this run read. Only
// such a file is replaced or, if stale, removed.
func (b *Batch) Commit(m Manifest, inputs []string) (Changes, error) {
	m.Program, m.Format, m.Outputs = program, 1, b.Files()
	text, err := json.MarshalIndent(m, "", "  ")
	if err == nil {
		err = b.WriteBytes(manifestName, append(text, '\n'))
	}
	if err != nil {
		return Changes{}, err
	}
	moves, changes, err := b.plan(inputs)
	if err != nil {
		return Changes{}, err
	}
	for done, m := range moves {
		if err = os.MkdirAll(filepath.Dir(m.to), 0o777); err == nil {
			err = os.Rename(m.from, m.to)
		}
		if err != nil {
			return Changes{}, b.undo(moves[:done], m, err)
		}
	}
	for _, name := range changes.Removed {
		// Remove takes a folder only if it is empty, but a link to one whatever it holds.
		dir := filepath.Dir(b.placed(name))
		if info, err := os.Lstat(dir); err == nil && info.IsDir() {
			_ = os.Remove(dir)
		}
	}
	b.sweep()
	return changes, nil
}

func (b *Batch) undo(done []move, failed move, cause error) error {
	for _, m := range slices.Backward(done) {
		if err := os.Rename(m.to, m.from); err != nil {
			kept := filepath.Join(b.staging, "old")
			b.staging = "" // so that Close leaves it
			return fmt.Errorf("cannot write in %s: %w; some earlier outputs are now in %s", b.folder, Cause(cause), kept)
		}
	}
	path := failed.to
	if strings.HasPrefix(path, b.staging) {
		path = failed.from
	}
	return fmt.Errorf("cannot replace %s: %w; close it if another program has it open. The earlier outputs are as they were", path, Cause(cause))
}

func (b *Batch) placed(name string) string { return filepath.Join(b.folder, filepath.FromSlash(name)) }

func (b *Batch) plan(inputs []string) (moves []move, changes Changes, err error) {
	read := statAll(inputs)
	earlier := b.earlier(read)
	var stale []string
	retire := func(name string) {
		moves = append(moves, move{b.placed(name), filepath.Join(b.staging, "old", filepath.FromSlash(name))})
	}
	// Stale files go first, since one may differ from a new file in letter case only.
	for _, f := range earlier {
		if !slices.ContainsFunc(b.files, func(g File) bool { return g.Name == f.Name }) && digestOf(b.placed(f.Name)) == f.SHA256 {
			retire(f.Name)
			changes.Removed, stale = append(changes.Removed, f.Name), append(stale, b.placed(f.Name))
		}
	}
	retired := statAll(stale)
	for _, f := range b.Files() {
		path := b.placed(f.Name)
		info, err := os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist), err == nil && among(retired, info):
		case err != nil:
			return nil, changes, fmt.Errorf("cannot write %s: %w; move what is in its way", path, Cause(err))
		case info.IsDir():
			return nil, changes, fmt.Errorf("cannot write %s: a folder has that name; move it", path)
		default:
			switch present := (File{f.Name, digestOf(path)}); {
			case present == f:
				continue
			case among(read, info):
				return nil, changes, fmt.Errorf("cannot write %s: this run reads it; move it, or write to another folder", path)
			case slices.Contains(earlier, present):
				retire(f.Name)
			default:
				kept := freeName(path)
				moves, changes.Kept = append(moves, move{path, kept}), append(changes.Kept, kept)
			}
		}
		moves = append(moves, move{b.staged(f.Name), path})
	}
	return moves, changes, nil
}

// earlier lists the last run's outputs and manifest, less those that are now inputs.
func (b *Batch) earlier(read []fs.FileInfo) []File {
	var m Manifest
	text, err := os.ReadFile(b.placed(manifestName))
	if err != nil || json.Unmarshal(text, &m) != nil || m.Program != program {
		return nil
	}
	return slices.DeleteFunc(append(m.Outputs, File{manifestName, digestOf(b.placed(manifestName))}), func(f File) bool {
		info, err := os.Lstat(b.placed(f.Name))
		return !filepath.IsLocal(f.Name) || err != nil || !info.Mode().IsRegular() || among(read, info)
	})
}

func statAll(paths []string) (files []fs.FileInfo) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			files = append(files, info)
		}
	}
	return files
}

func among(files []fs.FileInfo, file fs.FileInfo) bool {
	return slices.ContainsFunc(files, func(other fs.FileInfo) bool { return os.SameFile(other, file) })
}

// digestOf returns a file's digest, or a word that matches none.
func digestOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return "unreadable"
	}
	defer func() { _ = file.Close() }()
	digest, err := Digest(file)
	if err != nil {
		return "unreadable"
	}
	return digest
}

func freeName(path string) string {
	extension := filepath.Ext(path)
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(path, extension), n, extension)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
