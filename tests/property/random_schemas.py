#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Learns a random schema for each seed, and compares the model with libxml2 on documents that it has no part in."""
import argparse
import collections
import itertools
import os
import pickle
import random
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

sys.dont_write_bytecode = True
from datatypes import FAMILY, built_in  # noqa: E402
from documents import sample_documents  # noqa: E402
from grammars import random_grammar  # noqa: E402
from schemas import schema_text, simpler_schemas, validator  # noqa: E402

LANGUAGES = ["dtd", "xsd", "rng", "xsd", "rng", "xsd"]  # by the seed's remainder


@dataclass
class Outcome:
    kind: str  # "right"; "admitted" for a wrong model with a caveat or an approximation; or a failure
    detail: str = ""
    document: bytes = None
    model: str = ""


def draw(language, seed, options):
    """A schema, and documents that libxml2 has labelled. It may crash or hang on one, and so gets a process."""
    for turn in itertools.count():
        reader, writer = os.pipe()
        if not (child := os.fork()):
            signal.setitimer(signal.ITIMER_PROF, 3)
            with open(writer, "wb") as pipe:
                pickle.dump(draw_here(language, random.Random(f"{language} {seed}" + "+" * turn), options), pipe)
            os._exit(0)
        os.close(writer)
        with open(reader, "rb") as pipe:
            drawn = pipe.read()
        status = os.waitpid(child, 0)[1]
        if not os.WIFSIGNALED(status):
            return pickle.loads(drawn)
        print(f"{language} {seed}: libxml2 ended on signal {os.WTERMSIG(status)}; drawing again", flush=True)


def draw_here(language, rnd, options):
    while True:
        grammar = random_grammar(language, rnd, options.quirks)
        schema = schema_text(grammar)
        judge = validator(language, schema)
        documents = sample_documents(grammar, judge, rnd, options.documents) if judge else {}
        # libxml2 misjudges some RELAX NG, such as a repeated interleave.
        misjudges = language == "rng" and ("generated", False) in documents.values()
        if len({valid for _, valid in documents.values()}) == 2 and (options.quirks or not misjudges):
            return schema, documents


def attempt(language, schema, documents, options):
    def hedgerow(*words):
        return subprocess.run([options.build / "hedgerow", *words, "--jobs", "1"], capture_output=True, text=True,
                              cwd=options.folder, timeout=options.timeout)

    names = {text: f"{number}.xml" for number, text in enumerate(documents)}
    for text, name in names.items():
        (options.folder / name).write_bytes(text)
    (options.folder / f"schema.{language}").write_text(schema, encoding="utf-8")
    samples = [names[text] for text in documents if documents[text] == ("generated", True)]
    try:
        learned = hedgerow("learn", f"--{language}", f"schema.{language}", "--root", "root", "-o", "model.hrm",
                           *(["--no-hints", *samples] if options.no_hints else []))
        if learned.returncode:
            return Outcome("learn-fails", f"exit {learned.returncode}: {learned.stderr.strip()[-300:]}")
        tap = hedgerow("check", "--format", "tap", "--max-errors", "1", "model.hrm", *names.values()).stdout
    except subprocess.TimeoutExpired:
        return Outcome("too-slow", f"more than {options.timeout} s")
    model = (options.folder / "model.hrm").read_text(encoding="utf-8")
    verdicts = [not refused for refused in re.findall(r"(?m)^(not )?ok \d+ - ", tap)]
    if len(verdicts) != len(documents):
        return Outcome("no-verdict", f"{len(verdicts)} verdicts for {len(documents)} documents", model=model)
    wrong = [text for text, verdict in zip(documents, verdicts) if verdict != documents[text][1]]
    if not wrong:
        return Outcome("right", model=model)
    text = min(wrong, key=len)
    origin, valid = documents[text]
    kind = "admitted" if re.search("<caveat|<approximation", model) else "rejects-valid" if valid else "accepts-invalid"
    return Outcome(kind, f"{len(wrong)} of {len(verdicts)} wrong, such as ({origin}) {text.decode()}", text, model)


def shrunk(language, schema, outcome, options):
    """A schema whose model misjudges the same document, and from which no single thing can be taken away."""
    for smaller in simpler_schemas(language, schema):
        if judge := validator(language, smaller):
            documents = {outcome.document: ("shrunk", judge(etree.fromstring(outcome.document)))}
            if (again := attempt(language, smaller, documents, options)).kind == outcome.kind:
                return shrunk(language, smaller, again, options)
    return schema, outcome


def run_seed(seed, options, remarks):
    language = options.language or LANGUAGES[seed % len(LANGUAGES)]
    schema, documents = draw(language, seed, options)
    outcome = attempt(language, schema, documents, options)
    remarks.update({f"{language} {kind}: {what}"
                    for kind, what in re.findall(r'<(departure|caveat|approximation) [^>]*what="(.*?)"', outcome.model)})
    if outcome.kind == "right":
        return outcome.kind
    if options.shrink and outcome.document:
        schema, outcome = shrunk(language, schema, outcome, options)
    print(f"{language} {seed}: {outcome.kind}: {outcome.detail[:600]}", flush=True)
    if options.save:
        options.save.mkdir(parents=True, exist_ok=True)
        for suffix, content in (language, schema.encode()), ("xml", outcome.document), ("hrm", outcome.model.encode()):
            if content:
                (options.save / f"{seed}.{suffix}").write_bytes(content)
    return outcome.kind


def seed_range(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("seeds", type=seed_range, nargs="+", help="N or FIRST-LAST")
    cli.add_argument("--language", choices=sorted(set(LANGUAGES)), help="default: the seed chooses")
    cli.add_argument("--build", type=lambda path: Path(path).resolve(), default=".", help="the build tree")
    cli.add_argument("--documents", type=int, default=200, help="for each schema")
    cli.add_argument("--timeout", type=float, default=120, help="seconds for each command")
    cli.add_argument("--no-hints", action="store_true", help="learn from the generated documents instead")
    cli.add_argument("--quirks", action="store_true", help="also draw what libxml2 misjudges erratically")
    cli.add_argument("--remarks", action="store_true", help="count the models' departures and caveats by kind")
    cli.add_argument("--save", type=Path, metavar="DIR", help="keep each wrong model there, with its schema")
    cli.add_argument("--shrink", action="store_true", help="make its schema as small as it gets")
    options = cli.parse_args()
    remarks = collections.Counter()
    for name in FAMILY:  # judged once, for all the processes that draw
        built_in(name)
    with tempfile.TemporaryDirectory() as folder:
        options.folder = Path(folder)
        kinds = collections.Counter(run_seed(seed, options, remarks) for seeds in options.seeds for seed in seeds)
    for remark, count in remarks.most_common() if options.remarks else []:
        print(f"{count:6} {remark}")
    right, admitted = kinds.pop("right", 0), kinds.pop("admitted", 0)
    print(f"{right} right, {admitted} wrong with a caveat, {sum(kinds.values())} failed")
    return int(bool(kinds))


if __name__ == "__main__":
    sys.exit(main())
