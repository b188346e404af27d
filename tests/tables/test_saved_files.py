"""Files as people save them, through the service: the clean file's verdict, or a row's error."""

import gzip
import io

import openpyxl
import pytest

URL = "/v1/assess/batch"
CLEAN = "estimate_o,se_o,estimate_r,se_r,alpha\n1.146,0.4,1250.5,410,0.05\n"
GERMAN = "1,146;0,4;1.250,5;410;0,05\r\n"


def with_a_percentage():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(CLEAN.split()[0].split(","))
    book.active.append([1.146, "0,4", 1250.5, 410, 0.05])
    book.active["E2"].number_format = "0%"
    book.save(file)
    return file.getvalue()


def rows(api, content=None, **options):
    response = api.post(URL, content=content, **options)
    assert response.status_code == 200, response.text
    return response.json()["rows"]


def verdict(row):
    assert row["error"] is None
    return row["z_o"], row["z_r"], row["c"], row["level_combined"]


SAVED = {
    "german": {"content": "sep=;\r\nestimate_o;se_o;estimate_r;se_r;alpha\r\n" + GERMAN},
    "percentage": {"content": with_a_percentage()},
    "gzip in a form": {"files": {"file": gzip.compress(CLEAN.encode("utf-16"))}},
    "trailing separators": {"content": CLEAN.replace("0.05", "0.05,,")},
    "full stop": {"content": CLEAN, "params": {"effect_type": "raw."}},
}


@pytest.mark.parametrize("options", SAVED.values(), ids=SAVED)
def test_the_verdict_is_that_of_the_clean_file(api, options):
    assert list(map(verdict, rows(api, **options))) == list(map(verdict, rows(api, CLEAN)))


def test_a_known_project_s_file_may_have_decimal_commas(api):
    points = "fiso;se_fiso;fisr;se_fisr\r\n1.146;0.4;0.25;0.1\r\n"
    assert verdict(rows(api, points.replace(".", ","))[0]) == verdict(rows(api, points)[0])


def test_a_footnote_is_a_row_with_an_error(api):
    study, footnote = rows(api, CLEAN + "\nNote. * p < .05\n")
    assert (study["error"], footnote["z_o"]) == (None, None)
    assert footnote["error"]


def test_decimal_commas_stand_beside_the_typed_statistics_of_fred(api):
    header = "n_o;es_value_o;es_type_o;n_r;es_value_r;es_type_r\n"
    commas = "40;t(38) = 2.5;test statistic;2.986;0,2;r\n40;1,146;d;100;0,35;d\n"
    points = "40;t(38) = 2.5;test statistic;2986;0.2;r\n40;1.146;d;100;0.35;d\n"
    assert [verdict(row) for row in rows(api, header + commas)] == [
        verdict(row) for row in rows(api, header + points)
    ]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("t(38) = 2,5", "decimal comma"),
        ("χ2(1, N = 100) = 4,3", "decimal comma"),
        ("r(58) = ,41", "decimal comma"),
        ("0,74 (0,58, 0,94)", "decimal comma"),
        ("12 (3,45)", "one number in its brackets, or two"),
    ],
)
def test_a_decimal_comma_inside_a_statistic_is_an_error(api, typed, cause):
    text = f"statistic_o;statistic_r;alpha;effect_type\n{typed};{typed};0,05;raw\n"
    (row,) = rows(api, text)
    assert cause in row["error"]
