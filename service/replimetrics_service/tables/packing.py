"""Bodies and files that are compressed with gzip, bzip2 or xz. This loads no table library."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable

from ..limits import Limits
from .refusals import check_unpacked_size, refusing_damage, too_large

_COMPRESSIONS: dict[str, tuple[bytes, bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", b"\x1f\x8b\x08", gzip.open),
    "bzip2": (rb"BZh\d1AY", b"BZh", bz2.open),
    "xz": (rb"\xfd7zXZ", b"\xfd7zXZ", lzma.open),
}
"""How such a file begins, how each of its members does, and what opens it."""
_SIGNATURE = re.compile(
    b"|".join(b"(?P<%b>%b)" % (name.encode(), how[0]) for name, how in _COMPRESSIONS.items())
)
_MOST_MEMBERS = 100_000


def compression_of(data: bytes) -> str | None:
    return match.lastgroup if (match := _SIGNATURE.match(data)) else None


def unpacked(data: bytes, limits: Limits) -> bytes:
    """What a compressed file holds, or the data themselves if they are none."""
    data = unpacked_start(data, limits.max_body + 1)
    check_unpacked_size(len(data), limits)
    return data


def unpacked_start(data: bytes, size: int) -> bytes:
    """The same, without unpacking more than ``size`` bytes."""
    if not (name := compression_of(data)):
        return data
    _, member, opened = _COMPRESSIONS[name]
    # Each member of the file costs time, even an empty one.
    if data.count(member) > _MOST_MEMBERS:
        raise too_large(f"the {name} file is made of more than {_MOST_MEMBERS:,} parts")
    with refusing_damage(f"{name} file"), opened(io.BytesIO(data)) as file:
        return file.read(size)
