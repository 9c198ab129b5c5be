/* SPDX-License-Identifier: MIT */
/* From a misjudged document to a change of the model.
 *
 * Each child is put into the smallest surroundings of each rule that it might match, and the search
 * goes on in the first that is misjudged there too. Where it ends, the fault is in the element's
 * own values or in its content, and each of those is tried by itself. */
#include "infer/reference/conformance.h"
#include "model/rewrite.h"
#include "value/value_quirk.h"
#include "xml/shrink.h"
#include "xml/write.h"

#include <string.h>

enum {
    MOST_ANALYSES = 400, /* that change nothing, in one round */
    MOST_REVISIONS = 3,  /* of one class, and failed ones of one content */
    MOST_CONTENT_REVISIONS = 12,
    SOUND_TRIES = 8
};

struct analysis {
    hr_conformance *self;
    hr_pool *pool;
    hr_finding finding;
    const hr_node *element;
    bool whole; /* the element is the document, whose keys must not be mended */
};

typedef enum outcome {
    NOT_THIS,
    LEFT,
    CHANGED
} outcome;

static const hr_node *surround(const struct analysis *analysis, hr_pool *pool, size_t rule,
                               const hr_node *element)
{
    return hr_test_document(analysis->self->generator, pool, rule, element, NULL);
}

/* Whether the document is misjudged in the same way. */
static bool shows_fault(const struct analysis *analysis, const hr_node *document)
{
    hr_conformance *self = analysis->self;
    return hr_matcher_accepts(self->generator->matcher, document) != analysis->finding.accepted &&
           hr_conformance_misjudges(self, document);
}

/* Whether the teacher accepts anything in the rule's surroundings. */
static bool is_sound(const struct analysis *analysis, size_t rule)
{
    hr_generator *generator = analysis->self->generator;
    hr_random random = {rule, 0};
    for (size_t i = 0; i < SOUND_TRIES; i++) {
        const hr_node *element = i ? hr_random_element(generator, analysis->pool, rule, &random)
                                   : hr_smallest_element(generator, rule);
        if (hr_oracle_accepts(analysis->self->job->oracle,
                              surround(analysis, analysis->pool, rule, element)))
            return true;
    }
    return false;
}

static bool may_be(const struct analysis *analysis, const hr_node *node, size_t rule)
{
    return node->kind == HR_NODE_ELEMENT && analysis->self->generator->rules[rule].reached &&
           hr_name_class_has(&analysis->self->model->rules.at[rule].names, node->name->uri,
                             node->name->local);
}

static bool descend(struct analysis *analysis)
{
    hr_conformance *self = analysis->self;
    hr_pattern_list rules = hr_pattern_distinct(
        analysis->pool, hr_subject_pattern(self, analysis->finding.subject), HR_SYMBOL);
    hr_map tried = {0};
    HR_EACH (i, analysis->element) {
        const hr_node *child = analysis->element->items[i];
        if (!hr_map_add(analysis->pool, &tried, child->hash))
            continue;
        HR_EACH (j, &rules) {
            size_t rule = rules.at[j]->index;
            const hr_node *document = may_be(analysis, child, rule)
                                          ? surround(analysis, analysis->pool, rule, child)
                                          : NULL;
            if (document && shows_fault(analysis, document) &&
                (analysis->finding.accepted || is_sound(analysis, rule))) {
                analysis->finding.subject = hr_subject_of(self, rule, child);
                analysis->finding.document = document;
                analysis->element = child;
                analysis->whole = false;
                return true;
            }
        }
    }
    return false;
}

static const hr_node *document_with(const struct analysis *analysis, hr_pool *pool,
                                    const hr_node *element)
{
    return analysis->whole ? element
                           : surround(analysis, pool, analysis->finding.subject.rule, element);
}

static bool still_shows(void *user, const hr_node *element)
{
    hr_pool *pool = hr_pool_new(NULL);
    const struct analysis *analysis = user;
    const hr_node *document = document_with(analysis, pool, element);
    bool shows = hr_keeps_declarations(analysis->self->generator, pool, analysis->finding.document,
                                       document) &&
                 shows_fault(analysis, document);
    hr_pool_free(pool);
    return shows;
}

