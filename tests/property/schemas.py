# SPDX-License-Identifier: MIT
"""A grammar as a DTD, an XML Schema or RELAX NG, and libxml2's validator for that."""
import io

from lxml import etree

from grammars import EMPTY, TYPES, leaves, parts


def marks(pattern):
    return {(0, 1): "?", (0, None): "*", (1, None): "+"}[pattern[1:3]]


def uses(attributes):
    """(name, type, required) for each of a flat list of attributes."""
    flat = parts(attributes) if attributes[0] == "seq" else [attributes]
    return [(*leaves(use)[0][1:], use[0] == "attr") for use in flat if use != EMPTY]


def as_dtd(grammar):
    def particle(p):
        if p[0] == "rep":
            return (f"({particle(p[3])})" if p[3][0] == "rep" else particle(p[3])) + marks(p)
        if parts(p):
            return "(" + (", " if p[0] == "seq" else " | ").join(map(particle, parts(p))) + ")"
        return grammar.definitions[p[1]].name if p[0] == "elem" else "#PCDATA"

    lines = []
    for own in (grammar.definitions[i] for i in grammar.reachable()):
        model = "EMPTY" if own.content == EMPTY else particle(own.content)
        lines.append(f"<!ELEMENT {own.name} {model if model[0] in '(E' else f'({model})'}>")
        for name, kind, required in uses(own.attributes):
            kind = kind if kind in TYPES else f"({' | '.join(kind)})"
            lines.append(f"<!ATTLIST {own.name} {name} {kind} {'#REQUIRED' if required else '#IMPLIED'}>")
    return "\n".join(lines) + "\n"


def as_xsd(grammar):
    simple = {}

    def type_name(kind):
        if kind in TYPES and not TYPES[kind][1]:
            return "xs:" + TYPES[kind][0]
        base, facets = (TYPES[kind][0], TYPES[kind][1].items()) if kind in TYPES else (
            "token", [("enumeration", literal) for literal in kind])
        name = kind if kind in TYPES else "-".join(kind)
        body = "".join(f'<xs:{facet} value="{value}"/>' for facet, value in facets)
        simple[name] = f'<xs:simpleType name="{name}"><xs:restriction base="xs:{base}">{body}</xs:restriction></xs:simpleType>'
        return name

    def element(index, occurs):
        own = grammar.definitions[index]
        nillable = ' nillable="true"' * own.nillable
        return f'<xs:element name="{own.name}" type="t{index}"{nillable}{occurs}/>'

    def particle(p, occurs=""):
        if p[0] == "rep":
            inner = ("seq", p[3]) if p[3][0] == "rep" else p[3]
            return particle(inner, f' minOccurs="{p[1]}" maxOccurs="{p[2] or "unbounded"}"')
        if p[0] == "elem":
            return element(p[1], occurs)
        if p[0] == "any":
            return f'<xs:any namespace="##other" processContents="lax"{occurs}/>'
        tag = {"seq": "sequence", "alt": "choice", "all": "all"}.get(p[0])
        return f"<xs:{tag}{occurs}>{''.join(map(particle, parts(p)))}</xs:{tag}>" if tag else ""

    def complex_type(index):
        own = grammar.definitions[index]
        body = "".join(f'<xs:attribute name="{name}" type="{type_name(kind)}"' + ' use="required"' * required + "/>"
                       for name, kind, required in uses(own.attributes))
        if own.content[0] == "data":
            body = (f'<xs:simpleContent><xs:extension base="{type_name(own.content[1])}">{body}'
                    "</xs:extension></xs:simpleContent>")
        elif own.content != EMPTY:
            bare = own.content[3] if own.content[0] == "rep" else own.content
            body = particle(own.content if bare[0] in ("seq", "alt", "all") else ("seq", own.content)) + body
        mixed = ' mixed="true"' * (("text",) in leaves(own.content))
        return f'<xs:complexType name="t{index}"{mixed}>{body}</xs:complexType>'

    types = "".join(map(complex_type, grammar.reachable()))
    target = f' targetNamespace="{grammar.namespace}" xmlns="{grammar.namespace}" elementFormDefault="qualified"'
    return indented(f'<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"{target * bool(grammar.namespace)}>'
                    f'{element(0, "")}{types}{"".join(simple.values())}</xs:schema>')


def as_rng(grammar):
    def value(kind):
        if kind not in TYPES:
            return f"<choice>{''.join(f'<value>{literal}</value>' for literal in kind)}</choice>"
        params = "".join(f'<param name="{facet}">{limit}</param>' for facet, limit in TYPES[kind][1].items())
        return f'<data type="{TYPES[kind][0]}">{params}</data>'

    def pattern(p):
        if p[0] == "rep":
            tag = {"?": "optional", "*": "zeroOrMore", "+": "oneOrMore"}[marks(p)]
        else:
            tag = {"seq": "group", "alt": "choice", "all": "interleave"}.get(p[0])
        if tag:
            return f"<{tag}>{''.join(map(pattern, parts(p)))}</{tag}>"
        if p[0] == "attr":
            return f'<attribute name="{p[1]}">{value(p[2])}</attribute>'
        if p[0] == "any":
            return "<element><anyName><except><nsName/></except></anyName><text/></element>"
        return f'<ref name="d{p[1]}"/>' if p[0] == "elem" else value(p[1]) if p[0] == "data" else f"<{p[0]}/>"

    def define(index):
        own = grammar.definitions[index]
        body = "".join(pattern(p) for p in (own.attributes, own.content) if p != EMPTY) or "<empty/>"
        return f'<define name="d{index}"><element name="{own.name}">{body}</element></define>'

    return indented(f'<grammar xmlns="http://relaxng.org/ns/structure/1.0" ns="{grammar.namespace}" '
                    'datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes"><start><ref name="d0"/></start>'
                    f'{"".join(map(define, grammar.reachable()))}</grammar>')


def indented(text):
    return etree.tostring(etree.fromstring(text), pretty_print=True, encoding="unicode")


def schema_text(grammar):
    return {"dtd": as_dtd, "xsd": as_xsd, "rng": as_rng}[grammar.language](grammar)


def validator(grammar):
    """libxml2's validator, or None if it refuses the schema."""
    try:
        if grammar.language != "dtd":
            kind = etree.XMLSchema if grammar.language == "xsd" else etree.RelaxNG
            return kind(etree.fromstring(schema_text(grammar)))
        dtd = etree.DTD(io.StringIO(schema_text(grammar)))
    except etree.LxmlError:
        return None
    for index in grammar.reachable():
        dtd.validate(etree.Element(grammar.definitions[index].name))
        if any(entry.type_name == "DTD_CONTENT_NOT_DETERMINIST" for entry in dtd.error_log):
            return None
    return dtd
