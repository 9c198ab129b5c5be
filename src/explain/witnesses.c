/* SPDX-License-Identifier: MIT */
/* A smallest document on each side of each limit, picked from the rule's boundary tests. */
#include "explain/explanation.h"
#include "testgen/limits.h"
#include "xml/write.h"

#include <string.h>

enum {
    LARGE_BUDGET = 200000, /* nodes, for trying large counts */
    NEAR_NODES = 200,      /* that a neighbour may have beyond twice as many */
    PLAIN_NODES = 12,      /* of a document that speaks for itself */
    LONGEST_SHOWN = 20000  /* bytes of a document */
};

void hr_explain_document(hr_explanation *self, const hr_node *root, bool accepted)
{
    const char *xml = hr_xml_string(self->pool, root);
    size_t length = strnlen(xml, LONGEST_SHOWN);
    while ((xml[length] & 0xc0) == 0x80)
        length--;
    hr_text_printf(&self->out, "    %s  %.*s", accepted ? "accepted" : "rejected", (int)length,
                   xml);
    if (xml[length])
        hr_text_printf(&self->out, " ... (%zu bytes)", strlen(xml));
    hr_text_char(&self->out, '\n');
    if (!self->oracle)
        return;
    hr_verdict verdict;
    hr_oracle_ask(self->oracle, &root, 1, &verdict);
    self->asked++;
    if (verdict == HR_FAILED) {
        self->unanswered++;
        hr_text_add(&self->out, "              the teacher gives no verdict\n");
    } else if ((verdict == HR_ACCEPT) != accepted) {
        const char *said = accepted ? hr_oracle_explain(self->oracle, self->pool, root) : "";
        self->differences++;
        hr_text_printf(&self->out, "              but the teacher now %s it%s%.*s\n",
                       accepted ? "rejects" : "accepts", *said ? ": " : "",
                       (int)strcspn(said, "\r\n"), said);
    }
}

static bool is_name_byte(char byte)
{
    return byte && !strchr(" <>/@:,()|", byte);
}

/* Whether the words have the name, with `before` in front of it. */
static bool mentions(hr_pool *pool, const char *words, const char *before, const char *name)
{
    const char *wanted = hr_format(pool, "%s%s", before, name);
    for (const char *at = words; (at = strstr(at, wanted)); at++)
        if ((*before || at == words || !is_name_byte(at[-1])) && !is_name_byte(at[strlen(wanted)]))
            return true;
    return false;
}

static bool concerns(const hr_explanation *self, const hr_subject *subject, const char *limit)
{
    const char *name = subject->text ? "text" : subject->attribute;
    return !name || (strncmp(limit, name, strlen(name)) == 0 && limit[strlen(name)] == ':') ||
           mentions(self->pool, limit, subject->text ? "" : "attribute ", name);
}

/* The most bytes that either has between their common beginning and their common end. */
static size_t distance(const char *a, const char *b)
{
    for (; *a && *a == *b; a++)
        b++;
    size_t own = strlen(a), other = strlen(b);
    for (; own && other && a[own - 1] == b[other - 1]; own--)
        other--;
    return own > other ? own : other;
}

/* Among the tests of that limit, or with NULL among all. */
static const hr_limit_test *nearest_valid(hr_pool *pool, const hr_limit_tests *tests,
                                          const char *limit, const hr_node *rejected)
{
    const char *xml = hr_xml_string(pool, rejected);
    hr_pool *scratch = hr_pool_new(pool);
    const hr_limit_test *best = NULL;
    size_t least = SIZE_MAX;
    HR_EACH (i, tests) {
        const hr_node *root = tests->at[i].root;
        size_t apart = tests->at[i].valid && (!limit || strcmp(tests->at[i].limit, limit) == 0) &&
                               root->size <= 2 * rejected->size + NEAR_NODES
                           ? distance(xml, hr_xml_string(scratch, root))
                           : SIZE_MAX;
        best = apart < least ? &tests->at[i] : best;
        least = apart < least ? apart : least;
        hr_pool_clear(scratch);
    }
    return best;
}

/* In a large document the point is hard to see, so words go with it. */
static void add_test(hr_explanation *self, const hr_limit_test *test)
{
    if (test->root->size > PLAIN_NODES)
        hr_text_printf(&self->out, "    where it %s:\n", test->what);
    hr_explain_document(self, test->root, test->valid);
}

static void add_key_tests(const hr_explanation *self, hr_suite *suite, const hr_subject *subject,
                          size_t rule, hr_limit_tests *tests)
{
    const hr_name *name = self->model->rules.at[rule].names.name;
    hr_limit_tests all = {0};
    hr_suite_keys(suite, self->pool, &all);
    HR_EACH (i, &all)
        if (subject->attribute ? mentions(self->pool, all.at[i].limit, "", subject->attribute)
                               : name && mentions(self->pool, all.at[i].limit, "", name->local))
            HR_PUSH(self->pool, tests, all.at[i]);
}

void hr_explain_limits(hr_explanation *self, const hr_subject *subject, size_t rule)
{
    hr_suite_options options = {.described = true, .large_budget = LARGE_BUDGET};
    hr_suite *suite = hr_suite_new(self->pool, self->generator, &options);
    hr_limit_tests tests = {0};
    hr_strings shown = {0};
    bool whole = hr_suite_rule(suite, self->pool, rule, &tests);
    size_t own = tests.count;
    add_key_tests(self, suite, subject, rule, &tests);
    HR_EACH (i, &tests) {
        const hr_limit_test *test = &tests.at[i];
        if (test->valid || hr_strings_contain(&shown, test->limit) ||
            (i < own && !concerns(self, subject, test->limit)))
            continue;
        HR_PUSH(self->pool, &shown, test->limit);
        hr_text_printf(&self->out, "\n  %s\n", test->limit);
        const hr_limit_test *inside = nearest_valid(self->pool, &tests, test->limit, test->root);
        inside = inside ? inside : nearest_valid(self->pool, &tests, NULL, test->root);
        if (inside)
            add_test(self, inside);
        add_test(self, test);
    }
    for (size_t i = 0; !shown.count && i < own; i++) {
        if (!concerns(self, subject, tests.at[i].limit))
            continue;
        HR_PUSH(self->pool, &shown, tests.at[i].limit);
        hr_text_add(&self->out, "\n  no limit\n");
        hr_explain_document(self, tests.at[i].root, true);
    }
    if (!whole && !subject->attribute && !subject->text)
        hr_text_add(&self->out, "\n  Some limit has no small document on one of its sides.\n");
}
