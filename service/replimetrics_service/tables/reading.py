"""From the bytes of a file of any kind to a table."""

import gzip
import io
import re
from dataclasses import replace

from ..limits import Limits
from .csv.reader import read_csv
from .encoding import to_utf8
from .header import NamesField
from .json.reader import read_json
from .refusals import check_unpacked_size, other_kind, refusing_damage, too_large, unreadable
from .stray_rows import stray_rows
from .table import Table

_GZIP = b"\x1f\x8b"
_MOST_GZIP_MEMBERS = 100_000
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# Before format 117 a Stata file begins with its format's number, its byte order and a 1.
_DTA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01")
# A title such as "[draft]" or a header such as "{id}" is no JSON.
_JSON = re.compile(
    rb"""\s*+(?:\{\s*+(?:["'}]|\w+\s*:|\Z)|\[\s*+(?:[\[\]{"]|\Z|null|[-\d.]+\s*,))"""
)
_COMMENTS = re.compile(rb"(?s)(?:\s*+(?://[^\n]*+|/\*.*?\*/))++")
_FENCE = re.compile(rb"\s*+```\w*+")
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or a workbook with a password",
    rb"%PDF-": "a PDF document",
    rb"\$FL[23]@": "an SPSS file (.sav)",
    rb"X\n\x00\x00|RD[XAB][23]\n": "an R data file (.rds or .RData)",
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS file",
    rb"PAR1\x15": "a Parquet file",
    rb"ARROW1\x00": "an Arrow or Feather file",
    rb"SQLite format 3\x00": "an SQLite database",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "compressed, but not with gzip",
    rb"\x1f\x8b": "compressed twice",
    rb"(?s:.{257})ustar[\x00 ]": "a tar archive",
    rb"\{\\rtf": "an RTF document",
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)": "an HTML or XML document",
}
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19]")
_DOS_END_OF_FILE = b"\x1a"
_SAMPLE = 4096


def read_table(data: bytes, *, names_field: NamesField, sheet: str | None, limits: Limits) -> Table:
    """Read a CSV, JSON, XLSX or Stata file, perhaps gzipped, knowing nothing but its bytes.

    ``names_field`` says whether a header names something that the caller can use, which tells
    the header row from titles, and the data's worksheet from the others. Raises ``InvalidInput``
    or ``TooLarge``, and nothing else.
    """
    is_packed = data.startswith(_GZIP)
    table = _read(_gunzip(data, limits) if is_packed else data, names_field, sheet, limits)
    found = table.found | ({"compression": "gzip"} if is_packed else {})
    return replace(table, found=found, faults=stray_rows(table, names_field) | table.faults)


def _gunzip(data: bytes, limits: Limits) -> bytes:
    # Each member of the file costs time, even an empty one.
    if data.count(_GZIP + b"\x08") > _MOST_GZIP_MEMBERS:
        raise too_large(f"the gzip file is made of more than {_MOST_GZIP_MEMBERS:,} parts")
    with refusing_damage("gzip file"), gzip.open(io.BytesIO(data)) as file:
        unpacked = file.read(limits.max_body + 1)
    check_unpacked_size(len(unpacked), limits)
    return unpacked


def _read(data: bytes, names_field: NamesField, sheet: str | None, limits: Limits) -> Table:
    if data.startswith(_ZIP):
        from .xlsx.reader import read_xlsx

        return read_xlsx(data, names_field, sheet, limits)
    for signature, kind in _OTHER_KINDS.items():
        if re.match(signature, data[:_SAMPLE]):
            raise other_kind(kind)
    if sheet is not None:
        raise unreadable("only an XLSX workbook has sheets, and this file is none", "sheet")
    if _DTA.match(data):
        from .dta.reader import read_dta

        return read_dta(data, limits)
    return _read_text(data, names_field, limits)


def _read_text(data: bytes, names_field: NamesField, limits: Limits) -> Table:
    text, encoding = to_utf8(data)
    text = _unfenced(text.removesuffix(_DOS_END_OF_FILE))
    sample = text[:_SAMPLE]
    if len(_CONTROL_CHARACTER.findall(sample)) > 2 + len(sample) / 32:
        raise other_kind("a binary file of an unknown kind")
    if (comments := _COMMENTS.match(sample)) and _JSON.match(text, comments.end()):
        raise unreadable("invalid JSON in line 1: JSON has no comments; remove them")
    table = (read_json if _JSON.match(text) else read_csv)(text, names_field, limits)
    return replace(table, found=table.found | {"encoding": encoding})


def _unfenced(text: bytes) -> bytes:
    """Text copied from a chat or a README, without Markdown's backticks around it."""
    fence = _FENCE.match(text)
    return text[fence.end() :].rstrip().removesuffix(b"```") if fence else text
