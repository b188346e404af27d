"""The criteria as the papers define them, in mpmath: slow, literal, and sharing no code with ours.

Enough digits are carried that the cancellations which the library must avoid do no harm here.
"""

from functools import cache

import mpmath

mp = mpmath.mp.clone()
mp.dps = 50


def tail(z):
    return mp.ncdf(-mp.mpf(z))


def z_sceptical(z_o, z_r, c):
    """Micheloud, Balabdaoui and Held (2023), Eq. 10 and 12."""
    a, b, c = mp.mpf(z_o) ** 2, mp.mpf(z_r) ** 2, mp.mpf(c)
    if a * b == 0:
        return mp.zero
    arithmetic, harmonic = (a + b) / 2, 2 / (1 / a + 1 / b)
    if c == 1:
        return mp.sqrt(harmonic / 2)
    return mp.sqrt(arithmetic / (c - 1) * (mp.sqrt(1 + (c - 1) * harmonic / arithmetic) - 1))


@cache
def null_tail(y, c):
    """1 - F_c(y): Eq. 13 of the same paper, with t = sin(angle)**2."""
    y, c = mp.mpf(y), mp.mpf(c)

    def g(t):
        return y * (mp.sqrt(1 + (c - 1) * t) + 1) / t

    # The integrand can change quickly next to either end; quad's tolerance is absolute.
    steps = [mp.mpf(10) ** -k for k in (4, 3, 2, 1)]
    angles = [0, *steps, mp.pi / 4, *(mp.pi / 2 - step for step in reversed(steps)), mp.pi / 2]
    peak = g(1)
    with mp.workdps(18):
        mass = mp.quad(lambda angle: mp.exp(peak - g(mp.sin(angle) ** 2)), angles)
    return 2 / mp.pi * mass * mp.exp(-peak)


def _sceptical(concordant):
    def p(z_o, z_r, c, **options):
        value = concordant(z_sceptical(z_o, z_r, c), c, **options)
        return value if z_o > 0 and z_r > 0 else 1 - value

    return p


def _golden(z, c, limiting_effect=1):
    return tail(z * mp.sqrt(0.5 + mp.sqrt(0.25 + mp.mpf(limiting_effect) ** -2)))


def _edgington(z_o, z_r, c, weight_ratio=2):
    """Held, Pawel and Micheloud (2024), Eq. 7."""
    w = mp.mpf(weight_ratio)
    total = tail(z_o) + w * tail(z_r)
    if total <= 1:
        return total**2 / (2 * w)
    if total <= w:
        return (total - 0.5) / w
    return 1 + (total * (1 + w) - (1 + w) ** 2 / 2 - total**2 / 2) / w


def _fisher(z_o, z_r, c):
    return mp.gammainc(2, -mp.log(tail(z_o) * tail(z_r)), mp.inf)


def _pearson(z_o, z_r, c):
    x = -sum(mp.log1p(-tail(z)) if z > 0 else mp.log(tail(-z)) for z in (z_o, z_r))
    return mp.gammainc(2, 0, x)


def _meta_analysis(z_o, z_r, c):
    return tail((z_o + mp.sqrt(c) * z_r) / mp.sqrt(1 + mp.mpf(c)))


_P_VALUES = {
    "significance": lambda z_o, z_r, c: tail(z_r),
    "two_trials": lambda z_o, z_r, c: max(tail(z_o), tail(z_r)) ** 2,
    "sceptical_nominal": _sceptical(lambda z, c: tail(z)),
    "sceptical_golden": _sceptical(_golden),
    "sceptical_controlled": _sceptical(lambda z, c: mp.sqrt(null_tail(z**2, c) / 4)),
    "edgington": lambda z_o, z_r, c: _edgington(z_o, z_r, c, weight_ratio=1),
    "edgington_weighted": _edgington,
    "fisher": _fisher,
    "stouffer": lambda z_o, z_r, c: _meta_analysis(z_o, z_r, 1),
    "pearson": _pearson,
    "meta_analysis": _meta_analysis,
}


def log_p_value(method, z_o, z_r, c, **options):
    """The logarithm of the one-sided p-value, the tested direction being the positive one."""
    return float(mp.log(_P_VALUES[method](z_o, z_r, c, **options)))
