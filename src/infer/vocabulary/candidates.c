/* SPDX-License-Identifier: MIT */
/* The words that a program may know in one context.
 *
 * Its comparisons show them in one run. Where they do not, as with a hash table, the words of its
 * files are sifted by group testing (Dorfman, 1943): many go into one document, and only a group
 * that the program treats otherwise than made-up names is looked at more closely. */
#include "base/hash.h"
#include "infer/vocabulary/frontier.h"
#include "teacher/diagnostics.h"
#include "xml/write.h"

#include <string.h>

enum {
    WINDOW = 64, /* words on either side of a known one */
    MOST_WORDS = 600,
    GROUP = 40,
    MOST_SINGLES = 120, /* words tried one at a time */
    MOST_SIFTED = 64,
    MOST_GAPS = 16
};

static const hr_node *item_named(hr_pool *pool, hr_node_kind kind, const hr_name *name)
{
    return kind == HR_NODE_ELEMENT ? hr_element(pool, name, NULL, 0)
                                   : hr_leaf(pool, kind, name, HR_FILLER);
}

hr_names hr_watched_names(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                          size_t element, hr_node_kind kind)
{
    const hr_name *parent = nodes->at[element].node->name;
    const hr_node *item = item_named(pool, kind, hr_name_in(pool, parent, kind, HR_UNKNOWN_NAME));
    hr_strings words = hr_oracle_compared(frontier->job->oracle, pool,
                                          hr_put_item(pool, nodes, element, item), HR_UNKNOWN_NAME);
    hr_names names = {0};
    HR_EACH (i, &words) {
        const hr_name *name = hr_name_in(pool, parent, kind, words.at[i]);
        bool prefix =
            hr_strings_contain(&words, hr_format(pool, "%s" HR_UNKNOWN_NAME, words.at[i])) &&
            strchr("-_.", words.at[i][strlen(words.at[i]) - 1]);
        if (name && !prefix && !strstr(words.at[i], HR_UNKNOWN_NAME))
            HR_PUSH(pool, &names, name);
    }
    return names;
}

hr_strings hr_watched_values(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                             size_t leaf)
{
    const hr_node *node = nodes->at[leaf].node;
    const hr_node *marked = hr_preorder_replace(
        pool, nodes, leaf, hr_leaf(pool, node->kind, node->name, HR_UNKNOWN_NAME));
    return hr_oracle_compared(frontier->job->oracle, pool, marked, HR_UNKNOWN_NAME);
}

hr_nodes hr_with_strangers(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                           size_t element)
{
    const char *uris[] = {"", HR_UNKNOWN_URI, nodes->at[0].node->name->uri};
    const hr_node *attribute =
        item_named(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, "", HR_UNKNOWN_NAME));
    hr_nodes items = {0}, accepted = {0};
    HR_PUSH(pool, &items, attribute);
    for (size_t i = 0; i < (frontier->job->literal_names ? 1 : HR_COUNT(uris)); i++) {
        const hr_name *name = hr_name_new(pool, uris[i], HR_UNKNOWN_NAME);
        const hr_node *content[] = {attribute, hr_leaf(pool, HR_NODE_TEXT, NULL, HR_FILLER),
                                    hr_element(pool, name, NULL, 0)};
        HR_PUSH(pool, &items, hr_element(pool, name, content, HR_COUNT(content)));
    }
    HR_EACH (i, &items) {
        const hr_node *document = hr_put_item(pool, nodes, element, items.at[i]);
        if (hr_oracle_accepts(frontier->job->oracle, document))
            HR_PUSH(pool, &accepted, document);
    }
    return accepted;
}

size_t hr_gaps_in(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                  size_t element)
{
    const hr_node *node = nodes->at[element].node;
    const hr_node *reversed = hr_element(pool, node->name, node->items, node->attributes);
    for (size_t i = node->attributes; i < node->count; i++)
        reversed = hr_node_splice(pool, reversed, node->attributes, 0, node->items[i]);
    if (reversed->hash != node->hash &&
        hr_oracle_accepts(frontier->job->oracle,
                          hr_preorder_replace(pool, nodes, element, reversed)))
        return 0;
    size_t children = node->count - node->attributes;
    if (children == 1 && node->items[node->attributes]->text)
        return 0;
    return children < MOST_GAPS ? children : MOST_GAPS;
}

