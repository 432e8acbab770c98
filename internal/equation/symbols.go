package equation

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"agulhas/internal/fault"
)

// characters are the commands that stand for one character. Typing the character does the same.
var characters = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ϵ', "varepsilon": 'ε', "zeta": 'ζ',
	"eta": 'η', "theta": 'θ', "vartheta": 'ϑ', "iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν',
	"xi": 'ξ', "pi": 'π', "varpi": 'ϖ', "rho": 'ρ', "varrho": 'ϱ', "sigma": 'σ', "varsigma": 'ς', "tau": 'τ',
	"upsilon": 'υ', "phi": 'ϕ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ',
	"Upsilon": 'Υ', "Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',

	"times": '×', "cdot": '·', "div": '÷', "pm": '±', "mp": '∓', "ast": '∗', "circ": '∘', "bullet": '•',
	"cup": '∪', "cap": '∩', "wedge": '∧', "vee": '∨', "otimes": '⊗',

	"le": '≤', "leq": '≤', "ge": '≥', "geq": '≥', "ne": '≠', "neq": '≠', "lt": '<', "gt": '>', "ll": '≪', "gg": '≫',
	"sim": '∼', "simeq": '≃', "approx": '≈', "equiv": '≡', "propto": '∝', "in": '∈', "notin": '∉',
	"subset": '⊂', "subseteq": '⊆', "mid": '∣', "perp": '⊥', "to": '→', "rightarrow": '→', "leftarrow": '←',
	"gets": '←', "leftrightarrow": '↔', "Rightarrow": '⇒', "Leftrightarrow": '⇔', "mapsto": '↦',

	"infty": '∞', "partial": '∂', "nabla": '∇', "ell": 'ℓ', "forall": '∀', "exists": '∃', "top": '⊤',
	"dagger": '†', "prime": '′', "ldots": '…', "dots": '…', "cdots": '⋯',
	"sum": '∑', "prod": '∏', "int": '∫',

	"{": '{', "}": '}', "|": '‖', "vert": '|', "Vert": '‖', "langle": '⟨', "rangle": '⟩',
	"lfloor": '⌊', "rfloor": '⌋', "lceil": '⌈', "rceil": '⌉',
	"%": '%', "_": '_', "&": '&', "#": '#', "$": '$',
}

// The characters of each class but ordinary.
const (
	binaries    = "+−×·÷±∓∗∘•∪∩∧∨⊗"
	relations   = "=<>:≤≥≠≪≫∼≃≈≡∝∈∉⊂⊆∣⊥→←↔⇒⇔↦"
	openings    = "([{⟨⌊⌈"
	closings    = ")]}⟩⌋⌉"
	delimiters  = openings + closings + "|‖"
	operators   = "∑∏∫"
	punctuators = ",;"
)

// lookalikes are typed characters that mean another.
var lookalikes = map[rune]rune{'-': '−', '*': '∗', '⋅': '·', '∙': '·', 'µ': 'μ', '’': '′'}

func classOf(r rune) class {
	for c, members := range [...]string{
		operator: operators, binary: binaries, relation: relations, opening: openings,
		closing: closings + "!?", punctuation: punctuators, inner: "…⋯",
	} {
		if strings.ContainsRune(members, r) {
			return class(c)
		}
	}
	return ordinary
}

// slanted says whether mathematics has r in italics, as it does all letters but Greek capitals.
func slanted(r rune) bool {
	return unicode.IsLetter(r) && !unicode.Is(unicode.Common, r) && (!unicode.Is(unicode.Greek, r) || !unicode.IsUpper(r))
}

// functions are the upright names, and whether a display has their limits beneath.
var functions = map[string]bool{
	"ln": false, "log": false, "exp": false, "arg": false, "dim": false,
	"sin": false, "cos": false, "tan": false, "sinh": false, "cosh": false, "tanh": false,
	"arcsin": false, "arccos": false, "arctan": false,
	"min": true, "max": true, "lim": true, "sup": true, "inf": true, "det": true, "Pr": true,
}

// spacings are in eighteenths of an em.
var spacings = map[string]space{",": 3, ":": 4, ";": 5, "!": -3, " ": 4.5, "quad": 18, "qquad": 36}

// typedSpaces gives the command that each stands for.
var typedSpaces = map[rune]string{'~': " ", '\u00A0': " ", '\u2009': ",", '\u202F': ","}

var (
	mathFaces = map[string]face{"mathrm": roman, "mathit": italic, "mathbf": bold, "boldsymbol": boldMath}
	textFaces = map[string]face{"text": roman, "textrm": roman, "textit": italic, "textbf": bold}
	fractions = map[string]level{"frac": inherited, "dfrac": display, "tfrac": inline}
	accents   = map[string]accentKind{
		"hat": hat, "tilde": tilde, "dot": dot, "ddot": doubleDot, "bar": bar, "vec": arrow,
		"overline": overline, "widehat": wideHat, "widetilde": wideTilde,
	}
)

// bigSizes are the heights of \big and its kin, in ems. A last l or r makes each an opening or a closing.
var bigSizes = map[string]float64{"big": 1.2, "Big": 1.7, "bigg": 2.3, "Bigg": 2.9}

// commands lists every name that may follow a backslash.
func commands() []string {
	names := []string{"sqrt", "operatorname", "left", "right", "begin", "end", "limits", "nolimits"}
	for _, more := range []func(func(string) bool){
		maps.Keys(characters), maps.Keys(functions), maps.Keys(spacings), maps.Keys(mathFaces),
		maps.Keys(textFaces), maps.Keys(fractions), maps.Keys(accents),
	} {
		names = slices.AppendSeq(names, more)
	}
	for name := range bigSizes {
		names = append(names, name, name+"l", name+"r")
	}
	slices.Sort(names)
	return names
}

// remedies are for commands that people often try, and that no spelling comes near.
var remedies = map[string]string{
	"mathcal": `write \mathrm or \mathit`, "mathbb": `write \mathrm or \mathbf`, "bm": `write \boldsymbol`,
	"rm": `write \mathrm{…}`, "bf": `write \mathbf{…}`, "it": `write \mathit{…}`, "mbox": `write \text{…}`,
	"over": `write \frac{…}{…}`, "displaystyle": `write \dfrac or \sum\limits`, "textstyle": `write \tfrac or \sum\nolimits`,
}

func unsupported(name string, offset int) *Error {
	remedy := remedies[name]
	if slices.Contains([]string{"logit", "expit", "clamp", "median", "mean", "var", "Var", "cov", "Cov", "argmin", "argmax"}, name) {
		remedy = `write \operatorname{` + name + `}`
	}
	if remedy == "" {
		names := commands()
		// Suggest ignores case and takes the first of equals, but a slip in \sigma should not lead to \Sigma.
		if strings.ToLower(name) == name {
			slices.Reverse(names)
		}
		names = slices.DeleteFunc(names, func(n string) bool { return len(n) == 1 })
		remedy = strings.Replace(fault.Suggest(name, names), `"`, `"\`, 1)
	}
	return errorAt(offset, `unsupported command \%.40s; %s`, name, remedy)
}
