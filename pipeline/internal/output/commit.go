package output

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// ManifestName is the file that describes a folder of outputs.
const ManifestName = "manifest.json"

const (
	program        = "agulhas"
	manifestFormat = 1
)

// Manifest records what went into a run and what came out. It names no time,
// machine or absolute folder, so that equal runs give equal bytes.
type Manifest struct {
	Program     string            `json:"program"`
	Format      int               `json:"format"`
	Version     string            `json:"version"`
	Study       string            `json:"study,omitempty"` // the name of its file
	Seed        int64             `json:"seed"`
	Simulations int               `json:"simulations,omitempty"`
	Options     map[string]string `json:"options"`
	Settings    map[string]string `json:"settings"`
	Inputs      []File            `json:"inputs"`
	Outputs     []File            `json:"outputs"`
}

// journal is the aim of a commit. It is on disk from before the first file moves
// until after the last. It lists files and not moves, so that whoever finishes
// the commit plans afresh, and keeps whatever was edited in the meantime.
type journal struct {
	New     []File `json:"new"`
	Earlier []File `json:"earlier"` // which may be replaced or removed
}

// Commit puts the batch and its manifest in place, or changes nothing.
//
// A file is an earlier run's only if the earlier manifest lists it, it still has
// that digest, and it is not among inputs, the paths that this run read. Only
// such a file is replaced or, if stale, removed.
func (b *Batch) Commit(m Manifest, inputs []string) error {
	// The manifest is staged last, and so is the last to take its place.
	slices.SortFunc(b.files, func(x, y File) int { return strings.Compare(x.Name, y.Name) })
	m.Program = program
	m.Format = manifestFormat
	m.Outputs = b.files
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	if err := b.WriteBytes(ManifestName, append(text, '\n')); err != nil {
		return err
	}
	var read fileSet
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil {
			read = append(read, info)
		}
	}
	return b.commit(journal{New: b.files, Earlier: b.earlier(read)}, read)
}

// Add puts the batch in place in the order that it was written, with no manifest, or changes nothing.
func (b *Batch) Add() error { return b.commit(journal{New: b.files}, nil) }

// earlier lists the last run's outputs and manifest, less those that are now inputs.
func (b *Batch) earlier(read fileSet) []File {
	var m Manifest
	text, err := b.root.ReadFile(ManifestName)
	if err != nil || json.Unmarshal(text, &m) != nil || m.Program != program {
		return nil
	}
	return slices.DeleteFunc(append(m.Outputs, File{ManifestName, b.digest(ManifestName)}), func(f File) bool {
		info, err := b.root.Lstat(f.Name)
		return err != nil || read.holds(info)
	})
}

func (b *Batch) commit(j journal, read fileSet) error {
	p, err := b.plan(j, read)
	if err != nil {
		return err
	}
	text, err := json.Marshal(j)
	if err == nil {
		err = b.replace(journalName, text)
	}
	if err != nil {
		return b.failed(err)
	}
	done, err := b.carryOut(p)
	if err == nil {
		return nil
	}
	if b.undo(done) != nil {
		return fmt.Errorf("%w. The next run will put the remaining files in place", err)
	}
	return fmt.Errorf("%w. The earlier outputs are as they were", err)
}

// resume finishes the commit of a process that was killed, or discards files that it had not begun to move.
func (b *Batch) resume() error {
	var j journal
	if text, err := b.root.ReadFile(journalName); err == nil && json.Unmarshal(text, &j) == nil {
		b.reporter.Note("finishing the files that an interrupted agulhas was writing in " + b.folder)
		p, err := b.plan(j, nil)
		if err == nil {
			_, err = b.carryOut(p)
		}
		if err != nil {
			return err
		}
	}
	if err := b.root.RemoveAll(workName); err != nil {
		return b.failed(err)
	}
	return nil
}

// carryOut makes a plan's moves and ends the journal. If it cannot, it returns the moves that it made.
func (b *Batch) carryOut(p plan) (done []move, err error) {
	for i, m := range p.moves {
		if err := b.rename(m.from, m.to); err != nil {
			const advice = "close it if another program has it open"
			return p.moves[:i], fmt.Errorf("cannot replace %s: %w; %s", b.shown(m.name), Cause(err), advice)
		}
	}
	for _, name := range p.removed {
		b.prune(name)
	}
	if err := b.endJournal(); err != nil {
		return p.moves, fmt.Errorf("cannot write in %s: %w", b.folder, Cause(err))
	}
	b.report(p)
	return nil, nil
}

func (b *Batch) undo(done []move) error {
	for _, m := range slices.Backward(done) {
		if err := b.rename(m.to, m.from); err != nil {
			return err
		}
		b.prune(m.to)
	}
	return b.endJournal()
}

// prune removes the folders that a file has left empty.
func (b *Batch) prune(name string) {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		// Remove takes a folder only if it is empty, but a link to one whatever it holds.
		if info, err := b.root.Lstat(dir); err == nil && info.IsDir() {
			_ = b.root.Remove(dir)
		}
	}
}

func (b *Batch) report(p plan) {
	for _, name := range p.kept {
		b.reporter.Warn("a file that agulhas did not write, or that was edited since, was in the way; " +
			"it is kept as " + b.shown(name))
	}
	if n := len(p.removed); n == 1 {
		b.reporter.Note("removed 1 file that an earlier run wrote and this one does not")
	} else if n > 1 {
		b.reporter.Note(fmt.Sprintf("removed %d files that an earlier run wrote and this one does not", n))
	}
}

// step comes before each change that a commit makes. Tests fail there, or kill the process.
var step = func() error { return nil }

func (b *Batch) rename(from, to string) error {
	if err := step(); err != nil {
		return err
	}
	err := b.root.Rename(from, to)
	if errors.Is(err, fs.ErrNotExist) && b.root.MkdirAll(path.Dir(to), 0o777) == nil {
		return b.root.Rename(from, to)
	}
	return err
}

func (b *Batch) endJournal() error {
	if err := step(); err != nil {
		return err
	}
	return b.root.Remove(journalName)
}
