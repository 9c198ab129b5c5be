/* SPDX-License-Identifier: MIT */
#include "teacher/assertions.h"

#include "teacher/state.h"

#include <stdlib.h>
#include <string.h>

static const char envelope_uri[] = "urn:x-hedgerow:assertion";

static bool has_assertions(const hr_plugin *plugin)
{
    return plugin->version >= 2 && plugin->assertions && plugin->judge_assertion;
}

bool hr_oracle_has_assertions(const hr_oracle *oracle, size_t member)
{
    return has_assertions(oracle->members.at[member].plugin);
}

bool hr_oracle_is_assertions(const hr_oracle *oracle, size_t member)
{
    return hr_oracle_has_assertions(oracle, member) &&
           !oracle->members.at[member].plugin->reference;
}

const hr_plugin_assertion *hr_oracle_assertions(hr_oracle *oracle, size_t member, size_t *count)
{
    const hr_instance *instance = hr_conjunction_instance(oracle->conjunctions.at[0], member);
    return instance->member->plugin->assertions(instance->state, count);
}

size_t hr_oracle_count_assertions(hr_oracle *oracle, size_t member)
{
    size_t count = 0;
    if (hr_oracle_has_assertions(oracle, member))
        hr_oracle_assertions(oracle, member, &count);
    return count;
}

const hr_name *hr_envelope_name(hr_pool *pool, size_t member, size_t assertion, size_t depth)
{
    return hr_name_new(pool, envelope_uri,
                       hr_format(pool, "t%zu-%zu.%zu", member, assertion, depth + 1));
}

bool hr_envelope_read(const hr_node *document, size_t *member, size_t *assertion)
{
    const hr_name *name = document->name;
    if (name->local[0] != 't' || strcmp(name->uri, envelope_uri) != 0)
        return false;
    char *end;
    *member = strtoul(name->local + 1, &end, 10);
    *assertion = *end ? strtoul(end + 1, NULL, 10) : 0;
    return true;
}

static size_t depth_of(const hr_node *envelope)
{
    const char *dot = strchr(envelope->name->local, '.');
    return dot ? strtoul(dot + 1, NULL, 10) - 1 : HR_ANY_DEPTH;
}

/* Shrinking may leave an envelope with no document. */
static bool holds_document(const hr_node *envelope)
{
    return envelope->count == 1 && envelope->items[0]->kind == HR_NODE_ELEMENT;
}

/* How many of the queries, from the first on, one call of the plugin can take. */
static size_t count_alike(const hr_query *queries, size_t count, bool enveloped)
{
    size_t alike = 1, member, assertion;
    while (alike < count &&
           (enveloped ? hr_name_equal(queries[alike].root->name, queries->root->name) &&
                            holds_document(queries[alike].root)
                      : !hr_envelope_read(queries[alike].root, &member, &assertion)))
        alike++;
    return alike;
}

bool hr_plugin_judge(const hr_plugin *plugin, void *state, hr_query *queries, size_t count,
                     size_t *offset)
{
    *offset = 0;
    if (!has_assertions(plugin))
        return plugin->judge(state, queries, count);
    for (size_t alike = 1, member, assertion, known; *offset < count; *offset += alike) {
        hr_query *first = queries + *offset;
        bool enveloped = hr_envelope_read(first->root, &member, &assertion);
        plugin->assertions(state, &known);
        if (enveloped && (!holds_document(first->root) || assertion >= known)) {
            first->verdict = HR_ACCEPT;
            alike = 1;
            continue;
        }
        size_t depth = depth_of(first->root);
        alike = count_alike(first, count - *offset, enveloped);
        for (size_t i = 0; enveloped && i < alike; i++)
            first[i].root = first[i].root->items[0];
        if (!(enveloped ? plugin->judge_assertion(state, assertion, depth, first, alike)
                        : plugin->judge(state, first, alike)))
            return false;
    }
    return true;
}
