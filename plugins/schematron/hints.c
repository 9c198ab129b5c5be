/* SPDX-License-Identifier: MIT */
/* Hints from the expressions: their names and literals, and for each rule two small documents on
 * which it fires, one bare and one with what its assertions mention. */
#include "../common/markup.h"
#include "schema.h"

#include <libxml/xpathInternals.h>
#include <string.h>

struct hinter {
    const schematron *self;
    arena *scratch;
    const hr_hint_sink *sink;
};

/* False unless the token is a name without a wildcard. */
static bool resolve(const struct hinter *hinter, const token *test, hr_name *name)
{
    if ((test->kind != TOKEN_ELEMENT && test->kind != TOKEN_ATTRIBUTE) || strchr(test->text, '*'))
        return false;
    const char *colon = strchr(test->text, ':');
    *name = (hr_name){"", colon ? colon + 1 : test->text, 0};
    if (colon) {
        char *prefix = arena_text(hinter->scratch, test->text, (size_t)(colon - test->text));
        name->uri = (const char *)xmlXPathNsLookup(hinter->self->xpath, BAD_CAST prefix);
    }
    return name->uri != NULL;
}

/* A literal may be a list, as in contains(' red green ', concat(' ', @colour, ' ')). */
static void hint_literal(const struct hinter *hinter, const char *literal)
{
    char *parted = arena_text(hinter->scratch, literal, strlen(literal));
    for (char *at = parted; (at = strpbrk(at, "|,;"));)
        *at = ' ';
    string_list words = markup_words(hinter->scratch, parted);
    if (words.count)
        hinter->sink->word(hinter->sink->self, literal);
    for (size_t i = 0; i < words.count; i++)
        hinter->sink->word(hinter->sink->self, words.at[i]);
}

static void hint_token(const struct hinter *hinter, const token *next)
{
    const hr_hint_sink *sink = hinter->sink;
    hr_name name;
    if (resolve(hinter, next, &name))
        sink->name(sink->self, next->kind == TOKEN_ELEMENT ? HR_NODE_ELEMENT : HR_NODE_ATTRIBUTE,
                   &name);
    else if (next->kind == TOKEN_LITERAL || next->kind == TOKEN_NUMBER)
        hint_literal(hinter, next->text);
}

static void *need(const struct hinter *hinter, void *made)
{
    if (!made)
        arena_give_up(hinter->scratch);
    return made;
}

static xmlNode *add_element(const struct hinter *hinter, xmlNode *parent, const hr_name *name)
{
    xmlNode *element = need(hinter, xmlNewDocNode(parent->doc, NULL, BAD_CAST name->local, NULL));
    xmlAddChild(parent, element);
    if (*name->uri || (parent->type == XML_ELEMENT_NODE && parent->ns && *parent->ns->href))
        xmlSetNs(element, need(hinter, xmlNewNs(element, BAD_CAST name->uri, NULL)));
    return element;
}

/* Its value is the one that it is compared with, if any. */
static void add_attribute(const struct hinter *hinter, xmlNode *element, const hr_name *name,
                          const token_list *tokens, size_t at)
{
    const char *value = "1";
    for (size_t i = at + 2; i < at + 4 && i < tokens->count; i++)
        if (tokens->at[i].kind == TOKEN_LITERAL || tokens->at[i].kind == TOKEN_NUMBER)
            value = tokens->at[i].text;
    xmlNs *space = NULL;
    if (*name->uri) {
        const char *qualified = tokens->at[at].text;
        xmlChar *prefix = BAD_CAST arena_text(hinter->scratch, qualified, strcspn(qualified, ":"));
        space = xmlSearchNs(element->doc, element, prefix);
        space = space ? space : need(hinter, xmlNewNs(element, BAD_CAST name->uri, prefix));
    }
    if (!xmlHasNsProp(element, BAD_CAST name->local, space ? space->href : NULL))
        need(hinter, xmlNewNsProp(element, space, BAD_CAST name->local, BAD_CAST value));
}