const hr_node *hr_with_stranger_at(hr_pool *pool, const hr_preorder *nodes, size_t element,
                                   size_t gap)
{
    const hr_node *node = nodes->at[element].node;
    const hr_name *name = hr_name_in(pool, node->name, HR_NODE_ELEMENT, HR_UNKNOWN_NAME);
    return hr_preorder_insert(pool, nodes, element, node->attributes + gap,
                              hr_element(pool, name, NULL, 0));
}

hr_complaints hr_said_of_stranger(const hr_frontier *frontier, hr_pool *pool,
                                  const hr_crawl_context *context, hr_node_kind kind)
{
    hr_preorder nodes = hr_preorder_of(pool, context->documents.at[0]);
    const hr_node *item =
        item_named(pool, kind, hr_name_in(pool, context->name, kind, HR_UNKNOWN_NAME));
    return hr_complaints_about(
        frontier->job->oracle, pool,
        hr_put_item(pool, &nodes, hr_find_context(&nodes, context->parent, context->name), item));
}

struct sieve {
    hr_oracle *oracle;
    hr_pool *pool;
    const hr_preorder *nodes;
    size_t element;
    hr_node_kind kind;
    bool junk; /* each item gets content that a program would refuse if it looked */
    hr_names kept;
};

static const hr_node *with_names(const struct sieve *sieve, const hr_name *const *names,
                                 size_t count)
{
    hr_pool *pool = sieve->pool;
    const hr_node *element = sieve->nodes->at[sieve->element].node;
    const hr_node *junk = hr_leaf(pool, HR_NODE_TEXT, NULL, "z z?");
    for (size_t i = 0; i < count; i++) {
        const hr_node *item = item_named(pool, sieve->kind, names[i]);
        if (item->text && hr_node_attribute(element, names[i]))
            continue;
        if (sieve->junk && item->text)
            item = hr_leaf(pool, item->kind, item->name, junk->text);
        element = hr_node_splice(pool, element, element->count, 0, item);
        if (sieve->junk && !item->text)
            element = hr_node_splice(pool, element, element->count, 0,
                                     hr_element(pool, names[i], &junk, 1));
    }
    return hr_preorder_replace(pool, sieve->nodes, sieve->element, element);
}

/* For a program that ignores what it does not know. */
static void bisect(struct sieve *sieve, const hr_name *const *names, size_t count)
{
    if (!count || sieve->kept.count >= MOST_SIFTED ||
        hr_oracle_accepts(sieve->oracle, with_names(sieve, names, count)))
        return;
    if (count == 1) {
        HR_PUSH(sieve->pool, &sieve->kept, names[0]);
        return;
    }
    bisect(sieve, names, count / 2);
    bisect(sieve, names + count / 2, count - count / 2);
}

static hr_complaints complaints_with(const struct sieve *sieve, const hr_name *const *names,
                                     size_t count)
{
    return hr_complaints_about(sieve->oracle, sieve->pool, with_names(sieve, names, count));
}

static const char *word_of(const hr_name *name)
{
    const char *colon = strchr(name->local, ':');
    return colon ? colon + 1 : name->local;
}

/* Whether the complaints have all that is said of a made-up name, said of this one. */
static bool is_called_unknown(const struct sieve *sieve, const hr_complaints *unknown,
                              const hr_complaints *said, const hr_name *name)
{
    hr_complaints expected =
        hr_complaints_renamed(sieve->pool, unknown, HR_UNKNOWN_NAME, word_of(name));
    return !said->accepted && !hr_complaints_without(sieve->pool, &expected, said).lines.count;
}

/* For a program that refuses what it does not know. */
static void read_complaints(struct sieve *sieve, const hr_complaints *unknown,
                            const hr_name *const *names, size_t count)
{
    hr_complaints said = complaints_with(sieve, names, count);
    for (size_t i = 0; i < count && sieve->kept.count < MOST_SIFTED; i++)
        if (!is_called_unknown(sieve, unknown, &said, names[i]))
            HR_PUSH(sieve->pool, &sieve->kept, names[i]);
}

