/* SPDX-License-Identifier: MIT */
#include "value/regex/char_set.h"

#include "value/regex/regex_pcre.h"

#include <libxml/chvalid.h>
#include <libxml/xmlregexp.h>
#include <string.h>

static const char category_names[29][3] = {
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps", "Pe",
    "Pi", "Pf", "Po", "Zs", "Zl", "Zp", "Sm", "Sc", "Sk", "So", "Cc", "Cf", "Co", "Cn"};

typedef HR_VEC(hr_char_span) char_spans;

static bool has_ascii(const hr_char_set *set, uint32_t c)
{
    return set->ascii[c >> 6] >> (c & 63) & 1;
}

static void add_ascii(hr_char_set *set, uint32_t c)
{
    set->ascii[c >> 6] |= (uint64_t)1 << (c & 63);
}

hr_char_set hr_char_range(hr_pool *pool, uint32_t first, uint32_t last)
{
    hr_char_set set = {0};
    for (uint32_t c = first; c <= last && c < 0x80; c++)
        add_ascii(&set, c);
    if (last >= 0x80) {
        hr_char_span spans[] = {{first < 0x80 ? 0x80 : first, HR_ALL_CATEGORIES}, {last + 1, 0}};
        set.count = last < HR_LAST_CHAR ? 2 : 1;
        set.spans = hr_copy(pool, spans, set.count, sizeof *spans);
    }
    return set;
}

static hr_char_set combine_char_sets(hr_pool *pool, hr_char_set a, hr_char_set b, bool subtract)
{
    hr_char_set set = {0};
    for (size_t i = 0; i < 2; i++)
        set.ascii[i] = subtract ? a.ascii[i] & ~b.ascii[i] : a.ascii[i] | b.ascii[i];
    if (!b.count) {
        set.spans = a.spans;
        set.count = a.count;
        return set;
    }
    hr_char_span *spans = HR_ARRAY(pool, hr_char_span, a.count + b.count);
    uint32_t left = 0, right = 0, previous = 0;
    for (size_t i = 0, j = 0; i < a.count || j < b.count;) {
        bool from_a = j == b.count || (i < a.count && a.spans[i].first < b.spans[j].first);
        uint32_t first = from_a ? a.spans[i].first : b.spans[j].first;
        if (i < a.count && a.spans[i].first == first)
            left = a.spans[i++].categories;
        if (j < b.count && b.spans[j].first == first)
            right = b.spans[j++].categories;
        uint32_t categories = subtract ? left & ~right : left | right;
        if (categories != previous)
            spans[set.count++] = (hr_char_span){first, categories};
        previous = categories;
    }
    set.spans = spans;
    return set;
}

hr_char_set hr_char_union(hr_pool *pool, hr_char_set a, hr_char_set b)
{
    return combine_char_sets(pool, a, b, false);
}

hr_char_set hr_char_minus(hr_pool *pool, hr_char_set a, hr_char_set b)
{
    return combine_char_sets(pool, a, b, true);
}

hr_char_set hr_char_others(hr_pool *pool, hr_char_set set)
{
    static const hr_char_span rest = {0x80, HR_ALL_CATEGORIES};
    return hr_char_minus(pool, (hr_char_set){{UINT64_MAX, UINT64_MAX}, &rest, 1, NULL}, set);
}

static const char *ascii_category(uint32_t c)
{
    static const char *const marks[][2] = {{" ", "Zs"},      {"_", "Pc"},   {"-", "Pd"},
                                           {"([{", "Ps"},    {")]}", "Pe"}, {"$", "Sc"},
                                           {"+<=>|~", "Sm"}, {"^`", "Sk"}};
    if (c < ' ' || c == 0x7F)
        return "Cc";
    if ((c | 32) >= 'a' && (c | 32) <= 'z')
        return c & 32 ? "Ll" : "Lu";
    for (size_t i = 0; i < HR_COUNT(marks); i++)
        if (strchr(marks[i][0], (int)c))
            return marks[i][1];
    return hr_char_is_digit((char)c) ? "Nd" : "Po";
}

static void free_block_test(void *test)
{
    xmlRegFreeRegexp(test);
}

