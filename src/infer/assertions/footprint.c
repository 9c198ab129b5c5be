/* SPDX-License-Identifier: MIT */
/* Follows an assertion's paths through the grammar. A `*` or a `//` also finds the spots that other
 * paths make, so they are all followed again until no spot is added. */
#include "infer/assertions/footprint.h"

#include "base/hash.h"
#include "infer/job/job.h"
#include "model/rewrite.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_SPOTS = 64,
    MOST_WAYS = 3,   /* to a descendant, for each to get spots of its own */
    MOST_DETOUR = 2, /* levels by which such a way may be longer than the shortest */
    LARGEST_COUNT = 100
};

struct tracer {
    hr_pool *pool;
    hr_unfolding *unfolding;
    const hr_model *model;
    hr_footprint result;
    hr_spot document;
    hr_spots chain, all;
    hr_spot *context;
    size_t anchor; /* its depth */
    bool reads_names;
    hr_map resolved;
};

static const char too_much[] = "it looks at too much";

static void obstruct(struct tracer *tracer, const char *obstacle)
{
    tracer->result.obstacle = tracer->result.obstacle ? tracer->result.obstacle : obstacle;
}

static void add_spot(hr_pool *pool, hr_spots *spots, hr_spot *spot)
{
    HR_EACH (i, spots)
        if (spots->at[i] == spot)
            return;
    HR_PUSH(pool, spots, spot);
}

/* Unless the grammar has such a child, returns NULL. */
static hr_spot *child_of(struct tracer *tracer, hr_spot *parent, hr_node_kind kind,
                         hr_spot_scope scope, const hr_name *name)
{
    HR_EACH (i, &parent->children) {
        hr_spot *child = parent->children.at[i];
        if (child->kind == kind && child->scope == scope && hr_name_equal(child->name, name))
            return child;
    }
    hr_spot *child = HR_NEW(tracer->pool, hr_spot);
    *child = (hr_spot){.kind = kind,
                       .scope = scope,
                       .name = name,
                       .parent = parent,
                       .depth = parent->depth + 1 + (scope == HR_SPOT_DISTANT)};
    HR_PUSH(tracer->pool, &parent->children, child);
    hr_spot_describe(tracer->pool, tracer->model, child);
    if (parent->rules.count && kind != HR_NODE_TEXT && !child->is_free && !child->rules.count &&
        !child->classes.count) {
        parent->children.count--;
        return NULL;
    }
    HR_PUSH(tracer->pool, &tracer->all, child);
    if (tracer->all.count > MOST_SPOTS + tracer->chain.count)
        obstruct(tracer, too_much);
    return child;
}

/* Notes that the spot's content, or its name, has a say. */
static void touch(struct tracer *tracer, const hr_spot *spot)
{
    size_t depth = spot->depth ? spot->depth : 1;
    if (depth < tracer->anchor &&
        (spot == &tracer->document || tracer->chain.at[depth - 1] == spot))
        tracer->anchor = depth;
}

static const hr_name *name_sought(const struct tracer *tracer, const hr_location *step)
{
    if (tracer->model->literal_names && strcmp(step->uri, HR_XML_URI) == 0)
        return hr_name_new(tracer->pool, "", hr_format(tracer->pool, "xml:%s", step->local));
    return hr_name_new(tracer->pool, step->uri, step->local);
}

/* Gives a spot to each name that a step with a star takes. */
static void spell_out(struct tracer *tracer, hr_spot *from, const hr_location *step,
                      hr_node_kind kind)
{
    hr_pattern_list leaves = hr_spot_leaves(tracer->pool, tracer->model, from,
                                            kind == HR_NODE_ELEMENT ? HR_SYMBOL : HR_ATTRIBUTE);
    bool open = from->is_free;
    for (size_t i = 0; i < leaves.count && !tracer->result.obstacle; i++) {
        const hr_name *name = hr_leaf_names(tracer->model, leaves.at[i])->name;
        open |= !name;
        if (name && hr_location_takes(step, name))
            child_of(tracer, from, kind, HR_SPOT_NAMED, name);
    }
    if (open)
        obstruct(tracer, "it looks at names where the grammar has a wildcard");
}

