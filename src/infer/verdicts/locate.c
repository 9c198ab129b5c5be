/* SPDX-License-Identifier: MIT */
/* The place of a disagreement, found without a question.
 *
 * Why the model rejects a document can be read off the model. Why the teacher does cannot, but most
 * queries are one edit away from another: the deepest edit that changes the verdict shows the
 * place. Two documents are one edit apart just if they are equal once each has lost an item, or
 * nothing, at the same spot. So each spot gets a hash of all that surrounds it, and one pass over
 * the transcript finds every such neighbour. */
#include "base/hash.h"
#include "infer/verdicts/verdicts.h"
#include "model/rewrite.h"
#include "teacher/transcript.h"
#include "xml/preorder.h"
#include "xml/write.h"

#include <string.h>

enum {
    LARGEST_EDIT = 50, /* nodes that a neighbour may have more */
    REACH = 3          /* a caveat at an element also speaks for its children and theirs */
};

/* Appends those rules of the pattern that are for the name. */
static void add_candidates(hr_pool *pool, const hr_model *model, const hr_pattern *pattern,
                           const hr_name *name, hr_pattern_list *rules)
{
    hr_pattern_list leaves = hr_pattern_distinct(pool, pattern, HR_SYMBOL);
    HR_EACH (i, &leaves)
        if (hr_name_class_has(&model->rules.at[leaves.at[i]->index].names, name->uri, name->local))
            HR_PUSH(pool, rules, leaves.at[i]);
}

size_t hr_find_misfit(hr_pool *pool, const hr_model *model, hr_matcher *matcher,
                      const hr_node *root)
{
    hr_pattern_list rules = {0};
    add_candidates(pool, model, model->start, root->name, &rules);
    size_t position = 0;
    for (size_t at = 0, next = 1; at < root->count;) {
        const hr_node *child = root->items[at++];
        hr_pattern_list own = {0};
        for (size_t i = 0; child->kind == HR_NODE_ELEMENT && i < rules.count; i++)
            add_candidates(pool, model, model->rules.at[rules.at[i]->index].content, child->name,
                           &own);
        bool fits = own.count == 0;
        for (size_t i = 0; !fits && i < own.count; i++)
            fits = hr_matcher_fits(matcher, child, own.at[i]->index);
        if (fits) {
            next += child->size;
            continue;
        }
        root = child;
        rules = own;
        position = next++;
        at = 0;
    }
    return position;
}

/* A spot in the element at `position`, which lies `depth` below the document. `child` is the
 * position of the element that stands in the spot, or 0. */
typedef struct spot {
    uint64_t hash;
    size_t position, depth, child;
} spot;

typedef void spot_visit(void *user, spot here);

struct walk {
    hr_pool *pool;
    spot_visit *visit;
    void *user;
};

static void walk_spots(const struct walk *walk, const hr_node *element, uint64_t around,
                       size_t position, size_t depth)
{
    uint64_t *after = HR_ARRAY(walk->pool, uint64_t, (size_t)element->count + 1);
    for (size_t i = element->count; i-- > 0;)
        after[i] = hr_hash_mix(after[i + 1], element->items[i]->hash);
    uint64_t before = hr_hash_mix(around, element->name->hash);
    for (size_t i = 0, next = position + 1;; next += element->items[i++]->size) {
        walk->visit(walk->user, (spot){hr_hash_mix(before, after[i]), position, depth, 0});
        if (i == element->count)
            return;
        uint64_t hole = hr_hash_mix(before, after[i + 1]);
        bool child = element->items[i]->kind == HR_NODE_ELEMENT;
        walk->visit(walk->user, (spot){hole, position, depth, child ? next : 0});
        if (child)
            walk_spots(walk, element->items[i], hole, next, depth + 1);
        before = hr_hash_mix(before, element->items[i]->hash);
    }
}

/* The spots of documents with different verdicts differ. The first is that of the root itself. */
static void each_spot(const struct walk *walk, const hr_node *root, bool verdict)
{
    walk->visit(walk->user, (spot){.hash = verdict});
    walk_spots(walk, root, verdict, 0, 1);
}

struct search {
    const hr_job *job;
    hr_pool *pool, *scratch;
    hr_map *wanted;       /* the spots of the disagreements */
    size_t largest;       /* of the documents that are worth reading */
    hr_map found;         /* by spot: the smallest document that has it */
    const hr_node *root;  /* being read */
    const hr_node *saved; /* its copy, once needed */
};

static void want_spot(void *user, spot here)
{
    struct search *search = user;
    hr_map_add(search->pool, search->wanted, here.hash);
}

static void offer_spot(void *user, spot here)
{
    struct search *search = user;
    if (!hr_map_find(search->wanted, here.hash))
        return;
    const hr_node *best = hr_map_get(&search->found, here.hash);
    if (best && hr_compare_nodes((const void *)&best, (const void *)&search->root) <= 0)
        return;
    if (!search->saved)
        search->saved = hr_node_copy(search->pool, search->root);
    hr_map_slot(search->pool, &search->found, here.hash)->constant = search->saved;
}

static void offer_document(void *user, const hr_node *root, bool accepted)
{
    struct search *search = user;
    search->root = root;
    search->saved = NULL;
    if (root->size <= search->largest && hr_may_be_root(&search->job->roots, root->name))
        each_spot(&(struct walk){search->scratch, offer_spot, search}, root, accepted);
    hr_pool_clear(search->scratch);
}

