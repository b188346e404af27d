"""Input past each default limit, through a real server: `python -m benchmarks.limits`.

An argument, such as `JSON`, picks the inputs that have it in their names.
"""

import gzip
import io
import struct
import sys
import time
import zipfile
from collections.abc import Callable, Iterator

import httpx
import pandas as pd
import polars as pl
import psutil
import xlsxwriter

from benchmarks.measuring import duration, print_table
from benchmarks.memory import peak_memory
from replimetrics_service.limits import Limits
from tests.support import running_server

LIMITS = Limits()
BODY, ROWS, COLUMNS = int(LIMITS.max_body), LIMITS.max_rows, LIMITS.max_columns
WIDE = LIMITS.max_cells // ROWS + 1
"""So many columns make too many cells out of a legal number of rows."""
LONG = b"a" * (LIMITS.max_cell_length + 1)
ROUTE, LIST_ROUTE = "/v1/assess/batch", "/v1/multi/assess/batch"
LIST_HEADER = b"estimate_o,se_o,estimate_r,se_r\n"


def filling(item: bytes) -> bytes:
    """The item, as often as a body has room for."""
    return item * ((BODY - 2**16) // len(item))


def header(width: int) -> bytes:
    return b"z_o,z_r" + b"".join(b",x%d" % i for i in range(width - 2)) + b"\n"


def json_row(width: int) -> bytes:
    return b"{%b}" % b",".join(b'"%x":1' % i for i in range(width))


def json_columns(width: int, height: int) -> bytes:
    values = b"1," * (height - 1)
    return b"{%b}" % b",".join(b'"x%d":[%b1]' % (i, values) for i in range(width))


def xlsx(rows: bytes) -> bytes:
    """A workbook with this XML below its header."""
    plain, packed = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(plain) as book:
        book.add_worksheet().write_row(0, 0, ["z_o", "z_r"])
    with (
        zipfile.ZipFile(plain) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", rows + b"</sheetData>"))
    return packed.getvalue()


def xlsx_rows(count: int) -> bytes:
    row = b'<row r="%d"><c r="A%d"><v>2.5</v></c><c r="B%d"><v>1.5</v></c></row>'
    return b"".join(row % (i, i, i) for i in range(2, count + 2))


def xlsx_cell(address: bytes, text: bytes = b"a") -> bytes:
    return b'<row><c r="%b" t="inlineStr"><is><t>%b</t></is></c></row>' % (address, text)


def dta(width: int, height: int, data: bytes = b"") -> bytes:
    """A data set of bytes in Stata's format 113, whose header claims this size."""
    start = struct.pack("<4BHI99x", 113, 2, 1, 0, width, height)
    names = b"".join(name.ljust(33, b"\0") for name in header(width).strip().split(b","))
    formats = b"%8.0g".ljust(12, b"\0") * width
    sort_order, labels = bytes(2 * width + 2), bytes((33 + 81) * width + 5)
    return start + b"\xfb" * width + names + sort_order + formats + labels + data


def dta_with(text: bytes, height: int) -> bytes:
    """A data set in which every row points to one long string."""
    file = io.BytesIO()
    frame = pd.DataFrame({"z_o": [text.decode()] * height})
    frame.to_stata(file, version=118, convert_strl=["z_o"], write_index=False)
    return file.getvalue()


def parquet(column: pl.Expr, height: int) -> bytes:
    frame = pl.select(row=pl.int_range(height)).select(z_o=column)
    frame.write_parquet(file := io.BytesIO())
    return file.getvalue()


FILES: dict[str, Callable[[], bytes]] = {
    "body": lambda: bytes(BODY + 1),
    "gzip, 1 GiB unpacked": lambda: gzip.compress(b"1" * 2**24, 1) * 64,
    "CSV, a row too many": lambda: header(2) + b"2.5,1.5\n" * (ROWS + 1),
    "CSV, a row too many, quoted": lambda: header(3) + b'2,1,"a\nb"\n' * (ROWS + 1),
    "CSV, a body of rows": lambda: header(2) + filling(b"1,1\n"),
    "CSV, a column too many": lambda: header(COLUMNS + 1) + filling(b"1," * COLUMNS + b"1\n"),
    "CSV, a body of columns": lambda: filling(b"a,"),
    "CSV, cells": lambda: header(WIDE) + (b"1," * (WIDE - 1) + b"1\n") * ROWS,
    "CSV, a long last cell": lambda: header(2) + filling(b"1," + b"a" * 200 + b"\n") + LONG,
    "CSV, a body of one cell": lambda: header(2) + filling(b"a"),
    "CSV, a body of one quoted cell": lambda: header(2) + b'1,"%b"' % filling(b"a" * 99 + b"\n"),
    "CSV, list items": lambda: LIST_HEADER + filling(b"1,1,1," + b"1 " * 16_000 + b"\n"),
    "JSON, a row too many": lambda: b"[%b{}]" % (b'{"z_o":2.5,"z_r":1.5},' * ROWS),
    "JSON, a body of rows": lambda: b"[%b{}]" % filling(b"{},"),
    "JSON Lines, a row too many": lambda: b'{"z_o":2.5,"z_r":1.5}\n' * (ROWS + 1),
    "JSON, a column too many": lambda: b"[%b{}]" % filling(json_row(COLUMNS + 1) + b","),
    "JSON, cells": lambda: json_columns(WIDE, ROWS),
    "JSON, a body of one cell": lambda: b'[{"z_o":"%b"}]' % filling(b"a"),
    "JSON, list items": lambda: b'[{"se_r":[%b1]}]' % filling(b"1,"),
    "JSON, depth": lambda: filling(b"["),
    "XLSX, unpacked size": lambda: xlsx(b" " * BODY),
    "XLSX, a row too many": lambda: xlsx(xlsx_rows(ROWS + 1)),
    "XLSX, a body of rows": lambda: xlsx(filling(b"<row><c><v>1</v></c></row>")),
    "XLSX, a column too many": lambda: xlsx(xlsx_cell(b"ALM2")),
    "XLSX, a body of columns": lambda: xlsx(b"<row>%b</row>" % filling(b"<c><v>1</v></c>")),
    "XLSX, one far cell": lambda: xlsx(xlsx_cell(b"XFD1048576")),
    "XLSX, a long cell": lambda: xlsx(xlsx_cell(b"A2", LONG)),
    "XLSX, a body of one cell": lambda: xlsx(xlsx_cell(b"A2", filling(b"a"))),
    ".dta, a row too many": lambda: dta(2, ROWS + 1, bytes(2 * ROWS + 2)),
    ".dta, a column too many": lambda: dta(COLUMNS + 1, 1, bytes(COLUMNS + 1)),
    ".dta, cells": lambda: dta(WIDE, ROWS, bytes(WIDE * ROWS)),
    ".dta, claims 4 billion rows": lambda: dta(2, 2**32 - 1),
    ".dta, claims rows that it lacks": lambda: dta(2, ROWS),
    ".dta, a long cell": lambda: dta_with(LONG, 1),
    ".dta, one string shown in 10,000 rows": lambda: dta_with(b"a" * 30_000, 10_000),
    "Parquet, a row too many": lambda: parquet(pl.col("row"), ROWS + 1),
    "Parquet, one string shown in 10,000 rows": lambda: parquet(
        pl.repeat("a" * 30_000, pl.len()), 10_000
    ),
    "Parquet, list items": lambda: parquet(
        pl.lit(0, pl.Int8).repeat_by(pl.col("row") * 0 + 10**5), 1_000
    ),
}


def cpu_seconds(pid: int) -> float:
    server = psutil.Process(pid)
    return sum(sum(p.cpu_times()[:4]) for p in [server, *server.children(recursive=True)])


def upload(client: httpx.Client, route: str, data: bytes) -> httpx.Response:
    """In pieces, since httpx spends seconds on copying a large body that it is given whole."""
    pieces = (data[start : start + 2**20] for start in range(0, len(data), 2**20))
    return client.post(route, content=pieces, headers={"Content-Length": str(len(data))})


def refusals(wanted: str) -> Iterator[list[object]]:
    with running_server() as server, server.client() as client:
        pid = server.process.pid

        def answers() -> bool:
            return client.post(ROUTE, content=b"z_o,z_r,c\n2.5,2,1\n").is_success

        answers()
        for name, make in FILES.items():
            if wanted not in name:
                continue
            data, route = make(), LIST_ROUTE if "list items" in name else ROUTE
            with peak_memory(pid) as peak:
                start, cpu = time.perf_counter(), cpu_seconds(pid)
                response = upload(client, route, data)
                seconds, cpu = time.perf_counter() - start, cpu_seconds(pid) - cpu
            figures = [duration(seconds), duration(cpu), f"{peak.mib:,.0f} MiB"]
            yield [name, response.status_code, *figures, "yes" if answers() else "no"]


def main(wanted: str = "") -> None:
    columns = ["input", "status", "time", "server's CPU time", "peak memory", "next is answered"]
    print_table("Input past each limit", columns, refusals(wanted))


if __name__ == "__main__":
    main(*sys.argv[1:])
