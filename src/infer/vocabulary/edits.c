/* SPDX-License-Identifier: MIT */
/* The steps of a guided repair, and how likely each is to help: most if a complaint names what it
 * changes, less if that is part of the new item, and least if it lies elsewhere. */
#include "base/hash.h"
#include "infer/vocabulary/coupling.h"
#include "infer/vocabulary/frontier.h"

#include <string.h>

enum {
    NAMED = 2,
    NEAR = 6,
    BESIDE = 12,
    FAR = 20,
    MOST_KEYWORDS = 6,
    MOST_NEARBY = 16, /* words of the program's files, beside a name */
    MOST_SEEN = 4,
    PLAINEST = 3, /* fillers, which go before keywords */
    MOST_SAID = 24,
    MOST_FILLERS = 22,
    LARGEST_DOCUMENT = 120
};

struct editor {
    const hr_frontier *frontier;
    hr_pool *pool;
    const hr_crawl_goal *goal;
    const hr_complaints *news;
    size_t *queries;
    hr_preorder nodes;
    size_t target, focus; /* what the goal asks for, and the element that is or holds it */
    bool answers;         /* a complaint names what the next edits change */
    bool revalues;
    hr_repair_edits edits;
};

/* The same for values whose runs of letters, of digits and of other signs follow alike. */
static uint64_t outline_of(const char *text)
{
    uint64_t hash = 0;
    int last = 0, runs = 0;
    for (; *text && runs < 3; text++) {
        int kind = (*text | 0x20) >= 'a' && (*text | 0x20) <= 'z' ? 'a'
                   : *text >= '0' && *text <= '9'                 ? '0'
                                                                  : *text;
        runs += kind != last;
        hash = kind != last ? hr_hash_mix(hash, (uint64_t)kind) : hash;
        last = kind;
    }
    return hash;
}

hr_strings hr_choose_fillers(hr_pool *pool, const hr_corpus_index *samples)
{
    static const char *const plain[] = {
        HR_FILLER,         "1",          "'" HR_FILLER "'", "true", "[]",
        "/" HR_FILLER "/", "2020-01-02", HR_FILLER ".cd.ef"};
    hr_strings fillers = {0};
    hr_map outlines = {0};
    for (size_t i = 0; i < HR_COUNT(plain); i++) {
        hr_map_add(pool, &outlines, outline_of(plain[i]));
        HR_PUSH(pool, &fillers, plain[i]);
    }
    for (size_t i = 0; i < samples->keywords.count && fillers.count < MOST_FILLERS; i++)
        if (hr_map_add(pool, &outlines, outline_of(samples->keywords.at[i])))
            HR_PUSH(pool, &fillers, samples->keywords.at[i]);
    return fillers;
}

static void propose(struct editor *editor, size_t cost, const hr_node *document)
{
    HR_PUSH(editor->pool, &editor->edits,
            (hr_repair_edit){document, (unsigned)cost, editor->answers, editor->revalues,
                             editor->edits.count});
}

static bool is_named(const struct editor *editor, const hr_name *name)
{
    return name && hr_complaints_mention(editor->news, name->local);
}

static bool holds(const struct editor *editor, size_t outer, size_t inner)
{
    return outer <= inner && inner < outer + editor->nodes.at[outer].node->size;
}

/* How far the element is from the new item, and whether a complaint draws it nearer. */
static size_t distance(const struct editor *editor, size_t element)
{
    const hr_preorder *nodes = &editor->nodes;
    size_t parent = nodes->at[editor->focus].parent;
    if (holds(editor, editor->focus, element))
        return NEAR;
    if (is_named(editor, nodes->at[element].node->name))
        return NEAR + 1;
    return holds(editor, parent, element) ? BESIDE : FAR;
}

static void add_strings(hr_pool *pool, hr_strings *to, const hr_strings *from, size_t most)
{
    for (size_t i = 0; i < from->count && i < most; i++)
        if (!hr_strings_contain(to, from->at[i]))
            HR_PUSH(pool, to, from->at[i]);
}

