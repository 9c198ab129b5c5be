# SPDX-License-Identifier: MIT
"""Random grammars, each within what one schema language can say.

A pattern is a tuple:
    ("empty",)  ("text",)  ("data", TYPE)  ("attr", NAME, TYPE)  ("elem", INDEX)  ("any",)
    ("seq", PATTERN...)  ("alt", PATTERN...)  ("all", PATTERN...)  ("rep", LOW, HIGH, PATTERN)
HIGH is None for no bound. TYPE is a key of TYPES, or a tuple of literals.
"""
from dataclasses import dataclass, replace

EMPTY = ("empty",)
COMPOUND = ("seq", "alt", "all")
ELEMENTS = "part item note link head body list cell mark unit".split()
ATTRIBUTES = "kind name size mode lang when".split()
LITERALS = "red green blue on off auto x1".split()

# The built-in type, its facets, and some of its values. A DTD has those in capitals.
TYPES = {
    "string": ("string", {}, ["word", "two words", "", "été"]),
    "int": ("int", {}, ["0", "-7", "2147483647"]),
    "range": ("integer", {"minInclusive": "3", "maxInclusive": "40"}, ["3", "17", "40"]),
    "price": ("decimal", {"minExclusive": "0", "maxExclusive": "90.5"}, ["0.25", "12", "90.4"]),
    "boolean": ("boolean", {}, ["true", "false", "0", "1"]),
    "date": ("date", {}, ["2021-03-04", "1999-12-31Z"]),
    "short": ("string", {"minLength": "2", "maxLength": "5"}, ["ab", "a b", "hello"]),
    "code": ("string", {"pattern": "[A-Z]{2}-[0-9]+"}, ["AB-1", "ZZ-2048"]),
    "name": ("NCName", {}, ["a", "x.y", "_1"]),
    "CDATA": ("string", {}, ["word", "two words", ""]),
    "NMTOKEN": ("NMTOKEN", {}, ["a", "1", "x.y"]),
    "NMTOKENS": ("NMTOKENS", {}, ["a", "a b 3"]),
    "ID": ("ID", {}, []),
    "IDREF": ("IDREF", {}, []),
}


@dataclass(frozen=True)
class Definition:
    name: str
    attributes: tuple
    content: tuple
    nillable: bool = False


@dataclass(frozen=True)
class Grammar:
    """The first definition is the root's."""

    language: str
    namespace: str
    definitions: tuple

    def with_definition(self, index, **changes):
        changed = replace(self.definitions[index], **changes)
        return replace(self, definitions=(*self.definitions[:index], changed, *self.definitions[index + 1:]))

    def reachable(self):
        found = [0]
        for index in found:
            for leaf in leaves(self.definitions[index].content):
                if leaf[0] == "elem" and leaf[1] not in found:
                    found.append(leaf[1])
        return sorted(found)


def parts(pattern):
    return pattern[1:] if pattern[0] in COMPOUND else pattern[3:] if pattern[0] == "rep" else ()


def leaves(pattern):
    return [leaf for part in parts(pattern) for leaf in leaves(part)] if parts(pattern) else [pattern]


def optional(pattern):
    return ("rep", 0, 1, pattern)


