// Dist builds the release archives into dist, with their checksums. Run it from
// the module's folder, as make dist does.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"agulhas/pipeline"
)

func main() {
	if err := os.MkdirAll("dist", 0o777); err != nil {
		log.Fatal(err)
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			name, archive, err := release(system, processor)
			if err == nil {
				err = os.WriteFile(filepath.Join("dist", name), archive, 0o666)
			}
			if err != nil {
				log.Fatalf("%s on %s: %v", system, processor, err)
			}
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
			fmt.Println(filepath.Join("dist", name))
		}
	}
	if err := os.WriteFile(filepath.Join("dist", "SHA256SUMS"), sums, 0o666); err != nil {
		log.Fatal(err)
	}
}

func release(system, processor string) (name string, archive []byte, err error) {
	staging, err := os.MkdirTemp("", "agulhas-dist")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(staging)) }()
	name = fmt.Sprintf("agulhas-%s-%s-%s", pipeline.Version, strings.Replace(system, "darwin", "macos", 1), processor)
	target := target{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	if err := target.stage(filepath.Join(staging, name)); err != nil {
		return "", nil, err
	}
	var b bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&b)
		err = errors.Join(w.AddFS(os.DirFS(staging)), w.Close())
		return name + ".zip", b.Bytes(), err
	}
	compressed := gzip.NewWriter(&b)
	w := tar.NewWriter(compressed)
	err = errors.Join(w.AddFS(os.DirFS(staging)), w.Close(), compressed.Close())
	return name + ".tar.gz", b.Bytes(), err
}

// target is the environment that builds for one system and processor.
type target []string

func (t target) goCommand(args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), t...), os.Stderr
	out, err := command.Output()
	return strings.TrimSpace(string(out)), err
}

// stage fills a folder with the program, its manual, its licence and the notices of what it includes.
func (t target) stage(dir string) error {
	into := dir + string(filepath.Separator)
	if _, err := t.goCommand("build", "-trimpath", "-ldflags=-s -w", "-o", into, "./cmd/agulhas"); err != nil {
		return err
	}
	for _, name := range []string{"README.md", "LICENSE"} {
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			return err
		}
	}
	notices, err := t.notices()
	return errors.Join(err,
		os.WriteFile(filepath.Join(dir, "NOTICES.txt"), notices, 0o666),
		os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")))
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|third_party_licen)`)

// notices gathers the licences of Go and of every module that is linked in, the fonts among them.
func (t target) notices() ([]byte, error) {
	const nameAndFolder = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	listed, err := t.goCommand("list", "-deps", "-f", nameAndFolder, "./cmd/agulhas")
	root, rootErr := t.goCommand("env", "GOROOT")
	if err := errors.Join(err, rootErr); err != nil {
		return nil, err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(listed, "\n")))
	text := []byte("agulhas includes the fonts and libraries below, each under its own licence.\n")
	for _, module := range append(modules, "Go\t"+root) {
		name, dir, _ := strings.Cut(module, "\t")
		before := len(text)
		err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
			switch wanted := licenceName.MatchString(path); {
			case err != nil || entry.IsDir() && (wanted || path == "."):
				return err
			case entry.IsDir():
				return fs.SkipDir
			case wanted:
				var licence []byte
				licence, err = os.ReadFile(filepath.Join(dir, path))
				text = fmt.Appendf(text, "\n==== %s: %s ====\n\n%s", name, path, licence)
			}
			return err
		})
		if err != nil || len(text) == before {
			return nil, errors.Join(fmt.Errorf("no licence was read for %s", name), err)
		}
	}
	return text, nil
}
