/* SPDX-License-Identifier: MIT */
#include "model/outline/labels.h"

#include "base/hash.h"
#include "model/namespaces.h"
#include "value/value_schema.h"

#include <string.h>

static const char *as_name(hr_pool *pool, const char *wanted)
{
    hr_text name = {.pool = pool};
    if (!*wanted || strchr("-.0123456789", *wanted))
        hr_text_char(&name, '_');
    for (const char *at = wanted; *at; at++) {
        bool letter = (*at | 0x20) >= 'a' && (*at | 0x20) <= 'z';
        bool fits = letter || (*at & 0x80) || strchr("-._0123456789", *at);
        hr_text_append(&name, fits ? at : "-", 1);
    }
    return name.bytes;
}

bool hr_label_is_free(const hr_labels *labels, const char *label)
{
    return !hr_map_find(&labels->taken, hr_hash_string(as_name(labels->pool, label)));
}

const char *hr_label_take(hr_labels *labels, const char *wanted)
{
    const char *name = as_name(labels->pool, wanted), *label = name;
    while (!hr_map_add(labels->pool, &labels->taken, hr_hash_string(label))) {
        hr_slot *last = hr_map_find(&labels->taken, hr_hash_string(name));
        label = hr_format(labels->pool, "%s-%llu", name, (unsigned long long)++last->number + 1);
    }
    return label;
}

const char *hr_label_base(const hr_name_class *names)
{
    if (names->name)
        return names->name->local;
    return names->others && names->uris.count ? "foreign" : "any";
}

struct naming {
    hr_pool *pool;
    const hr_model *model;
    const char **labels;
    struct rule_facts {
        uint64_t base;       /* the hash of its base name */
        size_t parents;      /* how many other rules hold it */
        size_t parent;       /* the first of them */
        size_t last_parent;  /* the last of them, plus one */
        const char *branch;  /* a keyword that the first of them has where it holds this one */
        hr_pattern_list own; /* its leaves */
        bool root;
    } * facts;
    hr_map most_parents; /* by base */
};

/* Appends what the rule could be called, the best first. */
typedef void suggest_fn(const struct naming *naming, size_t rule, hr_strings *out);

static const char *base_of(const struct naming *naming, size_t rule)
{
    return hr_label_base(&naming->model->rules.at[rule].names);
}

static void plainly(const struct naming *naming, size_t rule, hr_strings *out)
{
    HR_PUSH(naming->pool, out, base_of(naming, rule));
}

static void as_root(const struct naming *naming, size_t rule, hr_strings *out)
{
    if (naming->facts[rule].root)
        plainly(naming, rule, out);
}

static void as_commonest(const struct naming *naming, size_t rule, hr_strings *out)
{
    const struct rule_facts *facts = &naming->facts[rule];
    if (facts->parents > 1 &&
        facts->parents == hr_map_find(&naming->most_parents, facts->base)->number)
        plainly(naming, rule, out);
}

static void by_parent(const struct naming *naming, size_t rule, hr_strings *out)
{
    const struct rule_facts *facts = &naming->facts[rule];
    if (facts->parents)
        HR_PUSH(naming->pool, out,
                hr_format(naming->pool, "%s.%s", base_of(naming, facts->parent),
                          base_of(naming, rule)));
}

static void by_type(const struct naming *naming, size_t rule, hr_strings *out)
{
    const hr_type *type = naming->model->rules.at[rule].typing.type;
    if (type && type->name)
        HR_PUSH(naming->pool, out,
                hr_format(naming->pool, "%s.%s", base_of(naming, rule), type->name->local));
}

static void by_ancestors(const struct naming *naming, size_t rule, hr_strings *out)
{
    const struct rule_facts *facts = &naming->facts[rule];
    const char *parent = facts->parents ? naming->labels[facts->parent] : NULL;
    if (parent && strlen(parent) < 60)
        HR_PUSH(naming->pool, out, hr_format(naming->pool, "%s.%s", parent, base_of(naming, rule)));
}

static bool is_short_word(const char *text)
{
    for (const char *at = text; *at; at++)
        if (*at & 0x80)
            return false;
    return *text && strlen(text) <= 24;
}

/* The only value of an attribute, if that is a short word; otherwise NULL. */
static const char *keyword_of(const hr_model *model, const hr_pattern *leaf)
{
    if (leaf->kind != HR_ATTRIBUTE)
        return NULL;
    const hr_name *name = model->attributes.at[leaf->index].names.name;
    if (model->types.count && name && strcmp(name->uri, HR_XSI_URI) == 0)
        return NULL;
    const hr_value *value = model->values.at[model->attributes.at[leaf->index].value];
    if (value->count != 1 || value->forms[0].literals.count != 1)
        return NULL;
    return is_short_word(value->forms[0].literals.at[0]) ? value->forms[0].literals.at[0] : NULL;
}

