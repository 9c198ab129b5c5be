/* SPDX-License-Identifier: MIT */
#include "schema.h"

#include <libxml/xpathInternals.h>

static void free_value(void *value)
{
    xmlXPathFreeObject(value);
}

static xmlXPathObject *evaluate(schematron *self, arena *scratch, const expression *what,
                                xmlNode *node)
{
    self->current = node;
    xmlXPathObject *value = expression_evaluate(self->xpath, what, node);
    if (!value)
        schematron_refuse(self, what->source,
                          "'%s' cannot be evaluated: check the number and the types of its "
                          "functions' arguments, and the names of its keys",
                          what->text);
    return arena_own(scratch, value, free_value);
}

static void bind(schematron *self, arena *scratch, const variable_list *variables, xmlNode *node)
{
    for (size_t i = 0; i < variables->count; i++) {
        const variable *next = &variables->at[i];
        const char *content = next->content ? next->content : "";
        binding *made = NEW(scratch, binding);
        *made =
            (binding){self->bindings, next->name,
                      next->value ? evaluate(self, scratch, next->value, node)
                                  : arena_own(scratch, xmlXPathNewCString(content), free_value)};
        self->bindings = made;
    }
}

static const assertion *apply_rule(schematron *self, arena *scratch, const rule *applied,
                                   xmlNode *node)
{
    const binding *outer = self->bindings;
    bind(self, scratch, &applied->variables, node);
    for (size_t i = 0; i < applied->assertions.count; i++) {
        const assertion *next = &applied->assertions.at[i];
        if (self->only ? self->only != next : next->is_conjunct)
            continue;
        bool holds = xmlXPathCastToBoolean(evaluate(self, scratch, next->test, node));
        if (holds == next->is_report)
            return next;
    }
    self->bindings = outer;
    return NULL;
}

static size_t depth_of(const xmlNode *node)
{
    size_t depth = 0;
    while ((node = node->parent))
        depth++;
    return depth;
}

/* A node is marked with the pattern, so that only the first rule that matches it applies. */
static const assertion *apply_pattern(schematron *self, arena *scratch, rule_set *set,
                                      xmlDoc *document)
{
    bind(self, scratch, &set->variables, (xmlNode *)document);
    for (size_t r = 0; r < set->rules.count; r++) {
        const rule *next = &set->rules.at[r];
        const xmlXPathObject *matches = evaluate(self, scratch, next->context, (xmlNode *)document);
        if (matches->type != XPATH_NODESET)
            schematron_refuse(self, next->context->source, "the context '%s' is not a pattern",
                              next->context->text);
        for (int i = 0; i < xmlXPathNodeSetGetLength(matches->nodesetval); i++) {
            xmlNode *node = matches->nodesetval->nodeTab[i];
            if (node->type == XML_NAMESPACE_DECL || node->doc != document || node->_private == set)
                continue;
            node->_private = set;
            if (self->depth != HR_ANY_DEPTH && depth_of(node) != self->depth)
                continue;
            const assertion *violated = apply_rule(self, scratch, next, node);
            if (violated)
                return violated;
        }
    }
    return NULL;
}

static bool has_assertion(const rule_set *set, const assertion *wanted)
{
    for (size_t r = 0; r < set->rules.count; r++) {
        const rule *next = &set->rules.at[r];
        if (next->assertions.count &&
            wanted->number - next->assertions.at->number < next->assertions.count)
            return true;
    }
    return false;
}

const assertion *schematron_validate(schematron *self, arena *scratch, xmlDoc *document,
                                     const assertion *only, size_t depth)
{
    self->only = only;
    self->depth = only ? depth : HR_ANY_DEPTH;
    document->_private = NULL;
    self->bindings = NULL;
    bind(self, scratch, &self->variables, (xmlNode *)document);
    const binding *global = self->bindings;
    const assertion *violated = NULL;
    for (size_t i = 0; i < self->patterns.count && !violated; i++) {
        self->bindings = global;
        if (!only || has_assertion(&self->patterns.at[i], only))
            violated = apply_pattern(self, scratch, &self->patterns.at[i], document);
    }
    return violated;
}
