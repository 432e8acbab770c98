package pipeline

import (
	"cmp"
	"context"
	"fmt"

	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/output"
	"agulhas/pipeline/internal/preview"
)

// PreviewOptions says what is previewed, and where.
type PreviewOptions struct {
	StudyOptions `embed:""`
	// Port is 0 for any free one. Nil means the usual one, if that is free.
	Port *int `placeholder:"N" help:"The port on this machine; 0 picks a free one. Default: 8714, if it is free."`
	// Ready is given the page's address, once it can be opened.
	Ready func(address string) `kong:"-"`
}

const usualPort = 8714

// Preview serves the study's page on this machine until the context ends. It writes nothing.
func Preview(ctx context.Context, o PreviewOptions, r Reporter) error {
	if _, err := folder.Find(o.Path); err != nil {
		return err
	}
	port := *cmp.Or(o.Port, new(usualPort))
	listener, err := preview.Listen(ctx, port)
	if err != nil && o.Port == nil {
		listener, err = preview.Listen(ctx, 0)
	}
	if err != nil {
		return fmt.Errorf("cannot use port %d: %w; choose another with --port, or 0 for any free one",
			port, output.Cause(err))
	}
	if o.Ready != nil {
		o.Ready("http://" + listener.Addr().String() + "/")
	}
	return preview.New(preview.Open(o.Path, o.settings()), r.Warn).Serve(ctx, listener)
}
