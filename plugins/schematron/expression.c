/* SPDX-License-Identifier: MIT */
/* Compiling expressions. libxml2 finds an unknown function, prefix or variable only when it comes
 * to evaluate one, which could be an hour into a run: so they are looked for here. */
#include "saxon.h"

#include <libxml/xpathInternals.h>
#include <string.h>

static bool is_node_type(const char *name)
{
    return !strcmp(name, "node") || !strcmp(name, "text") || !strcmp(name, "comment") ||
           !strcmp(name, "processing-instruction");
}

/* A computed name would let a query choose a file to read. */
static void load_companion(schematron *self, xmlNode *source, const token_list *tokens, size_t at)
{
    if (at + 3 >= tokens->count || tokens->at[at + 2].kind != TOKEN_LITERAL ||
        strcmp(tokens->at[at + 3].text, ")") != 0)
        schematron_refuse(self, source, "document() must be given one literal file name");
    const char *reference = tokens->at[at + 2].text;
    for (size_t i = 0; i < self->companions.count; i++)
        if (strcmp(self->companions.at[i].reference, reference) == 0)
            return;
    companion made = {reference, schematron_load(self, source, reference)->doc};
    APPEND(self->memory, &self->companions, made);
}

static const char *advice(const schematron *self)
{
    const char *lack = saxon_lack(self->memory);
    return lack ? lack : "for XPath 2, give the schema queryBinding=\"xslt2\"";
}

static void check_token(schematron *self, xmlNode *source, const token_list *tokens, size_t at)
{
    const token *next = &tokens->at[at];
    const char *colon = strchr(next->text, ':');
    if (next->kind == TOKEN_FUNCTION && !is_node_type(next->text) &&
        !xmlXPathFunctionLookup(self->xpath, BAD_CAST next->text))
        schematron_refuse(self, source, "%s() is not a function of XPath 1; %s", next->text,
                          advice(self));
    if (next->kind == TOKEN_FUNCTION && strcmp(next->text, "document") == 0)
        load_companion(self, source, tokens, at);
    if ((next->kind != TOKEN_ELEMENT && next->kind != TOKEN_ATTRIBUTE) || !colon)
        return;
    const char *prefix = arena_text(self->memory, next->text, (size_t)(colon - next->text));
    if (!xmlXPathNsLookup(self->xpath, BAD_CAST prefix))
        schematron_refuse(self, source, "the prefix '%s' needs an ns element to declare it",
                          prefix);
}

static void free_code(void *code)
{
    xmlXPathFreeCompExpr(code);
}

static const expression *compile(schematron *self, xmlNode *source, const char *text,
                                 const char *program)
{
    expression *made = NEW(self->memory, expression);
    *made = (expression){text, source, tokens_of(self->memory, text), NULL};
    APPEND(self->memory, &self->expressions, made);
    if (self->for_saxon)
        return made;
    for (size_t i = 0; i < made->tokens.count; i++)
        check_token(self, source, &made->tokens, i);
    if (!(made->code = xmlXPathCtxtCompile(self->xpath, BAD_CAST program)))
        schematron_refuse(self, source, "'%s' is not an expression of XPath 1; %s", text,
                          advice(self));
    arena_own(self->memory, made->code, free_code);
    return made;
}

const expression *expression_compile(schematron *self, xmlNode *source, const char *text)
{
    return compile(self, source, text, text);
}

const expression *expression_compile_pattern(schematron *self, xmlNode *source, const char *text)
{
    token_list tokens = tokens_of(self->memory, text);
    buffer program = {.memory = self->memory};
    /* The parentheses keep libxml2 from its streaming evaluator, which misses some nodes. */
    buffer_add(&program, "(");
    bool starts_branch = true;
    for (size_t i = 0; i < tokens.count; i++) {
        const token *next = &tokens.at[i];
        bool is_symbol = next->kind == TOKEN_SYMBOL;
        bool anchored = (is_symbol && next->text[0] == '/') ||
                        (next->kind == TOKEN_FUNCTION && !is_node_type(next->text));
        buffer_add(&program, starts_branch && !anchored ? "//" : "");
        size_t end = i + 1 < tokens.count ? next[1].offset : strlen(text);
        buffer_put(&program, text + next->offset, end - next->offset);
        starts_branch = is_symbol && next->depth == 0 && next->text[0] == '|';
    }
    buffer_add(&program, ")");
    return compile(self, source, text, program.bytes);
}

