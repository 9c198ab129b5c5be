/* SPDX-License-Identifier: MIT */
/* From a type's nogoods to a pattern, as a formula is compiled to decision-DNNF (Huang and
 * Darwiche, 2005). Each slot is a variable. Variables that nothing links are laid side by side, or
 * in a row where they have an order; otherwise the values of one are told apart, and each gives a
 * branch. */
#include "infer/constraints/compile.h"

enum {
    MOST_KINDS = 16,     /* of one slot's children */
    MOST_BRANCHES = 4000 /* after which the nogoods that are left are not enforced */
};

/* The states of a child's or a text's variable are how many there are. */
enum {
    NONE = 1 << 0,
    ONE = 1 << 1,
    MANY = 1 << 2
};

struct variable {
    const hr_net_slot *slot;
    hr_net_facts kind; /* which of the slot's children it counts */
    hr_states states;
    bool fixed; /* an attribute that a branch has already laid out */
};

typedef HR_VEC(size_t) numbers;

struct builder {
    hr_net_compiler *compiler;
    hr_pool *pool;
    hr_patterns *store;
    const hr_net_type *type;
    hr_net_facts facts;
    HR_VEC(struct variable) variables;
    HR_VEC(hr_literals) nogoods;
    bool mixed; /* the text is not looked at */
    size_t branches;
};

typedef enum truth {
    NO,
    OPEN,
    YES
} truth;

static bool counts(const hr_literal *literal, const struct variable *variable)
{
    return variable->slot == literal->slot &&
           (!literal->other ||
            !(hr_facts_about(&variable->kind, literal->other, ~(hr_states)0) & ~literal->states));
}

static truth truth_of(const struct builder *builder, const hr_literal *literal)
{
    hr_states states = hr_facts_about(&builder->facts, literal->slot, 0);
    size_t least = 0, most = 0, wanted = literal->test == HR_TWICE ? 2 : 1;
    HR_EACH (i, &builder->variables) {
        const struct variable *variable = &builder->variables.at[i];
        if (!counts(literal, variable))
            continue;
        states = variable->states;
        least += states & NONE ? 0 : states & ONE ? 1 : 2;
        most += states & MANY ? 2 : states & ONE ? 1 : 0;
    }
    if (literal->slot->kind == HR_NODE_ATTRIBUTE)
        return !(states & literal->states) ? NO : states & ~literal->states ? OPEN : YES;
    truth has = least >= wanted ? YES : most < wanted ? NO : OPEN;
    return literal->negated ? YES - has : has;
}

static bool is_open(const struct variable *variable)
{
    return !variable->fixed && (variable->states & (variable->states - 1));
}

/* The variables of one call, and how they hang together. */
struct group {
    numbers members;
    size_t *leader;             /* by place in `members`, of those that nogoods or values link */
    size_t *weight;             /* how much speaks for branching on it */
    const hr_literal **literal; /* an open one that counts it */
    size_t nogoods, absences;   /* that are open, and their literals that say "no such child" */
    size_t forced;              /* a child that some nogood leaves no choice about, or SIZE_MAX */
    bool violated, only_absences;
};

static size_t leader_of(const size_t *leader, size_t i)
{
    while (leader[i] != i)
        i = leader[i];
    return i;
}

static void unite(size_t *leader, size_t a, size_t b)
{
    a = leader_of(leader, a);
    b = leader_of(leader, b);
    leader[a > b ? a : b] = a > b ? b : a;
}

static struct variable *member(const struct builder *builder, const struct group *group, size_t i)
{
    return &builder->variables.at[group->members.at[i]];
}

