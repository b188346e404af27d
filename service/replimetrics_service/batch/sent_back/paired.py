"""An answer to a table with one row a study, whose rows are pairs already."""

from ...engine.calculator import Calculator
from ...stored.records import has_results
from ...studies.fields import RESULT_FIELDS
from ...tables.table import Table
from ..headers import Choices
from ..pairing import OF_THE_ORIGINAL
from ..spellings import as_name, loose_name
from ..vocabulary import Vocabulary


def paired_columns(table: Table, calculator: Calculator, chosen: Choices) -> Choices | None:
    """The choices that read ``se`` and ``se_original`` as ``se_r`` and ``se_o``.

    None if the table is no such answer.
    """
    names = list(map(as_name, table.header))
    if not has_results(names):
        return None
    of_each_study = Vocabulary.of_studies(calculator).of_each_study
    fields = {as_name(header): name for header, name in chosen}
    choices = []
    for original in table.header:
        own = as_name(original).removesuffix(OF_THE_ORIGINAL)
        field = fields.get(own, loose_name(own))
        if own != as_name(original) and field in of_each_study and own in names:
            replication = f"{own}_input" if f"{own}_input" in names else own
            choices += [(original, f"{field}_o"), (replication, f"{field}_r")]
    others = [choice for choice in chosen if choice[1] not in of_each_study]
    has_studies = any(name[:-2] in RESULT_FIELDS for _, name in choices)
    return [*choices, *others] if has_studies else None
