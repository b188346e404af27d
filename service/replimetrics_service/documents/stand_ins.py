"""Signs that a conversion from PDF has turned into other characters.

GROBID and "copy as text" trust what a font says of its glyphs, and typesetters' fonts of signs say
odd things. Each rule applies only where its stand-in cannot be meant.
"""

import re

_NUMBER = r"(?= ?[-−]? ?\d*[.:]?\d)"
_RARE_LETTERS = str.maketrans("ϭϪϽϾϩϮϫՅՆ␣␤␹␩␳⫽⫺⬍⬎⫾", "=−<>+±×≤≥αβχηρ=−<>±")
_HAS_RARE_LETTER = re.compile(f"[{''.join(map(chr, _RARE_LETTERS))}]")


def _rules(*rules: tuple[str, str]) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern), meant) for pattern, meant in rules]


# By a text that a paragraph must hold, so that most paragraphs are spared the rules.
_FONTS = {
    "¼": _rules(
        (rf"À ?{_NUMBER}", "−"),
        (r"([¼<>] ?−?\d*):(?=\d)", r"\1."),
        (rf"¼(?<![^\w)\] ]¼)(?<!\b\d¼){_NUMBER}", "="),
    ),
    "À": _rules((r"À ?(?=\d*\.\d)", "−")),
    "pZ": _rules(
        (r"ZK(?=\d*\.\d)", "=−"),
        (r"Z(?=\d*\.\d)", "="),
        (r"!(?=\d*\.\d)", "<"),
        (r"(?<=p)O(?=\d*\.\d)", ">"),
    ),
    **{
        f"{p} {less} ": _rules((rf"\b{p} {less} (?=0?\.\d)", f"{p} < "))
        for p in "pP"
        for less in ",b"
    },
    "²": _rules(
        (r"[vwc\ufffd](?<!\w.)(?= ?² ?\(\d)", "χ"),
        (r"[hg\ufffd](?<!\w.)(?=[pG]²|²[pG])", "η"),
    ),
    " · ": _rules((r"(?<=\d) · (?=\d)(?!10[⁻⁰¹²³⁴-⁹])", "·")),
    "-‐": _rules(("-‐", "-")),  # Word for Mac writes each hyphen twice
}


def with_signs_restored(text: str) -> str:
    if not text.isascii() and _HAS_RARE_LETTER.search(text):
        text = text.translate(_RARE_LETTERS)
    for trace, rules in _FONTS.items():
        for stand_in, meant in rules if trace in text else ():
            text = stand_in.sub(meant, text)
    return text
