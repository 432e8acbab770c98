package markdown

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"go.yaml.in/yaml/v4"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file decides whether a chunk's code is printed, as knitr and Quarto would,
// and reads one that only shows an image.

// hiding says which of the two options that print a chunk's code are off.
type hiding struct{ noEcho, noInclude bool }

var chunkSwitch = regexp.MustCompile(`\b(echo|include) *[=:] *["']?(\w+)`)

func isOff(option string) bool {
	return slices.Contains([]string{"f", "false", "no"}, strings.ToLower(option))
}

// with applies options that are typed as R or as YAML.
func (h hiding) with(options string) hiding {
	for _, option := range chunkSwitch.FindAllStringSubmatch(options, -1) {
		off := isOff(option[2])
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
	own := s.hiding.with(options)
	code := strings.Join(typed[optionLines:], "\n")
	uncommented := rComment.ReplaceAllString(code, "$1")
	if file := includedFile(uncommented); file != "" && !own.noInclude && s.isTopLevel(n) {
		if figure := s.includedFigure(file, name, chunkOptions(options), at); figure != nil {
			return []prose.Block{figure}
		}
	}
	s.defineUnprinted(at, name, "fig:"+name, "tbl:"+name)
	for _, defaults := range chunkDefaults.FindAllString(uncommented, -1) {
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

const rString = `"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`

var (
	rStrings = regexp.MustCompile(rString)
	rEscape  = regexp.MustCompile(`\\([\\"'])`)
	rOption  = regexp.MustCompile(`([\w.]+) *= *(` + rString + `|\w+)`)
	// inclusion matches a call with one file, whose path may be given in parts.
	inclusion = regexp.MustCompile(`^\s*(?:knitr::)?include_graphics\(\s*(?:path *= *)?(?:` + rString +
		`|(?:file\.path|(?:here::)?here)\((?:\s*(?:` + rString + `)\s*,?)+\))(?:\s*,\s*\w+ *= *\w+)*\s*\)\s*$`)
)

func unquotedR(typed string) string {
	if rStrings.MatchString(typed) {
		return rEscape.ReplaceAllString(typed[1:len(typed)-1], "$1")
	}
	return typed
}

// includedFile gives the file that R code shows, if include_graphics is all that it calls.
func includedFile(code string) (file string) {
	if inclusion.MatchString(code) {
		for _, part := range rStrings.FindAllString(code, -1) {
			file = path.Join(file, unquotedR(part))
		}
	}
	return file
}

// chunkOptions reads a header and its #| lines, by knitr's names such as fig.cap. What R would work out is left out.
func chunkOptions(typed string) map[string]string {
	options := map[string]string{}
	for _, option := range rOption.FindAllStringSubmatch(typed, -1) {
		if option[1] == "eval" || rStrings.MatchString(option[2]) {
			options[option[1]] = unquotedR(option[2])
		}
	}
	_, lines, _ := strings.Cut(strings.ReplaceAll(typed, "\n#|", "\n"), "\n")
	var inYAML map[string]yaml.Node
	_ = yaml.Unmarshal([]byte(lines), &inYAML) // they may be R instead
	for key, node := range inYAML {
		if node.Tag != "!expr" {
			options[strings.ReplaceAll(key, "-", ".")] = node.Value
		}
	}
	return options
}

// includedFigure makes the figure of a chunk that only shows a file. It gives nil if there is none to print.
func (s *source) includedFigure(file, chunkName string, options map[string]string, at fault.Place) *prose.Figure {
	if isOff(options["eval"]) {
		return nil
	}
	share, _ := s.share(options["out.width"]) // one that is absent or not understood leaves the usual size
	image, err := s.readImage(file, share)
	if err != nil {
		s.warn(at, "%w", err)
		return nil
	}
	f := &prose.Figure{Image: image, Caption: s.phrase(options["fig.cap"], at), Alt: options["fig.alt"], Place: at}
	if len(f.Caption) == 0 {
		s.warn(at, `this figure has no caption; give the chunk one in plain quotes, as in fig.cap="What it shows."`)
	}
	var label name
	if chunkName != "" {
		label = borrowedName("fig:" + strings.TrimPrefix(chunkName, "fig-"))
	}
	s.numberFigure(f, label)
	s.slugs["fig:"+chunkName] = s.labels[label.key] // bookdown keeps the fig- of a chunk's name
	s.document.Images = append(s.document.Images, f)
	return f
}
