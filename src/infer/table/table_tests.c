/* SPDX-License-Identifier: MIT */
/* Tests in place of an equivalence query: every known name in every parent that has not had it,
 * which the table itself never asks; every one-step change to the children of small documents; and
 * random walks from edit to edit. */
#include "infer/table/run.h"

#include "base/hash.h"
#include "infer/table/documents.h"
#include "testgen/generate.h"
#include "testgen/mutate.h"

enum {
    BATCH = 256,

    OFFERED_POSITIONS = 12,
    LARGEST_WALKER = 60, /* nodes */
    LARGEST_REPEAT = 400 /* nodes */
};

typedef struct table_tester {
    hr_table_run *run;
    hr_pool *pool, *batch_pool;
    const hr_nodes *sites;
    hr_nodes batch;
    hr_nodes items; /* an example of each element and attribute name, and of text */

    size_t passed;
} table_tester;

static hr_refutation flush_tests(table_tester *self)
{
    if (!hr_table_is_refuted(self->run))
        self->passed += hr_table_examine(self->run, self->batch.at, self->batch.count);
    self->batch.count = 0;
    hr_pool_clear(self->batch_pool);
    return hr_table_outcome(self->run, self->passed);
}

/* Returns the document as it is tested. */
static const hr_node *add_test(table_tester *self, const hr_node *document)
{
    document = hr_table_plain(self->batch_pool, document, false);
    if (hr_map_add(self->run->round, &self->run->tried, document->hash))
        HR_PUSH(self->pool, &self->batch, document);
    return document;
}

static void add_item(table_tester *self, hr_map *seen, const hr_node *item, bool by_name)
{
    uint64_t key = by_name ? hr_hash_mix(item->kind, item->name->hash) : item->hash;
    if (hr_map_add(self->pool, seen, key))
        HR_PUSH(self->pool, &self->items, item);
}

static void gather_items(table_tester *self)
{
    const hr_vocabulary *vocabulary = self->run->vocabulary;
    const hr_hints *hints = &self->run->job->hints;
    hr_pool *pool = self->pool;
    hr_map seen = {0};
    HR_EACH (i, &vocabulary->elements) {
        const hr_table_element *element = vocabulary->elements.at[i];
        add_item(self, &seen, element->example, true);
        HR_EACH (j, &element->fields) {
            const hr_table_field *field = element->fields.at[j];
            if (field->attribute)
                add_item(self, &seen,
                         hr_leaf(pool, HR_NODE_ATTRIBUTE, field->attribute,
                                 field->letters.at[0].example),
                         true);
        }
    }
    HR_EACH (i, &hints->elements)
        add_item(self, &seen, hr_element(pool, hints->elements.at[i], NULL, 0), true);
    HR_EACH (i, &hints->attributes)
        add_item(self, &seen, hr_leaf(pool, HR_NODE_ATTRIBUTE, hints->attributes.at[i], "x"), true);
    add_item(self, &seen, hr_leaf(pool, HR_NODE_TEXT, NULL, "x"), false);
    add_item(self, &seen, hr_leaf(pool, HR_NODE_TEXT, NULL, "1"), false);
}

/* A wildcard would take every name, and the rules would list them all to no purpose. */
static bool is_worth_offering(const hr_vocabulary *vocabulary, const hr_node *parent,
                              const hr_node *item)
{
    const hr_table_element *element = hr_vocabulary_element(vocabulary, parent->name);
    if (!element || element->wild[item->kind == HR_NODE_ATTRIBUTE])
        return false;
    if (item->kind != HR_NODE_ELEMENT)
        return !hr_vocabulary_field(element, item->name);
    const hr_table_element *child = hr_vocabulary_element(vocabulary, item->name);
    return !child || !hr_vocabulary_nests(vocabulary, element, child);
}

/* The item beside, and in place of, each of the element's items of its sort. */
static void offer_item(table_tester *self, const hr_preorder *preorder, size_t position,
                       const hr_node *item)
{
    hr_pool *pool = self->batch_pool;
    const hr_node *element = preorder->at[position].node;
    bool attribute = item->kind == HR_NODE_ATTRIBUTE;
    bool ordered = !attribute && self->run->encoding == &hr_ranked_encoding;
    size_t first = attribute ? 0 : element->attributes;
    size_t end = attribute ? element->attributes : element->count;
    for (size_t at = first; at <= end && at <= first + OFFERED_POSITIONS; at++) {
        if (ordered || at == first)
            add_test(self, hr_preorder_insert(pool, preorder, position, at, item));
        if (at < end && (!attribute || self->run->job->effort->replaced_attributes))
            add_test(self, hr_preorder_replace(pool, preorder, position,
                                               hr_node_splice(pool, element, at, 1, item)));
    }
}