static void step_down(struct tracer *tracer, hr_spot *from, const hr_location *step, hr_spots *into)
{
    hr_node_kind kind = step->axis == HR_AXIS_ATTRIBUTE ? HR_NODE_ATTRIBUTE : HR_NODE_ELEMENT;
    for (size_t i = 0; kind == HR_NODE_ATTRIBUTE && i < tracer->model->ignored.count; i++)
        if (hr_location_takes(step, tracer->model->ignored.at[i]))
            obstruct(tracer, "it looks at an attribute that any element may have");
    if (from != &tracer->document && step->uri && step->local) {
        hr_spot *child = child_of(tracer, from, kind, HR_SPOT_NAMED, name_sought(tracer, step));
        if (child)
            add_spot(tracer->pool, into, child);
        return;
    }
    if (from != &tracer->document && (step->uri || step->local || tracer->reads_names))
        spell_out(tracer, from, step, kind);
    else if (from != &tracer->document)
        child_of(tracer, from, kind, HR_SPOT_OTHERS,
                 hr_name_new(tracer->pool, "", HR_UNKNOWN_NAME));
    HR_EACH (i, &from->children) {
        hr_spot *child = from->children.at[i];
        if (child->kind == kind && child->scope != HR_SPOT_DISTANT &&
            hr_location_takes(step, child->name))
            add_spot(tracer->pool, into, child);
    }
}

static hr_spot *text_of(struct tracer *tracer, hr_spot *spot)
{
    if (spot == &tracer->document)
        obstruct(tracer, too_much);
    touch(tracer, spot);
    return spot->kind == HR_NODE_ELEMENT ? child_of(tracer, spot, HR_NODE_TEXT, HR_SPOT_NAMED, NULL)
                                         : spot;
}

/* A search for the descendants of one name. */
struct descent {
    const uint32_t *distances;
    size_t ways; /* found so far */
    bool building;
};

/* Counts the ways of at most `levels` steps, up to one too many, and perhaps makes their spots. */
static void follow_ways(struct tracer *tracer, struct descent *descent, hr_spot *from, size_t rule,
                        uint32_t levels)
{
    hr_pattern_list leaves =
        hr_pattern_distinct(tracer->pool, tracer->model->rules.at[rule].content, HR_SYMBOL);
    for (size_t i = 0; i < leaves.count && descent->ways + descent->building <= MOST_WAYS; i++) {
        size_t child = leaves.at[i]->index;
        if (descent->distances[child] >= levels)
            continue;
        hr_spot *next = descent->building ? child_of(tracer, from, HR_NODE_ELEMENT, HR_SPOT_NAMED,
                                                     tracer->model->rules.at[child].names.name)
                                          : from;
        descent->ways += descent->distances[child] == 0;
        if (next)
            follow_ways(tracer, descent, next, child, levels - 1);
    }
}

static void make_ways(struct tracer *tracer, hr_spot *from, size_t rule, const uint32_t *distances)
{
    uint32_t levels = distances[rule] ? distances[rule] : 1;
    if (levels > MOST_SPOTS)
        return;
    for (uint32_t detour = 0; detour < MOST_DETOUR; detour++, levels++) {
        struct descent trial = {.distances = distances};
        follow_ways(tracer, &trial, from, rule, levels + 1);
        if (trial.ways > MOST_WAYS)
            break;
    }
    follow_ways(tracer, &(struct descent){.distances = distances, .building = true}, from, rule,
                levels);
}

/* Collects the spots of that name below `from`. Returns whether the grammar has more such
 * descendants, and sets `hidden` if it has some below another spot. */
