/* SPDX-License-Identifier: MIT */
/* Lexical forms that many formats share, and that are costly or impossible to find from one seed.
 */
#include "infer/value/forms.h"

#define HEX "[0-9a-fA-F]"
#define OCTET "(25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])"
#define IPV4 "(" OCTET "\\.){3}" OCTET
#define GROUP HEX "{1,4}"
#define GROUPS(count) "(" GROUP ":)" count
#define TAIL(count) "(:" GROUP ")" count
#define IPV6                                                                                       \
    GROUPS("{7}")                                                                                  \
    GROUP "|" GROUPS("{1,7}") ":|" GROUPS("{6}") ":" GROUP "|" GROUPS("{5}")                       \
        TAIL("{1,2}") "|" GROUPS("{4}") TAIL("{1,3}") "|" GROUPS("{3}")                            \
            TAIL("{1,4}") "|" GROUPS("{2}")                                                        \
                TAIL("{1,5}") "|" GROUP ":" TAIL("{1,6}") "|:" TAIL("{1,7}") "|::"
#define IPV6_ENDING_IN_IPV4 "(" GROUPS("{6}") "|" GROUPS("{1,5}") ":|::" GROUPS("{0,5}") ")" IPV4
#define IPV6_SHORTENED_BEFORE_IPV4                                                                 \
    "(" GROUP ":" TAIL("{1,4}") "|" GROUPS("{2}") TAIL("{1,3}") "|" GROUPS("{3}")                  \
        TAIL("{1,2}") "|" GROUPS("{4}") ":" GROUP "):" IPV4

/* Base64 as decoders read it that skip other characters. */
#define SKIPPED "[^A-Za-z0-9+/=]*"
#define SEXTET "[A-Za-z0-9+/]" SKIPPED
#define LAX_BASE64                                                                                 \
    SKIPPED "((" SEXTET "){4})*(((" SEXTET "){2}[AEIMQUYcgkosw048]|" SEXTET "[AQgw]" SKIPPED       \
            "=)" SKIPPED "=" SKIPPED ")?"

/* Literals as JSON, Python and their like write them, after white space is collapsed. */
#define QUOTED(mark) mark "([^" mark "\\\\]|\\\\[\\\\" mark "nt])*" mark
#define STRING "(" QUOTED("'") "|" QUOTED("\"") ")"
#define BRACKETED(item) "\\[ ?(" item " ?(, ?" item " ?)*)?\\]"

static const struct entry {
    const char *type, *pattern, *example;
    bool common; /* worth a slow teacher's time */
} catalogue[] = {
    {"string", NULL, NULL, true},
    {"anyURI", NULL, "http://example.org/a", false},
    {"NMTOKENS", NULL, "a b", false},
    {"NMTOKEN", NULL, NULL, true},
    {"Name", NULL, "a:b", false},
    {"IDREFS", NULL, NULL, false},
    {"QName", NULL, NULL, false},
    {"NCName", NULL, "_a", true},
    {"language", NULL, "en-GB", false},
    {"base64Binary", NULL, "AQ==", false},
    {"string", LAX_BASE64, NULL, false},
    {"hexBinary", NULL, "0A", false},
    {"duration", NULL, "P1D", true},
    {"dateTime", NULL, "2001-02-03T04:05:06Z", true},
    {"date", NULL, "2001-02-03", true},
    {"time", NULL, "04:05:06", true},
    {"gYearMonth", NULL, "2001-02", false},
    {"gYear", NULL, "2001", false},
    {"gMonthDay", NULL, "--02-03", false},
    {"gMonth", NULL, "--02", false},
    {"gDay", NULL, "---03", false},
    {"dateTime", ".+Z", NULL, true},
    {"dateTime", ".+(Z|[+\\-]..:..)", NULL, false},
    {"dateTime", ".+T[^Z+\\-]+", "2001-02-03T04:05:06", false},
    {"date", "[0-9]{4}-[0-9]{2}-[0-9]{2}", NULL, true},
    {"string", HEX "{8}(-" HEX "{4}){3}-" HEX "{12}", "01234567-89ab-cdef-0123-456789abcdef", true},
    {"string", HEX "{32}", "0123456789abcdef0123456789abcdef", false},
    {"string", HEX "{2}(:" HEX "{2}){5}", "02:23:45:67:89:ab", true},
    {"string", "[0-9a-fA-F][02468aAcCeE](:" HEX "{2}){5}", NULL, false},
    {"string", IPV4, "192.0.2.1", true},
    {"string", IPV6, "2001:db8::1", true},
    {"string", IPV6_ENDING_IN_IPV4, "::ffff:192.0.2.1", true},
    {"string", IPV6_SHORTENED_BEFORE_IPV4, "64::ffff:192.0.2.1", true},
    {"string", "[0-9]+(\\.[0-9]+)*", "1.2.3", true},
    {"string", "[0-9]+(,[0-9]+)*", "1,2", false},
    {"token", STRING, "'a'", true},
    {"token", QUOTED("\""), "\"a\"", true},
    {"token", BRACKETED(STRING), "['a', 'b']", true},
    {"token", BRACKETED(QUOTED("\"")), "[\"a\"]", true},
    {"token", BRACKETED("-?(0|[1-9][0-9]{0,8})"), "[1, 2]", true},
    /* Shapes to look for, which are learned once they are found. */
    {NULL, NULL, "0x1", false},
    {NULL, NULL, "ff", false},
    {NULL, NULL, "#a1b2c3", false},
    {NULL, NULL, "#abc", false},
    {NULL, NULL, "50%", false},
    {NULL, NULL, "1px", false},
    {NULL, NULL, "1k", false},
    {NULL, NULL, "bytes", false},
    {NULL, NULL, "KiB", false},
    {NULL, NULL, "a:*", false},
    /* The four kinds of DHCP identifier. */
    {NULL, NULL, "00:01:00:01:1a:2b:3c:4d:02:23:45:67:89:ab", false},
    {NULL, NULL, "00:02:00:00:7e:d9:0c:c0:84:d3", false},
    {NULL, NULL, "00:03:00:01:02:23:45:67:89:ab", false},
    {NULL, NULL, "00:04:01:23:45:67:89:ab:cd:ef:01:23:45:67:89:ab:cd:ef", false},
    {NULL, NULL, "1-2", false},
    {NULL, NULL, "1.5E3", false},
    {NULL, NULL, "a@example.org", false},
    {NULL, NULL, "a/b", false},
    {NULL, NULL, "a=b", false},
    {NULL, NULL, "C:\\a", false},
    {NULL, NULL, "[a] b", false},
    {NULL, NULL, "${a}", false},
    {NULL, NULL, "192.0.2.0/24", false},
};

void hr_catalogue_forms(hr_pool *pool, bool rare, hr_forms *out)
{
    for (size_t i = 0; i < HR_COUNT(catalogue); i++) {
        const struct entry *entry = &catalogue[i];
        if (!entry->type || !(rare || entry->common))
            continue;
        bool keeps = entry->type[0] == 's';
        HR_PUSH(pool, out,
                (hr_form){.type = entry->type,
                          .space = keeps ? HR_SPACE_KEEP : HR_SPACE_COLLAPSE,
                          .pattern = entry->pattern});
    }
}

void hr_catalogue_examples(hr_pool *pool, bool rare, hr_strings *out)
{
    for (size_t i = 0; i < HR_COUNT(catalogue); i++)
        if (catalogue[i].example && (rare || catalogue[i].common))
            HR_PUSH(pool, out, catalogue[i].example);
}
