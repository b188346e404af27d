"""One printed result: its form, and its numbers by name. Or why there is none."""

from typing import Literal, NamedTuple

from .numbers import Number
from .parts import Family, Part

Cause = Literal["several", "doubt", "no_effect", "nothing"]

LONGEST_TEXT = 1_000
"""Characters. A long sentence of an abstract has 600, and R's whole output of a test 500."""
_LONGEST_QUOTE = 32


class Unreadable(ValueError):
    """A text that is not one result. The message continues the name of its field."""

    def __init__(self, cause: Cause, message: str) -> None:
        super().__init__(message)
        self.cause = cause


def quoted(text: str, *found: Part | Number) -> str:
    """What was found, for a message."""
    pieces = (" ".join(text[item.start : item.end][:200].split()) for item in found)
    short = (p if len(p) <= _LONGEST_QUOTE else p[: _LONGEST_QUOTE - 1] + "…" for p in pieces)
    return " and ".join(f"“{piece}”" for piece in short)


def certain(text: str, number: Number) -> Number:
    if number.doubt:
        end = number.end + 1
        while text[end - 1 : end] in (",", ".") and text[end : end + 1].isdigit():
            end += 1 + (len(rest := text[end : end + 9]) - len(rest.lstrip("0123456789")))
        shown = quoted(text, Part(number.start, end - 1))
        raise Unreadable("doubt", f"has the number {shown}, which {number.doubt}")
    return number


class Relative(NamedTuple):
    """A ratio that is printed as the per cent by which it is below 1, or above it."""

    label: str
    sign: Literal[-1, 1]


class Cell(NamedTuple):
    """An estimate with an unnamed number in brackets, as a regression table has it."""

    label: str
    stars: int
    holds: str | None = None
    """What that number is, once it is known: see :mod:`..cells`."""


class Form(NamedTuple):
    """All that a result says but its numbers. Results of one form are computed together."""

    names: tuple[str, ...]
    """Those of its numbers."""
    test: Family | None = None
    test_relation: Literal["=", "<", ">"] = "="
    """``F < 1`` is only a bound."""
    test_leads: bool = False
    """Whether the test stands before every estimate."""
    labels: tuple[str, ...] = ()
    """Of its estimates, wherever they stand: the one that is likeliest to be meant comes first."""
    p: Literal["=", "<", ">", "ns"] | None = None
    p_sides: int | None = None
    notes: frozenset[str] = frozenset()
    """Of the constants below."""
    relative: Relative | None = None
    lacks: str | None = None
    """What stands in place of a confidence interval or a test, and is of no use."""
    cell: Cell | None = None


UNNAMED_SPREAD = "a number that is not named as a standard error"

DF_MAY_BE_TWO = "df_may_be_two"
"""``t(1,455)``: ``df2`` holds the 455."""
P_ADJUSTED = "p_adjusted"
SIZE_UNCLEAR = "size_unclear"
SD_ASSUMED = "sd_assumed"
NUMBER_UNUSED = "number_unused"
MAY_BE_A_RATIO = "may_be_a_ratio"
"""An interval without an estimate or a label is wholly positive, and stands beside an exact p."""
NEGATIVE_INTERVAL = "negative_interval"
"""An interval without an estimate has a minus on both limits."""
PAIRED = "paired"
"""A word or a label says that the same people were measured twice."""
FALL, RISE = "fall", "rise"
"""The difference is called a reduction, or an increase, so its number may be only its size."""
OPPOSITE = "opposite"
"""The text says that the effect went the other way."""
FOLD = "fold"
"""A ratio is printed as a multiple, so it is not in per cent."""
PERCENT = "percent"
"""The difference is printed in per cent, or in percentage points."""
ONE_SIDED_INTERVAL = "one_sided_interval"
"""Its ``level`` is that of its one limit. An infinite end is left out; a ratio's 0 is kept."""
P_OF_NO_EFFECT = "p_of_no_effect"
"""The text says that its p-value is one of superiority."""


class Result(NamedTuple):
    form: Form
    numbers: dict[str, Number]
    """By these names, as far as they were printed:

    - ``test``, with ``df1`` (of an F or χ²) and ``df2`` (of a t or F), and ``df_thousands``;
    - ``df``, if no test or correlation has taken it;
    - ``p_margin``, an exact p-value that is marked as one of non-inferiority;
    - ``p_below``, the upper end of a range of p-values;
    - ``p``, ``n``, ``n1``, ``n2``, ``mean1``, ``sd1``, ``events1``, and so on;
    - ``arm1`` and ``arm2``, two groups' values that give only a sign;
    - for each label, ``<label>.estimate``, ``.se``, ``.lower``, ``.upper``, ``.level``, ``.df``;
    - ``<label>.bracket``, the unnamed number of a :class:`Cell`.
    """
    goes_by_values: bool = False
    """Whether a number's value was looked at, so that other digits might give another form."""
