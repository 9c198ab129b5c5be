#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Edits a random schema for each seed, and checks the verdicts and witnesses of `hedgerow diff` against libxml2."""
import argparse
import collections
import concurrent.futures
import copy
import json
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from lxml import etree

sys.dont_write_bytecode = True
from documents import sample_documents  # noqa: E402
from grammars import random_grammar  # noqa: E402
from schemas import schema_text, validator  # noqa: E402

LANGUAGES = ["dtd", "xsd", "rng", "xsd"]  # by the seed's remainder
# Any of a row may replace another: in a DTD as a word, and otherwise as an element's name or an attribute's value.
ALTERNATIVES = [row.split() for row in [
    "sequence choice all", "group choice interleave", "optional zeroOrMore oneOrMore", "extension restriction",
    "unique key", "minInclusive minExclusive", "maxInclusive maxExclusive", "length minLength maxLength",
    "strict lax skip", "##any ##other ##local", "optional required prohibited", "true false", "0 1 2 3 40 unbounded",
    "xs:string xs:token xs:NCName xs:ID xs:int xs:integer xs:decimal xs:double xs:date", "string token int NCName",
    "CDATA NMTOKEN NMTOKENS ID IDREF IDREFS", "#REQUIRED #IMPLIED", "? * +", ", |", "EMPTY ANY (#PCDATA)"]]
ADDITIONS = [("minOccurs", "0"), ("minOccurs", "2"), ("maxOccurs", "3"), ("maxOccurs", "unbounded"),
             ("use", "required"), ("nillable", "true"), ("abstract", "true"), ("mixed", "true"), ("block", "#all"),
             ("fixed", "1"), ("default", "1"), ("form", "qualified"), ("form", "unqualified")]


def other_than(word, rnd, peers):
    if re.fullmatch(r"-?\d+", word) and rnd.random() < 0.6:
        return str(int(word) + rnd.choice([-1, 1]))
    rows = [row for row in ALTERNATIVES if word in row]
    return rnd.choice(rnd.choice(rows) if rows and rnd.random() < 0.8 else peers + [word + "x"])


def edited_dtd(text, rnd):
    words = re.split(r"(\(#PCDATA\)|[#\w.:-]+|[?*+,|])", text)
    at = rnd.randrange(1, len(words), 2)
    words[at] = rnd.choice(["", words[at] + rnd.choice("?*+"), *[other_than(words[at], rnd, words[1::2])] * 3])
    return "".join(words)


def edited_xml(text, rnd):
    root = etree.fromstring(text)
    nodes = list(root.iterdescendants(etree.Element))
    node = rnd.choice(nodes)
    parent, name = node.getparent(), etree.QName(node)
    step = rnd.choice(["drop", "copy", "move", "retag", "add"] + ["unset", "set", "set", "set"] * bool(node.attrib))
    if step == "drop":
        parent.remove(node)
    elif step == "copy":
        node.addnext(copy.deepcopy(rnd.choice([peer for peer in nodes if peer.tag == node.tag])))
    elif step == "move":
        parent.insert(rnd.randrange(len(parent)), node)
    elif step == "retag":
        tags = [tag for row in ALTERNATIVES[:8] if name.localname in row for tag in row]
        node.tag = etree.QName(name.namespace, rnd.choice(tags or [name.localname]))
    elif step == "add" and not len(node) and node.text:
        node.text = other_than(node.text, rnd, [])
    elif step == "add":
        node.set(*rnd.choice(ADDITIONS))
    elif step == "unset":
        del node.attrib[rnd.choice(node.keys())]
    else:
        key = rnd.choice(node.keys())
        node.set(key, other_than(node.get(key), rnd, [peer.get(key) for peer in nodes if peer.get(key)]))
    return etree.tostring(root, encoding="unicode")


def draw(language, rnd, count):
    """A schema, and documents that libxml2 has labelled by it."""
    while True:
        grammar = random_grammar(language, rnd)
        schema = schema_text(grammar)
        judge = validator(language, schema)
        documents = sample_documents(grammar, judge, rnd, count) if judge else {}
        # libxml2 misjudges some RELAX NG, such as a repeated interleave.
        if documents and not (language == "rng" and ("generated", False) in documents.values()):
            return schema, [text for text in documents if etree.QName(etree.fromstring(text)).localname == "root"]


