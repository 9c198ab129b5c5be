/* SPDX-License-Identifier: MIT */
/* The matcher and the streaming checker against a naive reading of model.h, on random models. */
#include "check/validator.h"
#include "model/run/match.h"
#include "value/value.h"
#include "xml/read.h"
#include "xml/write.h"

#include <string.h>

#include "pool_test.h"

#define RULES 7
#define MOST_ITEMS 7

static const hr_check_options check_options = HR_CHECK_OPTIONS_INIT;
static const char *const element_names[] = {"a", "b", "c", "d", "e", "other"};
static const char *const attribute_names[] = {"p", "q", "r", "other"};
static const char *const texts[] = {"x", "y", "", " ", "z"};

struct world {
    hr_pool *pool;
    hr_model *model;
    hr_random random;
};

static size_t below(struct world *world, size_t bound)
{
    return hr_random_below(&world->random, bound);
}

static hr_name_class one_name(hr_pool *pool, const char *local)
{
    return (hr_name_class){.name = hr_name_new(pool, "", local)};
}

static const hr_value *random_value(struct world *world)
{
    hr_strings literals = {0};
    for (size_t count = 1 + below(world, 2); count--;)
        HR_PUSH(world->pool, &literals, texts[below(world, 4)]);
    return below(world, 4) ? hr_value_enumeration(world->pool, &literals, HR_SPACE_KEEP)
                           : hr_value_any(world->pool);
}

static const hr_pattern *random_leaf(struct world *world, bool may_be_attribute)
{
    hr_model *model = world->model;
    size_t kind = below(world, 12);
    if (kind == 0)
        return hr_pattern_leaf(model->patterns, HR_TEXT, 0);
    if (kind == 1)
        return hr_pattern_leaf(model->patterns, HR_VALUE,
                               hr_model_add_value(model, random_value(world)));
    if (kind > 4 || !may_be_attribute)
        return hr_pattern_leaf(model->patterns, HR_SYMBOL, below(world, RULES));
    hr_name_class names = one_name(world->pool, attribute_names[below(world, 3)]);
    bool wild = below(world, 8) == 0;
    if (wild)
        names = (hr_name_class){.others = true};
    const hr_pattern *leaf = hr_pattern_leaf(
        model->patterns, HR_ATTRIBUTE, hr_model_add_attribute(model, &names, random_value(world)));
    return wild ? hr_repeat(model->patterns, leaf, 0, HR_UNBOUNDED) : leaf;
}

static const hr_pattern *random_pattern(struct world *world, size_t depth, bool may_be_attribute)
{
    static const uint32_t counts[][2] = {
        {0, 1}, {0, 1}, {0, HR_UNBOUNDED}, {1, HR_UNBOUNDED}, {2, 3}};
    hr_patterns *store = world->model->patterns;
    size_t shape = below(world, 10);
    if (shape < 3) {
        const uint32_t *count = counts[below(world, HR_COUNT(counts))];
        return hr_repeat(store, random_pattern(world, depth, may_be_attribute && count[1] == 1),
                         count[0], count[1]);
    }
    if (depth == 0 || shape == 3)
        return random_leaf(world, may_be_attribute);
    const hr_pattern *parts[5];
    bool crowd = shape > 7;
    size_t count = crowd ? 4 + below(world, 2) : 2;
    for (size_t i = 0; i < count; i++)
        parts[i] = random_pattern(world, crowd ? 0 : depth - 1, may_be_attribute);
    return hr_pattern_join(store, crowd ? HR_INTERLEAVE : (hr_pattern_kind)(HR_CHOICE + shape % 3),
                           parts, count);
}

