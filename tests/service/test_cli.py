"""The command line gives the service's answers, with no server."""

import csv
import io
import json
import os
import pty
import re
import shlex
import subprocess
import sys

import openpyxl
import pytest
from click.testing import CliRunner

from replimetrics_service.calculators import calculators
from replimetrics_service.cli import main
from tests.support import ROOT

EXAMPLE = ROOT / "examples/replications.csv"


def run(*arguments, input=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)


@pytest.mark.parametrize("name", calculators())
def test_the_example_in_each_commands_help_gives_the_services_answer(api, name):
    example = run(*name.split("/"), "--help").stdout.partition("Example: replimetrics ")[2]
    expected = api.post(f"/v1/{name}", json=dict(calculators()[name].example)).json()
    assert json.loads(run(*shlex.split(example)).stdout) == expected
    assert run(*shlex.split(example), "--format", "table").stdout.count("\n") > 2


def test_a_file_in_a_pipe_becomes_the_services_csv(api):
    result = run("assess", EXAMPLE, "--alpha", "0.05")
    query = "format=csv&alpha=0.05"
    assert result.stdout == api.post(f"/v1/assess/batch?{query}", content=EXAMPLE.read_bytes()).text
    assert result.exit_code == 0
    assert result.stderr.startswith("7 rows, 0 failed.")


def test_a_file_with_one_row_a_study_is_paired_and_its_failures_are_named():
    table = "id,kind,z\nA,first,3\nA,again,2\n\nB,first,3\n"
    options = ["--by", "id", "--role", "kind", "--original", "first", "--bom"]
    result = run("assess", "-", *options, input=table)
    assert result.stdout.startswith("\ufeffid,kind,z,z_original,")
    assert result.stderr.strip().endswith("Failed: line 5, ID B.")


def test_the_ending_of_the_output_chooses_its_format(tmp_path):
    run("assess", "summary", EXAMPLE, "--by", "field", "-o", tmp_path / "rates.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "rates.xlsx").active.values
    assert [row[:2] for row in rows] == [
        ("group", "n"),
        ("judgement", 2),
        ("memory", 3),
        ("medicine", 2),
    ]


def test_a_failed_row_exits_with_1_and_the_rest_is_answered():
    result = run("assess", "-", input="z_o,z_r\n3,2\n3,two\n")
    assert result.exit_code == 1
    assert [row["z_r"] for row in csv.DictReader(io.StringIO(result.stdout))] == ["2.0", ""]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["p-value", "--z-o", "3", "--z-r", "-2", "--c", "-1"], "c: must be greater than 0"),
        (["p-value", "--z-o", "3", "--z-o", "2"], "given twice"),
        (["assess", "--z-o", "3", "--sheet", "a"], "needs a FILE"),
        (["assess", "--z-o", "3", "--format", "xlsx"], "--format"),
        (["assess", "missing.csv"], "No such file"),
        (["asess"], "Did you mean"),
    ],
)
def test_refused_input_exits_with_2(arguments, cause):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_refusal_leaves_an_earlier_output_alone(tmp_path):
    (output := tmp_path / "out.csv").write_text("earlier")
    assert run("assess", "-", "--margin", "1", "-o", output, input="z_o,z_r\n3,2").exit_code == 2
    assert output.read_text() == "earlier"


def test_a_table_shows_names_as_text_and_explains_errors_and_warnings():
    table = "study,z_o,z_r\n[bold]a\x1b[2J,3,2\nb,3,?\n"
    shown = run("assess", "-", "--format", "table", input=table).stdout
    assert r"[bold]a\x1b[2J" in shown
    assert "Row 2: “z-value, replication” must be a number" in shown
    assert "Warning (row 1): Without standard errors" in shown


def test_a_terminal_gets_progress_and_a_readable_table():
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "replimetrics_service", "assess", EXAMPLE]
    variables = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=variables) as process:
        shown = b""
        while b"0 failed" not in shown and b"Error" not in shown:
            shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 0
    assert b"7/7" in shown
    assert "───" in shown.decode()


@pytest.mark.parametrize("first", ["study", "group", "row"])
def test_a_table_shows_every_row_whatever_its_first_column_is_called(first):
    table = f"{first},z_o,z_r,c\nsame,3,3,1\nsame,3,0,1\n"
    lines = run("assess", "-", "--format", "table", input=table).stdout.splitlines()
    rows = [line.split()[:3] for line in lines if "same" in line]
    assert rows == [["1", "same", "yes"], ["2", "same", "no"]]


def test_a_summary_keeps_apart_groups_that_are_shown_alike():
    table = "lab,z_o,z_r\n\x01,3,3\n\\x01,3,0\n\\x01,3,0\n"
    shown = run("assess", "summary", "-", "--by", "lab", "--format", "table", input=table).stdout
    assert ["Rows", "1", "2"] in [line.split() for line in shown.splitlines()]


def test_a_terminal_reads_the_headline_first_and_a_pipe_only_if_it_asks():
    question = "plan", "t-test", "--effect-size", "0.5", "--power", "80%"
    headline = json.loads(run(*question, "--explain").stdout)["headline"]
    shown = run(*question, "--format", "table").stdout
    assert " ".join(shown.split()).startswith(headline)
    assert "_" not in shown
    assert "headline" not in json.loads(run(*question).stdout)


def test_a_warning_at_the_terminal_names_the_criterion_that_it_belongs_to(api):
    rows = api.get("/v1/sample-size/compare", params={"statistic_o": "r(58) = .41"}).json()["rows"]
    needs = {row["method"]: row["n_r"] for row in rows}
    shown = run("sample-size", "compare", "--statistic-o", "r(58) = .41", "-f", "table").stdout
    assert shown.startswith(
        f"The replication needs {needs['sceptical_controlled']} participants in total."
    )
    assert re.search(
        rf"^11 +Fixed-effect meta-analysis +\S+ +{rows[10]['n_r']} ", shown, re.MULTILINE
    )
    assert "Warning (row 11): The plan has under 20" in shown
