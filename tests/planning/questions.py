"""Random valid requests for each route: ordinary ones, and ones at the ends of every range."""

import numpy as np

T_DESIGNS = ("independent", "paired", "regression_coefficient")


class Draw:
    """Draws each number from its usual range or, with probability `wild`, from all it may be."""

    def __init__(self, seed, wild):
        self.rng, self.wild = np.random.default_rng(seed), wild

    def one(self, *options):
        return options[self.rng.integers(len(options))]

    def size(self, usual, allowed):
        low, high = usual
        if self.rng.random() < self.wild:
            low, high = allowed
            if self.rng.random() < 0.2:
                return self.one(low, high)
        return float(np.clip(np.exp(self.rng.uniform(np.log(low), np.log(high))), low, high))

    def whole(self, usual, allowed):
        return round(self.size(usual, allowed))

    def scale(self, usual=(0.05, 2)):
        return self.size(usual, self.one((1e-4, 10), (1e-4, 10), (1e-6, 1e6)))

    def effect(self, usual=(0.05, 2)):
        return self.one(-1, 1) * self.scale(usual)

    def chance(self, least=0.0):
        rest = self.size((0.01, 0.5), (2e-12, 0.5))
        return rest if least == 0 and self.rng.random() < self.wild / 2 else 1 - rest

    def alpha(self):
        return self.size((0.005, 0.1), (1e-12, 0.499))

    def power(self, alpha):
        if self.rng.random() < self.wild / 2:
            return min(alpha * (1 + self.size((0.01, 10), (1e-3, 1e3))), 0.9999)
        return 1 - self.size((0.01, 0.5), (1.001e-4, 0.5))

    def test(self):
        alpha = self.alpha()
        return {"alpha": alpha, "power": self.power(alpha)}

    def design(self):
        return {"design": self.one("independent", "paired", "one_sample")}

    def sides(self):
        return {"alternative": self.one("two_sided", "one_sided")}

    def group_size(self):
        return self.whole((5, 500), (2, 1e7))

    def perhaps_reversed(self, fields):
        if self.rng.random() < 0.25:
            del fields["power"]
            fields["n_per_group"] = self.group_size()
        return fields


def t_test(draw):
    fields = {"effect_size": draw.effect()} | draw.test() | draw.design() | draw.sides()
    return draw.perhaps_reversed(fields)


def safeguard(draw):
    statistic = draw.one({"estimate_o": draw.effect((0.2, 2))}, {"t_o": draw.effect((1.5, 8))})
    size = {"n_o": draw.whole((10, 300), (4, 1e9)), "conf_level": draw.chance(0.5)}
    return statistic | size | draw.test() | draw.design() | draw.sides()


def bias_corrected(draw):
    a, b = draw.whole((2, 5), (2, 1e4)), draw.whole((2, 5), (2, 1e4))
    df, fewer = draw.whole((1, 8), (1, 1e5)), draw.whole((1, 4), (1, 1e5))
    factors = {"levels_a": a, "levels_b": b}
    factors["term"] = draw.one("factor_a", "factor_b", "interaction")
    plots = {"groups": a, "term": draw.one("between", "within", "interaction")}
    within = {"df_within": fewer} if plots["term"] == "interaction" else {}
    design, groups, fields = draw.one(
        ("independent", 2, {}),
        ("paired", 1, {}),
        ("between_anova", a, {"levels_a": a}),
        ("between_anova", a * b, factors),
        ("within_anova", 1, factors),
        ("between_general", a, {"groups": a, "df_effect": min(df, a - 1)}),
        ("within_general", 1, {"df_effect": df}),
        ("split_plot", a, plots | {"levels_within": b}),
        ("split_plot_general", a, plots | within | {"df_effect": df}),
        ("regression_coefficient", 1, {"predictors": df}),
        ("regression_all", 1, {"predictors": df}),
        ("regression_joint", 1, {"predictors": df, "predictors_tested": min(df, fewer)}),
    )
    n_o = groups * draw.size((8, 200), (2, 1e9)) + fields.get("predictors", 0)
    t = draw.effect((2, 8))
    statistic = {"t_o": t} | draw.sides() if design in T_DESIGNS else {"f_o": t**2}
    bias = {"alpha_o": draw.one(0.05, 1, draw.alpha()), "assurance": draw.chance()}
    return {"design": design, "n_o": int(min(n_o, 1e9))} | fields | statistic | bias | draw.test()


def equivalence(draw):
    upper = draw.scale((0.1, 1))
    lower = draw.one(-upper, -draw.scale((0.1, 1)))
    fields = {
        "margin_lower": lower,
        "margin_upper": upper,
        "effect_size": draw.one(0, draw.rng.uniform(lower, upper), draw.effect((0.01, 0.2))),
        "power_method": draw.one("approximate", "exact"),
    }
    return draw.perhaps_reversed(fields | draw.test() | draw.design())


