# SPDX-License-Identifier: MIT
"""How often a learned model disagrees with its validator, on real formats and beside Trang.

Half of a format's files are the samples. The tests are excerpts of the other half, and one-step
edits of those; the validator labels them all. A schema is learned twice: alone, and from the samples
with --no-hints. Whoever has only the samples is not tested on names that no sample shows;
the count of real files that their model rejects leaves nothing out.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from random import Random

from lxml import etree

from edits import Editor, Element, excerpt, names
from formats import FORMATS, Format, Validator, schema_validator

EXCERPT_SIZE = 150
MAX_SAMPLES = 50
PARSER = etree.XMLParser(no_network=True, remove_comments=True, remove_pis=True)


@dataclass(frozen=True)
class Test:
    path: Path
    valid: bool
    familiar: bool  # the samples show every name of the document that it was made from


def serialized(root: Element) -> bytes:
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True))


def read_valid(paths: list[Path], accepts: Validator) -> list[Element]:
    roots = [etree.parse(str(path), PARSER).getroot() for path in paths]
    return [root for root in roots if accepts(serialized(root))]


def make_tests(held_out: list[Element], samples: list[Element], accepts: Validator,
               folder: Path, random: Random, count: int) -> list[Test]:
    known = set().union(*map(names, samples))
    editor = Editor(samples, random)
    bases = []
    for root in held_out * max(1, 20 // len(held_out)):
        part = excerpt(root, random, EXCERPT_SIZE)
        bases.append(part if accepts(serialized(part)) else root)
    tests: dict[bytes, Test] = {}
    for turn in range(4 * count):
        base = bases[turn % len(bases)]
        kind, root = ("real", base) if turn < len(bases) else editor.edited(base)
        document = serialized(root)
        if document not in tests:
            path = folder / f"{len(tests):04}-{kind}.xml"
            path.write_bytes(document)
            tests[document] = Test(path, accepts(document), names(base) <= known)
        if len(tests) == count:
            break
    return list(tests.values())


def error_rate(label: str, tests: list[Test], accepted: set[Path], listed: bool) -> str:
    wrong = [test for test in tests if test.valid != (test.path in accepted)]
    for test in wrong if listed else []:
        print(f"{label}: {test.path} is {'valid' if test.valid else 'invalid'}", file=sys.stderr)
    return f"{100 * len(wrong) / len(tests):.2f}%" if tests else "-"


def try_hedgerow(options: argparse.Namespace, model: Path, arguments: list[str],
                 tests: list[Test]) -> str:
    """The table's cells for one way of learning: errors, queries and seconds."""
    stats = model.with_suffix(".json")
    subprocess.run([options.hedgerow, "learn", "--quiet", "--failures", model.parent / "failures",
                    "--stats", stats, "-o", model, *arguments], check=True)
    tap = subprocess.run([options.hedgerow, "check", "--format", "tap", model, model.parent / "tests"],
                         capture_output=True, text=True, check=False)
    if tap.returncode not in (0, 1):
        sys.exit(tap.stderr)
    accepted = {Path(line.split(" - ", 1)[1]) for line in tap.stdout.splitlines()
                if line.startswith("ok ")}
    figures = json.loads(stats.read_text())
    rate = error_rate(model.name, tests, accepted, options.list)
    return f"{rate} | {figures['queries']:,} | {figures['seconds']:.1f}"


def files_rejected(options: argparse.Namespace, model: Path, held_out: list[Element]) -> str:
    """How many of the whole valid files that were no samples the model rejects."""
    folder = model.parent / "whole"
    folder.mkdir()
    for number, root in enumerate(held_out):
        (folder / f"{number:04}.xml").write_bytes(serialized(root))
    tap = subprocess.run([options.hedgerow, "check", "--format", "tap", model, folder],
                         capture_output=True, text=True, check=False)
    accepted = sum(line.startswith("ok ") for line in tap.stdout.splitlines())
    return f"{len(held_out) - accepted} of {len(held_out)}"


def try_trang(format_: Format, folder: Path, tests: list[Test]) -> str:
    if not shutil.which("trang"):
        return "absent"
    schema = folder / "trang.rng"
    subprocess.run(["trang", "-I", "xml", *sorted((folder / "samples").iterdir()), schema],
                   capture_output=True, check=True)
    accepts = schema_validator("--rng", schema, format_.root)
    return error_rate("trang", tests, {t.path for t in tests if accepts(t.path.read_bytes())}, False)


def measure(options: argparse.Namespace, format_: Format, folder: Path) -> str:
    try:
        accepts = format_.validator()
        roots = read_valid(format_.paths(), accepts)
    except (OSError, etree.DTDParseError, etree.RelaxNGParseError):
        roots = []
    if len(roots) < 2:
        return "its packages are not installed"
    random = Random(options.seed)
    random.shuffle(roots)
    half = min(MAX_SAMPLES, (len(roots) + 1) // 2)
    for part in ("samples", "tests"):
        (folder / part).mkdir(parents=True)
    for number, root in enumerate(roots[:half]):
        (folder / "samples" / f"{number:02}.xml").write_bytes(serialized(root))
    tests = make_tests(roots[half:], roots[:half], accepts, folder / "tests", random, options.tests)
    familiar = [test for test in tests if test.familiar]

    teacher, samples = format_.teacher(), [str(folder / "samples")]
    alone = "- | - | -"
    if format_.option != "--command":
        alone = try_hedgerow(options, folder / "alone.hrm", teacher, tests)
        samples.insert(0, "--no-hints")
    from_samples = try_hedgerow(options, folder / "samples.hrm", teacher + samples, familiar)
    valid = 100 * sum(test.valid for test in tests) // len(tests)
    return (f"{len(tests)} ({valid}%) | {alone} | {len(familiar)} | {from_samples} | "
            f"{files_rejected(options, folder / 'samples.hrm', roots[half:])} | "
            f"{try_trang(format_, folder, familiar)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", metavar="FORMAT",
                        help=f"any of: {', '.join(format_.name for format_ in FORMATS)}")
    parser.add_argument("--hedgerow", default="hedgerow", help="the program to measure")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tests", type=int, default=2000, help="documents for each format")
    parser.add_argument("--list", action="store_true",
                        help="name each misjudged file, and keep the files and models")
    options = parser.parse_args()
    if unknown := set(options.formats) - {format_.name for format_ in FORMATS}:
        parser.error(f"no such format: {', '.join(sorted(unknown))}")

    print("| format | tests (valid) | schema alone: wrong | queries | s "
          "| tests | from samples: wrong | queries | s | real files rejected | Trang: wrong |\n" + "|---" * 11 + "|")
    work = Path(tempfile.mkdtemp(prefix="hedgerow-accuracy-"))
    try:
        for format_ in FORMATS:
            if format_.name in options.formats or not options.formats:
                row = measure(options, format_, work / format_.name)
                print(f"| {format_.name} | {row} |", flush=True)
    finally:
        if not options.list:
            shutil.rmtree(work)


if __name__ == "__main__":
    main()
