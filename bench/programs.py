# SPDX-License-Identifier: MIT
"""How fast a program gives verdicts, and how much of its vocabulary one small sample leads to."""

import argparse
import json
import resource
import subprocess
import tempfile
import time
from pathlib import Path

from lxml import etree

from formats import FORMATS, Format

QUERIES = 3000
SCHEMA_DTD = "/usr/share/glib-2.0/schemas/gschema.dtd"
SAMPLE = ('<schemalist><schema id="a"><key name="b" type="b"><default>true</default></key>'
          "</schema></schemalist>\n")


def format_named(name: str) -> Format:
    return next(known for known in FORMATS if known.name == name)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def learn(hedgerow: str, folder: Path, arguments: list[str]) -> int:
    """Writes model.hrm, and returns the number of queries."""
    stats = folder / "stats.json"
    done = subprocess.run([hedgerow, "learn", "--stats", stats, "-o", folder / "model.hrm",
                           *arguments], capture_output=True, text=True, check=False)
    if done.returncode not in (0, 3):
        raise SystemExit(done.stderr)
    return int(json.loads(stats.read_text())["queries"])


def print_rate(label: str, hedgerow: str, folder: Path, options: list[str]) -> None:
    scanner = format_named("wayland-scanner")
    sample = min(scanner.paths(), key=lambda path: path.stat().st_size)
    wall, processor = time.monotonic(), processor_seconds()
    queries = learn(hedgerow, folder, [*scanner.teacher(), *options, "--no-hints", "--jobs", "1",
                                       "--max-queries", str(QUERIES), str(sample)])
    wall, processor = time.monotonic() - wall, processor_seconds() - processor
    print(f"| {label} | {queries / wall:,.0f} | {queries / processor:,.0f} |", flush=True)


def names_in(path: str) -> tuple[set[str], set[str]]:
    """The elements of a DTD, and their attributes."""
    elements = list(etree.DTD(path).iterelements())
    return ({element.name for element in elements},
            {f"{element.name}/@{attribute.name}"
             for element in elements for attribute in element.iterattributes()})


def print_vocabulary(hedgerow: str, folder: Path, options: list[str]) -> None:
    sample, export = folder / "sample.xml", folder / "model.dtd"
    sample.write_text(SAMPLE)
    queries = learn(hedgerow, folder, [*format_named("gsettings").teacher(), *options, str(sample)])
    subprocess.run([hedgerow, "export", "--format", "dtd", "-o", export, folder / "model.hrm"],
                   capture_output=True, check=True)
    print(f"From one sample, in {queries:,} queries, of the names in {SCHEMA_DTD}:")
    for kind, wanted, found in zip(("elements", "attributes"), names_in(SCHEMA_DTD),
                                   names_in(str(export))):
        print(f"- {len(wanted & found)} of {len(wanted)} {kind}; "
              f"missing: {' '.join(sorted(wanted - found)) or 'none'}; "
              f"beyond it: {' '.join(sorted(found - wanted)) or 'none'}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hedgerow", default="hedgerow")
    parser.add_argument("--peer", help="another Hedgerow, whose rate is measured too")
    parser.add_argument("--only", choices=["rate", "vocabulary"])
    parser.add_argument("options", nargs="*", help="for the run that finds the vocabulary")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.only != "vocabulary":
            print("| `wayland-scanner` | verdicts a second | a processor second |\n|---|--:|--:|")
            print_rate("forked", arguments.hedgerow, folder, [])
            print_rate("`--no-preload`", arguments.hedgerow, folder, ["--no-preload"])
            if arguments.peer:
                print_rate("the peer", arguments.peer, folder, [])
            print()
        if arguments.only != "rate":
            print_vocabulary(arguments.hedgerow, folder, arguments.options)


if __name__ == "__main__":
    main()
