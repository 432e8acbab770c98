package markdown

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
)

// attributeSet is what stands in braces after something.
type attributeSet struct {
	label                name
	unnumbered, appendix bool
	share                float64
	alt                  string
}

var (
	attributeWord = regexp.MustCompile(`(?:` + attributePattern + `)(?:\s|$)|\S+`)
	// harmless attributes ask for what is done anyway, or concern only a table of contents.
	harmless = []string{".unlisted", "fig-align", "fig-pos", "tbl-colwidths", "tbl-pos"}
)

func (s *source) lastInline(n ast.Node) ast.Node {
	return s.skipBlanks(n.LastChild(), ast.Node.PreviousSibling)
}

// takeAttributes reads and removes n if it is attributes. They belong to a thing of one of the kinds.
func (s *source) takeAttributes(n ast.Node, kinds ...string) attributeSet {
	var a attributeSet
	t := asToken(n, attributes)
	if t == nil {
		return a
	}
	at := s.place(t)
	ofImage := t.Parent().FirstChild().Kind() == ast.KindImage
	for _, word := range attributeWord.FindAllString(t.body[1:len(t.body)-1], -1) {
		word = strings.TrimSpace(word)
		key, value, _ := strings.Cut(word, "=")
		if len(value) > 1 && strings.ContainsAny(value[:1], `"'`) {
			value = value[1 : len(value)-1]
		}
		prefix, _, _ := strings.Cut(word[1:], ":")
		isID := word[0] == '#' && len(word) > 1
		switch {
		case isID && a.label.key == "" && (!isLabel(word[1:]) || slices.Contains(kinds, prefix)):
			a.label = name{key: canonical(word[1:])}
		case (word == "-" || word == ".unnumbered") && (kinds[0] == "eq" || kinds[0] == "sec"):
			a.unnumbered = true
		case word == ".appendix" && kinds[0] == "sec":
			a.appendix = true
		case key == "width" && ofImage:
			var err error
			if a.share, err = s.share(value); err != nil {
				s.fail(at, "%w", err)
			}
		case (key == "alt" || key == "fig-alt") && ofImage:
			a.alt = strings.Join(strings.Fields(unescaped(value)), " ")
		case slices.Contains(harmless, key):
		case word[0] == '.' || strings.Contains(word, "="):
			s.warn(at, "the attribute %s has no effect; remove it", fault.Brief(word))
		default:
			s.fail(at, "%s cannot stand here; the label is written {#%s:name}",
				word, strings.Join(kinds, ":name} or {#"))
		}
	}
	t.Parent().RemoveChild(t.Parent(), t)
	return a
}

var widthPattern = regexp.MustCompile(`^([\d.]+)(%|in|cm|mm|pt|px|\\(?:text|line)width|)$`)

const pointsPerPixel = 72.0 / 96

// pointsPer gives the length of each unit. A bare number is pixels, as in pandoc.
var pointsPer = map[string]float64{
	"in": 72, "cm": 10 * ink.MM, "mm": ink.MM, "pt": 1, "px": pointsPerPixel, "": pointsPerPixel,
}

// share reads an image's width, as a share of the text's.
func (s *source) share(width string) (float64, error) {
	const least, most = 0.01, 2
	share := 0.0
	if match := widthPattern.FindStringSubmatch(width); match != nil {
		share, _ = strconv.ParseFloat(match[1], 64)
		if unit, isLength := pointsPer[match[2]]; isLength {
			share *= unit / s.Style.TextWidth()
		} else if match[2] == "%" {
			share /= 100
		}
	}
	if share < least || share > most {
		return 0, fmt.Errorf("an image's width is from 1%% to 200%% of the text's, not %s", width)
	}
	return share, nil
}

// takeLabel removes a \label{name} or a (\#tab:name), and returns the name.
func takeLabel(mark *token) name {
	mark.Parent().RemoveChild(mark.Parent(), mark)
	return markedName(mark)
}

func markedName(mark *token) name {
	match := texLabel.FindStringSubmatch(mark.body)
	return borrowedName(match[1] + match[2])
}

// labelWithin takes the label from among the words of a heading or a caption, unless its attributes gave one.
func labelWithin(n ast.Node, given name) name {
	for child := n.FirstChild(); child != nil && given.key == ""; child = child.NextSibling() {
		if mark := asToken(child, labelMark); mark != nil {
			given = takeLabel(mark)
		}
	}
	return given
}

var (
	ownAttributes = regexp.MustCompile(`^\{(?:-\}|(?:- +)?(?:#|width=))`)
	setNotation   = regexp.MustCompile(`^\{ *[A-Za-z]\w*=`)
)

// strayAttributes deals with attributes that nothing has taken.
func (w *writer) strayAttributes(t *token, at fault.Place) {
	const where = "%s belongs at the end of a heading or caption, or directly after an image or a closing $$"
	_, afterWords := t.PreviousSibling().(*ast.Text)
	switch {
	case ownAttributes.MatchString(t.body):
		w.fail(at, where, t.body)
	case !afterWords && t.PreviousSibling() != nil:
		w.warn(at, "the attribute %s has no effect; remove it", fault.Brief(t.body))
	default:
		if !setNotation.MatchString(t.body) {
			w.warn(at, where+`, and is printed as typed; write \{ for a brace`, t.body)
		}
		w.write(w.punctuate(w.body(t)), at)
	}
}
