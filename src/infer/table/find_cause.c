/* SPDX-License-Identifier: MIT */
/* From a misjudged document to its cause: a wrong transition, something new to the vocabulary, a
 * class of values that is wrong, or something that the encoding cannot see. */
#include "infer/table/run.h"

#include "infer/table/documents.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <string.h>

enum {
    /* Past these, a field is taken to have rules beyond classes, and a teacher beyond tables. */
    MAX_MENDED_CLASSES = 12,
    MAX_EXCUSED = 40
};

static bool hypothesis_accepts(hr_table_run *run, hr_tree tree)
{
    return tree != HR_NO_TREE && hr_ta_output(run->hypothesis, hr_ta_run(&run->runner, tree));
}

bool hr_table_predict(hr_table_run *run, const hr_node *document)
{
    if (run->matcher)
        return hr_matcher_accepts_shape(run->matcher, document);
    hr_pool *pool = hr_pool_new(run->round);
    size_t mark = run->forest->layers.count;
    bool accepted =
        hypothesis_accepts(run, hr_table_encode(run->alphabet, run->forest, pool, document));
    hr_forest_cut(run->forest, mark);
    hr_pool_free(pool);
    return accepted;
}

typedef struct mistake {
    hr_table_run *run;
    bool accepted; /* by the teacher */
} mistake;

static bool is_still_misjudged(void *user, const hr_node *candidate)
{
    const mistake *self = user;
    hr_pool *pool = hr_pool_new(self->run->round);
    const hr_node *document = hr_table_plain(pool, candidate, true);
    hr_verdict verdict = HR_FAILED;
    if (hr_table_predict(self->run, document) != self->accepted)
        hr_vocabulary_ask(self->run->vocabulary, &document, 1, &verdict);
    hr_pool_free(pool);
    return verdict == (self->accepted ? HR_ACCEPT : HR_REJECT);
}

static void add_caveat(hr_table_run *run, const hr_node *accepted, const hr_node *rejected)
{
    const char *path = hr_table_difference_path(run->pool, accepted, rejected);
    HR_EACH (i, &run->caveats)
        if (strcmp(run->caveats.at[i].place, path) == 0)
            return;
    HR_PUSH(run->pool, &run->caveats,
            (hr_caveat){.place = path,
                        .accepted = hr_xml_string(run->pool, accepted),
                        .rejected = hr_xml_string(run->pool, rejected)});
}

/* Learns from two documents that differ in one value, though the table takes both for one letter.
 */
static void mend_class(hr_table_run *run, const hr_node *accepted, const hr_node *rejected,
                       size_t index)
{
    hr_vocabulary *vocabulary = run->vocabulary;
    const hr_table_value *good = &hr_vocabulary_values(vocabulary, run->round, accepted).at[index];
    const hr_table_value *bad = &hr_vocabulary_values(vocabulary, run->round, rejected).at[index];
    if (good->field->classes.count < MAX_MENDED_CLASSES)
        hr_vocabulary_learn_class(vocabulary, accepted, good, bad->leaf->text);
    if (!hr_table_is_stale(run))
        add_caveat(run, accepted, rejected);
}

/* The teacher tells the document from `twin`, which has the same tree. */
static void blame_encoding(hr_table_run *run, const hr_node *document, bool accepted,
                           const hr_node *twin)
{
    hr_table_values values = hr_vocabulary_values(run->vocabulary, run->round, document);
    HR_EACH (i, &values) {
        const hr_table_value *value = &values.at[i];
        uint32_t letter = hr_table_letter_of(value->field, value->leaf->text);
        const char *example = value->field->letters.at[letter].example;
        if (strcmp(example, value->leaf->text) == 0)
            continue;
        hr_preorder preorder = hr_preorder_of(run->round, document);
        const hr_node *next = hr_table_retext(run->round, &preorder, value->position, example);
        if (hr_vocabulary_accepts(run->vocabulary, next) != accepted) {
            mend_class(run, accepted ? document : next, accepted ? next : document, i);
            return;
        }
        document = next;
    }
    if (!twin)
        return;
    if (run->encoding == &hr_unordered_encoding)
        hr_table_refuse_pair(run, accepted ? document : twin, accepted ? twin : document);
    add_caveat(run, accepted ? document : twin, accepted ? twin : document);
}

