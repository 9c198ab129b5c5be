/* SPDX-License-Identifier: MIT */
#include "infer/identity/experiment.h"

#include <string.h>

enum {
    ENOUGH_INVENTED = 3,
    MANY_KEYWORDS = 8,

    MAX_LIFTS = 12,
    SMALL_DOCUMENT = 16
};

/* The paths of one element under one parent. They can often share a witness. */
struct task {
    const hr_id_pass *pass;
    hr_pool *pool; /* for the findings */
    hr_id_paths paths;
};

typedef HR_VEC(struct task *) task_list;

/* Puts the value into the small document found for another path of its element, if it fits. */
static hr_id_probe *borrow(const hr_id_probe *earlier, const hr_flat_value *value)
{
    const hr_flat *flat = earlier->flat;
    size_t element = flat->values.at[earlier->value].element;
    size_t index = hr_flat_value_of(flat, element, value->attribute);
    if (index == HR_ID_NONE && value->attribute) {
        const hr_node *root = hr_flat_insert(earlier->pool, flat, element, 0, value->leaf);
        if (!hr_oracle_accepts(earlier->identity->oracle, root))
            return NULL;
        flat = hr_flat_new(earlier->pool, root);
        index = hr_flat_value_of(flat, element, value->attribute);
    }
    if (index == HR_ID_NONE || hr_is_blank(flat->values.at[index].text))
        return NULL;
    return hr_id_probe_shrunk(earlier->identity, earlier->pool, flat, index);
}

/* A list of references is easier to examine with one word in it. */
static const hr_flat *first_word_only(const hr_identity *identity, hr_pool *pool,
                                      const hr_flat *flat, size_t value)
{
    const char *whole = flat->values.at[value].text, *word = whole;
    size_t length = hr_id_word(&word);
    if (length == strlen(whole))
        return flat;
    const hr_node *root = hr_flat_set(pool, flat, value, hr_strndup(pool, word, length));
    return hr_oracle_accepts(identity->oracle, root) ? hr_flat_new(pool, root) : flat;
}

static hr_id_probe *first_probe(const hr_identity *identity, hr_pool *pool, const hr_id_path *path,
                                const hr_id_probe *earlier)
{
    const hr_flat *flat = hr_flat_new(pool, path->shown.root);
    size_t value = path->shown.index;
    hr_id_probe *probe = NULL;
    if (!path->lone)
        flat = first_word_only(identity, pool, flat, value);
    else if (earlier && flat->root->size > SMALL_DOCUMENT)
        probe = borrow(earlier, &flat->values.at[value]);
    return probe ? probe : hr_id_probe_shrunk(identity, pool, flat, value);
}

/* The scope of a key only shows among ancestors, so a document whose root may also stand inside
 * another element is put there. */
static hr_id_probe *lift(const hr_id_pass *pass, hr_id_probe *probe)
{
    hr_pool *pool = probe->pool;
    const hr_node *root = probe->flat->root;
    hr_map passed = {0};
    hr_map_add(pool, &passed, root->name->hash);
    while (passed.count <= MAX_LIFTS) {
        const hr_id_edge *host = hr_map_get(&pass->hosts, root->name->hash);
        if (!host || !hr_map_add(pool, &passed, host->child.root->name->hash))
            break;
        const hr_node *larger = hr_id_embed(probe->identity, pool, host, root);
        if (!larger)
            break;
        root = larger;
    }
    if (root == probe->flat->root)
        return probe;
    const hr_flat *flat = hr_flat_new(pool, root);
    size_t value = hr_flat_find(flat, probe->flat->values.at[probe->value].leaf);
    return hr_id_probe_shrunk(probe->identity, pool, flat, value);
}

static bool is_undecided(const hr_id_path *path)
{
    return !path->reach.narrow && !path->reach.wide;
}

/* Where no ancestor could be copied, one of them may yet repeat under another of its parents.
 * Returns the probe that decided the matter, or the one given. */
