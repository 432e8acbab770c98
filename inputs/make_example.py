#!/usr/bin/env python3
"""Write the synthetic example tables: make_example.py OUT_DIR [SEED].

The assessments' posterior draws are unpublished. These stand-ins follow the population
model of docs/methods.md, but for an extra loss of west recruits in the early years. Their
residuals are chosen so that the fits to the annual medians return the published coefficients.
The series and spreads below are invented, and tuned to what else the papers report, so
agreement with the papers says nothing about sardine. Needs numpy and scipy.
"""
import sys
from pathlib import Path

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import expit, logit

DRAWS = 1000
WEIGHT = np.array([40.0, 60.0, 75.0, 85.0, 90.0])
M_JUVENILE, M_ADULT = 1.0, 0.8
YEARS = np.arange(1984, 2016)

# Median recruits in billions, eight years a row. The west's stay near their usual level when
# its biomass is low, which puts the hockey stick's breakpoint low.
RECRUITS_WEST = np.array([
    6, 18, 27, 17, 32, 18, 30, 22,
    30, 24, 26, 40, 18, 60, 42, 72,
    78, 46, 100, 32, 17, 25, 16, 25,
    19, 23, 38, 22, 26, 12, 7, 5.8])
RECRUITS_SOUTH = np.array([
    2, 3, 7, 3.5, 8, 4, 9, 6,
    12, 7, 8, 9, 4, 14, 10, 16,
    12, 28, 17, 20, 6, 5, 10, 5,
    7, 4, 7, 12, 10, 12, 13, 13.5])

# The share of west recruits that escape the extra loss. It keeps the 1991-94 biomass, which
# risk is measured against, low without making low biomass go with poor recruitment.
ESCAPE = np.interp(YEARS, [1994, 1997], [0.33, 1])

# Median movement, before it is adjusted to give the published fits. To 2011 it is jagged,
# because the paper finds little autocorrelation. To 2015 the last ten years lie mostly above
# the density line, because the paper finds MoveR above MoveD.
MOVE_1994_2011 = np.array([
    0.34, 0.34, 0.43, 0.28, 0.65, 0.61, 0.64, 0.60, 0.80,
    0.48, 0.77, 0.45, 0.24, 0.69, 0.52, 0.47, 0.36, 0.52])
MOVE_1985_2015 = np.array([
    0.08, 0.05, 0.12, 0.07, 0.25, 0.45, 0.20,
    0.42, 0.25, 0.28, 0.25, 0.12, 0.50, 0.38, 0.45,
    0.28, 0.55, 0.45, 0.55, 0.50, 0.22, 0.62, 0.27,
    0.40, 0.19, 0.32, 0.50, 0.42, 0.50, 0.30, 0.62])

out = Path(sys.argv[1])
rng = np.random.default_rng(int(sys.argv[2]) if len(sys.argv) > 2 else 2014)


def biomass(recruits_west, recruits_south, move):
    """November 1+ biomass (draw x year) of both components, fished at a steady 12%."""
    survival = np.exp(-M_ADULT) * 0.88
    result = []
    west = recruits_west * np.exp(-M_JUVENILE) * ESCAPE[:move.shape[1]]
    for age1 in (west * (1 - move), recruits_south * np.exp(-M_JUVENILE) + west * move):
        n = age1[:, :1] * survival ** np.arange(5)
        series = []
        for y in range(age1.shape[1]):
            n = np.column_stack([age1[:, y], n[:, :3] * survival, n[:, 3:].sum(1) * survival])
            series.append(n @ WEIGHT)
        result.append(np.array(series).T)
    return result


def about(median, sd, link=np.log, inverse=np.exp):
    """Draws scattered about a series in link space, with that series as their median."""
    z = rng.standard_normal((DRAWS, len(median)))
    return inverse(link(median) + sd * (z - np.median(z, 0)))


def regime_path(years, upper, lower, a, start):
    path = []
    for y in years:
        start = a * start + (1 - a) * (lower if 2003 <= y < 2009 else upper)
        path.append(start)
    return logit(np.array(path))


def regime_series(years, theta, sigma, wish):
    """The logit series nearest `wish` whose likelihood peaks at theta and sigma."""
    mean = regime_path(years, *theta)
    slope = [(regime_path(years, *(theta + h)) - regime_path(years, *(theta - h))) / 2e-6
             for h in np.eye(4) * 1e-6]
    rules = [{"type": "eq", "fun": lambda r, j=j: r @ j} for j in slope[1:]]
    rules += [{"type": "ineq", "fun": lambda r: r @ slope[0] - 0.15},  # holds upper at its bound
              {"type": "eq", "fun": lambda r: np.mean(r**2) - sigma**2}]
    best = minimize(lambda r: np.sum((mean + r - wish) ** 2), wish - mean, constraints=rules,
                    method="SLSQP", options={"ftol": 1e-13, "maxiter": 2000})
    return mean + best.x


