"""Tables that are laid out as their owners like: own headers, own columns, two header rows."""

import codecs
import csv
import datetime
import io

import numpy as np
import openpyxl
import pytest
from scipy.stats import norm

from replimetrics_service.client import Client, InvalidInputError
from tests.service.test_batch import post, verdicts
from tests.tables.support import workbook

URL = "/v1/assess/batch"
STUDIES = [["Priming", 0.6, 0.2, 0.25, 0.1], ["Depletion", 0.5, 0.125, -0.1, 0.05]]
Z_VALUES = [(3, 2.5), (4, -2)]


def as_csv(rows, separator=",", mark="."):
    lines = [[str(v).replace(".", mark) if type(v) is float else v for v in row] for row in rows]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(lines)
    return text.getvalue()


def z_values(answer):
    return [(round(row["z_o"], 9), round(row["z_r"], 9)) for row in answer["rows"]]


def refusal(api, table, query=""):
    response = api.post(f"{URL}?{query}", content=table)
    assert response.status_code == 422
    return response.json()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize("titles", [[], [["Stand: Mai, 2024"]], [["Autor", "Team A", "", "", ""]]])
def test_the_layout_is_found_without_knowing_a_header(api, separator, mark, titles):
    header = ["Name", "Effekt, alt", "Fehler, alt", "Effekt, neu", "Fehler, neu"]
    table = as_csv([*titles, header, *STUDIES], separator, mark)
    (sheet,) = refusal(api, table)["sheets"]
    assert (sheet["headers"], sheet["header_row"]) == (header, len(titles) + 1)
    fields = zip(header[1:], ["estimate_o", "se_o", "estimate_r", "se_r"], strict=True)
    assert z_values(post(api, table, "columns=" + ",".join(map(":".join, fields)))) == Z_VALUES


class TestRefusals:
    HEADERS = [f"{'a long question ' * 9}{i}" for i in range(30)]  # noqa: RUF012
    BOOK = workbook(first=[["x", "y"], [1, None]], second=[["Title"], HEADERS, *[range(30)] * 9])

    @pytest.mark.parametrize("query", ["", "sheet=second", "sheet=third", "columns=none:z_o"])
    def test_every_sheet_comes_with_all_its_headers(self, api, query):
        first, second = refusal(api, self.BOOK, query)["sheets"]
        assert (first["name"], first["headers"], first["rows"]) == (
            "first",
            ["x", "y"],
            [["1", None]],
        )
        assert (second["headers"], second["header_row"]) == (self.HEADERS, 2)
        assert (len(second["rows"]), second["is_read"]) == (5, query == "sheet=second")

    def test_a_client_has_them_too(self, server):
        for client in (Client(server.url), Client.local()):
            with client, pytest.raises(InvalidInputError) as refused:
                client.batch("assess", self.BOOK)
            assert refused.value.sheets[1]["headers"] == self.HEADERS

    def test_one_column_is_not_both_studies(self, api):
        table, query = "b,other,se\n1,2,0.1", "columns=se:se_o,se:se_r,b:estimate_o"
        assert "cannot be both" in refusal(api, table, f"{query},b:estimate_r")["detail"]
        assert z_values(post(api, table, f"{query},other:estimate_r")) == [(10, 20)]


