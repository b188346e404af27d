"""A study's sample sizes. One that cannot be read fails only what needs it."""

import numpy as np

from replimetrics.typing import FloatArray

from ...engine.given import Refusal
from ..study import Sizes
from .reported import Reported


def read_sizes(fields: Reported, **of_test: FloatArray) -> Sizes:
    """Those that were sent or printed, beside the ``df`` and the ``implied`` size of a test."""
    known = dict(of_test)
    try:
        if fields.has_size:
            known["reported"] = fields.size()
        if fields.has_groups:
            known["n1"], known["n2"] = fields.groups()
    except Refusal as refusal:
        fields.given.agree(refusal.where)
        fault = np.broadcast_to(np.asarray(refusal.messages, dtype=object), fields.given.size)
        return Sizes.unknown(fields.given.size, **of_test, faulty_field=refusal.field, fault=fault)
    return Sizes.unknown(fields.given.size, **known)
