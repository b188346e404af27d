"""The file in a multipart form."""

from python_multipart import MultipartParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header

from ..errors import Fault, InvalidInput, shorten

_ONLY_FILE = "send the file as the form's one field, file, and everything else in the query"


def uploaded_file(body: bytes, content_type: str) -> bytes:
    """The field ``file`` of a form, or the body itself if it is no form."""
    media_type, options = parse_options_header(content_type)
    boundary = options.get(b"boundary")
    if media_type.lower() != b"multipart/form-data" or not boundary:
        return body
    form = _Form()
    try:
        parser = MultipartParser(
            boundary,
            {
                "on_header_value": form.on_header_value,
                "on_headers_finished": form.on_headers_finished,
                "on_part_data": form.on_part_data,
                "on_end": form.on_end,
            },
        )
        parser.write(body)
    except FormParserError:
        form.is_complete = False
    if not form.is_complete or not form.has_file:
        raise InvalidInput(Fault("file", f"the form is empty, damaged or cut short: {_ONLY_FILE}"))
    return b"".join(form.blocks)


class _Form:
    def __init__(self) -> None:
        self.blocks: list[memoryview] = []
        self.has_file = self.is_complete = False
        self._name = b""

    def on_header_value(self, data: bytes, start: int, end: int) -> None:
        kind, options = parse_options_header(data[start:end])
        if kind.lower() == b"form-data":
            self._name = options.get(b"name", b"")

    def on_headers_finished(self) -> None:
        if self._name != b"file" or self.has_file:
            name = shorten(self._name.decode(errors="replace"))
            raise InvalidInput(Fault(name, f"cannot be a field of the form: {_ONLY_FILE}"))
        self.has_file = True

    def on_part_data(self, data: bytes, start: int, end: int) -> None:
        self.blocks.append(memoryview(data)[start:end])

    def on_end(self) -> None:
        self.is_complete = True
