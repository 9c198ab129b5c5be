/* SPDX-License-Identifier: MIT */
/* A value that is an unknown function of others, such as a checksum. No search would hit a second
 * valid combination, but the samples have some.
 *
 * The values that another sample has are put into the document, one at a time and then together.
 * If they are accepted only together, they depend on each other. A table of codes does too, and a
 * rule can say that. So this counts only for values that look made rather than chosen, and that
 * cannot be changed a little either. */
#include "infer/dependency/state.h"

#include <string.h>

enum {
    LEVELS = 3,    /* of ancestors that may hold the partners */
    DONORS = 8,    /* instances of such an ancestor */
    WITNESSES = 2, /* other combinations */
    MOST_VALUES = 10,
    DIGEST_LENGTH = 4
};

static const char *first_value(const hr_node *element, uint64_t key)
{
    const char *text = NULL;
    for (size_t i = 0; !text && i < element->count; i++) {
        const hr_node *item = element->items[i];
        text = item->kind == HR_NODE_ELEMENT                    ? first_value(item, key)
               : hr_value_key(element->name, item->name) == key ? item->text
                                                                : NULL;
    }
    return text;
}

/* Whether the value is rejected with one of its last letters or digits changed, in either way. */
static bool is_rigid(const hr_trial *trial, size_t position)
{
    for (int step = -1; step <= 1; step += 2) {
        char *text = hr_strdup(trial->pool, trial->nodes.at[position].node->text);
        size_t at = strlen(text);
        while (at > 0 && !strchr("12345678bcdeghijklmnopqrstuvwxyBCDEGHIJKLMNOPQRSTUVWXY09afzAFZ",
                                 text[at - 1]))
            at--;
        if (!at)
            return false;
        text[at - 1] = (char)(text[at - 1] + (strchr("0aA", text[at - 1])     ? 1
                                              : strchr("9fzFZ", text[at - 1]) ? -1
                                                                              : step));
        if (hr_trial_accepts(trial, hr_trial_set(trial, position, text)))
            return false;
    }
    return true;
}

static bool is_digest(const char *text)
{
    return strlen(text) >= DIGEST_LENGTH && strpbrk(text, "0123456789") &&
           !text[strspn(text, "0123456789abcdefABCDEF")];
}

/* The document with those of the donor's values that it rejects one by one, if it accepts them
 * together. `tied` gets their positions. */
static const hr_node *cross(const hr_trial *trial, size_t scope, size_t position,
                            const hr_node *donor, hr_positions *tied)
{
    const char **texts = hr_trial_texts(trial);
    for (size_t at = scope, tried = 0; hr_trial_within(trial, scope, at); at++) {
        const char *own = trial->nodes.at[at].node->text;
        const char *text = own ? first_value(donor, hr_trial_key(trial, at)) : NULL;
        if (text && strcmp(text, own) != 0 && (at == position || tried++ < MOST_VALUES) &&
            !hr_trial_accepts(trial, hr_trial_set(trial, at, text))) {
            texts[at] = text;
            HR_PUSH(trial->pool, tied, at);
        }
    }
    const hr_node *root = texts[position] && tied->count > 1 ? hr_trial_with(trial, texts) : NULL;
    if (!root || !hr_oracle_accepts(trial->all->oracle, root))
        return NULL;
    hr_trial crossed = hr_trial_of(trial->all, trial->pool, root);
    size_t rigid = 0;
    HR_EACH (i, tied)
        rigid += is_rigid(&crossed, tied->at[i]);
    return rigid > 1 && is_rigid(&crossed, position) ? root : NULL;
}

static bool crosses_within(const hr_trial *trial, size_t scope, size_t position,
                           hr_finding *finding)
{
    const char *own = trial->nodes.at[position].node->text;
    hr_nodes donors = hr_corpus_instances(trial->all->corpus, trial->nodes.at[scope].node->name);
    hr_strings seen = {0};
    size_t witnesses = 0, with_digits = strpbrk(own, "0123456789") != NULL;
    HR_PUSH(trial->pool, &seen, own);
    *finding = (hr_finding){.opaque = true, .accepted = trial->nodes.at[0].node};
    for (size_t i = 0; i < donors.count && seen.count <= DONORS; i++) {
        const char *text = first_value(donors.at[i], hr_trial_key(trial, position));
        if (!text || hr_strings_contain(&seen, text))
            continue;
        HR_PUSH(trial->pool, &seen, text);
        hr_positions tied = {0};
        if (!cross(trial, scope, position, donors.at[i], &tied))
            continue;
        HR_EACH (j, &tied)
            HR_PUSH(trial->pool, &finding->values, tied.at[j]);
        finding->rejected = hr_trial_set(trial, position, text);
        with_digits += strpbrk(text, "0123456789") != NULL;
        if ((++witnesses >= WITNESSES && with_digits >= WITNESSES) ||
            (is_digest(own) && is_digest(text)))
            return true;
    }
    return false;
}

bool hr_find_crossover(const hr_trial *trial, size_t position, hr_finding *finding)
{
    const hr_corpus_index *corpus = trial->all->corpus;
    uint64_t key = hr_trial_key(trial, position);
    hr_values hinted = hr_corpus_hinted(corpus, key);
    hr_strings seen = hr_corpus_strings(corpus, key);
    size_t with_digits = 0;
    HR_EACH (i, &seen)
        with_digits += strpbrk(seen.at[i], "0123456789") != NULL;
    if (!trial->nodes.at[position].node->text || with_digits < 2 ||
        (hinted.count && hr_value_is_enumeration(hinted.at[0])) || !is_rigid(trial, position))
        return false;
    for (size_t level = 0, scope = position; level < LEVELS && scope; level++) {
        scope = trial->nodes.at[scope].parent;
        if (crosses_within(trial, scope, position, finding))
            return true;
    }
    return false;
}