hr_names hr_not_called_unknown(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                               size_t element, hr_node_kind kind, const hr_names *names)
{
    struct sieve sieve = {frontier->job->oracle, pool, nodes, element, kind, false, {0}};
    const hr_name *made_up = hr_name_in(pool, nodes->at[element].node->name, kind, HR_UNKNOWN_NAME);
    hr_complaints unknown = complaints_with(&sieve, &made_up, 1);
    HR_EACH (i, names) {
        hr_complaints said = complaints_with(&sieve, &names->at[i], 1);
        if (said.accepted ||
            said.hash !=
                hr_complaints_renamed(pool, &unknown, HR_UNKNOWN_NAME, word_of(names->at[i])).hash)
            HR_PUSH(pool, &sieve.kept, names->at[i]);
    }
    return sieve.kept;
}

static void add_names(const struct sieve *sieve, hr_names *names, hr_map *met,
                      const hr_strings *words)
{
    const hr_name *parent = sieve->nodes->at[sieve->element].node->name;
    HR_EACH (i, words) {
        const hr_name *name = hr_name_in(sieve->pool, parent, sieve->kind, words->at[i]);
        if (name && !strstr(words->at[i], HR_UNKNOWN_NAME) &&
            hr_map_add(sieve->pool, met, name->hash))
            HR_PUSH(sieve->pool, names, name);
    }
}

hr_strings hr_words_said_of(hr_oracle *oracle, hr_pool *pool, const hr_node *document)
{
    const char *at = hr_mine_diagnostic(pool, hr_oracle_complaints(oracle, pool, document),
                                        hr_xml_string(pool, document));
    hr_strings words = {0};
    for (; at && *(at += strspn(at, " ")); at += strcspn(at, " "))
        HR_PUSH(pool, &words, hr_strndup(pool, at, strcspn(at, " ")));
    return words;
}

/* A program that reads children in order says what it expects in the place where it stops. Words
 * of the document are not mined from a complaint, so the samples' names are looked for as well. */
static void add_expected(const hr_frontier *frontier, struct sieve *sieve)
{
    hr_pool *pool = sieve->pool;
    hr_map met = {0};
    for (size_t gap = hr_gaps_in(frontier, pool, sieve->nodes, sieve->element); gap-- > 0;) {
        const hr_node *document = hr_with_stranger_at(pool, sieve->nodes, sieve->element, gap);
        hr_complaints said = hr_complaints_about(sieve->oracle, pool, document);
        hr_strings words = hr_words_said_of(sieve->oracle, pool, document);
        HR_EACH (i, &frontier->samples->names) {
            const char *word = word_of(frontier->samples->names.at[i]);
            if (hr_complaints_mention(&said, word))
                HR_PUSH(pool, &words, word);
        }
        add_names(sieve, &sieve->kept, &met, &words);
    }
}

