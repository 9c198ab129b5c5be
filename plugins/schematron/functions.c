/* SPDX-License-Identifier: MIT */
/* Variables, and the functions that XSLT 1 adds to XPath. These run inside libxml2, so they take
 * nothing from an arena. */
#include "schema.h"

#include <libxml/xpathInternals.h>
#include <stdio.h>
#include <string.h>

static xmlXPathObject *look_up_variable(void *data, const xmlChar *name, const xmlChar *uri)
{
    const schematron *self = data;
    for (const binding *at = self->bindings; at && !uri; at = at->outer)
        if (xmlStrEqual(name, BAD_CAST at->name))
            return xmlXPathObjectCopy(at->value);
    return NULL;
}

static bool takes(xmlXPathParserContext *call, int given, int least, int most)
{
    if (given < least || given > most)
        xmlXPathSetArityError(call);
    return given >= least && given <= most;
}

static void current_function(xmlXPathParserContext *call, int count)
{
    const schematron *self = call->context->varLookupData;
    if (takes(call, count, 0, 0))
        valuePush(call, xmlXPathNewNodeSet(self->current));
}

static void generate_id_function(xmlXPathParserContext *call, int count)
{
    if (!takes(call, count, 0, 1))
        return;
    xmlNodeSet *nodes = count ? xmlXPathPopNodeSet(call) : NULL;
    xmlXPathNodeSetSort(nodes);
    const void *node = count ? xmlXPathNodeSetItem(nodes, 0) : call->context->node;
    char id[32] = "";
    if (node)
        snprintf(id, sizeof id, "id%020llu", (unsigned long long)(uintptr_t)node);
    xmlXPathFreeNodeSet(nodes);
    valuePush(call, xmlXPathNewCString(id));
}

static void document_function(xmlXPathParserContext *call, int count)
{
    const schematron *self = call->context->varLookupData;
    if (!takes(call, count, 1, 1))
        return;
    xmlChar *reference = xmlXPathPopString(call);
    xmlDoc *found = NULL;
    for (size_t i = 0; i < self->companions.count; i++)
        if (xmlStrEqual(reference, BAD_CAST self->companions.at[i].reference))
            found = self->companions.at[i].document;
    xmlFree(reference);
    valuePush(call, xmlXPathNewNodeSet((xmlNode *)found));
}

/* A node set has the string of each of its nodes, and anything else has one. */
static int count_strings(const xmlXPathObject *value)
{
    return value->type == XPATH_NODESET ? xmlXPathNodeSetGetLength(value->nodesetval) : 1;
}

static xmlChar *string_at(xmlXPathObject *value, int index)
{
    return value->type == XPATH_NODESET
               ? xmlXPathCastNodeToString(value->nodesetval->nodeTab[index])
               : xmlXPathCastToString(value);
}

static bool share_a_string(xmlXPathObject *first, xmlXPathObject *second)
{
    bool shared = false;
    for (int i = 0; !shared && i < count_strings(first); i++) {
        xmlChar *one = string_at(first, i);
        for (int j = 0; !shared && j < count_strings(second); j++) {
            xmlChar *other = string_at(second, j);
            shared = xmlStrEqual(one, other);
            xmlFree(other);
        }
        xmlFree(one);
    }
    return shared;
}

static bool add_keyed(schematron *self, const key *index, xmlDoc *document, xmlXPathObject *wanted,
                      xmlNodeSet *found)
{
    xmlNode *current = self->current;
    xmlXPathObject *matches =
        expression_evaluate(self->key_xpath, index->match, (xmlNode *)document);
    bool fine = matches && matches->type == XPATH_NODESET;
    for (int i = 0; fine && i < count_strings(matches); i++) {
        self->current = matches->nodesetval->nodeTab[i];
        xmlXPathObject *value = expression_evaluate(self->key_xpath, index->use, self->current);
        fine =
            value && (!share_a_string(value, wanted) || !xmlXPathNodeSetAdd(found, self->current));
        xmlXPathFreeObject(value);
    }
    xmlXPathFreeObject(matches);
    self->current = current;
    return fine;
}

static void key_function(xmlXPathParserContext *call, int count)
{
    schematron *self = call->context->varLookupData;
    if (!takes(call, count, 2, 2))
        return;
    xmlXPathObject *wanted = valuePop(call);
    xmlChar *name = xmlXPathPopString(call);
    xmlNodeSet *found = xmlXPathNodeSetCreate(NULL);
    const xmlNode *node = call->context->node;
    xmlDoc *document = node->type == XML_NAMESPACE_DECL ? call->context->doc : node->doc;
    bool fine = wanted && found, known = false;
    for (size_t i = 0; fine && i < self->keys.count; i++) {
        if (!xmlStrEqual(name, BAD_CAST self->keys.at[i].name))
            continue;
        known = true;
        fine = add_keyed(self, &self->keys.at[i], document, wanted, found);
    }
    xmlFree(name);
    xmlXPathFreeObject(wanted);
    valuePush(call, xmlXPathWrapNodeSet(found));
    if (!fine || !known)
        xmlXPathSetError(call, XPATH_INVALID_OPERAND);
}

static void free_context(void *context)
{
    xmlXPathFreeContext(context);
}

static void add_function(const schematron *self, xmlXPathContext *context, const char *name,
                         xmlXPathFunction function)
{
    if (xmlXPathRegisterFunc(context, BAD_CAST name, function) != 0)
        arena_give_up(self->memory);
}

static xmlXPathContext *new_context(schematron *self)
{
    xmlXPathContext *context = arena_own(self->memory, xmlXPathNewContext(NULL), free_context);
    xmlXPathContextSetCache(context, 1, -1, 0);
    xmlXPathRegisterVariableLookup(context, look_up_variable, self);
    add_function(self, context, "current", current_function);
    add_function(self, context, "document", document_function);
    add_function(self, context, "generate-id", generate_id_function);
    return context;
}

void schematron_prepare_xpath(schematron *self)
{
    self->xpath = new_context(self);
    self->key_xpath = new_context(self);
    add_function(self, self->xpath, "key", key_function);
}

xmlXPathObject *expression_evaluate(xmlXPathContext *context, const expression *what, xmlNode *node)
{
    context->doc = node->doc;
    context->node = node;
    context->contextSize = context->proximityPosition = 1;
    return xmlXPathCompiledEval(what->code, context);
}
