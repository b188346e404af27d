"""SPSS data sets, .sav and .zsav. A code that is declared missing is an empty cell."""

import io

import pyreadstat

from ...limits import Limits
from ..data_sets import Shape, read_in_steps
from ..refusals import check_shape, check_unpacked_size, refusing_damage
from ..table import Table
from .dictionary import check_dictionary, claimed_rows

_PACKED = 8
"""The most bytes that SPSS packs into one, before any further compression."""


def read_spss(data: bytes, limits: Limits) -> Table:
    with refusing_damage("SPSS file"):
        check_shape((n_rows := claimed_rows(data)) or 0, 1, limits)
        check_dictionary(data, limits)
        _, meta = pyreadstat.read_sav(io.BytesIO(data), metadataonly=True, output_format="dict")
        shape = Shape(n_rows, len(meta.column_names), sum(meta.variable_storage_width.values()))
        check_shape(n_rows or 0, shape.n_columns, limits)
        check_unpacked_size((n_rows or 0) * shape.longest_row // _PACKED, limits)
        names, columns = read_in_steps(pyreadstat.read_sav, data, shape, limits)
        return Table(names, columns, len(columns[0]), {"format": "sav"})