static void locate(struct analysis *analysis)
{
    do {
        while (descend(analysis))
            continue;
        analysis->element = hr_shrink(analysis->pool, analysis->element, still_shows, analysis);
        analysis->finding.subject =
            hr_subject_of(analysis->self, analysis->finding.subject.rule, analysis->element);
    } while (descend(analysis));
    analysis->finding.document = document_with(analysis, analysis->pool, analysis->element);
}

/* Counts one more revision of that kind, and returns how many there were before. */
static uint64_t count_revision(const struct analysis *analysis, bool failed)
{
    hr_conformance *self = analysis->self;
    uint64_t key = hr_subject_key(analysis->finding.subject, analysis->finding.leaf);
    return hr_map_slot(self->pool, &self->revisions, key + failed)->number++;
}

/* The class that was learned at one site, for all at which the validator departs on that text. */
struct spreading {
    const hr_value *value;
    const char *text;
    bool accepted;
};

static const hr_value *spread(void *user, const hr_value_site *site)
{
    const struct spreading *spreading = user;
    if (hr_value_site_allows(site, spreading->text, !spreading->accepted) != spreading->accepted)
        return NULL;
    hr_pool *pool = hr_pool_new(NULL);
    hr_note_departure(site->conformance,
                      &(hr_finding){site->subject, site->leaf,
                                    hr_value_site_document(site, pool, spreading->text),
                                    spreading->accepted},
                      spreading->accepted ? "accepts more values than the schema states"
                                          : "refuses some values that the schema allows",
                      NULL);
    hr_pool_free(pool);
    return spreading->value;
}

static outcome revise_value(struct analysis *analysis, const hr_pattern *leaf, const char *text,
                            bool given)
{
    hr_conformance *self = analysis->self;
    hr_finding *finding = &analysis->finding;
    hr_route route = {0};
    if (!hr_leaf_is_testable(self->generator, leaf) ||
        !hr_route_to(&self->generator->costing, analysis->pool,
                     hr_subject_pattern(self, finding->subject), leaf, &route))
        return NOT_THIS;
    hr_value_site site = hr_value_site_new(self, analysis->pool, finding->subject, leaf, &route);
    const hr_node *document = hr_value_site_document(&site, analysis->pool, text);
    const char *member = hr_value_accepts(site.value, text, strlen(text)) != finding->accepted &&
                                 shows_fault(analysis, document)
                             ? hr_value_site_member(&site)
                             : NULL;
    if (!member)
        return NOT_THIS;
    finding->leaf = leaf;
    finding->document = document;
    const hr_value *declared = hr_value_declared(site.value);
    if (!given && hr_value_quirk(declared, text, strlen(text)))
        return LEFT;
    bool exact = false, revised = count_revision(analysis, false) < MOST_REVISIONS;
    const hr_value *value = revised ? hr_relearn_value(&site, member, text, &exact)
                            : given ? hr_value_toggled(analysis->pool, site.value, text)
                                    : NULL;
    struct spreading spreading = {value, text, finding->accepted};
    bool changed =
        value && hr_survey_sites(self, &(hr_site_survey){spread, &spreading, site.value});
    if (!exact || !changed)
        hr_note_doubt(self, finding, "the validator has other values here than the schema states");
    return changed ? CHANGED : LEFT;
}

static outcome revise_values(struct analysis *analysis, bool given)
{
    const hr_model *model = analysis->self->model;
    const hr_node *element = analysis->element;
    const hr_pattern *content = hr_subject_pattern(analysis->self, analysis->finding.subject);
    hr_pattern_list attributes = hr_pattern_distinct(analysis->pool, content, HR_ATTRIBUTE);
    hr_pattern_list texts = hr_pattern_distinct(analysis->pool, content, HR_VALUE);
    outcome result = NOT_THIS;
    for (size_t i = 0; i < element->attributes; i++) {
        const hr_node *item = element->items[i];
        for (size_t j = 0; j < attributes.count && result == NOT_THIS; j++)
            if (hr_name_class_has(&model->attributes.at[attributes.at[j]->index].names,
                                  item->name->uri, item->name->local))
                result = revise_value(analysis, attributes.at[j], item->text, given);
    }
    for (size_t i = 0; i < texts.count && result == NOT_THIS && !hr_node_has_elements(element); i++)
        result = revise_value(analysis, texts.at[i], hr_node_text(analysis->pool, element), given);
    return result;
}

