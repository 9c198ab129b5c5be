/* SPDX-License-Identifier: MIT */
/* Quoting the assertions behind a fault. A rule records which of its items each assertion has
 * narrowed, so a fault about such an item is put down to those assertions. */
#include "check/wording.h"
#include "value/value_code.h"

#include <string.h>

#define MOST_QUOTED 3

typedef HR_VEC(size_t) assertion_list;

static void gather_assertions(hr_validator *validator, const hr_run_state *state, hr_node_kind kind,
                              const hr_name *name, assertion_list *found)
{
    const hr_model *model = validator->model;
    for (size_t i = 0; i < state->count && state->at[i].rule < model->rules.count; i++) {
        const hr_rule *rule = &model->rules.at[state->at[i].rule];
        HR_EACH (j, &rule->enforces) {
            const hr_enforcement *enforced = &rule->enforces.at[j];
            bool wanted = enforced->kind == kind && hr_name_equal(enforced->name, name);
            for (size_t k = 0; wanted && k < found->count; k++)
                wanted = found->at[k] != enforced->assertion;
            if (wanted)
                HR_PUSH(validator->scratch, found, enforced->assertion);
        }
    }
}

const char *hr_say_assertion(hr_pool *pool, const hr_assertion *assertion)
{
    const char *label = assertion->about.label, *words = assertion->about.documentation;
    words = words && *words ? words : assertion->test ? assertion->test : "";
    /* Many a message begins with its own id. */
    const char *own = label ? hr_format(pool, "[%s]", label) : "";
    if (*own && strncmp(words, own, strlen(own)) == 0)
        words += strlen(own) + strspn(words + strlen(own), " :-");
    char *text = hr_strdup(pool, words);
    text[hr_space_apply(HR_SPACE_COLLAPSE, words, strlen(words), text)] = '\0';
    return text;
}

static void quote_assertions(hr_validator *validator, hr_fault *fault, assertion_list *found)
{
    const hr_frame *frame = validator->run->top;
    if (!found->count)
        gather_assertions(validator, frame->first, HR_NODE_ELEMENT, NULL, found);
    if (!found->count)
        return;
    hr_text message = {.pool = validator->scratch}, labels = {.pool = validator->scratch};
    hr_text_add(&message, fault->message);
    HR_EACH (i, found) {
        const hr_assertion *assertion = &validator->model->assertions.at[found->at[i]];
        const char *label = assertion->about.label;
        if (label)
            hr_text_printf(&labels, "%s%s", labels.length ? " " : "", label);
        if (i < MOST_QUOTED)
            hr_text_printf(&message, "; %s%s%s: %s", i ? "or" : "see assertion", label ? " " : "",
                           label ? label : "", hr_say_assertion(validator->scratch, assertion));
    }
    if (found->count > MOST_QUOTED)
        hr_text_printf(&message, "; or %zu more", found->count - MOST_QUOTED);
    hr_fault_word(validator, fault, fault->kind, fault->cause, message.bytes);
    fault->assertions = hr_one_line(validator->report_pool, hr_text_string(&labels));
}

void hr_fault_quote_item(hr_validator *validator, hr_fault *fault, hr_node_kind kind,
                         const hr_name *name)
{
    if (!fault)
        return;
    assertion_list found = {0};
    gather_assertions(validator, validator->run->top->first, kind, name, &found);
    quote_assertions(validator, fault, &found);
}

void hr_fault_quote_leaves(hr_validator *validator, hr_fault *fault, const hr_pattern_list *leaves)
{
    if (!fault)
        return;
    assertion_list found = {0};
    HR_EACH (i, leaves) {
        const hr_pattern *leaf = leaves->at[i];
        bool named = leaf->kind == HR_SYMBOL || leaf->kind == HR_ATTRIBUTE;
        gather_assertions(validator, validator->run->top->first,
                          !named                    ? HR_NODE_TEXT
                          : leaf->kind == HR_SYMBOL ? HR_NODE_ELEMENT
                                                    : HR_NODE_ATTRIBUTE,
                          named ? hr_leaf_names(validator->model, leaf)->name : NULL, &found);
    }
    quote_assertions(validator, fault, &found);
}