class TestTwoHeaderRows:
    LOWER = ("Name", "Estimate", "SE", "Estimate", "SE")

    @pytest.mark.parametrize(
        "header",
        [
            [["", "Original", "", "Replication", ""], LOWER],
            [["Title"], ["", "Original", "Original", "Replication", "Replication"], LOWER],
            [["Name", "Original study", "", "Replication study", ""], ["", *LOWER[1:]]],
            [[" ", " Original", " ", " Replication", " "], LOWER],
            [["Name", "yi_o", "sei_o", "Replication estimate", "Standard error (R)"]],
        ],
    )
    def test_a_name_is_both_rows(self, api, header):
        for table in as_csv([*header, *STUDIES]), workbook(data=[*header, *STUDIES]):
            answer = post(api, table)
            assert (z_values(answer), answer["rows"][0]["Name"]) == (Z_VALUES, "Priming")

    def test_the_studies_may_be_in_the_lower_row(self, api):
        table = "Estimate,,SE,\nOriginal,Replication,Original,Replication\n0.6,0.25,0.2,0.1"
        assert z_values(post(api, table)) == Z_VALUES[:1]

    def test_a_merged_heading_ends_where_it_ends(self, api):
        def merge(sheet):
            sheet.merge_range("B1:C1", "Original")
            sheet.merge_range("D1:E1", "Replication")

        rows = [[], [*self.LOWER, "n", "alpha"], [*STUDIES[0], 500, 0.05]]
        used = post(api, workbook(merge, data=rows))["input"]["columns"]
        assert (used["se_r"], used["alpha"], "n_r" in used) == ("Replication SE", "alpha", False)

    def test_unknown_headings_are_offered_and_mapped_joined(self, api):
        table = as_csv([["", "Then", "", "Now", ""], ["Name", "b", "s", "b", "s"], *STUDIES])
        assert refusal(api, table)["sheets"][0]["headers"][1:3] == ["Then b", "Then s"]
        query = "columns=Then b:estimate_o,Then s:se_o,Now b:estimate_r,Now s:se_r"
        assert z_values(post(api, table, query)) == Z_VALUES

    def test_headings_that_are_centred_by_hand_are_not_guessed_at(self, api):
        table = ",Original,,,Replication,\nz,n,p,z,n,p\n3,50,0.003,1,90,0.3"
        assert "lacks" in refusal(api, table, "p_sides=2")["detail"]

    def test_labels_above_our_own_names_are_left_out(self, api):
        assert z_values(post(api, "Original z,Replication z\nz_o,z_r\n3,2.5")) == Z_VALUES[:1]

    def test_a_title_does_not_rename_a_header_that_is_enough(self, api):
        answer = post(api, "Replication\nName,z_o,z_r,n\na,3,2.5,40")
        assert list(answer["rows"][0])[:4] == ["Name", "z_o_input", "z_r_input", "n"]

    def test_each_study_may_have_its_own_settings(self, api):
        table = "Original,,Replication,\np,p_sides,p,p_sides\n0.05,2,0.05,1"
        assert z_values(post(api, table)) == [pytest.approx(norm.isf([0.025, 0.05]))]

    def test_a_looser_name_does_not_displace_a_complete_study(self, api):
        table = "z_o,z_r,Original estimate,Original SE\n3,2.5,9,1"
        assert z_values(post(api, table)) == Z_VALUES[:1]

    @pytest.mark.parametrize("format", ["json", "csv", "xlsx", "dta"])
    def test_the_answer_goes_back_in(self, api, format):
        table = as_csv([["", "Original", "", "Replication", ""], self.LOWER, *STUDIES])
        again = post(api, api.post(f"{URL}?format={format}", content=table).content)
        assert verdicts(again["rows"]) == verdicts(post(api, table)["rows"])


class TestOwnColumns:
    @pytest.mark.parametrize(
        ("route", "header", "cells"),
        [
            ("assess", "Alpha", ["0.45", "0.81"]),
            ("assess", "alpha", ['"0,45"', '"0,81"']),
            ("assess", "Direction", ["up", "down"]),
            ("assess", "Methods", ["survey", "an interview"]),
            ("assess", "Scale", ["Likert", "NA"]),
            ("p-value", "Method", ["survey", "t-test"]),
        ],
    )
    def test_they_are_carried_along_with_the_cure(self, api, route, header, cells):
        table = f"z_o,z_r,c,{header}\n3,0.6,1,{cells[0]}\n3,0.6,1,{cells[1]}"
        for row in post(api, table, route=f"{route}/batch")["rows"]:
            assert (row["error"], row.get("success", row.get("two_trials_success"))) == (
                None,
                False,
            )
            assert row["warnings"].startswith(f"column_ignored: {header} (")
            assert f"columns={header}:" in row["warnings"]
        assert not post(api, table, f"columns={header}:", f"{route}/batch")["rows"][0]["warnings"]

    @pytest.mark.parametrize(
        ("header", "cells"),
        [
            ("alpha", ["5", "0.05"]),
            ("alpha", ["5", "2.5"]),
            ("direction", ["up", "positive"]),
            ("direction", ["negativ", ""]),
        ],
    )
    def test_a_column_that_was_meant_for_us_keeps_its_errors(self, api, header, cells):
        rows = post(api, f"z_o,z_r,{header}\n3,2,{cells[0]}\n3,2,{cells[1]}")["rows"]
        assert rows[0]["error"].startswith(f"{header}: ")

    @pytest.mark.parametrize("route", ["assess", "p-value"])
    def test_a_high_alpha_warns(self, api, route):
        rows = post(api, "z_o,z_r,c,alpha\n3,2,1,0.45\n3,2,1,0.1", route=f"{route}/batch")["rows"]
        assert [row["warnings"] for row in rows] == ["alpha_unusual", None]