static void make_random_model(struct world *world)
{
    hr_model *model = world->model = hr_model_new(world->pool);
    for (size_t i = 0; i < RULES; i++) {
        hr_name_class names = one_name(world->pool, element_names[i < 5 ? i : below(world, 5)]);
        if (i == RULES - 1 && below(world, 4) == 0)
            names = (hr_name_class){.others = true};
        hr_model_add_rule(model, &names);
    }
    for (size_t i = 0; i < RULES; i++) {
        model->rules.at[i].content =
            i && below(world, 2) ? hr_empty(model->patterns) : random_pattern(world, 2, true);
        model->rules.at[i].refuses = below(world, 4) ? 0 : (unsigned)below(world, 16);
    }
    model->start =
        hr_pattern_pair(model->patterns, HR_CHOICE, hr_pattern_leaf(model->patterns, HR_SYMBOL, 0),
                        hr_pattern_leaf(model->patterns, HR_SYMBOL, 5));
    if (below(world, 4) == 0)
        HR_PUSH(model->pool, &model->ignored, hr_name_new(model->pool, "", "r"));
}

static const hr_node *random_element(struct world *world, size_t rule, size_t depth);

static void add_item(struct world *world, hr_nodes *items, const hr_node *item)
{
    HR_EACH (i, items)
        if (item->kind == HR_NODE_ATTRIBUTE && hr_name_equal(items->at[i]->name, item->name))
            return;
    if (items->count < MOST_ITEMS)
        HR_PUSH(world->pool, items, item);
}

/* Adds items that roughly match the pattern. */
static void add_items(struct world *world, hr_nodes *items, const hr_pattern *pattern, size_t depth)
{
    const hr_model *model = world->model;
    if (below(world, 40) == 0)
        pattern = random_leaf(world, true);
    if (pattern->kind == HR_SYMBOL && depth) {
        add_item(world, items, random_element(world, pattern->index, depth - 1));
    } else if (pattern->kind == HR_TEXT) {
        add_item(world, items, hr_leaf(world->pool, HR_NODE_TEXT, NULL, texts[below(world, 5)]));
    } else if (pattern->kind == HR_VALUE || pattern->kind == HR_ATTRIBUTE) {
        const char *text =
            hr_value_sample(world->pool, hr_leaf_class(model, pattern), &world->random);
        text = text && strlen(text) < 2 && below(world, 10) ? text : texts[below(world, 5)];
        const hr_name *name =
            pattern->kind == HR_VALUE ? NULL : hr_leaf_names(model, pattern)->name;
        if (pattern->kind == HR_ATTRIBUTE && !name)
            name = hr_name_new(world->pool, "", attribute_names[below(world, 4)]);
        add_item(world, items,
                 hr_leaf(world->pool, name ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT, name, text));
    } else if (pattern->kind == HR_CHOICE) {
        add_items(world, items, pattern->parts[below(world, pattern->count)], depth);
    } else if (pattern->kind == HR_REPEAT) {
        for (size_t n = pattern->min + below(world, pattern->max == 1 && below(world, 8) ? 2 : 3);
             n--;)
            add_items(world, items, pattern->parts[0], depth);
    } else {
        size_t turn = pattern->kind == HR_INTERLEAVE || !below(world, 20) ? below(world, 5) : 0;
        HR_EACH (i, pattern)
            if (below(world, 25))
                add_items(world, items, pattern->parts[(i + turn) % pattern->count], depth);
    }
    if (below(world, 30) == 0) {
        hr_node_kind kind = (hr_node_kind)(HR_NODE_TEXT + below(world, 4));
        const hr_name *target = kind == HR_NODE_PI ? hr_name_new(world->pool, "", "t") : NULL;
        add_item(world, items, hr_leaf(world->pool, kind, target, kind == HR_NODE_PI ? "x" : " "));
    }
}

static const hr_node *random_element(struct world *world, size_t rule, size_t depth)
{
    hr_nodes items = {0};
    add_items(world, &items, world->model->rules.at[rule].content, depth);
    const hr_name *name = world->model->rules.at[rule].names.name;
    if (!name || below(world, 60) == 0)
        name = hr_name_new(world->pool, "", element_names[below(world, 6)]);
    return hr_element(world->pool, name, items.at, items.count);
}

/* An element's attributes, children and runs of text; a set of them is a mask. */
struct content {
    struct world *world;
    const hr_node *items[2 * MOST_ITEMS];
    unsigned count, attributes;
};

static bool naive_fits(struct world *world, const hr_node *element, size_t rule);

