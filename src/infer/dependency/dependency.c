/* SPDX-License-Identifier: MIT */
/* From findings to dependencies. Findings that share a value make one dependency. */
#include "infer/dependency/state.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_FINDINGS = 8 /* in one document */
};

hr_dependencies *hr_dependencies_new(hr_pool *pool, hr_oracle *oracle,
                                     const hr_corpus_index *corpus, hr_node_test *repaired,
                                     void (*shown)(void *user, const hr_node *root), void *user)
{
    hr_dependencies all = {pool, oracle, corpus, repaired, shown, user, {0}};
    return hr_copy(pool, &all, 1, sizeof all);
}

/* Whether one dependency has all the values of the finding already, and a term for its count. */
static bool is_known(const hr_trial *trial, const hr_finding *finding)
{
    HR_EACH (i, &trial->all->known) {
        bool all = true, counts = !finding->counted;
        HR_EACH (j, &finding->values) {
            const hr_dependent *member = hr_dependent_of(
                &trial->all->known.at[i], hr_trial_key(trial, finding->values.at[j]));
            all &= member != NULL;
            for (size_t k = 0; member && k < member->terms.count; k++)
                counts |= member->terms.at[k].key == hr_trial_key(trial, finding->counted);
        }
        if (all && counts)
            return true;
    }
    return false;
}

static bool find_in(const hr_trial *trial, uint64_t focus, hr_finding *finding)
{
    for (size_t at = trial->nodes.count; at-- > 1;) {
        const hr_node *node = trial->nodes.at[at].node;
        if (node->kind > HR_NODE_TEXT ||
            (focus ? hr_trial_key(trial, at) != focus : !hr_numeral_read(node->text).found))
            continue;
        if ((hr_find_staircase(trial, at, finding) || hr_find_crossover(trial, at, finding)) &&
            !is_known(trial, finding))
            return true;
        if (focus)
            break;
    }
    return false;
}

const hr_node *hr_dependency_find(const hr_dependencies *all, hr_pool *pool, const hr_node *root,
                                  uint64_t focus)
{
    if (root->size > HR_LARGEST_DEPENDENT)
        return NULL;
    hr_trial trial = hr_trial_of(all, pool, root);
    if (!hr_oracle_accepts(all->oracle, root))
        root = hr_compensate(&trial, &trial.numerals, 0, 0).root;
    if (!root)
        return NULL;
    trial = hr_trial_of(all, pool, root);
    hr_finding finding;
    return find_in(&trial, focus, &finding) ? root : NULL;
}

/* The teacher's own type for the value, or else one of dates or times that it has. */
static const hr_value *kind_of(const hr_dependencies *all, uint64_t key, const char *text)
{
    static const char *const types[] = {"date", "dateTime", "time", "gYearMonth"};
    hr_values hinted = hr_corpus_hinted(all->corpus, key);
    HR_EACH (i, &hinted)
        if (!hr_value_is_any(hinted.at[i]) && hr_value_accepts(hinted.at[i], text, strlen(text)))
            return hinted.at[i];
    for (size_t i = 0; i < HR_COUNT(types) && !hr_numeral_read(text).plain; i++) {
        const hr_value *value = hr_value_new(all->pool, &(hr_form){.type = types[i]}, 1);
        if (hr_value_accepts(value, text, strlen(text)))
            return value;
    }
    return NULL;
}

/* Whether the samples have nothing but plain numbers there. */
static bool is_numeric(const hr_dependencies *all, uint64_t key)
{
    hr_strings seen = hr_corpus_strings(all->corpus, key);
    HR_EACH (i, &seen)
        if (!hr_numeral_read(seen.at[i]).plain)
            return false;
    return true;
}

static void add_member(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                       size_t position, const hr_finding *finding)
{
    const hr_preorder_entry *entry = &trial->nodes.at[position];
    const hr_name *attribute = entry->node->name;
    hr_dependent member = {.key = hr_trial_key(trial, position)};
    if (hr_dependent_of(dependency, member.key))
        return;
    member.label = hr_format(all->pool, "%s%s%s", trial->nodes.at[entry->parent].node->name->local,
                             attribute ? "/@" : "", attribute ? attribute->local : "");
    member.opaque =
        position == finding->measured || (finding->opaque && !is_numeric(all, member.key));
    member.kind = kind_of(all, member.key, entry->node->text);
    HR_PUSH(all->pool, &member.pins, hr_strdup(all->pool, entry->node->text));
    HR_PUSH(all->pool, &dependency->members, member);
}

/* Takes the known dependencies that share a value with the finding out of the list, as one. Returns
 * the position of its scope. */
