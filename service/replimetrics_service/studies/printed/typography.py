"""Printed text without its typography and markup, and the way back to the original."""

import html
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_GLYPHS = (
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("·∙⋅‧", ".")
    | dict.fromkeys("≤⩽≦", "<")
    | dict.fromkeys("≥⩾≧", ">")
    | dict.fromkeys("≈≃≅", "=")
    | dict.fromkeys("∗⁎①②③④⑤⑥⑦⑧⑨", "*")
    | dict.fromkeys("ƞɳ", "η")
    | dict.fromkeys("Χᵡꭓ", "χ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff\xad", "")
    | {"ß": "β", "∆": "Δ", "∼": "~", "+/-": "±", "+/−": "±", "<=": "<", ">=": ">", "=<": "<"}
)
_COMMANDS = {"chi": "χ", "beta": "β", "eta": "η", "rho": "ρ", "tau": "τ", "gamma": "γ"}
_COMMANDS |= {"phi": "φ", "Delta": "Δ", "pm": "±", "times": "×", "approx": "=", "infty": "∞"}
_COMMANDS |= {"le": "<", "leq": "<", "lt": "<", "ge": ">", "geq": ">", "gt": ">"}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉"
_SPECIAL = re.compile(
    rf"(?P<raised>⁻?[{_RAISED}]++|\^|<su[bp]>)"
    r"|(?P<space>\s\s++|[^\S ]|_|\\[,;! ])"
    r"|(?P<markup>(?<![0-9*])\*++|[$€£{}]|</?(?:i|b|em|strong|italic|bold|su[bp])>|\\(?=%))"
    r"|\\(?P<command>[A-Za-z]++)|(?P<entity>&#?\w{2,8};)|\+/[-−]|[<>]=|=<|[^ -~]"
)
_MAY_BE_SPECIAL = re.compile(r"[^A-Za-z0-9 .,;:()\[\]%=-](?:(?<![<>])|(?! )|(?<==<))")


class Plain(NamedTuple):
    text: str
    """With single spaces, plain minus signs, and a ^ only between a digit and a raised one."""
    starts: Sequence[int]
    """Where each of its characters starts in the original, and then where that ends."""

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The place of ``text[start:end]`` in the original."""
        return self.starts[start], max(self.starts[end], self.starts[end - 1] + 1)


def plain(original: str) -> Plain:
    if not (_MAY_BE_SPECIAL.search(original) or "  " in original):
        return Plain(original, range(len(original) + 1))
    characters: list[str] = []
    starts: list[int] = []

    def keep(start: int, end: int) -> None:
        start += characters[-1:] == [" "] and original.startswith(" ", start, end)
        characters.extend(original[start:end])
        starts.extend(range(start, end))

    done = 0
    for match in _SPECIAL.finditer(original):
        keep(done, match.start())
        new = _replacement(match, characters[-1] if characters else " ")
        is_one_for_one = len(new) == len(match[0])
        characters.extend(new)
        starts.extend(range(*match.span()) if is_one_for_one else [match.start()] * len(new))
        done = match.end()
    keep(done, len(original))
    return Plain("".join(characters), [*starts, len(original)])


def _replacement(match: re.Match[str], before: str) -> str:
    found = html.unescape(match[0]) if match["entity"] else match[0]
    if match["raised"]:  # a footnote must not make 0.351 of 0.35¹
        digits = unicodedata.normalize("NFKC", found) if found[-1] in _RAISED else ""
        return ("^" if before.isdigit() else "") + digits.replace("−", "-")
    if match["markup"]:
        return ""
    if match["command"]:
        return _COMMANDS.get(match["command"], "")
    new = _GLYPHS.get(found)
    if new is None:
        new = unicodedata.normalize("NFKC", found)
        new = found if "⁄" in new else new  # 2½ is not 21⁄2
    if match["space"] or new.isspace():
        return "" if before == " " else " "
    return new
