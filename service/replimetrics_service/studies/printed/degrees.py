"""A test's degrees of freedom, from its brackets, its subscript or a ``df =`` beside it."""

from collections.abc import Sequence

from .numbers import Number, value_of
from .parts import Freedom, Part, Test
from .result import DF_MAY_BE_TWO, NUMBER_UNUSED, Unreadable, quoted

_EXPECTED = {
    "t": "a t has one, as in t(38)",
    "f": "an F has two, with a comma between them, as in F(1, 40)",
    "chi2": "a χ2 has one, as in χ2(1, N = 100)",
}


def degrees_of_freedom(
    test: Test, apart: Sequence[Freedom], text: str
) -> tuple[dict[str, Number], set[str]]:
    """The numbers ``df1``, ``df2`` and ``n`` as far as they are printed, and notes on them."""
    df = test.df or tuple(number for part in apart for number in part.df)
    size = {"n": test.size} if test.size else {}
    if not df or test.family == "z":
        return size, {NUMBER_UNUSED} if apart else set()
    if test.family == "f" and len(df) == 2:
        return {"df1": df[0], "df2": df[1], **size}, set()
    if test.family == "f" and len(df) == 1 and not test.df:
        return size, set()  # "F = 4.2, df = 1" leaves the other one open
    if test.family == "chi2" and len(df) <= 2:
        return dict(zip(("df1", "n"), df, strict=False)) | size, set()
    if test.family == "t" and len(df) == 1:
        return {"df2": df[0], **size}, set()
    if test.family == "t" and len(df) == 2:
        is_one = text[df[0].start : df[0].end] == "1"
        whole = _with_thousands(*df, text)
        if whole and is_one:
            return {"df2": df[1], "df_thousands": whole, **size}, {DF_MAY_BE_TWO}
        if whole or is_one:
            return {"df2": whole or df[1], **size}, set()
    shown = quoted(text, Part(df[0].start, df[-1].end))
    message = f"has a fault in its degrees of freedom, {shown}: {_EXPECTED[test.family]}"
    raise Unreadable("doubt", message)


def _with_thousands(first: Number, second: Number, text: str) -> Number | None:
    """The one number that the two may be, as in ``t(2,318)``."""
    printed = text[first.start : second.end]
    head, _, tail = printed.partition(",")
    digits = tail.replace(",", ".").partition(".")[0]
    if not (head.isdecimal() and len(head) <= 3 and digits.isdecimal() and len(digits) == 3):
        return None
    return Number(first.start, second.end, value_of(printed), second.decimals, negative=False)
