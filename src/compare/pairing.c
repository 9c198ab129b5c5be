/* SPDX-License-Identifier: MIT */
/* Writing a content of A, and those of B that it is compared with, over one alphabet. */
#include "compare/comparison.h"

#include <string.h>

/* A distinct leaf of one side, with the letters that it becomes. */
struct leaf {
    hr_item_kind kind;
    const hr_name_class *names; /* NULL for text */
    uint32_t index;             /* of its rule or value class */
    bool made_up;
    hr_pattern_list letters;
};

struct leaves {
    hr_side *side;
    HR_VEC(struct leaf *) all;
    hr_map by_id; /* NULL for a pattern that is no leaf */
    hr_map translated;
};

struct translation {
    hr_comparison *comparison;
    hr_pool *pool;
    hr_pairing pairing;
    hr_profiler *profiler;
    struct leaves a, b;
};

static void gather_leaves(hr_pool *pool, struct leaves *leaves, const hr_pattern *pattern)
{
    if (!hr_map_add(pool, &leaves->by_id, pattern->id))
        return;
    HR_EACH (i, pattern)
        gather_leaves(pool, leaves, pattern->parts[i]);
    if (!hr_pattern_is_leaf(pattern))
        return;
    const hr_side *side = leaves->side;
    struct leaf *leaf = HR_NEW(pool, struct leaf);
    if (pattern->kind == HR_SYMBOL)
        *leaf = (struct leaf){.kind = HR_ITEM_ELEMENT,
                              .names = &side->model->rules.at[pattern->index].names,
                              .index = pattern->index};
    else if (pattern->kind == HR_VALUE)
        *leaf =
            (struct leaf){.kind = (hr_item_kind)(pattern->index % 3), .index = pattern->index / 3};
    else
        *leaf = (struct leaf){.kind = HR_ITEM_ATTRIBUTE,
                              .names = &side->attributes.at[pattern->index].names,
                              .index = side->attributes.at[pattern->index].value,
                              .made_up = pattern->index >= side->model->attributes.count};
    hr_map_slot(pool, &leaves->by_id, pattern->id)->pointer = leaf;
    HR_PUSH(pool, &leaves->all, leaf);
}

static bool takes_name(const hr_side *side, const struct leaf *leaf, const hr_name *name)
{
    if (!name)
        return true;
    if (leaf->names->name
            ? leaf->names->name->hash != name->hash || !hr_name_equal(leaf->names->name, name)
            : name->local[0] == '#' || !hr_name_class_has(leaf->names, name->uri, name->local))
        return false;
    return leaf->kind == HR_ITEM_ELEMENT || leaf->made_up || !hr_is_ignored(side->model, name);
}

static void add_letters(struct translation *job, struct leaf *own, const hr_name *name, bool many)
{
    hr_pool *pool = job->pool;
    if (!takes_name(job->a.side, own, name))
        return;
    hr_inclusion_query *question = HR_NEW(pool, hr_inclusion_query);
    *question = (hr_inclusion_query){own->kind, name, many, own->index, {0}};
    HR_VEC(struct leaf *) rivals = {0};
    HR_EACH (i, &job->b.all) {
        struct leaf *leaf = job->b.all.at[i];
        if (leaf->kind == own->kind && takes_name(job->b.side, leaf, name)) {
            HR_PUSH(pool, &rivals, leaf);
            HR_PUSH(pool, &question->candidates, leaf->index);
        }
    }
    job->comparison->work += 1 + job->b.all.count / 8;
    hr_profiles profiles = job->profiler(job->comparison, question);
    HR_EACH (i, &profiles) {
        const hr_profile *profile = &profiles.at[i];
        const hr_pattern *letter = hr_add_letter(
            job->pairing.contents,
            (hr_item_class){.kind = own->kind,
                            .name = name,
                            .many = many,
                            .partial = memchr(profile->fits, false, rivals.count) != NULL,
                            .node = profile->node,
                            .height = profile->height});
        HR_PUSH(pool, &job->pairing.questions, question);
        HR_PUSH(pool, &own->letters, letter);
        HR_EACH (j, &rivals)
            if (profile->fits[j])
                HR_PUSH(pool, &rivals.at[j]->letters, letter);
    }
}

/* The names and namespaces that are mentioned. All others of a namespace are alike. */
struct mentions {
    hr_pool *pool;
    hr_names names;
    hr_strings uris;
    hr_map seen;
};

static void mention_name(struct mentions *mentions, const hr_name *name)
{
    if (hr_map_add(mentions->pool, &mentions->seen, name->hash))
        HR_PUSH(mentions->pool, &mentions->names, name);
}