typedef void site_visitor(table_tester *self, const hr_preorder *preorder, size_t position);

/* Visits up to `most` elements of each name that differ in their parent or their items' names. */
static void visit_sites(table_tester *self, size_t most, site_visitor *visit)
{
    const hr_nodes *documents = self->sites;
    hr_map outlines = {0}, visits = {0};
    HR_EACH (i, documents) {
        hr_preorder preorder = hr_preorder_of(self->pool, documents->at[i]);
        HR_EACH (position, &preorder) {
            const hr_node *node = preorder.at[position].node;
            if (node->kind != HR_NODE_ELEMENT || hr_table_is_refuted(self->run))
                continue;
            uint64_t outline = hr_hash_mix(
                node->name->hash, preorder.at[preorder.at[position].parent].node->name->hash);
            HR_EACH (j, node)
                outline =
                    hr_hash_mix(outline, node->items[j]->name ? node->items[j]->name->hash : 0);
            if (hr_map_add(self->pool, &outlines, outline) &&
                hr_map_slot(self->pool, &visits, node->name->hash)->number++ < most)
                visit(self, &preorder, position);
        }
    }
}

static void offer_new_items(table_tester *self, const hr_preorder *preorder, size_t position)
{
    HR_EACH (i, &self->items)
        if (is_worth_offering(self->run->vocabulary, preorder->at[position].node,
                              self->items.at[i]))
            offer_item(self, preorder, position, self->items.at[i]);
    if (self->batch.count >= BATCH)
        flush_tests(self);
}

/* With the documents that cover each child, this tries each pair of children in each order. */
static void vary_children(table_tester *self, const hr_preorder *preorder, size_t position)
{
    const hr_vocabulary *vocabulary = self->run->vocabulary;
    const hr_node *node = preorder->at[position].node;
    const hr_table_element *element = hr_vocabulary_element(vocabulary, node->name);
    hr_pool *pool = self->batch_pool;
    for (size_t i = 0; element && i < element->children.count; i++)
        offer_item(self, preorder, position,
                   vocabulary->elements.at[element->children.at[i]]->example);
    for (size_t at = 0; at < node->count && at < OFFERED_POSITIONS; at++) {
        add_test(self, hr_preorder_replace(pool, preorder, position,
                                           hr_node_splice(pool, node, at, 1, NULL)));
        if (node->items[at]->kind == HR_NODE_ELEMENT)
            add_test(self, hr_preorder_insert(pool, preorder, position, at, node->items[at]));
    }
    if (self->batch.count >= BATCH)
        flush_tests(self);
}

/* A string from the edge or the inside of one of the field's classes, or of any other field's. */
static const char *random_text(const table_tester *self, const hr_table_field *field)
{
    hr_random *random = &self->run->random;
    const hr_strings *words = &self->run->job->hints.words;
    if (!field || hr_random_percent(random, 10))
        return words->count ? words->at[hr_random_below(random, words->count)] : "x";
    const hr_value *class = field->classes.at[hr_random_below(random, field->classes.count)];
    if (hr_random_percent(random, 60)) {
        const char *sample = hr_value_sample(self->batch_pool, class, random);
        return sample ? sample : "";
    }
    hr_strings edges = {0};
    hr_value_edges(self->batch_pool, class, &edges);
    return edges.count ? edges.at[hr_random_below(random, edges.count)] : "";
}

/* Something that the element is known to hold at times, or now and then anything; or NULL. */
static const hr_node *pick_item(const hr_mutator *mutator, const hr_node *node)
{
    const table_tester *self = mutator->user;
    hr_random *random = &self->run->random;
    const hr_vocabulary *vocabulary = self->run->vocabulary;
    const hr_table_element *element = hr_vocabulary_element(vocabulary, node->name);
    size_t known = element ? element->children.count + element->fields.count : 0;
    if (known == 0 || hr_random_percent(random, 15)) {
        const hr_node *item = self->items.at[hr_random_below(random, self->items.count)];
        return is_worth_offering(vocabulary, node, item) ? item : NULL;
    }
    size_t pick = hr_random_below(random, known);
    if (pick < element->children.count)
        return vocabulary->elements.at[element->children.at[pick]]->example;
    const hr_table_field *field = element->fields.at[pick - element->children.count];
    return hr_leaf(self->batch_pool, field->attribute ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT,
                   field->attribute, random_text(self, field));
}

