#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""How many one-line changes to an XML Schema do the default sets of `hedgerow generate` expose?

A change is exposed if libxml2, given the changed schema, rejects one of the valid documents or
accepts one of the invalid ones. Changes that do not compile, or in which `hedgerow diff` finds no
difference, are not counted."""

import argparse
import collections
import copy
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from random import Random

from lxml import etree

Change = tuple[str, str, str | None]  # kind; attribute, or "" to delete the line; new value

XS = "{http://www.w3.org/2001/XMLSchema}"
FACETS = {"minLength", "maxLength", "length", "totalDigits", "fractionDigits", "minInclusive",
          "maxInclusive", "minExclusive", "maxExclusive"}
OTHER_TYPES = {"string": "int", "token": "int", "decimal": "integer", "integer": "decimal",
               "int": "short", "boolean": "string", "date": "dateTime", "dateTime": "date",
               "nonNegativeInteger": "positiveInteger", "positiveInteger": "nonNegativeInteger",
               "anyURI": "NCName", "double": "decimal", "NMTOKEN": "token"}


def count_changes(line: etree._Element) -> Iterator[Change]:
    least, most = int(line.get("minOccurs", "1")), line.get("maxOccurs", "1")
    yield "minOccurs", "minOccurs", str(least - 1 if least else 1)
    if most == "unbounded":
        yield from (("maxOccurs", "maxOccurs", count) for count in ("1", "5"))
    else:
        yield from (("maxOccurs", "maxOccurs", str(int(most) + step)) for step in (-1, 1)
                    if int(most) + step > 0)


def changes(line: etree._Element) -> Iterator[Change]:
    kind, parent = etree.QName(line).localname, line.getparent()
    local = parent is not None and parent.tag != XS + "schema"
    if local and kind in ("element", "sequence", "choice", "group", "any"):
        yield from count_changes(line)
    if local and kind == "attribute":
        yield "use", "use", "optional" if line.get("use") == "required" else "required"
    if local and kind in {"element", "attribute", "enumeration", "pattern"} | FACETS:
        yield "deleted line", "", None
    if kind in FACETS and line.get("value", "").lstrip("-").isdigit():
        yield from (("facet", "value", str(int(line.get("value", "")) + step)) for step in (-1, 1))
    for attribute in ("type", "base"):
        prefix, _, name = line.get(attribute, "").rpartition(":")
        if name in OTHER_TYPES and f"{{{line.nsmap.get(prefix or None)}}}" == XS:
            yield "type", attribute, f"{prefix}:{OTHER_TYPES[name]}".lstrip(":")


def write_changed(tree: etree._ElementTree, index: int, change: Change, path: Path) -> None:
    changed = copy.deepcopy(tree)
    line = list(changed.iter(XS + "*"))[index]
    parent = line.getparent()
    if change[2] is not None:
        line.set(change[1], change[2])
    elif parent is not None:
        parent.remove(line)
    changed.write(str(path))


def measure(hedgerow: str, schema: Path, roots: list[str], count: int, work: Path) -> None:
    def run(*words: object) -> int:
        return subprocess.run([hedgerow, *map(str, words)], capture_output=True).returncode

    folder = shutil.copytree(schema.parent, work / "schema")
    schema, changed = folder / schema.name, folder / f"changed-{schema.name}"
    options = [word for root in roots for word in ("--root", root)]
    if (run("learn", "--xsd", schema, *options, "-o", work / "m.hrm")
            or run("generate", "-o", work / "valid", work / "m.hrm")
            or run("generate", "--invalid", "-o", work / "invalid", work / "m.hrm")):
        raise SystemExit(f"{schema.name}: hedgerow failed")
    tests = [(etree.parse(str(path)), side == "valid")
             for side in ("valid", "invalid") for path in sorted((work / side).iterdir())]
    original = etree.XMLSchema(file=str(schema))
    mislabelled = sum(original.validate(test) != valid for test, valid in tests)
    tree = etree.parse(str(schema))
    candidates = [(index, line.sourceline, change)
                  for index, line in enumerate(tree.iter(XS + "*")) for change in changes(line)]
    Random(1).shuffle(candidates)
    outcomes: collections.Counter[bool] = collections.Counter()
    for index, line_number, change in candidates:
        if outcomes.total() == count:
            break
        write_changed(tree, index, change, changed)
        try:
            validator = etree.XMLSchema(file=str(changed))
        except etree.XMLSchemaParseError:
            continue
        exposed = any(validator.validate(test) != valid for test, valid in tests)
        if exposed or run("diff", *options, schema, changed) == 1:
            outcomes[exposed] += 1
            if not exposed:
                print(f"  missed: line {line_number}, {change[0]} {change[2] or ''}")
    valid_count = sum(valid for _, valid in tests)
    print(f"{schema.name}: {valid_count} valid and {len(tests) - valid_count} invalid documents, "
          f"{mislabelled} mislabelled; {outcomes[True]} of {outcomes.total()} changes exposed")


def main() -> None:
    own = Path(__file__).parent.parent / "schemas"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schemas", nargs="*", type=Path, default=sorted(own.glob("*.xsd")))
    parser.add_argument("--hedgerow", default="./hedgerow")
    parser.add_argument("--root", action="append", default=[])
    parser.add_argument("--changes", type=int, default=200, help="at most, for each schema")
    arguments = parser.parse_args()
    for schema in arguments.schemas:
        with tempfile.TemporaryDirectory() as work:
            measure(arguments.hedgerow, schema, arguments.root, arguments.changes, Path(work))


if __name__ == "__main__":
    main()