static void by_keyword(const struct naming *naming, size_t rule, hr_strings *out)
{
    const hr_pattern_list *leaves = &naming->facts[rule].own;
    HR_EACH (i, leaves) {
        const char *keyword = keyword_of(naming->model, leaves->at[i]);
        if (keyword)
            HR_PUSH(
                naming->pool, out,
                hr_format(naming->pool, "%s.%s-%s", base_of(naming, rule),
                          hr_label_base(&naming->model->attributes.at[leaves->at[i]->index].names),
                          keyword));
    }
}

static void by_branch(const struct naming *naming, size_t rule, hr_strings *out)
{
    const struct rule_facts *facts = &naming->facts[rule];
    if (facts->branch)
        HR_PUSH(naming->pool, out,
                hr_format(naming->pool, "%s-%s.%s", base_of(naming, facts->parent), facts->branch,
                          base_of(naming, rule)));
}

static void by_content(const struct naming *naming, size_t rule, hr_strings *out)
{
    const hr_pattern_list *leaves = &naming->facts[rule].own;
    if (!leaves->count)
        HR_PUSH(naming->pool, out, hr_format(naming->pool, "%s.empty", base_of(naming, rule)));
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        const char *mark = "text";
        if (leaf->kind == HR_SYMBOL)
            mark = base_of(naming, leaf->index);
        else if (leaf->kind == HR_ATTRIBUTE)
            mark = hr_label_base(&naming->model->attributes.at[leaf->index].names);
        else if (leaf->kind == HR_VALUE && naming->model->values.at[leaf->index]->count)
            mark = naming->model->values.at[leaf->index]->forms[0].type;
        HR_PUSH(naming->pool, out,
                hr_format(naming->pool, "%s.with-%s", base_of(naming, rule), mark));
    }
}

/* Gives each rule without a label the first suggestion that no other such rule has. */
static void label_unique(struct naming *naming, hr_labels *labels, suggest_fn *suggest)
{
    size_t count = naming->model->rules.count;
    hr_strings *wishes = HR_ARRAY(naming->pool, hr_strings, count);
    hr_map wisher = {0};
    for (size_t i = 0; i < count; i++) {
        if (!naming->labels[i])
            suggest(naming, i, &wishes[i]);
        hr_sort(wishes[i].at, wishes[i].count, sizeof *wishes[i].at, hr_compare_strings);
        HR_EACH (j, &wishes[i]) {
            hr_slot *slot = hr_map_slot(naming->pool, &wisher, hr_hash_string(wishes[i].at[j]));
            slot->number = slot->number && slot->number != i + 1 ? UINT64_MAX : i + 1;
        }
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < wishes[i].count && !naming->labels[i]; j++)
            if (hr_map_find(&wisher, hr_hash_string(wishes[i].at[j]))->number == i + 1 &&
                hr_label_is_free(labels, wishes[i].at[j]))
                naming->labels[i] = hr_label_take(labels, wishes[i].at[j]);
}

static void find_branches(struct naming *naming, size_t parent, const hr_pattern *pattern,
                          const char *keyword)
{
    if (pattern->kind == HR_SEQUENCE && keyword_of(naming->model, pattern->parts[0]))
        keyword = keyword_of(naming->model, pattern->parts[0]);
    struct rule_facts *child = pattern->kind == HR_SYMBOL ? &naming->facts[pattern->index] : NULL;
    if (child && keyword && child->parents && child->parent == parent && !child->branch)
        child->branch = keyword;
    HR_EACH (i, pattern)
        find_branches(naming, parent, pattern->parts[i], keyword);
}

static void gather_facts(struct naming *naming)
{
    const hr_model *model = naming->model;
    hr_pattern_list roots = {0};
    hr_pattern_leaves(naming->pool, model->start, &roots);
    HR_EACH (i, &roots)
        naming->facts[roots.at[i]->index].root = true;
    HR_EACH (i, &model->rules) {
        hr_pattern_list *leaves = &naming->facts[i].own;
        /* An element of any name may have any type, and is the parent of nothing in particular. */
        if (!model->rules.at[i].typing.undeclared)
            hr_pattern_leaves(naming->pool, model->rules.at[i].content, leaves);
        HR_EACH (j, leaves) {
            if (leaves->at[j]->kind != HR_SYMBOL || leaves->at[j]->index == i)
                continue;
            struct rule_facts *child = &naming->facts[leaves->at[j]->index];
            if (child->last_parent != i + 1 && child->parents++ == 0)
                child->parent = i;
            child->last_parent = i + 1;
        }
    }
    HR_EACH (i, &model->rules) {
        struct rule_facts *facts = &naming->facts[i];
        if (facts->own.count)
            find_branches(naming, i, model->rules.at[i].content, NULL);
        facts->base = hr_hash_string(base_of(naming, i));
        hr_slot *most = hr_map_slot(naming->pool, &naming->most_parents, facts->base);
        most->number = facts->parents > most->number ? facts->parents : most->number;
    }
}

