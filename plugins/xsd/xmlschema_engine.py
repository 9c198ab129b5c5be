# SPDX-License-Identifier: MIT
"""Judges documents by an XML Schema 1.1 with xmlschema, and speaks as engine.h describes."""
import io
import sys
import warnings
from typing import Any, Callable, Optional
from urllib.parse import unquote, urlsplit
from xml.etree.ElementTree import ParseError

import elementpath
import xmlschema
from xmlschema.validators.assertions import XsdAssert
from xmlschema.validators.facets import XsdAssertionFacet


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


def normal(test: str) -> str:
    return " ".join(test.split())


class Scope:
    """Which assertions count. xmlschema has no switch for that, so their calls go through here."""

    def __init__(self) -> None:
        self.every = True
        self.test: Optional[str] = None  # otherwise, of the one that counts
        self.elements: Optional[set[int]] = None  # the identities of those at which it does
        self.called = False
        for kind, at_element in ((XsdAssert, True), (XsdAssertionFacet, False)):
            setattr(kind, "__call__", self.filter(kind.__call__, at_element))

    def filter(self, call: Any, at_element: bool) -> Any:
        def filtered(assertion: Any, subject: Any, *more: Any, **named: Any) -> Any:
            if not self.every:
                elsewhere = at_element and self.elements is not None and id(subject) not in self.elements
                if elsewhere or normal(assertion.path) != self.test:
                    return ()
            self.called = True
            return call(assertion, subject, *more, **named)
        return filtered


def violates(schema: Any, resource: Any, scope: Scope, test: str, depth: int) -> bool:
    """The document need not be valid otherwise, so it is the further errors that count."""
    level = [resource.root]
    for _ in range(depth - 1):
        level = [child for element in level for child in element]
    scope.every, scope.test, scope.called = False, test, False
    scope.elements = {id(element) for element in level} if depth >= 0 else None
    errors = len(list(schema.iter_errors(resource)))
    scope.test = None
    return scope.called and errors > len(list(schema.iter_errors(resource)))


def judge(document: bytes, find_fault: Callable[[Any], Optional[str]]) -> None:
    try:
        resource = xmlschema.XMLResource(io.BytesIO(document), allow="local")
    except ParseError:
        say("reject", "not well-formed")
        return
    try:
        fault = find_fault(resource)
    except (xmlschema.XMLSchemaException, elementpath.ElementPathError, ArithmeticError) as error:
        # It raises some of its verdicts, such as on an xsi:type that names no type.
        say("reject", error)
    except Exception as error:
        say("failed", f"xmlschema met an internal error: {error!r}")
    else:
        say("accept" if fault is None else "reject", fault or "")


def main(extent: str, tests_path: str, schema_paths: list[str], query_path: str) -> None:
    sys.addaudithook(forbid_network)
    schema = compile_schema(schema_paths)
    warnings.simplefilter("ignore")
    report_files(schema)
    with open(tests_path, "rb") as lines:
        tests = [normal(line.decode()) for line in lines]
    scope = Scope()
    say("ready")
    for request in sys.stdin:
        only, depth = map(int, request.split())

        def find_fault(resource: Any) -> Optional[str]:
            if only >= 0:
                return tests[only] if violates(schema, resource, scope, tests[only], depth) else None
            scope.every, scope.test = extent == "all", None
            fault = next(schema.iter_errors(resource), None)
            return None if fault is None else str(fault.reason)

        with open(query_path, "rb") as queries:
            for document in queries.read().split(b"\0")[:-1]:
                judge(document, find_fault)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], sys.argv[3:-1], sys.argv[-1])
