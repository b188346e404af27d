"""Giving each standard error and interval to its estimate, and telling effects from groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from . import labels
from .numbers import Number
from .parts import (
    CONFIDENCE,
    Count,
    Coverage,
    Estimate,
    Interval,
    Part,
    PValue,
    Remark,
    Spread,
    Test,
)

_ONE_GROUP = (labels.MEAN, labels.DESCRIPTIVE)
_UNNAMED = (labels.BARE, labels.UNKNOWN)
_FAR = 80
"""Characters, beyond which an interval is not that of a number without a name."""
_MAY_BE_ARMS = (*_ONE_GROUP, *_UNNAMED, *labels.DIFFERENCES)


@dataclass
class Quantity:
    """An estimate with what belongs to it, or an interval or a standard error alone."""

    label: str
    first: Part
    estimate: Estimate | None = None
    spread: Spread | None = None
    spread_kind: str = ""
    """That of ``spread``, or what a legend makes of it."""
    interval: Interval | None = None
    coverage: Coverage | None = None
    is_compared: bool = False
    """Whether a "versus" stands between it and the quantity before."""
    is_arm: bool = False
    is_relative: bool = False
    """Whether its numbers are the per cent by which its ratio differs from 1."""

    @property
    def se(self) -> Number | None:
        is_se = self.spread_kind in ("se", "starred")
        return self.spread.value if self.spread and is_se else None

    @property
    def sd(self) -> Number | None:
        return self.spread.value if self.spread and self.spread_kind in ("sd", "±") else None

    @property
    def df(self) -> Number | None:
        return self.estimate.df if self.estimate else None

    @property
    def interval_kind(self) -> str | None:
        if not self.interval:
            return None
        return self.coverage.kind if self.coverage else CONFIDENCE

    @property
    def has_precision(self) -> bool:
        return bool(self.se) or self.interval_kind == CONFIDENCE

    @property
    def is_effect(self) -> bool:
        """Whether it may be the estimate of a result, and does not just describe a group."""
        if self.is_arm or self.label in _ONE_GROUP:
            return False
        if self.estimate and self.estimate.relation != "=":
            return False
        if self.label not in _UNNAMED:
            return True
        is_amount = self.estimate and self.estimate.has_unit and not self.estimate.value.negative
        return self.has_precision and not (is_amount and not self.interval)


def quantities(parts: Sequence[Part]) -> list[Quantity]:
    found: list[Quantity] = []
    legends = {p.kind for p in parts if isinstance(p, Remark) and p.kind in ("se", "sd")}
    legend = legends.pop() if len(legends) == 1 else None
    is_compared = is_interrupted = False
    for part in parts:
        last = found[-1] if found else None
        if isinstance(part, Estimate):
            found.append(Quantity(part.label, part, part, is_compared=is_compared))
            is_compared = is_interrupted = False
        elif isinstance(part, Spread):
            if last is None or last.spread:
                found.append(last := Quantity(labels.DESCRIPTIVE, part))
            is_open = part.kind in ("±", "bracket")
            last.spread, last.spread_kind = part, legend if legend and is_open else part.kind
        elif isinstance(part, Interval):
            if not (owner := _owner(found, part, is_interrupted)):
                label = labels.BARE if part.label in _ONE_GROUP and last else part.label
                found.append(owner := Quantity(label, part))
            owner.interval, owner.coverage = part, part.coverage
        elif isinstance(part, Remark) and part.kind == "versus":
            is_compared = True
        elif isinstance(part, Test | PValue | Count):
            is_compared, is_interrupted = False, True
    _cover(found, parts)
    return _with_arms(found)


def _owner(found: list[Quantity], interval: Interval, is_interrupted: bool) -> Quantity | None:
    """An interval is that of the estimate before it, unless it says otherwise."""
    for last in reversed(found[-3:]):
        if last.interval or not last.estimate:
            return None
        is_amount = last.label == labels.BARE and last.estimate.has_unit and not last.is_compared
        waits = any(q.is_effect and not q.interval for q in found[-3:-1])
        if waits and (last.label == labels.UNKNOWN or (is_amount and not last.spread)):
            continue  # as in "OR 1.5 for 10 kg (95% CI …"
        if interval.label in labels.DIFFERENCES and last.label not in (
            *(*labels.DIFFERENCES, labels.RELATIVE, labels.COEFFICIENT, labels.ESTIMATE, "beta"),
            *(() if is_interrupted or last.is_compared else _UNNAMED),
        ):
            return None
        if last.label in _UNNAMED and not last.se and interval.start - last.first.end > _FAR:
            return None
        if interval.label in labels.RATIOS and last.label not in labels.RATIOS:
            return None
        if is_interrupted and last.label in (*_ONE_GROUP, *_UNNAMED) and len(found) > 1:
            return last if last.se and last.label in _UNNAMED else None
        return last
    return None


def _cover(found: list[Quantity], parts: Sequence[Part]) -> None:
    """A ``90% CI`` or an ``IQR`` that announced no limits is about those that nothing announced."""
    used = {id(q.coverage) for q in found}
    coverages = [part for part in parts if isinstance(part, Coverage)]
    spare = [coverage for coverage in coverages if id(coverage) not in used]
    for quantity in found:
        own = quantity.coverage
        if quantity.interval and spare and (not own or (own.kind == CONFIDENCE and not own.level)):
            quantity.coverage = spare[0] if not own or spare[0].level else own


def _with_arms(found: list[Quantity]) -> list[Quantity]:
    """Mark the values of groups that are compared: ``12% vs 18%``."""
    figures = [q for q in found if q.estimate]
    differences = []
    for i, (one, other) in enumerate(pairwise(figures)):
        is_heart_rate = one.label == "hazard_ratio" and not one.interval
        are_alike = all(q.spread and not q.se and q.label in _UNNAMED for q in (one, other))
        if not ((other.is_compared or are_alike) and other.label in _MAY_BE_ARMS):
            continue
        if not (one.label in _MAY_BE_ARMS or is_heart_rate):
            continue
        if other.label in labels.DIFFERENCES and one.label != other.label:
            continue
        if one.has_precision and not other.has_precision and one.label not in _ONE_GROUP:
            continue
        one.is_arm = other.is_arm = True
        is_alone = not any(q.interval for q in figures[max(i - 1, 0) : i + 1])
        if other.interval and other.coverage and is_alone:
            # In "12% vs 18% (95% CI -10 to -2)" the interval is that of their contrast.
            contrast = Quantity(labels.BARE, other.interval)
            contrast.interval, contrast.coverage = other.interval, other.coverage
            other.interval = None
            differences.append(contrast)
    return found + differences