/* PCRE2 knows no blocks, so libxml2 is asked. A block starts at a multiple of 16, and the ones it
 * knows lie in the first three and the last three planes. */
static bool find_block(hr_pool *pool, const char *name, hr_char_set *out)
{
    if (name[strspn(name, "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")])
        return false;
    xmlRegexpPtr test = xmlRegexpCompile((const xmlChar *)hr_format(pool, "\\p{%s}", name));
    if (!test)
        return false;
    hr_pool_defer(pool, free_block_test, test);
    uint32_t first = 0;
    bool inside = false;
    for (uint32_t c = 0; c <= HR_LAST_CHAR + 1; c += c == 0x30000 ? 0xB0000 : 16) {
        char bytes[5] = {0};
        hr_char_encode(bytes, c + 9);
        bool member = hr_char_is_xml(c + 9) ? xmlRegexpExec(test, (const xmlChar *)bytes) == 1
                                            : inside && c < ' ';
        if (member && !inside)
            first = c;
        if (inside && !member)
            *out = hr_char_union(pool, *out, hr_char_range(pool, first, c - 1));
        inside = member;
    }
    /* The blocks of surrogates hold no character of XML. */
    return out->count || out->ascii[0] || strcmp(name, "IsHighSurrogates") == 0 ||
           strcmp(name, "IsHighPrivateUseSurrogates") == 0 || strcmp(name, "IsLowSurrogates") == 0;
}

bool hr_char_property(hr_pool *pool, const char *name, hr_char_set *out)
{
    *out = (hr_char_set){0};
    size_t length = strlen(name);
    if (length > 2)
        return strncmp(name, "Is", 2) == 0 && find_block(pool, name, out);
    hr_char_span *span = HR_NEW(pool, hr_char_span);
    span->first = 0x80;
    for (size_t i = 0; length && i < HR_COUNT(category_names); i++)
        if (strncmp(category_names[i], name, length) == 0)
            span->categories |= 1U << i;
    for (uint32_t c = 0; c < 0x80; c++)
        if (strncmp(ascii_category(c), name, length) == 0)
            add_ascii(out, c);
    out->spans = span;
    out->count = 1;
    return span->categories != 0;
}

bool hr_char_in_names(uint32_t c, bool later)
{
    if (xmlIsBaseCharQ(c) || c == '_' || c == ':' || xmlIsIdeographicQ(c))
        return true;
    return later &&
           (xmlIsDigitQ(c) || c == '-' || c == '.' || xmlIsCombiningQ(c) || xmlIsExtenderQ(c));
}

hr_char_set hr_char_names(hr_pool *pool, bool later)
{
    /* Past the Japanese scripts there are only these ideographs and the Hangul syllables. */
    static const hr_char_span far[] = {
        {0x4E00, HR_ALL_CATEGORIES}, {0x9FA6, 0}, {0xAC00, HR_ALL_CATEGORIES}, {0xD7A4, 0}};
    hr_char_set set = {0};
    char_spans spans = {0};
    for (uint32_t c = 0; c < 0x3130; c++) {
        bool member = hr_char_in_names(c, later);
        if (c < 0x80 && member)
            add_ascii(&set, c);
        else if (c >= 0x80 && member != (spans.count % 2 == 1))
            HR_PUSH(pool, &spans, (hr_char_span){c, member ? HR_ALL_CATEGORIES : 0});
    }
    for (size_t i = 0; i < HR_COUNT(far); i++)
        HR_PUSH(pool, &spans, far[i]);
    set.spans = spans.at;
    set.count = spans.count;
    return set;
}

bool hr_char_set_by_category(const hr_char_set *set)
{
    HR_EACH (i, set)
        if (set->spans[i].categories && set->spans[i].categories != HR_ALL_CATEGORIES)
            return true;
    return false;
}

void hr_char_set_prepare(hr_pool *pool, hr_char_set *set)
{
    if (set->lookup || !hr_char_set_by_category(set))
        return;
    hr_text source = {.pool = pool};
    hr_char_set_write_pcre2(&source, set);
    set->lookup = hr_pcre_new(pool, source.bytes, false);
    if (!set->lookup)
        hr_raise(HR_ERR_LIMIT, "a character class is too large for PCRE2");
}

