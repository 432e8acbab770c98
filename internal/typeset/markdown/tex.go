package markdown

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/prose"
)

// This file reads the TeX that stands outside mathematics.

var commandFaces = map[string]prose.Face{
	`\emph`: prose.Italic, `\textit`: prose.Italic, `\textbf`: prose.Bold, `\texttt`: prose.Monospace,
	`\textsuperscript`: prose.Superscript, `\textsubscript`: prose.Subscript, `\mbox`: 0, `\textrm`: 0, `\text`: 0,
}

// call is a command with its [options] and {arguments}.
type call struct {
	name               string
	options, arguments []string
	last               prose.Sourced // of the arguments
}

func parseCall(typed prose.Sourced) call {
	c := call{name: commandName.FindString(typed.Text)}
	rest := typed.From(len(c.name)).TrimLeft("*")
	for length := enclosed(rest.Text); length > 0; length = enclosed(rest.Text) {
		if inside := rest.Slice(1, length-1); rest.Text[0] == '[' {
			c.options = append(c.options, inside.Text)
		} else if inside.Text != "" {
			c.arguments = append(c.arguments, inside.Text)
			c.last = inside
		}
		rest = rest.From(length)
	}
	return c
}

// title names the command in a message. An environment goes by its own name.
func (c call) title() string {
	if (c.name == `\begin` || c.name == `\end`) && len(c.arguments) > 0 {
		return c.name + "{" + fault.Brief(c.arguments[0]) + "}"
	}
	return c.name
}

func isPageBreak(n ast.Node) bool {
	t, ok := n.(*token)
	return ok && (t.role == command && pageBreakPattern.MatchString(t.body) || t.body == "{< pagebreak >}")
}

// command reads a command in the text. One that is not known is left out if it
// has its line to itself, as a setting of LaTeX does, and is otherwise printed.
func (w *writer) command(t *token, at fault.Place) {
	expanded, err := w.macros.Expand(t.body)
	spelt := bibtex.Letters(w.body(t))
	c := parseCall(spelt)
	switch {
	case err != nil:
		w.fail(at, "%w", err)
	case expanded != t.body:
		expanded = bibtex.Letters(prose.Unsourced(expanded)).Text
		if !strings.Contains(expanded, "$") {
			expanded = strings.ReplaceAll(expanded, "~", "\u00a0")
		}
		w.quote(strings.TrimSuffix(expanded, "{}"), at)
	case c.name == "" && strings.HasSuffix(t.body, "}"): // one letter
		w.write(spelt, at)
	case c.name == "": // such as \o, which would swallow the blank after it
		w.warn(at, "the TeX %s is printed as typed; type the letter itself", t.body)
		w.write(w.body(t), at)
	case isPageBreak(t):
		w.warn(at, "%s has no effect here; give it a line of its own, at the left margin", c.name)
	case c.name == `\cite`:
		w.fail(at, `\cite is TeX, and does not say where the brackets go; cite with @key or [@key]`)
	case w.known(c, at):
	case w.hasOwnLine(t):
		w.warn(at, "the TeX %s is left out; use Markdown, or remove it", c.title())
	default:
		w.warn(at, `the TeX %s is printed as typed; use Markdown, put mathematics between dollar signs, `+
			`or write \\ for a backslash`, c.title())
		w.write(w.body(t).ReplaceAll("\n", " "), at)
	}
}

// hasOwnLine says whether nothing but commands stands on a token's line of a paragraph.
func (w *writer) hasOwnLine(t *token) bool {
	if w.isPhrase || t.Parent().Kind() == ast.KindHeading {
		return false
	}
	isEdge := func(n ast.Node, step func(ast.Node) ast.Node) bool {
		n = step(n)
		for asToken(n, command) != nil {
			n = step(n)
		}
		text, isText := n.(*ast.Text)
		breaks := isText && (text.SoftLineBreak() || text.HardLineBreak())
		return n == nil || breaks && (text.Segment.Start < t.Pos() || text.Segment.IsEmpty())
	}
	return (isParagraph(t.Parent()) || t.Parent().Kind() == verbatimKind) &&
		isEdge(t, ast.Node.PreviousSibling) && isEdge(t, ast.Node.NextSibling)
}

