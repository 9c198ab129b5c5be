# SPDX-License-Identifier: MIT
"""Documents made from the grammar that a schema was written from, and one-step edits of them."""
import copy
import math

from lxml import etree

from grammars import ATTRIBUTES, LITERALS, TYPES, parts

NIL = "{http://www.w3.org/2001/XMLSchema-instance}nil"
FOREIGN = "{urn:example:other}extra"
VALUES = ["", "2", "41", "-1", "90.5", "2147483648", "2021-02-30", "A-1", "toolong", *LITERALS,
          *(value for _, _, values in TYPES.values() for value in values)]


class Sampler:
    def __init__(self, grammar, rnd):
        self.grammar, self.rnd = grammar, rnd
        self.sizes = [math.inf] * len(grammar.definitions)
        for _ in self.sizes:
            self.sizes = [1 + self.size(own.content) for own in grammar.definitions]
        self.budget, self.ids = 0, []

    def size(self, p):
        if p[0] == "elem":
            return self.sizes[p[1]]
        if p[0] == "rep":
            return p[1] and p[1] * self.size(p[3])
        return (min if p[0] == "alt" else sum)([self.size(part) for part in parts(p)])

    def value(self, kind):
        if kind == "ID":
            self.ids.append(f"n{len(self.ids)}")
        if kind in ("ID", "IDREF"):
            return self.ids[-1] if self.ids else "n0"  # the first ID, if one follows
        return self.rnd.choice(TYPES[kind][2] if kind in TYPES else kind)

    def expand(self, p):
        """The elements, strings and (name, value) attributes of one random match."""
        rnd, kind = self.rnd, p[0]
        if kind == "elem":
            return [self.element(p[1])]
        if kind == "any":
            return [etree.Element(FOREIGN)]
        if kind == "attr":
            return [(p[1], self.value(p[2]))]
        if kind in ("data", "text"):
            return [self.value(p[1] if kind == "data" else "string")]
        if kind == "rep":
            room = self.budget > 0 and self.size(p[3]) < math.inf
            count = rnd.randint(p[1], p[2] or p[1] + 3) if room else p[1]
            return [item for _ in range(count) for item in self.expand(p[3])]
        if kind == "alt":
            limit = 1000 if self.budget > 0 else self.size(p)
            return self.expand(rnd.choice([part for part in parts(p) if self.size(part) <= limit]))
        runs = [self.expand(part) for part in parts(p)]
        turns = [i for i, run in enumerate(runs) for _ in run]
        if kind == "all":
            rnd.shuffle(turns)
        return [runs[i].pop(0) for i in turns]

    def element(self, index):
        own, space = self.grammar.definitions[index], self.grammar.namespace
        self.budget -= 1
        node = etree.Element(f"{{{space}}}{own.name}", nsmap={None: space} if space else None)
        nil = own.nillable and self.rnd.random() < 0.3
        for item in self.expand(own.attributes) + ([(NIL, "true")] if nil else self.expand(own.content)):
            if isinstance(item, tuple):
                node.set(*item)
            elif not isinstance(item, str):
                node.append(item)
            elif len(node):
                node[-1].tail = (node[-1].tail or "") + item
            else:
                node.text = (node.text or "") + item
        return node

    def document(self):
        self.budget, self.ids = self.rnd.choice([2, 5, 10, 20]), []
        root = self.element(0)
        if not self.ids:
            etree.strip_attributes(root, *("to-" + name for name in ATTRIBUTES))
        return root


def edited(root, donor, rnd):
    """(kind of edit, edited copy), with material from the donor. The edit may change nothing."""
    root = copy.deepcopy(root)
    node, other = rnd.choice(list(root.iter())), rnd.choice(list(donor.iter()))
    kinds = ["graft", "text", "add-attribute"]
    kinds += ["drop", "repeat", "move", "rename"] * (node is not root) + ["drop-attribute", "value"] * bool(node.attrib)
    kind, parent = rnd.choice(kinds), node.getparent()
    if kind == "graft":
        node.insert(rnd.randint(0, len(node)), copy.deepcopy(other))
    elif kind == "text":
        node.text = rnd.choice(VALUES)
    elif kind == "add-attribute":
        node.set(*rnd.choice(other.items() or [(rnd.choice(ATTRIBUTES), "1")]))
    elif kind == "drop":
        parent.remove(node)
    elif kind == "repeat":
        node.addnext(copy.deepcopy(node))
    elif kind == "move":
        parent.insert(rnd.randint(0, len(parent)), node)
    elif kind == "rename":
        node.tag = rnd.choice([other.tag, other.tag, node.tag + "x"])
    elif kind == "drop-attribute":
        del node.attrib[rnd.choice(node.keys())]
    else:
        name, value = rnd.choice(node.items())
        node.set(name, rnd.choice([rnd.choice(VALUES), rnd.choice(VALUES), value + "x", value[:-1]]))
    return kind, root


def sample_documents(grammar, rnd, count):
    """{text: how it was made}; empty if the grammar has no small document."""
    sampler = Sampler(grammar, rnd)
    if sampler.sizes[0] > 40:
        return {}
    made = [sampler.document() for _ in range(max(count // 4, 1))]
    found = {etree.tostring(root): "generated" for root in made}
    for _ in range(count - len(made)):
        kind, root = edited(rnd.choice(made), rnd.choice(made), rnd)
        found.setdefault(etree.tostring(root), kind)
    return found
