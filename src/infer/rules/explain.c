/* SPDX-License-Identifier: MIT */
/* From a misjudged element to the one value class, binding or shape that is at fault. */
#include "infer/rules/exam.h"
#include "infer/rules/irregular.h"
#include "value/value_quirk.h"
#include "xml/shrink.h"

struct inquiry {
    hr_exam *exam;
    hr_draft *draft;
    bool accepted;
};

static bool still_misjudged(void *user, const hr_node *element)
{
    const struct inquiry *inquiry = user;
    return hr_matcher_fits(inquiry->exam->matcher, element, inquiry->draft->index) !=
               inquiry->accepted &&
           hr_hole_accepts(inquiry->exam->learner, inquiry->draft->place, element) ==
               inquiry->accepted;
}

bool hr_site_is_for(const hr_site *site, const hr_node *item)
{
    if (item->kind == HR_NODE_TEXT)
        return site->kind == HR_VALUE;
    return site->kind == (item->kind == HR_NODE_ELEMENT ? HR_SYMBOL : HR_ATTRIBUTE) &&
           hr_name_class_has(&site->names, item->name->uri, item->name->local);
}

bool hr_site_takes(const hr_exam *exam, const hr_site *site, const hr_node *item)
{
    return site->kind == HR_SYMBOL
               ? hr_matcher_fits(exam->matcher, item, site->binding->target->index)
               : hr_value_has(site->binding->value, item->text);
}

/* Whether the two have the same bottom-up state, as far as this draft can tell. */
static bool same_state(void *user, const hr_node *item, const hr_node *letter)
{
    const struct inquiry *inquiry = user;
    HR_EACH (i, &inquiry->draft->sites) {
        const hr_site *site = &inquiry->draft->sites.at[i];
        if (hr_site_is_for(site, item) &&
            hr_site_takes(inquiry->exam, site, item) != hr_site_takes(inquiry->exam, site, letter))
            return false;
    }
    return true;
}

static void record(hr_exam *exam, hr_finding finding)
{
    finding.element = hr_node_copy(exam->results, finding.element);
    finding.item = finding.item ? hr_node_copy(exam->results, finding.item) : NULL;
    HR_PUSH(exam->results, &exam->findings, finding);
}

struct dispute {
    const hr_learner *learner;
    const hr_binding *binding;
    hr_pool *pool;
};

static bool places_differ(void *user, const hr_node *item)
{
    const struct dispute *dispute = user;
    const hr_draft *target = dispute->binding->target;
    return hr_hole_accepts(dispute->learner, &dispute->binding->place, item) !=
           hr_hole_accepts(dispute->learner, target->place,
                           hr_renamed(dispute->pool, item, target->name));
}

/* If the site misjudges the item in its own place, follows that up and returns true. */
static bool blame_site(const struct inquiry *inquiry, const hr_site *site, const hr_node *item)
{
    hr_exam *exam = inquiry->exam;
    const hr_hole *place = &site->binding->place;
    bool accepted = hr_hole_accepts(exam->learner, place, item);
    if (hr_site_takes(exam, site, item) == accepted)
        return false;
    if (exam->invents && site->kind != HR_SYMBOL &&
        hr_value_quirk(site->binding->value, item->text, strlen(item->text)))
        return true;
    hr_finding finding = {.kind = HR_FOUND_VALUE,
                          .draft = inquiry->draft,
                          .site = site,
                          .item = item,
                          .accepted = accepted};
    if (site->kind == HR_SYMBOL) {
        struct dispute dispute = {exam->learner, site->binding, exam->scratch};
        hr_draft *target = site->binding->target;
        if (!places_differ(&dispute, item)) {
            hr_explain(exam, target, hr_renamed(exam->scratch, item, target->name), accepted);
            return true;
        }
        finding.item = hr_shrink(exam->scratch, item, places_differ, &dispute);
        finding.kind = hr_tells_apart(exam->learner, exam->scratch, place, target, finding.item)
                           ? HR_FOUND_SPLIT
                           : HR_FOUND_LIMIT;
    }
    finding.element = hr_node_splice(exam->scratch, place->element, place->at, 1, item);
    record(exam, finding);
    return true;
}