static void change_value(struct editor *editor, size_t leaf)
{
    hr_pool *pool = editor->pool;
    const hr_frontier *frontier = editor->frontier;
    const hr_preorder *nodes = &editor->nodes;
    const hr_node *node = nodes->at[leaf].node;
    size_t element = nodes->at[leaf].parent;
    size_t cost = leaf == editor->target ? NAMED + 1 : distance(editor, element);
    editor->answers = is_named(editor, node->name ? node->name : nodes->at[element].node->name);
    cost = editor->answers ? cost / 3 + 1 : cost;
    if (leaf != editor->target && node->name)
        propose(editor, cost + 1, hr_preorder_replace(pool, nodes, leaf, NULL));
    if (leaf == editor->target && editor->goal->keyword)
        return;
    hr_strings values = {0};
    hr_strings here = hr_corpus_strings(frontier->samples,
                                        hr_value_key(nodes->at[element].node->name, node->name));
    const char *quoting = hr_requoted(pool, node->text, HR_FILLER);
    if (quoting)
        HR_PUSH(pool, &values, quoting);
    add_strings(pool, &values, &here, MOST_SEEN);
    add_strings(pool, &values, &frontier->fillers, PLAINEST);
    hr_strings keywords = {0};
    if (cost <= NEAR && frontier->compares)
        keywords = hr_watched_values(frontier, pool, nodes, leaf);
    add_strings(pool, &values, &keywords, MOST_KEYWORDS);
    if (cost <= NEAR && !keywords.count && holds(editor, editor->focus, leaf)) {
        keywords = hr_words_said_of(frontier->job->oracle, pool, nodes->at[0].node);
        add_strings(pool, &values, &keywords, MOST_KEYWORDS);
        keywords = frontier->compares
                       ? (hr_strings){0}
                       : hr_words_near(frontier, pool,
                                       node->name ? node->name : nodes->at[element].node->name);
        add_strings(pool, &values, &keywords, MOST_NEARBY);
    }
    hr_strings anywhere = hr_corpus_strings(frontier->samples, hr_value_key(NULL, node->name));
    add_strings(pool, &values, &anywhere, node->name ? MOST_SEEN / 2 : 0);
    add_strings(pool, &values, &frontier->fillers, SIZE_MAX);
    hr_strings others = hr_values_in(pool, nodes->at[0].node);
    add_strings(pool, &values, &others, cost <= NEAR ? SIZE_MAX : 0);
    editor->revalues = true;
    HR_EACH (i, &values)
        propose(editor, cost + i / 3,
                hr_preorder_replace(pool, nodes, leaf,
                                    hr_leaf(pool, node->kind, node->name, values.at[i])));
    editor->revalues = false;
}

/* The program's candidates, and the words of its complaints. */
static hr_names names_for(const struct editor *editor, size_t element, hr_node_kind kind)
{
    hr_pool *pool = editor->pool;
    const hr_preorder *nodes = &editor->nodes;
    const hr_name *name = nodes->at[element].node->name;
    const hr_crawl_context *known = hr_context_at(editor->frontier, nodes, element);
    hr_names names = !known                    ? (hr_names){0}
                     : kind == HR_NODE_ELEMENT ? known->children
                                               : known->attributes;
    names.capacity = names.count;
    if (!holds(editor, editor->focus, element))
        return names;
    if (editor->frontier->watched[kind])
        return names.count ? names : hr_watched_names(editor->frontier, pool, nodes, element, kind);
    hr_names said = {0};
    hr_map met = {0};
    hr_complaints usual =
        hr_said_of_stranger(editor->frontier, pool, editor->goal->context, HR_NODE_ATTRIBUTE);
    HR_EACH (i, &editor->news->lines) {
        const char *line = editor->news->lines.at[i];
        for (const char *at = line; *(at += strspn(at, " ")); at += strcspn(at, " ")) {
            const char *word = hr_strndup(pool, at, strcspn(at, " "));
            const hr_name *guess = hr_name_in(pool, name, kind, word);
            /* A word that is also said of a made-up name is one of the program's sentences. */
            if (guess && said.count < MOST_SAID && !hr_complaints_mention(&usual, word) &&
                hr_map_add(pool, &met, guess->hash))
                HR_PUSH(pool, &said, guess);
        }
    }
    *editor->queries -= said.count < *editor->queries ? said.count : *editor->queries - 1;
    said = hr_not_called_unknown(editor->frontier, pool, nodes, element, kind, &said);
    HR_EACH (i, &said)
        HR_PUSH(pool, &names, said.at[i]);
    return names;
}

/* The plainest element that is known to be accepted there, or else an empty one. */
static const hr_node *child_named(const struct editor *editor, const hr_name *parent,
                                  const hr_name *name)
{
    const hr_crawl_context *known = hr_context_named(editor->frontier, parent, name);
    if (!known)
        return hr_element(editor->pool, name, NULL, 0);
    hr_preorder nodes = hr_preorder_of(editor->pool, known->documents.at[0]);
    return nodes.at[hr_find_context(&nodes, parent, name)].node;
}

