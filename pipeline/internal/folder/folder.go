// Package folder finds a study's files, reads them within limits, and records which were read.
package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"agulhas/inputs"
	"agulhas/internal/fault"
	"agulhas/internal/textfile"
	"agulhas/pipeline/internal/output"
	"agulhas/templates"
)

// The usual names of a study's file, and of the folder of its outputs.
const (
	StudyName   = "study.toml"
	OutputsName = "outputs"
)

// Example is the built-in study's files: its settings and tables, its documents, and the style.
var Example = []fs.FS{inputs.Example, templates.Example, templates.Style}

// Folder is where a study's files are. It records the digest of each that is read.
type Folder struct {
	Path      string // on disk; the current folder for the example
	StudyFile string
	BuiltIn   bool
	// opening, if not nil, is told of each path on disk before it is read.
	opening func(path string)

	mu      sync.Mutex
	digests map[string]string
}

// Find looks for a study's folder or its file. Empty means the study in the current folder, or else the example.
func Find(given string) (*Folder, error) {
	f := &Folder{Path: ".", StudyFile: StudyName, digests: map[string]string{}}
	if given == "" {
		_, err := os.Lstat(StudyName)
		f.BuiltIn = errors.Is(err, fs.ErrNotExist)
		return f, nil
	}
	given = NativePath("", given)
	info, err := os.Stat(given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; name a study's folder or its %s, or make one with agulhas init",
			given, output.Cause(err), StudyName)
	}
	extension := strings.ToLower(filepath.Ext(given))
	if !info.IsDir() && slices.Contains([]string{".md", ".csv", ".xlsx"}, extension) {
		return nil, fmt.Errorf("%s is not a study; name the folder that holds its %s", given, StudyName)
	}
	f.Path = given
	if !info.IsDir() {
		f.Path, f.StudyFile = filepath.Dir(given), filepath.Base(given)
	}
	return f, nil
}

// Watched is the same folder, with nothing read from it yet. opening is told of each path on disk before it is read.
func (f *Folder) Watched(opening func(path string)) *Folder {
	return &Folder{
		Path: f.Path, StudyFile: f.StudyFile, BuiltIn: f.BuiltIn,
		opening: opening, digests: map[string]string{},
	}
}

// NativePath finds a name within dir. A backslash separates folders on every
// system, so that a study written on Windows works, unless a file really has one in its name.
func NativePath(dir, name string) string {
	within := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(dir, name)
	}
	if _, err := os.Lstat(within(name)); err == nil {
		return within(name)
	}
	return within(strings.ReplaceAll(name, `\`, "/"))
}

// Shown is a file's name as messages give it.
func (f *Folder) Shown(name string) string {
	if f.BuiltIn {
		return "example/" + name
	}
	return NativePath(f.Path, name)
}

// Outputs is the folder that a command writes to.
func (f *Folder) Outputs(given string) string {
	if given != "" {
		return given
	}
	return filepath.Join(f.Path, OutputsName)
}

// Open opens a file, and does not record it.
func (f *Folder) Open(name string) (file fs.File, err error) {
	if !f.BuiltIn {
		if f.opening != nil {
			f.opening(NativePath(f.Path, name))
		}
		return openRegular(NativePath(f.Path, name))
	}
	for _, files := range Example {
		if file, err = files.Open(path.Clean(name)); err == nil {
			break
		}
	}
	return file, err
}

func openRegular(path string) (fs.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is a folder or a device, not a file")
	}
	return os.Open(path)
}

// Record notes a file's digest before it is read.
func (f *Folder) Record(name string) error {
	const largest = 1 << 30
	file, err := f.Open(name)
	if err != nil {
		return fmt.Errorf("cannot open %s: %w; a path is relative to the file that names it",
			f.Shown(name), output.Cause(err))
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > largest {
		return fmt.Errorf("%s is larger than the limit of 1 GB; thin it, or leave out columns", f.Shown(name))
	}
	digest, err := output.Digest(file)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", f.Shown(name), output.Cause(err))
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.digests[name] = digest
	return nil
}

// bytes reads a file other than a table.
func (f *Folder) bytes(name string) ([]byte, error) {
	const largest = 64 << 20
	if err := f.Record(name); err != nil {
		return nil, err
	}
	file, err := f.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, largest+1))
	if len(content) > largest {
		return nil, fmt.Errorf("%s is larger than the limit of 64 MB", f.Shown(name))
	}
	return content, err
}

// Reader gives the content of a file that a document or a style names.
type Reader = func(name string) ([]byte, error)

// Beside reads files that are named relative to another.
func (f *Folder) Beside(name string) Reader {
	return func(other string) ([]byte, error) {
		if filepath.IsAbs(other) {
			return f.bytes(other)
		}
		return f.bytes(path.Join(path.Dir(strings.ReplaceAll(name, `\`, "/")), other))
	}
}

// Text reads a study file, a document or a bibliography. warn is told if its encoding had to be guessed.
func (f *Folder) Text(name string, warn func(string)) (fault.Excerpt, error) {
	const largest = 4 << 20
	raw, err := f.bytes(name)
	if err != nil {
		return fault.Excerpt{}, err
	}
	if len(raw) > largest {
		const limit = "4 MB for a study file, document or bibliography"
		return fault.Excerpt{}, fmt.Errorf("%s is larger than the limit of %s", f.Shown(name), limit)
	}
	text, err := textfile.Decode(f.Shown(name), string(raw), "")
	if text.Warning != "" {
		warn(text.Warning)
	}
	return fault.Excerpt{File: f.Shown(name), Text: text.Content}, err
}

// Inputs lists the files that were read.
func (f *Folder) Inputs() (all []output.File) {
	for _, name := range slices.Sorted(maps.Keys(f.digests)) {
		all = append(all, output.File{Name: name, SHA256: f.digests[name]})
	}
	return all
}

// Paths lists those of them that are on disk.
func (f *Folder) Paths() (all []string) {
	for name := range f.digests {
		if !f.BuiltIn {
			all = append(all, NativePath(f.Path, name))
		}
	}
	return all
}

// Outsiders lists the files that were read from outside the folder. A copy of the folder would lack
// them, and a study from someone else may print what its reader did not mean to share.
func (f *Folder) Outsiders() []string {
	home := realPath(f.Path)
	var outside []string
	for _, read := range f.Paths() {
		place := realPath(read)
		if within, err := filepath.Rel(home, place); err != nil || !filepath.IsLocal(within) {
			outside = append(outside, place)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(outside)))
}

// Baseline is the path of the baseline in a folder, or if that is empty in the usual one.
func (f *Folder) Baseline(given string) string {
	return filepath.Join(cmp.Or(given, filepath.Join(f.Outputs(""), "baseline")), "baseline.json")
}

// realPath is absolute, and has no links.
func realPath(name string) string {
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(name) {
		name = here + string(filepath.Separator) + name // Join would take .. back over a link
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}
