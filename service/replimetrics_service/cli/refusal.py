"""How a command refuses its input, or its settings."""

import click
from pydantic import ValidationError

from ..settings import Settings


class Refused(click.ClickException):
    exit_code = 2


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = (f"REPLIMETRICS_{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors())
        raise Refused("; ".join(faults)) from None
