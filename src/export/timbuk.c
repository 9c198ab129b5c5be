/* SPDX-License-Identifier: MIT */
/* A model's elements as a Timbuk automaton: as terms if each name has one number of children, and
 * otherwise with the children added one by one. docs/timbuk.md describes both. */
#include "export/export.h"

#include "automaton/timbuk.h"
#include "base/hash.h"
#include "pattern/derive.h"

enum {
    MAX_POSITIONS = 50000,
    MAX_EXPORTED = 1000000 /* transitions */
};

typedef struct child_step {
    uint32_t rule, next;
} child_step;

/* What is left to match of some rule's children. */
typedef struct position {
    const hr_pattern *rest;
    HR_VEC(child_step) steps;
    uint32_t length; /* of every way to finish, or HR_NO_ID if they differ or it is not yet known */
    bool measured;
} position;

typedef struct skeleton {
    hr_export *job;
    hr_patterns *store;
    const char *place; /* the symbol of the rule being stripped */
    HR_VEC(hr_symbol) symbols;
    hr_ids symbol_of, start_of; /* by rule */
    HR_VEC(position) positions;
    hr_map position_numbers;
    size_t steps;
    hr_state *state_of; /* by rule */
    hr_nta nta;
} skeleton;

static void check_size(size_t count, size_t limit, const char *what)
{
    if (count > limit)
        hr_raise(HR_ERR_LIMIT,
                 "as a Timbuk automaton the model has more than %zu %s; export it as rng instead",
                 limit, what);
}

static const hr_pattern *strip_leaf(void *user, const hr_pattern *leaf)
{
    skeleton *self = user;
    if (leaf->kind == HR_SYMBOL)
        return hr_pattern_leaf(self->store, HR_SYMBOL, leaf->index);
    hr_export_widened(self->job, self->place,
                      leaf->kind == HR_ATTRIBUTE ? "attributes are left out" : "text is left out");
    return hr_empty(self->store);
}

static uint32_t number_position(skeleton *self, const hr_pattern *rest)
{
    hr_slot *slot = hr_map_slot(self->job->pool, &self->position_numbers, rest->id);
    if (!slot->number) {
        HR_PUSH(self->job->pool, &self->positions, (position){.rest = rest, .length = HR_NO_ID});
        slot->number = self->positions.count;
        check_size(self->positions.count, MAX_POSITIONS, "states");
    }
    return (uint32_t)slot->number - 1;
}

static const char *symbol_name(hr_export *job, const hr_name *name)
{
    if (!name) {
        hr_export_widened(job, "*", "every wildcard is the symbol *");
        return "*";
    }
    char *symbol = hr_strdup(job->pool, name->local);
    for (char *at = symbol; *at; at++)
        if (*at == ':')
            *at = '|';
    if (*name->uri)
        hr_export_widened(job, symbol, "the namespace is left out");
    return symbol;
}

static void strip_rules(skeleton *self)
{
    hr_export *job = self->job;
    hr_map numbers = {0};
    HR_EACH (i, &job->model->rules) {
        const hr_rule *rule = &job->model->rules.at[i];
        self->place = symbol_name(job, rule->names.name);
        hr_slot *slot = hr_map_slot(job->pool, &numbers, hr_hash_string(self->place));
        if (!slot->number) {
            HR_PUSH(job->pool, &self->symbols, (hr_symbol){self->place, HR_ANY_ARITY});
            slot->number = self->symbols.count;
        }
        hr_ids_push(job->pool, &self->symbol_of, (uint32_t)slot->number - 1);
        const hr_pattern *children = hr_pattern_map(self->store, rule->content, strip_leaf, self);
        hr_ids_push(job->pool, &self->start_of, number_position(self, children));
    }
    if (job->model->keys.count > 0 || job->model->path_keys.count > 0)
        hr_export_widened(job, "the document", "keys are left out");
}

static bool is_that_leaf(void *user, const hr_pattern *leaf)
{
    return *(const hr_pattern **)user == leaf;
}

static void explore_positions(skeleton *self)
{
    hr_pool *pool = self->job->pool, *scratch = hr_pool_new(pool);
    HR_EACH (i, &self->positions) {
        hr_pool_clear(scratch);
        const hr_pattern *rest = self->positions.at[i].rest;
        hr_pattern_list leaves = {0};
        hr_map seen = {0};
        hr_pattern_first(scratch, rest, &leaves);
        HR_EACH (j, &leaves) {
            if (!hr_map_add(scratch, &seen, leaves.at[j]->id))
                continue;
            check_size(++self->steps, MAX_EXPORTED, "transitions");
            uint32_t next = number_position(
                self, hr_derive_child(self->store, rest, is_that_leaf, &leaves.at[j]));
            HR_PUSH(pool, &self->positions.at[i].steps, (child_step){leaves.at[j]->index, next});
        }
    }
}

/* Rules that every position treats alike share a state. */
static void number_states(skeleton *self)
{
    const hr_model *model = self->job->model;
    hr_pool *pool = self->job->pool;
    uint64_t *signatures = HR_ARRAY(pool, uint64_t, model->rules.count);
    bool *final = HR_ARRAY(pool, bool, model->rules.count);
    hr_pattern_list roots = {0};
    hr_pattern_leaves(pool, model->start, &roots);
    HR_EACH (i, &roots)
        final[roots.at[i]->index] = true;
    HR_EACH (i, &self->positions) {
        HR_EACH (j, &self->positions.at[i].steps) {
            child_step step = self->positions.at[i].steps.at[j];
            signatures[step.rule] += hr_hash_mix(i, step.next);
        }
    }
    hr_map numbers = {0};
    self->state_of = HR_ARRAY(pool, hr_state, model->rules.count);
    HR_EACH (rule, &model->rules) {
        hr_slot *slot = hr_map_slot(pool, &numbers, signatures[rule] + final[rule]);
        if (!slot->number) {
            HR_PUSH(pool, &self->nta.final, final[rule]);
            slot->number = self->nta.final.count;
        }
        self->state_of[rule] = (hr_state)slot->number - 1;
    }
}

