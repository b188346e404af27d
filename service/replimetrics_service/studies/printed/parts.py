"""The parts of which printed results are made."""

from dataclasses import dataclass
from typing import Literal

from .numbers import Number

Family = Literal["t", "f", "chi2", "z"]
Relation = Literal["=", "<", ">"]


@dataclass(frozen=True, slots=True)
class Part:
    start: int
    end: int
    """Its place in the original text, with its label."""


@dataclass(frozen=True, slots=True)
class Test(Part):
    """``t(38) = 2.5``, ``F1,46 = 7.3``, ``χ2 = 5.4``."""

    __test__ = False  # not one for pytest to collect

    family: Family
    relation: Relation
    value: Number | None
    df: tuple[Number, ...] = ()
    """The numbers in its brackets, but for a size."""
    size: Number | None = None


@dataclass(frozen=True, slots=True)
class Freedom(Part):
    """Degrees of freedom apart from their test: ``df = 1, 46``."""

    df: tuple[Number, ...]


@dataclass(frozen=True, slots=True)
class Estimate(Part):
    """A number that no other part claims, with what the words before it call it."""

    label: str
    """One of those in :mod:`.labels`."""
    value: Number
    relation: Relation = "="
    df: Number | None = None
    """Of a correlation or a coefficient."""
    has_unit: bool = False
    runs_on: bool = False
    """Whether only a comma, a dash or an "and" parts it from the number before."""
    stars: int = 0
    """A dagger or a plus counts as one."""


@dataclass(frozen=True, slots=True)
class Spread(Part):
    """``SE = 0.12``, ``SD 1.1``, ``± 1.1``, ``(1.1)``, or a bracket after stars."""

    kind: Literal["se", "sd", "±", "bracket", "starred"]
    value: Number


@dataclass(frozen=True, slots=True)
class Coverage(Part):
    """What kind of interval is meant: ``95% CI``, ``IQR``. Its limits may stand elsewhere."""

    kind: str
    """``CONFIDENCE``, or the name of another kind."""
    level: Number | None = None


CONFIDENCE = "confidence interval"


@dataclass(frozen=True, slots=True)
class Interval(Part):
    """Two limits."""

    lower: Number
    upper: Number
    coverage: Coverage | None = None
    """The one that announced it."""
    label: str = ""
    """As in ``95% CI for the difference``."""


@dataclass(frozen=True, slots=True)
class PValue(Part):
    """``p = .017``, ``P<0.001``; ``n.s.`` has no value."""

    relation: Relation
    value: Number | None
    role: Literal["", "adjusted", "aside"] = ""
    """Whether it is adjusted for multiplicity, or belongs to another test, as of interaction."""
    below: Number | None = None
    """The upper end of ``.05 < p < .10``."""


@dataclass(frozen=True, slots=True)
class Size(Part):
    """``N = 120``, ``n1 = 18``. It has no value if it is not plainly one total."""

    value: Number | None
    group: str = ""
    """Its subscript, or ``EACH``."""


EACH = "per group"


@dataclass(frozen=True, slots=True)
class Count(Part):
    """``31/140``, ``31 of 140``."""

    events: Number
    size: Number


@dataclass(frozen=True, slots=True)
class Remark(Part):
    """Words that change what other parts mean. ``se`` and ``sd`` are legends: ``mean ± SD``.

    An ``alternative`` is a one-sided one, as R prints it.
    """

    kind: Literal[
        "versus",
        "one_sided",
        "two_sided",
        "alternative",
        "margin",
        "no_effect",
        "adjusted",
        "se",
        "sd",
    ]


@dataclass(frozen=True, slots=True)
class Aside(Part):
    """A named number that tells nothing of the effect or its precision: ``BF10 = 8``, ``U = 9``."""