static hr_id_probe *test_elsewhere(const hr_id_pass *pass, hr_id_probe *probe, hr_id_path *path)
{
    const hr_flat *flat = probe->flat;
    const hr_flat_value *value = &flat->values.at[probe->value];
    size_t tries = 0;
    for (size_t e = flat->elements.at[value->element].parent; e != HR_ID_NONE;
         e = flat->elements.at[e].parent) {
        for (const hr_id_edge *edge = hr_map_get(&pass->parents, hr_flat_name(flat, e)->hash);
             edge && tries < probe->identity->effort->other_parents; edge = edge->next) {
            if (hr_name_equal(edge->parent, hr_flat_parent_name(flat, e)))
                continue;
            tries++;
            const hr_node *root =
                hr_id_embed(probe->identity, probe->pool, edge, flat->elements.at[e].node);
            if (!root)
                continue;
            const hr_flat *larger = hr_flat_new(probe->pool, root);
            hr_id_probe *other = hr_id_probe_shrunk(probe->identity, probe->pool, larger,
                                                    hr_flat_find(larger, value->leaf));
            hr_id_test_unique(other, path, false);
            if (!is_undecided(path))
                return other;
        }
    }
    return probe;
}

static const hr_flat *keep_document(hr_pool *pool, const hr_node *root)
{
    return hr_flat_new(pool, hr_node_copy(pool, root));
}

/* "Each of a few keywords at most once" is regular, and is left to the rules. */
static bool takes_many_values(hr_id_probe *probe, const hr_id_path *path)
{
    const char *base = probe->flat->values.at[probe->value].text;
    size_t invented = 0;
    for (hr_id_style style = 0; style < HR_ID_STYLES; style++) {
        /* Numbers may have gaps; elsewhere one refusal settles it. */
        bool numeric = style == HR_ID_COUNT_UP || style == HR_ID_COUNT_DOWN;
        for (unsigned n = 1; n <= MANY_KEYWORDS && invented < ENOUGH_INVENTED; n++) {
            const char *text = hr_id_variant(probe->pool, base, style, n);
            if (!text)
                break;
            const char **texts = hr_flat_texts(probe->pool, probe->flat);
            hr_id_probe_assign(probe, texts, probe->value, text);
            if (hr_id_probe_accepts(probe, texts))
                invented++;
            else if (!numeric && !hr_strings_contain(&probe->taken, text))
                break;
        }
    }
    return invented >= ENOUGH_INVENTED || path->tail->seen.count >= MANY_KEYWORDS;
}

/* Moves the findings out of the probe's pool. */
static void keep_findings(hr_pool *pool, hr_id_path *found, hr_id_probe *probe)
{
    found->reach.narrow = hr_name_copy(pool, found->reach.narrow);
    found->reach.wide = hr_name_copy(pool, found->reach.wide);
    if (found->link)
        found->link = hr_copy(pool, found->link, 1, sizeof *found->link);
    if (found->joint) {
        hr_caveat caveat = {.place = hr_strdup(pool, found->joint->place),
                            .accepted = hr_strdup(pool, found->joint->accepted),
                            .rejected = hr_strdup(pool, found->joint->rejected),
                            .what = found->joint->what};
        found->joint = hr_copy(pool, &caveat, 1, sizeof caveat);
    }
    if (found->repeats && !found->link && !found->named)
        return;
    const hr_id_change *change = hr_id_probe_change(probe, probe->value);
    if (!change->text)
        return;
    found->witness = keep_document(pool, probe->flat->root);
    found->value = probe->value;
    found->variant = hr_strdup(pool, change->text);
    found->tied = change->tied;
    if (!found->unique && !found->named)
        return;
    const char **texts = hr_id_probe_fresh(probe, 0, probe->flat->values.count);
    if (hr_id_probe_accepts(probe, texts))
        found->twin = keep_document(pool, hr_flat_rewrite(probe->pool, probe->flat, 0, texts));
}

