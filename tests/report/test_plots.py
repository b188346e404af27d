import math
import re
from io import BytesIO

import numpy as np
import pytest
from matplotlib.image import imread

from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits
from tests.report.support import EXAMPLES, PAIR, faulted_fields, svg_text, svg_texts
from tests.support import loaded_modules

FOREST = {"estimate_o": 0.4, "se_o": 0.15, "estimate_r": [0.3, 0.1], "se_r": [0.1, 0.1]}


def plot(api, name, format="svg", **fields):
    return api.post(f"/v1/plots/{name}", params={"format": format}, json=fields)


def test_the_pair_has_its_intervals_and_the_sceptical_prior(api):
    text = svg_text(plot(api, "pair", estimate_o=0.4, se_o=0.1, estimate_r=0.1, se_r=0.1))
    limit = 1.96 * 0.1 / math.sqrt((4 / 1.96) ** 2 - 1)  # Matthews (2018)
    assert "Original 0.40 (0.20 to 0.60)" in text
    assert f"Sceptical prior 0.00 (−{limit:.2f} to {limit:.2f})" in text
    assert "Replication 0.10 (−0.10 to 0.30)" in text


def test_an_original_that_is_not_significant_has_no_prior(api):
    text = svg_text(plot(api, "pair", z_o=1, z_r=3, c=2))
    assert "has no sceptical prior" in text
    assert "Warning: The original is not significant" in text


def test_ratios_are_on_a_log_axis(api):
    fields = {"statistic_o": "0.3 (0.1, 0.9)", "statistic_r": "2 (1, 4)", "effect_type": "OR"}
    x = {text: element.get("x") for text, element in svg_texts(plot(api, "pair", **fields))}
    tenth, one, ten = (float(x[tick]) for tick in ("0.1", "1", "10"))
    assert one - tenth == pytest.approx(ten - one)
    assert "Odds ratio (log scale)" in x


@pytest.mark.parametrize(("z_r", "inside"), [(-2.4, True), (-1.3, False)])
def test_the_mark_is_in_the_shaded_region_when_the_pair_succeeds(api, z_r, inside):
    fields = {"z_o": -3, "z_r": z_r, "c": 2, "methods": "sceptical_controlled"}
    assert api.get("/v1/assess", params=fields).json()["sceptical_controlled_success"] is inside
    pixels = np.round(255 * imread(BytesIO(plot(api, "regions", "png", **fields).content))[..., :3])
    mark = np.argwhere((pixels == ((0, 114, 178) if inside else (196, 79, 0))).all(axis=2))
    row, column = mark[-1]  # the lowest such pixel, since the heading has the mark's colour
    assert tuple(pixels[row + 8, column]) == ((214, 233, 245) if inside else (255, 255, 255))


def test_regions_give_each_verdict_in_words(api):
    text = svg_text(plot(api, "regions", z_o=2, z_r=2.5, methods=["two_trials", "meta_analysis"]))
    assert "Two-trials rule Success, p = 0.023" in text  # 1 − Φ(2), not its square
    assert "Fixed-effect meta-analysis No verdict without c" in text


def test_power_marks_the_sizes_of_compare(api):
    fields = {"statistic_o": "t(38) = 2.5", "methods": ["fisher", "sceptical_nominal"]}
    fisher, nominal = api.get("/v1/sample-size/compare", params=fields).json()["rows"]
    text = svg_text(plot(api, "power", **fields))
    assert f"Fisher's product of p-values n = {fisher['n_r']}" in text
    assert not nominal["achievable"]
    assert "Sceptical p-value, nominal Not achievable" in text


def test_the_forest_pools_the_replications_alone(api):
    text = svg_text(plot(api, "forest", **FOREST))
    assert "Replication 2 0.10 (−0.10 to 0.30)" in text
    assert "Fixed effect 0.20 (0.06 to 0.34)" in text  # 0.2 ± 1.96 × 0.1/√2


def test_effects_keep_measures_apart_and_count_what_is_not_drawn(api):
    table = EXAMPLES + b"Unfinished,memory,t(20) = 3,,,\n"
    text = svg_text(api.post("/v1/plots/effects", content=table))
    assert "Correlation r 3 of 5 succeeded" in text
    assert "Hazard ratio 1 of 2 succeeded" in text
    assert re.search("Not drawn.*: 1 row", text)


@pytest.mark.parametrize("format", ["svg", "png"])
def test_another_process_draws_the_same_bytes(api, format):
    here = jobs()["plots/forest"].render(FOREST, format, Limits())
    assert here == plot(api, "forest", format, **FOREST).content


@pytest.mark.parametrize(
    ("name", "fields", "blamed"),
    [
        ("pair", {**PAIR, "margin": 0.1}, "margin"),
        ("regions", {**PAIR, "method": "fisher"}, "method"),
        ("regions", {**PAIR, "methods": "fisher", "weight_ratio": 3}, "weight_ratio"),
        ("power", {"z_o": 3, "z_r": 2}, "z_r"),
        ("forest", {**FOREST, "se_r": [0.1]}, "se_r"),
    ],
)
def test_nothing_is_silently_ignored(api, name, fields, blamed):
    assert faulted_fields(plot(api, name, **fields)) == [blamed]


def test_what_would_be_illegible_is_too_large(api):
    many = {**FOREST, "estimate_r": [0.1] * 201, "se_r": [0.1] * 201}
    assert faulted_fields(plot(api, "forest", **many), 413) == ["estimate_r"]
    rows = [{**PAIR, "lab": lab} for lab in range(25)]
    assert faulted_fields(api.post("/v1/plots/effects?by=lab", json=rows), 413) == ["by"]


def test_declaring_the_jobs_loads_no_heavy_library():
    loaded = loaded_modules("import replimetrics_service.jobs as j; j.jobs()")
    assert {"matplotlib", "jinja2", "polars"}.isdisjoint(loaded)