static bool gather_below(struct tracer *tracer, const hr_spot *from, const hr_name *name,
                         hr_spots *into, bool *hidden)
{
    const uint32_t *distances = hr_distances_to(tracer->unfolding, name);
    hr_pattern_list leaves = hr_spot_leaves(tracer->pool, tracer->model, from, HR_SYMBOL);
    bool more = from->is_free;
    HR_EACH (i, &leaves) {
        const hr_spot *spot = hr_spot_of_leaf(tracer->model, from, leaves.at[i]);
        more |= (!spot || spot->scope != HR_SPOT_NAMED) &&
                distances[leaves.at[i]->index] != HR_UNREACHABLE;
    }
    HR_EACH (i, &from->children) {
        hr_spot *child = from->children.at[i];
        if (child->kind != HR_NODE_ELEMENT)
            continue;
        if (hr_name_equal(child->name, name))
            add_spot(tracer->pool, into, child);
        bool deeper = false, below = gather_below(tracer, child, name, into, &deeper);
        *hidden |= (below || deeper) && child->scope != HR_SPOT_DISTANT;
    }
    return more;
}

static void step_deep(struct tracer *tracer, hr_spot *from, const hr_location *step, hr_spots *into)
{
    if (!step->uri || !step->local) {
        obstruct(tracer, too_much);
        return;
    }
    if (from == &tracer->document) {
        step_down(tracer, from, step, into);
        assert(tracer->chain.at);
        from = tracer->chain.at[0];
    }
    const hr_name *name = name_sought(tracer, step);
    const uint32_t *distances = hr_distances_to(tracer->unfolding, name);
    HR_EACH (i, &from->rules)
        make_ways(tracer, from, from->rules.at[i], distances);
    bool hidden = false;
    if (gather_below(tracer, from, name, into, &hidden) || hidden) {
        hr_spot *distant = child_of(tracer, from, HR_NODE_ELEMENT, HR_SPOT_DISTANT, name);
        distant->distances = distances;
        distant->hidden = hidden || from->is_free;
        add_spot(tracer->pool, into, distant);
    }
}

/* The unfolding tells apart the places with and without an ancestor of a given name, so finding one
 * does not raise the anchor. */
static void step_up(struct tracer *tracer, hr_spot *from, const hr_location *step, hr_spots *into)
{
    bool any = !step->uri && !step->local, found = false;
    for (hr_spot *at = from; at->parent; at = at->parent) {
        if (at->scope == HR_SPOT_DISTANT || (at->parent->scope == HR_SPOT_OTHERS && !any))
            obstruct(tracer, "it looks up from a descendant");
        if (!step->given && (step->axis == HR_AXIS_PARENT || !step->local))
            touch(tracer, at->parent);
        if (at->parent->name ? hr_location_takes(step, at->parent->name) : any && !step->given) {
            add_spot(tracer->pool, into, at->parent);
            found = true;
        }
        if (step->axis == HR_AXIS_PARENT)
            break;
    }
    tracer->result.key = hr_hash_mix(tracer->result.key, found);
}

static void take_step(struct tracer *tracer, hr_spot *from, const hr_location *step, hr_spots *into)
{
    if (step->axis == HR_AXIS_PARENT || step->axis == HR_AXIS_ANCESTOR) {
        step_up(tracer, from, step, into);
        return;
    }
    touch(tracer, from);
    if (step->axis == HR_AXIS_SELF) {
        if (from->name ? hr_location_takes(step, from->name) : !step->local)
            add_spot(tracer->pool, into, from);
    } else if (from->kind == HR_NODE_ELEMENT) {
        if (step->axis == HR_AXIS_TEXT)
            add_spot(tracer->pool, into, text_of(tracer, from));
        else if (step->axis == HR_AXIS_DESCENDANT)
            step_deep(tracer, from, step, into);
        else
            step_down(tracer, from, step, into);
    }
}

static const hr_spots *resolve(struct tracer *tracer, const hr_location *location)
{
    hr_spots *spots = hr_map_get(&tracer->resolved, (uintptr_t)location);
    if (spots)
        return spots;
    spots = HR_NEW(tracer->pool, hr_spots);
    if (location->axis == HR_AXIS_ELSEWHERE)
        return spots;
    if (!location->from) {
        HR_PUSH(tracer->pool, spots,
                location->axis == HR_AXIS_CONTEXT ? tracer->context : &tracer->document);
    } else {
        const hr_spots *from = resolve(tracer, location->from);
        for (size_t i = 0; i < from->count && !tracer->result.obstacle; i++)
            take_step(tracer, from->at[i], location, spots);
    }
    hr_map_slot(tracer->pool, &tracer->resolved, (uintptr_t)location)->pointer = spots;
    return spots;
}