static bool naive_leaf(const struct content *content, const hr_pattern *leaf, const hr_node *item)
{
    const hr_model *model = content->world->model;
    if (leaf->kind == HR_SYMBOL)
        return item->kind == HR_NODE_ELEMENT && naive_fits(content->world, item, leaf->index);
    if (item->kind != (leaf->kind == HR_ATTRIBUTE ? HR_NODE_ATTRIBUTE : HR_NODE_TEXT) ||
        (item->name && !hr_name_class_has(hr_leaf_names(model, leaf), "", item->name->local)))
        return false;
    return leaf->kind == HR_TEXT ||
           hr_value_accepts(hr_leaf_class(model, leaf), item->text, strlen(item->text));
}

/* `done` parts of a sequence or interleave, or rounds of a repeat, have been matched already. */
static bool naive_match(const struct content *content, const hr_pattern *pattern, unsigned set,
                        size_t done)
{
    if (pattern->count == 0) {
        if (!set || !hr_pattern_is_leaf(pattern))
            return !set && pattern->nullable;
        for (unsigned i = 0; i < content->count; i++)
            if (set >> i & 1 && ((pattern->kind != HR_TEXT && set != 1U << i) ||
                                 !naive_leaf(content, pattern, content->items[i])))
                return false;
        return true;
    }
    bool repeats = pattern->kind == HR_REPEAT;
    if (repeats && !set)
        return done >= pattern->min || naive_match(content, pattern->parts[0], 0, 0);
    if (done == (repeats ? pattern->max : pattern->count))
        return !set && pattern->kind != HR_CHOICE;
    const hr_pattern *part = pattern->parts[repeats ? 0 : done];
    if (pattern->kind == HR_CHOICE)
        return naive_match(content, part, set, 0) || naive_match(content, pattern, set, done + 1);
    for (unsigned front = set;; front = (front - 1) & set) {
        unsigned later = (set & ~front) >> content->attributes;
        bool ordered = pattern->kind == HR_INTERLEAVE || !later ||
                       front >> content->attributes < (later & -later);
        if (ordered && (front || !repeats) && naive_match(content, part, front, 0) &&
            naive_match(content, pattern, set & ~front, done + 1))
            return true;
        if (!front)
            return false;
    }
}

static bool naive_fits(struct world *world, const hr_node *element, size_t rule)
{
    const hr_rule *own = &world->model->rules.at[rule];
    if (!hr_name_class_has(&own->names, "", element->name->local))
        return false;
    struct content content = {.world = world};
    bool alone = !hr_node_has_elements(element), droppable = false;
    const char *run = "";
    for (size_t i = 0; i <= element->count; i++) {
        const hr_node *item = i < element->count ? element->items[i] : NULL;
        hr_node_kind kind = item ? item->kind : HR_NODE_ELEMENT;
        if (own->refuses & (kind == HR_NODE_COMMENT ? HR_REFUSES_COMMENT
                            : kind == HR_NODE_PI    ? HR_REFUSES_PI
                            : kind == HR_NODE_CDATA ? HR_REFUSES_CDATA
                                                    : 0))
            return false;
        if (kind == HR_NODE_TEXT || kind == HR_NODE_CDATA)
            run = hr_format(world->pool, "%s%s", run, item->text);
        if (kind == HR_NODE_ATTRIBUTE &&
            !(world->model->ignored.count && *item->name->local == 'r'))
            content.items[content.attributes++, content.count++] = item;
        if (kind != HR_NODE_ELEMENT)
            continue;
        droppable = !*run || (hr_is_blank(run) && !(own->refuses & HR_REFUSES_SPACE));
        if (alone || !droppable)
            content.items[content.count++] = hr_leaf(world->pool, HR_NODE_TEXT, NULL, run);
        if (item)
            content.items[content.count++] = item;
        run = "";
    }
    unsigned all = (1U << content.count) - 1;
    return naive_match(&content, own->content, all, 0) ||
           (alone && droppable && naive_match(&content, own->content, all >> 1, 0));
}

