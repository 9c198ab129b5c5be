/* SPDX-License-Identifier: MIT */
/* Running a model on the transcript. */
#include "base/hash.h"
#include "infer/job/corpus_index.h"
#include "infer/verdicts/verdicts.h"
#include "model/rewrite.h"
#include "teacher/transcript.h"
#include "value/value_quirk.h"
#include "xml/reread.h"

#include <string.h>

enum {
    MOST_KEPT = 4000 /* of each verdict */
};

/* One fault spoils many documents. So many are kept of those with the same names, by verdict. */
static const size_t most_alike[] = {4, 64};

struct share {
    const hr_job *job;
    const hr_model *model;
    hr_pool *pool, *kept, *scratch;
    hr_matcher *matcher; /* made for the first document */
    hr_nodes wrong[2];   /* by the teacher's verdict */
    const hr_node *odd[2];
    hr_map limits; /* by likeness: the largest size that can still be kept */
    size_t pruned; /* how many were kept last time */
    bool more;
    hr_map classes; /* hr_values, by hr_value_key; made for the first disagreement */
};

static void index_classes(struct share *share)
{
    const hr_model *model = share->model;
    HR_EACH (i, &model->rules) {
        const hr_rule *rule = &model->rules.at[i];
        hr_pattern_list texts = hr_pattern_distinct(share->scratch, rule->content, HR_VALUE);
        hr_pattern_list own = hr_pattern_distinct(share->scratch, rule->content, HR_ATTRIBUTE);
        HR_EACH (j, &texts)
            hr_file_value(share->pool, &share->classes, hr_value_key(rule->names.name, NULL),
                          model->values.at[texts.at[j]->index]);
        HR_EACH (j, &own) {
            const hr_attribute *attribute = &model->attributes.at[own.at[j]->index];
            if (attribute->names.name)
                hr_file_value(share->pool, &share->classes,
                              hr_value_key(rule->names.name, attribute->names.name),
                              model->values.at[attribute->value]);
        }
    }
}

static bool has_quirk(const struct share *share, const hr_node *element)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        const hr_values *classes =
            item->text ? hr_map_get(&share->classes, hr_value_key(element->name, item->name))
                       : NULL;
        for (size_t j = 0; classes && j < classes->count; j++)
            if (hr_value_quirk(classes->at[j], item->text, strlen(item->text)))
                return true;
        if (has_quirk(share, item))
            return true;
    }
    return false;
}

static void keep_smaller(hr_pool *pool, const hr_node **kept, const hr_node *root)
{
    if (root && (!*kept || hr_compare_nodes((const void *)&root, (const void *)kept) < 0))
        *kept = hr_node_copy(pool, root);
}

static void add_names(const hr_node *element, uint64_t filter[4])
{
    HR_EACH (i, element) {
        uint64_t key = hr_value_key(element->name, element->items[i]->name);
        filter[key >> 62] |= (uint64_t)1 << key % 64;
        add_names(element->items[i], filter);
    }
}

/* Equal for documents with the same verdict and the same names in the same parents. */
static uint64_t likeness_of(const hr_node *root, bool accepted)
{
    uint64_t filter[4] = {0}, hash = hr_hash_mix(root->name->hash, accepted);
    add_names(root, filter);
    for (size_t i = 0; i < HR_COUNT(filter); i++)
        hash = hr_hash_mix(hash, filter[i]);
    return hash;
}

/* Keeps the smallest of each likeness, as copies in `pool`. Returns whether there were too many. */
static bool keep_smallest(hr_pool *pool, hr_nodes *documents, bool accepted, hr_map *limits)
{
    hr_nodes kept = {0};
    hr_map counts = {0};
    bool more = false;
    hr_nodes_sort(documents);
    for (size_t i = 0; i < documents->count && !more; i++) {
        uint64_t likeness = likeness_of(documents->at[i], accepted);
        uint64_t count = ++hr_map_slot(pool, &counts, likeness)->number;
        if (count == most_alike[accepted])
            hr_map_slot(pool, limits, likeness)->number = documents->at[i]->size;
        if (count <= most_alike[accepted] && !(more = kept.count == MOST_KEPT))
            HR_PUSH(pool, &kept, hr_node_copy(pool, documents->at[i]));
    }
    *documents = kept;
    return more;
}

static bool is_misjudged(const struct share *share, const hr_node *root, bool accepted)
{
    return root && hr_may_be_root(&share->job->roots, root->name) &&
           hr_matcher_accepts(share->matcher, root) != accepted;
}