// known carries out a command that has a meaning here, and says whether it was one.
func (w *writer) known(c call, at fault.Place) bool {
	switch len(c.arguments) {
	case 0:
		switch c.name {
		case `\newline`, `\linebreak`:
			w.lineBreak(w.here, at)
		case `\appendix`:
			w.outline.inAppendices = true
		case `\noindent`, `\xspace`, `\protect`:
		default:
			return false
		}
		return c.options == nil
	case 1:
		return w.knownWithArgument(c, c.arguments[0], at)
	}
	if c.name != `\href` || len(c.arguments) > 2 {
		return false
	}
	w.leadTo(unescaped(c.arguments[0]), at)
	w.read(c.last, 0, at)
	return true
}

func (w *writer) knownWithArgument(c call, argument string, at fault.Place) bool {
	if face, ok := commandFaces[c.name]; ok {
		w.read(c.last, face, at)
		return true
	}
	switch c.name {
	case `\ref`:
		w.refer(argument, numberAlone, at).forgiving = true
	case `\eqref`:
		w.refer(argument, numberAsPrinted, at).forgiving = true
	case `\autoref`, `\cref`, `\Cref`:
		w.referToAll(strings.Split(argument, ","), named, at).forgiving = true
	case `\ensuremath`:
		w.quote("$"+strings.TrimSpace(argument)+"$", at)
	case `\footnote`:
		w.inlineNote(c.last, at)
	case `\url`:
		w.leadTo(unescaped(argument), at)
		w.write(unescape(c.last), at)
	case `\citep`, `\citet`:
		return w.natbib(c, at)
	default:
		return false
	}
	return true
}

// natbib reads \citep[see][p. 3]{a, b} as [see @a; @b, p. 3], and \citet{a} as @a.
func (w *writer) natbib(c call, at fault.Place) bool {
	keys := strings.Fields(strings.ReplaceAll(c.arguments[0], ",", " "))
	if len(keys) == 0 || len(c.options) > 2 || c.name == `\citet` && c.options != nil {
		return false
	}
	w.untie()
	if c.name == `\citet` {
		w.quote("@"+strings.Join(keys, ", @"), at)
		return true
	}
	cited := "@" + strings.Join(keys, "; @")
	if len(c.options) == 2 {
		cited = strings.TrimSpace(c.options[0] + " " + cited)
	}
	if last := len(c.options) - 1; last >= 0 && c.options[last] != "" {
		cited += ", " + strings.ReplaceAll(c.options[last], "~", "\u00a0")
	}
	w.quote("["+cited+"]", at)
	return true
}

// untie turns the ~ of Figure~\ref{name} into the space that it is in TeX.
func (w *writer) untie() {
	if w.open != nil && strings.HasSuffix(w.open.Text, "~") {
		typed := w.open.Sourced()
		w.open.Set(prose.Join(typed.Inside(0, 1), typed.From(len(typed.Text)-1).As("\u00a0")))
	}
}

var latexSetting = regexp.MustCompile(`\\renewcommand\*?\{?(\\(?:the[a-z]+|[a-z]+name))\b`)

// defineMacros takes the definitions with which TeX starts, and returns the rest.
func (r *reading) defineMacros(tex string, at fault.Place) (rest string) {
	rest, err := r.macros.Define(tex)
	if err != nil {
		r.fail(at, "%w", err)
		return ""
	}
	for _, setting := range latexSetting.FindAllStringSubmatch(tex[:len(tex)-len(rest)], -1) {
		if setting[1] != `\theta` {
			r.warn(at,
				"%s has no effect; remove it, and for numbers such as A.1 set text.number_by_appendix in the style",
				setting[1])
		}
	}
	return rest
}

var texLabel = regexp.MustCompile(`\\label\{([^{}]+)\}|\(\\#([^\s()]+)\)`)

func (r *reading) defineUnprintedIn(tex string, at fault.Place) {
	for _, label := range texLabel.FindAllStringSubmatch(tex, -1) {
		r.defineUnprinted(at, label[1]+label[2])
	}
}

// texFloat leaves out a table or figure that is written in LaTeX.
func (s *source) texFloat(n *verbatim) {
	at, typed := s.place(n), strings.TrimSpace(strings.Join(s.typedLines(n), "\n"))
	s.defineUnprintedIn(typed, at)
	s.warn(at,
		"the TeX %s is left out, with all that it holds; type a table with bars, and an image as ![Caption.](file.png)",
		floatEnvironment.FindString(typed))
}
