"""What the spec needs so that the clients which are generated from it work.

tests/callers/ generates two, with openapi-python-client and openapi-typescript, and calls them.
"""

from typing import Any

Json = dict[str, Any]

_JSON, _BYTES = "application/json", "application/octet-stream"
_FILE = {"type": "string", "format": "binary"}


def suit_generators(spec: Json) -> None:
    schemas = spec["components"]["schemas"]
    # A bare union among several media types makes the Python client crash.
    table = schemas["TableBody"]
    table["allOf"] = [{"anyOf": table.pop("anyOf")}]
    for operation in (each for path in spec["paths"].values() for each in path.values()):
        _type_every_format(operation["responses"]["200"]["content"])
        body = operation.get("requestBody", {}).get("content", {}).get(_JSON, {})
        if reference := body.get("schema", {}).get("$ref"):
            _keep_optional(schemas[reference.rpartition("/")[2]])


def _type_every_format(content: Json) -> None:
    """A format without a schema would erase the answer's type, or make the answer None."""
    if _JSON not in content and not any(name.startswith("text/") for name in content):
        content[_BYTES] = {}  # the one binary type that every generator knows
    answer = content.get(_JSON, {}).get("schema")  # the other formats hold the very same
    for name, described in content.items():
        plain = {"type": "string"} if name.startswith("text/") else _FILE
        described.setdefault("schema", answer or plain)


def _keep_optional(body: Json) -> None:
    """TypeScript's generator takes a member with a ``default`` for one that is always there."""
    for member in body.get("properties", {}).values():
        if "default" in member:
            member["x-default"] = member.pop("default")