/* A child goes in at the front, where what is referred to must often stand, and at the end. If the
 * new item refers to it, one of its attributes needs the filler. One that is there
 * already is repeated only if a complaint names it. */
static void add_child(struct editor *editor, size_t element, const hr_name *name, size_t cost)
{
    hr_pool *pool = editor->pool;
    const hr_preorder *nodes = &editor->nodes;
    const hr_node *parent = nodes->at[element].node;
    const hr_node *child = child_named(editor, parent->name, name);
    bool present = false;
    HR_EACH (i, parent)
        present |= !parent->items[i]->text && hr_name_equal(parent->items[i]->name, name);
    editor->answers = is_named(editor, name);
    cost = editor->answers ? NAMED + cost / 6 + (present ? NAMED : 0) : cost;
    for (size_t i = 0; i < child->attributes; i++) {
        const hr_node *filled = hr_leaf(pool, HR_NODE_ATTRIBUTE, child->items[i]->name, HR_FILLER);
        propose(editor, cost + i,
                hr_preorder_insert(pool, nodes, element, parent->attributes,
                                   hr_node_splice(pool, child, i, 1, filled)));
    }
    if (present && !editor->answers)
        return;
    if (!present)
        propose(editor, cost, hr_preorder_insert(pool, nodes, element, parent->attributes, child));
    propose(editor, cost + 1, hr_preorder_insert(pool, nodes, element, parent->count, child));
}

static void add_items(struct editor *editor, size_t element)
{
    hr_pool *pool = editor->pool;
    const hr_preorder *nodes = &editor->nodes;
    const hr_node *node = nodes->at[element].node;
    size_t cost = distance(editor, element);
    editor->answers = false;
    if (node->count == node->attributes)
        propose(editor, cost - 2,
                hr_put_item(pool, nodes, element, hr_leaf(pool, HR_NODE_TEXT, NULL, HR_FILLER)));
    /* The text of the new item may have to be like one that it refers to. */
    for (size_t i = 0, texts = 0;
         element == editor->focus && node->count == node->attributes && i < nodes->count; i++)
        if (nodes->at[i].node->kind == HR_NODE_TEXT && texts++ < PLAINEST)
            propose(editor, cost - 3, hr_put_item(pool, nodes, element, nodes->at[i].node));
    hr_names attributes = names_for(editor, element, HR_NODE_ATTRIBUTE);
    HR_EACH (i, &attributes) {
        editor->answers = is_named(editor, attributes.at[i]);
        if (!hr_node_attribute(node, attributes.at[i]))
            propose(editor, editor->answers ? cost / 3 : cost + i / 4,
                    hr_put_item(pool, nodes, element,
                                hr_leaf(pool, HR_NODE_ATTRIBUTE, attributes.at[i], HR_FILLER)));
    }
    hr_names children = names_for(editor, element, HR_NODE_ELEMENT);
    HR_EACH (i, &children)
        add_child(editor, element, children.at[i], cost + 1 + i / 4);
}

static int cheapest_first(const void *first, const void *second)
{
    const hr_repair_edit *a = first, *b = second;
    return a->cost != b->cost ? (a->cost < b->cost ? -1 : 1)
                              : (a->order > b->order) - (a->order < b->order);
}

hr_repair_edits hr_edits_of(const hr_frontier *frontier, hr_pool *pool, const hr_crawl_goal *goal,
                            const hr_node *document, const hr_complaints *news, size_t *queries)
{
    struct editor editor = {.frontier = frontier,
                            .pool = pool,
                            .goal = goal,
                            .news = news,
                            .queries = queries,
                            .nodes = hr_preorder_of(pool, document)};
    const hr_preorder *nodes = &editor.nodes;
    editor.target = hr_find_goal(nodes, goal);
    if (editor.target == SIZE_MAX || nodes->count > LARGEST_DOCUMENT)
        return editor.edits;
    editor.focus = goal->kind == HR_NODE_ELEMENT ? editor.target : nodes->at[editor.target].parent;
    /* Backwards, since what was added last is the likeliest to be incomplete. */
    for (size_t i = nodes->count; i-- > 0;) {
        if (nodes->at[i].node->text)
            change_value(&editor, i);
        else
            add_items(&editor, i);
    }
    hr_sort(editor.edits.at, editor.edits.count, sizeof *editor.edits.at, cheapest_first);
    return editor.edits;
}
