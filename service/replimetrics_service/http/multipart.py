"""The file in a multipart form."""

import asyncio

from python_multipart.multipart import parse_options_header
from starlette.formparsers import MultiPartException
from starlette.requests import Request
from starlette.types import Message

from ..errors import Fault, InvalidInput, shorten

_ONLY_FILE = "send the file as the form's one field, file, and everything else in the query"


def uploaded_file(content_type: str, body: bytes) -> bytes:
    """The field ``file`` of a form, or the body itself if it is no form."""
    media_type, options = parse_options_header(content_type)
    if media_type.lower() != b"multipart/form-data" or not (boundary := options.get(b"boundary")):
        return body
    # Starlette takes a form that is cut short for a whole one, and rows would be lost.
    if (
        b"\r\n--%s--" % boundary not in body
        or (file := asyncio.run(_file(content_type, body))) is None
    ):
        raise InvalidInput(Fault("file", f"the form is empty, damaged or cut short: {_ONLY_FILE}"))
    return file


async def _file(content_type: str, body: bytes) -> bytes | None:
    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    scope = {"type": "http", "headers": [(b"content-type", content_type.encode("latin-1"))]}
    try:
        form = await Request(scope, receive).form(max_part_size=len(body))
    except MultiPartException:
        return None
    try:
        for number, (name, _) in enumerate(form.multi_items()):
            if number or name != "file":
                raise InvalidInput(
                    Fault(shorten(name), f"cannot be a field of the form: {_ONLY_FILE}")
                )
        if isinstance(file := form.get("file"), str):  # it had no file name, and so was decoded
            return text if (text := file.encode()) in body else file.encode("latin-1")
        return None if file is None else await file.read()
    finally:
        await form.close()
