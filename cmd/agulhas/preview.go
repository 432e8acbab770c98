package main

import (
	"fmt"
	"os/exec"
	"runtime"

	"agulhas/pipeline"
)

type previewCommand struct {
	Options   pipeline.PreviewOptions `embed:""`
	NoBrowser bool                    `help:"Only print the address."`
}

func (previewCommand) Help() string {
	return `The page follows the study, its tables and its documents whenever you save one.
Its panel changes any number of the study and marks what moved. Nothing is written. Ctrl-C ends it.`
}

func (c previewCommand) Run(s *session) error {
	c.Options.Ready = func(address string) {
		fmt.Fprintln(s.stdout, address)
		s.reporter.Note("The page follows your files as you save them. Ctrl-C ends the preview.")
		if c.NoBrowser {
			return
		}
		if err := openBrowser(address); err != nil {
			s.reporter.Note("No browser could be started; open that address in one.")
		}
	}
	return pipeline.Preview(s.ctx, c.Options, s.reporter)
}

func openBrowser(address string) error {
	switch runtime.GOOS {
	case "darwin":
		return exec.Command("open", address).Start()
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address).Start()
	}
	return exec.Command("xdg-open", address).Start()
}
