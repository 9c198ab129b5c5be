# SPDX-License-Identifier: MIT
"""Random grammars, each within what one schema language can say.

A pattern is a tuple:
    ("empty",)  ("text",)  ("data", TYPE)  ("elem", INDEX)  ("any", NAMESPACES, PROCESSING)
    ("attr", NAME, TYPE, CONSTRAINT)  ("anyattr", NAMESPACES, PROCESSING)
    ("seq", PATTERN...)  ("alt", PATTERN...)  ("all", PATTERN...)  ("rep", LOW, HIGH, PATTERN)
HIGH is None for no bound. A CONSTRAINT is None, ("default", VALUE) or ("fixed", VALUE).
"""
from dataclasses import dataclass, field

from datatypes import KEYWORDS, TypeMaker, built_in, plain

EMPTY = ("empty",)
COMPOUND = ("seq", "alt", "all")
ELEMENTS = "part item note link head body list cell mark unit".split()
ATTRIBUTES = "kind name size mode lang when".split()
OTHER = "urn:example:other"
BLOCKS = ["extension", "restriction", "#all"]


@dataclass
class Definition:
    """An element with a type of its own. All but the first three members are XML Schema's."""

    name: str
    attributes: list
    content: tuple
    element: dict = field(default_factory=dict)  # attributes of the element's declaration
    type: dict = field(default_factory=dict)  # and of its type's definition
    is_global: bool = False
    base: int = None
    method: str = None
    own: tuple = None  # of an extension, the attributes and the content that it adds
    keys: list = field(default_factory=list)  # each (kind, name, referred name, selector, fields)

    def is_simple(self):
        return self.content[0] == "data" and not self.attributes and not self.type and self.method != "extension"


@dataclass
class Grammar:
    """The first definition is the root's."""

    language: str
    namespace: str
    definitions: list
    shared: tuple  # a global attribute, for wildcards to find
    quirks: bool  # also try what libxml2 is known to misjudge in ways that no model can follow


def parts(pattern):
    return pattern[1:] if pattern[0] in COMPOUND else pattern[3:] if pattern[0] == "rep" else ()


def leaves(pattern):
    return [leaf for part in parts(pattern) for leaf in leaves(part)] if parts(pattern) else [pattern]


def optional(pattern):
    return ("rep", 0, 1, pattern)


