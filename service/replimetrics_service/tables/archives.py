"""The zip archives that workbooks are, unpacked within the limit on size."""

import io
import zipfile

from ..limits import Limits
from .refusals import check_unpacked_size, other_kind, too_large

Members = dict[str, tuple[str, bytes]]
"""The name and content of each XML file in an archive, by its name in lower case."""

_MOST_MEMBERS = 10_000
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_OTHER_ARCHIVES = {
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "content.xml": "an OpenDocument file, but no spreadsheet (.ods)",
    "word/document.xml": "a Word document",
    "Index/Rendering.iwa": "a Numbers document",
}


def unzipped(data: bytes, limits: Limits) -> Members:
    """The members of an XLSX or ODS workbook that may matter. Any other archive is refused."""
    if data.count(b"PK\x01\x02") > _MOST_MEMBERS:
        raise too_large(f"the archive holds more than {_MOST_MEMBERS:,} files")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name.replace("\\", "/") for name in archive.namelist()]
        if "xl/workbook.xml" not in map(str.lower, names) and not _is_ods(archive):
            kinds = (kind for name, kind in _OTHER_ARCHIVES.items() if name in names)
            raise other_kind(next(kinds, "a zip archive"))
        check_unpacked_size(sum(info.file_size for info in archive.infolist()), limits)
        return {
            name.lower(): (name, _content(archive, info, info.file_size))
            for name, info in zip(names, archive.infolist(), strict=True)
            if name.lower().endswith((".xml", ".rels"))
        }


def refuse_doctype(*_: object) -> None:
    """A handler for expat: entities could make a member any size."""
    raise ValueError("a sheet declares a document type")


def _is_ods(archive: zipfile.ZipFile) -> bool:
    has_parts = {"mimetype", "content.xml"} <= set(archive.namelist())
    return has_parts and _content(archive, archive.getinfo("mimetype"), len(_ODS)) == _ODS


def _content(archive: zipfile.ZipFile, info: zipfile.ZipInfo, size: int) -> bytes:
    """No more than ``size`` is decompressed."""
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is compressed in a way that spreadsheets do not use")
    with archive.open(info) as file:
        return file.read(size)
