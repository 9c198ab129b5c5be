# SPDX-License-Identifier: MIT
"""Small changes to documents, of the kinds that people make by mistake or on purpose."""

import copy
from collections.abc import Callable, Iterable
from random import Random

from lxml import etree

Element = etree._Element

ODD_VALUES = ["", " ", "0", "-1", "7", "1.5", "true", "two words", "x", "é", "99999999999"]


def elements(root: Element) -> list[Element]:
    return list(root.iter(etree.Element))


def names(root: Element) -> set[tuple[str, str]]:
    """Each element's name with "", and with each of its attributes' names."""
    return {(e.tag, name) for e in elements(root) for name in ["", *e.attrib]}


def excerpt(root: Element, random: Random, size: int) -> Element:
    """A copy with about `size` elements, made by thinning out runs of namesakes."""
    root = copy.deepcopy(root)
    for _ in range(12):
        if len(elements(root)) <= size:
            break
        for element in elements(root):
            before = element.getprevious()
            if before is not None and before.tag == element.tag and random.random() < 0.5:
                parent = element.getparent()
                parent.remove(random.choice([before, element]))
    return root


class Editor:
    """Makes one change to a document, with material from a set of others."""

    def __init__(self, sources: Iterable[Element], random: Random) -> None:
        self.random = random
        self.by_name: dict[str, list[Element]] = {}
        for root in sources:
            for element in elements(root):
                self.by_name.setdefault(element.tag, []).append(element)
        self.edits: list[Callable[[Element], None]] = [
            self.delete, self.repeat, self.move, self.rename, self.graft,
            self.drop_attribute, self.add_attribute, self.change_attribute, self.change_text,
        ]

    def edited(self, root: Element) -> tuple[str, Element]:
        """The name of a change, and a copy with it. Rare elements are chosen as often as others."""
        root = copy.deepcopy(root)
        tag = self.random.choice(sorted({element.tag for element in elements(root)}))
        edit = self.random.choice(self.edits)
        edit(self.random.choice(list(root.iter(tag))))
        return edit.__name__, root

    def donor(self, tag: str | None = None) -> Element:
        if tag is None or tag not in self.by_name:
            tag = self.random.choice(sorted(self.by_name))
        return self.random.choice(self.by_name[tag])

    def changed(self, value: str, seen: str | None) -> str:
        return self.random.choice([self.random.choice(ODD_VALUES), value + "x", value[:-1],
                                   value.upper(), seen or ""])

    def delete(self, element: Element) -> None:
        if element.getparent() is not None:
            element.getparent().remove(element)

    def repeat(self, element: Element) -> None:
        if element.getparent() is not None:
            element.addnext(copy.deepcopy(element))

    def move(self, element: Element) -> None:
        parent = element.getparent()
        if parent is not None:
            parent.insert(self.random.randrange(len(parent)), element)

    def rename(self, element: Element) -> None:
        element.tag = self.random.choice([self.donor().tag, element.tag + "s"])

    def graft(self, element: Element) -> None:
        element.insert(self.random.randint(0, len(element)), excerpt(self.donor(), self.random, 20))

    def drop_attribute(self, element: Element) -> None:
        if element.attrib:
            del element.attrib[self.random.choice(element.keys())]

    def add_attribute(self, element: Element) -> None:
        donor = self.donor(self.random.choice([element.tag, None]))
        element.set(*self.random.choice(donor.items() or [("unknown", "x")]))

    def change_attribute(self, element: Element) -> None:
        if element.attrib:
            name, value = self.random.choice(element.items())
            element.set(name, self.changed(value, self.donor(element.tag).get(name)))

    def change_text(self, element: Element) -> None:
        element.text = self.changed((element.text or "").strip(), self.donor(element.tag).text)