class TestFailedRows:
    ROWS = (["ID", "z_o", "z_r"], [71, 3, 2], [], [], [74, 3, "soon"])

    @pytest.mark.parametrize("table", [as_csv(ROWS), workbook(data=ROWS)], ids=["csv", "xlsx"])
    def test_they_are_named_by_line_and_id(self, api, table):
        answer = post(api, table)
        assert answer["input"]["failed"] == [{"row": 2, "line": 5, "id": "74"}]
        assert answer["rows"][1]["error"].endswith('(got "soon") [line 5, ID 74]')
        report = api.post("/v1/report/batch?format=markdown", content=table).text
        assert "| 2 | 5 | 74 | Not judged" in report

    def test_a_cell_of_several_lines_moves_the_rows_below(self, api):
        answer = post(api, 'note,z_o,z_r\n"a\nb",3,2\nc,3,\n')
        assert answer["input"]["failed"] == [{"row": 2, "line": 4, "id": "c"}]


class TestForExcel:
    def cells(self, api, table):
        answer = api.post(f"{URL}?format=xlsx&z_r=1", content=table).raise_for_status()
        sheet = openpyxl.load_workbook(io.BytesIO(answer.content)).active
        return [list(row) for row in sheet.iter_rows(min_row=2, max_col=4, values_only=True)]

    def test_dates_and_numbers_stay_what_they_are(self, api):
        day = datetime.datetime(2024, 2, 1)
        rows = [[2.5, day, 12, "007"], ["NA", "NA", "<5", "12"]]
        table = [["z_o", "day", "age", "code"], *rows]
        assert self.cells(api, workbook(data=table)) == rows
        assert self.cells(api, as_csv(table).replace(" 00:00:00", "")) == rows

    def test_decimal_commas_make_numbers_and_a_doubtful_point_does_not(self, api):
        table = "z_o;cost;people;share\n2,5;1.250,5;1.146;0.25\nNA;3;80;1.146"
        assert self.cells(api, table) == [[2.5, 1250.5, "1.146", 0.25], ["NA", 3, "80", 1.146]]

    def test_csv_has_a_byte_order_mark_on_request(self, api):
        table = "study,z_o,z_r\nMüller,3,2"
        plain = api.post(f"{URL}?format=csv", content=table).content
        marked = api.post(f"{URL}?format=csv&bom=true", content=table).content
        assert (plain[:5], marked) == (b"study", codecs.BOM_UTF8 + plain)
        assert "bom: has no effect" in refusal(api, table, "bom=true")["detail"]


class TestProjects:
    def test_cancer_biology_is_read_in_either_version(self, api):
        names = ["Effect size type"]
        for study in "Original", "Replication":
            names += [f"{study} {what}" for what in ("effect size", "lower CI", "upper CI")]
        header = [*names, *(f"{name} (SMD)" for name in names)]
        cells = ["Hazard ratio", 4, 2, 8, 1, 0.5, 2, "Cohen's d", 1, 0, 2, 0.5, -0.5, 1.5]
        table = as_csv([header, cells])
        (own,) = post(api, table, "columns=Original effect size:estimate_o")["rows"]
        assert (own["estimate_o"], own["z_r"]) == (pytest.approx(np.log(4)), 0)
        (smd,) = post(api, table)["rows"]
        assert (smd["scale"], smd["z_r"]) == ("smd", pytest.approx(norm.isf(0.025) / 2))

    def test_score_puts_each_test_together_from_its_parts(self, api):
        parts = ["stat_type", "stat_dof_1", "stat_dof_2", "stat_value", "coef_value", "coef_se"]
        header = [f"{study}_{part}" for study in ("orig", "repli") for part in parts]
        header += ["repli_effect_direction", "orig_p_value", "orig_p_value_type"]
        replication = ["F", 1, 98, 4, "NA", "NA", "FALSE", 0.05, "less-than"]
        originals = [["t", 38, "NA", 2.5, 9, 1], ["t", *["NA"] * 2, 3, 0.6, 0.2], ["NA"] * 6]
        table = as_csv([header, *(original + replication for original in originals)])
        typed, wald, bound = post(api, table)["rows"]
        studies = {"statistic_o": "t(38) = 2.5", "statistic_r": "F(1, 98) = 4", "same_direction": 0}
        alone = api.post("/v1/assess", json=studies).json()
        assert (typed["z_o"], typed["z_r"]) == (alone["z_o"], alone["z_r"])
        assert wald["z_o"] == pytest.approx(3)
        assert bound["error"].startswith("p_sides: is required")

    def test_a_family_gives_way_to_columns_that_are_enough(self, api):
        table = "es_original,n_original,es_replication,n_replication,a,b\n0.5,28,0.2,103,3,2.5"
        assert post(api, table)["rows"][0]["z_o"] == pytest.approx(np.arctanh(0.5) * 5)
        assert z_values(post(api, table, "columns=a:z_o,b:z_r")) == Z_VALUES[:1]
