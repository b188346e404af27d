"""How a command refuses its input, or its settings."""

import os
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from ..limits import Limits


class Refused(click.ClickException):
    exit_code = 2


def read_limits() -> "Limits":
    """A faulty setting is refused. Their reader is slow to import, and waits until one is set."""
    from pydantic import ValidationError

    from ..limits import Limits

    if not any(name.upper().startswith("REPLIMETRICS_") for name in os.environ):
        return Limits()
    from ..settings import Settings

    try:
        return Settings().limits
    except ValidationError as error:
        faults = (f"REPLIMETRICS_{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors())
        raise Refused("; ".join(faults)) from None
