"""The fields that a table's headers may name: a pair's, or with one row a study, a study's."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from ..engine.calculator import Calculator
from ..engine.schema import InputField, Needs


@dataclass(frozen=True)
class Vocabulary:
    fields: Mapping[str, InputField]
    needs: Needs
    """Sets of fields, of each of which a table must have one."""
    outputs: Collection[str]
    of_each_study: Collection[str] = ()
    """The fields that stand for an ``_o`` field in one row, and for an ``_r`` field in another."""
    refused: Mapping[str, str] = field(default_factory=dict)
    """The names that a single request may not have, each with the reason."""

    @classmethod
    def of_pairs(cls, calculator: Calculator) -> "Vocabulary":
        needs = (*((name,) for name in calculator.required), *calculator.input.needs)
        return cls(calculator.fields, needs, calculator.outputs, refused=calculator.input.refused)

    @classmethod
    def of_studies(cls, calculator: Calculator) -> "Vocabulary":
        """``se`` takes the place of ``se_o`` and ``se_r``."""
        fields = calculator.fields
        stems = [n[:-2] for n in fields if n.endswith("_o") and f"{n[:-2]}_r" in fields]
        stem_of = {f"{stem}_{study}": stem for stem in stems for study in "or"}
        needs = (
            tuple(dict.fromkeys(stem_of.get(name, name) for name in names))
            for names in cls.of_pairs(calculator).needs
        )
        others = {name: fields[name] for name in fields if name not in stem_of}
        of_study = {stem: fields[f"{stem}_o"] for stem in stems}
        return cls(others | of_study, tuple(dict.fromkeys(needs)), calculator.outputs, stems)

    def unmet(self, named: Collection[str]) -> Needs:
        return tuple(names for names in self.needs if not any(name in named for name in names))
