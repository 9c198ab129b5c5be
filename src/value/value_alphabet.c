/* SPDX-License-Identifier: MIT */
#include "value/value_alphabet.h"

#include "base/map.h"
#include "value/regex/regex_sample.h"

/* A character beyond ASCII of each general category. */
static const uint32_t category_samples[] = {
    0xE9,   0xC9,   0x1C5,  0x2B0,  0x4E2D, 0x301, 0x903,  0x20DD, 0x663, 0x2160,
    0xB2,   0x203F, 0x2013, 0x2045, 0x2046, 0xAB,  0xBB,   0xA1,   0xA0,  0x2028,
    0x2029, 0xD7,   0xA3,   0xA8,   0xA9,   0x9F,  0x200B, 0xE000, 0xFDD0};

struct alphabet_maker {
    hr_pool *pool;
    const hr_char_sets *sets;
    hr_map kinds;
    hr_char_classes alphabet;
};

static void consider_letter(struct alphabet_maker *maker, uint32_t c)
{
    if (!hr_char_is_xml(c))
        return;
    uint64_t kind = hr_char_is_space(c) ? c : 0;
    HR_EACH (i, maker->sets)
        if (hr_char_set_has(maker->sets->at[i], c))
            kind = hr_hash_mix(kind, i);
    if (hr_map_add(maker->pool, &maker->kinds, kind))
        HR_PUSH(maker->pool, &maker->alphabet.letters, c);
}

/* Between two starts of spans, only the sets that go by category can tell characters apart. */
static void consider_every_kind(struct alphabet_maker *maker, const hr_map *starts)
{
    hr_char_sets by_category = {0};
    HR_EACH (i, maker->sets)
        if (hr_char_set_by_category(maker->sets->at[i]))
            HR_PUSH(maker->pool, &by_category, maker->sets->at[i]);
    hr_map seen = {0};
    for (uint32_t c = 0x80, start = c; c <= HR_LAST_CHAR; c++) {
        start = hr_map_find(starts, c) ? c : start;
        /* Planes 4 to 13 are unassigned, and 15 and 16 private, but for the last two of each. */
        bool uniform = c >= 0x40000 && c >> 16 != 14 && c != start && ((c + 2) & 0xFFFF) > 2;
        if (uniform || !hr_char_is_xml(c))
            continue;
        uint64_t kind = start;
        HR_EACH (i, &by_category)
            kind = hr_hash_mix(kind, hr_char_set_has(by_category.at[i], c));
        if (hr_map_add(maker->pool, &seen, kind))
            consider_letter(maker, c);
    }
}

hr_char_classes hr_alphabet_for(hr_pool *pool, const hr_char_sets *sets, bool thorough)
{
    struct alphabet_maker maker = {.pool = pool, .sets = sets};
    for (const char *c = hr_ascii_chars; *c; c++)
        consider_letter(&maker, (uint32_t)*c);
    for (size_t i = 0; i < HR_COUNT(category_samples); i++)
        consider_letter(&maker, category_samples[i]);
    /* DEL, and what follows each gap in XML's characters. */
    consider_letter(&maker, 0x7F);
    consider_letter(&maker, 0x10000);
    bool by_category = false, by_range = false;
    hr_map starts = {0};
    HR_EACH (i, sets) {
        const hr_char_set *set = sets->at[i];
        by_category |= hr_char_set_by_category(set);
        HR_EACH (k, set) {
            by_range |= set->spans[k].first != 0x80;
            if (hr_map_add(pool, &starts, set->spans[k].first))
                consider_letter(&maker, set->spans[k].first);
        }
    }
    /* A range may hold some characters of a category, but not its sample. */
    if (by_category && by_range && thorough)
        consider_every_kind(&maker, &starts);
    maker.alphabet.exact = thorough || !(by_category && by_range);
    return maker.alphabet;
}