static const char *report_text(hr_pool *pool, hr_validator *validator, const char *xml)
{
    const hr_report *report = hr_validate(validator, "doc", xml, strlen(xml));
    assert_int_equal(report->finding, report->count ? HR_INVALID : HR_VALID);
    hr_text text = {.pool = pool};
    HR_EACH (i, report)
        hr_text_printf(&text, "%lu: %s\n", report->faults[i]->column, report->faults[i]->message);
    return hr_text_string(&text);
}

static void all_three_agree(hr_pool *pool)
{
    size_t accepted = 0, judged = 0, forgotten = 0;
    for (uint64_t seed = 1; seed <= 150; seed++) {
        struct world world = {.pool = hr_pool_new(pool), .random = {seed, 0}};
        make_random_model(&world);
        hr_nodes documents = {0};
        for (size_t i = 0; i < 25; i++)
            HR_PUSH(world.pool, &documents, random_element(&world, below(&world, 4) ? 0 : 5, 2));
        hr_matcher *matcher = hr_matcher_new(world.pool, world.model);
        hr_validator *validator = hr_validator_new(world.pool, world.model, &check_options);
        hr_validator *forgetful = hr_validator_new(world.pool, world.model, &check_options);
        HR_EACH (i, &documents) {
            const hr_node *root = documents.at[i];
            const char *xml = hr_xml_string(world.pool, root);
            bool fits = naive_fits(&world, root, 0), valid = fits || naive_fits(&world, root, 5);
            const char *faults = report_text(world.pool, validator, xml);
            if (hr_matcher_accepts(matcher, root) != valid ||
                hr_matcher_fits(matcher, root, 0) != fits || !*faults != valid)
                fail_msg("seed %d: %s is %s\n%s", (int)seed, xml, valid ? "valid" : "invalid",
                         faults);
            forgetful->run->cache_size = 0;
            assert_string_equal(report_text(world.pool, forgetful, xml), faults);
            accepted += valid;
            judged++;
        }
        forgotten += forgetful->run->generation;
        hr_pool_free(world.pool);
    }
    assert_in_range(accepted, judged / 5, judged - judged / 5);
    assert_true(forgotten > judged / 4);
}

static void any_order_needs_few_states(hr_pool *pool)
{
    hr_model *model = hr_model_new(pool);
    hr_name_class names = one_name(pool, "root");
    hr_model_add_rule(model, &names);
    const hr_pattern *parts[150];
    for (size_t i = 0; i < 150; i++) {
        names = one_name(pool, hr_format(pool, "n%zu", i));
        size_t index = i < 100 ? hr_model_add_rule(model, &names)
                               : hr_model_add_attribute(model, &names, hr_value_any(pool));
        if (i < 100)
            model->rules.at[index].content = hr_empty(model->patterns);
        const hr_pattern *leaf =
            hr_pattern_leaf(model->patterns, i < 100 ? HR_SYMBOL : HR_ATTRIBUTE, index);
        parts[i] = hr_repeat(model->patterns, leaf, i < 50, 1);
    }
    model->rules.at[0].content = hr_pattern_join(model->patterns, HR_INTERLEAVE, parts, 150);
    model->start = hr_pattern_leaf(model->patterns, HR_SYMBOL, 0);
    hr_validator *validator = hr_validator_new(pool, model, &check_options);
    for (size_t step = 1; step < 151; step++) {
        hr_text tag = {.pool = pool}, children = {.pool = pool};
        for (size_t i = 1; i < 151; i++) {
            size_t n = i * step % 151 - 1;
            if (n < 50 || (n + step) % 3)
                hr_text_printf(n < 100 ? &children : &tag, n < 100 ? "<n%zu/>" : " n%zu=''", n);
        }
        const char *xml = hr_format(pool, "<root%s>%s</root>", tag.bytes, children.bytes);
        assert_string_equal(report_text(pool, validator, xml), "");
    }
    assert_in_range(validator->run->states->count, 1, 3 * 100);
}

static hr_field field_of(hr_pool *pool, const char *element, const char *attribute, bool list)
{
    return (hr_field){.parent = NULL,
                      .element = element ? hr_name_new(pool, "", element) : NULL,
                      .attribute = attribute ? hr_name_new(pool, "", attribute) : NULL,
                      .list = list};
}

