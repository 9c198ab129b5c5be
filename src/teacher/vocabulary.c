/* SPDX-License-Identifier: MIT */
#include "teacher/vocabulary.h"

#include "base/hash.h"
#include "teacher/diagnostics.h"
#include "teacher/vote.h"

#include <string.h>

static bool any_member(const hr_oracle *oracle, bool (*test)(const hr_member *))
{
    HR_EACH (i, &oracle->members)
        if (test(&oracle->members.at[i]))
            return oracle->session.teacher->hints;
    return false;
}

static bool shows_vocabulary(const hr_member *member)
{
    return member->plugin->version >= 2 && (member->plugin->watch || member->plugin->strings);
}

bool hr_oracle_shows_vocabulary(const hr_oracle *oracle)
{
    return any_member(oracle, shows_vocabulary);
}

static const char *recall(hr_oracle *oracle, hr_pool *pool, uint64_t key)
{
    hr_pool *held = hr_hold(oracle->shown.lock);
    const char *text = hr_map_get(&oracle->shown.texts, key);
    hr_pool_free(held);
    hr_oracle_check(oracle);
    if (!text && oracle->cache)
        text = hr_cache_message(oracle->cache, pool, key);
    if (!text && !hr_oracle_allowance(oracle))
        hr_out_of_queries(oracle);
    return text;
}

/* Cuts the text to the whole lines that the cache has room for. */
static const char *keep(hr_oracle *oracle, uint64_t key, const char *text)
{
    size_t length = strlen(text);
    if (length > HR_MOST_WORD_BYTES)
        for (length = HR_MOST_WORD_BYTES; length && text[length] != '\n';)
            length--;
    hr_pool *held = hr_hold(oracle->shown.lock);
    char *kept = hr_strndup(oracle->shown.pool, text, length);
    for (char *at = kept; (at = strchr(at, '\v'));)
        *at = '\n';
    hr_map_slot(oracle->shown.pool, &oracle->shown.texts, key)->pointer = kept;
    hr_pool_free(held);
    if (oracle->cache) {
        hr_cache_add_message(oracle->cache, key, kept);
        hr_cache_flush(oracle->cache);
    }
    return kept;
}

/* Anything else is more likely a piece of memory than a keyword, and may not be fit for XML. */
static bool is_printable(const char *word)
{
    while (*word >= ' ' && *word <= '~')
        word++;
    return !*word;
}

/* Each word once, on a line. */
static const char *watch(hr_oracle *oracle, hr_pool *pool, const hr_node *document,
                         const char *marker)
{
    hr_question question = {.document = document, .pool = pool, .marker = marker};
    hr_oracle_consult(oracle, &(hr_question *){&question}, 1);
    hr_strings *words = &question.compared;
    hr_sort(words->at, words->count, sizeof *words->at, hr_compare_strings);
    hr_text lines = {.pool = pool};
    HR_EACH (i, words)
        if (is_printable(words->at[i]) && (i == 0 || strcmp(words->at[i - 1], words->at[i]) != 0))
            hr_text_printf(&lines, "%s\n", words->at[i]);
    return hr_text_string(&lines);
}

hr_strings hr_oracle_compared(hr_oracle *oracle, hr_pool *pool, const hr_node *document,
                              const char *marker)
{
    hr_strings words = {0};
    if (!any_member(oracle, hr_member_can_be_watched))
        return words;
    uint64_t key = hr_hash_mix(document->hash, hr_hash_string(marker));
    const char *lines = recall(oracle, pool, key);
    if (!lines)
        lines = keep(oracle, key, watch(oracle, pool, document, marker));
    while (*(lines += strspn(lines, "\n"))) {
        size_t length = strcspn(lines, "\n");
        HR_PUSH(pool, &words, hr_strndup(pool, lines, length));
        lines += length;
    }
    return words;
}

const char *hr_oracle_complaints(hr_oracle *oracle, hr_pool *pool, const hr_node *document)
{
    if (!oracle->session.teacher->hints)
        return "";
    uint64_t key = hr_hash_mix(document->hash, 0);
    const char *text = recall(oracle, pool, key);
    if (text)
        return text;
    hr_question question = hr_oracle_consult_one(oracle, pool, document);
    return keep(oracle, key,
                question.remark && question.verdict != HR_FAILED ? question.remark : "");
}

hr_strings hr_oracle_strings(hr_oracle *oracle, hr_pool *pool)
{
    hr_strings words = {0};
    for (size_t i = 0; oracle->session.teacher->hints && i < oracle->members.count; i++)
        hr_instance_strings(hr_conjunction_instance(oracle->conjunctions.at[0], i), pool, &words);
    return words;
}