/* Follows the first branch of a pattern down from `parent`, and returns its last element. */
static xmlNode *add_context(const struct hinter *hinter, xmlNode *parent, const token_list *tokens)
{
    for (size_t i = 0; i < tokens->count; i++) {
        const token *next = &tokens->at[i];
        hr_name name;
        if (next->depth == 0 && next->kind == TOKEN_SYMBOL && next->text[0] == '|')
            break;
        if (!resolve(hinter, next, &name))
            continue;
        bool in_element = parent->type == XML_ELEMENT_NODE;
        if (next->kind == TOKEN_ATTRIBUTE && in_element)
            add_attribute(hinter, parent, &name, tokens, i);
        else if (next->kind == TOKEN_ELEMENT && next->depth == 0 &&
                 !(in_element && !parent->parent->parent &&
                   xmlStrEqual(parent->name, BAD_CAST name.local)))
            parent = add_element(hinter, parent, &name);
    }
    return parent;
}

static bool has_child(xmlNode *element, const hr_name *name)
{
    for (xmlNode *child = element->children; child; child = child->next)
        if (xmlStrEqual(child->name, BAD_CAST name->local))
            return true;
    return false;
}

/* Adds the first step of each relative path, unless the test is that there be none. */
static void add_mentioned(const struct hinter *hinter, xmlNode *element, const token_list *tokens)
{
    for (size_t i = 0; i < tokens->count; i++) {
        hr_name name;
        if (!resolve(hinter, &tokens->at[i], &name))
            continue;
        size_t start = i - (tokens->at[i].kind == TOKEN_ATTRIBUTE);
        if ((start > 0 && strchr("/:[", tokens->at[start - 1].text[0])) ||
            (start > 1 && strcmp(tokens->at[start - 2].text, "not") == 0))
            continue;
        if (tokens->at[i].kind == TOKEN_ATTRIBUTE)
            add_attribute(hinter, element, &name, tokens, i);
        else if (!has_child(element, &name))
            add_element(hinter, element, &name);
    }
}

static void hint_document(const struct hinter *hinter, xmlDoc *document)
{
    xmlChar *text = NULL;
    int length = 0;
    xmlDocDumpMemoryEnc(document, &text, &length, "UTF-8");
    hinter->sink->document(hinter->sink->self, need(hinter, text), (size_t)length);
    xmlFree(text);
}

/* `root` may be NULL. */
static void hint_rule(const struct hinter *hinter, const rule *shown, const char *root)
{
    xmlDoc *document = own_document(hinter->scratch, xmlNewDoc(NULL));
    xmlNode *element = (xmlNode *)document;
    if (root) {
        const char *brace = strrchr(root, '}');
        const char *uri =
            brace ? arena_text(hinter->scratch, root + 1, (size_t)(brace - root - 1)) : "";
        element = add_element(hinter, element, &(hr_name){uri, brace ? brace + 1 : root, 0});
    }
    element = add_context(hinter, element, &shown->context->tokens);
    if (element->type != XML_ELEMENT_NODE)
        return;
    hint_document(hinter, document);
    for (size_t i = 0; i < shown->assertions.count; i++)
        if (!shown->assertions.at[i].is_report)
            add_mentioned(hinter, element, &shown->assertions.at[i].test->tokens);
    hint_document(hinter, document);
}

void schematron_hints(const schematron *self, arena *scratch, const string_list *roots,
                      const hr_hint_sink *sink)
{
    struct hinter hinter = {self, scratch, sink};
    for (size_t e = 0; e < self->expressions.count; e++)
        for (size_t i = 0; i < self->expressions.at[e]->tokens.count; i++)
            hint_token(&hinter, &self->expressions.at[e]->tokens.at[i]);
    for (size_t p = 0; p < self->patterns.count; p++)
        for (size_t r = 0; r < self->patterns.at[p].rules.count; r++)
            for (size_t i = 0; i == 0 || i < roots->count; i++)
                hint_rule(&hinter, &self->patterns.at[p].rules.at[r],
                          roots->count ? roots->at[i] : NULL);
}