class Maker:
    def __init__(self, language, rnd, quirks):
        self.language, self.rnd, self.types = language, rnd, TypeMaker(language, rnd, quirks)
        names = rnd.sample(ELEMENTS, rnd.randint(3, 7))
        if language != "dtd":
            names = [rnd.choice(names[:i]) if i > 1 and rnd.random() < 0.2 else n for i, n in enumerate(names)]
        self.names = ["root", *names[1:]]

    def chance(self, probability, *languages):
        return (not languages or self.language in languages) and self.rnd.random() < probability

    def constraint(self, kind):
        if not self.chance(0.25, "dtd", "xsd"):
            return None
        return self.rnd.choice(["default", "fixed"]), self.rnd.choice(kind.members)

    def attribute(self, name):
        kind = self.types.draw()
        attribute = ("attr", name, kind, self.constraint(kind))
        return attribute if not attribute[3] and self.chance(0.35) else optional(attribute)

    def wildcard(self, kind):
        spaces = ["##other", OTHER] + ["##any", "##local", "##targetNamespace"] * (self.language == "xsd")
        return kind, self.rnd.choice(spaces), self.rnd.choice(["strict", "lax", "skip"])

    def repeated(self, pattern):
        counts = [(0, 1), (0, 1), (0, None), (1, None)]
        if self.language == "xsd":
            counts += [(2, 5), (0, 3), (2, None), (0, self.rnd.choice([8, 40, 200]))]
        return ("rep", *self.rnd.choice(counts), pattern) if self.chance(0.55) else pattern

    def particle(self, children):
        if len(children) == 1:
            return self.repeated(children[0])
        kind = self.rnd.choice(["seq", "seq", "alt"] + ["all"] * (self.language == "rng"))
        cuts = sorted(self.rnd.sample(range(1, len(children)), self.rnd.randint(1, min(3, len(children) - 1))))
        group = (kind, *(self.particle(children[a:b]) for a, b in zip([0, *cuts], [*cuts, None])))
        return self.repeated(group) if self.chance(0.5) else group

    def children(self, index):
        """Mostly later definitions, so that documents can end."""
        later = list(range(index + 1, len(self.names)))
        chosen = self.rnd.sample(later, self.rnd.randint(min(len(later), 1 + (index == 0)), min(len(later), 5)))
        if self.chance(0.25):
            chosen.append(self.rnd.randrange(len(self.names)))
        self.rnd.shuffle(chosen)
        if self.language != "rng":  # one name has one place within a content model
            chosen = {self.names[i]: i for i in chosen}.values()
        return [("elem", i) for i in chosen]

    def depending(self, index):
        """Content and further attributes that an attribute's value decides."""
        def branch(word):
            children = self.children(index)[:2]
            extra = self.attribute("extra") if self.chance(0.5) else EMPTY
            return ("seq", ("attr", "type", self.types.keywords([word]), None), extra,
                    self.particle(children) if children else EMPTY)
        return ("alt", *map(branch, self.rnd.sample(KEYWORDS, self.rnd.randint(2, 3))))

    def content(self, index):
        children, style = self.children(index), self.rnd.random()
        if not children or (index and self.chance(0.35)):
            return EMPTY if self.chance(0.3) else ("text",) if self.language == "dtd" else ("data", self.types.draw())
        if style < 0.12:
            return ("rep", 0, None, ("alt", ("text",), *dict.fromkeys(children)))
        if style < 0.25 and self.language == "xsd":
            return ("all", *(optional(c) if self.chance(0.6) else c for c in children))
        if style < 0.3 and self.language == "rng":
            return self.depending(index)
        if not self.chance(0.25, "xsd", "rng"):
            return self.particle(children)
        wild = self.wildcard("any")
        # libxml2 does not always notice a wildcard that competes with an element, which XML Schema forbids.
        return ("seq", self.particle(children) if wild[1] in ("##other", OTHER) else children[0], self.repeated(wild))

    def definition(self, index):
        attributes = [self.attribute(n) for n in self.rnd.sample(ATTRIBUTES, self.rnd.choice([0, 0, 1, 2, 3]))]
        if len(attributes) > 1 and self.chance(0.4, "rng"):
            attributes[:2] = [(self.rnd.choice(["alt", "seq"]), *attributes[:2])]
            attributes[0] = optional(attributes[0]) if self.chance(0.5) else attributes[0]
        for name, kind in ("id", "ID"), ("to", "IDREF"), ("among", "IDREFS"):
            if self.chance(0.15 if kind == "ID" else 0.05):
                kind = plain(kind if self.language == "dtd" else "xs:" + kind, "n0", "n1")
                attributes.append(optional(("attr", name, kind, None)))
        if self.chance(0.12, "xsd", "rng"):
            attributes.append(("rep", 0, None, self.wildcard("anyattr")))
        return Definition(self.names[index], attributes, self.content(index))


