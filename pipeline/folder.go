package pipeline

import (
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

const studyName, outputsName = "study.toml", "outputs"

// example is the built-in study's files: its settings and tables, its documents, and the style.
var example = []fs.FS{inputs.Example, templates.Example, templates.Style}

// folder is where a study's files are. It records the digest of each that is read.
type folder struct {
	path      string // on disk; the current folder for the example
	studyFile string
	builtIn   bool
	// opening, if not nil, is told of each path on disk before it is read.
	opening func(path string)

	mu      sync.Mutex
	digests map[string]string
}

func findStudy(given string) (*folder, error) {
	f := &folder{path: ".", studyFile: studyName, digests: map[string]string{}}
	if given == "" {
		_, err := os.Lstat(studyName)
		f.builtIn = errors.Is(err, fs.ErrNotExist)
		return f, nil
	}
	given = nativePath("", given)
	info, err := os.Stat(given)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; name a study's folder or its %s, or make one with agulhas init",
			given, output.Cause(err), studyName)
	}
	extension := strings.ToLower(filepath.Ext(given))
	if !info.IsDir() && slices.Contains([]string{".md", ".csv", ".xlsx"}, extension) {
		return nil, fmt.Errorf("%s is not a study; name the folder that holds its %s", given, studyName)
	}
	f.path = given
	if !info.IsDir() {
		f.path, f.studyFile = filepath.Dir(given), filepath.Base(given)
	}
	return f, nil
}

// again is the same folder, with nothing read from it yet.
func (f *folder) again(opening func(path string)) *folder {
	return &folder{
		path: f.path, studyFile: f.studyFile, builtIn: f.builtIn,
		opening: opening, digests: map[string]string{},
	}
}

// nativePath finds a name within dir. A backslash separates folders on every
// system, so that a study written on Windows works, unless a file really has one in its name.
func nativePath(dir, name string) string {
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

// shown is a file's name as messages give it.
func (f *folder) shown(name string) string {
	if f.builtIn {
		return "example/" + name
	}
	return nativePath(f.path, name)
}

// outputs is the folder that a command writes to.
func (f *folder) outputs(given string) string {
	if given != "" {
		return given
	}
	return filepath.Join(f.path, outputsName)
}

func (f *folder) open(name string) (file fs.File, err error) {
	if !f.builtIn {
		if f.opening != nil {
			f.opening(nativePath(f.path, name))
		}
		return openRegular(nativePath(f.path, name))
	}
	for _, files := range example {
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

// record notes a file's digest before it is read.
func (f *folder) record(name string) error {
	const largest = 1 << 30
	file, err := f.open(name)
	if err != nil {
		return fmt.Errorf("cannot open %s: %w; a path is relative to the file that names it",
			f.shown(name), output.Cause(err))
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.Size() > largest {
		return fmt.Errorf("%s is larger than the limit of 1 GB; thin it, or leave out columns", f.shown(name))
	}
	digest, err := output.Digest(file)
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", f.shown(name), output.Cause(err))
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.digests[name] = digest
	return nil
}

// bytes reads a file other than a table.
func (f *folder) bytes(name string) ([]byte, error) {
	const largest = 64 << 20
	if err := f.record(name); err != nil {
		return nil, err
	}
	file, err := f.open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, largest+1))
	if len(content) > largest {
		return nil, fmt.Errorf("%s is larger than the limit of 64 MB", f.shown(name))
	}
	return content, err
}

// fileReader gives the content of a file that a document or a style names.
type fileReader = func(name string) ([]byte, error)

// beside reads files that are named relative to another.
func (f *folder) beside(name string) fileReader {
	return func(other string) ([]byte, error) {
		if filepath.IsAbs(other) {
			return f.bytes(other)
		}
		return f.bytes(path.Join(path.Dir(strings.ReplaceAll(name, `\`, "/")), other))
	}
}

func (f *folder) text(name string, r Reporter) (fault.Excerpt, error) {
	const largest = 4 << 20
	raw, err := f.bytes(name)
	if err != nil {
		return fault.Excerpt{}, err
	}
	if len(raw) > largest {
		const limit = "4 MB for a study file, document or bibliography"
		return fault.Excerpt{}, fmt.Errorf("%s is larger than the limit of %s", f.shown(name), limit)
	}
	text, err := textfile.Decode(f.shown(name), string(raw), "")
	if text.Warning != "" {
		r.Warn(text.Warning)
	}
	return fault.Excerpt{File: f.shown(name), Text: text.Content}, err
}

// inputs lists the files that were read.
func (f *folder) inputs() (all []output.File) {
	for _, name := range slices.Sorted(maps.Keys(f.digests)) {
		all = append(all, output.File{Name: name, SHA256: f.digests[name]})
	}
	return all
}

// paths lists those of them that are on disk.
func (f *folder) paths() (all []string) {
	for name := range f.digests {
		if !f.builtIn {
			all = append(all, nativePath(f.path, name))
		}
	}
	return all
}

// noteOutsiders lists the files that were read from outside the folder. A copy of the folder would lack
// them, and a study from someone else may print what its reader did not mean to share.
func (f *folder) noteOutsiders(r Reporter) {
	home := realPath(f.path)
	var outside []string
	for _, read := range f.paths() {
		place := realPath(read)
		if within, err := filepath.Rel(home, place); err != nil || !filepath.IsLocal(within) {
			outside = append(outside, place)
		}
	}
	if outside = slices.Compact(slices.Sorted(slices.Values(outside))); outside != nil {
		r.Note("the study reads " + count(len(outside), "file") + " outside its folder: " + strings.Join(outside, ", "))
	}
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
