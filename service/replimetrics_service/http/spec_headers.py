"""The headers of the responses, as the spec declares them."""

from typing import Any

Json = dict[str, Any]

_OF_ALL = {
    "X-Replimetrics-Version": "The release that answered. Store it with the answer.",
    "X-Request-ID": "The request's id in the log: the caller's own, if it sent a plain one.",
}
_BY_STATUS = {
    "401": {"WWW-Authenticate": "Always `Bearer`."},
    "503": {"Retry-After": "The seconds after which to send the request again."},
}
_OF_FILES = {"Content-Disposition": "A file name, if the answer is an XLSX or a Stata file."}


def add_headers(spec: Json) -> None:
    declared = spec["components"]["headers"] = {}
    for operation in (each for path in spec["paths"].values() for each in path.values()):
        for status, response in operation["responses"].items():
            has_files = any("spreadsheet" in media_type for media_type in response["content"])
            headers = _OF_ALL | _BY_STATUS.get(status, _OF_FILES if has_files else {})
            response["headers"] = {
                name: {"$ref": f"#/components/headers/{name}"} for name in headers
            }
            for name, description in headers.items():
                declared[name] = {
                    "description": description,
                    "required": name in _OF_ALL,
                    "schema": {"type": "string"},
                }
