/* SPDX-License-Identifier: MIT */
/* Identity constraints (3.11). A model has the same XPath, with namespaces in place of prefixes. */
#include "reader.h"

#include <string.h>

/* XSD 1.1 can give unprefixed element names a namespace. */
static const char *usual_namespace(xsd_reader *self, xmlNode *node)
{
    const char *name = "xpathDefaultNamespace", *uri = markup_token(self->memory, node, name);
    uri = uri ? uri : markup_token(self->memory, xmlDocGetRootElement(node->doc), name);
    if (!uri || strcmp(uri, "##local") == 0)
        return "";
    if (strcmp(uri, "##defaultNamespace") != 0)
        return strcmp(uri, "##targetNamespace") == 0 ? xsd_target(node) : uri;
    const xmlNs *usual = xmlSearchNs(node->doc, node, NULL);
    return usual && usual->href ? (const char *)usual->href : "";
}

/* Writes one step, which has no white space. Returns false for ".", which goes nowhere. */
static bool put_step(xsd_reader *self, buffer *out, xmlNode *node, const char *step, bool first)
{
    if (!*step || strcmp(step, ".") == 0)
        return false;
    size_t axis = *step == '@' ? 1 : strncmp(step, "attribute::", 11) == 0 ? 11 : 0;
    const char *uri = axis ? "" : usual_namespace(self, node);
    buffer_add(out, first ? "" : "/");
    buffer_add(out, axis ? "@" : "");
    step += axis ? axis : strncmp(step, "child::", 7) == 0 ? 7 : 0;
    hr_name name = {.uri = strcmp(step, "*") == 0 ? "" : uri};
    name.local = markup_resolve(self->memory, node, step, &name.uri);
    buffer_add(out, name_string(self->memory, name));
    return true;
}

static const char *read_paths(xsd_reader *self, xmlNode *node)
{
    arena *memory = self->memory;
    string_list pieces = markup_words(memory, markup_value(memory, node, "xpath"));
    buffer tight = {.memory = memory}, out = {.memory = memory};
    for (size_t i = 0; i < pieces.count; i++)
        buffer_add(&tight, pieces.at[i]);
    for (const char *at = buffer_text(&tight);; at++) {
        bool deep = strncmp(at, ".//", 3) == 0, first = true;
        buffer_add(&out, deep ? ".//" : "");
        for (; *at && *at != '|'; at += *at == '/') {
            size_t length = strcspn(at, "/|");
            first &= !put_step(self, &out, node, arena_text(memory, at, length), first);
            at += length;
        }
        buffer_add(&out, first ? "." : "");
        if (!*at)
            return buffer_text(&out);
        buffer_add(&out, " | ");
    }
}

/* NULL for a keyref whose key is missing. */
static path_key *read_key(xsd_reader *self, component *constraint)
{
    if (!constraint || constraint->key)
        return constraint ? constraint->key : NULL;
    xmlNode *node = constraint->node, *selector = markup_child(node, "selector");
    component *target = xsd_follow(self, node, "refer", "key");
    if (!selector || (markup_is(node, "keyref") && (!target || markup_is(target->node, "keyref"))))
        return NULL;
    path_key *key = constraint->key = NEW(self->memory, path_key);
    key->head.about = xsd_about(self, node);
    key->kind = (const char *)node->name;
    key->selector = read_paths(self, selector);
    for (xmlNode *field = markup_next(selector); field; field = markup_next(field))
        APPEND(self->memory, &key->fields, read_paths(self, field));
    key->refers = read_key(self, target);
    return key;
}

void xsd_add_keys(xsd_reader *self, rule *element, xmlNode *node)
{
    for (xmlNode *child = markup_first(node); child; child = markup_next(child)) {
        if (!markup_is(child, "unique") && !markup_is(child, "key") && !markup_is(child, "keyref"))
            continue;
        component *referred = xsd_follow(self, child, "ref", "key");
        path_key *key = read_key(self, referred ? referred : xsd_component(self, child));
        if (key)
            APPEND(self->memory, &element->keys, key);
    }
}