static bool defines(const variable *variables, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(variables[i].name, name) == 0)
            return true;
    return false;
}

bool variables_define(const variable_list *variables, const char *name)
{
    return defines(variables->at, variables->count, name);
}

static bool can_be_global(const schematron *self, const variable *hoisted, const rule_set *own,
                          const variable_list *staying)
{
    for (const rule_set *set = self->patterns.at; set < self->patterns.at + self->patterns.count;
         set++)
        if (set != own && variables_define(&set->variables, hoisted->name))
            return false;
    for (size_t i = 0; hoisted->value && i < hoisted->value->tokens.count; i++) {
        const token *next = &hoisted->value->tokens.at[i];
        if (next->kind == TOKEN_VARIABLE && variables_define(staying, next->text))
            return false;
    }
    return !variables_define(&self->variables, hoisted->name);
}

void variables_hoist(schematron *self)
{
    for (size_t p = 0; p < self->patterns.count; p++) {
        rule_set *set = &self->patterns.at[p];
        variable_list staying = {0};
        for (size_t i = 0; i < set->variables.count; i++) {
            const variable *next = &set->variables.at[i];
            variable_list *into =
                can_be_global(self, next, set, &staying) ? &self->variables : &staying;
            APPEND(self->memory, into, *next);
        }
        set->variables = staying;
    }
}

/* Whether variable `at` uses another that is not among the first `placed`. */
static bool must_wait(const variable_list *variables, size_t placed, size_t at)
{
    const variable *waiting = &variables->at[at];
    for (size_t i = 0; waiting->value && i < waiting->value->tokens.count; i++) {
        const token *next = &waiting->value->tokens.at[i];
        if (next->kind == TOKEN_VARIABLE && strcmp(next->text, waiting->name) != 0 &&
            defines(variables->at + placed, variables->count - placed, next->text))
            return true;
    }
    return false;
}

void variables_sort(const schematron *self, variable_list *variables)
{
    for (size_t placed = 0; placed < variables->count; placed++) {
        size_t ready = placed;
        while (ready < variables->count && must_wait(variables, placed, ready))
            ready++;
        variable *first = &variables->at[placed];
        if (ready == variables->count)
            schematron_refuse(self, first->value->source, "$%s depends on itself", first->name);
        variable moved = variables->at[ready];
        memmove(first + 1, first, (ready - placed) * sizeof moved);
        *first = moved;
    }
}

/* The variables in reach: the first `count` of one list, and those further out. */
struct scope {
    const struct scope *outer;
    const variable *variables;
    size_t count;
};

static void check_uses(const schematron *self, const expression *user, const struct scope *scope)
{
    for (size_t i = 0; user && i < user->tokens.count; i++) {
        const token *next = &user->tokens.at[i];
        const struct scope *at = scope;
        while (next->kind == TOKEN_VARIABLE && at && !defines(at->variables, at->count, next->text))
            at = at->outer;
        if (next->kind == TOKEN_VARIABLE && !at)
            schematron_refuse(self, user->source, "no let or param defines $%s here", next->text);
    }
}

static struct scope check_scope(const schematron *self, const variable_list *variables,
                                const struct scope *outer)
{
    struct scope scope = {outer, variables->at, 0};
    for (; scope.count < variables->count; scope.count++)
        check_uses(self, variables->at[scope.count].value, &scope);
    return scope;
}

void variables_check(const schematron *self)
{
    struct scope global = check_scope(self, &self->variables, NULL);
    for (size_t p = 0; p < self->patterns.count; p++) {
        const rule_set *set = &self->patterns.at[p];
        struct scope shared = check_scope(self, &set->variables, &global);
        for (size_t r = 0; r < set->rules.count; r++) {
            const rule *next = &set->rules.at[r];
            check_uses(self, next->context, &shared);
            struct scope local = check_scope(self, &next->variables, &shared);
            for (size_t a = 0; a < next->assertions.count; a++)
                check_uses(self, next->assertions.at[a].test, &local);
        }
    }
    for (size_t k = 0; k < self->keys.count; k++) {
        check_uses(self, self->keys.at[k].match, NULL);
        check_uses(self, self->keys.at[k].use, NULL);
    }
}
