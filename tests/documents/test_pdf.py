"""A PDF's sentences run on across lines, columns and pages, and its signs are the ones drawn."""

import pytest

from replimetrics_service.documents.reading import read_document
from replimetrics_service.limits import Limits
from tests.documents.making import pdf, pdf_of_operators
from tests.documents.support import text_of

SMALL = {"size": 8}
ANIMALS = ["ants", "bees", "cats", "dogs", "eels", "foxes", "geese", "hares", "ibises", "jays"]


def column(x, top, first, last, animals):
    lines = [first, *(f"and then again with many more {animal}" for animal in animals), last]
    return [(x, top - 13 * i, line) for i, line in enumerate(lines)]


def test_a_result_runs_on_past_running_heads_captions_and_tables():
    def furniture(number):
        return [(72, 760, f"Journal of Sleep 12 (2001) {140 + number}"), (300, 40, str(number))]

    first = [
        *column(72, 700, "We began with these", "and found that t(38) =", ANIMALS[:5]),
        *column(320, 700, "−2.50, p = .017. We went on", "and saw F(1, 38) = 4.", ANIMALS[5:]),
    ]
    first[-1] = (*first[-1][:2], "and saw that F(1, 38) = 4.20,")
    second = [
        (72, 720, "Table 1. Means of the groups", SMALL),
        *((x, 705, cell, SMALL) for x, cell in [(72, "Rest"), (200, "z = 9.9"), (300, "p = .3")]),
        (72, 650, "Figure 1. The means, with z = 3.3.", SMALL),
        *column(72, 600, "p = .047. Then we went on", "and stopped.", ANIMALS),
    ]
    document = read_document(pdf([furniture(1) + first, furniture(2) + second]), Limits())
    body, caption = document.paragraphs
    assert "found that t(38) = −2.50, p = .017. We" in body.text
    assert "saw that F(1, 38) = 4.20, p = .047. Then" in body.text
    assert [body.page_at(body.text.index(word)) for word in ("F(1", "p = .047")] == [1, 2]
    assert caption.text == "Figure 1. The means, with z = 3.3."
    assert "9.9" not in body.text


def test_columns_that_are_drawn_line_by_line():
    left = column(72, 700, "We began with these", "and then found that t(38) =", ANIMALS[:5])
    right = column(340, 700, "2.50, and then went on", "and there they stopped.", ANIMALS[5:])
    text = text_of(pdf([[line for pair in zip(left, right, strict=True) for line in pair]]))
    assert "more eels and then found that t(38) = 2.50, and then went on" in text


@pytest.mark.parametrize("x", [40, 540])
def test_a_manuscript_loses_its_line_numbers(x):
    lines = column(72, 700, "We began with these", "and found that t(38) =", ANIMALS)
    lines.append((72, lines[-1][1] - 13, "2.50, p = .017."))
    numbers = [(x, y, str(number)) for number, (_, y, _) in enumerate(lines, 95)]
    page = [item for pair in zip(numbers, lines, strict=True) for item in sorted(pair)]
    assert text_of(pdf([page])) == " ".join(text for _, _, text in lines)


# The Symbol font draws "-" as a minus, and \261, \243 and \263 as ±, ≤ and ≥.
SIGNS = rb"""BT 72 700 Td /T 10 Tf (So t\(38\) ) Tj /S 10 Tf (= -) Tj /T 10 Tf (2.50, p ) Tj
/S 10 Tf (<) Tj /T 10 Tf ( .05, 4 ) Tj /S 10 Tf (\261) Tj /T 10 Tf ( 1 ) Tj /S 10 Tf (>) Tj
/T 10 Tf ( 2 ) Tj /S 10 Tf (\243) Tj /T 10 Tf ( 3 ) Tj /S 10 Tf (\263 +) Tj /T 10 Tf (1.) Tj ET"""


@pytest.mark.parametrize("claims", ["=−<±>≤≥+", "52,6.#$1", "ZK!GO%RC", "¼\2b\1N\3\4þ", "= <±>≤≥+"])
def test_signs_are_known_by_their_shapes_whatever_the_font_claims(claims):
    data = pdf_of_operators(SIGNS, dict(zip("=-<\xb1>\xa3\xb3+", claims, strict=True)))
    assert text_of(data) == "So t(38) = −2.50, p < .05, 4 ± 1 > 2 ≤ 3 ≥ +1."


def test_a_minus_that_is_drawn_as_a_line():
    words = b"BT 72 700 Td /T 10 Tf (So z =) Tj 34 0 Td (2.50.) Tj ET"
    assert text_of(pdf_of_operators(words)) == "So z = 2.50."
    assert text_of(pdf_of_operators(words + b" 100 702.4 5 0.6 re f")) == "So z = −2.50."


def test_a_glyph_of_no_known_meaning_is_marked():
    words = b"BT 72 700 Td /T 10 Tf (So z = ) Tj /S 10 Tf (W) Tj /T 10 Tf (2.50.) Tj ET"
    assert text_of(pdf_of_operators(words, {"W": "\1"})) == "So z = \ufffd2.50."


def test_superscripts_and_subscripts():
    words = rb"""BT 72 700 Td /T 10 Tf (Then t) Tj /T 7 Tf -2 Ts (34) Tj
    /T 10 Tf 0 Ts ( = 2.61, R) Tj
    /T 7 Tf 4 Ts (2) Tj /T 10 Tf 0 Ts ( = .17, p = .013) Tj /T 7 Tf 4 Ts (12) Tj
    /T 10 Tf 0 Ts ( followed.) Tj ET"""
    assert text_of(pdf_of_operators(words)) == "Then t34 = 2.61, R² = .17, p = .013 followed."
