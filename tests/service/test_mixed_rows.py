"""Rows that each fill other fields get what they would get among rows of their own shape."""

import io
import json
import random

import pytest

from replimetrics_service.batch import columns
from replimetrics_service.batch.options import BatchOptions
from replimetrics_service.engine import rows
from replimetrics_service.jobs import jobs
from replimetrics_service.limits import Limits

OF_A_STUDY = {
    "estimate": (0.8, [0.5, 0.45, -0.3]),
    "se": (0.6, [0.2, 0.3, -1]),
    "ci_lower": (0.2, [0.1]),
    "ci_upper": (0.2, [0.9]),
    "n": (0.5, [40, 100]),
    "z": (0.3, [2.5, 1.7]),
    "p": (0.3, [0.01, 0.09, "<.05"]),
    "statistic": (0.3, ["t(38) = 2.5", "F(1, 98) = 3.5", "F(2, 50) = 5", "r = .3, n = 50", "?"]),
    "effect_type": (0.1, ["d", "r", "OR"]),
}
OF_THE_PAIR = {
    "effect_type": (0.4, ["d", "raw"]),
    "same_direction": (0.3, [True, False]),
    "alpha": (0.2, [0.05]),
    "null_value": (0.05, [0.1]),
}


def table(n_rows, fields):
    """Each field has its chance of being filled, and its values."""
    rng = random.Random(1)
    fields = fields.items()
    made = (
        {name: rng.choice(values) for name, (chance, values) in fields if rng.random() < chance}
        for _ in range(n_rows)
    )
    return json.dumps(list(made)).encode()


def answered(route, data, **cells):
    jobs()[route].run(data, sink := io.BytesIO(), BatchOptions(cells=cells), Limits())
    return json.loads(sink.getvalue())


@pytest.mark.parametrize(
    ("route", "cells"),
    [
        ("assess/batch", {"p_sides": 2}),
        ("assess/batch", {"n_r": 80, "direction": "positive"}),
        ("p-value/batch", {"effect_type": "d"}),
        ("assess/summary", {}),
    ],
)
def test_mixing_the_rows_changes_no_answer(monkeypatch, route, cells):
    fields = {f"{name}_{s}": how for s in "or" for name, how in OF_A_STUDY.items()} | OF_THE_PAIR
    data = table(400, fields)
    mixed = answered(route, data, **cells)
    monkeypatch.setattr(columns, "_FEW_SHAPES", 400)
    assert mixed == answered(route, data, **cells)
    assert 40 < mixed["input"]["n_failed"] < 360


def test_the_calls_grow_with_one_studys_shapes_and_not_with_the_pairs(monkeypatch):
    spare = {"n": 100, "z": 2.5, "p": 0.0124, "ci_level": 0.95, "p_sides": 2}
    study = {"estimate": (1, [0.5]), "se": (1, [0.2])} | {k: (0.5, [v]) for k, v in spare.items()}
    data = table(3_000, {f"{name}_{s}": how for s in "or" for name, how in study.items()})
    calls, answer = [], rows.Answered
    monkeypatch.setattr(rows, "Answered", lambda *parts: calls.append(1) or answer(*parts))
    assert answered("assess/batch", data)["input"]["n_failed"] == 0
    assert len(calls) < 4 * 2 ** len(spare)  # the pairs have 1,024 shapes
