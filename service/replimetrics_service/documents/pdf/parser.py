"""The program that parses a PDF: its bytes come in, and its lines go out as JSON.

PDFium is written in C++ and unpacks whatever a file asks for. So it runs in a process that
may crash, hang or run out of memory without harm. This loads little, so that it starts quickly.
"""

import json
import sys
from contextlib import suppress

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .glyphs import LineReader
from .line import Line
from .page import Page

MOST_MEMORY = 2**30


def parse(data: bytes, most_pages: int, most_characters: int) -> dict[str, object]:
    """It stops at a limit, and leaves the refusal to its caller."""
    lines: list[Line] = []
    try:
        pdf, reader, length = pdfium.PdfDocument(data), LineReader(), 0
        for index in range(len(pdf) if len(pdf) <= most_pages else 0):
            source = pdf[index]
            page = Page(source)
            if (length := length + len(page.text)) > most_characters:
                break
            lines += reader.lines(page, index + 1)
            source.close()
    except pdfium.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        return {"fault": "encrypted" if is_locked else "damaged"}
    return {"n_pages": len(pdf), "n_characters": length, "lines": lines}


def _confine(seconds: int) -> None:
    """It ends even if its caller is killed, and a crash leaves no copy of the document on disk."""
    if sys.platform != "win32":
        import resource

        most = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_CPU: seconds,
            resource.RLIMIT_AS: MOST_MEMORY,
        }
        for kind, limit in most.items():
            with suppress(ValueError, OSError):  # a lower limit holds already
                resource.setrlimit(kind, (limit, limit))


if __name__ == "__main__":
    most_seconds, *limits = map(int, sys.argv[1:])
    _confine(most_seconds + 1)
    sys.stdout.write(json.dumps(parse(sys.stdin.buffer.read(), *limits)))