/* Whether an item has a known name, but no known letter can stand for it. */
static bool has_new_variant(const hr_draft *draft, const hr_node *element)
{
    HR_EACH (i, element)
        if (hr_draft_slot(draft, element->items[i]) &&
            hr_draft_letter(draft, element->items[i]) == HR_NO_LETTER)
            return true;
    return false;
}

/* A name that a wildcard wrongly covers is excepted by getting a letter. Best if that letter is one
 * that the teacher accepts there, so this looks in the corpus for such an element. */
static bool show_exception(hr_exam *exam, hr_draft *draft, const hr_node *element)
{
    enum {
        CANDIDATES = 6
    };
    HR_EACH (at, element) {
        const hr_node *item = element->items[at];
        if (item->kind != HR_NODE_ELEMENT || hr_is_unknown(item->name) ||
            hr_draft_slot(draft, item))
            continue;
        hr_nodes instances = hr_archive_instances(exam->learner->corpus, item->name);
        for (size_t i = 0; i < instances.count && i < CANDIDATES; i++) {
            const hr_node *other = hr_node_splice(exam->scratch, element, at, 1, instances.at[i]);
            if (hr_hole_accepts(exam->learner, draft->place, other)) {
                other = hr_respell(exam->learner, draft, exam->scratch, other, true, NULL, NULL);
                record(exam, (hr_finding){.kind = HR_FOUND_WORD,
                                          .draft = draft,
                                          .element = other,
                                          .accepted = true});
                return true;
            }
        }
    }
    return false;
}

void hr_explain(hr_exam *exam, hr_draft *draft, const hr_node *element, bool accepted)
{
    struct inquiry inquiry = {exam, draft, accepted};
    element = hr_shrink(exam->scratch, element, still_misjudged, &inquiry);
    element = hr_anonymise(exam->learner, draft, exam->scratch, element, accepted);
    if (!accepted && show_exception(exam, draft, element))
        return;
    HR_EACH (at, element) {
        const hr_node *item = element->items[at];
        for (size_t i = 0; hr_draft_slot(draft, item) && i < draft->sites.count; i++)
            if (hr_site_is_for(&draft->sites.at[i], item) &&
                blame_site(&inquiry, &draft->sites.at[i], item))
                return;
    }
    element =
        hr_respell(exam->learner, draft, exam->scratch, element, accepted, same_state, &inquiry);
    hr_finding finding = {
        .kind = HR_FOUND_WORD, .draft = draft, .element = element, .accepted = accepted};
    if (!accepted &&
        ((draft->erratic && hr_is_tangle(exam->learner, exam->scratch, draft, element)) ||
         hr_is_about_identity(exam->learner, exam->scratch, draft->place, element)))
        finding.kind = HR_FOUND_LIMIT;
    else if (has_new_variant(draft, element) &&
             hr_find_comparison(exam->learner, draft, exam->scratch, element, &finding.comparison))
        finding.kind = HR_FOUND_BOUND;
    record(exam, finding);
}

bool hr_exam_check(hr_exam *exam, hr_draft *draft, const hr_node *element, hr_verdict verdict)
{
    if (verdict == HR_FAILED)
        return true;
    if (hr_matcher_fits(exam->matcher, element, draft->index) == (verdict == HR_ACCEPT)) {
        exam->passed++;
        return true;
    }
    hr_explain(exam, draft, element, verdict == HR_ACCEPT);
    return false;
}

bool hr_exam_ask(hr_exam *exam, hr_draft *draft, const hr_node *element)
{
    hr_verdict verdict;
    hr_hole_judge(exam->learner, draft->place, &element, 1, &verdict);
    return hr_exam_check(exam, draft, element, verdict);
}