static size_t absorb(hr_dependencies *all, hr_dependency *merged, const hr_trial *trial,
                     const hr_finding *finding)
{
    size_t scope =
        finding->counted ? trial->nodes.at[finding->counted].parent : finding->values.at[0];
    HR_EACH (i, &finding->values)
        scope = hr_trial_common_ancestor(trial, scope, finding->values.at[i]);
    size_t kept = 0;
    HR_EACH (i, &all->known) {
        const hr_dependency *old = &all->known.at[i];
        size_t shared = 0;
        HR_EACH (j, &finding->values)
            if (hr_dependent_of(old, hr_trial_key(trial, finding->values.at[j])))
                shared = finding->values.at[j];
        while (shared && !(trial->nodes.at[shared].node->kind == HR_NODE_ELEMENT &&
                           hr_name_equal(trial->nodes.at[shared].node->name, old->scope)))
            shared = trial->nodes.at[shared].parent;
        bool overlaps = false;
        HR_EACH (j, &finding->values)
            overlaps |= hr_dependent_of(old, hr_trial_key(trial, finding->values.at[j])) != NULL;
        if (!overlaps || !hr_name_equal(trial->nodes.at[shared].node->name, old->scope)) {
            all->known.at[kept++] = *old;
            continue;
        }
        scope = hr_trial_common_ancestor(trial, scope, shared);
        merged->ordered &= old->ordered;
        HR_EACH (j, &old->members)
            if (!hr_dependent_of(merged, old->members.at[j].key))
                HR_PUSH(all->pool, &merged->members, old->members.at[j]);
    }
    all->known.count = kept;
    return scope;
}

/* Pins each member that the document has to what it has there. */
static void take_pins(hr_dependencies *all, hr_dependency *dependency, const hr_trial *trial,
                      size_t scope)
{
    hr_map met = {0};
    for (size_t at = scope; hr_trial_within(trial, scope, at); at++) {
        const char *text = trial->nodes.at[at].node->text;
        hr_dependent *member = text ? hr_dependent_of(dependency, hr_trial_key(trial, at)) : NULL;
        if (!member)
            continue;
        if (hr_map_add(trial->pool, &met, member->key))
            member->pins = (hr_strings){0};
        HR_PUSH(all->pool, &member->pins, hr_strdup(all->pool, text));
        /* The terms for items that are here are found anew. */
        size_t kept = 0;
        HR_EACH (i, &member->terms) {
            hr_term term = member->terms.at[i];
            term.count = hr_count_items(trial->nodes.at[scope].node, &term);
            if (!term.count)
                member->terms.at[kept++] = term;
        }
        member->terms.count = kept;
        member->step = 0;
    }
}

static const char *in_words(hr_pool *pool, const hr_dependency *dependency)
{
    hr_text text = {.pool = pool};
    size_t count = dependency->members.count;
    HR_EACH (i, &dependency->members)
        hr_text_printf(&text, "%s%s",
                       !i              ? ""
                       : i + 1 < count ? ", "
                                       : " and ",
                       dependency->members.at[i].label);
    hr_text_add(&text, count == 1            ? " depends on the items beside it; the model allows "
                                               "any such value"
                       : dependency->ordered ? " are compared; the model allows any combination"
                                             : " depend on each other; the model allows any "
                                               "combination");
    return text.bytes;
}

static void install(hr_dependencies *all, const hr_trial *trial, const hr_finding *finding)
{
    hr_dependency dependency = {.ordered = finding->ordered};
    size_t scope = absorb(all, &dependency, trial, finding);
    HR_EACH (i, &finding->values)
        add_member(all, &dependency, trial, finding->values.at[i], finding);
    take_pins(all, &dependency, trial, scope);
    dependency.scope = hr_name_copy(all->pool, trial->nodes.at[scope].node->name);
    dependency.caveat = (hr_caveat){.place = hr_preorder_path(all->pool, &trial->nodes, scope),
                                    .accepted = hr_xml_string(all->pool, finding->accepted),
                                    .rejected = hr_xml_string(all->pool, finding->rejected),
                                    .what = in_words(all->pool, &dependency)};
    HR_PUSH(all->pool, &all->known, dependency);
    if (!finding->ordered)
        all->shown(all->user, finding->accepted);
    hr_calibrate(all, &all->known.at[all->known.count - 1], trial, scope);
}

/* The document with as few elements of each name as the teacher accepts, if need be with a change
 * to some number. With one of each, any other number is a step away. */