def edit(language, schema, rnd):
    while True:
        text = (edited_dtd if language == "dtd" else edited_xml)(schema, rnd)
        if text.split() != schema.split() and validator(language, text):
            return text


def trimmed(document):
    root = etree.fromstring(document)
    for node in root.iter():
        node.text = node.text and node.text.strip()
        node.attrib.update({name: value.strip() for name, value in node.items()})
    return etree.tostring(root)


def outcome(language, texts, documents, options):
    """(kind, detail). Only "right", "undecided" and "padded" pass."""
    def only(side, document):
        """A tree keeps the IDs that a validator found in it, so each gets its own."""
        return all(judge(etree.fromstring(document)) == (name == side) for name, judge in judges.items())

    names = [f"old.{language}", f"new.{language}"]
    judges = {side: validator(language, text) for side, text in zip(("old", "new"), texts)}
    for name, text in zip(names, texts):
        (options.folder / name).write_text(text, encoding="utf-8")
    run = subprocess.run([options.build / "hedgerow", "diff", "--format", "json", "--root", "root", "--max-time", "30",
                          *names], capture_output=True, text=True, cwd=options.folder)
    if "it allows no document" in run.stderr:
        return "undecided", "a version has no root"
    if not run.stdout:
        return "fails", f"exit {run.returncode}: {run.stderr.strip()[-300:]}"
    report = json.loads(run.stdout)
    for change in report["changes"]:
        if change["witness"] and not only(change["side"], change["witness"]):
            return "false-witness", change["witness"]
    padded = False
    for side in judges:
        proofs = [change for change in report["changes"] if change["witness"] or change["described"]]
        if report["verdicts"][side] == "beyond" and not proofs:
            return "unproved", side
        for document in documents if report["verdicts"][side] == "within" else []:
            if only(side, document) and (language != "xsd" or only(side, trimmed(document))):
                return "missed", f"only {side} accepts {document.decode()}"
            padded |= only(side, document)
    if padded:
        return "padded", "libxml2 differs only on white space around a value, which diff may leave aside"
    doubts = [change["summary"] for change in report["changes"] if change["impact"] == "undecided"]
    return ("undecided", doubts[0]) if "undecided" in report["verdicts"].values() else ("right", "")


def try_seed(seed, options):
    tally = collections.Counter()
    language, rnd = LANGUAGES[seed % len(LANGUAGES)], random.Random(seed)
    schema, documents = draw(language, rnd, options.documents)
    for number in range(options.edits):
        texts = [schema, edit(language, schema, rnd)]
        with tempfile.TemporaryDirectory() as folder:
            options.folder = Path(folder)
            kind, detail = outcome(language, texts, documents, options)
        tally[kind] += 1
        if kind != "right":
            print(f"{language} {seed}.{number}: {kind}: {detail}", flush=True)
        for side, text in zip(("old", "new"), texts) if options.save and kind != "right" else []:
            options.save.mkdir(parents=True, exist_ok=True)
            (options.save / f"{seed}.{number}-{side}.{language}").write_text(text, encoding="utf-8")
    return tally


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("seeds", help="N or FIRST-LAST")
    cli.add_argument("--build", type=lambda path: Path(path).resolve(), default=".", help="the build tree")
    cli.add_argument("--edits", type=int, default=10, help="of each schema")
    cli.add_argument("--documents", type=int, default=400, help="for each schema")
    cli.add_argument("--save", type=Path, metavar="DIR", help="keep each pair that is not right there")
    options = cli.parse_args()
    first, _, last = options.seeds.partition("-")
    tally = collections.Counter()
    for seed in range(int(first), int(last or first) + 1):
        # libxml2 crashes on a few random schemas, so each seed has a process of its own.
        with concurrent.futures.ProcessPoolExecutor(1) as pool:
            try:
                tally += pool.submit(try_seed, seed, options).result()
            except concurrent.futures.BrokenExecutor:
                print(f"{seed}: left out, as libxml2 crashed in this script", flush=True)
    print(", ".join(f"{count} {kind}" for kind, count in tally.most_common()))
    return int(not tally or bool(set(tally) - {"right", "undecided", "padded"}))


if __name__ == "__main__":
    sys.exit(main())
