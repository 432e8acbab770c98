package pipeline_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"

	"agulhas/pipeline"
)

// stages is a Reporter that prints each stage as it begins.
type stages struct{}

func (stages) Begin(stage pipeline.Stage, what string) {
	if stage != pipeline.Read { // which names the folder
		fmt.Printf("%s: %s\n", stage, what)
	}
}
func (stages) Progress(float64)    {}
func (stages) Note(string)         {}
func (stages) Warn(message string) { fmt.Println("warning:", message) }

// minimalStudy writes the smallest study into a new folder.
func minimalStudy() (dir string, remove func()) {
	dir, err := os.MkdirTemp("", "study")
	if err == nil {
		err = pipeline.Init(dir, true)
	}
	if err != nil {
		log.Fatal(err)
	}
	return dir, func() { _ = os.RemoveAll(dir) }
}

// Build works in memory, so another program can take the report and write no file.
func ExampleBuild() {
	dir, remove := minimalStudy()
	defer remove()

	study := pipeline.StudyOptions{Path: dir, Set: []string{"seed=7"}}
	product, err := pipeline.Build(context.Background(), study, pipeline.Assemble, stages{})
	if err != nil {
		fmt.Println(err)
		return
	}
	var report bytes.Buffer
	err = product.WriteReport(&report)
	fmt.Printf("%.4s %v\n", &report, err)
	// Output:
	// fit: 1 model
	// project: 1 scenario, 1000 simulations, seed 7
	// render: the figures of 1 document
	// assemble: 1 document and the report
	// %PDF <nil>
}

// Check reruns a study, and compares it with what Accept stored.
func ExampleCheck() {
	dir, remove := minimalStudy()
	defer remove()

	study := pipeline.StudyOptions{Path: dir}
	if _, err := pipeline.Accept(context.Background(), study, "", quiet{}); err != nil {
		fmt.Println(err)
		return
	}
	for _, change := range []string{"seed=2", "fit.autoc.multiply.sigma=2"} {
		study.Set = []string{change}
		var verdicts bytes.Buffer
		passed, err := pipeline.Check(context.Background(), &verdicts, pipeline.CheckOptions{StudyOptions: study}, quiet{})
		fmt.Println(change, passed, err)
	}
	// Output:
	// seed=2 true <nil>
	// fit.autoc.multiply.sigma=2 false <nil>
}

// quiet is a Reporter that prints only warnings.
type quiet struct{ stages }

func (quiet) Begin(pipeline.Stage, string) {}
