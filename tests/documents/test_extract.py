"""/v1/extract on a real server, at the terminal and from Python."""

import csv
import gzip
import io
import json

import openpyxl
import pytest
from click.testing import CliRunner

from replimetrics_service.cli import main
from replimetrics_service.client import Client, InvalidInputError
from tests.documents.making import ARTICLE, MAKERS, RESULTS, as_pdf, as_text
from tests.support import running_server


def extract(api, *paragraphs, **query):
    return api.post("/v1/extract", params=query, content=as_text({"Results": paragraphs}))


@pytest.mark.parametrize("format", MAKERS)
def test_each_format_gives_the_results_as_they_are_read_alone(api, format):
    answer = api.post("/v1/extract", files={"file": MAKERS[format](ARTICLE)}).json()
    assert [row["text"] for row in answer["rows"]] == RESULTS
    assert answer["input"]["format"] == format
    for row in answer["rows"]:
        alone = api.post("/v1/read", json={"statistic": row["text"]}).json()
        del alone["inputs"]
        assert alone.items() <= row.items()
        assert row["text"] in row["sentence"]
        assert (row["section"], row["page"]) == ("Results", 1 if format == "pdf" else None)
    assert answer["rows"][1]["reported_estimate"] == pytest.approx(-2.1 / (2.1**2 + 38) ** 0.5)


def test_a_result_is_on_the_page_where_it_begins(api):
    answer = api.post("/v1/extract", content=gzip.compress(as_pdf(ARTICLE, 4))).json()
    assert [row["page"] for row in answer["rows"]] == [1, 1, 2, 2]
    assert answer["input"]["n_pages"] == 2


def test_a_contradiction_is_a_warning_and_an_unreadable_result_keeps_its_row(api):
    texts = [
        "t(38) = 1.70, p = .03",
        "t(38) = 2,50",
        "t(38) \ufffd 2.5, p = .02",
        "z = 1.96, p = .05",
    ]
    answer = extract(api, *(f"It rose, {text}." for text in texts)).json()
    wrong, comma, lost, sound = answer["rows"]
    assert [row["text"] for row in answer["rows"]] == texts
    assert (wrong["warnings"], sound["warnings"]) == ("sources_disagree", None)
    assert "decimal comma" in comma["error"]
    assert "may be its minus sign" in lost["error"]
    assert comma["z"] is lost["z"] is None
    assert (answer["input"]["n_failed"], answer["input"]["n_unreadable"]) == (2, 1)


def test_a_ratio_whose_name_stands_earlier_is_not_taken_for_a_difference(api):
    answer = extract(api, "The HR was 0.74 (95% CI 0.58–0.94), then 0.81 (0.70–0.94).").json()
    named, unnamed = answer["rows"]
    assert named["effect_type"] == "hazard_ratio"
    assert unnamed["error"].startswith("effect_type: is required")


@pytest.mark.parametrize("format", ["json", "csv", "xlsx", "dta"])
def test_a_document_without_results_has_an_empty_table(api, format):
    response = extract(api, "Nothing was measured.", format=format)
    assert response.status_code == 200
    assert response.json()["rows"] == [] if format == "json" else response.content


def test_a_sentence_stays_text_in_a_spreadsheet(api):
    sentence = "=1+1 held, z = 2.20."
    (row,) = csv.DictReader(io.StringIO(extract(api, sentence, format="csv").text))
    assert (row["sentence"], row["z"]) == (f"'{sentence}", "2.2")
    sheet = openpyxl.load_workbook(io.BytesIO(extract(api, sentence, format="xlsx").content)).active
    assert (sheet["B2"].value, sheet["B2"].data_type) == (sentence, "s")


def test_an_unknown_parameter_and_too_many_results_are_refused(api):
    assert extract(api, "z = 2.20", alpha=0.05).status_code == 422
    assert extract(api, "z = 2.20", bom=True).json()["errors"][0]["field"] == "bom"
    assert "more than 20,000 results" in extract(api, *["z = 2.20"] * 20_001).json()["detail"]


def test_a_document_past_a_limit_costs_that_request_alone_and_leaves_no_trace(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    limits = {"max_document": 4 * 2**20, "max_document_seconds": 5}
    with (
        (tmp_path / "log").open("wb") as log,
        running_server(log=log, **limits) as server,
        server.client() as api,
    ):
        assert api.post("/v1/extract", content=bytes(5 * 2**20)).status_code == 413
        slow = extract(api, "Unpublished " + "d = 1, " * 550_000)
        assert (slow.status_code, "5 seconds" in slow.text) == (413, True)
        assert extract(api, "Unpublished, z = 2.20.").json()["input"]["n_rows"] == 1
    left = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert b"/v1/extract" in left
    assert b"Unpublished" not in left


def test_the_client_with_a_server_and_without(server, tmp_path):
    (path := tmp_path / "article.pdf").write_bytes(as_pdf(ARTICLE))
    with Client(server.url) as remote, Client.local() as local:
        assert local.extract(path) == remote.extract(path.read_bytes())
        assert [row["text"] for row in local.extract(path)] == RESULTS
        with pytest.raises(InvalidInputError, match="cut short"):
            local.extract(path.read_bytes()[:-2000])


def test_the_command():
    def run(data, *options):
        return CliRunner().invoke(main, ["extract", "-", *options], input=data)

    done = run(as_text(ARTICLE), "--format", "json")
    assert (done.exit_code, [row["text"] for row in json.loads(done.stdout)["rows"]]) == (
        0,
        RESULTS,
    )
    assert run(as_text(ARTICLE), "-f", "table").stdout.splitlines() == [
        "Results",
        *(f"  {result}" for result in RESULTS),
    ]
    assert run(b"t(38) = 2,50").exit_code == 1
    assert run(b"\x89PNG").exit_code == 2
