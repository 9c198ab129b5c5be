/* SPDX-License-Identifier: MIT */
/* Two rules are a pair if they have one name and their parents are a pair. A base rule with one
 * partner can change in place. One with several must become several rules if any of them is wrong,
 * and then its parents are wrong too, as they must tell those apart. */
#include "infer/reference/graft.h"

#include "model/copy.h"
#include "model/rewrite.h"

struct pair {
    size_t base, learned;
    HR_VEC(struct pair *) parents;
    bool wrong;
};

struct grafting {
    hr_pool *pool;
    const hr_model *base, *learned;
    hr_model *model;
    hr_graft_reason reason;
    struct pair start;
    HR_VEC(struct pair *) pairs;
    hr_map by_rules;
    size_t *partners;         /* by base rule: how many it has */
    size_t *imported;         /* by learned rule: 1 plus its index as a rule of its own */
    HR_VEC(struct pair) due;  /* imported rules that have no content yet */
    hr_pattern_list children; /* of the base rule whose content is being replaced */
};

static const hr_pattern *content_of(const hr_model *model, size_t rule)
{
    return rule == SIZE_MAX ? model->start : model->rules.at[rule].content;
}

static bool are_namesakes(const struct grafting *self, size_t base, size_t learned)
{
    return hr_name_class_hash(&self->base->rules.at[base].names) ==
           hr_name_class_hash(&self->learned->rules.at[learned].names);
}

static void pair_children(struct grafting *self, struct pair *parent)
{
    hr_pattern_list own =
        hr_pattern_distinct(self->pool, content_of(self->base, parent->base), HR_SYMBOL);
    hr_pattern_list other =
        hr_pattern_distinct(self->pool, content_of(self->learned, parent->learned), HR_SYMBOL);
    HR_EACH (i, &own) {
        HR_EACH (j, &other) {
            size_t base = own.at[i]->index, learned = other.at[j]->index;
            if (!are_namesakes(self, base, learned))
                continue;
            hr_slot *slot = hr_map_slot(self->pool, &self->by_rules, hr_rule_pair(base, learned));
            if (!slot->pointer) {
                slot->pointer =
                    hr_copy(self->pool, &(struct pair){.base = base, .learned = learned}, 1,
                            sizeof(struct pair));
                HR_PUSH(self->pool, &self->pairs, slot->pointer);
                self->partners[base]++;
            }
            struct pair *pair = slot->pointer;
            HR_PUSH(self->pool, &pair->parents, parent);
        }
    }
}

static void mark_wrong(struct grafting *self, struct pair *first)
{
    HR_VEC(struct pair *) stack = {0};
    HR_PUSH(self->pool, &stack, first);
    while (stack.count) {
        struct pair *pair = stack.at[--stack.count];
        for (size_t i = 0;
             !pair->wrong && i < pair->parents.count && self->partners[pair->base] > 1; i++)
            HR_PUSH(self->pool, &stack, pair->parents.at[i]);
        pair->wrong = true;
    }
}

/* The rule that stands for a child in the learned content. */
static size_t rule_for(struct grafting *self, size_t learned)
{
    size_t namesakes = 0, base = 0;
    HR_EACH (i, &self->children) {
        if (are_namesakes(self, self->children.at[i]->index, learned)) {
            base = self->children.at[i]->index;
            namesakes++;
        }
    }
    const struct pair *pair =
        namesakes == 1 ? hr_map_get(&self->by_rules, hr_rule_pair(base, learned)) : NULL;
    if (pair && (!pair->wrong || self->partners[base] == 1))
        return base;
    if (!self->imported[learned]) {
        size_t index = hr_model_add_rule(self->model, &self->learned->rules.at[learned].names);
        self->imported[learned] = index + 1;
        if (pair)
            self->model->rules.at[index] = self->model->rules.at[base];
        HR_PUSH(self->pool, &self->due,
                (struct pair){.base = pair ? base : SIZE_MAX, .learned = learned});
    }
    return self->imported[learned] - 1;
}

static const hr_pattern *import_leaf(void *user, const hr_pattern *leaf)
{
    struct grafting *self = user;
    const hr_model *from = self->learned;
    size_t index = 0;
    if (leaf->kind == HR_SYMBOL) {
        index = rule_for(self, leaf->index);
    } else if (leaf->kind == HR_VALUE) {
        index = hr_model_add_value(self->model, from->values.at[leaf->index]);
    } else if (leaf->kind == HR_ATTRIBUTE) {
        const hr_attribute *attribute = &from->attributes.at[leaf->index];
        index =
            hr_model_add_attribute_like(self->model, attribute, from->values.at[attribute->value]);
    }
    return hr_pattern_leaf(self->model->patterns, leaf->kind, index);
}

/* `like` is the base content whose children are to be kept, or NULL. */
static const hr_pattern *import(struct grafting *self, const hr_pattern *like, size_t learned)
{
    self->children = like ? hr_pattern_distinct(self->pool, like, HR_SYMBOL) : (hr_pattern_list){0};
    return hr_pattern_map(self->model->patterns, content_of(self->learned, learned), import_leaf,
                          self);
}

static void take_content(struct grafting *self, size_t index, size_t base, size_t learned)
{
    const hr_pattern *content =
        import(self, base == SIZE_MAX ? NULL : content_of(self->base, base), learned);
    hr_rule *rule = &self->model->rules.at[index];
    const hr_rule *from = &self->learned->rules.at[learned];
    rule->departs = self->reason == HR_GRAFT_DEPARTED && base != SIZE_MAX;
    if (self->reason == HR_GRAFT_OUTDATED)
        rule->typing = (hr_typing){0};
    if (!rule->typing.type)
        rule->declared = !rule->departs ? NULL : rule->declared ? rule->declared : rule->content;
    rule->content = content;
    rule->refuses = from->refuses;
    rule->source = HR_SOURCE_VERDICTS;
    rule->support = from->support;
}

hr_model *hr_graft_rules(hr_pool *pool, const hr_model *base, const hr_model *learned,
                         const hr_map *wrong, hr_graft_reason reason)
{
    hr_pool *scratch = hr_pool_new(NULL);
    struct grafting self = {.pool = scratch,
                            .base = base,
                            .learned = learned,
                            .model = hr_model_copy(pool, base, &(hr_copy_options){0}),
                            .reason = reason,
                            .start = {.base = SIZE_MAX, .learned = SIZE_MAX},
                            .partners = HR_ARRAY(scratch, size_t, base->rules.count),
                            .imported = HR_ARRAY(scratch, size_t, learned->rules.count)};
    pair_children(&self, &self.start);
    HR_EACH (i, &self.pairs)
        pair_children(&self, self.pairs.at[i]);
    self.start.wrong = hr_map_find(wrong, HR_START_PAIR) != NULL;
    HR_EACH (i, &self.pairs)
        if (hr_map_find(wrong, hr_rule_pair(self.pairs.at[i]->base, self.pairs.at[i]->learned)))
            mark_wrong(&self, self.pairs.at[i]);
    if (self.start.wrong)
        self.model->start = import(&self, base->start, SIZE_MAX);
    HR_EACH (i, &self.pairs) {
        const struct pair *pair = self.pairs.at[i];
        if (pair->wrong && self.partners[pair->base] == 1)
            take_content(&self, pair->base, pair->base, pair->learned);
    }
    HR_EACH (i, &self.due) {
        struct pair due = self.due.at[i];
        take_content(&self, self.imported[due.learned] - 1, due.base, due.learned);
    }
    hr_pool_free(scratch);
    return self.model;
}
