// Package word writes a document as .docx through pandoc. Pandoc is given its
// syntax tree, not Markdown, so that nothing in a user's text is read twice.
package word

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

const howToGetPandoc = "get it from https://pandoc.org/installing.html, or with " +
	"`apt install pandoc`, `brew install pandoc` or `winget install JohnMacFarlane.Pandoc`"

// FindPandoc returns an error that says how to get pandoc if it is not installed.
func FindPandoc() error {
	if _, err := exec.LookPath("pandoc"); err != nil {
		return errors.New("writing Word files needs pandoc, which is not on the PATH; " + howToGetPandoc)
	}
	return nil
}

// tree is a document in pandoc's JSON.
type tree struct {
	Version []int    `json:"pandoc-api-version"`
	Meta    struct{} `json:"meta"`
	Blocks  []node   `json:"blocks"`
}

// Write writes the document as .docx. The same document gives the same bytes.
func Write(ctx context.Context, w io.Writer, d *prose.Document, s *style.Style) (err error) {
	if err := FindPandoc(); err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "agulhas-word-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	t, err := emptyTree(ctx, dir)
	if err != nil {
		return err
	}
	c := converter{style: s, page: page{Style: s}, dir: dir}
	t.Blocks = append(c.front(d), c.body(d.Blocks)...)
	l := look{s, d}
	properties, err := l.part(propertiesPart)
	if err := errors.Join(err, c.err, l.writeTemplate(filepath.Join(dir, "template.docx"))); err != nil {
		return err
	}
	input, err := json.Marshal(t)
	if err != nil {
		return err
	}
	// Among pandoc's warnings is an equation that it would leave as TeX.
	docx, err := pandoc(ctx, dir, input, "--from=json", "--to=docx", "--output=-",
		"--reference-doc=template.docx", "--fail-if-warnings")
	if err != nil {
		return fmt.Errorf("%s: %w", d.Front.Place.File, err)
	}
	return finish(w, docx, c.page, properties)
}

// emptyTree asks pandoc for a tree, as it reads only those of its own version.
func emptyTree(ctx context.Context, dir string) (t tree, err error) {
	output, err := pandoc(ctx, dir, nil, "--from=commonmark", "--to=json")
	if err != nil {
		return t, err
	}
	oldestTree := []int{1, 22} // that of pandoc 2.12
	if json.Unmarshal(output, &t) != nil || slices.Compare(t.Version, oldestTree) < 0 {
		return t, errors.New("writing Word files needs pandoc 2.12 or later; " + howToGetPandoc)
	}
	return t, nil
}

// pandoc runs in dir, without the user's own templates and with a fixed date.
func pandoc(ctx context.Context, dir string, input []byte, arguments ...string) ([]byte, error) {
	command := exec.CommandContext(ctx, "pandoc", append(arguments, "--data-dir=.")...)
	var complaints strings.Builder
	command.Dir = dir
	command.Stdin = bytes.NewReader(input)
	command.Stderr = &complaints
	command.Env = append(command.Environ(), fmt.Sprint("SOURCE_DATE_EPOCH=", fixedDate.Unix()), "TZ=UTC")
	output, err := command.Output()
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("pandoc failed (%w): %s", err, strings.TrimSpace(complaints.String()))
	}
	return output, nil
}
