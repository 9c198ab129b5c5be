/* SPDX-License-Identifier: MIT */
#include "base/file.h"
#include "explain/explanation.h"
#include "model/types.h"
#include "testgen/generator.h"
#include "xml/read.h"

#include <hedgerow/explain.h>
#include <inttypes.h>
#include <string.h>

static const char *const sources[] = {[HR_SOURCE_VERDICTS] = "Learned from verdicts",
                                      [HR_SOURCE_SCHEMA] = "Read from the schema",
                                      [HR_SOURCE_ASSERTION] =
                                          "Read from the schema, and narrowed by assertions"};

static const char *const supports[] = {
    [HR_SUPPORT_UNKNOWN] = "The model does not record how well it was tested.",
    [HR_SUPPORT_NONE] = "Not tested: no document with it was judged.",
    [HR_SUPPORT_WEAK] = "Weakly tested: verdicts do not confirm some limit of the element.",
    [HR_SUPPORT_FULL] = "Verdicts confirm its limits from both sides."};

static void add_recorded(hr_explanation *self, const char *xml, bool accepted)
{
    if (!xml)
        return;
    hr_read_options options = {
        .literal_names = self->model->literal_names, .keep_markup = true, .no_catalog = true};
    const hr_node *volatile root = NULL;
    hr_error error;
    hr_guard guard;
    if (HR_TRY(&guard, &error))
        root = hr_xml_parse(self->pool, "a caveat", xml, strlen(xml), &options);
    if (hr_guard_end(&guard) == HR_ERR_MEMORY)
        hr_raise_again(&error);
    if (root)
        hr_explain_document(self, root, accepted);
    else
        hr_text_printf(&self->out, "    %s  %s\n", accepted ? "accepted" : "rejected", xml);
}

/* Whether the place is the rule's type, or a path that ends in its name or, for a dependency, in
 * any other while its words name the element. */
static bool is_about(hr_pool *pool, const hr_caveat *note, const hr_rule *rule)
{
    const char *name = rule->names.name ? rule->names.name->local : "*", *place = note->place;
    const char *attribute = strstr(place, "/@");
    place = attribute ? hr_strndup(pool, place, (size_t)(attribute - place)) : place;
    const char *last = strrchr(place, '/');
    const hr_type *type = rule->typing.type;
    if (strcmp(last ? last + 1 : place, name) == 0 ||
        (type && type->name && strcmp(type->name->local, place) == 0))
        return true;
    const char *words = hr_format(pool, " %s ", note->what ? note->what : "");
    return strstr(words, "; the model allows any") &&
           (strstr(words, hr_format(pool, " %s/@", name)) ||
            strstr(words, hr_format(pool, " %s ", name)) ||
            strstr(words, hr_format(pool, " %s,", name)));
}

/* With a NULL rule, all of them. */
static void add_notes(hr_explanation *self, const hr_rule *rule)
{
    const hr_model *model = self->model;
    const hr_caveats *lists[] = {&model->caveats, &model->departures, &model->approximations};
    static const char *const kinds[] = {"Caveat", "Departure", "Approximation"};
    for (size_t kind = 0; kind < HR_COUNT(lists); kind++) {
        HR_EACH (i, lists[kind]) {
            const hr_caveat *note = &lists[kind]->at[i];
            if (rule && !is_about(self->pool, note, rule))
                continue;
            hr_text_printf(&self->out, "\n  %s at %s: %s\n", kinds[kind], note->place,
                           note->what ? note->what
                                      : "the teacher enforces something that the model does not "
                                        "express");
            add_recorded(self, note->accepted, true);
            add_recorded(self, note->rejected, false);
        }
    }
}

static void add_source(hr_explanation *self, const hr_rule *rule)
{
    const hr_annotation *about =
        rule->about.file || !rule->typing.type ? &rule->about : &rule->typing.type->about;
    hr_text_printf(&self->out, "  %s", sources[rule->source]);
    if (about->file)
        hr_text_printf(&self->out, " (%s", about->file);
    if (about->file && about->line)
        hr_text_printf(&self->out, ":%" PRIu64, about->line);
    hr_text_printf(&self->out, "%s%s. %s\n", about->file ? ")" : "",
                   rule->departs ? ", and relearned where the validator departs from it" : "",
                   supports[rule->support]);
    HR_EACH (i, &rule->enforces) {
        const hr_assertion *assertion = &self->model->assertions.at[rule->enforces.at[i].assertion];
        const char *words = assertion->about.label ? assertion->about.label : assertion->test;
        if (words && (!i || rule->enforces.at[i - 1].assertion != rule->enforces.at[i].assertion))
            hr_text_printf(&self->out, "  It enforces the assertion %s.\n", words);
    }
}