/* A count of a path may be made up at any level of it. */
static void note_counts(struct tracer *tracer, hr_spot *spot, const hr_strings *numbers)
{
    spot->repeats |= spot->is_free && spot->kind == HR_NODE_ELEMENT;
    HR_EACH (i, numbers) {
        unsigned long number = *numbers->at[i] == '-' ? 0 : strtoul(numbers->at[i], NULL, 10);
        if (number > LARGEST_COUNT)
            obstruct(tracer, "it counts too far");
        for (hr_spot *at = spot; at->parent; at = at->parent)
            hr_index_list_add(tracer->pool, &at->counts, number);
    }
}

static void note_access(struct tracer *tracer, hr_spot *spot, const hr_access *access)
{
    if (access->reads)
        touch(tracer, spot);
    if ((access->reads & HR_READS_PREFIX) && spot->name && *spot->name->uri)
        obstruct(tracer, "it depends on the prefixes that a document chooses");
    if ((access->reads & HR_READS_POSITION) && spot->parent) {
        if (!access->location->local &&
            (access->location->from || spot->parent->children.count > 1))
            obstruct(tracer, "it depends on the order of elements");
        touch(tracer, spot->parent);
    }
    if (access->reads & HR_READS_COUNT)
        note_counts(tracer, spot, &access->numbers);
    if (access->reads & HR_READS_VALUE) {
        hr_spot *text = text_of(tracer, spot);
        HR_PUSH(tracer->pool, &text->accesses, access);
    }
}

static void follow_paths(struct tracer *tracer, const hr_reaches *reaches)
{
    tracer->resolved = (hr_map){0};
    HR_EACH (i, &tracer->all) {
        tracer->all.at[i]->accesses.count = 0;
        if (tracer->all.at[i]->scope == HR_SPOT_OTHERS)
            hr_spot_describe(tracer->pool, tracer->model, tracer->all.at[i]);
    }
    HR_EACH (r, reaches) {
        const hr_reach *reach = reaches->at[r];
        tracer->result.key = hr_hash_mix(tracer->result.key, (uintptr_t)reach);
        obstruct(tracer, reach->obstacle);
        for (size_t a = 0; a < reach->accesses.count && !tracer->result.obstacle; a++) {
            const hr_spots *spots = resolve(tracer, reach->accesses.at[a].location);
            HR_EACH (i, spots)
                note_access(tracer, spots->at[i], &reach->accesses.at[a]);
        }
    }
}

/* Lists the spots, and hashes all that the learner will see of them. */
static void list_spots(struct tracer *tracer, hr_spot *spot)
{
    hr_footprint *result = &tracer->result;
    spot->number = result->spots.count;
    spot->repeats &= spot->number > 0;
    HR_PUSH(tracer->pool, &result->spots, spot);
    uint64_t facts[] = {spot->name ? spot->name->hash : 0,
                        spot->children.count,
                        spot->kind,
                        spot->scope,
                        spot->repeats,
                        spot->hidden,
                        spot == tracer->context};
    for (size_t i = 0; i < HR_COUNT(facts); i++)
        result->key = hr_hash_mix(result->key, facts[i]);
    HR_EACH (i, &spot->classes)
        result->key = hr_hash_mix(result->key, spot->classes.at[i]->hash);
    HR_EACH (i, &spot->children)
        list_spots(tracer, spot->children.at[i]);
}

static bool may_match(const hr_match *context, const hr_spot *spot)
{
    HR_EACH (i, &context->alternatives) {
        const hr_alternative *one = &context->alternatives.at[i];
        const hr_location *last = one->tail          ? one->tail
                                  : one->steps.count ? one->steps.at[one->steps.count - 1].test
                                                     : NULL;
        hr_node_kind kind = !one->tail                        ? HR_NODE_ELEMENT
                            : one->tail->axis == HR_AXIS_TEXT ? HR_NODE_TEXT
                                                              : HR_NODE_ATTRIBUTE;
        if (last && kind == spot->kind && (!spot->name || hr_location_takes(last, spot->name)))
            return true;
    }
    return false;
}

