# SPDX-License-Identifier: MIT
"""Judges documents by an XML Schema 1.1 with xmlschema, and speaks as engine.h describes."""
import io
import sys
import warnings
from typing import Any
from urllib.parse import unquote, urlsplit
from xml.etree.ElementTree import ParseError

import elementpath
import xmlschema


def say(keyword: str, text: object = "") -> None:
    line = " ".join(str(text).split())[:2000]
    sys.stdout.buffer.write(f"{keyword} {line}\n".encode("utf-8", "replace"))
    sys.stdout.buffer.flush()


def forbid_network(event: str, _: Any) -> None:
    if event.startswith("socket."):
        raise OSError("Hedgerow never uses the network")


def path_of(url: str) -> str:
    return unquote(urlsplit(url).path)


def describe(error: Exception) -> str:
    cause = str(getattr(error, "message", None) or error)
    if "remote resource" in cause:
        cause += "; Hedgerow never uses the network: save a copy, and refer to that"
    url, place = getattr(error, "schema_url", None), getattr(error, "path", None)
    return f"{path_of(url)}: at {place}: {cause}" if url and place else cause


def compile_schema(paths: list[str]) -> Any:
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always", xmlschema.XMLSchemaImportWarning)
        warnings.simplefilter("always", xmlschema.XMLSchemaIncludeWarning)
        try:
            schema = xmlschema.XMLSchema11([*paths] if len(paths) > 1 else paths[0], allow="local")
        except (xmlschema.XMLSchemaException, OSError, ParseError) as error:
            say("refused", describe(error))
            sys.exit(0)
    for doubt in doubts:
        say("warning", f"{paths[0]}: {doubt.message}")
    return schema


def report_files(schema: Any) -> None:
    """Names the schema's files, and the code that judges."""
    for url in sorted(part.url for part in schema.maps.iter_schemas() if part.url):
        say("read", path_of(url))
    for name, module in sorted(sys.modules.items()):
        if name.split(".")[0] in (xmlschema.__name__, elementpath.__name__):
            say("read", module.__file__)


def judge(schema: Any, document: bytes) -> None:
    try:
        resource = xmlschema.XMLResource(io.BytesIO(document), allow="local")
    except ParseError:
        say("reject", "not well-formed")
        return
    try:
        fault = next(schema.iter_errors(resource), None)
    except (xmlschema.XMLSchemaException, elementpath.ElementPathError, ArithmeticError) as error:
        # It raises some of its verdicts, such as on an xsi:type that names no type.
        say("reject", error)
    except Exception as error:
        say("failed", f"xmlschema met an internal error: {error!r}")
    else:
        say("accept" if fault is None else "reject", fault.reason if fault else "")


def main(schema_paths: list[str], query_path: str) -> None:
    sys.addaudithook(forbid_network)
    schema = compile_schema(schema_paths)
    warnings.simplefilter("ignore")
    report_files(schema)
    say("ready")
    for _ in sys.stdin:
        with open(query_path, "rb") as queries:
            for document in queries.read().split(b"\0")[:-1]:
                judge(schema, document)


if __name__ == "__main__":
    main(sys.argv[1:-1], sys.argv[-1])
