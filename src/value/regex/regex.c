/* SPDX-License-Identifier: MIT */
/* Matching. A new pattern only has its automaton, which is cheap to make and slow to run. Once it
 * has done about as much work as compiling takes, it gets a table, PCRE2 code, or both. */
#include "value/regex/regex_code.h"
#include "value/regex/regex_pcre.h"

#include <string.h>

enum {
    REGEX_TABLE_STATES = 1000,
    /* Bytes that are no letter of the table. */
    REGEX_SKIP = 254,
    REGEX_BEYOND = 255
};

struct hr_regex_fast {
    hr_pool *pool;
    uint8_t letter_of[256];
    size_t letters;
    hr_regex_table table; /* without states if it would be too large */
    const hr_pcre *pcre;  /* for what the table cannot decide */
};

static void free_regex_cache(void *argument)
{
    struct hr_regex_fast *fast = atomic_load(&((hr_regex_cache *)argument)->fast);
    if (fast)
        hr_pool_free(fast->pool);
}

const hr_regex *hr_regex_new(hr_pool *pool, const char *pattern)
{
    hr_regex *regex = HR_NEW(pool, hr_regex);
    hr_regex_parse(pool, regex, pattern);
    hr_regex_assemble(pool, regex);
    regex->cache = HR_NEW(pool, hr_regex_cache);
    hr_pool_defer(pool, free_regex_cache, regex->cache);
    return regex;
}

const char *hr_regex_source(const hr_regex *regex)
{
    return regex->source;
}

static void write_pcre2_node(hr_text *out, const hr_regex_node *node)
{
    if (node->kind == HR_REGEX_SET) {
        hr_char_set_write_pcre2(out, node->set);
        return;
    }
    hr_text_add(out, "(?:");
    HR_EACH (i, &node->parts) {
        hr_text_add(out, i && node->kind == HR_REGEX_CHOICE ? "|" : "");
        write_pcre2_node(out, node->parts.at[i]);
    }
    if (node->kind == HR_REGEX_REPEAT && node->max == HR_REGEX_ENDLESS)
        hr_text_printf(out, "{%u,}", node->min);
    else if (node->kind == HR_REGEX_REPEAT)
        hr_text_printf(out, "{%u,%u}", node->min, node->max);
    hr_text_char(out, ')');
}

void hr_regex_write_pcre2(hr_text *out, const hr_regex *regex)
{
    hr_text_add(out, "\\A");
    write_pcre2_node(out, regex->tree);
    hr_text_add(out, "\\z");
}

static bool regex_tells_apart(const hr_regex *regex, uint32_t a, uint32_t b)
{
    HR_EACH (i, &regex->sets)
        if (hr_char_set_has(regex->sets.at[i], a) != hr_char_set_has(regex->sets.at[i], b))
            return true;
    return false;
}

static bool alike_beyond_ascii(const hr_regex *regex)
{
    HR_EACH (i, &regex->sets) {
        const hr_char_set *set = regex->sets.at[i];
        if (set->count > 1 || (set->count && (set->spans->first != 0x80 || set->lookup)))
            return false;
    }
    return true;
}

static void speed_up_regex(const hr_regex *regex)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct hr_regex_fast *fast = HR_NEW(pool, struct hr_regex_fast);
    fast->pool = pool;
    bool alike = alike_beyond_ascii(regex);
    uint32_t letters[0x81] = {0};
    for (uint32_t c = 0; c < 0x80U + alike; c++) {
        size_t letter = 0;
        while (letter < fast->letters && regex_tells_apart(regex, letters[letter], c))
            letter++;
        if (letter == fast->letters)
            letters[fast->letters++] = c;
        fast->letter_of[c] = (uint8_t)letter;
    }
    memset(fast->letter_of + 0xC0, alike ? fast->letter_of[0x80] : REGEX_BEYOND, 0x40);
    memset(fast->letter_of + 0x80, alike ? REGEX_SKIP : REGEX_BEYOND, 0x40);
    if (!hr_regex_determinise(pool, regex, letters, fast->letters, REGEX_TABLE_STATES,
                              &fast->table) ||
        !alike) {
        hr_text source = {.pool = pool};
        hr_regex_write_pcre2(&source, regex);
        fast->pcre = hr_pcre_new(pool, source.bytes, true);
    }
    hr_pool_move(pool, NULL);
    atomic_store_explicit(&regex->cache->fast, fast, memory_order_release);
}

/* Only the thread whose work crosses the threshold compiles. If it runs out of memory, the pattern
 * just stays slow. */
static __attribute__((noinline)) void charge_regex(const hr_regex *regex, size_t length)
{
    size_t threshold = 1000 + 4 * regex->steps.count, cost = length + 8;
    size_t before = atomic_fetch_add_explicit(&regex->cache->work, cost, memory_order_relaxed);
    if (before >= threshold || before + cost < threshold)
        return;
    hr_guard guard;
    hr_error error;
    if (HR_TRY(&guard, &error))
        speed_up_regex(regex);
    hr_guard_end(&guard);
}

static hr_pcre_result run_regex_table(const struct hr_regex_fast *fast, const char *text,
                                      size_t length)
{
    size_t state = 0;
    for (size_t i = 0; i < length; i++) {
        size_t letter = fast->letter_of[(unsigned char)text[i]];
        if (letter < REGEX_SKIP)
            state = fast->table.next[state * fast->letters + letter];
        else if (letter == REGEX_BEYOND)
            return HR_PCRE_GAVE_UP;
    }
    return fast->table.accepting[state] ? HR_PCRE_MATCH : HR_PCRE_NO_MATCH;
}

bool hr_regex_matches(const hr_regex *regex, const char *text, size_t length)
{
    const struct hr_regex_fast *fast =
        atomic_load_explicit(&regex->cache->fast, memory_order_acquire);
    if (!fast) {
        charge_regex(regex, length);
        fast = atomic_load_explicit(&regex->cache->fast, memory_order_acquire);
    }
    hr_pcre_result result = HR_PCRE_GAVE_UP;
    if (fast && fast->table.states)
        result = run_regex_table(fast, text, length);
    if (result == HR_PCRE_GAVE_UP && fast && fast->pcre)
        result = hr_pcre_match(fast->pcre, text, length);
    return result == HR_PCRE_GAVE_UP ? hr_regex_simulate(regex, text, length)
                                     : result == HR_PCRE_MATCH;
}
