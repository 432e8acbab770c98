package markdown

import (
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/typeset/prose"
)

// This file decides whether a chunk's code is printed, as knitr and Quarto would.

// hiding says which of the two options that print a chunk's code are off.
type hiding struct{ noEcho, noInclude bool }

var chunkSwitch = regexp.MustCompile(`\b(echo|include) *[=:] *["']?(\w+)`)

// with applies options that are typed as R or as YAML.
func (h hiding) with(options string) hiding {
	for _, option := range chunkSwitch.FindAllStringSubmatch(options, -1) {
		off := slices.Contains([]string{"f", "false", "no"}, strings.ToLower(option[2]))
		if option[1] == "echo" {
			h.noEcho = off
		} else {
			h.noInclude = off
		}
	}
	return h
}

// withYAML applies the front matter's options, of which those for PDF count last.
func (h hiding) withYAML(root value) hiding {
	pdf := root.get("format").get("pdf")
	places := []value{root.get("knitr").get("opts_chunk"), root.get("execute"), pdf, pdf.get("execute")}
	for _, options := range places {
		for _, name := range []string{"echo", "include"} {
			h = h.with(name + ": " + options.get(name).text())
		}
	}
	return h
}

var (
	chunkLabel = regexp.MustCompile(`(?m)(?:^#\| *label:|\blabel *=) *["']?([\w.:-]+)`)
	// rComment passes over a # in quotes, such as that of comment = "#>".
	rComment = regexp.MustCompile(`(?m)^((?:[^#"'\n]|"[^"\n]*"|'[^'\n]*')*)#.*`)
	// chunkDefaults allows brackets two deep among the arguments.
	chunkDefaults = regexp.MustCompile(`opts_chunk\$set\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`)
)

// chunk converts code that another program would run. Its header names an engine, such as r.
func (s *source) chunk(n *ast.FencedCodeBlock, header, engine, name string) []prose.Block {
	at := s.place(n)
	typed := s.typedLines(n)
	optionLines := 0
	for optionLines < len(typed) && strings.HasPrefix(typed[optionLines], "#|") {
		optionLines++
	}
	options := header + "\n" + strings.Join(typed[:optionLines], "\n")
	if label := chunkLabel.FindStringSubmatch(options); label != nil {
		name = label[1]
	}
	s.defineUnprinted(at, name, "fig:"+name, "tbl:"+name)
	own := s.hiding.with(options)
	code := strings.Join(typed[optionLines:], "\n")
	for _, defaults := range chunkDefaults.FindAllString(rComment.ReplaceAllString(code, "$1"), -1) {
		s.hiding = s.hiding.with(defaults)
	}
	const remedy = "write a figure or table block, or save what it makes and include that as an image or a table"
	if own.noEcho || own.noInclude || strings.TrimSpace(code) == "" {
		s.warn(at, "this {%s} chunk is not run, and is left out; %s", engine, remedy)
		return nil
	}
	s.warn(at, "this {%s} chunk is not run, and is printed as code; %s", engine, remedy)
	n.Lines().SetSliced(optionLines, len(typed))
	return s.code(n)
}
