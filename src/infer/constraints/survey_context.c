/* SPDX-License-Identifier: MIT */
/* The edits that show what depends on an element's surroundings: on a keyword above it, however
 * far, or on its parent. */
#include "infer/constraints/network.h"

enum {
    MOST_KEYWORD_TRIALS = 1500, /* for one attribute */
    OUTSIDERS = 3,              /* of one class, in one context */
    MOST_CONTEXTS = 4           /* of one type */
};

struct survey {
    hr_network *net;
    hr_pool *pool;
    hr_net_trials trials;
};

static void run(struct survey *survey)
{
    hr_net_try(survey->net, survey->pool, &survey->trials);
    survey->trials = (hr_net_trials){0};
}

static void add(struct survey *survey, const hr_view *view, const hr_node *element)
{
    hr_add_trial(survey->pool, &survey->trials, view->document,
                 hr_view_with(survey->pool, view, element));
}

/* Values on either side of the edges of the classes in the element. */
static void add_edges(struct survey *survey, const hr_view *view)
{
    hr_pool *pool = survey->pool;
    HR_EACH (i, &view->type->slots) {
        const hr_net_slot *slot = view->type->slots.at[i];
        const hr_net_case *values =
            slot->cases[slot->decider ? hr_state_of(view, slot->decider) : HR_ABSENT];
        if (!values || !values->value || hr_value_is_any(values->value))
            continue;
        hr_strings edges = {0};
        size_t taken[2] = {0, 0};
        hr_value_edges(pool, values->value, &edges);
        hr_random random = {hr_hash_mix(view->document->hash, i), 0};
        for (size_t j = 0, first = hr_random_below(&random, edges.count); j <= edges.count; j++) {
            const char *text = j ? edges.at[(first + j) % edges.count] : HR_UNKNOWN_NAME;
            bool inside = hr_value_accepts(values->value, text, strlen(text));
            if (*text && taken[inside]++ < (inside ? 1 : 1 + OUTSIDERS))
                add(survey, view,
                    hr_with_item(pool, view->element, view->element->count,
                                 hr_revalued(pool, hr_host_item(slot->host), text)));
        }
    }
}

void hr_net_survey_contexts(hr_network *net, const hr_net_type *type)
{
    struct survey survey = {net, hr_pool_new(NULL), {0}};
    size_t contexts = 0;
    HR_EACH (i, &net->types) {
        const hr_net_slot *slot =
            hr_own_slot(net->types.at[i], HR_NODE_ELEMENT, type->founder->name);
        const hr_view *view =
            slot && slot->type == type && slot != type->founder && contexts++ < MOST_CONTEXTS
                ? hr_host_view(net, survey.pool, slot->host)
                : NULL;
        if (view)
            add_edges(&survey, view);
    }
    run(&survey);
    hr_pool_free(survey.pool);
}

/* The element of `above` that leads to the host's item, or NULL if it lies elsewhere. */
static const hr_node *branch_to(const hr_network *net, hr_pool *pool, hr_net_host host,
                                const hr_net_type *above)
{
    const hr_view *view = host.document ? hr_host_view(net, pool, host) : NULL;
    while (view && view->parent && view->parent->type != above)
        view = view->parent;
    return view && view->parent ? view->element : NULL;
}

/* The least example with the attribute in that state, or NULL. */
static const hr_view *example_with(const hr_net_slot *attribute, unsigned state)
{
    const hr_view *least = NULL;
    HR_EACH (i, &attribute->owner->examples) {
        const hr_view *view = attribute->owner->examples.at[i];
        if ((!least || view->document->size < least->document->size) &&
            hr_state_of(view, attribute) == state)
            least = view;
    }
    return least;
}

static const hr_node *with_branch(const hr_network *net, hr_pool *pool, const hr_view *view,
                                  const hr_node *branch)
{
    size_t at = hr_view_find(view, hr_slot_for(net, view->type, branch->kind, branch->name));
    return at == SIZE_MAX ? hr_net_add_item(net, pool, view->type, view->element, branch)
                          : hr_node_splice(pool, view->element, at, 1, branch);
}

/* The hosts of each type below, and the type's own items. */
static hr_nodes branches_of(const hr_network *net, hr_pool *pool, const hr_net_type *type)
{
    hr_nodes branches = {0};
    HR_EACH (i, &type->slots)
        if (hr_slot_is_allowed(type->slots.at[i]) && !hr_slot_is_wildcard(type->slots.at[i]))
            HR_PUSH(pool, &branches, hr_host_item(type->slots.at[i]->host));
    for (size_t i = 1; i < net->types.count; i++) {
        const hr_net_type *other = net->types.at[i];
        for (size_t j = 0; j <= HR_OTHER_HOSTS && !hr_slot_is_wildcard(other->founder); j++) {
            const hr_node *branch =
                branch_to(net, pool, j ? other->hosts[j - 1] : other->founder->host, type);
            if (branch)
                HR_PUSH(pool, &branches, branch);
        }
    }
    hr_nodes_sort(&branches);
    return branches;
}

/* Items of different names are tried together first, as most keywords decide nothing. */
static void try_keyword(struct survey *survey, const hr_net_slot *attribute, unsigned state,
                        const hr_nodes *branches, size_t most)
{
    hr_network *net = survey->net;
    hr_pool *pool = survey->pool;
    const hr_view *example = example_with(attribute, state);
    if (!example)
        return;
    hr_net_host host = {example->document, example->position};
    hr_nodes left = *branches;
    while (left.count && survey->trials.count < most) {
        hr_nodes group = {0}, later = {0};
        hr_map names = {0};
        const hr_view *base = hr_host_view(net, pool, host), *view = base;
        HR_EACH (i, &left) {
            const hr_node *branch = left.at[i];
            if (hr_slot_for(net, base->type, branch->kind, branch->name) == attribute)
                continue;
            if (!hr_map_add(pool, &names, branch->name ? branch->name->hash : 0)) {
                HR_PUSH(pool, &later, branch);
                continue;
            }
            const hr_node *document =
                hr_view_with(pool, view, with_branch(net, pool, view, branch));
            HR_PUSH(pool, &group, branch);
            if (hr_net_allows(net, document))
                view = hr_host_view(net, pool, (hr_net_host){document, host.position});
            else
                add(survey, base, with_branch(net, pool, base, branch));
        }
        if (hr_net_asks(net, view->document))
            add(survey, base, view->element);
        else
            HR_EACH (i, &group)
                add(survey, base, with_branch(net, pool, base, group.at[i]));
        left = later;
    }
    run(survey);
}

void hr_net_survey_keywords(hr_network *net, const hr_net_type *type)
{
    struct survey survey = {net, hr_pool_new(NULL), {0}};
    hr_nodes branches = {0};
    for (size_t i = 0, count = type->slots.count; i < count; i++) {
        const hr_net_slot *slot = type->slots.at[i];
        const hr_view *host =
            slot->keywords.count ? hr_host_view(net, survey.pool, type->founder->host) : NULL;
        if (!host)
            continue;
        size_t states = HR_FIRST_KEYWORD + slot->keywords.count;
        for (unsigned state = HR_FIRST_KEYWORD; state < states; state++)
            hr_add_trial(survey.pool, &survey.trials, host->document,
                         hr_with_state(survey.pool, host, slot, state));
        run(&survey);
        branches = branches.count ? branches : branches_of(net, survey.pool, type);
        for (unsigned state = HR_ABSENT; state < states; state++)
            try_keyword(&survey, slot, state, &branches, MOST_KEYWORD_TRIALS / states);
    }
    hr_pool_free(survey.pool);
}
