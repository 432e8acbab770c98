package markdown

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/prose"
)

func isYAMLEnd(line string) bool { return line == "---" || line == "..." }

// presentation is the keys by which other programs choose a look or find their files.
// The style and the study do that here.
var presentation = strings.Fields(`output format editor editor_options execute knit knitr site params vignette engine
	bibliography biblio-style csl link-citations toc toc-depth toc_depth lof lot number-sections documentclass
	classoption geometry fontsize mainfont papersize linestretch colorlinks linkcolor urlcolor citecolor
	always_allow_html description`)

// value is a part of YAML front matter. Its zero value is a key that is absent.
type value struct {
	*yaml.Node
	header *fault.Excerpt
}

func (v value) child(n *yaml.Node) value {
	if n.Alias != nil {
		n = n.Alias
	}
	return value{n, v.header}
}

func (v value) is(kind yaml.Kind) bool { return v.Node != nil && v.Kind == kind }

func (v value) place() fault.Place {
	if v.Node == nil {
		return v.header.Place(1)
	}
	return v.header.Place(v.Line)
}

// get gives the value of the first of the keys that a mapping has.
func (v value) get(keys ...string) value {
	for _, key := range keys {
		for i := 0; v.is(yaml.MappingNode) && i+1 < len(v.Content); i += 2 {
			if v.Content[i].Value == key {
				return v.child(v.Content[i+1])
			}
		}
	}
	return value{header: v.header}
}

// items gives the members of a list. Anything else is a list of one.
func (v value) items() (items []value) {
	if v.Node != nil && !v.is(yaml.SequenceNode) {
		return []value{v}
	}
	for i := 0; v.Node != nil && i < len(v.Content); i++ {
		items = append(items, v.child(v.Content[i]))
	}
	return items
}

func (v value) text() string {
	if !v.is(yaml.ScalarNode) || v.ShortTag() == "!!null" {
		return ""
	}
	return strings.TrimSpace(v.Value)
}

// joined gives the texts of those of the keys that a mapping has.
func (v value) joined(separator string, keys ...string) string {
	var texts []string
	for _, key := range keys {
		if text := v.get(key).text(); text != "" {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, separator)
}

var (
	yamlLine     = regexp.MustCompile(`(?:line |\bL)(\d+)`)
	computedDate = regexp.MustCompile("`r |^(?:\\\\?today|now|last-modified)$")
)

// yamlFront reads the front matter of R Markdown and Quarto, in which all text is Markdown.
func (r *reading) yamlFront(header fault.Excerpt) {
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(header.Text), &document); err != nil {
		line := 1
		if found := yamlLine.FindAllStringSubmatch(err.Error(), -1); found != nil {
			line, _ = strconv.Atoi(found[len(found)-1][1])
		}
		r.fail(header.Place(line), "the front matter is not valid YAML: %s; "+
			"put text that holds a colon or a backslash in 'single quotes'",
			err.Error()[strings.LastIndex(err.Error(), ": ")+2:])
		return
	}
	if len(document.Content) == 0 {
		return
	}
	root := value{document.Content[0], &header}
	if !root.is(yaml.MappingNode) {
		r.fail(root.place(), "the front matter is keys and values, as in title: The title")
		return
	}
	for _, include := range root.get("header-includes").items() {
		r.preamble(include.text(), include.place())
	}
	r.hiding = r.hiding.withYAML(root)
	phrase := func(key string) prose.Text { return r.frontPhrase(root.get(key).text(), root.get(key).place()) }
	front := &r.document.Front
	front.Title = phrase("title")
	front.Subtitle = phrase("subtitle")
	r.document.Number = phrase("number").Plain()
	if date := root.get("date"); computedDate.MatchString(date.text()) || date.Node != nil && date.Tag == "!r" {
		r.warn(date.place(), "a date that is worked out is left out; write it, as in date: March 2014")
	} else {
		front.Date = phrase("date").Plain()
	}
	language := root.get("lang", "language")
	r.setLanguage(language.text(), language.place())
	r.yamlAuthors(root)
	if abstract := root.get("abstract"); abstract.text() != "" {
		r.abstract = fault.Excerpt{File: header.File, Text: abstract.text(), Lines: []int{abstract.place().Line}}
	}
	r.checkKeys(root)
}

var (
	textKeys  = strings.Fields(`title subtitle number date lang correspondence abstract`)
	otherKeys = strings.Fields(`author authors affiliation affiliations institute language header-includes`)
)

func (r *reading) checkKeys(root value) {
	known := slices.Concat(textKeys, otherKeys)
	for i := 0; i+1 < len(root.Content); i += 2 {
		key, given := root.child(root.Content[i]), root.child(root.Content[i+1])
		switch {
		case root.get(key.Value).Node != given.Node:
			r.fail(key.place(), "the front matter has %s twice; remove one", key.Value)
		case slices.Contains(textKeys, key.Value) && !given.is(yaml.ScalarNode):
			r.fail(key.place(), "%s must be one piece of text; put it in 'single quotes'", key.Value)
		case slices.Contains(known, key.Value):
			r.checkEscapes(given)
		case !slices.Contains(presentation, key.Value):
			r.warn(key.place(), "%s is not printed; remove it, or correct it: %s",
				key.Value, fault.Suggest(key.Value, known))
		}
	}
}

var nextDefinition = regexp.MustCompile(`(?m)^[^%\n]*?(` + strings.TrimPrefix(definer.String(), "^") + `)`)

// preamble takes the definitions from TeX that was meant for LaTeX's preamble. The rest of it only chooses a look.
func (r *reading) preamble(tex string, at fault.Place) {
	for found := nextDefinition.FindStringSubmatchIndex(tex); found != nil; {
		commandAt, commandEnd := found[2], found[3]
		rest, err := r.macros.Define(tex[commandAt:])
		if err != nil {
			r.warn(at, "a definition is left out: %w", err)
			rest = tex[commandEnd:]
		}
		tex = rest
		found = nextDefinition.FindStringSubmatchIndex(tex)
	}
}

// escapes spells again what YAML's double quotes have read as control characters.
var escapes = strings.NewReplacer(`\`, `\\`, "\a", `\a`, "\b", `\b`, "\x1b", `\e`, "\f", `\f`, "\n", `\n`,
	"\r", `\r`, "\t", `\t`, "\v", `\v`, "\u2028", `\L`, "\u2029", `\P`)

// checkEscapes refuses TeX that double quotes have spoilt, anywhere within a value.
func (r *reading) checkEscapes(v value) {
	if v.Style&yaml.DoubleQuotedStyle != 0 {
		if err := tomlfile.CheckEscapes(escapes.Replace(v.Value)); err != nil {
			r.fail(v.place(), "%w", err)
		}
	}
	for _, part := range v.Content {
		r.checkEscapes(value{part, v.header})
	}
}
