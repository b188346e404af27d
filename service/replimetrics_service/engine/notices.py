"""The declaration of a warning: its code, what it means, and whether a person should look."""

from dataclasses import dataclass
from typing import Literal

NOTICES: dict[str, "Notice"] = {}
"""By their codes."""


@dataclass(frozen=True)
class Notice:
    """Something that a careful reader of an answer should know. Declare it where it is raised."""

    code: str
    meaning: str
    level: Literal["note", "review"] = "note"

    def __post_init__(self) -> None:
        if NOTICES.setdefault(self.code, self) != self:
            raise ValueError(f"the warning {self.code} has another meaning already")
