package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// move is one rename, which can be undone.
type move struct {
	name     string // of the output that it concerns
	from, to string
}

// plan is what takes a folder, as it is now, to the aim of a journal.
type plan struct {
	moves   []move
	removed []string
	kept    []string // the new names of files that are in the way and are not an earlier run's
}

func (p *plan) retire(name string) {
	p.moves = append(p.moves, move{name, name, path.Join(oldName, name)})
}

// plan lists the moves. Stale files go first, since one may differ from a new file in letter case only.
func (b *Batch) plan(j journal, read fileSet) (plan, error) {
	var p plan
	stale := b.planRemovals(&p, j)
	for _, f := range j.New {
		if err := b.planArrival(&p, f, j.Earlier, stale, read); err != nil {
			return p, err
		}
	}
	return p, nil
}

// planRemovals retires the earlier outputs that this run does not write, and returns them.
func (b *Batch) planRemovals(p *plan, j journal) (stale fileSet) {
	for _, f := range j.Earlier {
		rewritten := slices.ContainsFunc(j.New, func(g File) bool { return g.Name == f.Name })
		if rewritten || !fs.ValidPath(f.Name) || slices.Contains(p.removed, f.Name) {
			continue
		}
		if b.has(path.Join(oldName, f.Name)) { // it went before the commit was cut short
			p.removed = append(p.removed, f.Name)
		} else if info, err := b.root.Lstat(f.Name); err == nil && b.isIntact(f) {
			p.retire(f.Name)
			p.removed = append(p.removed, f.Name)
			stale = append(stale, info)
		}
	}
	return stale
}

// planArrival moves a staged file to its place, after whatever is in its way.
func (b *Batch) planArrival(p *plan, f File, earlier []File, stale, read fileSet) error {
	staged := path.Join(newName, f.Name)
	if !b.has(staged) {
		return nil // it took its place before the commit was cut short
	}
	if err := confine(b.root, f.Name); err != nil {
		return err
	}
	info, err := b.root.Lstat(f.Name)
	switch {
	case errors.Is(err, fs.ErrNotExist), err == nil && stale.holds(info):
	case err != nil:
		return fmt.Errorf("cannot write %s: %w; move what is in its way", b.shown(f.Name), Cause(err))
	case info.IsDir():
		return fmt.Errorf("cannot write %s: a folder has that name; move it", b.shown(f.Name))
	default:
		present := File{f.Name, b.digest(f.Name)}
		switch {
		case present == f:
			return nil
		case read.holds(info):
			const advice = "move it, or write to another folder"
			return fmt.Errorf("cannot write %s: this run reads it; %s", b.shown(f.Name), advice)
		case present.SHA256 != "" && slices.Contains(earlier, present):
			p.retire(f.Name)
		default:
			kept := b.freeName(f.Name)
			p.moves = append(p.moves, move{f.Name, f.Name, kept})
			p.kept = append(p.kept, kept)
		}
	}
	p.moves = append(p.moves, move{f.Name, staged, f.Name})
	return nil
}

func (b *Batch) isIntact(f File) bool { return f.SHA256 != "" && b.digest(f.Name) == f.SHA256 }

// digest is empty unless the name is a plain file that can be read.
func (b *Batch) digest(name string) string {
	if info, err := b.root.Lstat(name); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := b.root.Open(name)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	digest, err := Digest(file)
	if err != nil {
		return ""
	}
	return digest
}

func (b *Batch) freeName(name string) string {
	extension := path.Ext(name)
	for n := 1; ; n++ {
		if free := fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(name, extension), n, extension); !b.has(free) {
			return free
		}
	}
}

// fileSet knows its files under any of their names.
type fileSet []fs.FileInfo

func (s fileSet) holds(file fs.FileInfo) bool {
	return slices.ContainsFunc(s, func(other fs.FileInfo) bool { return os.SameFile(other, file) })
}
