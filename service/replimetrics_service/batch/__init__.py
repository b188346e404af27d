"""A calculator on every row of a table: headers to fields, cells to columns, chunk by chunk."""

from ..engine.batch_options import BatchOptions
from .batch import Batch, run_batch

__all__ = ["Batch", "BatchOptions", "run_batch"]