static void link_nogood(const struct builder *builder, struct group *group,
                        const hr_literals *nogood)
{
    size_t open = 0, first = SIZE_MAX, linked = 0;
    const hr_literal *last = NULL;
    HR_EACH (i, nogood) {
        truth value = truth_of(builder, &nogood->at[i]);
        if (value == NO)
            return;
        open += value == OPEN;
    }
    group->violated |= !open;
    for (size_t i = 0; i < nogood->count && builder->branches < MOST_BRANCHES; i++) {
        const hr_literal *literal = &nogood->at[i];
        for (size_t j = truth_of(builder, literal) == OPEN ? 0 : SIZE_MAX; j < group->members.count;
             j++) {
            if (!counts(literal, member(builder, group, j)) || !is_open(member(builder, group, j)))
                continue;
            first = first == SIZE_MAX ? j : first;
            unite(group->leader, first, j);
            group->weight[j] += open == 1 ? 1000 : literal->slot->type ? 2 : 3;
            group->literal[j] = last = literal;
            linked++;
            group->absences++;
            group->only_absences &= literal->negated && literal->slot->type &&
                                    member(builder, group, j)->states == (NONE | ONE | MANY);
        }
    }
    group->nogoods += first != SIZE_MAX;
    if (open == 1 && linked == 1 && last->other)
        group->forced = first;
}

static struct group analyse(const struct builder *builder, numbers members)
{
    struct group group = {members,
                          HR_ARRAY(builder->pool, size_t, members.count),
                          HR_ARRAY(builder->pool, size_t, members.count),
                          HR_ARRAY(builder->pool, const hr_literal *, members.count),
                          .forced = SIZE_MAX,
                          .only_absences = true};
    HR_EACH (i, &members)
        group.leader[i] = i;
    HR_EACH (i, &builder->nogoods)
        link_nogood(builder, &group, &builder->nogoods.at[i]);
    HR_EACH (i, &members) {
        const hr_net_slot *slot = member(builder, &group, i)->slot;
        for (size_t j = 0; slot->kind == HR_NODE_ATTRIBUTE && j < members.count; j++) {
            if (!hr_slot_needs(builder->compiler, member(builder, &group, j)->slot, slot))
                continue;
            unite(group.leader, i, j);
            group.weight[i] += slot->decider ? 50 : 100;
            group.only_absences = false;
        }
    }
    return group;
}

static const hr_pattern *lay_out(struct builder *builder, const struct variable *variable)
{
    const hr_net_slot *slot = variable->slot;
    hr_states states = variable->states;
    if (!(states & HR_PRESENT))
        return hr_empty(builder->store);
    if (slot->kind == HR_NODE_TEXT && builder->mixed)
        return hr_pattern_leaf(builder->store, HR_TEXT, 0);
    if (!slot->type)
        return hr_repeat(
            builder->store,
            hr_leaf_pattern(builder->compiler, slot, states & HR_PRESENT, &builder->facts),
            !(states & NONE), 1);
    return hr_repeat(builder->store,
                     hr_child_pattern(builder->compiler, slot, &variable->kind, &builder->facts),
                     states & NONE  ? 0
                     : states & ONE ? 1
                                    : 2,
                     states & MANY ? HR_UNBOUNDED : 1);
}

static const hr_pattern *build(struct builder *builder, numbers members);

static bool follows(const struct builder *builder, const struct group *group, size_t a, size_t b)
{
    const struct variable *first = member(builder, group, a), *second = member(builder, group, b);
    return first->slot->type && second->slot->type && first->states != NONE &&
           second->states != NONE && hr_must_follow(first->slot, second->slot);
}

/* The parts that neither a link nor an order joins, side by side; NULL if there is only one. */
static const hr_pattern *build_apart(struct builder *builder, const struct group *group,
                                     bool with_order)
{
    size_t count = group->members.count;
    size_t *leader = hr_copy(builder->pool, group->leader, count, sizeof *leader);
    for (size_t i = 0; with_order && i < count * count; i++)
        if (follows(builder, group, i / count, i % count))
            unite(leader, i / count, i % count);
    hr_pattern_list parts = {0};
    for (size_t i = 0; i < count; i++) {
        numbers part = {0};
        for (size_t j = i; leader[i] == i && j < count; j++)
            if (leader_of(leader, j) == i)
                HR_PUSH(builder->pool, &part, group->members.at[j]);
        if (part.count == count)
            return NULL;
        const hr_pattern *pattern = part.count ? build(builder, part) : NULL;
        if (pattern)
            HR_PUSH(builder->pool, &parts, pattern);
    }
    return hr_side_by_side(builder->compiler->model, builder->pool, &parts);
}

