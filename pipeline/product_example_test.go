package pipeline_test

import (
	"bytes"
	"context"
	"fmt"

	"agulhas/pipeline"
)

// A product gives its live values, its figures and its pages to another program.
func ExampleProduct_Value() {
	dir, remove := minimalStudy()
	defer remove()

	product, err := pipeline.Build(context.Background(), pipeline.StudyOptions{Path: dir}, pipeline.Assemble, nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	last, err := product.Value("data.history.move.last | 0%")
	fmt.Println(last.Text, last.Numbers, err)

	for _, figure := range product.Figures() {
		var png bytes.Buffer
		err := figure.Drawing.WritePNG(&png, 100)
		fmt.Printf("%s has %d series: %s %v\n", figure.ID, len(figure.Panels[0].Series), png.Bytes()[1:4], err)
	}

	var pdf bytes.Buffer
	err = product.WritePDF(&pdf, "paper")
	fmt.Printf("%.4s %v\n", &pdf, err)
	// Output:
	// 36% [0.36] <nil>
	// paper-1 has 2 series: PNG <nil>
	// %PDF <nil>
}
