"""Large bodies travel to and from a worker process in files, never through the server's memory.

The files are in no folder, so the system frees them however their processes end.
"""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import ExitStack, suppress
from tempfile import TemporaryFile
from typing import IO, NamedTuple

import anyio
from fastapi import Request
from fastapi.responses import StreamingResponse
from starlette.requests import ClientDisconnect
from starlette.types import Message, Receive, Scope, Send

from ..errors import Fault, RequestError
from ..limits import Limits
from ..tables.packing import unpacked_start
from ..workers.failures import DiskFull, is_disk_full

_SMALL_BODY = 2**16
_BLOCK = 2**20


class Stalled(RequestError):
    """The caller has stopped sending the body."""

    status = 408


class Body:
    """A request's body, held to the limit from its header on."""

    def __init__(self, request: Request, limits: Limits, patience: float) -> None:
        self._receive, self._check, self._patience = request.receive, limits.check_body, patience
        self._start, self._size, self._has_more = b"", 0, True
        self._check(int(dict(request.scope["headers"]).get(b"content-length", 0)))

    async def if_small(self) -> bytes | None:
        """The whole body, unpacked, if it is small enough to be parsed on the event loop."""
        while self._has_more and self._size <= _SMALL_BODY:
            self._start += await self._next_block()
        if self._size > _SMALL_BODY:
            return None
        data = unpacked_start(self._start, _SMALL_BODY + 1)
        self._check(len(data))
        return data if len(data) <= _SMALL_BODY else None

    async def save(self, file: IO[bytes]) -> None:
        file.write(self._start)
        while self._has_more:
            file.write(await self._next_block())
        file.flush()

    async def _next_block(self) -> bytes:
        try:
            async with asyncio.timeout(self._patience):
                message = await self._receive()
        except TimeoutError:
            stall = f"nothing more came for {self._patience:g} seconds; send it again"
            raise Stalled(Fault("body", f"stopped after {self._size:,} bytes: {stall}")) from None
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        block: bytes = message.get("body", b"")
        self._has_more = message.get("more_body", False)
        self._size += len(block)
        self._check(self._size)
        return block


class Spool(NamedTuple):
    """The two files of a job."""

    question: IO[bytes]
    answer: IO[bytes]


class SpooledResponse(StreamingResponse):
    """Use it as a context, in which a worker writes the answer."""

    def __init__(self, media_type: str, headers: Mapping[str, str], patience: float) -> None:
        super().__init__(self._blocks(), headers=headers, media_type=media_type)
        self._files, self._patience = ExitStack(), patience

    def __enter__(self) -> Spool:
        try:
            question = self._files.enter_context(TemporaryFile())
            self._spool = Spool(question, self._files.enter_context(TemporaryFile()))
        except OSError as error:
            self.__exit__(OSError, error)
            raise
        return self._spool

    def __exit__(self, _: object, error: BaseException | None, *__: object) -> None:
        if error is None:
            self._spool.question.close()
            self.headers["Content-Length"] = str(self._spool.answer.seek(0, 2))
            self._spool.answer.seek(0)
            return
        with suppress(OSError):  # closing tries again to write what found no room
            self._files.close()
        if isinstance(error, OSError) and is_disk_full(error):
            raise DiskFull from None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_in_time(message: Message) -> None:
            reading.deadline = anyio.current_time() + self._patience
            await send(message)

        try:
            with anyio.CancelScope() as reading:  # a caller who stops reading must not hold disk
                await super().__call__(scope, receive, send_in_time)
        finally:
            with anyio.CancelScope(shield=True):  # freeing a large file takes a moment
                await anyio.to_thread.run_sync(self._files.close)

    async def _blocks(self) -> AsyncIterator[bytes]:
        while block := await anyio.to_thread.run_sync(self._spool.answer.read, _BLOCK):
            yield block