static void search_share(void *user, size_t index)
{
    struct search *search = (struct search *)user + index;
    hr_transcript_read(search->job->oracle, index, HR_REPLAY_SHARES, offer_document, search);
}

/* The best neighbour of one document. */
struct choice {
    const struct search *searches;
    const bool *allowed; /* by position; NULL for all */
    const hr_node *neighbour;
    spot where;
};

static void consider_spot(void *user, spot here)
{
    struct choice *choice = user;
    if (here.depth < choice->where.depth || (choice->allowed && !choice->allowed[here.position]))
        return;
    for (size_t i = 0; i < HR_REPLAY_SHARES; i++) {
        const hr_node *other = hr_map_get(&choice->searches[i].found, here.hash);
        if (other && (!choice->neighbour || here.depth > choice->where.depth ||
                      hr_compare_nodes((const void *)&other, (const void *)&choice->neighbour) < 0))
            *choice = (struct choice){choice->searches, choice->allowed, other, here};
    }
}

static const char *step_of(const hr_node *element)
{
    return strcmp(element->name->local, HR_UNKNOWN_NAME) == 0 ? "*" : element->name->local;
}

static const char *place_of(hr_pool *pool, const hr_preorder *nodes, size_t position)
{
    const char *above = position ? place_of(pool, nodes, nodes->at[position].parent) : "";
    return hr_format(pool, "%s/%s", above, step_of(nodes->at[position].node));
}

/* Whether a caveat's place ends in the name of the element or of one of `reach` - 1 ancestors. */
static bool is_named(const hr_caveats *caveats, const hr_preorder *nodes, size_t position,
                     size_t reach)
{
    for (; reach > 0; reach--, position = nodes->at[position].parent) {
        HR_EACH (i, caveats) {
            const char *slash = strrchr(caveats->at[i].place, '/');
            if (slash && strcmp(slash + 1, step_of(nodes->at[position].node)) == 0)
                return true;
        }
    }
    return false;
}

struct locator {
    hr_pool *pool, *scratch;
    const hr_model *model;
    hr_matcher *matcher;
    hr_caveats *caveats;
    struct search searches[HR_REPLAY_SHARES];
};

static void name_place(struct locator *locator, const hr_node *root, bool accepted,
                       const char *what)
{
    hr_pool *scratch = locator->scratch, *pool = locator->pool;
    hr_preorder nodes = hr_preorder_of(scratch, root);
    size_t position =
        accepted ? hr_find_misfit(scratch, locator->model, locator->matcher, root) : 0;
    bool *above = accepted ? HR_ARRAY(scratch, bool, nodes.count) : NULL;
    for (size_t at = position; above && !above[at]; at = nodes.at[at].parent)
        above[at] = true;
    struct choice choice = {.searches = locator->searches, .allowed = above};
    each_spot(&(struct walk){scratch, consider_spot, &choice}, root, !accepted);
    position = accepted ? position : choice.where.position;
    /* If the edit is a whole child, the fault may lie anywhere inside it. */
    size_t child = choice.where.child;
    for (size_t at = child;
         !accepted && (child || !choice.where.depth) && at < child + nodes.at[child].node->size;
         at++)
        if (nodes.at[at].node->kind == HR_NODE_ELEMENT && is_named(locator->caveats, &nodes, at, 1))
            return;
    if (is_named(locator->caveats, &nodes, position, accepted ? 1 : REACH))
        return;
    const char *own = hr_xml_string(pool, root);
    const char *other = choice.neighbour ? hr_xml_string(pool, choice.neighbour) : NULL;
    HR_PUSH(pool, locator->caveats,
            (hr_caveat){.place = hr_strdup(pool, place_of(scratch, &nodes, position)),
                        .accepted = accepted ? own : other,
                        .rejected = accepted ? other : own,
                        .what = hr_strdup_or_null(pool, what)});
}

void hr_name_disagreements(const hr_job *job, hr_pool *pool, const hr_model *model,
                           const hr_disagreements *found, const char *what, hr_caveats *caveats)
{
    if (!found->accepted.count && !found->rejected.count)
        return;
    hr_pool *own = hr_pool_new(NULL);
    hr_map wanted = {0};
    struct locator locator = {.pool = pool, .model = model, .caveats = caveats};
    locator.scratch = hr_pool_new(own);
    locator.matcher = hr_matcher_new(own, model);
    const hr_nodes *lists[] = {&found->rejected, &found->accepted};
    size_t largest = LARGEST_EDIT;
    for (size_t i = 0; i < HR_COUNT(lists); i++)
        largest += lists[i]->count ? lists[i]->at[lists[i]->count - 1]->size : 0;
    for (size_t i = 0; i < HR_REPLAY_SHARES; i++) {
        locator.searches[i] = (struct search){.job = job, .wanted = &wanted, .largest = largest};
        locator.searches[i].pool = hr_pool_new(own);
        locator.searches[i].scratch = hr_pool_new(own);
    }
    for (size_t accepted = 0; accepted < 2; accepted++)
        HR_EACH (i, lists[accepted]) {
            each_spot(&(struct walk){locator.scratch, want_spot, locator.searches},
                      lists[accepted]->at[i], !accepted);
            hr_pool_clear(locator.scratch);
        }
    hr_oracle_run(job->oracle, HR_REPLAY_SHARES, search_share, locator.searches);
    for (size_t accepted = 2; accepted-- > 0;)
        HR_EACH (i, lists[accepted]) {
            name_place(&locator, lists[accepted]->at[i], accepted, accepted ? what : NULL);
            hr_pool_clear(locator.scratch);
        }
    hr_pool_free(own);
}
