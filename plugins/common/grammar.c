/* SPDX-License-Identifier: MIT */
#include "grammar.h"

label *label_of(grammar *rules, const char *uri, const char *local)
{
    label *found = table_get(rules->labels, local, uri, NULL);
    if (!found) {
        found = NEW(rules->memory, label);
        found->name.uri = arena_format(rules->memory, "%s", uri);
        found->name.local = arena_format(rules->memory, "%s", local);
        table_put(rules->memory, rules->labels, local, uri, NULL, found);
    }
    return found;
}

label *label_invented(grammar *rules, const char *uri)
{
    label *made = label_of(rules, uri ? uri : "urn:example:foreign", "any-name");
    made->invented = true;
    return made;
}

void label_note_edge(grammar *rules, const label *name, bool element)
{
    if (element)
        APPEND(rules->memory, &rules->edge_elements, name);
    else
        APPEND(rules->memory, &rules->edge_attributes, name);
}

static pattern *new_pattern(grammar *rules, pattern_kind kind)
{
    pattern *made = NEW(rules->memory, pattern);
    made->kind = kind;
    made->number = rules->patterns.count;
    made->cost = made->way_cost = IMPOSSIBLE;
    APPEND(rules->memory, &rules->patterns, made);
    return made;
}

static pattern *with_parts(grammar *rules, pattern_kind kind, pattern_list parts)
{
    pattern *made = new_pattern(rules, kind);
    made->parts = parts;
    for (size_t i = 0; i < parts.count; i++)
        if (parts.at[i]->depth >= made->depth)
            made->depth = parts.at[i]->depth + 1;
    return made->depth > MAX_PATTERN_DEPTH ? rules->nothing : made;
}

grammar *grammar_new(arena *memory, bool literal)
{
    grammar *rules = NEW(memory, grammar);
    rules->memory = memory;
    rules->literal = literal;
    rules->labels = own_table(memory);
    rules->start = rules->nothing = new_pattern(rules, PATTERN_NOTHING);
    rules->empty = new_pattern(rules, PATTERN_EMPTY);
    rules->text = new_pattern(rules, PATTERN_TEXT);
    return rules;
}

pattern *pattern_data(grammar *rules, datatype *type)
{
    if (!type)
        return rules->nothing;
    pattern *made = new_pattern(rules, PATTERN_DATA);
    made->type = type;
    return made;
}

pattern *pattern_attribute(grammar *rules, label *name, datatype *type)
{
    if (!type)
        return rules->nothing;
    pattern *made = new_pattern(rules, PATTERN_ATTRIBUTE);
    made->label = name;
    made->type = type;
    return made;
}

pattern *pattern_element(grammar *rules, label *name)
{
    pattern *made = new_pattern(rules, PATTERN_ELEMENT);
    made->label = name;
    APPEND(rules->memory, &made->parts, rules->nothing);
    return made;
}

pattern *pattern_group(grammar *rules, const pattern_list *parts)
{
    pattern_list kept = {0};
    for (size_t i = 0; i < parts->count; i++) {
        if (parts->at[i] == rules->nothing)
            return rules->nothing;
        if (parts->at[i] != rules->empty)
            APPEND(rules->memory, &kept, parts->at[i]);
    }
    if (kept.count < 2)
        return kept.count ? kept.at[0] : rules->empty;
    return with_parts(rules, PATTERN_GROUP, kept);
}

pattern *pattern_choice(grammar *rules, const pattern_list *parts)
{
    pattern_list kept = {0};
    datatype_list types = {0};
    for (size_t i = 0; i < parts->count; i++)
        if (parts->at[i]->kind == PATTERN_DATA)
            APPEND(rules->memory, &types, parts->at[i]->type);
        else if (parts->at[i] != rules->nothing)
            APPEND(rules->memory, &kept, parts->at[i]);
    if (types.count)
        APPEND(rules->memory, &kept, pattern_data(rules, datatype_union(rules->memory, &types)));
    if (kept.count < 2)
        return kept.count ? kept.at[0] : rules->nothing;
    return with_parts(rules, PATTERN_CHOICE, kept);
}

pattern *pattern_both(grammar *rules, pattern *first, pattern *second)
{
    return pattern_group(rules, &(pattern_list){(pattern *[]){first, second}, 2});
}

pattern *pattern_either(grammar *rules, pattern *first, pattern *second)
{
    return pattern_choice(rules, &(pattern_list){(pattern *[]){first, second}, 2});
}

pattern *pattern_repeat(grammar *rules, pattern *body, unsigned min, unsigned max)
{
    if (max == 0 || body == rules->empty || (body == rules->nothing && min == 0))
        return rules->empty;
    if (body == rules->nothing || body == rules->text || (min == 1 && max == 1))
        return body;
    pattern_list parts = {0};
    APPEND(rules->memory, &parts, body);
    pattern *made = with_parts(rules, PATTERN_REPEAT, parts);
    made->min = min;
    made->max = max;
    return made;
}