/* A position on a cycle meets itself while its length is still unknown. */
static uint32_t measure_position(skeleton *self, size_t index, size_t depth)
{
    position *at = &self->positions.at[index];
    if (at->measured || depth > HR_MAX_ARITY)
        return at->length;
    at->measured = true;
    uint32_t length = 0;
    HR_EACH (i, &at->steps) {
        uint32_t rest = measure_position(self, at->steps.at[i].next, depth + 1);
        if (rest >= HR_MAX_ARITY || at->rest->nullable || (i > 0 && rest + 1 != length))
            return HR_NO_ID;
        length = rest + 1;
    }
    at->length = length;
    return length;
}

/* Gives each symbol its arity, if each has one. */
static bool rank_symbols(skeleton *self)
{
    HR_EACH (rule, &self->symbol_of) {
        hr_symbol *symbol = &self->symbols.at[self->symbol_of.at[rule]];
        uint32_t length = measure_position(self, self->start_of.at[rule], 0);
        if (length == HR_NO_ID || (symbol->arity != HR_ANY_ARITY && symbol->arity != length))
            return false;
        symbol->arity = length;
    }
    return true;
}

static void add_transition(skeleton *self, hr_layer layer, hr_state target)
{
    hr_pool *pool = self->job->pool;
    check_size(self->nta.transitions.count + 1, MAX_EXPORTED, "transitions");
    layer.children = hr_copy(pool, layer.children, layer.count, sizeof *layer.children);
    HR_PUSH(pool, &self->nta.transitions, (hr_nta_transition){layer, target});
}

/* Keeps one step for each state. */
static void merge_steps(skeleton *self)
{
    size_t *seen_at = HR_ARRAY(self->job->pool, size_t, self->nta.final.count);
    HR_EACH (i, &self->positions) {
        position *at = &self->positions.at[i];
        size_t kept = 0;
        HR_EACH (j, &at->steps) {
            size_t *seen = &seen_at[self->state_of[at->steps.at[j].rule]];
            if (*seen != i + 1)
                at->steps.at[kept++] = at->steps.at[j];
            *seen = i + 1;
        }
        at->steps.count = kept;
    }
}

static void add_terms(skeleton *self, size_t rule, const position *at, hr_state *children,
                      uint32_t count)
{
    if (at->rest->nullable)
        add_transition(self, (hr_layer){self->symbol_of.at[rule], count, children},
                       self->state_of[rule]);
    HR_EACH (i, &at->steps) {
        children[count] = self->state_of[at->steps.at[i].rule];
        add_terms(self, rule, &self->positions.at[at->steps.at[i].next], children, count + 1);
    }
}

/* The rule's positions get states of their own; one where it may end also gives the rule's. */
static void add_applications(skeleton *self, size_t rule, hr_pool *scratch)
{
    hr_state first = (hr_state)self->nta.final.count;
    hr_ids reached = {0};
    hr_map numbers = {0};
    hr_ids_push(scratch, &reached, self->start_of.at[rule]);
    hr_map_slot(scratch, &numbers, reached.at[0])->number = 1;
    hr_layer leaf = {self->symbol_of.at[rule], 0, NULL};
    add_transition(self, leaf, first);
    if (self->positions.at[reached.at[0]].rest->nullable)
        add_transition(self, leaf, self->state_of[rule]);
    HR_EACH (i, &reached) {
        HR_PUSH(self->job->pool, &self->nta.final, false);
        const position *at = &self->positions.at[reached.at[i]];
        HR_EACH (j, &at->steps) {
            child_step step = at->steps.at[j];
            hr_slot *slot = hr_map_slot(scratch, &numbers, step.next);
            if (!slot->number) {
                hr_ids_push(scratch, &reached, step.next);
                slot->number = reached.count;
            }
            hr_state children[] = {first + (hr_state)i, self->state_of[step.rule]};
            hr_layer layer = {(uint32_t)self->symbols.count - 1, 2, children};
            add_transition(self, layer, first + (hr_state)slot->number - 1);
            if (self->positions.at[step.next].rest->nullable)
                add_transition(self, layer, self->state_of[rule]);
        }
    }
}

static void add_transitions(skeleton *self)
{
    if (rank_symbols(self)) {
        hr_state children[HR_MAX_ARITY];
        HR_EACH (rule, &self->start_of)
            add_terms(self, rule, &self->positions.at[self->start_of.at[rule]], children, 0);
        return;
    }
    HR_EACH (i, &self->symbols)
        self->symbols.at[i].arity = 0;
    HR_PUSH(self->job->pool, &self->symbols, (hr_symbol){"@", 2});
    hr_pool *scratch = hr_pool_new(self->job->pool);
    HR_EACH (rule, &self->start_of) {
        hr_pool_clear(scratch);
        add_applications(self, rule, scratch);
    }
}

void hr_export_timbuk(hr_export *job)
{
    skeleton self = {.job = job, .store = hr_patterns_new(job->pool)};
    strip_rules(&self);
    explore_positions(&self);
    number_states(&self);
    merge_steps(&self);
    add_transitions(&self);
    self.nta.shape = hr_ranked_shape(job->pool, self.symbols.at, self.symbols.count);
    /* The losses get no comment, since libVATA refuses a file that has one. */
    hr_timbuk_write(&job->out, &self.nta);
}