/* The automaton is right, but the rules know some letter only by its example. */
static void learn_missing_classes(hr_table_run *run, const hr_node *document)
{
    hr_table_values values = hr_vocabulary_values(run->vocabulary, run->round, document);
    for (size_t i = 0; i < values.count && !hr_table_is_stale(run); i++)
        if (values.at[i].field->classes.count < MAX_MENDED_CLASSES)
            hr_vocabulary_learn_letter(run->vocabulary, &values.at[i]);
}

static void note_values(hr_table_run *run, const hr_node *document)
{
    hr_table_values values = hr_vocabulary_values(run->vocabulary, run->round, document);
    HR_EACH (i, &values)
        if (values.at[i].field)
            hr_vocabulary_note_value(run->vocabulary, values.at[i].field, values.at[i].leaf->text);
}

static void find_cause(hr_table_run *run, const hr_node *document, bool accepted)
{
    hr_tree tree = hr_table_encode(run->alphabet, run->forest, run->round, document);
    if (tree == HR_NO_TREE)
        return;
    const hr_node *twin = hr_table_decode(run->alphabet, run->forest, run->round, tree);
    if (accepted != (twin && hr_vocabulary_accepts(run->vocabulary, twin)))
        blame_encoding(run, document, accepted, twin);
    else if (accepted != hypothesis_accepts(run, tree))
        run->counterexample = document;
    else if (accepted)
        learn_missing_classes(run, document);
}

static void analyse_plain(hr_table_run *run, const hr_node *document, bool accepted)
{
    document = hr_shrink(run->round, document, is_still_misjudged, &(mistake){run, accepted});
    document = hr_node_copy(run->pool, hr_table_plain(run->round, document, true));
    if (hr_map_find(&run->excused, document->hash))
        return;
    if (hr_logs(run->job->context, HR_LOG_TRACE))
        hr_log(run->job->context, HR_LOG_TRACE, "the teacher %s %s",
               accepted ? "accepts" : "rejects", hr_xml_string(run->round, document));
    if (accepted) {
        hr_vocabulary_absorb(run->vocabulary, &document, 1);
        hr_table_check_symmetry(run, document);
    } else {
        note_values(run, document);
    }
    if (!hr_table_is_stale(run))
        find_cause(run, document, accepted);
    if (hr_table_is_refuted(run))
        HR_PUSH(run->pool, &run->known, (hr_table_known){document, document, accepted, HR_NO_TREE});
    else
        hr_map_add(run->pool, &run->excused, document->hash);
}

static void analyse_mistake(hr_table_run *run, const hr_node *document, bool accepted)
{
    const hr_node *plain = hr_table_plain(run->round, document, true);
    if (hr_vocabulary_accepts(run->vocabulary, plain) != accepted)
        add_caveat(run, accepted ? document : plain, accepted ? plain : document);
    else if (hr_table_predict(run, plain) != accepted)
        analyse_plain(run, plain, accepted);
    if (!hr_table_is_refuted(run))
        hr_map_add(run->pool, &run->excused, document->hash);
}

/* Once the attempt is lost anyway, the next one had better start with all that is in sight. */
static void harvest(hr_table_run *run, const hr_node *document)
{
    uint64_t before = run->vocabulary->version;
    document = hr_node_copy(run->pool, hr_table_plain(run->round, document, false));
    if (!hr_vocabulary_accepts(run->vocabulary, document))
        return;
    hr_vocabulary_absorb(run->vocabulary, &document, 1);
    if (run->vocabulary->version != before)
        HR_PUSH(run->pool, &run->known, (hr_table_known){document, document, true, HR_NO_TREE});
}

size_t hr_table_examine(hr_table_run *run, const hr_node *const *documents, size_t count)
{
    hr_verdict *verdicts = HR_ARRAY(run->round, hr_verdict, count);
    hr_vocabulary_ask(run->vocabulary, documents, count, verdicts);
    size_t passed = 0;
    for (size_t i = 0; i < count && !run->counterexample; i++) {
        bool accepted = verdicts[i] == HR_ACCEPT;
        if (verdicts[i] == HR_FAILED || hr_map_find(&run->excused, documents[i]->hash))
            continue;
        if (hr_table_predict(run, documents[i]) == accepted)
            passed++;
        else if (hr_table_is_stale(run) && accepted)
            harvest(run, documents[i]);
        else if (!hr_table_is_stale(run) && (run->excused.count < MAX_EXCUSED || !run->matcher))
            analyse_mistake(run, documents[i], accepted);
    }
    return passed;
}
