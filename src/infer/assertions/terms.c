/* SPDX-License-Identifier: MIT */
#include "infer/assertions/terms.h"

#include "infer/job/job.h"
#include "teacher/assertions.h"

enum {
    MOST_QUERIES = 40000 /* for one monitor */
};

const hr_footprint_term *hr_term_constant(hr_pool *pool, hr_term_sort *sort, size_t letter)
{
    return hr_copy(pool, &(hr_footprint_term){.sort = sort, .letter = letter}, 1,
                   sizeof(hr_footprint_term));
}

const hr_footprint_term *hr_term_pair(hr_pool *pool, hr_term_sort *sort,
                                      const hr_footprint_term *first,
                                      const hr_footprint_term *second)
{
    return hr_copy(pool, &(hr_footprint_term){.sort = sort, .parts = {first, second}}, 1,
                   sizeof(hr_footprint_term));
}

static hr_term_sort *add_sort(hr_monitor_learner *learner, hr_sort_kind kind, const hr_spot *spot)
{
    hr_term_sort *sort = HR_NEW(learner->pool, hr_term_sort);
    *sort = (hr_term_sort){.kind = kind, .spot = spot, .root.state = SIZE_MAX};
    HR_PUSH(learner->pool, &learner->sorts, sort);
    return sort;
}

/* Returns the sort of the spot's items. Sorts come after their parts. */
static hr_term_sort *add_sorts(hr_monitor_learner *learner, const hr_spot *spot)
{
    hr_term_sort *item =
        add_sort(learner, spot->kind == HR_NODE_ELEMENT ? HR_SORT_UNIT : HR_SORT_LETTER, spot);
    if (item->kind == HR_SORT_LETTER) {
        item->probes = hr_probes_make(learner->pool, spot);
        learner->obstacle = item->probes.obstacle ? item->probes.obstacle : learner->obstacle;
    }
    HR_EACH (i, &spot->children) {
        const hr_spot *child = spot->children.at[i];
        hr_term_sort *child_item = add_sorts(learner, child);
        hr_term_sort *list = learner->lists[child->number] = add_sort(learner, HR_SORT_LIST, child);
        hr_term_sort *prefix = learner->prefixes[child->number] =
            add_sort(learner, HR_SORT_PREFIX, child);
        list->parts[0] = prefix->parts[1] = list;
        list->parts[1] = child_item;
        prefix->parts[0] = item;
        item = prefix;
    }
    return learner->items[spot->number] = item;
}

void hr_terms_begin(hr_monitor_learner *learner)
{
    const hr_monitor_task *task = learner->task;
    const hr_spots *spots = &task->footprint->spots;
    learner->envelope =
        hr_envelope_name(learner->pool, task->member, task->assertion, task->footprint->depth);
    learner->items = HR_ARRAY(learner->pool, hr_term_sort *, spots->count);
    learner->lists = HR_ARRAY(learner->pool, hr_term_sort *, spots->count);
    learner->prefixes = HR_ARRAY(learner->pool, hr_term_sort *, spots->count);
    add_sorts(learner, spots->at[0]);
}

static void write_items(hr_pool *pool, const hr_term_query *query, const hr_footprint_term *term,
                        hr_nodes *items);

/* NULL for empty text. */
static const hr_node *write_item(hr_pool *pool, const hr_term_query *query, const hr_spot *spot,
                                 const hr_footprint_term *term)
{
    if (spot->kind == HR_NODE_ELEMENT) {
        hr_nodes items = {0};
        write_items(pool, query, term, &items);
        const hr_node *element = hr_element(pool, spot->name, items.at, items.count);
        return spot->scope == HR_SPOT_DISTANT
                   ? hr_element(pool, hr_name_new(pool, "", HR_UNKNOWN_NAME), &element, 1)
                   : element;
    }
    term = term->letter == HR_TERM_HOLE ? query->filling : term;
    const char *text = term->sort->probes.letters.at[term->letter];
    return spot->name || *text ? hr_value_leaf(pool, spot->classes.at[0], spot->name, text) : NULL;
}

/* For a list or a prefix. */
static void write_items(hr_pool *pool, const hr_term_query *query, const hr_footprint_term *term,
                        hr_nodes *items)
{
    term = term->letter == HR_TERM_HOLE ? query->filling : term;
    if (!term->parts[0])
        return;
    if (term->sort->kind == HR_SORT_PREFIX) {
        write_items(pool, query, term->parts[query->reversed], items);
        write_items(pool, query, term->parts[!query->reversed], items);
        return;
    }
    write_items(pool, query, term->parts[0], items);
    const hr_spot *spot = term->sort->spot;
    const hr_node *item = write_item(pool, query, spot, term->parts[1]);
    if (!item)
        return;
    if (spot->kind == HR_NODE_ATTRIBUTE && spot->repeats)
        item = hr_leaf(
            pool, spot->kind,
            hr_name_new(pool, "", hr_format(pool, "%s-%zu", spot->name->local, items->count)),
            item->text);
    HR_PUSH(pool, items, item);
}

static const hr_node *write_question(const hr_monitor_learner *learner, hr_pool *pool,
                                     const hr_term_query *query)
{
    const hr_footprint *footprint = learner->task->footprint;
    const hr_node *node = write_item(pool, query, footprint->spots.at[0], query->term);
    for (size_t i = footprint->above.count; i-- > 0;)
        node = hr_element(pool, footprint->above.at[i], &node, 1);
    return hr_element(pool, learner->envelope, &node, 1);
}

void hr_terms_ask(hr_monitor_learner *learner, hr_term_query *queries, size_t count)
{
    if ((learner->queries += count) > MOST_QUERIES && !learner->obstacle)
        learner->obstacle = "it has too many cases";
    if (learner->obstacle || !count)
        return;
    hr_pool *pool = hr_pool_new(learner->pool);
    const hr_node **documents = HR_ARRAY(pool, const hr_node *, count);
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, count);
    for (size_t i = 0; i < count; i++)
        documents[i] = write_question(learner, pool, &queries[i]);
    hr_oracle_ask(learner->task->oracle, documents, count, verdicts);
    for (size_t i = 0; i < count; i++) {
        queries[i].accepted = verdicts[i] == HR_ACCEPT;
        if (verdicts[i] == HR_FAILED)
            learner->obstacle = "the teacher gave no answer about it";
    }
    hr_pool_free(pool);
}