static hr_trial thinned(hr_trial trial)
{
    for (size_t at = trial.nodes.count; at-- > 1;) {
        const hr_preorder_entry *entry = &trial.nodes.at[at];
        const hr_node *before =
            entry->at ? trial.nodes.at[entry->parent].node->items[entry->at - 1] : NULL;
        if (entry->node->text || !before || before->text ||
            !hr_name_equal(before->name, entry->node->name))
            continue;
        hr_trial less = hr_trial_of(trial.all, trial.pool, hr_trial_repeat(&trial, at, -1));
        const hr_node *root = less.nodes.at[0].node;
        for (size_t i = 0; i < entry->node->size && !hr_oracle_accepts(trial.all->oracle, root);
             i++) {
            hr_numeral gone = hr_numeral_read(trial.nodes.at[at + i].node->text);
            hr_compensation made = {0};
            if (gone.found || i + 1 == entry->node->size)
                made = hr_compensate(&less, &less.numerals, 0, gone.amount);
            root = made.root ? made.root : root;
        }
        if (hr_oracle_accepts(trial.all->oracle, root))
            trial = hr_trial_of(trial.all, trial.pool, root);
    }
    return trial;
}

/* Fractions make poor pins, since a program may add them up in binary. */
static hr_trial with_ones(hr_trial trial)
{
    const char **texts = hr_trial_texts(&trial);
    bool fractions = false;
    HR_EACH (i, &trial.numerals)
        fractions |=
            hr_numeral_read(trial.nodes.at[trial.numerals.at[i]].node->text).amount % HR_UNIT != 0;
    for (int all = 0; fractions && all < 2; all++) {
        HR_EACH (i, &trial.numerals) {
            const char *text = trial.nodes.at[trial.numerals.at[i]].node->text;
            if (all || hr_numeral_read(text).amount % HR_UNIT)
                texts[trial.numerals.at[i]] = hr_numeral_write(trial.pool, text, HR_UNIT);
        }
        const hr_node *root = hr_trial_with(&trial, texts);
        if (hr_oracle_accepts(trial.all->oracle, root))
            return hr_trial_of(trial.all, trial.pool, root);
    }
    return trial;
}

/* The first position in the trial with the key that `position` has in another; 0 if none. */
static size_t counterpart(const hr_trial *trial, const hr_trial *other, size_t position)
{
    for (size_t at = 1; position && at < trial->nodes.count; at++)
        if (hr_trial_key(trial, at) == hr_trial_key(other, position) &&
            trial->nodes.at[at].node->kind == other->nodes.at[position].node->kind)
            return at;
    return 0;
}

/* Moves the finding to another document, if that has all of its items. */
static void move_to(hr_trial *trial, hr_finding *finding, const hr_trial *other)
{
    hr_finding moved = *finding;
    /* Two values of one key may become one, and the scope must still hold their like. */
    size_t counted = finding->counted, last = finding->values.at[finding->values.count - 1];
    if (!counted && hr_trial_key(trial, last) == hr_trial_key(trial, finding->values.at[0])) {
        size_t scope = hr_trial_common_ancestor(trial, last, finding->values.at[0]);
        for (counted = last; trial->nodes.at[counted].parent != scope;)
            counted = trial->nodes.at[counted].parent;
    }
    moved.counted = counterpart(other, trial, counted);
    moved.measured = counterpart(other, trial, finding->measured);
    moved.values = (hr_positions){0};
    bool whole = !moved.counted == !counted;
    HR_EACH (i, &finding->values) {
        HR_PUSH(trial->pool, &moved.values, counterpart(other, trial, finding->values.at[i]));
        whole &= moved.values.at[i] != 0;
    }
    if (whole) {
        *trial = *other;
        *finding = moved;
    }
}

bool hr_dependency_learn(hr_dependencies *all, const hr_node *root, uint64_t focus)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_trial trial = hr_trial_of(all, pool, root);
    hr_finding finding;
    size_t found = 0;
    for (; found < MOST_FINDINGS && find_in(&trial, found ? 0 : focus, &finding); found++) {
        if (finding.tight || (!found && !finding.ordered)) {
            hr_trial better = finding.tight ? hr_trial_of(all, pool, finding.accepted)
                                            : with_ones(thinned(trial));
            move_to(&trial, &finding, &better);
        }
        install(all, &trial, &finding);
    }
    hr_pool_free(pool);
    return found > 0;
}

bool hr_dependencies_relate(const hr_dependencies *all, uint64_t first, uint64_t second)
{
    for (size_t i = 0; all && i < all->known.count; i++)
        if (hr_dependent_of(&all->known.at[i], first) && hr_dependent_of(&all->known.at[i], second))
            return true;
    return false;
}

void hr_dependencies_export(const hr_dependencies *all, hr_model *model)
{
    HR_EACH (i, &all->known)
        hr_model_add_caveat(model, &model->caveats, &all->known.at[i].caveat);
}