static outcome revise_content(struct analysis *analysis, bool given)
{
    hr_conformance *self = analysis->self;
    const hr_finding *finding = &analysis->finding;
    const hr_slot *failures =
        hr_map_find(&self->revisions, hr_subject_key(finding->subject, NULL) + true);
    bool hopeful = (given || !failures || failures->number < MOST_REVISIONS) &&
                   count_revision(analysis, false) < MOST_CONTENT_REVISIONS;
    const hr_pattern *content =
        hopeful ? hr_relearn_content(self, finding->subject, analysis->element) : NULL;
    if (!content) {
        count_revision(analysis, true);
        self->untrusted |= given;
        hr_note_doubt(self, finding, "the validator allows other content here than the schema");
        return LEFT;
    }
    hr_note_departure(self, finding,
                      finding->accepted ? "accepts more content than the schema states"
                                        : "refuses some content that the schema allows",
                      NULL);
    hr_subject_set_pattern(self, finding->subject, content);
    return CHANGED;
}

static bool breaks_only_keys(const hr_conformance *self, const hr_finding *finding)
{
    return finding->accepted &&
           hr_matcher_accepts_shape(self->generator->matcher, finding->document);
}

static size_t root_rule(const struct analysis *analysis)
{
    hr_conformance *self = analysis->self;
    hr_pattern_list roots = hr_pattern_distinct(analysis->pool, self->model->start, HR_SYMBOL);
    size_t found = HR_NO_RULE;
    HR_EACH (i, &roots)
        if (may_be(analysis, analysis->element, roots.at[i]->index) &&
            (found == HR_NO_RULE ||
             hr_matcher_fits(self->generator->matcher, analysis->element, roots.at[i]->index)))
            found = roots.at[i]->index;
    return found;
}

static bool is_sample(const hr_job *job, const hr_node *document)
{
    HR_EACH (i, &job->accepted)
        if (job->accepted.at[i]->hash == document->hash)
            return true;
    return false;
}

static outcome analyse(hr_conformance *self, hr_pool *pool, const hr_node *document)
{
    bool given = is_sample(self->job, document);
    struct analysis analysis = {
        self,
        pool,
        {{HR_NO_RULE, NULL}, NULL, document, hr_oracle_accepts(self->job->oracle, document)},
        document,
        true};
    size_t rule = root_rule(&analysis);
    if (rule == HR_NO_RULE) {
        /* The teacher may know more roots than the user has asked for. */
        self->untrusted |= given;
        return LEFT;
    }
    analysis.finding.subject = hr_subject_of(self, rule, document);
    locate(&analysis);
    if (hr_logs(self->job->context, HR_LOG_TRACE))
        hr_log(self->job->context, HR_LOG_TRACE, "counterexample at %s: the teacher %s %s",
               hr_rule_path(self->generator, pool, analysis.finding.subject.rule),
               analysis.finding.accepted ? "accepts" : "rejects",
               hr_xml_string(pool, analysis.element));
    if (breaks_only_keys(self, &analysis.finding))
        return hr_revise_keys(self, &analysis.finding, given) ? CHANGED : LEFT;
    outcome result = revise_values(&analysis, given);
    if (result == NOT_THIS && hr_has_padded_key(self, pool, analysis.finding.document))
        return hr_revise_keys(self, &analysis.finding, given) ? CHANGED : LEFT;
    return result == NOT_THIS ? revise_content(&analysis, given) : result;
}

size_t hr_conformance_refine(hr_conformance *self)
{
    hr_pool *pool = hr_pool_new(NULL);
    size_t changes = 0, left = 0;
    hr_nodes_sort(&self->misjudged);
    HR_EACH (i, &self->misjudged) {
        const hr_node *document = self->misjudged.at[i];
        while ((left < MOST_ANALYSES || is_sample(self->job, document)) &&
               hr_conformance_misjudges(self, document)) {
            hr_pool_clear(pool);
            if (analyse(self, pool, document) != CHANGED) {
                left++;
                break;
            }
            changes++;
            hr_conformance_refresh(self);
        }
    }
    self->misjudged.count = 0;
    hr_pool_free(pool);
    return changes;
}
