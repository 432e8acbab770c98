package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/check/checkpage"
	"agulhas/pipeline/internal/output"
)

// CheckOptions says what is compared, and where the page goes. Empty folders
// mean outputs/baseline and outputs, in the study's folder.
type CheckOptions struct {
	StudyOptions
	Baseline, Output string
	// NewDraws means that the posteriors were sampled again, so that Monte Carlo error is no change.
	NewDraws bool
}

func (f *folder) baseline(given string) string {
	return filepath.Join(cmp.Or(given, filepath.Join(f.outputs(""), "baseline")), "baseline.json")
}

// snapshot is the product as far as it is compared.
func (p *Product) snapshot() *baseline.Snapshot {
	var papers []baseline.Paper
	for _, paper := range p.papers {
		papers = append(papers, baseline.Paper{
			Document: paper.Document, Name: paper.name(), Source: paper.source,
			Drawn: paper.figures, Generated: paper.tables, TableIDs: paper.tableIDs(),
		})
	}
	return baseline.Take(Version, p.builder(), papers)
}

// Accept stores a study's results, and all that its documents show of them, as its baseline.
// It returns the file's path.
func Accept(ctx context.Context, o StudyOptions, dir string, r Reporter) (string, error) {
	folder, err := findOwner(o)
	if err != nil {
		return "", err
	}
	path := folder.baseline(dir)
	// A link may lead to a baseline that is kept elsewhere, but may not start one.
	if dir == "" && !isFile(path) {
		if err := output.Confine(folder.outputs(""), "baseline/baseline.json"); err != nil {
			return "", err
		}
	}
	if err := folder.refuseBaseline(path); err != nil {
		return "", err
	}
	p, err := Build(ctx, o, Render, r)
	if err != nil {
		return "", err
	}
	snapshot := p.snapshot()
	snapshot.Study = folder.studyFile
	text, err := snapshot.Encode()
	if err != nil {
		return "", err
	}
	return path, output.Replace(ctx, path, text, func() error { return folder.refuseBaseline(path) }, r)
}

// Check reruns a study, writes to w how it compares with the baseline, and says
// whether all is the same or within noise.
func Check(ctx context.Context, w io.Writer, o CheckOptions, r Reporter) (passed bool, err error) {
	folder, err := findOwner(o.StudyOptions)
	if err != nil {
		return false, err
	}
	path, page := folder.baseline(o.Baseline), filepath.Join(folder.outputs(o.Output), "check.html")
	if err := folder.settle(ctx, filepath.Dir(page), r); err != nil {
		return false, err
	}
	refusal := func() error { return folder.refuseOutputs(filepath.Dir(page)) }
	if err := refusal(); err != nil {
		return false, err
	}
	if err := output.Confine(filepath.Dir(page), filepath.Base(page)); err != nil {
		return false, err
	}
	if err := removeVerdict(page); err != nil {
		return false, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return false, fmt.Errorf("cannot read the baseline %s: %w; "+
			"store one with agulhas accept, or name its folder with --baseline", path, output.Cause(err))
	}
	old, err := baseline.Decode(path, text)
	if err != nil {
		return false, err
	}
	if err := folder.refuseComparison(path, old.Settings); err != nil {
		return false, err
	}
	p, err := Build(ctx, o.StudyOptions, Render, r)
	if err != nil {
		return false, err
	}
	options := baseline.Options{NewDraws: o.NewDraws, Replicate: p.replicator(ctx, o.NewDraws, r)}
	report, err := baseline.Compare(old, p.snapshot(), options)
	if err != nil {
		return false, err
	}
	var html bytes.Buffer
	if err := checkpage.Write(&html, report, p.style.Family, p.style.TextWidth()); err != nil {
		return false, err
	}
	if err := output.Replace(ctx, page, html.Bytes(), refusal, r); err != nil {
		return false, err
	}
	if err := report.WriteText(w); err != nil {
		return false, err
	}
	_, err = fmt.Fprintln(w, "Wrote", page)
	return report.Passed(), err
}

// removeVerdict takes away an earlier check's page, which must not outlast a check that fails.
func removeVerdict(page string) error {
	if earlier, err := os.ReadFile(page); err == nil {
		if !checkpage.Recognises(earlier) {
			return fmt.Errorf("%s was not written by agulhas, and check will not overwrite it; "+
				"move it, or choose another folder with -o", page)
		}
		return os.Remove(page)
	}
	return nil
}
