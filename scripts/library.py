"""The library's reference, as Markdown, from its docstrings."""

import ast
import dataclasses
import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from pkgutil import iter_modules
from textwrap import dedent
from types import ModuleType

import replimetrics

_SECTION = re.compile(r"^(\w+)\n-{4,}\n", re.MULTILINE)


def public_modules() -> list[ModuleType]:
    """The package, and its modules by subject."""
    names = [module.name for module in iter_modules(replimetrics.__path__)]
    return [replimetrics, *(import_module(f"replimetrics.{n}") for n in names if n[0] != "_")]


def sections(function: object) -> dict[str, str]:
    """A docstring's sections by their headings. What comes before the first has the key ""."""
    first, *rest = _SECTION.split(inspect.getdoc(function) or "")
    return {"": first.strip(), **dict(zip(rest[::2], map(str.strip, rest[1::2]), strict=True))}


def library_reference() -> Iterator[str]:
    top, *subjects = public_modules()
    yield "# Library reference\n\nGenerated from the docstrings by `make generate`."
    yield " · ".join(f"[{m.__name__}](#{m.__name__.replace('.', '')})" for m in (top, *subjects))
    elsewhere = {name for module in subjects for name in module.__all__}
    for module in top, *subjects:
        yield f"## {module.__name__}\n\n{_markdown(module.__doc__ or '')}"
        notes = _attribute_notes(Path(str(module.__file__)).parent.glob("_*.py"))
        names = [n for n in module.__all__ if module is not top or n not in elsewhere]
        members = {name: getattr(module, name) for name in names}
        if module is top:
            everyday = ", ".join(f"`{name}`" for name in top.__all__ if name in elsewhere)
            yield f"From the modules below, these can be imported from here too: {everyday}."
        for name, member in members.items():
            if inspect.isfunction(member):
                yield from _function(name, member)
        for name, member in members.items():
            if inspect.isclass(member) and member.__module__.startswith("replimetrics"):
                yield from _class(name, member)
        others = [n for n, m in members.items() if not _has_its_own_entry(m)]
        if others:
            yield "### Constants and types"
            yield "\n".join(_item(name, notes.get(name, "")) for name in others)


def _has_its_own_entry(member: object) -> bool:
    return inspect.isfunction(member) or inspect.isclass(member) or inspect.ismodule(member)


def _function(name: str, function: object) -> Iterator[str]:
    signature = inspect.signature(function)  # type: ignore[arg-type]
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    yield f"### {name}\n\n`{name}{inspect.Signature(bare)}`"
    for heading, text in sections(function).items():
        if heading == "Examples":
            yield f"```text\n{text}\n```"
        elif heading in ("Parameters", "Returns"):
            entries = (entry.partition("\n") for entry in re.split(r"\n(?=\S)", text))
            items = (_item(what, dedent(note)) for what, _, note in entries)
            yield f"**{heading}**\n\n" + "\n".join(items)
        else:
            yield (f"**{heading}** " if heading else "") + _markdown(text)


def _class(name: str, kind: type) -> Iterator[str]:
    yield f"### {name}\n\n{_markdown(inspect.getdoc(kind) or '')}"
    own = [base for base in reversed(kind.__mro__) if base.__module__.startswith("replimetrics")]
    notes: dict[str, str] = {}
    for base in own:
        notes |= _notes_in(ast.parse(dedent(inspect.getsource(base))).body[0])
        methods = {n: m for n, m in vars(base).items() if isinstance(m, property) or callable(m)}
        notes |= {n: inspect.getdoc(m) or "" for n, m in methods.items()}
    fields = [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    names = dict.fromkeys([*getattr(kind, "_fields", fields), *notes])
    yield "\n".join(_item(n, notes.get(n, "")) for n in names if not n.startswith("_"))


def _attribute_notes(files: Iterator[Path]) -> dict[str, str]:
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in sorted(files))
    return {name: note for tree in trees for name, note in _notes_in(tree).items() if note}


def _notes_in(node: ast.AST) -> dict[str, str]:
    """Each name that is assigned, with the string that follows it, if one does."""
    notes = {}
    for first, second in pairwise([*getattr(node, "body", []), ast.Pass()]):
        if isinstance(first, ast.Assign | ast.AnnAssign):
            target = first.targets[0] if isinstance(first, ast.Assign) else first.target
            is_note = isinstance(second, ast.Expr) and isinstance(second.value, ast.Constant)
            notes[ast.unparse(target)] = inspect.cleandoc(second.value.value) if is_note else ""
    return notes


def _item(name: str, note: str) -> str:
    return f"- `{name}`" + (": " + _markdown(note).replace("\n", "\n  ") if note else "")


def _markdown(text: str) -> str:
    return re.sub(r":\w+:`", "`", text.strip()).replace("``", "`")