/* A model that accepts any document in which the key holds. */
static hr_model *model_of_key(hr_pool *pool, hr_key key, hr_field field, hr_field reference)
{
    hr_model *model = hr_model_new(pool);
    hr_patterns *store = model->patterns;
    hr_name_class any = {.others = true};
    model->start = hr_pattern_leaf(store, HR_SYMBOL, hr_model_add_rule(model, &any));
    const hr_pattern *parts[] = {
        hr_pattern_leaf(store, HR_ATTRIBUTE,
                        hr_model_add_attribute(model, &any, hr_value_any(pool))),
        hr_pattern_leaf(store, HR_TEXT, 0), model->start};
    model->rules.at[0].content =
        hr_repeat(store, hr_pattern_join(store, HR_CHOICE, parts, 3), 0, HR_UNBOUNDED);
    HR_PUSH(pool, &key.fields, field);
    HR_PUSH(pool, &key.references, reference);
    hr_model_add_key(model, &key);
    return model;
}

/* `fault` is part of the only message, or "" for a valid document. */
static void assert_keys(hr_pool *pool, const hr_model *model, const char *xml, const char *fault)
{
    const char *faults = report_text(pool, hr_validator_new(pool, model, &check_options), xml);
    if (!strstr(faults, fault) || !*faults != !*fault || (*faults && strchr(faults, '\n')[1]))
        fail_msg("%s: wanted '%s', got '%s'", xml, fault, faults);
    hr_matcher *matcher = hr_matcher_new(pool, model);
    const hr_node *root = hr_xml_parse(pool, "doc", xml, strlen(xml), NULL);
    assert_int_equal(hr_matcher_accepts(matcher, root), !*fault);
    assert_true(hr_matcher_accepts_shape(matcher, root));
}

static void keys_hold_in_their_scopes(hr_pool *pool)
{
    hr_field id = field_of(pool, NULL, "id", false), to = field_of(pool, NULL, "to", true);
    hr_model *model = model_of_key(pool, (hr_key){.unique = true, .collapse = true}, id, to);
    assert_keys(pool, model, "<r to=' b  a'><x id='a'><y id=' b '/></x></r>", "");
    assert_keys(pool, model, "<r id='a'>\n<x><y id='a '/></x></r>",
                "\"a\" for attribute \"id\" of <y>, first used on line 1");
    assert_keys(pool, model, "<r to='a c'><x id='a'/></r>", "refers to \"c\"");

    model = model_of_key(pool, (hr_key){.declared_first = true}, id, to);
    assert_keys(pool, model, "<r to='a' id='a'><x id='a' to='a'/></r>", "");
    assert_keys(pool, model, "<r><x to='a'/><x id='a'/></r>", "before that is declared");
    assert_keys(pool, model, "<r id=' a' to='a'/>", "not defined");

    model = model_of_key(pool, (hr_key){.scope = HR_SCOPE_SIBLINGS, .unique = true}, id, to);
    assert_keys(pool, model,
                "<r id='a'><x id='a'><y id='b'/></x><x id='b' to='a'><y id='b'/></x></r>", "");
    assert_keys(pool, model, "<r><x id='a'><y id='b'/></x><x id='a'/></r>", "among its siblings");
    assert_keys(pool, model, "<r><x id='a'><y to='a'/></x></r>", "among its siblings");

    hr_key within = {
        .scope = HR_SCOPE_ELEMENT, .within = hr_name_new(pool, "", "g"), .unique = true};
    model = model_of_key(pool, within, field_of(pool, "k", NULL, false), to);
    assert_keys(pool, model, "<r to='z'><k>a</k><k>a</k><g><k>a</k><g to='a'><k>a</k></g></g></r>",
                "");
    assert_keys(pool, model, "<g><k>ab</k><x><k>a<k>c</k><![CDATA[b]]></k></x></g>",
                "within its <g>");
    assert_keys(pool, model, "<r><g><k>a</k></g><g><x to='a'/></g></r>", "the text of some <k>");
}

int main(void)
{
    const struct CMUnitTest tests[] = {POOL_TEST(all_three_agree),
                                       POOL_TEST(any_order_needs_few_states),
                                       POOL_TEST(keys_hold_in_their_scopes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
