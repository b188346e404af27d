"""What an operator can set, through environment variables ``REPLIMETRICS_*``."""

from typing import Annotated

from pydantic import BeforeValidator, Field, PositiveFloat, PositiveInt, SecretStr, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from .limits import Limits


def _split(value: object) -> object:
    if not isinstance(value, str):
        return value
    if value.lstrip().startswith("[") or not (items := value.replace(",", " ").split()):
        raise ValueError("must be one item or more, separated by commas")
    return items


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(
        env_prefix="REPLIMETRICS_", env_ignore_empty=True, hide_input_in_errors=True
    )

    api_keys: Annotated[list[SecretStr], NoDecode, BeforeValidator(_split)] = Field(
        default=[], description="Keys, separated by commas. With none the service is open."
    )
    cors_origins: Annotated[list[str], NoDecode, BeforeValidator(_split)] = Field(
        default=[], description="Origins whose pages may call the service, separated by commas."
    )
    root_path: str = Field(default="", description="The path at which a proxy mounts the service.")
    max_jobs: PositiveInt = Field(
        default=2, description="Heavy jobs that a server process runs at once in each lane."
    )
    max_job_seconds: PositiveFloat = Field(
        default=300, le=86_400, description="How long a table, report or plot may take."
    )
    max_stall_seconds: PositiveFloat = Field(
        default=30, le=86_400, description="How long an upload or a download may stand still."
    )
    access_log: bool = Field(default=True, description="Whether to log a line for each request.")

    @field_validator("root_path")
    @classmethod
    def _with_one_slash(cls, path: str) -> str:
        return f"/{path.strip('/')}".rstrip("/")

    @property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})
