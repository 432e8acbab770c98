package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"agulhas/pipeline/internal/check"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/check/checkpage"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/owner"
	"agulhas/pipeline/internal/stages"
)

// CheckOptions says what is compared, and where the page goes.
type CheckOptions struct {
	StudyOptions `embed:""`
	Baseline     string `placeholder:"DIR" help:"Where the baseline is kept. Default: outputs/baseline, in the study's folder."`
	Output       string `short:"o" placeholder:"DIR" help:"Where to write check.html. Default: outputs, in the study's folder."`
	NewDraws     bool   `help:"The posteriors were sampled again: allow for their Monte Carlo error."`
}

// Check reruns a study, writes to w how it compares with the baseline, and says
// whether all is the same or within noise.
func Check(ctx context.Context, w io.Writer, o CheckOptions, r Reporter) (passed bool, err error) {
	home, err := folder.Find(o.Path)
	if err != nil {
		return false, err
	}
	outputs := home.Outputs(o.Output)
	if err := settle(ctx, home, outputs, r); err != nil {
		return false, err
	}
	// A fault in reading waits, since the last verdict must not outlast a check that fails.
	in, readErr := stages.Read(home, o.settings(), staged{r})
	own := owner.Of(home, in)
	page := filepath.Join(outputs, "check.html")
	refusal := func() error { return own.RefuseOutputs(outputs) }
	if err := refusal(); err != nil {
		return false, err
	}
	if err := cmp.Or(removeVerdict(page), readErr); err != nil {
		return false, err
	}
	old, err := readBaseline(home.Baseline(o.Baseline), own)
	if err != nil {
		return false, err
	}
	p, err := build(ctx, in, Render, r)
	if err != nil {
		return false, err
	}
	replicate := check.Replicator(ctx, p.projected, o.NewDraws, staged{r})
	report, err := baseline.Compare(old, p.snapshot(), baseline.Options{NewDraws: o.NewDraws, Replicate: replicate})
	if err != nil {
		return false, err
	}
	var html bytes.Buffer
	if err := checkpage.Write(&html, p.front(), report, in.Style.Family, in.Style.TextWidth()); err != nil {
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

// front heads the check's page with the report's title and notice, and today's date.
func (p *Product) front() checkpage.Front {
	front := checkpage.Front{Title: p.study().Title, Notice: p.projected.Notice, Checked: time.Now()}
	if p.rendered != nil && len(p.rendered.Papers) > 0 {
		front.Title = p.rendered.Cover().Title
	}
	return front
}

func readBaseline(path string, own *owner.Owner) (*baseline.Snapshot, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the baseline %s: %w; "+
			"store one with agulhas accept, or name its folder with --baseline", path, output.Cause(err))
	}
	old, err := baseline.Decode(path, text)
	if err != nil {
		return nil, err
	}
	return old, own.RefuseComparison(path, old.Settings)
}

// removeVerdict takes away an earlier check's page, which must not outlast a check that fails.
func removeVerdict(page string) error {
	if err := output.Confine(filepath.Dir(page), filepath.Base(page)); err != nil {
		return err
	}
	if earlier, err := os.ReadFile(page); err == nil {
		if !checkpage.Recognises(earlier) {
			return fmt.Errorf("%s was not written by agulhas, and check will not overwrite it; "+
				"move it, or choose another folder with -o", page)
		}
		return os.Remove(page)
	}
	return nil
}
