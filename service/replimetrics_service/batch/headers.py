"""Which column of a table holds which field."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ..engine.calculator import Calculator
from ..engine.cells import nearest, normalise, suggestion
from ..errors import Fault, InvalidInput, quote, shorten
from ..studies.fields import PairFields
from ..tables.table import Table
from .options import COLUMN_IGNORED
from .own_columns import is_own
from .profiles import PROFILES, Profile, squashed
from .source import is_filled

Choices = Sequence[tuple[str, str]]
"""Headers with the fields that the caller chose for them; an empty field means none."""

_CHOICE = re.compile(r"\s*(.+?)\s*:\s*([a-zA-Z]\w*|)\s*(?:,|\Z)", re.DOTALL)
_PROFILE_HEADERS = frozenset(header for profile in PROFILES for header in profile.fields)
_LISTED = 12


@dataclass(frozen=True)
class Binding:
    columns: dict[str, int]
    """Each field's column. One that is wholly empty is not among them."""
    profile: Profile | None
    warnings: list[str]


def as_name(header: str) -> str:
    """``Estimate (O)`` and R's ``estimate.o`` are ``estimate_o``."""
    return re.sub(r"[\s._()\[\]-]+", "_", normalise(header)).strip("_")


def read_choices(texts: Iterable[str], fields: Collection[str]) -> Choices:
    """The value of ``columns``. A header may hold commas and colons, since a field cannot."""
    choices = []
    for text in texts:
        position = 0
        while position < len(text):
            if not (match := _CHOICE.match(text, position)):
                message = f"must be pairs such as fiso:estimate_o (got {quote(text[position:])})"
                raise InvalidInput(Fault("columns", message))
            header, name, position = match[1], match[2].lower(), match.end()
            if name and name not in fields:
                hint = suggestion(name, fields) or "; the header comes first, then its field"
                raise InvalidInput(Fault("columns", f"{quote(name)} is not a field here{hint}"))
            choices.append((header, name))
    return choices


def names_field(header: str, calculator: Calculator, choices: Choices) -> bool:
    name = as_name(header)
    return (
        name in calculator.fields
        or squashed(header) in _PROFILE_HEADERS
        or any(name == as_name(chosen) for chosen, _ in choices)
    )


def find_column(table: Table, header: str, parameter: str) -> int:
    """The one column that a query ``parameter`` means by ``header``."""
    for key in (str.strip, as_name):
        found = [i for i, own in enumerate(table.header) if key(own) == key(header)]
        if len(found) == 1:
            return found[0]
        if found:
            message = f"{len(found)} columns are called {quote(header)}: rename all but one"
            raise InvalidInput(Fault(parameter, message))
    message = f"the table has no column {quote(header)}; it has {_listed(table.header)}"
    raise InvalidInput(Fault(parameter, message))


def bind(
    table: Table,
    calculator: Calculator,
    choices: Choices,
    shared: Collection[str],
    *,
    profiles: Sequence[Profile] = PROFILES,
) -> Binding:
    """The caller's choices first, then the fields' own names and those of a known family."""
    fields = calculator.fields
    chosen = [(find_column(table, header, "columns"), name) for header, name in choices]
    profile = _profile(table, calculator, chosen, profiles)
    by_profile = profile.fields if profile else {}
    claims, unused, own = [(i, name) for i, name in chosen if name], [], []
    for i, header in enumerate(table.header):
        name = by_profile.get(squashed(header)) or as_name(header)
        if any(i == taken or name == filled for taken, filled in chosen):
            continue
        if name in fields and is_own(header, table.columns[i]):
            own.append(
                f"{COLUMN_IGNORED.code}: {header.strip()} (no value in it is a {name} of ours)"
            )
        elif name in fields:
            claims.append((i, name))
        elif not _is_empty(table, i) and squashed(header) not in by_profile:
            unused.append(header)

    columns: dict[str, int] = {}
    rivals = Counter(name for _, name in claims)
    for i, name in claims:
        is_absent = _is_empty(table, i) or (
            rivals[name] > 1 and not is_filled(table.columns[i]).any()
        )
        if not is_absent and columns.setdefault(name, i) != i:
            both = f"{quote(table.header[columns[name]])} and {quote(table.header[i])}"
            message = f"has two columns, {both}: choose one with columns=header:{name}"
            raise InvalidInput(Fault(name, message))
    # A column that is there but empty leaves the complaint to each row.
    _require_usable(table, calculator, {name for _, name in claims}, shared)
    return Binding(columns, profile, [*own, *_near_misses(unused, calculator, profile)])


def _profile(
    table: Table, calculator: Calculator, chosen: list[tuple[int, str]], profiles: Sequence[Profile]
) -> Profile | None:
    """The family whose signature the table has, unless the caller reads those columns otherwise."""
    headers = [squashed(header) for header in table.header]
    for profile in profiles:
        signature = {squashed(h): n for h, n in profile.signature.items() if n in calculator.fields}
        contradicted = any(
            signature.get(headers[i]) != name
            for i, name in chosen
            if headers[i] in signature or name in signature.values()
        )
        if signature and signature.keys() <= set(headers) and not contradicted:
            return profile
    return None


def _is_empty(table: Table, column: int) -> bool:
    return table.columns[column].text.null_count() == table.n_rows


def _require_usable(
    table: Table, calculator: Calculator, named: set[str], shared: Collection[str]
) -> None:
    if not table.header and not table.n_rows:
        return  # an empty JSON array has no rows, and so no headers
    needs = [*((name,) for name in calculator.required), *calculator.input.needs]
    unmet = [names for names in needs if {*named, *shared}.isdisjoint(names)]
    if unmet or not named:
        missing = "; and ".join(map(" or ".join, unmet)) or "any column that names a field"
        message = (
            f"the table has the columns {_listed(table.header)}, and lacks {missing}. "
            "Rename its headers, or map them with columns=header:field"
        )
        raise InvalidInput(Fault("file", message))


def _near_misses(headers: list[str], calculator: Calculator, profile: Profile | None) -> list[str]:
    harmless = set(map(squashed, profile.others if profile else ()))
    warnings = []
    for header in headers:
        name = as_name(header)
        if squashed(header) in harmless or name in calculator.outputs or name.endswith("_input"):
            continue
        if hint := _hint(name, calculator):
            shown = shorten(" ".join(header.replace(";", ",").split()))
            warnings.append(f"{COLUMN_IGNORED.code}: {shown} ({hint})")
    return warnings[:_LISTED]


def _hint(name: str, calculator: Calculator) -> str | None:
    fields = calculator.fields
    if name in PairFields.model_fields:
        changes_meaning = name.startswith(("effect_type", "same_direction"))
        takes_as_is = "estimate_o" in fields and "effect_type" not in fields
        return "estimates are taken as they stand here" if changes_meaning and takes_as_is else None
    name = "same_direction" if name == "direction_r" else re.sub("_0$", "_o", name)
    match = nearest(name, fields, cutoff=0.8)
    return f"did you mean {match}?" if match else None


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return ", ".join(map(quote, names[:_LISTED])) + more if names else "(none)"
