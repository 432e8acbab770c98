// Package owner keeps a command from writing over the outputs or the baseline of another study.
package owner

import (
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"agulhas/internal/textfile"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/stages"
)

// Owner is a study that is about to write, and must leave other studies' files alone.
//
// Neither a manifest nor a baseline records a folder, so that a study can be
// moved or copied. A study is known by what it names.
type Owner struct {
	home     *folder.Folder
	settings settings
}

// record is what a manifest and a baseline both say of the study that wrote them.
type record struct {
	Program  string   `json:"program"`
	Study    string   `json:"study"` // the name of its file, which release 1 did not record
	Settings settings `json:"settings"`
}

func readRecord(file string) (r record, ok bool) {
	raw, err := os.ReadFile(file)
	if err != nil {
		return r, false
	}
	text, err := textfile.Decode(file, string(raw), "") // an editor may have saved it again
	ok = err == nil && json.Unmarshal([]byte(text.Content), &r) == nil && strings.HasPrefix(r.Program, "agulhas")
	return r, ok
}

// settings is a study's, as text, by dotted key.
type settings map[string]string

// files lists the documents and tables.
func (s settings) files() (names []string) {
	for key, value := range s {
		parts := strings.Split(key, ".")
		isTable := len(parts) > 2 && parts[0] == "data" && (parts[2] == "file" || parts[2] == "files")
		if (isTable || key == "documents") && value != "" {
			names = append(names, strings.Split(strings.ReplaceAll(value, `\`, "/"), ", ")...)
		}
	}
	slices.Sort(names)
	return names
}

// names lists the files without their folders, and the tables' ids.
func (s settings) names() (names []string) {
	for _, name := range s.files() {
		names = append(names, path.Base(name))
	}
	for key := range s {
		if parts := strings.Split(key, "."); len(parts) > 2 && parts[0] == "data" {
			names = append(names, "data."+parts[1])
		}
	}
	return names
}

// unrelated says whether two studies have no document or table in common.
func (s settings) unrelated(other settings) bool {
	ours, theirs := s.names(), other.names()
	shared := slices.ContainsFunc(ours, func(name string) bool { return slices.Contains(theirs, name) })
	return ours != nil && theirs != nil && !shared
}

// Of is the owner of a folder, with what was read from it. That is nil if the study does not load.
func Of(home *folder.Folder, in *stages.Input) *Owner {
	if in == nil {
		return &Owner{home: home}
	}
	return &Owner{home: home, settings: in.Study.SettingTexts()}
}

// RefuseOutputs returns an error if a folder holds another study's outputs.
func (o *Owner) RefuseOutputs(dir string) error {
	reason := o.stranger(dir, filepath.Join(dir, output.ManifestName), o.home.Baseline(filepath.Join(dir, "baseline")))
	if reason == "" {
		return nil
	}
	return o.refusal("the outputs in "+dir+" are", reason, "-o")
}

// RefuseLink returns an error if the usual baseline would be made through a link that leads outside.
// A link may lead to a baseline that is kept elsewhere, but may not start one.
func (o *Owner) RefuseLink() error {
	if isFile(o.home.Baseline("")) {
		return nil
	}
	return output.Confine(o.home.Outputs(""), "baseline/baseline.json")
}

// RefuseBaseline returns an error if accept must not write a file.
func (o *Owner) RefuseBaseline(file string) error {
	if earlier, _ := os.ReadFile(file); isFile(file) && !baseline.Recognises(earlier) {
		return fmt.Errorf("%s is not a baseline, and accept will not overwrite it; "+
			"move it, or choose another folder with --baseline", file)
	}
	dir, records := filepath.Dir(file), []string{file}
	if filepath.Base(dir) == "baseline" {
		dir = filepath.Dir(dir)
		records = append(records, filepath.Join(dir, output.ManifestName))
	}
	if reason := o.stranger(dir, records...); reason != "" {
		return o.refusal("the baseline in "+filepath.Dir(file)+" is", reason, "--baseline")
	}
	return nil
}

// RefuseComparison returns an error if a baseline has nothing to do with the study. One of a variant may be read.
func (o *Owner) RefuseComparison(file string, theirs map[string]string) error {
	if !o.settings.unrelated(theirs) {
		return nil
	}
	return o.refusal("the baseline in "+filepath.Dir(file)+" is", file+nothingShared, "--baseline")
}

const nothingShared = " names none of this study's documents or tables"

func (o *Owner) refusal(subject, reason, flag string) error {
	if o.home.BuiltIn {
		return fmt.Errorf("%s another study's. There is no %s here, so this is the built-in example; "+
			"name the study's file, or choose another folder with %s", subject, folder.StudyName, flag)
	}
	return fmt.Errorf("%s another study's: %s; move that folder away, or choose another with %s", subject, reason, flag)
}

// stranger gives the reason why a folder of outputs is another study's, or nothing.
// It goes by the first of the files that is a manifest or a baseline.
func (o *Owner) stranger(dir string, files ...string) (reason string) {
	for _, file := range files {
		r, ok := readRecord(file)
		if !ok {
			continue
		}
		if o.settings.unrelated(r.Settings) {
			return file + nothingShared
		}
		// Two study files in one folder. If the other has gone, it was renamed.
		other := filepath.Join(o.home.Path, r.Study)
		if r.Study != "" && !o.home.BuiltIn && isFile(other) && !sameFile(other, filepath.Join(o.home.Path, o.home.StudyFile)) {
			return file + " was written for " + other
		}
		if home := o.otherHome(dir, r); home != "" {
			return "its files are in " + home
		}
		break
	}
	return ""
}

// otherHome returns the folder of another study whose default outputs are dir, or nothing.
func (o *Owner) otherHome(dir string, r record) string {
	absolute, err := filepath.Abs(dir)
	home := filepath.Dir(absolute)
	if err != nil || filepath.Base(absolute) != folder.OutputsName || !o.home.BuiltIn && sameFile(home, o.home.Path) {
		return ""
	}
	for _, name := range r.Settings.files() {
		// A file that this study reaches by the same name, as ../tables/a.csv, says nothing of whose the folder is.
		theirs := folder.NativePath(home, name)
		if isFile(theirs) && (o.home.BuiltIn || !sameFile(theirs, folder.NativePath(o.home.Path, name))) {
			return home
		}
	}
	return ""
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

func sameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
