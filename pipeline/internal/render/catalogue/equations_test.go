package catalogue_test

import (
	"strings"
	"testing"

	"agulhas/pipeline/internal/stages/stagestest"
)

func TestTheEquationsThatRanAreLiveValues(t *testing.T) {
	dir := stagestest.Modelled(t, `[quantity]
symbols.formula = "2 * tex"
tex.formula = "lowest(catch)"
[model.twice]
like = "stock"
equations = """
level = 2 * r
catch = level * biomass_total
"""
[fit.trend]
formula = "cpue ~ a * catch[y-1]"
given = { a = 1, sigma = 1, rho = 0.5 }
errors = "ar1"
[symbols]
biomass_total = 'B^{sp}'
catch = 'C'
cpue = 'I'
`)
	const lowest = `\text{tex} = \min_{\text{first} \le y \le \text{last}} C_{y}`
	pairs := [][2]string{
		{`$$ {{tex.model.stock.biomass_total}} $$`, `$$ \begin{aligned} B^{sp}_{\text{first}} &= 40 \\ ` +
			`B^{sp}_{y} &= (1 + r) \,B^{sp}_{y-1} - C_{y-1} \end{aligned} $$`},
		{`${{tex.model.twice.catch}}$`, `$C_{y} = \text{level} \cdot B^{sp}_{y}$`},
		{`${{tex.harvest.steps.aim}}$`, `$\text{aim}_{y} = \text{rate} \cdot I_{y-1}$`},
		{`${{tex.fit.index}}$`, `$\ln(I_{y}) = \ln(q \,B^{sp}_{y}) + \varepsilon^{I}_{y},` +
			`\quad \varepsilon^{I}_{y} \sim \mathrm{N}(0,\, \sigma^{2})$`},
		{`${{tex.fit.trend}}$`, `$I_{y} = a \,C_{y-1} + \varepsilon^{I}_{y},` +
			`\quad \varepsilon^{I}_{y} = \rho\,\varepsilon^{I}_{y-1} + \sqrt{1 - \rho^{2}}\,\eta^{I}_{y},` +
			`\quad \eta^{I}_{y} \sim \mathrm{N}(0,\, \sigma^{2})$`},
		{`${{tex.quantity.symbols}}$`, `$\text{symbols} = 2 \,\text{tex}$`},
		{`For $5, {{tex.quantity.tex}}.^[Or ${{tex.quantity.tex}}$.]`, `For $5, $` + lowest + `$.^[Or $` + lowest + `$.]`},
		{"\\begin{equation}\n{{tex.quantity.tex}}\n\\end{equation}", "\\begin{equation}\n" + lowest + "\n\\end{equation}"},
		{"```figure\ntitle = '${{tex.quantity.tex}}$'\n```", "```figure\ntitle = '$" + lowest + "$'\n```"},
		{`{{setting.model.stock.parameters.r}}`, `0.2`},
	}
	var typed []string
	for _, pair := range pairs {
		typed = append(typed, pair[0])
	}
	for k, got := range strings.Split(stagestest.In(dir).Quote(t, strings.Join(typed, "\n\n")), "\n\n") {
		if got != pairs[k][1] {
			t.Errorf("%s\n got %s\nwant %s", typed[k], got, pairs[k][1])
		}
	}
}

func TestABadSymbolIsRefusedAtItsLine(t *testing.T) {
	for line, fault := range map[string]string{
		`cpue = '\nonsense'`: `study.toml:31: the symbol of cpue: .*nonsense`,
		`cpue = '$I$'`:       `study.toml:31: the symbol of cpue: a symbol cannot hold \$`,
		`cpeu = 'I'`:         `study.toml:31: symbols: unknown name "cpeu".*cpue`,
	} {
		stagestest.In(stagestest.Modelled(t, "[symbols]\nq = 'Q'\n"+line)).IsRefused(t, fault)
	}
}
