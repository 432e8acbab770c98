package pipeline

import (
	"context"

	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/owner"
)

// Accept stores a study's results, and all that its documents show of them, as its baseline.
// It returns the file's path.
func Accept(ctx context.Context, o StudyOptions, dir string, r Reporter) (string, error) {
	in, err := read(o, r)
	if err != nil {
		return "", err
	}
	own := owner.Of(in.Folder, in)
	if dir == "" {
		if err := own.RefuseLink(); err != nil {
			return "", err
		}
	}
	path := in.Folder.Baseline(dir)
	refusal := func() error { return own.RefuseBaseline(path) }
	if err := refusal(); err != nil {
		return "", err
	}
	p, err := build(ctx, in, Render, r)
	if err != nil {
		return "", err
	}
	snapshot := p.snapshot()
	snapshot.Study = in.Folder.StudyFile
	text, err := snapshot.Encode()
	if err != nil {
		return "", err
	}
	return path, output.Replace(ctx, path, text, refusal, r)
}
