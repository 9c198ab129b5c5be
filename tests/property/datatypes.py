# SPDX-License-Identifier: MIT
"""Random simple types, as XML Schema and RELAX NG write them, with values on both sides of their facets."""
import functools
from dataclasses import dataclass, replace

from lxml import etree

XS = "http://www.w3.org/2001/XMLSchema"
PREFIXES = {"xs": XS, "p": "urn:example:p", "q": "urn:example:p", "o": "urn:example:other"}
XMLNS = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in PREFIXES.items())
RNG = f'xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="{XS}-datatypes"{XMLNS}'
KEYWORDS = "red green blue on off auto x1".split()

# Values for each family of built-in types, some of them in two spellings. Ordered ones ascend.
WORDS = ["", "a", "ab", "a b", "en-GB", "x.y", "AB-1", "été", "1", "p:a", "toolong", *KEYWORDS[:4]]
INTEGERS = ["-2147483649", "-129", "-7", "-1", "0", "1", "01", "2", "17", "127", "256", "70000", "2147483648"]
DECIMALS = ["-7", "-0.5", "0", "0.25", "1", "01", "1.0", "1.125", "17", "90.5", "1000.01"]
ORDERED = {
    "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger "
    "unsignedLong unsignedInt unsignedShort unsignedByte": INTEGERS,
    "decimal": DECIMALS,
    "float double": ["-INF", *DECIMALS, "1.5e4", "15000"],
    "duration": ["-P1D", "PT0S", "PT90M", "PT1H30M", "P1D", "P3M", "P1Y", "P12M"],
    "dateTime": ["1999-12-31T23:59:59Z", "2001-02-03T04:05:06", "2021-03-04T10:00:00Z", "2030-01-01T00:00:00.5"],
    "date": ["1999-12-31Z", "2000-02-29", "2021-03-04", "2030-01-01Z"],
    "time": ["00:00:00", "04:05:06", "04:05:06.0", "23:59:59.5"],
    "gYear": ["0999", "2001", "2021Z", "12000"],
    "gYearMonth": ["1999-12", "2001-02Z", "2021-03"],
    "gMonth": ["--01", "--06", "--12"],
    "gMonthDay": ["--01-31", "--02-29", "--12-01"],
    "gDay": ["---01", "---15", "---31"],
}
MEASURED = {
    "string normalizedString token": [*WORDS, " a", "a  b"],
    "language Name NCName NMTOKEN NMTOKENS anyURI": WORDS,
    "hexBinary": ["", "0a", "0A", "00ff", "0123456789"],
    "base64Binary": ["", "AQ==", "AQID", "AQIDBA=="],
}
OTHERS = {"boolean": ["true", "1", "false", "0"], "QName": ["a", "p:a", "q:a", "p:b", "o:a", "undeclared:a"]}
FAMILIES = {**ORDERED, **MEASURED, **OTHERS}
FAMILY = {name: family for family in FAMILIES for name in family.split()}
PATTERNS = [".*Z", "[^0].*", ".{1,4}", r"\d+", r"[^\-]*", r"[A-Z]{2}-[0-9]+|[a-z]+", r".*[1-5a-e]", r"\S{2,}",
            r"[\w-[a]]*", r"[^.]*(\.\d)?"]


@dataclass(frozen=True)
class Datatype:
    kind: str  # built-in, restriction, list or union; for RELAX NG also except and pair
    name: str
    values: tuple  # to try
    parts: tuple = ()
    facets: tuple = ()
    members: tuple = ()  # the values that libxml2 accepts

    def family(self):
        """That of the built-in type which it restricts, or else "list" or "union"."""
        if self.kind == "restriction":
            return self.parts[0].family()
        return FAMILY.get(self.name[3:], self.kind)

    def closure(self):
        return [*(inner for part in self.parts for inner in part.closure()), self]


def as_simple_type(own):
    facets = "".join(f'<xs:{facet} value="{value}"/>' for facet, value in own.facets)
    attribute = {"restriction": "base", "list": "itemType", "union": "memberTypes"}.get(own.kind)
    return (f'<xs:simpleType name="{own.name}"><xs:{own.kind} {attribute}="{" ".join(p.name for p in own.parts)}">'
            f"{facets}</xs:{own.kind}></xs:simpleType>") if attribute else ""


def as_data(own, inside=""):
    parts = own.parts
    if own.kind == "built-in":
        return f'<data type="{own.name[3:]}">{inside}</data>'
    if own.kind == "restriction" and own.facets[0][0] == "enumeration":
        return f"<choice>{as_values(parts[0], own.facets)}</choice>"
    if own.kind == "restriction":
        return as_data(parts[0], "".join(f'<param name="{name}">{v}</param>' for name, v in own.facets) + inside)
    if own.kind == "except":
        return as_data(parts[0], f"<except>{as_values(parts[0], own.facets)}</except>")
    if own.kind == "pair":
        return f"<list>{as_data(parts[0])}<optional><value>on</value></optional></list>"
    if own.kind == "list":
        return f"<list><oneOrMore>{as_data(parts[0])}</oneOrMore></list>"
    return f"<choice>{''.join(map(as_data, parts))}</choice>"


