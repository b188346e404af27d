"""Data frames among the other things that real R saves."""

import pytest
from hypothesis import given

from replimetrics_service.errors import InvalidInput, TooLarge
from tests.support import rscript
from tests.tables.support import grid, read
from tests.tables.test_any_bytes import EDITS, check, edited

CODE = r"""
d <- data.frame(z_o = c(0.1 + 0.2, NA), id = 1:2, level = factor(c("b", NA), c("a", "b")),
  yes = c(TRUE, NA), day = as.Date(c("2024-02-01", NA)), label = as.character(c(1.5, 1e5)),
  when = as.POSIXct(c("2024-02-01 09:30", NA), tz = "Europe/Zurich"),
  latin = c(iconv("M\u00fcller", "UTF-8", "latin1"), NA), sorted = sort(c(Inf, 2)),
  row.names = c("first", "second"))
d$parsed <- strptime(c("2024-02-01 09:30", NA), "%Y-%m-%d %H:%M", tz = "UTC")
d$limits <- matrix(c(1, 2, 3, 4), 2)
d$inner <- data.frame(a = c("x", "y"))
d$items <- list(c(0.5, 2), NULL)
d$role <- haven::labelled(c(1, 2), c(original = 1))
d$large <- bit64::as.integer64(c("9007199254740993", NA))
saveRDS(d, "types")

code <- compiler::cmpfun(function(x, y = 2) { for (i in x) if (i > y) print(function() i); sum })
fit <- lm(dist ~ speed, cars)
place <- new.env(); place$me <- place
formal <- methods::getClass("numeric")
results <- list(note = "a", sites = tibble::tibble(z_o = 2.5, z_r = 1))
save(code, fit, place, formal, cars, results, file = "workspace", compress = FALSE)
saveRDS(structure(list(z_o = 1:1e9), class = "data.frame", row.names = c(NA, -1e9L)), "endless")
saveRDS(1:3, "vector")
saveRDS(cars, "ascii", ascii = TRUE)
"""


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("r")
    rscript(CODE, packages=("haven", "bit64", "tibble"), cwd=folder)
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_each_kind_of_column_is_as_r_shows_it(saved):
    assert {name: cells for name, *cells in zip(*grid(read(saved["types"])), strict=True)} == {
        "": ["first", "second"],
        "z_o": ["0.30000000000000004", None],
        "id": ["1", "2"],
        "level": ["b", None],
        "yes": ["true", None],
        "day": ["2024-02-01", None],
        "label": ["1.5", "1e+05"],
        "when": ["2024-02-01T09:30:00", None],
        "latin": ["Müller", None],
        "sorted": ["2", "inf"],
        "parsed": ["2024-02-01T09:30:00", None],
        "limits.1": ["1", "2"],
        "limits.2": ["3", "4"],
        "inner.a": ["x", "y"],
        "items": ["[0.5,2]", None],
        "role": ["original", "2"],
        "large": ["9007199254740993", None],
    }


def test_data_frames_are_sheets_and_code_is_passed_over(saved):
    table = read(saved["workspace"])
    assert grid(table) == [["z_o", "z_r"], ["2.5", "1"]]
    assert [sheet.name for sheet in table.sheets] == ["fit$model", "cars", "results$sites"]
    assert read(saved["workspace"], "cars").n_rows == 50


@pytest.mark.parametrize(("name", "cause"), [("vector", "no data frame"), ("ascii", "ascii")])
def test_what_is_not_read_says_why(saved, name, cause):
    with pytest.raises(InvalidInput, match=cause):
        read(saved[name])


def test_a_sequence_is_not_written_out_before_it_is_counted(saved):
    with pytest.raises(TooLarge, match="rows"):
        read(saved["endless"])


@given(EDITS)
def test_any_damage_to_a_workspace(saved, edits):
    check(edited(saved["workspace"], edits))
