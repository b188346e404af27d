"""How large an input may be."""

from typing import Self

from pydantic import BaseModel, ByteSize, ConfigDict, Field, PositiveInt

from .errors import Fault, TooLarge

LONGEST_HEAD = 2**16
"""Bytes in a request's query, and in all its headers together."""


class Limits(BaseModel):
    """Input past any of these is refused with 413."""

    model_config = ConfigDict(defer_build=True)

    max_body: ByteSize = Field(
        default=ByteSize(128 * 2**20), description="Bytes in a body, also after decompression."
    )
    max_memory: ByteSize = Field(
        default=ByteSize(2 * 2**30),
        description="Bytes of memory for the process that answers a table or a document.",
    )
    max_rows: PositiveInt = Field(default=1_000_000, description="Rows in a table.")
    max_columns: PositiveInt = Field(default=1_000, description="Columns in a table.")
    max_cells: PositiveInt = Field(default=50_000_000, description="Rows times columns.")
    max_cell_length: PositiveInt = Field(default=32_767, description="Characters in a cell.")
    max_list_items: PositiveInt = Field(
        default=1_000_000, description="Items in all the lists of a request."
    )
    max_groups: PositiveInt = Field(default=10_000, description="Groups that `by` may make.")
    max_json_depth: PositiveInt = Field(default=8, description="Levels of nesting in JSON.")
    max_document: ByteSize = Field(
        default=ByteSize(64 * 2**20), description="Bytes in a document, also once it is unpacked."
    )
    max_document_pages: PositiveInt = Field(default=1_000, description="Pages in a PDF.")
    max_document_text: PositiveInt = Field(
        default=5_000_000, description="Characters of text in a document."
    )
    max_document_seconds: PositiveInt = Field(
        default=60, description="Seconds that reading a document may take."
    )

    def for_document(self) -> Self:
        """The same, where the body is a document."""
        return self.model_copy(update={"max_body": min(self.max_body, self.max_document)})

    def check_body(self, size: int) -> None:
        if size > self.max_body:
            message = f"is larger than {self.max_body:,} bytes; send it in parts"
            raise TooLarge(Fault("body", message))