def as_values(base, facets):
    return "".join(f'<value type="{base.closure()[0].name[3:]}">{value}</value>' for _, value in facets)


def judged(own, language):
    """The type with its members. It has none if libxml2 refuses it."""
    try:
        if language == "rng":
            judge = etree.RelaxNG(etree.fromstring(f'<element name="v" {RNG}>{as_data(own)}</element>'))
        else:
            types = "".join(map(as_simple_type, dict.fromkeys(own.closure())))
            judge = etree.XMLSchema(etree.fromstring(
                f'<xs:schema{XMLNS}><xs:element name="v" type="{own.name}"/>{types}</xs:schema>'))
    except etree.LxmlError:
        return replace(own, members=())
    return replace(own, members=tuple(v for v in own.values if judge(etree.fromstring(f"<v{XMLNS}>{v}</v>"))))


@functools.lru_cache(maxsize=None)
def built_in(name):
    return judged(Datatype("built-in", "xs:" + name, tuple(FAMILIES[FAMILY[name]])), "xsd")


def plain(name, *members):
    """A type that needs no judging: one of a DTD, or ID or IDREF."""
    return Datatype("built-in", name, (*members, "", "a b", "a!"), members=members)


class TypeMaker:
    def __init__(self, language, rnd, quirks):
        self.language, self.rnd, self.quirks, self.count = language, rnd, quirks, 0

    def make(self, kind, parts, values, facets=()):
        """The new type, or if that has no member, its first part."""
        self.count += 1
        made = judged(Datatype(kind, f"s{self.count}", tuple(values), tuple(parts), tuple(facets)), self.language)
        return made if made.members else parts[0]

    def some(self, base, most):
        return [("enumeration", v) for v in self.rnd.sample(base.members, min(most, len(base.members)))]

    def facets(self, base):
        rnd, family = self.rnd, base.family()
        choices = [[("pattern", pattern) for pattern in rnd.sample(PATTERNS, rnd.randint(1, 2))]]
        if family in ORDERED:
            low, high = sorted(rnd.choices(range(len(base.members)), k=2))
            bounds = [(rnd.choice([f"{side}Inclusive", f"{side}Exclusive"]), base.members[at])
                      for side, at in (("min", low), ("max", high))]
            choices += [bounds, bounds[:1], bounds[1:]]
        if "decimal" in family or "integer" in family:
            choices += [[("totalDigits", rnd.randint(1, 4))], [("fractionDigits", rnd.randint(0, 2))]]
        if family in MEASURED or family == "list":
            choices += [[(rnd.choice(["length", "minLength", "maxLength"]), rnd.randint(1, 3))]] * 2
        if self.language == "xsd":
            choices += [self.some(base, 3)] + [[("whiteSpace", "collapse")]] * family.startswith("string")
        return rnd.choice(choices)

    def restriction(self, base):
        return self.make("restriction", [base], base.values, self.facets(base))

    def atomic(self):
        rnd = self.rnd
        made = built_in(rnd.choice(rnd.choice([*FAMILIES, *list(FAMILIES)[:2], *list(MEASURED)[:2], "QName"]).split()))
        # In RELAX NG, libxml2 matches a QName's facets and values with its spelling.
        is_misread = self.language == "rng" and made.family() == "QName" and not self.quirks
        for _ in range(0 if is_misread else rnd.choice([0, 0, 1, 1, 2, 3])):
            made = self.restriction(made)
        if self.language == "rng" and rnd.random() < 0.35 and not is_misread:
            base = made.closure()[0]
            return rnd.choice([self.make("except", [made], made.values, self.some(made, 2)),
                               self.make("restriction", [base], base.values, self.some(base, 3))])
        return made

    def keywords(self, words):
        if self.language == "dtd":
            return plain(f"({' | '.join(words)})", *words)
        return self.make("restriction", [built_in("token")], KEYWORDS, [("enumeration", word) for word in words])

    def draw(self):
        rnd, style = self.rnd, self.rnd.random()
        if style < 0.15:
            return self.keywords(rnd.sample(KEYWORDS, rnd.randint(1, 3)))
        if self.language == "dtd":
            return rnd.choice([plain("CDATA", "word", "two words"), plain("NMTOKEN", "a", "1", "x.y"),
                               plain("NMTOKENS", "a", "a b 3")])
        made = self.atomic()
        if style < 0.25:
            other = self.atomic()
            made = self.make("union", [made, other], made.values + other.values)
        elif style < 0.35:
            items = [*made.members, *made.values[:2]]
            lists = [" ".join(rnd.choices(items, k=count)) for count in (0, 1, 1, 1, 2, 2, 3, 4)]
            is_number = made.kind == "built-in" and made.values in (tuple(INTEGERS), tuple(DECIMALS))
            kind = "pair" if self.language == "rng" and is_number else "list"
            made = self.make(kind, [made], [*lists, items[0] + " on"])
        return self.restriction(made) if self.language == "xsd" and style < 0.35 and rnd.random() < 0.4 else made
