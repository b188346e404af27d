"""The input fields of an original study, and of a pair."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from replimetrics.effects import MEASURES, SCALES

from ..engine.kinds import Flag
from ..engine.schema import Input, Needs, OfStudy
from .bounds import SIZE_MAX, StandardError, VarianceRatio, ZValue
from .kinds import EffectType, IntervalLevel, PValue, Sides
from .statistic import TypedStatistic

RESULT_FIELDS = ("estimate", "ci_lower", "ci_upper", "statistic", "z", "p")
"""A study has a result if it has one of these."""

Scale = Literal[(*SCALES, "z")]  # type: ignore[valid-type]

Value = Annotated[float | None, OfStudy]
Se = Annotated[StandardError | None, OfStudy]
Size = Annotated[int | None, Field(ge=1, le=SIZE_MAX), OfStudy]
GroupSize = Annotated[int | None, Field(ge=2, le=SIZE_MAX), OfStudy]
Typed = Annotated[str | None, TypedStatistic(), OfStudy]
Z = Annotated[ZValue | None, OfStudy]
P = Annotated[float | None, PValue(), OfStudy]
TypeName = Annotated[str | None, EffectType(), OfStudy, Field(examples=list(MEASURES))]
CiLevel = Annotated[float | None, IntervalLevel(), OfStudy]
PSides = Annotated[Literal[1, 2] | None, Sides(), OfStudy]

_TYPED = "such as `t(38) = 2.5`, `F(1, 23) = 13.71` or `0.87 (0.78, 0.97)`"


class OriginalFields(Input):
    """An original study, in any of the forms in which results are reported."""

    needs: ClassVar[Needs] = (tuple(f"{name}_o" for name in RESULT_FIELDS),)

    estimate_o: Value = Field(None, description="The original's effect estimate, as reported.")
    se_o: Se = Field(None, description="Standard error of the original's estimate.")
    ci_lower_o: Value = Field(None, description="Lower confidence limit of the original.")
    ci_upper_o: Value = Field(None, description="Upper confidence limit of the original.")
    n_o: Size = Field(None, description="The original's total sample size (pairs, if paired).")
    n1_o: GroupSize = Field(None, description="Size of the original's first group.")
    n2_o: GroupSize = Field(None, description="Size of the original's second group.")
    statistic_o: Typed = Field(None, description=f"The original's result as typed, {_TYPED}.")
    z_o: Z = Field(None, description="The original's z-value.")
    p_o: P = Field(None, description="The original's exact p-value; needs `p_sides`.")
    effect_type: TypeName = Field(
        None, description=f"The measure of the estimates: {', '.join(MEASURES)}."
    )
    ci_level: CiLevel = Field(0.95, description="Level of the reported confidence intervals.")
    p_sides: PSides = Field(None, description="Whether reported p-values are 1- or 2-sided.")
    effect_type_o: TypeName = Field(None, description="`effect_type` of the original alone.")
    ci_level_o: CiLevel = Field(None, description="`ci_level` of the original alone.")
    p_sides_o: PSides = Field(None, description="`p_sides` of the original alone.")
    scale: Annotated[Scale | None, OfStudy] = Field(
        None,
        description="Only for an earlier answer sent back: its estimates and standard errors are "
        "on this scale already, and the other fields of the studies are left alone.",
    )


class PairFields(OriginalFields):
    """An original study and its replication."""

    needs = (*OriginalFields.needs, tuple(f"{name}_r" for name in RESULT_FIELDS))

    estimate_r: Value = Field(None, description="The replication's effect estimate, as reported.")
    se_r: Se = Field(None, description="Standard error of the replication's estimate.")
    ci_lower_r: Value = Field(None, description="Lower confidence limit of the replication.")
    ci_upper_r: Value = Field(None, description="Upper confidence limit of the replication.")
    n_r: Size = Field(None, description="The replication's total sample size (pairs, if paired).")
    n1_r: GroupSize = Field(None, description="Size of the replication's first group.")
    n2_r: GroupSize = Field(None, description="Size of the replication's second group.")
    statistic_r: Typed = Field(None, description=f"The replication's result as typed, {_TYPED}.")
    z_r: Z = Field(None, description="The replication's z-value.")
    p_r: P = Field(None, description="The replication's exact p-value; needs `p_sides`.")
    effect_type_r: TypeName = Field(None, description="`effect_type` of the replication alone.")
    ci_level_r: CiLevel = Field(None, description="`ci_level` of the replication alone.")
    p_sides_r: PSides = Field(None, description="`p_sides` of the replication alone.")
    same_direction: Annotated[
        bool | None, Flag(yes=("same", "true", "yes"), no=("opposite", "false", "no")), OfStudy
    ] = Field(
        None,
        description="Whether the replication's effect went the original's way. F, χ², η² and "
        "two-sided p-values have no sign; this also overrides a typed one.",
    )
    c: Annotated[VarianceRatio | None, OfStudy] = Field(
        None,
        description="Variance ratio se_o²/se_r², about n_r/n_o: for studies that have only a "
        "z-value or a p-value.",
    )
