#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Learns an XML Schema, and counts the generated documents that an export judges otherwise than the schema does
under the same validator. The schema must be whole on this machine."""
import argparse
import re
import subprocess
import tempfile
from pathlib import Path

import xmlschema


def refused_by_jing(schema: Path, documents: list[Path]) -> set[str]:
    """Jing hands an XML Schema to Xerces."""
    done = subprocess.run(["jing", schema, *documents], capture_output=True, text=True)
    places = set(re.findall(r"(?m)^(/[^:\n]*):(?:\d+:)* (?:error|fatal)", done.stdout))
    if places - set(map(str, documents)) or (done.returncode and not places):
        raise SystemExit(f"Jing cannot use {schema}: {done.stdout[:1000]}{done.stderr[:1000]}")
    return {Path(place).name for place in places}


def refused_by_xmlschema(schema: Path, documents: list[Path]) -> set[str]:
    validator = xmlschema.XMLSchema10(str(schema), allow="local")

    def accepts(document: Path) -> bool:
        try:
            return bool(validator.is_valid(str(document)))
        except xmlschema.XMLSchemaException:  # as for an xsi:type that names no type
            return False

    return {document.name for document in documents if not accepts(document)}


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("schema", type=lambda path: Path(path).resolve())
    cli.add_argument("root")
    cli.add_argument("--hedgerow", default="./hedgerow")
    cli.add_argument("--count", type=int, help="of valid and of invalid documents (default: as `generate` has it)")
    options = cli.parse_args()

    def hedgerow(*words: object) -> None:
        subprocess.run([options.hedgerow, *map(str, words)], check=True, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        model = folder / "model.hrm"
        hedgerow("learn", "-q", "--xsd", options.schema, "--root", options.root, "-o", model)
        for ending in "xsd", "rng":
            hedgerow("export", "-o", folder / f"export.{ending}", model)
        count = ["--count", options.count] if options.count else []
        hedgerow("generate", *count, "-o", folder / "valid", model)
        hedgerow("generate", *count, "--invalid", "-o", folder / "invalid", model)
        # A validator might follow a hint to some other schema.
        documents = [path for path in sorted(folder.glob("*valid/*.xml")) if b"chemaLocation" not in path.read_bytes()]
        by_xerces = refused_by_jing(options.schema, documents)
        print("| validator | export | documents | invalid | only the export rejects | only the export accepts |")
        print("|---|---|---|---|---|---|")
        for label, ending, judge, wanted in [
                ("Xerces", "xsd", refused_by_jing, by_xerces), ("Jing", "rng", refused_by_jing, by_xerces),
                ("xmlschema", "xsd", refused_by_xmlschema, refused_by_xmlschema(options.schema, documents))]:
            got = judge(folder / f"export.{ending}", documents)
            rejects, accepts = (f"{len(names)} {' '.join(sorted(names)[:8])}".strip()
                                for names in (got - wanted, wanted - got))
            print(f"| {label} | {ending} | {len(documents)} | {len(wanted)} | {rejects} | {accepts} |", flush=True)


if __name__ == "__main__":
    main()
