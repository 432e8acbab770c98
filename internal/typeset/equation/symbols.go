package equation

import (
	"strings"
	"unicode"
)

// characters are the commands that stand for one character. Typing the character does the same.
var characters = map[string]rune{
	"alpha": 'α', "beta": 'β', "gamma": 'γ', "delta": 'δ', "epsilon": 'ϵ', "varepsilon": 'ε', "zeta": 'ζ',
	"eta": 'η', "theta": 'θ', "vartheta": 'ϑ', "iota": 'ι', "kappa": 'κ', "lambda": 'λ', "mu": 'μ', "nu": 'ν',
	"xi": 'ξ', "pi": 'π', "varpi": 'ϖ', "rho": 'ρ', "varrho": 'ϱ', "sigma": 'σ', "varsigma": 'ς', "tau": 'τ',
	"upsilon": 'υ', "phi": 'ϕ', "varphi": 'φ', "chi": 'χ', "psi": 'ψ', "omega": 'ω',
	"Gamma": 'Γ', "Delta": 'Δ', "Theta": 'Θ', "Lambda": 'Λ', "Xi": 'Ξ', "Pi": 'Π', "Sigma": 'Σ',
	"Upsilon": 'Υ', "Phi": 'Φ', "Psi": 'Ψ', "Omega": 'Ω',
	"varkappa": 'ϰ', "digamma": 'Ϝ', "imath": 'ı', "jmath": 'ȷ',

	"times": '×', "cdot": '·', "div": '÷', "pm": '±', "mp": '∓', "ast": '∗', "circ": '∘', "bullet": '•',
	"cup": '∪', "cap": '∩', "wedge": '∧', "vee": '∨', "otimes": '⊗', "land": '∧', "lor": '∨',
	"oplus": '⊕', "ominus": '⊖', "odot": '⊙', "oslash": '⊘', "star": '⋆', "diamond": '⋄', "setminus": '∖',
	"centerdot": '·',

	"le": '≤', "leq": '≤', "ge": '≥', "geq": '≥', "ne": '≠', "neq": '≠', "lt": '<', "gt": '>', "ll": '≪', "gg": '≫',
	"sim": '∼', "simeq": '≃', "approx": '≈', "equiv": '≡', "propto": '∝', "in": '∈', "notin": '∉',
	"subset": '⊂', "subseteq": '⊆', "mid": '∣', "perp": '⊥', "to": '→', "rightarrow": '→', "leftarrow": '←',
	"gets": '←', "leftrightarrow": '↔', "Rightarrow": '⇒', "Leftrightarrow": '⇔', "mapsto": '↦',
	"leqslant": '⩽', "geqslant": '⩾', "leqq": '≦', "geqq": '≧', "lesssim": '≲', "gtrsim": '≳', "nleq": '≰',
	"ngeq": '≱', "cong": '≅', "doteq": '≐', "triangleq": '≜', "coloneqq": '≔', "asymp": '≍', "thicksim": '∼',
	"thickapprox": '≈', "prec": '≺', "succ": '≻', "preceq": '⪯', "succeq": '⪰', "supset": '⊃', "supseteq": '⊇',
	"ni": '∋', "parallel": '∥', "therefore": '∴', "because": '∵', "uparrow": '↑', "downarrow": '↓',
	"Leftarrow": '⇐', "longrightarrow": '⟶', "longleftarrow": '⟵', "longleftrightarrow": '⟷',
	"Longrightarrow": '⟹', "Longleftarrow": '⟸', "Longleftrightarrow": '⟺', "implies": '⟹', "iff": '⟺',

	"infty": '∞', "partial": '∂', "nabla": '∇', "ell": 'ℓ', "forall": '∀', "exists": '∃', "top": '⊤',
	"dagger": '†', "prime": '′', "ldots": '…', "dots": '…', "cdots": '⋯',
	"dotsc": '…', "dotsb": '⋯', "vdots": '⋮', "ddots": '⋱', "ddagger": '‡', "intercal": '⊤', "bot": '⊥',
	"emptyset": '∅', "varnothing": '∅', "neg": '¬', "nexists": '∄', "angle": '∠', "triangle": '△', "square": '□',
	"Re": 'ℜ', "Im": 'ℑ', "degree": '°', "textdegree": '°', "textperthousand": '‰', "backslash": '\\', "colon": ':',
	"sum": '∑', "prod": '∏', "coprod": '∐', "int": '∫', "iint": '∬', "iiint": '∭',
	"bigcup": '⋃', "bigcap": '⋂', "bigoplus": '⨁', "bigotimes": '⨂',

	"{": '{', "}": '}', "|": '‖', "vert": '|', "Vert": '‖', "langle": '⟨', "rangle": '⟩',
	"lfloor": '⌊', "rfloor": '⌋', "lceil": '⌈', "rceil": '⌉',
	"lbrace": '{', "rbrace": '}', "lbrack": '[', "rbrack": ']', "lvert": '|', "rvert": '|', "lVert": '‖', "rVert": '‖',
	"%": '%', "_": '_', "&": '&', "#": '#', "$": '$',
}

