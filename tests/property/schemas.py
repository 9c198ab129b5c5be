# SPDX-License-Identifier: MIT
"""A grammar as a DTD, an XML Schema or RELAX NG, and libxml2's validator for that."""
import io
import re

from lxml import etree

from datatypes import RNG, XMLNS, as_data, as_simple_type
from grammars import COMPOUND, EMPTY, OTHER, leaves, parts


def marks(pattern):
    return {(0, 1): "?", (0, None): "*", (1, None): "+"}[pattern[1:3]]


def as_dtd(grammar):
    def particle(p):
        if p[0] == "rep":
            return (f"({particle(p[3])})" if p[3][0] == "rep" else particle(p[3])) + marks(p)
        if parts(p):
            return "(" + (", " if p[0] == "seq" else " | ").join(map(particle, parts(p))) + ")"
        return grammar.definitions[p[1]].name if p[0] == "elem" else "#PCDATA"

    lines = []
    for own in grammar.definitions:
        model = "EMPTY" if own.content == EMPTY else particle(own.content)
        lines.append(f"<!ELEMENT {own.name} {model if model[0] in '(E' else f'({model})'}>")
        for use in own.attributes:
            _, name, kind, constraint = leaves(use)[0]
            presence = "#REQUIRED" if use[0] == "attr" else "#IMPLIED"
            if constraint:
                presence = "#FIXED " * (constraint[0] == "fixed") + f'"{constraint[1]}"'
            lines.append(f"<!ATTLIST {own.name} {name} {kind.name} {presence}>")
    return "\n".join(lines) + "\n"


def tag(local, body="", /, **attributes):
    written = "".join(f' {name}="{value}"' for name, value in attributes.items() if value is not None)
    return f"<xs:{local}{written}>{body}</xs:{local}>"


class SchemaWriter:
    def __init__(self, grammar):
        self.grammar, self.simple, self.groups = grammar, {}, []

    def simple_name(self, kind):
        self.simple.update({own.name: as_simple_type(own) for own in kind.closure()})
        return kind.name

    def type_name(self, index):
        own = self.grammar.definitions[index]
        return self.simple_name(own.content[1]) if own.is_simple() else f"t{index}"

    def path(self, text):
        return text if self.grammar.namespace else text.replace("t:", "")

    def declaration(self, index, **occurs):
        own = self.grammar.definitions[index]
        keys = "".join(tag(kind, tag("selector", xpath=self.path(selector))
                           + "".join(tag("field", xpath=self.path(field)) for field in fields), name=name, refer=refer)
                       for kind, name, refer, selector, fields in own.keys)
        return tag("element", keys, name=own.name, type=self.type_name(index), **own.element, **occurs)

    def particle(self, p, **occurs):
        if p[0] == "rep":
            inner = ("seq", p[3]) if p[3][0] == "rep" else p[3]
            return self.particle(inner, minOccurs=p[1], maxOccurs=p[2] or "unbounded")
        if p[0] == "elem":
            own = self.grammar.definitions[p[1]]
            return tag("element", ref=own.name, **occurs) if own.is_global else self.declaration(p[1], **occurs)
        if p[0] == "any":
            return tag("any", namespace=p[1], processContents=p[2], **occurs)
        if p[0] not in COMPOUND:
            return ""
        kind, body = {"seq": "sequence", "alt": "choice", "all": "all"}[p[0]], "".join(map(self.particle, parts(p)))
        if len(parts(p)) != 3:
            return tag(kind, body, **occurs)
        self.groups.append(tag("group", tag(kind, body), name=f"g{len(self.groups)}"))
        return tag("group", ref=f"g{len(self.groups) - 1}", **occurs)

    def uses(self, attributes, prohibited=()):
        named = [tag("attribute", name=name, type=self.simple_name(kind), use="required" if use[0] == "attr" else None,
                     **dict([constraint] if constraint else []))
                 for use in attributes if leaves(use)[0][0] == "attr" for _, name, kind, constraint in leaves(use)]
        named += [tag("attribute", name=leaf[1], use="prohibited") for leaf in prohibited if leaf[0] == "attr"]
        wild = [leaf for use in attributes for leaf in leaves(use) if leaf[0] == "anyattr"]
        return "".join(named + [tag("anyAttribute", namespace=w[1], processContents=w[2]) for w in wild[-1:]])

    def complex_type(self, index):
        own = self.grammar.definitions[index]
        attributes, content = own.own or (own.attributes, own.content)
        inherited = self.grammar.definitions[own.base].attributes if own.method == "restriction" else []
        body = self.uses(attributes, [leaves(use)[0] for use in inherited if use not in attributes])
        base = self.type_name(own.base) if own.method else None
        if own.content[0] == "data":
            if own.method == "restriction":
                body = tag("simpleType", tag("restriction", base=self.simple_name(content[1]))) + body
            body = tag("simpleContent", tag(own.method or "extension", body, base=base or self.simple_name(content[1])))
        else:
            bare = content[3] if content[0] == "rep" else content
            if content != EMPTY:
                body = self.particle(content if bare[0] in COMPOUND else ("seq", content)) + body
            body = tag("complexContent", tag(own.method, body, base=base)) if base else body
        mixed = "true" if ("text",) in leaves(own.content) else None
        return tag("complexType", body, name=f"t{index}", mixed=mixed, **own.type)

    def text(self):
        space, numbered = self.grammar.namespace, list(enumerate(self.grammar.definitions))
        body = "".join(self.declaration(i) for i, own in numbered if own.is_global)
        body += "".join(self.complex_type(i) for i, own in numbered if not own.is_simple())
        body += self.uses([("rep", 0, 1, self.grammar.shared)]) + "".join([*self.groups, *self.simple.values()])
        target = f' targetNamespace="{space}" xmlns="{space}" xmlns:t="{space}" elementFormDefault="qualified"'
        return indented(f"<xs:schema{XMLNS}{target * bool(space)}>{body}</xs:schema>")


