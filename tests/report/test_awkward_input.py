import re
from io import BytesIO

import pytest
from matplotlib.image import imread

from tests.report.support import AWKWARD_NAMES, PAIR, report, svg_text, svg_texts, table_report

MARKUP = r"a|b *C* _d_ `e` [f](g) ![h](i) &amp; ~~j~~ \ <!-- k #"
FEW = {"methods": ["sceptical_controlled", "meta_analysis"]}
NO_NUMBER = re.compile(r"\b(nan|inf|None)\b(?! of)")


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, MARKUP, "再現性 Müller"])
def test_a_name_stays_that_text_in_markdown(api, name):
    assert report(api, **PAIR, study=name).first("h1") == f"Replication report: {name}"
    page = table_report(api, [{**PAIR, "study": name}, {"z_o": name, "z_r": 1}], by="study")
    assert page.table("Row")["1"]["study"] == name
    assert name in page.table("Row")["2"]["Original"]
    assert name in page.table("Group")


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, r"$x^$ and $\frac{$", "再現性 Müller"])
def test_a_name_stays_that_text_in_svg(api, name):
    pair = api.post("/v1/plots/pair", json={**PAIR, "study": name})
    effects = api.post("/v1/plots/effects?by=lab", json=[{**PAIR, "lab": name}])
    for response in pair, effects:
        assert name in dict(svg_texts(response))


def test_a_name_is_drawn_in_png_and_never_as_a_formula(api):
    def title_width(name):
        response = api.post("/v1/plots/pair?format=png", json={**PAIR, "study": name})
        return (imread(BytesIO(response.content))[:80, :, 0] < 0.5).nonzero()[1].max()

    script, fraction = map(title_width, AWKWARD_NAMES)
    assert script > title_width(r"$\alpha$") > fraction  # a lone α would be the narrowest


def test_a_huge_name_is_cut_and_control_characters_are_shown_as_such(api):
    fields = {**PAIR, "study": "A\0\x1b\u202e\nB" + "c" * 30_000}
    assert report(api, **fields).first("h1") == f"Replication report: A��� B{'c' * 193}…"
    assert "A��� B" in svg_text(api.post("/v1/plots/pair", json=fields))


@pytest.mark.parametrize(
    ("original", "replication"),
    [
        ({"z_o": 0}, {"z_r": 0}),
        ({"z_o": 1e6, "alpha": 1e-12}, {"z_r": -1e6, "c": 1e12}),
        ({"estimate_o": 3e-100, "se_o": 1e-100}, {"estimate_r": 0, "se_r": 1e-95}),
        ({"estimate_o": -3e100, "se_o": 1e100}, {"estimate_r": 1e100, "se_r": 1e95}),
        ({"estimate_o": 1e300, "z_o": 1e-3, "effect_type": "OR"}, {"estimate_r": 2, "z_r": 1e-6}),
        ({"statistic_o": "t(2) = 1e9", "alpha": 0.499}, {"statistic_r": "F(1, 9) = 0"}),
    ],
)
def test_extreme_studies_are_shown_without_a_gap(api, original, replication):
    pair = original | replication
    texts = [
        report(api, **pair).text,
        report(api, **original, method="fisher").text,
        table_report(api, [pair], **({"columns": "alpha:alpha"} if "alpha" in pair else {})).text,
        svg_text(api.post("/v1/plots/pair", json=pair)),
        svg_text(api.post("/v1/plots/regions", json=pair | FEW)),
        svg_text(api.post("/v1/plots/power", json=original | FEW)),
    ]
    assert not NO_NUMBER.search(" ".join(texts))
