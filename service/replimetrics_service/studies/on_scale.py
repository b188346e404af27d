"""A study that comes with ``scale``: its estimate and standard error are converted already."""

from replimetrics.effects import MEASURES

from ..engine.given import Given
from ..engine.notices import Notice
from .study import CONVERTIBLE, Reported, Study

DIRECTION_IGNORED = Notice(
    "same_direction_ignored",
    "In an answer that is sent back the estimates have their signs, and same_direction, which "
    "contradicts them, was not used. Correct the original file, and send that.",
)
_MEASURE_OF_SCALE = {m.scale: m for m in reversed(MEASURES.values()) if not m.transformed}


def on_scale(fields: Reported) -> Study:
    """The study from its estimate and standard error, or for ``z`` from its z-value."""
    scale = fields.given.choice("scale")
    for name in ("z",) if scale == "z" else ("estimate", "se"):
        if not fields.has(name):
            fields.refuse(name, f"is required with scale {scale}; a new study has an effect_type")
    _require_fitting_type(fields, scale)
    se_from = fields.given.peek(f"se_from{fields.suffix}")
    if scale == "z":
        return Study.of_z(f"z{fields.suffix}", fields.number("z"), se_from=se_from or "test")
    y, se = fields.number("estimate"), fields.number("se")
    return Study.of(f"se{fields.suffix}", _MEASURE_OF_SCALE[scale], y, se, se_from=se_from or "se")


def warn_of_ignored_direction(given: Given, o: Study, r: Study) -> None:
    if (same := given.peek("same_direction")) is not None:
        given.warn(DIRECTION_IGNORED, o.z * r.z < 0 if same else o.z * r.z > 0)


def _require_fitting_type(fields: Reported, scale: str) -> None:
    """Else ``scale=raw`` would let an odds ratio of 1.1 pass for a difference far from 0."""
    is_named = fields.given.peek(fields.setting("effect_type")) is not None
    if not (is_named and (measure := fields.measure())):
        return
    own = measure.scale
    later = CONVERTIBLE[CONVERTIBLE.index(own) :] if own in CONVERTIBLE else (own,)
    if scale not in (*later, "z"):
        fields.given.refuse(
            "scale",
            f"does not fit the {fields.role}'s effect type, {measure.name}, which is analysed on "
            f"{own}: leave scale out, unless this is an earlier answer",
        )