static const char *pick_text(const hr_mutator *mutator, const hr_node *element, const hr_node *item)
{
    const table_tester *self = mutator->user;
    return random_text(
        self, hr_vocabulary_field(hr_vocabulary_element(self->run->vocabulary, element->name),
                                  item->name));
}

/* Tests each edit, and goes on from those that the model accepts. So the walk reaches the states
 * that only long lists of children do, and tries the ways in and out of them. */
static size_t walk_from(table_tester *self, const hr_node *document, size_t steps)
{
    hr_mutator mutator = {self->batch_pool, &self->run->random, pick_item, pick_text, self,
                          LARGEST_REPEAT};
    document = add_test(self, document);
    for (size_t step = 0; step < steps; step++) {
        const hr_node *next = add_test(self, hr_mutate(&mutator, document));
        if (next->size <= LARGEST_WALKER && hr_table_predict(self->run, next))
            document = next;
    }
    return steps + 1;
}

static void test_at_random(table_tester *self, const hr_nodes *documents, size_t count)
{
    hr_table_run *run = self->run;
    hr_random *random = &run->random;
    hr_generator *generator = hr_generator_new(self->pool, run->model);
    for (size_t made = 0; made < count && !hr_table_is_refuted(run);) {
        const hr_node *known = documents->at[hr_random_below(random, documents->count)];
        const hr_node *fresh = hr_random_percent(random, 60)
                                   ? hr_generate_random(generator, self->batch_pool, random)
                                   : NULL;
        made += walk_from(self, fresh ? fresh : known, (size_t)1 << hr_random_below(random, 7));
        if (self->batch.count >= BATCH)
            flush_tests(self);
    }
}

static bool takes_unknown(table_tester *self, const hr_preorder *preorder, size_t position,
                          bool attribute)
{
    hr_pool *pool = self->pool;
    const hr_node *element = preorder->at[position].node;
    const char *uris[] = {attribute ? "" : element->name->uri, "urn:example:unknown"};
    size_t count = self->run->job->literal_names ? 1 : HR_COUNT(uris);
    for (size_t i = 0; i < count; i++) {
        const hr_name *name = hr_name_new(pool, uris[i], "x-unknown");
        const hr_node *item = attribute ? hr_leaf(pool, HR_NODE_ATTRIBUTE, name, "x")
                                        : hr_element(pool, name, NULL, 0);
        if (hr_vocabulary_accepts(
                self->run->vocabulary,
                hr_preorder_insert(pool, preorder, position, element->count, item)))
            return true;
    }
    return false;
}

static void probe_wildcards(table_tester *self, const hr_preorder *preorder, size_t position)
{
    hr_table_element *element =
        hr_vocabulary_element(self->run->vocabulary, preorder->at[position].node->name);
    if (!element || element->probed)
        return;
    element->probed = true;
    element->wild[0] = takes_unknown(self, preorder, position, false);
    element->wild[1] = takes_unknown(self, preorder, position, true);
    if (element->wild[0] || element->wild[1])
        hr_log(self->run->job->context, HR_LOG_WARNING,
               "the teacher accepts unknown %s in <%s>, but the table knows only the names it has "
               "seen; the default learner (--algorithm auto) learns wildcards",
               element->wild[0] ? "elements" : "attributes", element->name->local);
}

static table_tester start_tests(hr_table_run *run)
{
    hr_pool *pool = hr_pool_new(NULL);
    table_tester self = {
        .run = run, .pool = pool, .batch_pool = hr_pool_new(pool), .sites = hr_table_sites(run)};
    gather_items(&self);
    return self;
}

hr_refutation hr_table_test_names(void *hypothesis, size_t budget)
{
    table_tester self = start_tests(hypothesis);
    visit_sites(&self, 1, probe_wildcards);
    HR_EACH (i, &self.items)
        if (self.items.at[i]->kind == HR_NODE_ELEMENT)
            add_test(&self, self.items.at[i]);
    visit_sites(&self, budget, offer_new_items);
    return flush_tests(&self);
}

hr_refutation hr_table_test_children(void *hypothesis, size_t budget)
{
    table_tester self = start_tests(hypothesis);
    visit_sites(&self, budget, vary_children);
    return flush_tests(&self);
}

hr_refutation hr_table_test_at_random(void *hypothesis, size_t budget)
{
    table_tester self = start_tests(hypothesis);
    if (self.sites->count > 0)
        test_at_random(&self, self.sites, budget);
    return flush_tests(&self);
}