class Maker:
    def __init__(self, language, rnd):
        self.language, self.rnd = language, rnd
        count = rnd.randint(3, 9)
        names = rnd.sample(ELEMENTS, count)
        if language != "dtd":
            names = [rnd.choice(names[:i]) if i > 1 and rnd.random() < 0.25 else n for i, n in enumerate(names)]
        self.names = ["root", *names[1:]]

    def datatype(self):
        if self.rnd.random() < 0.3:
            return tuple(self.rnd.sample(LITERALS, self.rnd.randint(1, 3)))
        return self.rnd.choice([t for t in TYPES if t.isupper() == (self.language == "dtd") and t != "ID"])

    def attribute(self, name):
        kind = self.datatype()
        # As in real formats, an attribute that holds references does so wherever it stands.
        attribute = ("attr", "to-" + name if kind == "IDREF" else name, kind)
        return attribute if kind != "IDREF" and self.rnd.random() < 0.35 else optional(attribute)

    def repeated(self, pattern):
        counts = [(0, 1), (0, 1), (0, None), (1, None)]
        if self.language == "xsd" and pattern[0] == "elem":
            counts += [(2, 5), (0, 3)]
        return ("rep", *self.rnd.choice(counts), pattern) if self.rnd.random() < 0.55 else pattern

    def particle(self, children):
        if len(children) == 1:
            return self.repeated(children[0])
        kind = self.rnd.choice(["seq", "seq", "alt"] + ["all"] * (self.language == "rng"))
        cuts = sorted(self.rnd.sample(range(1, len(children)), self.rnd.randint(1, min(3, len(children) - 1))))
        group = (kind, *(self.particle(children[a:b]) for a, b in zip([0, *cuts], [*cuts, None])))
        return self.repeated(group) if self.rnd.random() < 0.5 else group

    def children(self, index):
        """Mostly later definitions, so that documents can end."""
        later = list(range(index + 1, len(self.names)))
        chosen = self.rnd.sample(later, self.rnd.randint(min(len(later), 1 + (index == 0)), min(len(later), 5)))
        if self.rnd.random() < 0.25:
            chosen.append(self.rnd.randrange(len(self.names)))
        self.rnd.shuffle(chosen)
        if self.language == "xsd":  # one name has one type within a content model
            same = {self.names[i]: i for i in chosen}
            chosen = [same[self.names[i]] for i in chosen]
        return [("elem", i) for i in chosen]

    def depending(self, index, name):
        """Content and further attributes that an attribute's value decides."""
        def branch(value):
            children = self.children(index)[:2]
            extra = self.attribute("extra") if self.rnd.random() < 0.5 else EMPTY
            return ("seq", ("attr", name, (value,)), extra, self.particle(children) if children else EMPTY)
        return ("alt", *map(branch, self.rnd.sample(LITERALS, self.rnd.randint(2, 3))))

    def content(self, index):
        rnd, children = self.rnd, self.children(index)
        if not children or (index and rnd.random() < 0.3):
            return rnd.choice([EMPTY, ("text",) if self.language == "dtd" else ("data", self.datatype())])
        style = rnd.random()
        if style < 0.12:
            return ("rep", 0, None, ("alt", ("text",), *dict.fromkeys(children)))
        if style < 0.3 and self.language == "xsd":
            return ("all", *(optional(c) if rnd.random() < 0.6 else c for c in children))
        if style < 0.3 and self.language == "rng":
            return self.depending(index, "type")
        model = self.particle(children)
        return ("seq", model, self.repeated(("any",))) if style > 0.9 and self.language != "dtd" else model

    def definition(self, index):
        attributes = [self.attribute(n) for n in self.rnd.sample(ATTRIBUTES, self.rnd.choice([0, 0, 1, 2, 3]))]
        if self.language == "rng" and len(attributes) > 1 and self.rnd.random() < 0.4:
            attributes[:2] = [(self.rnd.choice(["alt", "seq"]), *attributes[:2])]
            attributes[0] = optional(attributes[0]) if self.rnd.random() < 0.5 else attributes[0]
        if self.language == "dtd" and self.rnd.random() < 0.25:
            attributes.append(optional(("attr", "id", "ID")))
        return Definition(self.names[index], ("seq", *attributes) if attributes else EMPTY, self.content(index),
                          self.language == "xsd" and self.rnd.random() < 0.08)


def random_grammar(language, rnd):
    """It may be one that the validator refuses, such as a non-deterministic one."""
    maker = Maker(language, rnd)
    namespace = "urn:example:format" if language != "dtd" and rnd.random() < 0.4 else ""
    return Grammar(language, namespace, tuple(map(maker.definition, range(len(maker.names)))))


def simpler_patterns(pattern):
    if pattern != EMPTY:
        yield EMPTY
    inner = parts(pattern)
    head = pattern[:len(pattern) - len(inner)]
    yield from inner
    for i, part in enumerate(inner):
        if len(inner) > 2:
            yield (*head, *inner[:i], *inner[i + 1:])
        for simpler in simpler_patterns(part):
            if simpler != EMPTY:
                yield (*head, *inner[:i], simpler, *inner[i + 1:])


def simpler_grammars(grammar):
    """Grammars that are one step simpler, the boldest steps first."""
    for index in grammar.reachable()[1:]:
        own = grammar.definitions[index]
        if ("elem", 0) not in leaves(own.content) and len(grammar.reachable()) > 1:
            root = grammar.with_definition(0, attributes=own.attributes, content=own.content)
            if len(root.reachable()) < len(grammar.reachable()):
                yield root
    if grammar.namespace:
        yield replace(grammar, namespace="")
    for index in grammar.reachable():
        own = grammar.definitions[index]
        if own.nillable:
            yield grammar.with_definition(index, nillable=False)
        for field in ("content", "attributes"):
            for simpler in simpler_patterns(getattr(own, field)):
                yield grammar.with_definition(index, **{field: simpler})
