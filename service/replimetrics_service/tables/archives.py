"""The zip archives that workbooks are, unpacked within the limit on size."""

import io
import zipfile

from ..limits import Limits
from .refusals import check_unpacked_size, other_kind, too_large

Members = dict[str, bytes]
"""The content of each XML file in an archive, by its name."""

_MOST_MEMBERS = 10_000
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_OTHER_ARCHIVES = {
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "content.xml": "an OpenDocument file, but no spreadsheet (.ods)",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "Index/Rendering.iwa": "a Numbers document",
}


def unzipped(data: bytes, limits: Limits) -> tuple[str, Members]:
    """``xlsx`` or ``ods``, and the members that may matter. Any other archive is refused."""
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise too_large(f"the archive holds more than {_MOST_MEMBERS:,} files")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {info.filename.replace("\\", "/"): info for info in archive.infolist()}
        is_ods = "mimetype" in files and _content(archive, files["mimetype"], len(_ODS)) == _ODS
        kind = next((kind for name, kind in _OTHER_ARCHIVES.items() if name in files), None)
        if not is_ods and (kind or "[Content_Types].xml" not in files):
            raise other_kind(kind or "a zip archive")
        check_unpacked_size(sum(info.file_size for info in files.values()), limits)
        return "ods" if is_ods else "xlsx", {
            name: _content(archive, info, info.file_size)
            for name, info in files.items()
            if name.lower().endswith((".xml", ".rels"))
        }


def _content(archive: zipfile.ZipFile, info: zipfile.ZipInfo, size: int) -> bytes:
    """No more than ``size`` is decompressed."""
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is compressed in a way that spreadsheets do not use")
    with archive.open(info) as file:
        return file.read(size)
