"""Runs an ado file's Mata functions without Stata, by turning each line into Python.

It knows only the few statements and functions that our ado uses, so anything else is an error.
As in Mata a string is bytes, here held one to a character, and its first place is 1.
"""

import math
import re

_BUILT_IN = {
    "ascii": ord,
    "char": chr,
    "floor": math.floor,
    "mod": lambda x, y: x % y,
    "strlen": len,
    "strpos": lambda text, part: text.find(part) + 1,
    "strtrim": lambda text: text.strip(" "),
    "subinstr": str.replace,
    "substr": lambda text, start, length: text[start - 1 if start > 0 else start :][:length],
}
_TYPE = r"(?:string|real) scalar "
_STATEMENTS = {
    rf"{_TYPE}(\w+\(.*\))": r"def \1:",
    rf"{_TYPE}[\w, ]+|//.*|[{{}}]|": "",
    r"(if|while) \((.*)\) \{": r"\1 \2:",
    r"for \((\w+) = 1; \1 <= (.*); \1\+\+\) \{": r"for \1 in range(1, \2 + 1):",
    r"\w+ = .*|return\(.*\)": r"\g<0>",
}


def functions_of(ado):
    """The functions of the ado's Mata block by name, on Python's own strings."""
    (block,) = re.findall(r"^mata:\n(.*?)^end$", ado, re.MULTILINE | re.DOTALL)
    assert block.count("{") == block.count("}")
    names = {**_BUILT_IN, "__builtins__": {"range": range}}
    exec("\n".join(map(_as_python, block.splitlines())), names)
    return {name: _on_text(names[name]) for name in re.findall(rf"{_TYPE}(\w+)\(", block)}


def _as_python(line):
    statement = line.lstrip()
    for pattern, python in _STATEMENTS.items():
        if match := re.fullmatch(pattern, statement):
            code = re.sub(_TYPE, "", match.expand(python))
            indent = line.removesuffix(statement)
            return indent + code.replace(" & ", " and ").replace(" | ", " or ")
    raise SyntaxError(f"unknown Mata: {statement}")


def _on_text(function):
    def call(*texts):
        return function(*(text.encode().decode("latin-1") for text in texts))

    return call
