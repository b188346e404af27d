"""Splitting CSV text into lines with polars. A quoted cell can span several."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ...limits import Limits
from .layout import Layout

_BLOCK = 2**20


def count_lines(data: bytes, start: int, end: int) -> int:
    """The line ends between these places, be they LF, CR or both."""
    codes = np.frombuffer(data, np.uint8)[start:end]
    blocks = (codes[at : at + _BLOCK] for at in range(0, codes.size, _BLOCK))
    count = sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)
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


def is_regular(text: bytes, lines: pl.Series, layout: Layout, limits: Limits) -> NDArray[np.bool_]:
    """Which ``lines`` of the text have their quotes in order, and no cell too many or too long."""
    mark, width = layout.mark, len(layout.header)
    lengths = lines.str.len_bytes().to_numpy()
    if b'"' in text or layout.is_padded:
        cell, padding = rf'(?:[^"{mark}]*|"(?:[^"]|"")*")', f"{mark}*" * layout.is_padded
        pattern = rf"^{cell}(?:{mark}{cell}){{0,{width - 1}}}{padding}$"
        is_whole = lines.str.contains(pattern).to_numpy()
    else:
        is_whole = _separators_by_line(text, layout.separator)[: len(lines)] < width
    return np.asarray(is_whole & (lengths <= limits.max_cell_length))


def _separators_by_line(text: bytes, separator: str) -> NDArray[np.intp]:
    codes = np.frombuffer(text, np.uint8)
    separators, ends = (np.flatnonzero(codes == ord(mark)) for mark in (separator, "\n"))
    return np.diff(np.searchsorted(separators, ends), prepend=0, append=len(separators))
