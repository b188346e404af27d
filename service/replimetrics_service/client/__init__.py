"""A client of the service. The names here are public; everything in its modules is private."""

from ._client import Client
from ._errors import (
    FailedRowsWarning,
    InvalidInputError,
    ReplimetricsError,
    UnauthorizedError,
    UnavailableError,
)
from ._fits import study

__all__ = [
    "Client",
    "FailedRowsWarning",
    "InvalidInputError",
    "ReplimetricsError",
    "UnauthorizedError",
    "UnavailableError",
    "study",
]
