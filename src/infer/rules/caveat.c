/* SPDX-License-Identifier: MIT */
/* Telling the user what the learner found, and what it could not express. */
#include "infer/rules/exam.h"
#include "xml/write.h"

#include <string.h>

static void add_path(hr_text *out, const hr_hole *place)
{
    if (!place)
        return;
    const hr_name *name = place->element->items[place->at]->name;
    add_path(out, place->outer);
    hr_text_printf(out, "/%s", hr_is_unknown(name) ? "*" : name->local);
}

static const char *path_of(hr_pool *pool, const hr_draft *draft)
{
    hr_text path = {.pool = pool};
    add_path(&path, draft->place);
    return draft->place ? hr_text_string(&path) : "/";
}

void hr_trace_finding(const hr_learner *learner, const hr_finding *finding, bool mended)
{
    static const char *const faults[] = {"content", "not regular", "a comparison", "value class",
                                         "choice of rule"};
    if (!hr_logs(learner->job->context, HR_LOG_TRACE))
        return;
    hr_pool *pool = hr_pool_new(NULL);
    hr_log(learner->job->context, HR_LOG_TRACE, "counterexample at %s (%s%s): the teacher %s %s",
           path_of(pool, finding->draft), faults[finding->kind], mended ? "" : ", left as it is",
           finding->accepted ? "accepts" : "rejects", hr_xml_string(pool, finding->element));
    hr_pool_free(pool);
}

/* Appends the elements that differ from this one by one item, at any depth: replaced by another
 * that the corpus or the draft has, dropped, or repeated. */
static void add_neighbours(const hr_learner *learner, const hr_draft *draft, hr_pool *pool,
                           const hr_node *element, hr_nodes *out)
{
    enum {
        CHOICES = 3,
        ENOUGH = 120
    };
    for (size_t at = element->count; at-- > 0 && out->count < ENOUGH;) {
        const hr_node *item = element->items[at];
        const hr_slot_info *slot = draft ? hr_draft_slot(draft, item) : NULL;
        hr_nodes others = {0};
        for (size_t i = 0; slot && i < slot->letters.count && i < CHOICES; i++)
            HR_PUSH(pool, &others, draft->alphabet.at[slot->letters.at[i]].node);
        hr_strings seen =
            hr_archive_strings(learner->corpus, hr_value_key(element->name, item->name));
        for (size_t i = 0; item->text && i < seen.count && i < CHOICES; i++)
            HR_PUSH(pool, &others, hr_revalued(pool, item, seen.at[i]));
        if (item->kind == HR_NODE_ELEMENT)
            add_neighbours(learner, NULL, pool, item, &others);
        HR_PUSH(pool, &others, NULL);
        HR_EACH (i, &others)
            HR_PUSH(pool, out, hr_node_splice(pool, element, at, 1, others.at[i]));
        if (item->kind == HR_NODE_ELEMENT)
            HR_PUSH(pool, out, hr_node_splice(pool, element, at, 0, item));
    }
}

void hr_add_caveat(hr_learner *learner, const hr_draft *draft, const hr_node *accepted,
                   const hr_node *rejected)
{
    hr_pool *pool = learner->pool;
    const char *place = path_of(pool, draft);
    HR_EACH (i, &learner->caveats)
        if (strcmp(learner->caveats.at[i].place, place) == 0)
            return;
    HR_PUSH(
        pool, &learner->caveats,
        (hr_caveat){
            .place = place,
            .accepted = hr_xml_string(pool, hr_hole_fill(learner, pool, draft->place, accepted)),
            .rejected = hr_xml_string(pool, hr_hole_fill(learner, pool, draft->place, rejected))});
}

/* The teacher sees a repaired document, and a repair that adds a key can itself break the rules. */
static bool is_misjudged(const hr_learner *learner, hr_pool *pool, const hr_draft *draft,
                         const hr_node *element)
{
    const hr_node *document = hr_hole_fill(learner, pool, draft->place, element);
    return document && hr_matcher_accepts_shape(hr_matcher_new(pool, learner->model), document) !=
                           hr_hole_accepts(learner, draft->place, element);
}

void hr_note_caveat(hr_learner *learner, hr_draft *draft, const hr_node *element)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_nodes neighbours = {0};
    if (!draft->has_caveat && is_misjudged(learner, pool, draft, element)) {
        add_neighbours(learner, draft, pool, element, &neighbours);
        HR_EACH (i, &draft->evidence)
            HR_PUSH(pool, &neighbours, hr_draft_element(draft, pool, &draft->evidence.at[i], NULL));
    }
    for (size_t i = 0; !draft->has_caveat && i < neighbours.count; i++) {
        const hr_node *other = neighbours.at[i];
        bool accepted = hr_hole_accepts(learner, draft->place, element);
        draft->has_caveat = hr_hole_fill(learner, pool, draft->place, other) &&
                            hr_hole_accepts(learner, draft->place, other) != accepted;
        if (draft->has_caveat)
            hr_add_caveat(learner, draft, accepted ? element : other, accepted ? other : element);
    }
    hr_pool_free(pool);
}
