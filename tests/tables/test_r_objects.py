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
logistic <- glm(am ~ wt, binomial, mtcars); save(logistic, cars, file = "glm")
save(code, cars, file = "function")
for (i in 1:1500) assign(paste0("v", i), i)
save(list = c(paste0("v", 1:1500), "cars"), file = "crowded")
saveRDS(data.frame(study = "M\xfcller"), "native", version = 2)
saveRDS(data.frame(z_o = 3:1), "sequence", compress = FALSE)
saveRDS(tibble::tibble(z_o = haven::labelled_spss(c(2.5, -99), c(lost = -99), na_values = -99),
  z_r = haven::labelled_spss(c(1L, 998L), na_range = c(900, Inf)),
  note = haven::labelled_spss(c("a", "x"), na_values = "x")), "missing")
saveRDS(data.frame(day = .Date(c(19754, 1e300)), took = hms::hms(c(95400, NA))), "far")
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


@pytest.mark.parametrize("name", ["glm", "function", "crowded"])
def test_a_data_frame_is_found_after_other_ordinary_objects(saved, name):
    assert grid(read(saved[name], "cars"))[:2] == [["speed", "dist"], ["4", "2"]]


def test_strings_that_state_no_encoding_are_in_that_of_their_system(saved):
    assert grid(read(saved["native"]))[1] == ["Müller"]
    assert grid(read(saved["native"], encoding="cp1251"))[1] == ["Mьller"]


def test_codes_and_ranges_that_are_declared_missing_are_empty(saved):
    assert grid(read(saved["missing"]))[1:] == [["2.5", "1", "a"], [None, None, None]]


def test_a_vector_of_another_package_is_read(saved):
    """As arrow saves its columns: the name of their class, and then a plain vector."""
    sequence = b"compact_intseq"
    assert saved["sequence"].count(sequence) == 1
    assert grid(read(saved["sequence"]))[1:] == [["3"], ["2"], ["1"]]
    foreign = saved["sequence"].replace(sequence, b"arrow::numbers")
    assert grid(read(foreign))[1:] == [["3"], ["3"], ["-1"]]  # its length, start and step


def test_a_date_past_every_calendar_stays_a_number(saved):
    assert grid(read(saved["far"]))[1:] == [["2024-02-01", "26:30:00"], ["1e+300", None]]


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
