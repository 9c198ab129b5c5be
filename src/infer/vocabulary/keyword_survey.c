/* SPDX-License-Identifier: MIT */
/* The keywords of one attribute or text: the values that a program treats otherwise than a made-up
 * one. */
#include "base/hash.h"
#include "infer/vocabulary/frontier.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_SEEN = 16, /* distinct values in the samples, for them to be taken for keywords */
    MOST_SINGLES = 100,
    FEW_SWITCHES = 6
};

static bool is_plain_word(const char *text)
{
    return *text && !text[strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-")];
}

static void add_all(hr_pool *pool, hr_strings *to, const hr_strings *from, size_t most)
{
    for (size_t i = 0; i < from->count && i < most; i++)
        HR_PUSH(pool, to, from->at[i]);
}

/* Where a made-up value is refused, and comparisons may not have told all. */
static void add_guesses(const hr_frontier *frontier, hr_pool *pool, const hr_crawl_goal *goal,
                        const hr_node *marked, const char *value, hr_strings *words)
{

    hr_strings seen =
        hr_corpus_strings(frontier->samples, hr_value_key(goal->context->name, goal->name));
    hr_strings said = hr_words_said_of(frontier->job->oracle, pool, marked);
    add_all(pool, words, &seen, seen.count <= MOST_SEEN && goal->name ? MOST_SEEN : 0);
    add_all(pool, words, &said, SIZE_MAX);
    /* A number that hardly varies may be a version, with others just above and below it. */
    size_t digits = strspn(value, "0123456789");
    for (long step = -1; goal->name && digits && digits < 3 && !goal->context->parent &&
                         seen.count <= FEW_SWITCHES && step < 3;
         step++)
        if (strtol(value, NULL, 10) + step >= 0)
            HR_PUSH(pool, words,
                    hr_format(pool, "%ld%s", strtol(value, NULL, 10) + step, value + digits));
    /* A code of one letter is looked up by a switch, which leaves no trace. */
    const char *code = goal->name && is_plain_word(value) && !value[1] ? value : NULL;
    for (size_t i = 0; goal->name && seen.count <= MOST_SEEN && i < seen.count; i++)
        code = is_plain_word(seen.at[i]) && !seen.at[i][1] ? seen.at[i] : code;
    for (char letter = 'a'; code && letter <= 'z'; letter++)
        HR_PUSH(pool, words, hr_format(pool, "%c", *code < 'a' ? letter - 'a' + 'A' : letter));
    if (!code && is_plain_word(value) && strcmp(value, HR_FILLER) != 0 &&
        !frontier->watched[HR_NODE_ELEMENT]) {
        hr_strings near =
            hr_words_near(frontier, pool, goal->name ? goal->name : goal->context->name);
        add_all(pool, words, &near, MOST_SINGLES);
        add_all(pool, words, &frontier->words, MOST_SINGLES);
    }
}

/* Whether the word is refused for a reason of its own, and not also for that of a made-up value. */
static bool is_promising(hr_oracle *oracle, hr_pool *pool, const hr_node *trial, const char *word,
                         const hr_complaints *unknown)
{
    hr_complaints said = hr_complaints_about(oracle, pool, trial);
    hr_complaints usual = hr_complaints_renamed(pool, unknown, word, " ");
    return usual.accepted || !usual.lines.count
               ? said.hash != usual.hash
               : hr_complaints_without(pool, &usual, &said).lines.count > 0;
}

hr_keyword_survey hr_survey_keywords(const hr_frontier *frontier, hr_pool *pool,
                                     const hr_crawl_goal *goal, const hr_node *document)
{
    hr_oracle *oracle = frontier->job->oracle;
    hr_preorder nodes = hr_preorder_of(pool, document);
    size_t leaf = hr_find_goal(&nodes, goal);
    const char *value = nodes.at[leaf].node->text;
    const hr_node *marked = hr_preorder_replace(
        pool, &nodes, leaf, hr_leaf(pool, goal->kind, goal->name, HR_UNKNOWN_NAME));
    hr_complaints unknown = hr_complaints_about(oracle, pool, marked);
    hr_strings words = frontier->compares || !unknown.accepted
                           ? hr_watched_values(frontier, pool, &nodes, leaf)
                           : (hr_strings){0};
    if (!unknown.accepted)
        add_guesses(frontier, pool, goal, marked, value, &words);

    /* The document's own values are compared with it for the sake of keys. */
    hr_strings own = hr_values_in(pool, document);
    hr_keyword_survey survey = {0};
    hr_map met = {0};
    HR_EACH (i, &words) {
        if (hr_strings_contain(&own, words.at[i]) ||
            !hr_map_add(pool, &met, hr_hash_string(words.at[i])))
            continue;
        const hr_node *trial = hr_preorder_replace(
            pool, &nodes, leaf, hr_leaf(pool, goal->kind, goal->name, words.at[i]));
        if (hr_oracle_accepts(oracle, trial)) {
            /* Where any value will do, a word that the program looks for may decide something. */
            if (!unknown.accepted || (goal->name && words.count <= FEW_SWITCHES))
                HR_PUSH(pool, &survey.accepted, trial);
            continue;
        }
        if (survey.promising.count >= HR_FEW_KEYWORDS)
            continue;
        if (unknown.accepted)
            HR_PUSH(pool, &survey.excepted, trial);
        if (goal->name && is_promising(oracle, pool, trial, words.at[i], &unknown))
            HR_PUSH(pool, &survey.promising, words.at[i]);
    }
    return survey;
}
