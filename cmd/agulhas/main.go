// Agulhas fits, projects and reports the movement and catch of South African sardine.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	_ "agulhas/cmd/agulhas/internal/ballast" // for the collector
	"agulhas/pipeline"
)

// The exit codes.
const (
	done    = 0
	changed = 1
	failed  = 2
)

var errChanged = errors.New("check found a change")

type commands struct {
	Version kong.VersionFlag `help:"Print the version."`

	Run     runCommand     `cmd:"" help:"Fit, project, draw and assemble a study into a PDF report."`
	Preview previewCommand `cmd:"" help:"Show the paper in a browser as you edit it, and try other settings."`
	Init    initCommand    `cmd:"" help:"Write a study to edit: the example, the smallest useful one, or one of a single stock."`
	Fit     fitCommand     `cmd:"" help:"Fit one model to a table, with no study."`
	Inspect inspectCommand `cmd:"" help:"Show how a table is read, and its quantiles by year."`
	Accept  acceptCommand  `cmd:"" help:"Store a study's results, and all that its documents show, as its baseline."`
	Check   checkCommand   `cmd:"" help:"Say which claims, numbers and figures differ from the baseline, and why."`
}

const description = `Writes fisheries working-group papers: fits, projections, figures and pages, from one study file.

Start with "agulhas run", which makes the built-in example's report, or "agulhas init DIR --stock".
Exit codes: 0 done, 1 check found a change, 2 any error.`

// session is what a command works with.
type session struct {
	ctx      context.Context
	stdout   io.Writer
	reporter *reporter
}

func main() {
	interrupts := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		interrupts = append(interrupts, syscall.SIGHUP)
	}
	// The first interrupt stops the run cleanly, and a second stops it at once.
	ctx, stop := signal.NotifyContext(context.Background(), interrupts...)
	context.AfterFunc(ctx, stop)
	os.Exit(agulhas(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func agulhas(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	answered := false // by --help or --version
	parser := kong.Must(new(commands),
		kong.Name("agulhas"), kong.Description(description), kong.Vars{"version": "agulhas " + pipeline.Version},
		kong.Writers(stdout, stderr), kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Exit(func(int) { answered = true }))
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if answered {
		return done
	}
	if err != nil {
		fmt.Fprintf(stderr, "error: %v\nSee agulhas --help, or agulhas COMMAND --help.\n", err)
		return failed
	}
	s := &session{ctx, stdout, newReporter(stderr)}
	err = command.Run(s)
	s.reporter.clearBar()
	switch {
	case err == nil:
		return done
	case errors.Is(err, errChanged):
		return changed
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "interrupted; the earlier outputs are as they were")
	default:
		fmt.Fprintf(stderr, "error: %v\n", err)
	}
	return failed
}
