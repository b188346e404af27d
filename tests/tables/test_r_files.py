"""Files that real R writes are read, and real R reads ours."""

import json

import polars as pl
import pytest

from replimetrics_service.errors import InvalidInput
from replimetrics_service.tables.decimals import with_decimal_points
from tests.support import rscript
from tests.tables.support import chunk_of, read, written

STUDIES = ['Müller; "a", b', "007", "=1+1", "@x"]
Z_O = [2.5, None, -1.5e-05, 1.146]
WRITERS = {
    "csv": "write.csv(d, f)",
    "csv2": "write.csv2(d, f)",
    "cp1252": 'write.csv(d, f, row.names = FALSE, na = "", fileEncoding = "CP1252")',
    "utf-16": 'write.csv(d, f, fileEncoding = "UTF-16LE")',
    "table": "write.table(d, f)",
    "tsv": 'write.table(d, f, sep = "\\t")',
    "gzip": "write.csv(d, gzfile(f))",
    "json": "writeLines(jsonlite::toJSON(d, digits = NA), f)",
    "json-columns": 'writeLines(jsonlite::toJSON(d, "columns", digits = NA, pretty = TRUE), f)',
    "json-lines": "jsonlite::stream_out(d, file(f), digits = NA, verbose = FALSE)",
    **{f"dta-{v}": f"haven::write_dta(d, f, version = {v})" for v in (8, 10, 12, 13, 14)},
}


@pytest.fixture(scope="module")
def written_by_r(tmp_path_factory):
    folder = tmp_path_factory.mktemp("r")
    code = """
        d <- data.frame(
          study = c('Müller; "a", b', "007", "=1+1", "@x"), z_o = c(2.5, NA, -1.5e-05, 1.146)
        )
        saveRDS(d, "rds")
    """
    code += "\n".join(f'f <- "{name}"; {call}' for name, call in WRITERS.items())
    rscript(code, packages=("jsonlite", "haven"), cwd=folder)
    return folder


@pytest.mark.parametrize("name", WRITERS)
def test_what_r_writes_is_read(written_by_r, name):
    table = read((written_by_r / name).read_bytes())
    z_o = table.header.index("z_o")
    cells = with_decimal_points(table, [z_o])[0].get(z_o, table.columns[z_o])
    assert chunk_of(table)["study"].text.to_list() == STUDIES
    assert cells.text.replace("NA", None).cast(pl.Float64).to_list() == Z_O
    assert not table.faults


def test_an_rds_file_is_refused_by_name(written_by_r):
    with pytest.raises(InvalidInput, match="R data file"):
        read((written_by_r / "rds").read_bytes())


def test_r_reads_what_we_write(tmp_path):
    p = [0.1 + 0.2, None, 1.234567890123456e-300, 1 / 3]
    chunk = chunk_of(read(json.dumps({"study": STUDIES, "z_o": Z_O}))) | {
        "p": pl.Series(p),
        "success": pl.Series([True, None, False, True]),
    }
    for format in ("csv", "json", "xlsx", "dta"):
        (tmp_path / f"a.{format}").write_bytes(written(format, chunk, escape=False))
    code = """
        tables <- list(
          read.csv("a.csv"), jsonlite::fromJSON("a.json")$rows,
          readxl::read_xlsx("a.xlsx"), haven::zap_formats(haven::read_dta("a.dta"))
        )
        cat(jsonlite::toJSON(tables, "columns", digits = I(17), na = "null"))
    """
    tables = json.loads(rscript(code, packages=("jsonlite", "haven", "readxl"), cwd=tmp_path))
    assert len(tables) == 4
    for table in tables:
        assert (table["study"], table["success"]) == (STUDIES, [1, None, 0, 1])
        # XLSX holds 16 digits, and R's own CSV parser may miss the last bit.
        assert table["z_o"] + table["p"] == pytest.approx(Z_O + p, rel=1e-15, abs=0)
