"""Numbers as a paper prints them."""

from ..wording.numbers import counted, exact, fixed, number, p_equals, p_value, percent, rate

__all__ = ["counted", "exact", "fixed", "number", "p_equals", "p_value", "percent", "rate"]
