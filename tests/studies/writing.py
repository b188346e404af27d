"""One study in every way in which it can be written: as the parts of a text, or as fields."""

from dataclasses import dataclass, replace
from math import exp, sqrt

from hypothesis import strategies as st
from scipy import stats

from replimetrics.criteria import CRITERIA

Z_95 = stats.norm.isf(0.025)
DIFFERENCES = ("se", "se and df", "interval", "b and t", "b and p", "means", "everything")
RATIOS = ("ratio", "ratio and p", "counts")
STANDARDISED = ("t", "t and d", "d and n", "r and n", "paired", "z and n", "F", "p", "bound")
FAMILIES = (DIFFERENCES, ("ratio", "ratio and p"), ("counts",), STANDARDISED[:4], ("paired",))
FAMILIES += (("t", "z and n", "F", "p", "bound"),)


@dataclass(frozen=True)
class Study:
    """Two groups of ``n`` each, whose difference has this ``t``."""

    form: str
    t: float
    n: int
    unit: float = 1
    shift: float = 0

    def parts(self):
        """Each part as a text, and as fields."""
        t, n, df = self.t, self.n, 2 * self.n - 2
        se, d = self.unit * sqrt(2 / n), t * sqrt(2 / n)
        y, p = t * se + self.shift, 2 * stats.t.sf(abs(t), df)
        by_normal = 2 * stats.norm.sf(abs(t))

        def part(template, **fields):
            return template.format(*(f"{x:.7f}" for x in fields.values())), fields

        def interval(label, of):
            limits = {"ci_lower": of(y - Z_95 * se), "ci_upper": of(y + Z_95 * se)}
            return part(label + " = {}, 95% CI [{}, {}]", estimate=of(y), **limits)

        def exact(p):
            return f"p = {p:.9f}", {"p": p, "p_sides": 2}

        def typed(text):
            return text, {"statistic": text}

        test, size = typed(f"t({df}) = {t:.7f}"), (f"N = {2 * n}", {"n": 2 * n})
        with_se = part("b = {}, SE = {}", estimate=y, se=se)
        events = [round(n * (0.4 + side * d / 8)) for side in (1, -1)]
        means = {"mean1": y + 5 * self.unit, "sd1": self.unit, "mean2": 5 * self.unit}
        groups = {"n1": n, "n2": n}
        printed_means = "M = {:.7f}, SD = {:.7f}, n = {n} vs M = {:.7f}, SD = {sd:.7f}, n = {n}"
        return {
            "se": lambda: [with_se],
            "se and df": lambda: [with_se, (f"df = {df}", {"df": df})],
            "interval": lambda: [interval("b", float)],
            "b and t": lambda: [part("b = {}", estimate=y), test],
            "b and p": lambda: [part("b = {}", estimate=y), exact(by_normal)],
            "everything": lambda: [with_se, test, exact(p), size],
            "means": lambda: [
                (
                    printed_means.format(*means.values(), n=n, sd=self.unit),
                    means | {"sd2": self.unit} | groups,
                )
            ],
            "ratio": lambda: [interval("HR", exp)],
            "ratio and p": lambda: [interval("HR", exp), exact(by_normal)],
            "counts": lambda: [
                (
                    f"{events[0]}/{n} vs {events[1]}/{n}",
                    {"events1": events[0], "events2": events[1]} | groups,
                )
            ],
            "t": lambda: [test, exact(p)],
            "t and d": lambda: [test, exact(p), (f"d = {d:.7f}", {})],
            "d and n": lambda: [(f"d = {d:.7f}", {"estimate": d, "effect_type": "d"}), size],
            "r and n": lambda: [
                (
                    f"r = {t / sqrt(t * t + df):.7f}",
                    {"estimate": t / sqrt(t * t + df), "effect_type": "r"},
                ),
                size,
            ],
            "paired": lambda: [
                typed(f"t({n - 1}) = {t:.7f}"),
                (f"dz = {t / sqrt(n):.7f}", {"effect_type": "dz"}),
            ],
            "z and n": lambda: [part("z = {}", z=t), size],
            "F": lambda: [typed(f"F(1, {df}) = {t * t:.7f}"), exact(p)],
            "p": lambda: [exact(p), size],
            "bound": lambda: [
                (
                    f"p {'<' if p < 0.05 else '>'} .05",
                    {"p": f"{'<' if p < 0.05 else '>'}.05", "p_sides": 2},
                ),
                size,
            ],
        }[self.form]()

    def as_text(self, suffix, order=list):
        return {f"statistic{suffix}": ", ".join(order([text for text, _ in self.parts()]))}

    def as_fields(self, suffix):
        return {name + suffix: x for _, fields in self.parts() for name, x in fields.items()}


@dataclass(frozen=True)
class Case:
    o: Study
    r: Study
    options: dict
    effects: dict
    """Options that are effects, on the analysis scale in a unit of 1."""

    @property
    def effect_type(self):
        if self.o.form in DIFFERENCES:
            return {"effect_type": "raw"}
        return {"effect_type": "HR"} if self.o.form.startswith("ratio") else {}

    def shared(self):
        def reported(effect):
            return exp(effect) if self.o.form in RATIOS else effect * self.o.unit + self.o.shift

        effects = {name: reported(effect) for name, effect in self.effects.items()}
        return self.effect_type | self.options | effects

    def fields(self, order=list):
        return self.o.as_text("_o", order) | self.r.as_text("_r", order) | self.shared()

    def both(self, change):
        return replace(self, o=change(self.o), r=change(self.r))


sizes = st.integers(12, 300)
t_values = st.floats(0.2, 4.5).flatmap(lambda t: st.sampled_from([t, t, t, -t]))


@st.composite
def cases(draw, families=FAMILIES):
    family = draw(st.sampled_from(families))
    o, r = (Study(draw(st.sampled_from(family)), draw(t_values), draw(sizes)) for _ in "or")
    options = {"method": draw(st.sampled_from(list(CRITERIA)))}
    options |= draw(st.sampled_from([{}, {}, {"alpha": 0.05}, {"alpha": 0.005}]))
    claims = [({}, {}), ({"direction": "positive"}, {}), ({"direction": "negative"}, {})]
    if family is DIFFERENCES or family[0] in RATIOS:
        claims += [({}, {"non_inferiority_margin": margin}) for margin in (-0.2, 0.3)]
        claims.append(({"direction": "positive"}, {"null_value": 0.05}))
        claims.append(({"direction": "positive"}, {"relevance_threshold": 0.2}))
    else:
        claims.append(({"same_direction": o.t * r.t > 0}, {}))
    claim, effects = draw(st.sampled_from(claims))
    return Case(o, r, options | claim, effects)