static void mention_leaves(struct mentions *mentions, const struct leaves *leaves,
                           hr_item_kind kind)
{
    HR_EACH (i, &leaves->all) {
        const hr_name_class *names = leaves->all.at[i]->names;
        if (leaves->all.at[i]->kind != kind)
            continue;
        if (names->name)
            mention_name(mentions, names->name);
        HR_EACH (j, &names->except)
            mention_name(mentions, names->except.at[j]);
        HR_EACH (j, &names->uris)
            if (!hr_strings_contain(&mentions->uris, names->uris.at[j]))
                HR_PUSH(mentions->pool, &mentions->uris, names->uris.at[j]);
    }
    for (size_t i = 0; kind == HR_ITEM_ATTRIBUTE && i < leaves->side->model->ignored.count; i++)
        mention_name(mentions, leaves->side->model->ignored.at[i]);
}

static void add_wildcard_letters(struct translation *job, struct leaf *own)
{
    struct mentions mentions = {.pool = job->pool};
    bool literal = job->a.side->model->literal_names;
    if (literal)
        HR_PUSH(job->pool, &mentions.uris, "");
    mention_leaves(&mentions, &job->a, own->kind);
    mention_leaves(&mentions, &job->b, own->kind);
    for (size_t i = 0; i < (literal ? 1 : mentions.uris.count + 1); i++) {
        hr_name_class rest = {
            .others = i == mentions.uris.count, .uris = mentions.uris, .except = mentions.names};
        if (!rest.others)
            rest.uris = (hr_strings){&mentions.uris.at[i], 1, 1};
        add_letters(job, own, hr_name_from_class(job->comparison->pool, &rest, 0), true);
    }
    HR_EACH (i, &mentions.names)
        add_letters(job, own, mentions.names.at[i], false);
}

static const hr_pattern *translate(struct translation *job, struct leaves *leaves,
                                   const hr_pattern *pattern)
{
    hr_contents *contents = job->pairing.contents;
    const hr_pattern *result = hr_map_get(&leaves->translated, pattern->id);
    const struct leaf *leaf = hr_map_get(&leaves->by_id, pattern->id);
    if (result)
        return result;
    if (leaf) {
        result = hr_contents_join(contents, HR_CHOICE, leaf->letters.at, leaf->letters.count);
    } else if (pattern->count == 0) {
        result = pattern->nullable ? hr_empty(contents->store) : hr_nothing(contents->store);
    } else {
        const hr_pattern **parts = HR_ARRAY(job->pool, const hr_pattern *, pattern->count);
        HR_EACH (i, pattern)
            parts[i] = translate(job, leaves, pattern->parts[i]);
        result = hr_contents_rebuild(contents, pattern, parts);
    }
    hr_map_slot(job->pool, &leaves->translated, pattern->id)->constant = result;
    return result;
}

/* No word of A has these letters. They are there to say what B would want. */
static void add_letters_only_in_b(struct translation *job)
{
    hr_contents *contents = job->pairing.contents;
    HR_EACH (i, &job->b.all) {
        struct leaf *leaf = job->b.all.at[i];
        const hr_name *name =
            leaf->names ? hr_name_from_class(job->comparison->pool, leaf->names, 0) : NULL;
        bool wanted = !leaf->letters.count && (name || !leaf->names);
        for (size_t j = 0; wanted && j < contents->letters.count; j++)
            wanted = !job->pairing.questions.at[j] || contents->letters.at[j].kind != leaf->kind ||
                     !hr_name_equal(contents->letters.at[j].name, name);
        if (!wanted)
            continue;
        hr_item_class letter = {
            .kind = leaf->kind, .name = name, .many = name && !leaf->names->name};
        HR_PUSH(job->pool, &leaf->letters, hr_add_letter(contents, letter));
        HR_PUSH(job->pool, &job->pairing.questions, NULL);
    }
}

static hr_text_mode mode_for(hr_comparison *comparison, const hr_case *one)
{
    hr_text_mode mode = hr_text_mode_of(&comparison->a, one->own);
    HR_EACH (i, &one->others) {
        hr_text_mode other = hr_text_mode_of(&comparison->b, one->others.at[i]);
        mode = other > mode ? other : mode;
    }
    return mode;
}

