"""Large bodies travel to and from a worker process in files, never through the server's memory."""

from collections.abc import AsyncIterator, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

import anyio
from fastapi import Request
from fastapi.responses import StreamingResponse
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from ..limits import Limits

_SMALL_BODY = 2**16
_BLOCK = 2**20


class Body:
    """A request's body, held to the limit from its header on."""

    def __init__(self, request: Request, limits: Limits) -> None:
        self._receive, self._check = request.receive, limits.check_body
        self._start, self._size, self._has_more = b"", 0, True
        self._check(int(dict(request.scope["headers"]).get(b"content-length", 0)))

    async def if_small(self) -> bytes | None:
        """The whole body, if it is small enough to be parsed on the event loop."""
        while self._has_more and self._size <= _SMALL_BODY:
            self._start += await self._next_block()
        return self._start if self._size <= _SMALL_BODY else None

    async def save(self, path: Path) -> None:
        with path.open("wb") as file:
            file.write(self._start)
            while self._has_more:
                file.write(await self._next_block())

    async def _next_block(self) -> bytes:
        message = await self._receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        block: bytes = message.get("body", b"")
        self._has_more = message.get("more_body", False)
        self._size += len(block)
        self._check(self._size)
        return block


@dataclass(frozen=True)
class Spool:
    """The two files of a job."""

    question: Path
    answer: Path

    @contextmanager
    def opened(self) -> Iterator[tuple[bytes, BinaryIO]]:
        """The worker's side. Unlinked at once, the files do not outlive even a killed server."""
        data = self.question.read_bytes()
        with self.answer.open("wb") as sink:
            for path in (self.question, self.answer):
                with suppress(PermissionError):  # Windows keeps a file that is open
                    path.unlink()
            yield data, sink


class SpooledResponse(StreamingResponse):
    """The server's side: use it as a context, in which a worker writes the answer."""

    def __init__(self, media_type: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(self._blocks(), headers=headers, media_type=media_type)
        self._files = ExitStack()

    def __enter__(self) -> Spool:
        folder = Path(self._files.enter_context(TemporaryDirectory(prefix="replimetrics-")))
        spool = Spool(folder / "question", folder / "answer")
        self._answer = self._files.enter_context(spool.answer.open("w+b"))
        return spool

    def __exit__(self, error: object, *_: object) -> None:
        if error:
            self._files.close()
        else:
            self.headers["Content-Length"] = str(self._answer.seek(0, 2))
            self._answer.seek(0)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await super().__call__(scope, receive, send)
        finally:
            with anyio.CancelScope(shield=True):  # freeing a large file takes a moment
                await anyio.to_thread.run_sync(self._files.close)

    async def _blocks(self) -> AsyncIterator[bytes]:
        while block := await anyio.to_thread.run_sync(self._answer.read, _BLOCK):
            yield block