static void explain_rule(hr_explanation *self, const hr_subject *subject, size_t index)
{
    const hr_model *model = self->model;
    const hr_rule *rule = &model->rules.at[index];
    hr_text_printf(&self->out, "%s%s%s%s: ", self->out.length ? "\n" : "",
                   hr_rule_path(self->generator, self->pool, index),
                   subject->attribute ? "/@"
                   : subject->text    ? "/text()"
                                      : "",
                   subject->attribute ? subject->attribute : "");
    if (subject->attribute || subject->text) {
        hr_pattern_list leaves = hr_subject_leaves(self->pool, model, subject, index);
        HR_EACH (i, &leaves) {
            hr_text_add(&self->out, i ? "; or, depending on the rest of the element, " : "");
            if (leaves.at[i]->kind == HR_TEXT)
                hr_text_add(&self->out, "any text");
            else
                hr_value_describe(&self->out, model->values.at[hr_leaf_value(model, leaves.at[i])]);
        }
    } else {
        hr_word_content(&self->out, model,
                        hr_rule_is_typed(rule) ? rule->typing.type->content : rule->content);
    }
    hr_text_char(&self->out, '\n');
    if (subject->parents &&
        !strstr(hr_rule_path(self->generator, self->pool, index), subject->parents))
        hr_text_printf(&self->out, "  This is the smallest place with the rule that %s has.\n",
                       subject->parents + 1);
    add_source(self, rule);
    add_notes(self, rule);
    hr_explain_limits(self, subject, index);
}

static void give_overview(hr_explanation *self)
{
    const hr_model *model = self->model;
    size_t learned = 0, by_support[HR_COUNT(supports)] = {0};
    HR_EACH (i, &model->rules) {
        learned += model->rules.at[i].source == HR_SOURCE_VERDICTS;
        by_support[model->rules.at[i].support]++;
    }
    hr_text_printf(&self->out, "Rules: %zu, of which %zu read from a schema and %zu learned.\n",
                   model->rules.count, model->rules.count - learned, learned);
    if (model->origin.claim == HR_CLAIM_INCOMPLETE)
        hr_text_add(&self->out, "Incomplete: a budget ran out.\n");
    if (by_support[HR_SUPPORT_UNKNOWN] == model->rules.count)
        hr_text_add(&self->out, "The model does not record how well they were tested.\n");
    else
        hr_text_printf(&self->out, "Confirmed from both sides: %zu.\n",
                       by_support[HR_SUPPORT_FULL]);
    for (int support = HR_SUPPORT_NONE; support <= HR_SUPPORT_WEAK; support++) {
        if (by_support[support])
            hr_text_printf(&self->out, "%s tested: %zu.\n",
                           support == HR_SUPPORT_NONE ? "Not" : "Weakly", by_support[support]);
        HR_EACH (i, &model->rules)
            if (model->rules.at[i].support == (hr_support)support)
                hr_text_printf(&self->out, "  %s\n", hr_rule_path(self->generator, self->pool, i));
    }
    hr_text_printf(&self->out, "Caveats: %zu.\n", model->caveats.count);
    add_notes(self, NULL);
}

static size_t explain(hr_context *context, const hr_model *model, const char *path,
                      const hr_teacher *teacher, const char *output)
{
    hr_pool *pool = hr_pool_new(NULL);
    hr_subject subject = path ? hr_follow_path(pool, model, path) : (hr_subject){0};
    hr_explanation self = {.pool = pool, .model = model, .out.pool = pool};
    self.generator = hr_generator_new(pool, model);
    self.oracle = teacher ? hr_oracle_open(hr_pool_new(NULL), context, teacher) : NULL;
    if (!path)
        give_overview(&self);
    HR_EACH (i, &subject.rules)
        explain_rule(&self, &subject, subject.rules.at[i]);
    if (teacher)
        hr_text_printf(&self.out, "\nAsked again, the teacher agrees on %zu of %zu documents.\n",
                       self.asked - self.differences - self.unanswered, self.asked);
    else if (path)
        hr_text_add(&self.out, "\nAt a limit, the verdict shown is the model's. Name a teacher to "
                               "ask it again.\n");
    hr_file_write(output, self.out.bytes, self.out.length);
    return self.differences;
}

hr_status hr_explain(hr_context *context, const hr_model *model, const char *path,
                     const hr_teacher *teacher, const char *output, size_t *differences)
{
    volatile size_t found = 0;
    hr_guard guard;
    if (HR_TRY(&guard, &context->error))
        found = explain(context, model, path, teacher, output);
    if (differences)
        *differences = found;
    return hr_guard_end(&guard);
}
