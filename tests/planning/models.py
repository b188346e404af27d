"""What a request achieves with n in each group, worked out from its fields by `truth`."""

from fractions import Fraction

import numpy as np
from scipy import special
from scipy.special import ndtr, ndtri

from tests.planning import truth


def groups(q):
    return 2 if q.get("design", "independent") == "independent" else 1


def sides(q):
    return 1 if q.get("alternative") == "one_sided" else 2


def interval_z(q):
    return -ndtri((1 - q["conf_level"]) / 2)


def t_test_power(q, n):
    return truth.t_power(q["effect_size"], n, groups(q), q["alpha"], sides(q))


def safeguard_effect(q):
    k, total = groups(q), q["n_o"]
    m = np.sqrt(total // 2 * ((total + 1) // 2) / total if k == 2 else total)
    t = q["t_o"] if "t_o" in q else q["estimate_o"] * m
    return truth.ncp_limit(abs(t), total - k, (1 - q["conf_level"]) / 2) / m


def layout(q):
    """The number of groups, the effect's df, and the error df as a function of n."""
    a, b = q.get("levels_a", q.get("groups", 1)), q.get("levels_b", q.get("levels_within", 1))
    design, term, p = q["design"], q.get("term", "factor_a"), q.get("predictors", 0)
    by_levels = {"factor_b": b - 1, "within": b - 1, "interaction": (a - 1) * (b - 1)}
    df1 = q.get("df_effect", by_levels.get(term, a - 1))
    if design in ("independent", "paired", "regression_coefficient"):
        df1 = 1
    elif p:
        df1 = q.get("predictors_tested", p)
    g = {"independent": 2, "between_anova": a * b, "within_anova": 1}.get(design, a)
    if design.startswith("within") or term == "within":
        w = df1
    elif design.startswith("split") and term == "interaction":
        w = q.get("df_within", b - 1)
    else:
        w = 1
    return g, df1, lambda n: g * (n - 1) * w - p


def corrected_unit_ncp(q):
    """The corrected noncentrality for each participant of a group; 0 where there is none."""
    g, df1, df2 = layout(q)
    f = q["f_o"] if "f_o" in q else q["t_o"] ** 2

    def unit_ncp(m):
        critical = truth.f_critical(q["alpha_o"], df1, df2(m))

        def excess(delta):
            tails = [truth.f_tail(x, df1, df2(m), delta**2) for x in (f, critical)]
            return 1 - q["assurance"] - tails[0] / tails[1]

        return truth.root(excess, 0, 20 + 10 * np.sqrt(f * df1)) ** 2 / m if excess(0) > 0 else 0

    return min(map(unit_ncp, {q["n_o"] // g, -(-q["n_o"] // g)}))


def corrected_power(q, n, unit_ncp):
    _, df1, df2 = layout(q)
    if sides(q) == 1:
        return truth.t_tail(truth.t_critical(q["alpha"], df2(n)), df2(n), np.sqrt(unit_ncp * n))
    return truth.f_tail(truth.f_critical(q["alpha"], df1, df2(n)), df1, df2(n), unit_ncp * n)


def equivalence_power(q, n):
    lower, upper, effect = q["margin_lower"], q["margin_upper"], q["effect_size"]
    if q["power_method"] == "exact":
        return truth.tost_power(lower, upper, effect, n, groups(q), q["alpha"])
    h = min(effect - lower, upper - effect)
    return max(0, 2 * ndtr(h * np.sqrt(n / groups(q)) + ndtri(q["alpha"])) - 1)


def width_and_assurance(q, n):
    """Of a mean difference, a contrast or a slope."""
    a = (1 - q["conf_level"]) / 2
    if q["parameter"] == "slope":
        m = n - q["predictors"]
        se = (
            q["sd_y"] / q["sd_x"] * np.sqrt((1 - q["r_squared"]) / (1 - q["r_squared_x"]) / (m - 2))
        )
        width = 2 * truth.t_critical(a, m - 1) * se
        return width, special.fdtr(m - 1, m, (q["width"] / width) ** 2 * m / (m - 2))
    weights = np.array(q.get("weights", [1, -1][: groups(q)]))
    df = len(weights) * (n - 1)
    width = 2 * truth.t_critical(a, df) * q["sd"] * np.sqrt(weights @ weights / n)
    return width, special.chdtr(df, df * (q["width"] / width) ** 2)


def bayesian_probability(q, n):
    """For an array of n, unless the goal rests on t."""
    mean = q.get("estimate_o", q.get("design_mean", 0))
    v = q["se_o"] ** 2 + 2 * q["tau"] ** 2 if "se_o" in q else q.get("design_sd", 0) ** 2
    m_0, v_0 = (mean, v) if q["prior"] == "original" else (0, np.inf)
    if q["prior"] == "normal":
        m_0, v_0 = q["prior_mean"], q["prior_sd"] ** 2
    if mean < 0:
        mean, m_0 = -mean, -m_0
    if q["goal"] == "bf_null":
        mean = v = 0
    s2, df = groups(q) / n, groups(q) * (n - 1)
    sd = np.sqrt(s2 + v)

    if q["goal"] == "significance":
        t = truth.t_critical(q["alpha"] / sides(q), df)
        return truth.t_tail(t * np.sqrt(s2) / sd, df, mean / sd)
    if q["goal"].startswith("bf_"):
        log_bf = np.log(q["bf_threshold"]) * (1 if q["goal"] == "bf_alternative" else -1)
        if q["prior"] == "cauchy":
            t = _critical_t(log_bf, df, q["prior_scale"] / np.sqrt(s2), sides(q)) * np.sqrt(s2) / sd
            p = sum(truth.t_tail(t, df, side * mean / sd) for side in (1, -1)[: sides(q)])
        else:
            # ln BF10 is a parabola in the estimate, whose lowest point is at `centre`.
            centre, lowest = -m_0 * s2 / v_0, -(np.log1p(v_0 / s2) + m_0**2 / v_0) / 2
            radius = np.sqrt(np.maximum(0, 2 * (log_bf - lowest) * s2 * (1 + s2 / v_0)))
            p = ndtr((centre - radius - mean) / sd) + ndtr((mean - centre - radius) / sd)
        return p if log_bf > 0 else 1 - p

    variance = 1 / (1 / s2 + 1 / v_0)
    centre, spread = variance * (mean / s2 + m_0 / v_0), variance / s2 * sd
    if q["goal"] == "posterior":
        least = q["threshold"] + ndtri(q["posterior_prob"]) * np.sqrt(variance)
        return ndtr((centre - least) / spread)
    reach = interval_z(q) * np.sqrt(variance)
    if q["goal"] == "precision":
        return 1.0 * (2 * reach <= q["width"])
    room = np.maximum(0, q["margin"] - reach)
    return ndtr((room - centre) / spread) - ndtr((-room - centre) / spread)


def _critical_t(log_bf, df, spread, sides):
    """Infinite, in effect, where no t of a plausible size gives that Bayes factor."""

    def excess(x):
        return truth.log_jzs(np.sinh(x), df, spread, sides) - log_bf

    low, high = 0 if sides == 2 else -30, 30 if sides == 2 else 5
    if excess(low) > 0:
        return np.sinh(low)
    return np.sinh(truth.root(excess, low, high)) if excess(high) > 0 else 1e13


def dersimonian_laird(estimates, variances):
    """In exact fractions, as weights that lie far apart would cancel."""
    if len(estimates) < 2:
        return np.nan
    d = np.array([Fraction(value) for value in estimates])
    w = np.array([1 / Fraction(value) for value in variances])
    q = w @ (d - w @ d / w.sum()) ** 2
    return float(max(0, (q - (len(d) - 1)) / (w.sum() - w @ w / w.sum()))) ** 0.5