/* Those that may come first, and then the others; NULL if that would be all of them. */
static const hr_pattern *build_in_row(struct builder *builder, const struct group *group)
{
    size_t count = group->members.count, start = 0, fewest = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        size_t earlier = member(builder, group, i)->slot->type ? 0 : count;
        for (size_t j = 0; j < count; j++)
            earlier += follows(builder, group, i, j);
        start = earlier < fewest ? i : start;
        fewest = earlier < fewest ? earlier : fewest;
    }
    numbers front = {0}, parts[2] = {{0}, {0}};
    bool *early = HR_ARRAY(builder->pool, bool, count);
    early[start] = true;
    HR_PUSH(builder->pool, &front, start);
    HR_EACH (i, &front) {
        for (size_t j = 0; j < count; j++) {
            bool linked = leader_of(group->leader, j) == leader_of(group->leader, front.at[i]);
            bool both = member(builder, group, j)->slot->kind != HR_NODE_ATTRIBUTE &&
                        member(builder, group, front.at[i])->slot->kind != HR_NODE_ATTRIBUTE;
            if (!early[j] && (linked || (both && !follows(builder, group, j, front.at[i])))) {
                early[j] = true;
                HR_PUSH(builder->pool, &front, j);
            }
        }
    }
    for (size_t i = 0; i < count; i++)
        HR_PUSH(builder->pool, &parts[!early[i]], group->members.at[i]);
    if (!parts[1].count)
        return NULL;
    const hr_pattern *first = build(builder, parts[0]);
    return hr_pattern_pair(builder->store, HR_SEQUENCE, first, build(builder, parts[1]));
}

/* What the rest of the network can tell of the attribute's state. */
static uint64_t effect_of(const hr_network *net, const hr_net_slot *attribute, unsigned state)
{
    uint64_t hash = state == HR_ABSENT;
    HR_EACH (i, &net->types) {
        const hr_net_type *type = net->types.at[i];
        HR_EACH (j, &type->nogoods) {
            const hr_literals *nogood = &type->nogoods.at[j].literals;
            HR_EACH (k, nogood)
                if (nogood->at[k].slot == attribute)
                    hash = hr_hash_mix(hash, (nogood->at[k].states >> state) & 1);
        }
        HR_EACH (j, &type->slots) {
            const hr_net_case *values = type->slots.at[j]->cases[state];
            if (type->slots.at[j]->decider == attribute)
                hash = hr_hash_mix(
                    hash, values && values->value && !values->stale ? values->value->hash : 0);
        }
    }
    return hash;
}

/* States with one effect share a branch, and so do those whose branches come out the same. */
static const hr_pattern *branch_on_attribute(struct builder *builder, const struct group *group,
                                             size_t chosen)
{
    struct variable *variable = member(builder, group, chosen), before = *variable;
    const hr_network *net = builder->compiler->net;
    numbers rest = {0};
    HR_EACH (i, &group->members)
        if (i != chosen)
            HR_PUSH(builder->pool, &rest, group->members.at[i]);
    uint64_t effects[HR_NET_STATES];
    const hr_pattern *rests[HR_NET_STATES] = {0};
    hr_states states[HR_NET_STATES] = {0};
    for (unsigned state = 0; state < HR_NET_STATES; state++) {
        if (!((before.states >> state) & 1))
            continue;
        unsigned like = 0;
        effects[state] = effect_of(net, before.slot, state);
        while (like < state && !(rests[like] && effects[like] == effects[state]))
            like++;
        *variable = (struct variable){before.slot, {0}, HR_STATE(state), true};
        HR_PUSH(builder->pool, &builder->facts, (hr_net_fact){before.slot, HR_STATE(state)});
        rests[state] = like < state ? rests[like] : build(builder, rest);
        builder->facts.count--;
        for (like = 0; rests[like] != rests[state];)
            like++;
        states[like] |= HR_STATE(state);
    }
    *variable = before;
    hr_pattern_list branches = {0};
    for (unsigned i = 0; i < HR_NET_STATES; i++) {
        if (!states[i] || rests[i]->kind == HR_NOTHING)
            continue;
        const hr_pattern *own =
            lay_out(builder, &(struct variable){before.slot, {0}, states[i], true});
        HR_PUSH(builder->pool, &branches,
                hr_pattern_pair(builder->store, HR_SEQUENCE, own, rests[i]));
    }
    return hr_pattern_join(builder->store, HR_CHOICE, branches.at, branches.count);
}

