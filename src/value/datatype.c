/* SPDX-License-Identifier: MIT */
#include "value/datatype.h"

#include "value/regex/char_set.h"

#include <math.h>
#include <string.h>

#define LEX_NCNAME "[\\i-[:]][\\c-[:]]*"
#define LEX_QNAME "(" LEX_NCNAME ":)?" LEX_NCNAME
#define LEX_DECIMAL "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)"
#define LEX_REAL LEX_DECIMAL "([eE][+\\-]?[0-9]+)?|-?INF|NaN"

#define LEX_YEAR "-?([1-9][0-9]{3,}|0([1-9][0-9]{2}|0[1-9][0-9]|00[1-9]))"
#define LEX_FOURS "(0[48]|[2468][048]|[13579][26])"
#define LEX_LEAP_YEAR "-?(([1-9][0-9]*)?([0-9]{2}" LEX_FOURS "|" LEX_FOURS "00)|[1-9][0-9]*0000)"
#define LEX_MONTH "(0[1-9]|1[0-2])"
#define LEX_MONTH_DAY                                                                              \
    "(" LEX_MONTH "-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
#define LEX_DATE "(" LEX_YEAR "-" LEX_MONTH_DAY "|" LEX_LEAP_YEAR "-02-29)"
#define LEX_TIME "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?|24:00:00(\\.0+)?)"
#define LEX_ZONE "(Z|[+\\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
#define LEX_SECONDS "([0-9]+(\\.[0-9]*)?|\\.[0-9]+)S"
#define LEX_HOURS "T([0-9]+H([0-9]+M)?(" LEX_SECONDS ")?|[0-9]+M(" LEX_SECONDS ")?|" LEX_SECONDS ")"
#define LEX_DURATION                                                                               \
    "-?P(([0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D)(" LEX_HOURS ")?|" LEX_HOURS ")"

#define LEX_SEXTET "[A-Za-z0-9+/] ?"
#define LEX_BASE64                                                                                 \
    "(((" LEX_SEXTET "){4})*((" LEX_SEXTET "){3}[A-Za-z0-9+/]|(" LEX_SEXTET                        \
    "){2}[AEIMQUYcgkosw048] ?=|" LEX_SEXTET "[AQgw] ?= ?=))?"

/* RFC 3986, where a character that would need escaping counts as escaped. */
#define LEX_URI_CHAR(but) "([^%#" but "]|%[0-9A-Fa-f]{2})"
#define LEX_SEGMENT LEX_URI_CHAR("/?\\[\\]")
#define LEX_SEGMENTS "(/" LEX_SEGMENT "*)*"
#define LEX_SCHEME "[A-Za-z][A-Za-z0-9+.\\-]*:"
#define LEX_USER LEX_URI_CHAR("/?\\[\\]@") "*@"
#define LEX_HOST "(\\[[^\\]]*\\]|" LEX_URI_CHAR("/?\\[\\]@:") "*)(:[0-9]+)?"
#define LEX_ROOTED "//(" LEX_USER ")?" LEX_HOST LEX_SEGMENTS "|/(" LEX_SEGMENT "+" LEX_SEGMENTS ")?"
#define LEX_RELATIVE "(" LEX_SCHEME LEX_SEGMENT "+|" LEX_URI_CHAR("/?\\[\\]:") "+)" LEX_SEGMENTS
#define LEX_QUERY "(\\?" LEX_URI_CHAR("\\[\\]") "*)?"
#define LEX_FRAGMENT "(#" LEX_URI_CHAR("") "*)?"
#define LEX_URI "((" LEX_SCHEME ")?(" LEX_ROOTED ")?|" LEX_RELATIVE ")" LEX_QUERY LEX_FRAGMENT

#define PLAIN_TYPE(name, family, noun, example, lexical)                                           \
    {                                                                                              \
        name, HR_TYPE_##family, noun, example, lexical, NULL, NULL, NULL                           \
    }
#define LIST_TYPE(name, item)                                                                      \
    {                                                                                              \
        name, HR_TYPE_LIST, "a list of names", "a", NULL, item, NULL, NULL                         \
    }
#define INTEGER_TYPE(name, min, max)                                                               \
    {                                                                                              \
        name, HR_TYPE_INTEGER, "an integer", "1", "[+\\-]?[0-9]+", NULL, min, max                  \
    }
#define MOMENT_TYPE(name, noun, example, lexical, layout)                                          \
    {                                                                                              \
        name, HR_TYPE_MOMENT, noun, example, lexical LEX_ZONE, layout, NULL, NULL                  \
    }