// The characters of each class but ordinary.
const (
	binaries    = "+−×·÷±∓∗∘•∪∩∧∨⊗⊕⊖⊙⊘⋆⋄∖"
	relations   = "=<>:≤≥≠≪≫∼≃≈≡∝∈∉⊂⊆∣⊥→←↔⇒⇔↦⩽⩾≦≧≲≳≰≱≅≐≜≔≍≺≻⪯⪰⊃⊇∋∥∴∵↑↓⇐⟶⟵⟷⟹⟸⟺"
	openings    = "([{⟨⌊⌈"
	closings    = ")]}⟩⌋⌉"
	delimiters  = openings + closings + "|‖/"
	operators   = "∑∏∐∫∬∭⋃⋂⨁⨂"
	punctuators = ",;"
)

// namedClasses are the commands whose class is not that of their character.
var namedClasses = map[string]class{
	"lvert": opening, "rvert": closing, "lVert": opening, "rVert": closing, "colon": punctuation, "bot": ordinary,
}

// unknownToPandoc are the commands that it is given as their characters.
var unknownToPandoc = []string{
	"centerdot", "thicksim", "thickapprox", "degree", "textdegree", "textperthousand", "imath", "jmath", "varkappa",
}

// lookalikes are typed characters that mean another.
var lookalikes = map[rune]rune{'-': '−', '*': '∗', '⋅': '·', '∙': '·', 'µ': 'μ', '’': '′'}

var classMembers = [...]string{
	operator: operators, binary: binaries, relation: relations, opening: openings,
	closing: closings + "!?", punctuation: punctuators, inner: "…⋯⋱",
}

func classOf(r rune) class {
	for c, members := range classMembers {
		if strings.ContainsRune(members, r) {
			return class(c)
		}
	}
	return ordinary
}

// slanted says whether mathematics has r in italics, as it does all letters but Greek capitals.
func slanted(r rune) bool {
	greekCapital := unicode.Is(unicode.Greek, r) && unicode.IsUpper(r)
	return unicode.IsLetter(r) && !unicode.Is(unicode.Common, r) && !greekCapital
}

// functions are the upright names, and whether a display has their limits beneath.
var functions = map[string]bool{
	"ln": false, "log": false, "exp": false, "arg": false, "dim": false,
	"sin": false, "cos": false, "tan": false, "sinh": false, "cosh": false, "tanh": false,
	"arcsin": false, "arccos": false, "arctan": false,
	"sec": false, "csc": false, "cot": false, "coth": false, "lg": false, "deg": false, "ker": false,
	"gcd": true, "liminf": true, "limsup": true,
	"min": true, "max": true, "lim": true, "sup": true, "inf": true, "det": true, "Pr": true,
}

// spacings are in eighteenths of an em.
var spacings = map[string]space{
	",": 3, ":": 4, ";": 5, "!": -3, " ": 4.5, "quad": 18, "qquad": 36,
	">": 4, "thinspace": 3, "medspace": 4, "thickspace": 5, "negthinspace": -3, "enspace": 9, "space": 4.5,
}

// typedSpaces gives the command that each stands for.
var typedSpaces = map[rune]string{'~': " ", '\u00A0': " ", '\u2009': ",", '\u202F': ","}