def precision(draw):
    sd, predictors = draw.scale(), draw.whole((1, 8), (1, 1e5))
    weights = draw.rng.normal(size=draw.one(2, 3, 7))
    model = {"r_squared": draw.chance(), "predictors": predictors, "sd_y": sd}
    model |= {"r_squared_x": (predictors > 1) * (1 - draw.chance()), "sd_x": draw.scale()}
    fields = draw.one(
        {"parameter": "smd", "effect_size": draw.effect()},
        {"parameter": "smd", "effect_size": draw.one(0, draw.effect())},
        {"parameter": "mean_difference", "sd": sd} | draw.design(),
        {"parameter": "contrast", "sd": sd, "weights": (weights - weights.mean()).tolist()},
        {"parameter": "slope"} | model,
    )
    assurance = draw.one({}, {"assurance": draw.chance(least=0.5)})
    return fields | assurance | {"width": draw.scale(), "conf_level": draw.chance(0.5)}


def sequential_precision(draw):
    n, scale = draw.whole((10, 60), (4, 200)), draw.size((0.1, 10), (1e-80, 1e80))
    x = draw.rng.standard_t(5, n) + draw.effect()
    y = draw.effect((0.05, 1)) * x + draw.rng.exponential(size=n)
    parameter = draw.one("mean", "mean_difference", "smd", "slope")
    fields = {"parameter": parameter, "x": (scale * x).tolist(), "conf_level": draw.chance(0.5)}
    if parameter != "mean":
        fields["y"] = (scale * y).tolist()
    if parameter == "slope":
        fields["variance_method"] = draw.one("published", "sandwich")
    unit = max(scale, 1) if parameter.startswith("mean") else 1
    return fields | {"width": unit * np.ptp(y) * np.ptp(x) * draw.size((0.005, 0.1), (1e-4, 1e3))}


def meta_analysis(draw):
    studies = range(draw.one(0, 1, 2, 5))
    sizes = {name: [draw.whole((10, 100), (2, 1e9)) for _ in studies] for name in ("n1", "n2")}
    sizes["small_sample_correction"] = draw.one(False, True)
    errors = {"standard_errors": [draw.size((0.1, 0.5), (1e-100, 1e100)) for _ in studies]}
    fields = {"estimates": [draw.effect((0.05, 1)) for _ in studies]} | draw.one(sizes, errors)
    effect = {"effect_size": draw.effect()}
    fields = fields | draw.one({}, effect) if studies else effect
    tau = {"pooling": "random", "tau": draw.scale((0.01, 0.3))}
    fields |= draw.one({}, tau, {"pooling": "random"} if len(studies) > 1 else {})
    fields |= draw.one({"width": draw.scale((0.05, 0.5))}, draw.test() | draw.sides())
    known = {"new_studies": draw.whole((1, 10), (1, 1e5))}, {"n_per_group": draw.group_size()}
    return fields | draw.one(*known) | {"conf_level": draw.chance(0.5)}


def bayesian(draw):
    level = {"conf_level": draw.chance(0.5)}
    evidence = {"bf_threshold": draw.size((3, 30), (1.0001, 1e100))}
    goal, fields = draw.one(
        ("significance", {"alpha": draw.alpha()} | draw.sides()),
        ("posterior", {"threshold": draw.effect((0.01, 0.2)), "posterior_prob": draw.chance()}),
        ("rope", {"margin": draw.scale((0.1, 1))} | level),
        ("precision", {"width": draw.scale()} | level),
        ("bf_alternative", evidence),
        ("bf_null", evidence),
    )
    mean, sd = draw.effect((0.05, 1)), draw.scale((0.02, 0.3))
    original = {"estimate_o": mean, "se_o": sd, "tau": draw.one(0, draw.scale((0.01, 0.1)))}
    truth = draw.one(original, {"design_mean": draw.one(0, mean), "design_sd": draw.one(0, sd)})
    flat = truth | {"prior": "flat"}
    cauchy = truth | {"prior": "cauchy", "prior_scale": draw.scale((0.3, 1.5))} | draw.sides()
    normal = truth | {"prior": "normal", "prior_mean": draw.effect(), "prior_sd": draw.scale()}
    default = cauchy if goal.startswith("bf_") else flat
    priors = draw.one(default, normal, original | {"prior": "original"})
    fields = fields | (flat if goal == "significance" else priors) | draw.design()
    power = draw.power(fields.get("alpha", 0.05))
    return draw.perhaps_reversed(fields | {"goal": goal, "power": power})


ROUTES = {
    "t-test": t_test,
    "safeguard": safeguard,
    "bias-corrected": bias_corrected,
    "equivalence": equivalence,
    "precision": precision,
    "sequential-precision": sequential_precision,
    "meta-analysis": meta_analysis,
    "bayesian": bayesian,
}


def questions(route, count, *, wild=0.0, seed=0):
    draw = Draw(seed, wild)
    return [ROUTES[route](draw) for _ in range(count)]
