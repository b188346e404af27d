"""The ranges within which z-values, standard errors and variance ratios keep their digits."""

from typing import Annotated

from pydantic import Field

from replimetrics.typing import FloatArray

from ..engine.given import Given

Z_MAX = 1e6
C_MIN, C_MAX = 1e-12, 1e12
SE_MIN, SE_MAX = 1e-100, 1e100
SIZE_MAX = 10**12

ZValue = Annotated[float, Field(ge=-Z_MAX, le=Z_MAX)]
VarianceRatio = Annotated[float, Field(ge=C_MIN, le=C_MAX)]
StandardError = Annotated[float, Field(ge=SE_MIN, le=SE_MAX)]


def require_z(given: Given, z: FloatArray, field: str) -> None:
    """Refuse a derived z-value that is out of range, blaming ``field``."""
    given.require(abs(z) <= Z_MAX, field, "gives a z-value beyond ±1e6: check its units")


def require_c(given: Given, c: FloatArray, field: str) -> None:
    """Refuse a derived variance ratio that is out of range, blaming ``field``."""
    message = "gives a variance ratio c outside [1e-12, 1e12]: check that the units agree"
    given.require((c >= C_MIN) & (c <= C_MAX), field, message)
