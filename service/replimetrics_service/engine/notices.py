"""The declaration of a warning: its code, and what it means."""

from dataclasses import dataclass

NOTICES: dict[str, str] = {}
"""What each code means."""


@dataclass(frozen=True)
class Notice:
    """Something that a careful reader of an answer should know. Declare it where it is raised."""

    code: str
    meaning: str

    def __post_init__(self) -> None:
        if NOTICES.setdefault(self.code, self.meaning) != self.meaning:
            raise ValueError(f"the warning {self.code} has another meaning already")
