#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Learns random schemas, and compares each model with libxml2 on documents that the model has no part in."""
import argparse
import random
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

sys.dont_write_bytecode = True
from lxml import etree

from documents import sample_documents
from grammars import random_grammar, simpler_grammars
from schemas import schema_text, validator

PLUGINS = {"dtd": "dtd", "xsd": "xsd", "rng": "relaxng"}


@dataclass
class Fault:
    kind: str
    detail: str


class Trial:
    """One grammar, with its schema in a folder and documents that libxml2 has labelled."""

    def __init__(self, grammar, seed, options):
        self.grammar, self.options = grammar, options
        self.judge = validator(grammar)
        self.origins = sample_documents(grammar, random.Random(seed), options.documents) if self.judge else {}
        self.valid = {text: self.accepts(text) for text in self.origins}

    def accepts(self, text):
        return bool(self.judge.validate(etree.fromstring(text)))

    def is_usable(self):
        """libxml2 misjudges some grammars, such as a repeated interleave. Those are left out unless asked for."""
        faithful = all(self.valid[text] for text, origin in self.origins.items() if origin == "generated")
        return len(set(self.valid.values())) == 2 and (faithful or self.options.quirks)

    def run(self, *words, stdin=None):
        return subprocess.run(words, input=stdin, capture_output=True, text=True, cwd=self.folder,
                              timeout=self.options.timeout)

    def compare(self, verdicts):
        if len(verdicts) != len(self.valid):
            return Fault("no-verdict", f"{len(verdicts)} verdicts for {len(self.valid)} documents")
        wrong = [text for text, verdict in zip(self.valid, verdicts) if verdict != self.valid[text]]
        if not wrong:
            return None
        text = min(wrong, key=len)
        return Fault("rejects-valid" if self.valid[text] else "accepts-invalid",
                     f"{len(wrong)} of {len(verdicts)} wrong, such as ({self.origins[text]}) {text.decode()}")

    def test_model(self, schema):
        hedgerow, names = self.options.build / "hedgerow", [f"{i}.xml" for i in range(len(self.valid))]
        for name, text in zip(names, self.valid):
            (self.folder / name).write_bytes(text)
        samples = [name for name, origin, valid in zip(names, self.origins.values(), self.valid.values())
                   if valid and origin == "generated"]
        learned = self.run(hedgerow, "learn", f"--{self.grammar.language}", schema, "--root", "root", "-o", "model.hrm",
                           *(["--no-hints", *samples] if self.options.no_hints else []))
        if learned.returncode:
            return Fault("learn-fails", f"exit {learned.returncode}: {learned.stderr.strip()[-300:]}")
        tap = self.run(hedgerow, "check", "--format", "tap", "model.hrm", *names).stdout
        return self.compare([not refused for refused in re.findall(r"(?m)^(not )?ok \d+ - ", tap)])

    def test_plugin(self, schema):
        build, language = self.options.build, self.grammar.language
        probe = [build / "tests/schemas/probe", build / f"plugins/.libs/{PLUGINS[language]}.so", schema]
        hinted = re.findall(r"(?m)^(?:accept|reject|failed) (.*)", self.run(*probe, "hints", "root").stdout)
        refused = [text for text in hinted if not self.accepts(text)]
        if refused or not hinted:
            return Fault("invalid-hint", f"{len(refused)} of {len(hinted)}, such as {min(refused, key=len, default='')}")
        unshown = vocabulary(text for text in self.valid if self.valid[text] and self.origins[text] == "generated")
        if unshown := unshown - vocabulary(hinted):
            return Fault("missing-hint", f"no hinted document shows {min(unshown)}")
        lines = self.run(*probe, "judge", *["literal"] * (language == "dtd"), stdin=b"\n".join(self.valid).decode())
        return self.compare([line.startswith("accept") for line in lines.stdout.splitlines()])

    def fault(self):
        with tempfile.TemporaryDirectory() as folder:
            self.folder, schema = Path(folder), f"schema.{self.grammar.language}"
            (self.folder / schema).write_text(schema_text(self.grammar))
            try:
                return self.test_plugin(schema) if self.options.plugins else self.test_model(schema)
            except subprocess.TimeoutExpired:
                return Fault("too-slow", f"more than {self.options.timeout} s")


def vocabulary(texts):
    """Each (element, child or attribute) that the documents show, but for what a wildcard matches."""
    nodes = [node for text in texts for node in etree.fromstring(text).iter()]
    return {(node.tag, name) for node in nodes for name in [*node.keys(), *(child.tag for child in node)]
            if "urn:example:other" not in name}


def first_usable(language, seed, options):
    rnd = random.Random(f"{language} {seed}")
    while not (trial := Trial(random_grammar(language, rnd), seed, options)).is_usable():
        pass
    return trial


def shrunk(trial, fault, seed):
    """A grammar with the same kind of fault, from which no single step can be taken away."""
    for grammar in simpler_grammars(trial.grammar):
        smaller = Trial(grammar, seed, trial.options)
        if smaller.is_usable() and (again := smaller.fault()) and again.kind == fault.kind:
            return shrunk(smaller, again, seed)
    return trial, fault


def seed_range(text):
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("seeds", type=seed_range, help="N or FIRST-LAST")
    cli.add_argument("--language", choices=PLUGINS, action="append", help="default: all three")
    cli.add_argument("--build", type=lambda path: Path(path).resolve(), default=".", help="the build tree")
    cli.add_argument("--documents", type=int, default=400, help="for each schema")
    cli.add_argument("--timeout", type=float, default=120, help="seconds for each command")
    cli.add_argument("--no-hints", action="store_true", help="learn from the generated documents instead")
    cli.add_argument("--quirks", action="store_true", help="also take schemas that libxml2 is seen to misjudge")
    cli.add_argument("--plugins", action="store_true", help="test the plugins' verdicts and hints, and learn nothing")
    cli.add_argument("--save", type=Path, metavar="DIR", help="keep each failing schema there")
    cli.add_argument("--shrink", action="store_true", help="make a failing schema as small as it gets")
    options = cli.parse_args()
    cases = [(language, seed) for seed in options.seeds for language in options.language or PLUGINS]
    failures = 0
    for language, seed in cases:
        trial = first_usable(language, seed, options)
        if not (fault := trial.fault()):
            continue
        failures += 1
        if options.shrink:
            trial, fault = shrunk(trial, fault, seed)
        print(f"{language} {seed}: {fault.kind}: {fault.detail}", flush=True)
        if options.save:
            options.save.mkdir(parents=True, exist_ok=True)
            (options.save / f"{fault.kind}-{seed}.{language}").write_text(schema_text(trial.grammar))
            (options.save / f"{fault.kind}-{seed}.{language}.txt").write_text(fault.detail + "\n")
    print(f"{len(cases) - failures} of {len(cases)} schemas passed")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
