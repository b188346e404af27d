"""The size of one group over another's, as a number or as trials print it."""

from typing import Annotated

from pydantic import Field

from ...engine.cells import CellError, number
from ...engine.kinds import Number


class Ratio(Number):
    """A number, or two with a colon between them."""

    def read(self, value: object) -> float:
        if not (isinstance(value, str) and ":" in value):
            return super().read(value)
        parts = [number(part.strip()) for part in value.split(":")]
        if len(parts) != 2 or min(parts) <= 0:
            raise CellError("must be a number, or two above 0 as in 2:1")
        return super().read(parts[0] / parts[1])


_RATIO = Ratio(ge=0.01, le=100)
Allocation = Annotated[
    float, _RATIO, Field(json_schema_extra={"minimum": _RATIO.ge, "maximum": _RATIO.le})
]