static const hr_pattern *branch_on_count(struct builder *builder, const struct group *group,
                                         size_t chosen)
{
    struct variable *variable = member(builder, group, chosen);
    hr_states all = variable->states;
    hr_states part = group->literal[chosen]->test == HR_TWICE && all & MANY ? MANY
                     : all & NONE                                           ? NONE
                                                                            : ONE;
    variable->states = all & ~part;
    const hr_pattern *first = build(builder, group->members);
    variable->states = part;
    const hr_pattern *second = build(builder, group->members);
    variable->states = all;
    return hr_pattern_pair(builder->store, HR_CHOICE, first, second);
}

/* Some child, of any of these. */
static const hr_pattern *one_or_more(struct builder *builder, const struct group *group)
{
    hr_pattern_list children = {0};
    HR_EACH (i, &group->members) {
        struct variable one = *member(builder, group, i);
        one.states = ONE;
        HR_PUSH(builder->pool, &children, lay_out(builder, &one));
    }
    return hr_repeat(builder->store,
                     hr_pattern_join(builder->store, HR_CHOICE, children.at, children.count), 1,
                     HR_UNBOUNDED);
}

static const hr_pattern *build(struct builder *builder, numbers members)
{
    struct group group = analyse(builder, members);
    if (!group.violated && group.forced != SIZE_MAX)
        return branch_on_count(builder, &group, group.forced);
    if (group.violated || !members.count)
        return group.violated ? hr_nothing(builder->store) : hr_empty(builder->store);
    size_t chosen = 0;
    HR_EACH (i, &members)
        chosen = group.weight[i] > group.weight[chosen] ? i : chosen;
    if (members.count == 1 && !group.weight[0])
        return lay_out(builder, member(builder, &group, 0));
    const hr_pattern *pattern = build_apart(builder, &group, true);
    pattern = pattern ? pattern : build_in_row(builder, &group);
    if (pattern)
        return pattern;
    /* An order that is neither in series nor in parallel is not enforced. */
    if (!group.weight[chosen])
        return build_apart(builder, &group, false);
    bool ordered = false;
    for (size_t i = 0; i < members.count * members.count; i++)
        ordered |= follows(builder, &group, i / members.count, i % members.count);
    if (group.nogoods == 1 && group.only_absences && group.absences == members.count && !ordered)
        return one_or_more(builder, &group);
    builder->branches++;
    return member(builder, &group, chosen)->slot->kind == HR_NODE_ATTRIBUTE
               ? branch_on_attribute(builder, &group, chosen)
               : branch_on_count(builder, &group, chosen);
}

/* Divides the slot's variables by the literal's attribute. False if they would be too many. */
static bool divide_kinds(struct builder *builder, const hr_literal *literal)
{
    size_t kinds = 0;
    HR_EACH (i, &builder->variables)
        kinds += builder->variables.at[i].slot == literal->slot;
    hr_states all = HR_STATE(HR_FIRST_KEYWORD + literal->other->keywords.count) - 1;
    for (size_t i = 0, count = builder->variables.count; i < count; i++) {
        struct variable whole = builder->variables.at[i];
        hr_states states = hr_facts_about(&whole.kind, literal->other, all);
        if (whole.slot != literal->slot || !(states & literal->states) ||
            !(states & ~literal->states))
            continue;
        if (++kinds > MOST_KINDS)
            return false;
        struct variable parts[2] = {whole, whole};
        for (int j = 0; j < 2; j++) {
            parts[j].kind.capacity = parts[j].kind.count;
            HR_PUSH(
                builder->pool, &parts[j].kind,
                (hr_net_fact){literal->other, states & (j ? ~literal->states : literal->states)});
        }
        builder->variables.at[i] = parts[0];
        HR_PUSH(builder->pool, &builder->variables, parts[1]);
    }
    return true;
}

