"""What the client raises and warns of."""

from collections.abc import Iterable
from typing import Any

import httpx


class ReplimetricsError(Exception):
    """A request got no answer.

    Attributes
    ----------
    status : int or None
        The HTTP status, if there was a response.
    field : str or None
        The first field, column or parameter at fault, if any is.
    cause : str
        What is wrong with that field, or else with the request.
    errors : list of (str, str)
        Every field at fault, with its cause.
    sheets : list of dict
        If a table's columns or sheet must be chosen: each sheet's ``name``, its ``headers`` and
        its first ``rows``.
    """

    def __init__(
        self,
        message: str,
        *,
        status: int | None = None,
        errors: Iterable[tuple[str, str]] = (),
        sheets: Iterable[dict[str, Any]] = (),
    ) -> None:
        super().__init__(message)
        self.status, self.errors, self.sheets = status, list(errors), list(sheets)
        self.field: str | None = self.errors[0][0] if self.errors else None
        self.cause = self.errors[0][1] if self.errors else message


class InvalidInputError(ReplimetricsError):
    """The input is invalid or too large."""


class UnauthorizedError(ReplimetricsError):
    """The service wants an API key, and got none that it knows."""


class UnavailableError(ReplimetricsError):
    """The service could not be reached, or stayed busy. A later try may succeed."""


class FailedRowsWarning(UserWarning):
    """Some rows of a table got an error in place of their results."""


_BY_STATUS: dict[int, type[ReplimetricsError]] = {
    401: UnauthorizedError,
    413: InvalidInputError,
    422: InvalidInputError,
    502: UnavailableError,
    503: UnavailableError,
    504: UnavailableError,
}


def error_of(response: httpx.Response) -> ReplimetricsError:
    status = response.status_code
    try:
        problem = response.json()
        message, errors = problem["detail"], [(e["field"], e["message"]) for e in problem["errors"]]
        sheets = problem.get("sheets", [])
    except (ValueError, LookupError, TypeError):  # a proxy's page, or another service's
        message, errors, sheets = f"The server answered {status} {response.reason_phrase}.", [], []
    kind = _BY_STATUS.get(status, ReplimetricsError)
    return kind(message, status=status, errors=errors, sheets=sheets)


def invalid(field: str, cause: str) -> InvalidInputError:
    return InvalidInputError(f"{field}: {cause}", errors=[(field, cause)])
