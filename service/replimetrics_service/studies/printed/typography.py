"""Printed text without its typography and markup, and the way back to the original."""

import html
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

CURRENCY = "¤"
UNKNOWN = "\ufffd"
"""Stands for what has no known meaning. Nothing is dropped that might be a sign."""

_GLYPHS = (
    dict.fromkeys("−–—‐‑‒―﹣－⁻₋", "-")
    | dict.fromkeys("’‘′´`", "'")
    | dict.fromkeys("·∙⋅‧", ".")
    | dict.fromkeys("≤⩽≦", "<")
    | dict.fromkeys("≥⩾≧", ">")
    | dict.fromkeys("≈≃≅", "=")
    | dict.fromkeys("∗⁎①②③④⑤⑥⑦⑧⑨", "*")
    | dict.fromkeys("ƞɳ", "η")
    | dict.fromkeys("Χᵡꭓ", "χ")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("$€£¥", CURRENCY)
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff", "")
    | {"ß": "β", "∆": "Δ", "∼": "~", "+/-": "±", "+/−": "±", "<=": "<", ">=": ">", "=<": "<"}
)
_COMMANDS = {"chi": "χ", "beta": "β", "eta": "η", "rho": "ρ", "tau": "τ", "gamma": "γ"}
_COMMANDS |= {"phi": "φ", "Delta": "Δ", "pm": "±", "times": "×", "approx": "=", "infty": "∞"}
_COMMANDS |= {"le": "<", "leq": "<", "lt": "<", "ge": ">", "geq": ">", "gt": ">"}
_COMMANDS |= dict.fromkeys(("textminus", "textendash", "minus"), "-")
_COMMANDS |= {"alpha": "α", "delta": "δ", "epsilon": "ε", "varepsilon": "ε", "omega": "ω"}
_COMMANDS |= {"mu": "μ", "cdot": "×", "textless": "<", "textgreater": ">", "sim": "~"}
_STYLE = re.compile(
    r"(?:text|math)(?:it|bf|rm|sf|tt|sc|normal|subscript)?|emph|it|bf|rm|mbox|operatorname"
    r"|left|right|(?:wide)?hat|bar|overline|q?quad|num|ensuremath"
)
_STARTS_NUMBER = re.compile(r"(?P<sign>[-−–])?\.?[0-9]")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉"
_STAR = r"[*∗⁎†+]|\\(?:ast|star|dag(?:ger)?)(?![a-z])"
_SPECIAL = re.compile(
    r"(?<=[0-9])(?: ?(?:\$?(?:\\sym|\\textsuperscript|\^)\{?|<sup>)| (?=\*++ ?[(\[]))"
    rf"(?P<stars>(?:{_STAR}){{1,4}}+)(?![0-9 ]?[0-9])\}}?\$?(?:</sup>)?"
    rf"|(?P<raised>⁻?[{_RAISED}]++|\^|<su[bp]>)"
    r"|(?P<space>[^\S\x1c-\x1f\x85]{2,}+|[^\S \x1c-\x1f\x85]|"
    r"(?<![ =(\[0-9.−–-])_|(?<=\^2)_|_(?!\.?[0-9])|\\[,;! ])"
    r"|(?P<markup>(?<![0-9*])\*++|[{}]|</?(?:i|b|em|strong|italic|bold|su[bp])>|\\(?=[%$])"
    r"|\\[()]|(?<=[^\W\d])\xad(?=[^\W\d]))"
    r"|\\(?P<command>[A-Za-z]++)|(?P<entity>&#?\w{2,8};)|\+/[-−]|[<>]=|=<|[^ -#%-~]"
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

    done, has_maths = 0, original.count("$") % 2 == 0
    for match in _SPECIAL.finditer(original):
        keep(done, match.start())
        before = characters[-1] if characters else " "
        new = "" if has_maths and match[0] == "$" else _replacement(match, before)
        is_one_for_one = len(new) == len(match[0])
        characters.extend(new)
        starts.extend(range(*match.span()) if is_one_for_one else [match.start()] * len(new))
        done = match.end()
    keep(done, len(original))
    return Plain("".join(characters), [*starts, len(original)])


def _replacement(match: re.Match[str], before: str) -> str:
    found = html.unescape(match[0]) if match["entity"] else match[0]
    if match["stars"]:
        return "*" * len(re.findall(_STAR, match["stars"]))
    if match["raised"]:  # a footnote must not make 0.351 of 0.35¹
        digits = unicodedata.normalize("NFKC", found) if found[-1] in _RAISED else ""
        is_apart = before.isdigit() or (before == "." and found[-1] not in _RAISED[10:])
        after = _STARTS_NUMBER.match(match.string, match.end())
        leads = after and (before in " =([-/" or (digits and not after["sign"]))
        return "^" * is_apart + digits.replace("−", "-") + "^" * bool(leads)
    if match["markup"]:
        return ""
    if match["command"]:
        return _COMMANDS.get(
            match["command"], "" if _STYLE.fullmatch(match["command"]) else UNKNOWN
        )
    new = _GLYPHS.get(found)
    if new is None:
        new = unicodedata.normalize("NFKC", found)
        if not found.isdecimal() and any(c.isdigit() or c in ". " for c in new.strip()):
            new = "..." if found == "…" else found  # 2½ is not 21⁄2
    if match["space"] or new == " ":
        return "" if before == " " else " "
    return new