bool hr_char_set_has(const hr_char_set *set, uint32_t c)
{
    if (c < 0x80)
        return has_ascii(set, c);
    size_t low = 0, high = set->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (set->spans[middle].first <= c)
            low = middle + 1;
        else
            high = middle;
    }
    uint32_t categories = low ? set->spans[low - 1].categories : 0;
    if (!categories || categories == HR_ALL_CATEGORIES)
        return categories != 0;
    char bytes[4];
    hr_pcre_result result = hr_pcre_match(set->lookup, bytes, hr_char_encode(bytes, c));
    if (result == HR_PCRE_GAVE_UP)
        hr_raise(HR_ERR_MEMORY, "out of memory");
    return result == HR_PCRE_MATCH;
}

/* PCRE2 refuses a surrogate as the end of a range. */
static void write_pcre2_range(hr_text *out, uint32_t first, uint32_t last)
{
    first = first >= 0xD800 && first < 0xE000 ? 0xE000 : first;
    last = last >= 0xD800 && last < 0xE000 ? 0xD7FF : last;
    if (first == last)
        hr_text_printf(out, "\\x{%x}", first);
    else if (first < last)
        hr_text_printf(out, "\\x{%x}-\\x{%x}", first, last);
}

static uint32_t span_last(const hr_char_set *set, size_t index)
{
    return index + 1 < set->count ? set->spans[index + 1].first - 1 : HR_LAST_CHAR;
}

void hr_char_set_write_pcre2(hr_text *out, const hr_char_set *set)
{
    bool by_category = hr_char_set_by_category(set);
    hr_text_add(out, by_category ? "(?:[" : "[");
    size_t start = out->length;
    for (uint32_t c = 0, first = 0; c < 0x80; c++) {
        if (!has_ascii(set, c))
            first = c + 1;
        else if (c == 0x7F || !has_ascii(set, c + 1))
            write_pcre2_range(out, first, c);
    }
    HR_EACH (i, set)
        if (set->spans[i].categories == HR_ALL_CATEGORIES)
            write_pcre2_range(out, set->spans[i].first, span_last(set, i));
    hr_text_add(out, out->length == start ? "^\\s\\S]" : "]");
    HR_EACH (i, set) {
        uint32_t categories = set->spans[i].categories;
        if (!categories || categories == HR_ALL_CATEGORIES)
            continue;
        hr_text_add(out, "|(?=[");
        write_pcre2_range(out, set->spans[i].first, span_last(set, i));
        hr_text_add(out, "])[");
        for (size_t k = 0; k < HR_COUNT(category_names); k++)
            if (categories >> k & 1)
                hr_text_printf(out, "\\p{%s}", category_names[k]);
        hr_text_char(out, ']');
    }
    hr_text_add(out, by_category ? ")" : "");
}

uint32_t hr_char_next(const char **at, const char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t c = (unsigned char)*(*at)++;
    if (c < 0x80)
        return c;
    size_t more = c >= 0xF0 ? 3 : c >= 0xE0 ? 2 : 1;
    if (c < 0xC0 || c > 0xF4 || more > (size_t)(end - *at))
        return 0xFFFD;
    c &= 0x3FU >> more;
    for (size_t i = 0; i < more; i++) {
        if (((*at)[i] & 0xC0) != 0x80)
            return 0xFFFD;
        c = c << 6 | ((unsigned char)(*at)[i] & 0x3F);
    }
    if (c < least[more] || c > HR_LAST_CHAR || (c >= 0xD800 && c < 0xE000))
        return 0xFFFD;
    *at += more;
    return c;
}

size_t hr_char_encode(char bytes[4], uint32_t c)
{
    size_t more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, c >>= 6)
        bytes[i] = (char)(0x80 | (c & 0x3F));
    bytes[0] = (char)(more ? c | 0xFF80U >> more : c);
    return more + 1;
}

void hr_char_append(hr_text *out, uint32_t c)
{
    char bytes[4];
    hr_text_append(out, bytes, hr_char_encode(bytes, c));
}

size_t hr_char_count(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += (text[i] & 0xC0) != 0x80;
    return count;
}

bool hr_char_is_xml(uint32_t c)
{
    return xmlIsCharQ(c);
}