def line_series(x, slope, intercept, sd, wish):
    """A logit series whose regression on x has exactly this slope, intercept and RMS residual."""
    design = np.column_stack([np.ones(len(x)), x])
    r = wish - design @ np.linalg.lstsq(design, wish, rcond=None)[0]
    return intercept + slope * x + r * sd / np.sqrt(np.mean(r**2))


def catch_series(ratio):
    """Observed proportions whose binomial fit is g1 = 0.905, g2 = 0.417 with SD 0.10."""
    decay = np.exp(-0.417 * ratio)
    p = 0.905 * (1 - decay)
    scores = [d / (p * (1 - p)) for d in (1 - decay, ratio * decay)]
    wish = rng.standard_normal(len(p)) * np.sqrt(p * (1 - p) / 13)
    rules = [{"type": "eq", "fun": lambda r, s=s: r @ s} for s in scores]
    rules.append({"type": "eq", "fun": lambda r: np.mean(r**2) - 0.01})
    best = minimize(lambda r: np.sum((r - wish) ** 2), wish, constraints=rules, method="SLSQP",
                    bounds=list(zip(0.1 - p, 1 - p)), options={"ftol": 1e-14, "maxiter": 2000})
    return p + best.x


def write(name, columns):
    """One CSV from {header: (values, format)}; NaN is written as NA."""
    cells = [["NA" if np.isnan(v) else form % v for v in np.ravel(values)]
             for values, form in columns.values()]
    rows = [",".join(columns)] + [",".join(row) for row in zip(*cells)]
    (out / name).write_text("\n".join(rows) + "\n")


def write_posterior(name, years, move, stocks, recruits):
    draw, year = np.meshgrid(np.arange(1, DRAWS + 1), years, indexing="ij")
    write(name, {"draw": (draw, "%d"), "year": (year, "%d"), "move": (move, "%.5f"),
                 "biomass_west": (stocks[0], "%.1f"), "biomass_south": (stocks[1], "%.1f"),
                 "recruits_west": (recruits[0], "%.2f"), "recruits_south": (recruits[1], "%.2f")})


out.mkdir(parents=True, exist_ok=True)

# Assessment to 2011: movement is estimated from 1994 only.
moving = np.arange(1994, 2012)
medians = np.array([1.0, 0.076, 0.9051, 0.23])
median = regime_series(moving, medians, 0.57, logit(MOVE_1994_2011))
tails = np.r_[-1.5, -1.7, -1.3, np.zeros(15)]
mode = regime_series(moving, np.array([1.0, 0.1856, 0.8666, 0.04]), 0.89, median + tails)
spread = np.linspace(0.25, 0.2, 18)  # any wider, and MoveB would reach further than MoveE
move = np.hstack([np.full((DRAWS, 10), np.nan), about(expit(median), spread, logit, expit)])
recruits = about(RECRUITS_WEST[:28], 0.18), about(RECRUITS_SOUTH[:28], 0.2)
write_posterior("posterior-2011.csv", YEARS[:28], move, biomass(*recruits, np.nan_to_num(move)), recruits)
write("mode-2011.csv", {"year": (moving, "%d"), "move": (expit(mode), "%.5f")})

# Assessment to 2015: movement and biomass depend on each other, so iterate to a fixed point.
# The narrow spreads give g1 and g2 their published ranges over draws.
recruits = about(RECRUITS_WEST, 0.02), about(RECRUITS_SOUTH, 0.2)
spread = np.linspace(0.14, 0.08, 32)
scatter = logit(about(np.full(32, 0.5), spread, logit, expit))
wish = logit(MOVE_1985_2015)
median = np.full(32, -1.6)
for _ in range(60):
    stocks = biomass(*recruits, expit(median + scatter))
    median_west = np.median(np.round(stocks[0], 1), 0)  # as the table will hold it
    median[1:] = line_series(median_west[:-1], 0.00062, -1.18166, 0.911, wish)
write_posterior("posterior-2015.csv", YEARS, expit(median + scatter), stocks, recruits)

hockey_west = np.round(0.8 * median_west * np.exp(0.12 * rng.standard_normal(32)), 1)
hockey = line_series(hockey_west[:-1], 0.00134, -1.48439, 1.080, wish + 0.35 * rng.standard_normal(31))
write("medians-2015-hockey-stick.csv", {"year": (YEARS, "%d"), "move": (expit(np.r_[-1.7, hockey]), "%.7f"),
                                        "biomass_west": (hockey_west, "%.1f")})

# Catches 1987-2015, with the TAC scaled so that the effective sample size rounds to 13.
total = np.median(stocks[0] + stocks[1], 0)[2:-1]
tac = total * np.interp(YEARS[3:], [1987, 2000, 2005, 2015], [0.055, 0.07, 0.22, 0.2])


def excess_variance(scale):
    p = 0.905 * (1 - np.exp(-0.417 * median_west[2:-1] / (scale * tac)))
    return np.mean(p * (1 - p)) - 0.134


tac = np.round(tac * brentq(excess_variance, 0.2, 2), 1)
write("catch-2015.csv", {"year": (YEARS[3:], "%d"), "tac": (tac, "%.1f"),
                         "share_west": (catch_series(median_west[2:-1] / tac), "%.4f")})
