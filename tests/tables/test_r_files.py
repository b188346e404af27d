"""Through the service: files that real R writes are read, and real R reads our answers."""

import json

import pytest

from tests.support import rscript

URL = "/v1/assess/batch?c=2"
STUDIES = ['Müller; "a", b', "007", "=1+1", "@x"]
COLUMNS = {"study": STUDIES, "z_o": [2.5, None, 1.5e-05, 1.146], "z_r": [2.25, 1, -0.5, 30]}
WRITERS = {
    "csv": "write.csv(d, f)",
    "csv2": "write.csv2(d, f)",
    "cp1252": 'write.csv(d, f, row.names = FALSE, na = "", fileEncoding = "CP1252")',
    "utf-16": 'write.csv(d, f, fileEncoding = "UTF-16")',
    "table": "write.table(d, f)",
    "tsv": 'write.table(d, f, sep = "\\t")',
    "gzip": "write.csv(d, gzfile(f))",
    "json": "writeLines(jsonlite::toJSON(d, digits = NA), f)",
    "json-columns": 'writeLines(jsonlite::toJSON(d, "columns", digits = NA, pretty = TRUE), f)',
    "json-lines": "jsonlite::stream_out(d, file(f), digits = NA, verbose = FALSE)",
    "rds": "saveRDS(d, f)",
    "rds-2": "saveRDS(d, f, version = 2, compress = FALSE)",
    "rds-native": "writeBin(serialize(d, NULL, xdr = FALSE), f)",
    "rdata": "save(d, f, file = f)",
    "rdata-xz": 'save(d, file = f, compress = "xz")',
    "rdata-bzip2": 'save(d, file = f, compress = "bzip2", version = 2)',
    **{f"sav-{c}": f'haven::write_sav(d, f, compress = "{c}")' for c in ("byte", "none", "zsav")},
    **{f"dta-{v}": f"haven::write_dta(d, f, version = {v})" for v in (8, 10, 12, 13, 14)},
}
READERS = {
    "json": "jsonlite::fromJSON(f)$rows",
    "csv": 'read.csv(f, na.strings = "")',
    "xlsx": "readxl::read_xlsx(f)",
    "dta": "haven::zap_label(haven::zap_formats(haven::read_dta(f)))",
}


def results(response):
    """The study's label and every number or verdict, by column."""
    rows = response.raise_for_status().json()["rows"]
    names = [name for name in rows[0] if name.endswith(("_p", "_success"))]
    return {name: [row[name] for row in rows] for name in ["study", "z_o", "p_r", *names]}


@pytest.fixture(scope="module")
def expected(api):
    return results(api.post(URL, json=COLUMNS))


@pytest.fixture(scope="module")
def folder(api, tmp_path_factory):
    """What R has written, and what it has read in our answers."""
    folder = tmp_path_factory.mktemp("r")
    (folder / "data").write_text(json.dumps(COLUMNS))
    for format in READERS:
        answer = api.post(f"{URL}&format={format}", json=COLUMNS).raise_for_status()
        (folder / f"answer.{format}").write_bytes(answer.content)
    code = [
        'd <- as.data.frame(jsonlite::fromJSON("data"))',
        *(f'f <- "{name}"; {call}' for name, call in WRITERS.items()),
        'digits <- function(x) if (is.character(x)) x else sprintf("%.17g", as.numeric(x))',
        *(
            f'f <- "answer.{format}"; jsonlite::write_json(lapply({call}, digits), "read.{format}")'
            for format, call in READERS.items()
        ),
    ]
    rscript("\n".join(code), packages=("jsonlite", "haven", "readxl"), cwd=folder)
    return folder


@pytest.mark.parametrize("name", WRITERS)
def test_what_r_writes_is_read(api, folder, expected, name):
    assert results(api.post(URL, content=(folder / name).read_bytes())) == expected
    assert expected["study"] == STUDIES
    assert expected["z_o"] == COLUMNS["z_o"]


@pytest.mark.parametrize("format", READERS)
def test_r_reads_our_answer(folder, expected, format):
    table = json.loads((folder / f"read.{format}").read_text(encoding="utf-8"))
    escaped = [*STUDIES[:2], "'=1+1", "'@x"]
    assert table["study"] == (escaped if format == "csv" else STUDIES)
    for name in expected.keys() - {"study"}:
        # XLSX holds 16 digits, and R's own CSV parser may miss the last bit.
        assert numbers(table[name]) == pytest.approx(
            numbers(expected[name]), rel=1e-15, abs=0, nan_ok=True
        )


def numbers(values):
    return [float("nan" if value in (None, "NA") else value) for value in values]