static void add_variables(struct builder *builder)
{
    const hr_net_type *type = builder->type;
    HR_EACH (i, &type->slots) {
        const hr_net_slot *slot = type->slots.at[i];
        hr_states states = slot->type ? NONE | ONE | MANY : NONE | ONE;
        if (slot->kind == HR_NODE_ATTRIBUTE)
            states = hr_facts_about(&builder->facts, slot,
                                    HR_STATE(HR_FIRST_KEYWORD + slot->keywords.count) - 1);
        const hr_net_slot *universal =
            hr_slot_is_wildcard(slot)
                ? hr_universal_wildcard(builder->compiler->net, type, slot->kind)
                : NULL;
        if (hr_slot_is_allowed(slot) && (!universal || universal == slot))
            HR_PUSH(builder->pool, &builder->variables,
                    (struct variable){slot, {0}, states, false});
    }
    HR_EACH (i, &type->nogoods) {
        const hr_literals *nogood = &type->nogoods.at[i].literals;
        bool fits = nogood->at->test == HR_HAS || nogood->at->test == HR_TWICE;
        for (size_t j = 0; fits && j < nogood->count; j++) {
            const hr_literal *literal = &nogood->at[j];
            fits = !literal->other ||
                   (literal->other->owner == literal->slot->type && divide_kinds(builder, literal));
        }
        if (fits)
            HR_PUSH(builder->pool, &builder->nogoods, *nogood);
    }
}

/* Whether it matters what the text is, or that there is some. */
static bool is_checked(const struct builder *builder, const hr_net_slot *text)
{
    HR_EACH (i, &builder->nogoods)
        HR_EACH (j, &builder->nogoods.at[i])
            if (builder->nogoods.at[i].at[j].slot == text && builder->nogoods.at[i].at[j].negated)
                return true;
    for (size_t state = 0; state < HR_NET_STATES; state++)
        if (text->cases[state] && text->cases[state]->value &&
            !hr_value_is_any(text->cases[state]->value))
            return true;
    return false;
}

/* A value cannot stand beside children, so checked text gives two branches. */
const hr_pattern *hr_content_pattern(hr_net_compiler *compiler, const hr_net_request *request)
{
    hr_pool *pool = hr_pool_new(NULL);
    struct builder builder = {.compiler = compiler,
                              .pool = pool,
                              .store = compiler->model->patterns,
                              .type = request->type,
                              .facts = request->facts,
                              .mixed = true};
    builder.facts.capacity = builder.facts.count;
    add_variables(&builder);
    numbers all = {0};
    hr_literals childless = {0};
    HR_EACH (i, &builder.variables) {
        const hr_net_slot *slot = builder.variables.at[i].slot;
        HR_PUSH(pool, &all, i);
        if (slot->type)
            HR_PUSH(pool, &childless, (hr_literal){HR_HAS, true, slot, NULL, 0});
    }
    const hr_net_slot *text = hr_own_slot(request->type, HR_NODE_TEXT, NULL);
    bool checked = text && is_checked(&builder, text);
    if (checked)
        HR_PUSH(pool, &builder.nogoods, childless);
    const hr_pattern *content = build(&builder, all);
    if (checked) {
        builder.nogoods.count--;
        builder.mixed = false;
        HR_EACH (i, &builder.variables)
            if (builder.variables.at[i].slot->type)
                builder.variables.at[i].states = NONE;
        content = hr_pattern_pair(builder.store, HR_CHOICE, build(&builder, all), content);
    }
    hr_pool_free(pool);
    return content;
}