class SchemaMaker:
    """Adds what only XML Schema has."""

    def __init__(self, maker, definitions):
        self.maker, self.rnd, self.chance, self.definitions = maker, maker.rnd, maker.chance, definitions

    def make_global(self, own):
        own.is_global = sum(other.name == own.name for other in self.definitions) == 1
        return own.is_global

    def add_keys(self, scope):
        """Fields have few values, each in several spellings, so that they often meet."""
        rnd = self.rnd
        children = [self.definitions[leaf[1]] for leaf in leaves(scope.content) if leaf[0] == "elem"]
        if not children or not self.make_global(scope):
            return
        number = self.definitions.index(scope)
        kinds = [built_in(name) for name in rnd.choices(["byte", "decimal", "boolean", "token", "QName", "hexBinary"],
                                                        k=rnd.choice([1, 2, 2, 3]))]
        for role in [rnd.choice(["key", "unique"])] + ["keyref"] * self.chance(0.5):
            target, fields = rnd.choice(children), []
            for kind in kinds:
                name = f"{role}{number}-{len(fields)}"
                default = ("default", rnd.choice(kind.members)) if self.chance(0.2) else None
                attribute = ("attr", name, kind, default)
                target.attributes.insert(0, optional(attribute) if default or self.chance(0.2) else attribute)
                fields.append("@" + name)
            inner = [self.definitions[leaf[1]] for leaf in leaves(target.content) if leaf[0] == "elem"]
            texts = ["."] * (target.content[0] == "data") + ["t:" + d.name for d in inner if d.content[0] == "data"]
            if texts and self.chance(0.5):
                fields[-1] = rnd.choice(texts)
            selector = rnd.choice(["t:%s", "t:%s", ".//t:%s", "t:%s | */t:part"]) % target.name
            scope.keys.append((role, f"{role}{number}", scope.keys[0][1] if scope.keys else None, selector, fields))

    def extension(self, name, base):
        attributes, content = [self.maker.attribute("of-" + name)], EMPTY
        if self.chance(0.15):
            attributes.append(("rep", 0, None, self.maker.wildcard("anyattr")))
        is_open = any(leaf[0] in ("data", "text", "any") for leaf in leaves(base.content))
        if not is_open and base.content[0] != "all" and self.chance(0.7):
            self.definitions.append(Definition("in-" + name, [], ("data", self.maker.types.draw())))
            content = self.maker.repeated(("elem", len(self.definitions) - 1))
        whole = base.content if content == EMPTY else ("seq", base.content, content)
        return Definition(name, base.attributes + attributes, whole, method="extension", own=(attributes, content))

    def narrowed(self, pattern):
        if pattern[0] == "data":
            return ("data", self.maker.types.restriction(pattern[1]))
        if pattern[0] == "rep" and self.chance(0.5):
            return ("rep", max(pattern[1], 1), max(pattern[1], 1), pattern[3])
        return (pattern[0], *map(self.narrowed, pattern[1:])) if pattern[0] == "seq" else pattern

    def derive(self, index):
        base, name = self.definitions[index], f"sub{len(self.definitions)}"
        if self.chance(0.5):
            made = self.extension(name, base)
        else:
            kept = [use for use in base.attributes if use[0] == "attr" or self.chance(0.7)]
            made = Definition(name, kept or base.attributes[:1], self.narrowed(base.content), method="restriction")
            made.type.update({"abstract": "false"} if not base.is_simple() else {})
            if made.is_simple() and made.content == base.content:
                return
        made.base, made.is_global = index, True
        if self.chance(0.6) and self.make_global(base):
            made.element["substitutionGroup"] = base.name
            base.element.update({"abstract": "true"} if index and self.chance(0.2) else {})
        if not base.is_simple() and self.chance(0.3):
            base.type.update(self.rnd.choice([{"abstract": "true"}, {"block": self.rnd.choice(BLOCKS)}]))
        base.element.update({"block": self.rnd.choice([*BLOCKS, "substitution"])} if self.chance(0.25) else {})
        self.definitions.append(made)

    def finish(self):
        for own in self.definitions:
            if self.chance(0.2):
                self.add_keys(own)
        quirks = self.maker.types.quirks
        has_text_fields = any(field[0] != "@" for own in self.definitions for key in own.keys for field in key[4])
        for own in self.definitions:
            kind = own.content[1] if own.content[0] == "data" else None
            if self.chance(0.3) or own is self.definitions[0]:
                self.make_global(own)
            # libxml2 refuses a field that is nil, and compares a fixed QName by its spelling.
            if self.chance(0.15) and (quirks or not (kind and has_text_fields)):
                own.element["nillable"] = "true"
            if kind and (constraint := self.maker.constraint(kind)):
                is_misread = constraint[0] == "fixed" and any(part.name == "xs:QName" for part in kind.closure())
                own.element.update([constraint] * (quirks or not is_misread))
        for _ in range(self.rnd.choice([0, 1, 2, 4])):
            self.derive(self.rnd.randrange(len(self.definitions)))


def random_grammar(language, rnd, quirks=False):
    """It may be one that the validator refuses, such as a non-deterministic one."""
    maker = Maker(language, rnd, quirks)
    definitions = list(map(maker.definition, range(len(maker.names))))
    if language == "xsd":
        SchemaMaker(maker, definitions).finish()
    namespace = "urn:example:format" if maker.chance(0.5, "xsd", "rng") else ""
    return Grammar(language, namespace, definitions, ("attr", "shared", built_in("boolean"), None), quirks)