hr_names hr_sifted_names(const hr_frontier *frontier, hr_pool *pool, const hr_preorder *nodes,
                         size_t element, hr_node_kind kind)
{
    struct sieve sieve = {frontier->job->oracle, pool, nodes, element, kind, false, {0}};
    const hr_name *parent = nodes->at[element].node->name;
    const hr_name *made_up[] = {hr_name_in(pool, parent, kind, HR_UNKNOWN_NAME),
                                hr_name_in(pool, parent, kind, "zq8")};
    hr_complaints unknown = complaints_with(&sieve, made_up, 1);
    hr_strings said = hr_words_said_of(sieve.oracle, pool, with_names(&sieve, made_up, 1));
    hr_names names = {0};
    hr_map met = {0};
    add_names(&sieve, &names, &met, &frontier->job->hints.words);
    add_names(&sieve, &names, &met, &said);
    size_t singles = names.count + (frontier->watched[kind] ? 0 : MOST_SINGLES);
    if (!frontier->watched[kind])
        add_names(&sieve, &names, &met, &frontier->words);
    if (kind == HR_NODE_ELEMENT && !unknown.accepted)
        add_expected(frontier, &sieve);
    if (!names.count)
        return sieve.kept;

    if (unknown.accepted) {
        sieve.junk = true;
        sieve.junk = hr_oracle_accepts(sieve.oracle, with_names(&sieve, made_up, 1));
        for (size_t i = 0; i < names.count; i += GROUP)
            bisect(&sieve, names.at + i, names.count - i < GROUP ? names.count - i : GROUP);
        return sieve.kept;
    }
    hr_complaints both = complaints_with(&sieve, made_up, 2);
    bool names_all = hr_complaints_mention(&unknown, HR_UNKNOWN_NAME) &&
                     is_called_unknown(&sieve, &unknown, &both, made_up[0]) &&
                     is_called_unknown(&sieve, &unknown, &both, made_up[1]);
    size_t group = names_all ? GROUP : 1;
    for (size_t i = 0; i < names.count && (names_all || i < singles); i += group)
        read_complaints(&sieve, &unknown, names.at + i,
                        names.count - i < group ? names.count - i : group);
    return sieve.kept;
}

struct scored_word {
    const char *word;
    uint64_t score;
};

static int best_first(const void *first, const void *second)
{
    const struct scored_word *a = first, *b = second;
    return a->score != b->score ? (a->score < b->score ? 1 : -1) : strcmp(a->word, b->word);
}

static hr_map words_of_samples(const hr_job *job, hr_pool *pool)
{
    hr_map known = {0};
    HR_EACH (i, &job->accepted) {
        hr_preorder nodes = hr_preorder_of(pool, job->accepted.at[i]);
        HR_EACH (j, &nodes)
            if (nodes.at[j].node->name)
                hr_map_add(pool, &known, hr_hash_string(word_of(nodes.at[j].node->name)));
    }
    return known;
}

/* A compiler lays out the strings of one function or table side by side, and a script has them so.
 * A known word that occurs everywhere says little of any one place, so its weight is shared out. */
static hr_strings words_beside(const hr_strings *all, hr_pool *pool, hr_map *times)
{
    hr_pool *scratch = hr_pool_new(NULL);
    hr_strings words = {0};
    hr_map met = {0};
    uint64_t *hashes = HR_ARRAY(scratch, uint64_t, all->count);
    uint64_t *scores = HR_ARRAY(scratch, uint64_t, all->count);
    HR_EACH (i, all) {
        hr_slot *slot = hr_map_find(times, hashes[i] = hr_hash_string(all->at[i]));
        if (slot)
            slot->number++;
    }
    HR_EACH (i, all) {
        const hr_slot *slot = hr_map_find(times, hashes[i]);
        size_t end = all->count - i > WINDOW ? i + WINDOW : all->count;
        for (size_t j = i > WINDOW ? i - WINDOW : 0; slot && j < end; j++)
            scores[j] += ((uint64_t)1 << 32) / (slot->number + 1) / ((i > j ? i - j : j - i) + 8);
    }
    HR_VEC(struct scored_word) scored = {0};
    HR_EACH (i, all)
        if (scores[i])
            HR_PUSH(scratch, &scored, (struct scored_word){all->at[i], scores[i]});
    hr_sort(scored.at, scored.count, sizeof *scored.at, best_first);
    for (size_t i = 0; i < scored.count && words.count < MOST_WORDS; i++)
        if (hr_map_add(scratch, &met, hr_hash_string(scored.at[i].word)))
            HR_PUSH(pool, &words, scored.at[i].word);
    hr_pool_free(scratch);
    return words;
}

hr_strings hr_likely_words(const hr_frontier *frontier, hr_pool *pool)
{
    hr_map known = words_of_samples(frontier->job, pool);
    return words_beside(&frontier->strings, pool, &known);
}

hr_strings hr_words_near(const hr_frontier *frontier, hr_pool *pool, const hr_name *name)
{
    hr_map known = {0};
    hr_map_add(pool, &known, hr_hash_string(word_of(name)));
    return words_beside(&frontier->strings, pool, &known);
}
