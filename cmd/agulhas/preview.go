package main

import (
	"fmt"
	"os/exec"
	"runtime"

	"agulhas/pipeline"
)

type previewCommand struct {
	Study     studyFlags `embed:""`
	Port      *int       `placeholder:"N" help:"The port on this machine; 0 picks a free one. Default: 8714, if it is free."`
	NoBrowser bool       `help:"Only print the address."`
}

func (previewCommand) Help() string {
	return `The page follows the study, its tables and its documents whenever you save one.
Its panel changes any number of the study and marks what moved. Nothing is written. Ctrl-C ends it.`
}

func (c previewCommand) Run(s *session) error {
	ready := func(address string) {
		fmt.Fprintln(s.stdout, address)
		s.reporter.Note("The page follows your files as you save them. Ctrl-C ends the preview.")
		if c.NoBrowser {
			return
		}
		if err := openBrowser(address); err != nil {
			s.reporter.Note("No browser could be started; open that address in one.")
		}
	}
	options := pipeline.PreviewOptions{StudyOptions: pipeline.StudyOptions(c.Study), Port: c.Port, Ready: ready}
	return pipeline.Preview(s.ctx, options, s.reporter)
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
