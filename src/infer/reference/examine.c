/* SPDX-License-Identifier: MIT */
/* Putting tests to the teacher.
 *
 * A validator that backtracks can take a million times as long to reject some content as to accept
 * it. Nothing but a clock shows that, so this is the one place where a clock decides anything: a
 * content on which a fast teacher has once stalled gets no more invalid tests. The clock counts
 * processor time, which a busy machine does not change. */
#include "infer/reference/conformance.h"
#include "model/rewrite.h"
#include "testgen/identity.h"

#include <string.h>
#include <time.h>

#define SHARED_CHILDREN 8
#define STALL_SECONDS 0.2
#define SECONDS_PER_NODE 0.001

static double processor_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The first rule with the element's name, or HR_NO_RULE. Sets `fits` if any of them matches it. */
static size_t rule_named(hr_conformance *self, const hr_node *element, bool *fits)
{
    size_t first = HR_NO_RULE;
    for (size_t i = 0; i < self->model->rules.count && !*fits; i++) {
        if (self->generator->rules[i].reached &&
            self->generator->rules[i].name->hash == element->name->hash) {
            first = first == HR_NO_RULE ? i : first;
            *fits = hr_matcher_fits(self->generator->matcher, element, i);
        }
    }
    return first;
}

/* The rule, by name alone, of the innermost element that is invalid; or HR_NO_RULE. */
static size_t faulty_rule(hr_conformance *self, const hr_node *element)
{
    bool fits = false;
    size_t rule = rule_named(self, element, &fits);
    for (size_t i = element->attributes; !fits && i < element->count; i++) {
        size_t inner = element->items[i]->kind == HR_NODE_ELEMENT
                           ? faulty_rule(self, element->items[i])
                           : HR_NO_RULE;
        if (inner != HR_NO_RULE)
            return inner;
    }
    return fits ? HR_NO_RULE : rule;
}

static void note_stall(hr_conformance *self, const hr_pattern *content)
{
    hr_pattern_list children = hr_pattern_distinct(self->pool, content, HR_SYMBOL);
    hr_map_add(self->pool, &self->stalling, content->id);
    HR_EACH (i, &children)
        hr_map_add(self->pool, &self->stalling, children.at[i]->id);
}

/* The cause is most often a group, which other contents have too. */
static bool would_stall(hr_conformance *self, const hr_pattern *content)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_pattern_list children = hr_pattern_distinct(pool, content, HR_SYMBOL);
    size_t shared = 0;
    HR_EACH (i, &children)
        shared += hr_map_find(&self->stalling, children.at[i]->id) != NULL;
    hr_pool_free(pool);
    return shared >= SHARED_CHILDREN || hr_map_find(&self->stalling, content->id);
}

static hr_verdict ask_warily(hr_conformance *self, const hr_node *document)
{
    hr_rule *rules = self->model->rules.at;
    size_t rule = self->stalling.count ? faulty_rule(self, document) : HR_NO_RULE;
    hr_verdict verdict = HR_FAILED;
    if (rule == HR_NO_RULE || !would_stall(self, rules[rule].content)) {
        double started = processor_seconds();
        hr_oracle_ask(self->job->oracle, &document, 1, &verdict);
        if (processor_seconds() - started < STALL_SECONDS + SECONDS_PER_NODE * document->size)
            return verdict;
        if ((rule = faulty_rule(self, document)) != HR_NO_RULE)
            note_stall(self, rules[rule].content);
    }
    if (rule != HR_NO_RULE)
        rules[rule].support = HR_SUPPORT_WEAK;
    return verdict;
}

static void compare(hr_conformance *self, const hr_node *document, bool valid, hr_verdict verdict)
{
    if (verdict == (valid ? HR_ACCEPT : HR_REJECT))
        self->passed++;
    else if (verdict != HR_FAILED)
        HR_PUSH(self->pool, &self->misjudged, hr_node_copy(self->pool, document));
}

/* The parser objects to such a document, and what a validator then makes of it is chance. */
static bool repeats_xml_id(hr_pool *pool, const hr_node *element, hr_map *seen)
{
    HR_EACH (i, element) {
        const hr_node *item = element->items[i];
        if (item->kind == HR_NODE_ATTRIBUTE && strcmp(item->name->local, "id") == 0 &&
                    strcmp(item->name->uri, HR_XML_URI) == 0
                ? !hr_map_add(pool, seen, hr_hash_string(hr_collapsed(pool, item->text)))
                : repeats_xml_id(pool, item, seen))
            return true;
    }
    return false;
}

void hr_conformance_examine(hr_conformance *self, const hr_nodes *documents, bool given)
{
    hr_pool *pool = hr_pool_new(NULL);
    bool wary = !given && hr_oracle_is_fast(self->job->oracle);
    hr_nodes batch = {0};
    bool *valid = HR_ARRAY(pool, bool, documents->count);
    HR_EACH (i, documents) {
        if (!given && repeats_xml_id(pool, documents->at[i], &(hr_map){0}))
            continue;
        valid[batch.count] = hr_matcher_accepts(self->generator->matcher, documents->at[i]);
        if (wary && !valid[batch.count])
            compare(self, documents->at[i], false, ask_warily(self, documents->at[i]));
        else
            HR_PUSH(pool, &batch, documents->at[i]);
    }
    hr_verdict *verdicts = HR_ARRAY(pool, hr_verdict, batch.count);
    hr_oracle_ask(self->job->oracle, batch.at, batch.count, verdicts);
    HR_EACH (i, &batch)
        compare(self, batch.at[i], valid[i], verdicts[i]);
    hr_pool_free(pool);
}

bool hr_conformance_misjudges(hr_conformance *self, const hr_node *document)
{
    hr_verdict verdict;
    hr_oracle_ask(self->job->oracle, &document, 1, &verdict);
    return verdict != HR_FAILED &&
           hr_matcher_accepts(self->generator->matcher, document) != (verdict == HR_ACCEPT);
}