static const hr_datatype built_in_types[] = {
    PLAIN_TYPE("string", STRING, "text", "a", NULL),
    PLAIN_TYPE("token", PATTERNED, "text", "a", "(\\S+( \\S+)*)?"),
    PLAIN_TYPE("normalizedString", PATTERNED, "text", "a", "[^\\t\\n\\r]*"),
    PLAIN_TYPE("anySimpleType", STRING, "text", "a", NULL),
    PLAIN_TYPE("language", PATTERNED, "a language tag", "en", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"),
    PLAIN_TYPE("anyURI", PATTERNED, "a URI", "a", LEX_URI),
    PLAIN_TYPE("NMTOKEN", NMTOKEN, "a name token", "a", "\\c+"),
    PLAIN_TYPE("Name", NAME, "a name", "a", "\\i\\c*"),
    PLAIN_TYPE("NCName", NCNAME, "a name without a colon", "a", LEX_NCNAME),
    PLAIN_TYPE("ID", NCNAME, "a name without a colon", "a", LEX_NCNAME),
    PLAIN_TYPE("IDREF", NCNAME, "a name without a colon", "a", LEX_NCNAME),
    PLAIN_TYPE("ENTITY", NCNAME, "a name without a colon", "a", LEX_NCNAME),
    PLAIN_TYPE("QName", QNAME, "a qualified name", "a", LEX_QNAME),
    PLAIN_TYPE("NOTATION", QNAME, "a qualified name", "a", LEX_QNAME),
    LIST_TYPE("NMTOKENS", "NMTOKEN"),
    LIST_TYPE("IDREFS", "IDREF"),
    LIST_TYPE("ENTITIES", "ENTITY"),
    PLAIN_TYPE("boolean", BOOLEAN, "a boolean (true, false, 1 or 0)", "true", "true|false|1|0"),
    PLAIN_TYPE("hexBinary", HEX, "bytes in hexadecimal", "0A", "([0-9a-fA-F]{2})*"),
    PLAIN_TYPE("base64Binary", BASE64, "bytes in Base64", "AQID", LEX_BASE64),
    PLAIN_TYPE("decimal", DECIMAL, "a decimal number", "1", LEX_DECIMAL),
    PLAIN_TYPE("float", FLOAT, "a number", "1", LEX_REAL),
    PLAIN_TYPE("double", DOUBLE, "a number", "1", LEX_REAL),
    PLAIN_TYPE("duration", DURATION, "a duration (like P1DT2H)", "P1D", LEX_DURATION),
    INTEGER_TYPE("integer", NULL, NULL),
    INTEGER_TYPE("nonNegativeInteger", "0", NULL),
    INTEGER_TYPE("positiveInteger", "1", NULL),
    INTEGER_TYPE("nonPositiveInteger", NULL, "0"),
    INTEGER_TYPE("negativeInteger", NULL, "-1"),
    INTEGER_TYPE("long", "-9223372036854775808", "9223372036854775807"),
    INTEGER_TYPE("int", "-2147483648", "2147483647"),
    INTEGER_TYPE("short", "-32768", "32767"),
    INTEGER_TYPE("byte", "-128", "127"),
    INTEGER_TYPE("unsignedLong", "0", "18446744073709551615"),
    INTEGER_TYPE("unsignedInt", "0", "4294967295"),
    INTEGER_TYPE("unsignedShort", "0", "65535"),
    INTEGER_TYPE("unsignedByte", "0", "255"),
    MOMENT_TYPE("dateTime", "a date and time (YYYY-MM-DDThh:mm:ss)", "2001-02-03T04:05:06Z",
                LEX_DATE "T" LEX_TIME, "Y-M-DTh:m:s"),
    MOMENT_TYPE("date", "a date (YYYY-MM-DD)", "2001-02-03", LEX_DATE, "Y-M-D"),
    MOMENT_TYPE("time", "a time (hh:mm:ss)", "04:05:06", LEX_TIME, "h:m:s"),
    MOMENT_TYPE("gYearMonth", "a month (YYYY-MM)", "2001-02", LEX_YEAR "-" LEX_MONTH, "Y-M"),
    MOMENT_TYPE("gYear", "a year (YYYY)", "2001", LEX_YEAR, "Y"),
    MOMENT_TYPE("gMonthDay", "a day of the year (--MM-DD)", "--02-03",
                "--(" LEX_MONTH_DAY "|02-29)", "--M-D"),
    MOMENT_TYPE("gMonth", "a month of the year (--MM)", "--02", "--" LEX_MONTH, "--M"),
    MOMENT_TYPE("gDay", "a day of the month (---DD)", "---03", "---(0[1-9]|[12][0-9]|3[01])",
                "---D"),
};

const hr_datatype *hr_datatype_find(const char *name)
{
    for (size_t i = 0; i < HR_COUNT(built_in_types); i++)
        if (strcmp(built_in_types[i].name, name) == 0)
            return &built_in_types[i];
    return NULL;
}

/* XML 1.0, fifth edition, productions 4 and 4a, without the colon. */
#define LEX_FIFTH_START                                                                            \
    "A-Z_a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d"         \
    "\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
#define LEX_FIFTH_LATER LEX_FIFTH_START "\\-.0-9\u00b7\u0300-\u036f\u203f\u2040"
#define LEX_FIFTH_NCNAME "[" LEX_FIFTH_START "][" LEX_FIFTH_LATER "]*"
#define FIFTH_TYPE(name, family, noun, lexical)                                                    \
    {                                                                                              \
        name, HR_TYPE_##family, noun, "a", lexical, "fifth edition", NULL, NULL                    \
    }

const hr_datatype *hr_datatype_fifth_edition(const hr_datatype *type)
{
    static const hr_datatype types[] = {
        FIFTH_TYPE("NMTOKEN", NMTOKEN, "a name token", "[:" LEX_FIFTH_LATER "]+"),
        FIFTH_TYPE("Name", NAME, "a name", "[:" LEX_FIFTH_START "][:" LEX_FIFTH_LATER "]*"),
        FIFTH_TYPE("NCName", NCNAME, "a name without a colon", LEX_FIFTH_NCNAME),
        FIFTH_TYPE("ID", NCNAME, "a name without a colon", LEX_FIFTH_NCNAME),
        FIFTH_TYPE("IDREF", NCNAME, "a name without a colon", LEX_FIFTH_NCNAME),
        FIFTH_TYPE("ENTITY", NCNAME, "a name without a colon", LEX_FIFTH_NCNAME),
    };
    for (size_t i = 0; i < HR_COUNT(types); i++)
        if (strcmp(types[i].name, type->name) == 0)
            return &types[i];
    return type;
}

static bool in_fifth_edition_names(uint32_t c, bool later)
{
    static const uint32_t ranges[][2] = {{0xc0, 0xd6},     {0xd8, 0xf6},     {0xf8, 0x2ff},
                                         {0x370, 0x37d},   {0x37f, 0x1fff},  {0x200c, 0x200d},
                                         {0x2070, 0x218f}, {0x2c00, 0x2fef}, {0x3001, 0xd7ff},
                                         {0xf900, 0xfdcf}, {0xfdf0, 0xfffd}, {0x10000, 0xeffff}};
    for (size_t i = 0; i < HR_COUNT(ranges); i++)
        if (c >= ranges[i][0] && c <= ranges[i][1])
            return true;
    return later && (c == 0xb7 || (c >= 0x300 && c <= 0x36f) || c == 0x203f || c == 0x2040);
}

bool hr_datatype_needs_pattern(const hr_datatype *type)
{
    return type->family == HR_TYPE_PATTERNED || type->family == HR_TYPE_HEX ||
           type->family == HR_TYPE_BASE64;
}

static bool is_xml_name(const hr_datatype *type, const char *text, size_t length)
{
    hr_family family = type->family;
    bool later = family == HR_TYPE_NMTOKEN, prefixed = false;
    for (const char *end = text + length; text < end;) {
        uint32_t c = (unsigned char)*text < 0x80 ? (uint32_t)*text++ : hr_char_next(&text, end);
        if (c == ':' && family >= HR_TYPE_NCNAME) {
            if (family == HR_TYPE_NCNAME || prefixed || !later)
                return false;
            prefixed = true;
            later = false;
        } else if (((c | 32) >= 'a' && (c | 32) <= 'z') ||
                   (c >= 0x80 && type->detail ? in_fifth_edition_names(c, later)
                                              : hr_char_in_names(c, later))) {
            later = true;
        } else {
            return false;
        }
    }
    return length && later;
}

static bool is_boolean(const char *text, size_t length)
{
    return (length == 1 && (*text == '0' || *text == '1')) ||
           (length == 4 && memcmp(text, "true", 4) == 0) ||
           (length == 5 && memcmp(text, "false", 5) == 0);
}

bool hr_datatype_read(const hr_datatype *type, const char *text, size_t length, hr_datum *out)
{
    switch (type->family) {
    case HR_TYPE_NMTOKEN:
    case HR_TYPE_NAME:
    case HR_TYPE_NCNAME:
    case HR_TYPE_QNAME:
        return is_xml_name(type, text, length);
    case HR_TYPE_BOOLEAN:
        return is_boolean(text, length);
    case HR_TYPE_INTEGER:
    case HR_TYPE_DECIMAL:
        return hr_decimal_read(text, length, type->family == HR_TYPE_INTEGER, &out->decimal);
    case HR_TYPE_FLOAT:
    case HR_TYPE_DOUBLE:
        return hr_real_read(text, length, type->family == HR_TYPE_FLOAT, &out->real);
    case HR_TYPE_MOMENT:
        return hr_moment_read(type->detail, text, length, &out->time);
    case HR_TYPE_DURATION:
        return hr_duration_read(text, length, &out->time);
    default:
        return true;
    }
}

hr_order hr_datatype_compare(const hr_datatype *type, const hr_datum *a, const hr_datum *b)
{
    if (hr_datatype_is_decimal(type))
        return hr_decimal_compare(&a->decimal, &b->decimal);
    if (type->family == HR_TYPE_MOMENT)
        return hr_moment_compare(&a->time, &b->time);
    if (type->family == HR_TYPE_DURATION)
        return hr_duration_compare(&a->time, &b->time);
    if (isnan(a->real) || isnan(b->real))
        return isnan(a->real) && isnan(b->real) ? HR_SAME : HR_UNORDERED;
    return a->real < b->real ? HR_LESS : a->real > b->real ? HR_MORE : HR_SAME;
}