static bool has_text_below(const hr_spot *spot, size_t levels)
{
    HR_EACH (i, &spot->children)
        if (has_text_below(spot->children.at[i], levels ? levels - 1 : 0))
            return true;
    return !levels && spot->kind == HR_NODE_TEXT;
}

static bool has_prefix(const hr_name *name)
{
    return name && strchr(name->local, ':') && strncmp(name->local, "xml:", 4) != 0;
}

/* Test documents must mean to the teacher what they mean to the learner. */
static void check_spot(struct tracer *tracer, const hr_match *context, const hr_spot *spot)
{
    if (spot != tracer->context && spot->depth == tracer->context->depth &&
        may_match(context, spot))
        obstruct(tracer, "it looks at other nodes to which it applies");
    if (has_prefix(spot->name))
        obstruct(tracer, "it applies to a name with a prefix, and the grammar knows no namespaces");
    if (spot->kind == HR_NODE_TEXT && spot->accesses.count && has_text_below(spot->parent, 2))
        obstruct(tracer, "it reads the text of both an element and its children");
    bool qualified = spot->name && hr_name_is_xsi(spot->name, "type");
    HR_EACH (i, &spot->classes)
        qualified |= hr_value_has_qnames(spot->classes.at[i]);
    if (qualified && spot->accesses.count)
        obstruct(tracer, "it depends on the prefixes that a document chooses");
}

/* Below the anchor a spot has every rule for its name, as a verdict holds for them all. */
static void lay_chain(struct tracer *tracer, const hr_viewpoint *view)
{
    hr_spot *at = &tracer->document;
    HR_EACH (i, &view->chain) {
        hr_spot *child = HR_NEW(tracer->pool, hr_spot);
        *child = (hr_spot){.name = tracer->model->rules.at[view->chain.at[i]].names.name,
                           .parent = at,
                           .depth = i + 1};
        HR_PUSH(tracer->pool, &at->children, child);
        if (i < tracer->anchor)
            HR_PUSH(tracer->pool, &child->rules, view->chain.at[i]);
        else
            hr_spot_describe(tracer->pool, tracer->model, child);
        HR_PUSH(tracer->pool, &tracer->chain, child);
        HR_PUSH(tracer->pool, &tracer->all, child);
        at = child;
    }
    tracer->context = view->match->steps.count ? at : &tracer->document;
    if (view->match->tail) {
        hr_spots found = {0};
        take_step(tracer, at, view->match->tail, &found);
        tracer->context = found.count ? found.at[0] : NULL;
    }
}

static hr_footprint trace(hr_pool *pool, hr_unfolding *unfolding, const hr_viewpoint *view,
                          size_t anchor)
{
    struct tracer *tracer = HR_NEW(pool, struct tracer);
    *tracer = (struct tracer){
        .pool = pool, .unfolding = unfolding, .model = unfolding->model, .anchor = anchor};
    HR_EACH (i, &view->reaches)
        tracer->reads_names |= view->reaches.at[i]->reads_names;
    lay_chain(tracer, view);
    assert(tracer->chain.at);
    if (!tracer->context)
        return tracer->result;
    for (size_t known = 0; known != tracer->all.count && !tracer->result.obstacle;) {
        known = tracer->all.count;
        follow_paths(tracer, &view->reaches);
    }
    if (tracer->anchor < anchor)
        return trace(pool, unfolding, view, tracer->anchor);
    for (size_t i = 0; i + 1 < anchor; i++)
        HR_PUSH(pool, &tracer->result.above, tracer->chain.at[i]->name);
    list_spots(tracer, tracer->chain.at[anchor - 1]);
    HR_EACH (i, &tracer->all)
        check_spot(tracer, view->context, tracer->all.at[i]);
    tracer->result.depth = tracer->context->depth;
    return tracer->result;
}

hr_footprint hr_footprint_make(hr_pool *pool, hr_unfolding *unfolding, const hr_viewpoint *view)
{
    return trace(pool, unfolding, view, view->chain.count);
}