def as_rng(grammar):
    def names(namespaces):
        barred = "<name>o:barred</name>"
        if namespaces == OTHER:
            return f'<nsName ns="{OTHER}"><except>{barred}</except></nsName>'
        return f'<anyName><except><nsName/><nsName ns=""/>{barred}</except></anyName>'

    def pattern(p):
        if p[0] == "rep":
            kind = {"?": "optional", "*": "zeroOrMore", "+": "oneOrMore"}[marks(p)]
        else:
            kind = {"seq": "group", "alt": "choice", "all": "interleave"}.get(p[0])
        if kind:
            return f"<{kind}>{''.join(map(pattern, parts(p)))}</{kind}>"
        if p[0] == "attr":
            return f'<attribute name="{p[1]}">{as_data(p[2])}</attribute>'
        if p[0] in ("any", "anyattr"):
            kind = "element" if p[0] == "any" else "attribute"
            return f"<{kind}>{names(p[1])}<text/></{kind}>"
        return f'<ref name="d{p[1]}"/>' if p[0] == "elem" else as_data(p[1]) if p[0] == "data" else f"<{p[0]}/>"

    def define(index, own):
        body = "".join(map(pattern, [*own.attributes, own.content]))
        return f'<define name="d{index}"><element name="{own.name}">{body}</element></define>'

    defines = "".join(define(*pair) for pair in enumerate(grammar.definitions))
    return indented(f'<grammar {RNG} ns="{grammar.namespace}"><start><ref name="d0"/></start>{defines}</grammar>')


def indented(text):
    return etree.tostring(etree.fromstring(text), pretty_print=True, encoding="unicode")


def schema_text(grammar):
    return {"dtd": as_dtd, "xsd": lambda g: SchemaWriter(g).text(), "rng": as_rng}[grammar.language](grammar)


def validator(language, text):
    """libxml2's validator, or None if it refuses the schema."""
    try:
        if language != "dtd":
            return (etree.XMLSchema if language == "xsd" else etree.RelaxNG)(etree.fromstring(text))
        dtd = etree.DTD(io.StringIO(text))
    except etree.LxmlError:
        return None
    for name in re.findall(r"<!ELEMENT (\S+)", text):
        dtd.validate(etree.Element(name))
        if any(entry.type_name == "DTD_CONTENT_NOT_DETERMINIST" for entry in dtd.error_log):
            return None
    return dtd


def simpler_schemas(language, text):
    """The schema less one declaration, element or attribute, the outermost first."""
    if language == "dtd":
        yield from (text.replace(line, "") for line in text.splitlines(keepends=True))
        return
    root = etree.fromstring(text, etree.XMLParser(remove_blank_text=True))
    for node in sorted(root.iterdescendants(), key=lambda node: len(list(node.iterancestors()))):
        parent, at = node.getparent(), node.getparent().index(node)
        rest = etree.fromstring(etree.tostring(root))
        twin = rest.getroottree().xpath(root.getroottree().getpath(parent), namespaces={"xs": root.nsmap["xs"]})[0]
        for name in twin[at].keys():
            value = twin[at].attrib.pop(name)
            yield indented(etree.tostring(rest))
            twin[at].set(name, value)
        del twin[at]
        yield indented(etree.tostring(rest))
