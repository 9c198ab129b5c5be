# SPDX-License-Identifier: MIT
"""A kept-alive validator with the habits of real ones. Only its own text holds its vocabulary."""

import sys
import xml.etree.ElementTree as tree

LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"


def step_faults(step, strict):
    if "name" not in step.attrib:
        yield "attribute 'name' is missing"
    if strict and "owner" not in step.attrib:
        yield "a strict catalog needs an 'owner'"
    retries = step.get("retries", "0")
    if not (retries.isascii() and retries.isdigit()):
        yield "retries is no number"
    if strict and step.find("shortcut") is not None:
        yield "no shortcut in a strict catalog"


def recipe_faults(recipe, strict):
    languages = [title.get(LANGUAGE) for title in recipe.findall("title")]
    if None not in languages:
        yield "element 'title' is missing"
    if len(set(languages)) < len(languages):
        yield "title is repeated"
    names = [step.get("name") for step in recipe.findall("step")]
    if len(set(names)) < len(names):
        yield "name is taken"
    for step in recipe.findall("step"):
        yield from step_faults(step, strict)
        if step.get("after", names[0]) not in names:
            yield "no such step"
    if len(recipe.findall("yield")) > 1:
        yield "yield is repeated"


def faults(root):
    if root.tag != "catalog" or root.get("profile", "loose") not in ("loose", "strict"):
        yield "no catalog of a known profile"
    for recipe in root.findall("recipe"):
        yield from recipe_faults(recipe, root.get("profile") == "strict")


for line in sys.stdin:
    said = "; ".join(faults(tree.parse(line.rstrip("\n")).getroot()))
    print("reject " + said if said else "accept", flush=True)
