"""Splitting CSV text into lines with polars. A quoted cell can span several."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...limits import Limits
from .layout import Layout


def count_lines(data: bytes, start: int, end: int) -> int:
    """The line ends between these places, be they LF, CR or both."""
    count = data.count(b"\n", start, end)
    if data.find(b"\r", start, end) >= 0:
        count += data.count(b"\r", start, end) - data.count(b"\r\n", start, end)
    return count


def with_lf(text: bytes) -> bytes:
    """The text with an LF at the end of every line. Every byte keeps its place."""
    if b"\r" not in text:
        return text
    codes = np.frombuffer(text, np.uint8)
    lone = codes == ord("\r")
    lone[:-1] &= codes[1:] != ord("\n")
    return np.where(lone, np.uint8(ord("\n")), codes).tobytes() if lone.any() else text


def lines_of(text: bytes) -> pl.Series:
    # An empty line keeps polars from taking the first cell for the signature of a compressed file.
    return pl.read_lines(b"\n" + with_lf(text)).to_series().slice(1)


def is_filled(lines: pl.Series, layout: Layout) -> NDArray[np.bool_]:
    blank = r'(?:\s*|"\s*")'
    return ~lines.str.contains(rf"^{blank}(?:{layout.mark}{blank})*$").to_numpy()


def is_regular(lines: pl.Series, layout: Layout, limits: Limits) -> NDArray[np.bool_]:
    mark, width = layout.mark, len(layout.header)
    cell, padding = rf'(?:[^"{mark}]*|"(?:[^"]|"")*")', f"{mark}*" * layout.is_padded
    is_whole = lines.str.contains(rf"^{cell}(?:{mark}{cell}){{0,{width - 1}}}{padding}$")
    return (is_whole & (lines.str.len_bytes() <= limits.max_cell_length)).to_numpy()
