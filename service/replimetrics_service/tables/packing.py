"""Bodies and files that are compressed with gzip. This loads no table library."""

import gzip
import io

from ..limits import Limits
from .refusals import check_unpacked_size, refusing_damage, too_large

GZIP = b"\x1f\x8b"
_MOST_MEMBERS = 100_000


def unpacked(data: bytes, limits: Limits) -> bytes:
    """What a gzip file holds, or the data themselves if they are none."""
    data = unpacked_start(data, limits.max_body + 1)
    check_unpacked_size(len(data), limits)
    return data


def unpacked_start(data: bytes, size: int) -> bytes:
    """The same, without unpacking more than ``size`` bytes."""
    if not data.startswith(GZIP):
        return data
    # Each member of the file costs time, even an empty one.
    if data.count(GZIP + b"\x08") > _MOST_MEMBERS:
        raise too_large(f"the gzip file is made of more than {_MOST_MEMBERS:,} parts")
    with refusing_damage("gzip file"), gzip.open(io.BytesIO(data)) as file:
        return file.read(size)