hr_pairing hr_pair_contents(hr_comparison *comparison, hr_pool *pool, const hr_case *one,
                            hr_profiler *profiler, bool explained)
{
    bool roots = one == hr_cases_of(comparison, NULL)->at;
    hr_text_mode mode = mode_for(comparison, one);
    struct translation job = {
        .comparison = comparison,
        .pool = pool,
        .pairing = {.contents = hr_contents_new(
                        pool, comparison->work < HR_WORK_FOR_MODELS ? HR_WORK_FOR_CONTENTS : 0),
                    .strictness = mode == HR_TEXT_PLAIN ? HR_REAL_WORD : HR_REAL_WITH_SOLE},
        .profiler = profiler,
        .a = {.side = &comparison->a},
        .b = {.side = &comparison->b}};
    job.pairing.contents->should_stop = hr_comparison_is_stopped;
    job.pairing.contents->user = comparison;
    const hr_pattern *own =
        roots ? comparison->a.model->start : hr_prepared_content(&comparison->a, one->own, mode);
    hr_pattern_list others = {0};
    HR_EACH (i, &one->others)
        HR_PUSH(pool, &others,
                roots ? comparison->b.model->start
                      : hr_prepared_content(&comparison->b, one->others.at[i], mode));
    gather_leaves(job.pool, &job.a, own);
    HR_EACH (i, &others)
        gather_leaves(job.pool, &job.b, others.at[i]);
    comparison->work += job.a.by_id.count + job.b.by_id.count;
    HR_EACH (i, &job.a.all) {
        struct leaf *leaf = job.a.all.at[i];
        if (leaf->names && !leaf->names->name)
            add_wildcard_letters(&job, leaf);
        else
            add_letters(&job, leaf, leaf->names ? leaf->names->name : NULL, false);
    }
    if (explained)
        add_letters_only_in_b(&job);
    job.pairing.a = translate(&job, &job.a, own);
    HR_EACH (i, &others)
        others.at[i] = translate(&job, &job.b, others.at[i]);
    job.pairing.b = hr_contents_join(job.pairing.contents, HR_CHOICE, others.at, others.count);
    return job.pairing;
}

bool hr_is_real_word(const hr_pairing *pairing, const hr_pattern_list *word)
{
    hr_contents *contents = pairing->contents;
    hr_letters *names = hr_letters_new(contents);
    bool after_run = false, filled = pairing->strictness != HR_REAL_WITH_SOLE;
    HR_EACH (i, word) {
        const hr_item_class *letter = &contents->letters.at[word->at[i]->index];
        if (letter->kind == HR_ITEM_ATTRIBUTE) {
            if (!letter->many && hr_letters_have(names, letter->group))
                return false;
            hr_letters_add(names, letter->group);
            continue;
        }
        if (after_run && letter->kind != HR_ITEM_ELEMENT)
            return false;
        after_run = letter->kind != HR_ITEM_ELEMENT;
        filled |= letter->kind == HR_ITEM_ELEMENT || letter->kind == HR_ITEM_SOLE;
    }
    return filled;
}

hr_counterword hr_real_counterword(hr_comparison *comparison, const hr_pairing *pairing,
                                   const hr_pattern *a, bool all)
{
    hr_contents *contents = pairing->contents;
    contents->work = 0;
    hr_counterword found = hr_find_counterword(contents, a, pairing->b, all),
                   real = {.undecided = found.undecided, .unwritten = found.unwritten};
    HR_EACH (i, &found.words)
        if (hr_is_real_word(pairing, &found.words.at[i]))
            HR_PUSH(contents->pool, &real.words, found.words.at[i]);
    if (found.words.count && !real.words.count && !real.unwritten)
        real = hr_search_counterword(contents, a, pairing->b, pairing->strictness);
    comparison->work += contents->work;
    return real;
}

hr_profile hr_spell_element(hr_pool *pool, const hr_contents *contents, const hr_name *name,
                            const hr_node *marker, const hr_pattern_list *word, size_t at,
                            const hr_profile *item)
{
    hr_profile element = {0};
    hr_nodes items = {0};
    hr_map names = {0};
    uint64_t size = 1;
    if (marker) {
        HR_PUSH(pool, &items, marker);
        hr_map_add(pool, &names, marker->name->hash);
    }
    HR_EACH (i, word) {
        const hr_item_class *letter = &contents->letters.at[word->at[i]->index];
        const hr_node *node = item && i == at ? item->node : letter->node;
        size_t height = item && i == at ? item->height : letter->height;
        size += node ? node->size : 0;
        if (!node || size > HR_MOST_GENERATED_NODES)
            return element;
        element.height = height >= element.height ? height + 1 : element.height;
        if (node->kind == HR_NODE_ATTRIBUTE && !hr_map_add(pool, &names, node->name->hash)) {
            if (!letter->many)
                return element;
            const char *local = hr_format(pool, "%s-%zu", node->name->local, names.count + i);
            node = hr_leaf_in(pool, HR_NODE_ATTRIBUTE, hr_name_new(pool, node->name->uri, local),
                              node->text, node->namespaces);
        }
        if (node->kind != HR_NODE_TEXT || *node->text)
            HR_PUSH(pool, &items, node);
    }
    if (!name && !items.count)
        return element;
    const hr_node *node = name ? hr_element(pool, name, items.at, items.count) : items.at[0];
    if (element.height < HR_MAX_TREE_DEPTH)
        element.node = node;
    return element;
}
