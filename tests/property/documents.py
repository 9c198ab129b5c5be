# SPDX-License-Identifier: MIT
"""Documents made from the grammar that a schema was written from, and one-step edits of them.

The sampler pays no heed to keys, `block` or `abstract`, so that it meets them from both sides."""
import copy
import math

from lxml import etree

from datatypes import FAMILIES, PREFIXES
from grammars import ATTRIBUTES, OTHER, leaves, parts

XSI = "http://www.w3.org/2001/XMLSchema-instance"
NIL, TYPE = f"{{{XSI}}}nil", f"{{{XSI}}}type"
VALUES = [value for values in FAMILIES.values() for value in values]
BUILT_IN = ["xs:" + name for name in "anyType anySimpleType string token decimal int byte date".split()]


class Sampler:
    def __init__(self, grammar, rnd):
        self.grammar, self.rnd, self.definitions = grammar, rnd, grammar.definitions
        self.sizes = [math.inf] * len(self.definitions)
        for _ in self.sizes:
            self.sizes = [1 + self.size(own.content) for own in self.definitions]
        self.budget, self.ids = 0, []
        self.is_xsd = grammar.language == "xsd"
        self.prefixes = {} if grammar.language == "dtd" else {**PREFIXES, "i": XSI}
        self.prefixes.update({"t": grammar.namespace} if grammar.namespace else {})
        self.values = {}  # to try, by the name of an attribute or element
        self.types = BUILT_IN + [self.type_name(index) for index in range(len(self.definitions))]
        for own in self.definitions:
            for leaf in leaves(("seq", own.content, *own.attributes)):
                if leaf[0] in ("attr", "data"):
                    name, kind = leaf[1:3] if leaf[0] == "attr" else (own.name, leaf[1])
                    self.values.setdefault(name, []).extend(kind.values)
                    self.types += [self.qualified(inner.name) for inner in kind.closure()]

    def qualified(self, name):
        return "t:" + name if self.grammar.namespace and ":" not in name else name

    def type_name(self, index):
        own = self.definitions[index]
        return self.qualified(own.content[1].name if own.is_simple() else f"t{index}")

    def size(self, p):
        if p[0] == "elem":
            return self.sizes[p[1]]
        if p[0] == "rep":
            return p[1] and p[1] * self.size(p[3])
        return (min if p[0] == "alt" else sum)([self.size(part) for part in parts(p)])

    def value(self, kind, constraint=None):
        name = kind.name.replace("xs:", "")
        if name == "ID":
            self.ids.append(f"n{len(self.ids)}")
        if name.startswith("ID"):
            return self.ids[-1] if self.ids else "n0"  # the first ID, if one follows
        return constraint[1] if constraint and constraint[0] == "fixed" else self.rnd.choice(kind.members)

    def count(self, low, high, body):
        if self.budget <= 0 or self.size(body) == math.inf:
            return low
        if high and high > 1 and high * self.size(body) <= 400 and self.rnd.random() < 0.1:
            return high
        return self.rnd.randint(low, min(high or math.inf, low + 3))

    def wild_element(self):
        declared = [i for i, own in enumerate(self.definitions) if own.is_global and self.sizes[i] < 10]
        if declared and self.budget > 0 and self.rnd.random() < 0.4:
            return self.element(self.rnd.choice(declared))
        node = etree.Element(self.wild_name("extra"))
        if self.is_xsd and self.rnd.random() < 0.3:
            node.set(TYPE, "xs:int")
            node.text = self.rnd.choice("1x")
        return node

    def wild_name(self, local):
        return f"{{{self.rnd.choice([OTHER, '', self.grammar.namespace]) if self.is_xsd else OTHER}}}{local}"

    def expand(self, p):
        """The elements, strings and (name, value) attributes of one random match."""
        rnd, kind = self.rnd, p[0]
        if kind in ("elem", "any"):
            return [self.element(p[1]) if kind == "elem" else self.wild_element()]
        if kind == "attr":
            return [(p[1], self.value(*p[2:]))]
        if kind == "anyattr":
            return [(self.wild_name(rnd.choice(["extra", "shared"])), rnd.choice("11x"))] * (rnd.random() < 0.3)
        if kind in ("data", "text"):
            return [self.value(p[1]) if kind == "data" else "word"]
        if kind == "rep":
            return [item for _ in range(self.count(*p[1:])) for item in self.expand(p[3])]
        if kind == "alt":
            limit = 1000 if self.budget > 0 else self.size(p)
            return self.expand(rnd.choice([part for part in parts(p) if self.size(part) <= limit] or parts(p)))
        runs = [self.expand(part) for part in parts(p)]
        turns = [i for i, run in enumerate(runs) for _ in run]
        if kind == "all":
            rnd.shuffle(turns)
        return [runs[i].pop(0) for i in turns]

    def derived(self, index):
        """The definition itself, or one that derives from it in some steps."""
        heirs = [i for i, own in enumerate(self.definitions) if own.base == index and self.sizes[i] < 40]
        return self.derived(self.rnd.choice(heirs)) if heirs and self.budget > -20 and self.rnd.random() < 0.4 else index

    def element(self, index, is_root=False):
        named = index if is_root else self.derived(index)
        typed = self.derived(named)
        declared, own = self.definitions[named], self.definitions[typed]
        self.budget -= 1
        node = etree.Element(f"{{{self.grammar.namespace}}}{declared.name}", nsmap=self.prefixes if is_root else None)
        if typed != named:
            node.set(TYPE, self.type_name(typed))
        if "nillable" in declared.element and self.rnd.random() < 0.3:
            content = [(NIL, "true")]
        elif "fixed" in declared.element or ("default" in declared.element and self.rnd.random() < 0.3):
            content = [self.rnd.choice(["", declared.element.get("fixed", "")])]
        else:
            content = self.expand(own.content)
        for item in self.expand(("seq", *own.attributes)) + content:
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
        self.budget, self.ids = self.rnd.choice([2, 3, 5, 10, 20]), []
        root = self.element(0, is_root=True)
        if not self.ids:
            etree.strip_attributes(root, "to", "among")
        return root

    def other_value(self, name, value):
        near = self.values.get(etree.QName(name).localname) or VALUES
        # libxml2 trims xsi:type never, and a key's field only where the key selects it.
        is_misread = name == TYPE or name.startswith(("key", "unique"))
        return self.rnd.choice([*self.rnd.choices(near, k=4), self.rnd.choice(VALUES), value + "x", value[:-1],
                                value if is_misread and not self.grammar.quirks else f" {value} "])

    def edited(self, root, donor):
        """(kind of edit, edited copy), with material from the donor. The edit may change nothing."""
        rnd, root = self.rnd, copy.deepcopy(root)
        node, other = rnd.choice(list(root.iter())), rnd.choice(list(donor.iter()))
        kinds = ["graft", "text", "text", "add-attribute"] + ["type", "nil"] * self.is_xsd
        kinds += ["drop", "repeat", "move", "rename"] * (node is not root)
        kinds += ["drop-attribute", "value", "value", "value"] * bool(node.attrib)
        kind, parent = rnd.choice(kinds), node.getparent()
        barred = [f"{{{OTHER}}}barred"] * bool(self.prefixes)
        if kind == "graft":
            node.insert(rnd.randint(0, len(node)), copy.deepcopy(other))
        elif kind == "text":
            node.text = self.other_value(node.tag, node.text or "")
        elif kind == "add-attribute":
            node.set(*rnd.choice([*other.items(), (rnd.choice(ATTRIBUTES + barred), "1")]))
        elif kind == "type":
            node.set(TYPE, rnd.choice(self.types))
        elif kind == "nil":
            node.set(NIL, rnd.choice(["true", "false"]))
        elif kind == "drop":
            parent.remove(node)
        elif kind == "repeat":
            node.addnext(copy.deepcopy(node))
        elif kind == "move":
            parent.insert(rnd.randint(0, len(parent)), node)
        elif kind == "rename":
            node.tag = rnd.choice([other.tag, other.tag, node.tag + "x", *barred])
        elif kind == "drop-attribute":
            del node.attrib[rnd.choice(node.keys())]
        else:
            name, value = rnd.choice(node.items())
            node.set(name, self.other_value(name, value))
        return kind, root


def sample_documents(grammar, judge, rnd, count):
    """{text: (how it was made, whether it is valid)}; empty if no small valid document was found."""
    sampler, found = Sampler(grammar, rnd), {}

    def is_valid(origin, root):
        text = etree.tostring(root)
        if text not in found:
            try:
                found[text] = origin, judge(etree.fromstring(text))
            except etree.XMLSchemaValidateError:  # an internal error, and no verdict
                return False
        return found[text][1]

    made = (sampler.document() for _ in range(count // 4 if sampler.sizes[0] <= 40 else 0))
    valid = [root for root in made if is_valid("generated", root)]
    for _ in range(count - len(found) if valid else 0):
        is_valid(*sampler.edited(rnd.choice(valid), rnd.choice(valid)))
    return found if valid else {}