const char **hr_label_rules(hr_labels *labels, const hr_model *model)
{
    static suggest_fn *const ways[] = {
        plainly,      as_root,    as_commonest, by_parent,    by_type,    by_keyword, by_branch,
        by_ancestors, by_content, by_ancestors, by_ancestors, by_keyword, by_content};
    hr_pool *pool = hr_pool_new(labels->pool);
    struct naming naming = {.pool = pool,
                            .model = model,
                            .labels = HR_ARRAY(labels->pool, const char *, model->rules.count),
                            .facts = HR_ARRAY(pool, struct rule_facts, model->rules.count)};
    gather_facts(&naming);
    HR_EACH (i, &model->rules)
        if (model->rules.at[i].about.label)
            naming.labels[i] = hr_label_take(labels, model->rules.at[i].about.label);
    for (size_t i = 0; i < HR_COUNT(ways); i++)
        label_unique(&naming, labels, ways[i]);
    HR_EACH (i, &model->rules) {
        hr_strings wishes = {0};
        by_branch(&naming, i, &wishes);
        by_parent(&naming, i, &wishes);
        plainly(&naming, i, &wishes);
        if (!naming.labels[i])
            naming.labels[i] = hr_label_take(labels, wishes.at[0]);
    }
    hr_pool_free(pool);
    return naming.labels;
}

static const char *type_name(const hr_type *type)
{
    return type->about.label ? type->about.label : type->name ? type->name->local : NULL;
}

static bool is_built_in(const hr_type *type)
{
    return type->name && strcmp(type->name->uri, HR_XSD_URI) == 0;
}

const char **hr_label_types(hr_pool *pool, const hr_model *model, const char *const *rule_labels)
{
    const char **labels = HR_ARRAY(pool, const char *, model->types.count);
    hr_labels taken = {.pool = pool};
    hr_prefixes prefixes = {0};
    hr_map counts = {0}; /* by name: how many of the schema's own types have it */
    HR_EACH (i, &model->prefixes)
        HR_PUSH(pool, &prefixes, model->prefixes.at[i]);
    HR_EACH (i, &model->types)
        if (type_name(model->types.at[i]))
            hr_map_slot(pool, &counts, hr_hash_string(type_name(model->types.at[i])))->number +=
                !is_built_in(model->types.at[i]);
    HR_EACH (i, &model->types) {
        const hr_type *type = model->types.at[i];
        const char *name = type_name(type);
        if (name && type->name && *type->name->uri &&
            hr_map_find(&counts, hr_hash_string(name))->number > !is_built_in(type))
            name = hr_format(pool, "%s.%s", hr_prefix_for(pool, &prefixes, type->name->uri), name);
        labels[i] = name ? hr_label_take(&taken, name) : NULL;
    }
    HR_EACH (i, &model->rules) {
        const hr_type *type = model->rules.at[i].typing.type;
        if (type && !labels[type->index])
            labels[type->index] = hr_label_take(&taken, hr_format(pool, "%s.type", rule_labels[i]));
    }
    HR_EACH (i, &model->types)
        labels[i] = labels[i] ? labels[i] : hr_label_take(&taken, "type");
    return labels;
}

static bool is_lower(char letter)
{
    return letter >= 'a' && letter <= 'z';
}

/* A word ends at punctuation, and before a capital that follows a small letter. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    while (text[length] && !strchr("-_.:", text[length]) &&
           !(length && is_lower(text[length - 1]) && text[length] >= 'A' && text[length] <= 'Z'))
        length++;
    return length;
}

static uint64_t hash_words(hr_pool *pool, const char *text, size_t length)
{
    char *lower = hr_strndup(pool, text, length);
    for (char *at = lower; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    return hr_hash_string(lower);
}

/* Of equally common runs of words the longest is best, and then the last: "startDate" is a date. */
const char *hr_label_shared(hr_pool *pool, const hr_strings *names)
{
    hr_map counts = {0}, counted = {0};
    const char *best = NULL;
    size_t most = names->count / 2 + 1, longest = 2;
    for (size_t i = 0; i < names->count && names->count > 1; i++) {
        for (const char *from = names->at[i]; *(from += strspn(from, "-_.:"));
             from += word_length(from)) {
            const char *to = from;
            for (size_t words = 0; words < 3 && *(to += strspn(to, "-_.:")); words++) {
                to += word_length(to);
                size_t length = (size_t)(to - from);
                uint64_t hash = hash_words(pool, from, length);
                if (!hr_map_add(pool, &counted, hr_hash_mix(hash, i)))
                    continue;
                size_t count = ++hr_map_slot(pool, &counts, hash)->number;
                if (length >= 2 && (count > most || (count == most && length >= longest))) {
                    best = from;
                    most = count;
                    longest = length;
                }
            }
        }
    }
    return best ? hr_strndup(pool, best, longest) : NULL;
}