/* Whether a name may not be what a model that has, or lacks, `literal` names would read. */
static bool reads_otherwise(const hr_node *node, bool literal)
{
    const hr_name *name = node->name;
    bool otherwise =
        name && (literal ? *name->uri != '\0'
                         : strchr(name->local, ':') || strcmp(name->local, "xmlns") == 0);
    for (size_t i = 0; !otherwise && i < node->count; i++)
        otherwise = reads_otherwise(node->items[i], literal);
    return otherwise;
}

static void replay_one(void *user, const hr_node *root, bool accepted)
{
    struct share *share = user;
    if (!share->matcher)
        share->matcher = hr_matcher_new(share->pool, share->model);
    if (!is_misjudged(share, root, accepted))
        return;
    /* What counts is the text that the teacher saw, read as `check` would read it. */
    hr_pool_clear(share->scratch);
    if (reads_otherwise(root, share->model->literal_names)) {
        root = hr_xml_reread(share->scratch, root, share->model->literal_names);
        if (!is_misjudged(share, root, accepted))
            return;
    }
    if (!share->classes.count)
        index_classes(share);
    if (has_quirk(share, root)) {
        keep_smaller(share->pool, &share->odd[accepted], root);
        return;
    }
    const hr_slot *limit = hr_map_find(&share->limits, likeness_of(root, accepted));
    if (limit && root->size > limit->number)
        return;
    HR_PUSH(share->kept, &share->wrong[accepted], hr_node_copy(share->kept, root));
    size_t count = share->wrong[0].count + share->wrong[1].count;
    if (count > 2 * share->pruned + 64) {
        hr_pool *smaller = hr_pool_new(share->pool);
        share->limits = (hr_map){0};
        for (size_t verdict = 0; verdict < 2; verdict++)
            share->more |= keep_smallest(smaller, &share->wrong[verdict], verdict, &share->limits);
        share->pruned = share->wrong[0].count + share->wrong[1].count;
        hr_pool_free(share->kept);
        share->kept = smaller;
    }
}

static void replay_share(void *user, size_t index)
{
    struct share *share = (struct share *)user + index;
    hr_transcript_read(share->job->oracle, index, HR_REPLAY_SHARES, replay_one, share);
}

hr_disagreements hr_replay_verdicts(const hr_job *job, hr_pool *pool, const hr_model *model)
{
    hr_pool *scratch = hr_pool_new(NULL);
    struct share shares[HR_REPLAY_SHARES];
    for (size_t i = 0; i < HR_COUNT(shares); i++) {
        hr_pool *own = hr_pool_new(scratch);
        shares[i] = (struct share){.job = job, .model = model, .pool = own};
        shares[i].kept = hr_pool_new(own);
        shares[i].scratch = hr_pool_new(own);
    }
    hr_oracle_run(job->oracle, HR_COUNT(shares), replay_share, shares);
    hr_disagreements found = {0};
    for (size_t verdict = 0; verdict < 2; verdict++) {
        hr_nodes *all = verdict ? &found.accepted : &found.rejected;
        for (size_t i = 0; i < HR_COUNT(shares); i++) {
            found.more |= shares[i].more;
            keep_smaller(pool, &found.odd[verdict], shares[i].odd[verdict]);
            HR_EACH (j, &shares[i].wrong[verdict])
                HR_PUSH(scratch, all, shares[i].wrong[verdict].at[j]);
        }
        found.more |= keep_smallest(pool, all, verdict, &(hr_map){0});
    }
    hr_pool_free(scratch);
    return found;
}

void hr_hold_to_verdicts(hr_job *job)
{
    hr_model *model = job->model;
    hr_pool *pool = hr_pool_new(NULL);
    hr_disagreements found = hr_replay_verdicts(job, pool, model);
    hr_name_disagreements(job, model->pool, model, &found,
                          "the model rejects a document that the teacher accepts", &model->caveats);
    hr_disagreements odd = {.accepted = {&found.odd[1], found.odd[1] != NULL, 1},
                            .rejected = {&found.odd[0], found.odd[0] && !found.odd[1], 1}};
    size_t known = model->caveats.count;
    hr_name_disagreements(job, model->pool, model, &odd, NULL, &model->caveats);
    if (model->caveats.count > known)
        model->caveats.at[known].what =
            "the validator reads a corner of a datatype in its own way, "
            "here and wherever else it has that type";
    if (found.more)
        hr_model_add_caveat(
            model, &model->caveats,
            &(hr_caveat){.place = "/",
                         .what =
                             "model and teacher differ on too many documents to name each place"});
    hr_pool_free(pool);
}
