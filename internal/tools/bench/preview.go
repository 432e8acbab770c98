//go:build linux || darwin

package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// previewUpdate is the median time from saving a new sentence in a document until the preview has served it.
func previewUpdate(agulhas, example string) float64 {
	dir := must(os.MkdirTemp("", "agulhas-bench"))
	defer func() { check(os.RemoveAll(dir)) }()
	check(os.CopyFS(dir, os.DirFS(example)))
	command := exec.Command(agulhas, "preview", dir, "--port", "0", "--no-browser")
	printed := bufio.NewReader(must(command.StdoutPipe()))
	check(command.Start())
	address := strings.TrimSpace(must(printed.ReadString('\n')))
	events := must(http.Get(address + "events")).Body
	lines := bufio.NewScanner(events)

	// As a browser does, this fetches the page whenever a run has ended.
	await := func(words string) {
		for lines.Scan() {
			if strings.Contains(lines.Text(), `"busy": false`) && strings.Contains(fetch(address), words) {
				return
			}
		}
		log.Fatal("the preview ended early")
	}
	await("</article>")
	document := must(filepath.Glob(filepath.Join(dir, "documents", "*.md")))[0]
	text := string(must(os.ReadFile(document)))
	var seconds []float64
	for i := range 9 {
		time.Sleep(time.Second) // as an author would, and so that the last run's pages are laid out
		sentence, start := fmt.Sprintf("This is edit %d.", i), time.Now()
		check(os.WriteFile(document, []byte(text+"\n"+sentence+"\n"), 0o600))
		await(sentence)
		seconds = append(seconds, time.Since(start).Seconds())
	}
	check(events.Close())
	check(command.Process.Signal(os.Interrupt))
	check(command.Wait())
	slices.Sort(seconds)
	return seconds[len(seconds)/2]
}

func fetch(address string) string {
	page := must(http.Get(address)).Body
	defer func() { check(page.Close()) }()
	return string(must(io.ReadAll(page)))
}
