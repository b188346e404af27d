"""A report quotes the sentence of each result, and says where it stands."""

import pytest

from tests.report.support import PAIR, Markdown, faulted_fields, report

SENTENCE = "Recall was better after sleep, t(38) = 2.5."


def quotations(page):
    return ["".join(quote.itertext()).strip() for quote in page.root.iter("blockquote")]


@pytest.mark.parametrize("fields", [PAIR, {"statistic_o": PAIR["statistic_o"]}])
def test_a_judgement_and_a_plan_quote_the_sentence_and_its_place(api, fields):
    page = report(api, **fields, quotation_o=SENTENCE, place_o="sleep.pdf, Results, page 4")
    assert f"“{SENTENCE}”" in quotations(page)
    assert "The original study (sleep.pdf, Results, page 4):" in page.text
    assert "not in these words" not in page.text
    assert "not needed" not in page.text


def test_a_quotation_of_another_result_is_pointed_out(api):
    page = report(api, **PAIR, quotation_r=SENTENCE)
    assert "The result that was sent, t(98) = 2.1, is not in these words." in page.text


def test_a_quotation_stays_text(api):
    text = "<script>alert(1)</script> [x](y) *t* | `z`"
    fields = {**PAIR, "quotation_o": text, "place_o": text}
    page = Markdown(api.post("/v1/report?format=markdown", json=fields))
    assert f"“{text}”" in quotations(page)
    assert f"({text})" in page.text
    assert "<script>" not in api.post("/v1/report", json=fields).text


def test_a_quotation_without_its_result_is_refused(api):
    fields = {"statistic_o": PAIR["statistic_o"], "quotation_r": SENTENCE}
    assert faulted_fields(api.post("/v1/report", json=fields)) == ["quotation_r"]