static void examine_path(const struct task *task, hr_id_path *path, hr_id_probe *probe)
{
    /* A budget may run out at any query, and must not leave the path half filled in. */
    hr_id_path found = *path;
    found.reach = (hr_id_reach){0};
    found.unique = false;
    found.joint = NULL;
    found.repeats = found.twinned || hr_id_plainly_repeats(probe);
    if (!found.repeats) {
        if (found.field.parent)
            probe = lift(task->pass, probe);
        hr_id_test_unique(probe, &found, path->repeats);
        if (is_undecided(&found))
            probe = test_elsewhere(task->pass, probe, &found);
        /* Siblings that were seen to share the value must differ in something else. */
        if (path->repeats && !found.joint) {
            found.unique = false;
            found.repeats = true;
        }
        bool may_be_key = found.unique || found.joint ||
                          (probe->identity->effort->undecided_keys && !found.repeats);
        if (may_be_key && !takes_many_values(probe, &found)) {
            found.unique = false;
            found.joint = NULL;
            found.repeats = true;
        }
    }
    found.link = found.lone ? NULL : hr_id_test_reference(probe);
    keep_findings(task->pool, &found, probe);
    found.examined = true;
    *path = found;
}

static void run_task(void *user, size_t index)
{
    const struct task *task = ((task_list *)user)->at[index];
    hr_pool *scratch = hr_pool_new(NULL);
    const hr_id_probe *earlier = NULL;
    HR_EACH (i, &task->paths) {
        hr_id_probe *probe = first_probe(task->pass->identity, scratch, task->paths.at[i], earlier);
        if (!earlier || probe->flat->root->size < earlier->flat->root->size)
            earlier = probe;
        examine_path(task, task->paths.at[i], probe);
    }
    hr_pool_free(scratch);
}

static void examine_all(hr_id_pass *pass, const hr_id_paths *paths)
{
    task_list tasks = {0};
    hr_map index = {0};
    HR_EACH (i, paths) {
        const hr_field *field = &paths->at[i]->field;
        hr_slot *slot =
            hr_map_slot(pass->pool, &index, hr_id_field_hash(field->parent, field->element, NULL));
        if (!slot->pointer) {
            struct task task = {pass, hr_pool_new(pass->identity->pool), {0}};
            slot->pointer = hr_copy(pass->pool, &task, 1, sizeof task);
            HR_PUSH(pass->pool, &tasks, slot->pointer);
        }
        HR_PUSH(pass->pool, &((struct task *)slot->pointer)->paths, paths->at[i]);
    }
    hr_oracle_run(pass->identity->oracle, tasks.count, run_task, &tasks);
}

/* Gives each new link its target, and lists the targets of which too little is known. */
static hr_id_paths find_targets(hr_id_pass *pass, const hr_id_paths *paths)
{
    hr_id_paths targets = {0};
    HR_EACH (i, paths) {
        hr_id_path *path = paths->at[i];
        if (!path->link)
            continue;
        hr_id_path *target = hr_id_path_of(pass->identity, path->witness, path->link->mate);
        path->link->target = target;
        if (!target->named && !target->witness) {
            target->shown = (hr_id_site){path->witness->root, path->link->mate};
            HR_PUSH(pass->pool, &targets, target);
        }
        target->named = true;
    }
    return targets;
}

/* Where neither of two tied values can go, the key is the one that is unique. */
static void settle_directions(hr_identity *identity)
{
    HR_EACH (i, &identity->paths)
        identity->paths.at[i]->named = false;
    HR_EACH (i, &identity->paths) {
        hr_id_path *path = identity->paths.at[i];
        hr_id_link *link = path->link;
        if (!link)
            continue;
        if (link->target && link->target != path && link->target->witness &&
            (link->certain || (link->target->unique && !path->unique)))
            link->target->named = true;
        else
            path->link = NULL;
    }
}

void hr_id_examine(hr_id_pass *pass)
{
    for (hr_id_paths paths = hr_id_choose(pass); paths.count > 0;
         paths = find_targets(pass, &paths))
        examine_all(pass, &paths);
    settle_directions(pass->identity);
}
