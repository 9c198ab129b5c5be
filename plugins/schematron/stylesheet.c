/* SPDX-License-Identifier: MIT */
/* A schema as XSLT 3. Each pattern is a mode, and each rule a template whose priority falls with
 * its position, so that only the first rule that matches a node applies to it. */
#include "../common/listener.h"
#include "../common/markup.h"
#include "saxon.h"

#include <assert.h>
#include <libxml/uri.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define OURS "Q{urn:x-hedgerow:schematron}"
#define ONLY "$" OURS "only"
#define DEPTH "$" OURS "depth"

struct writer {
    const schematron *schema;
    arena *memory;
    buffer out;
    stylesheet sheet;
    const rule_set *pattern; /* that is being written */
    const xmlDoc *base;      /* whose URI is `base_uri` */
    const char *base_uri;
};

static const char *escaped(const struct writer *writer, const char *text)
{
    buffer out = {.memory = writer->memory};
    while (*text) {
        size_t plain = strcspn(text, "&<\"\t\n\r");
        buffer_put(&out, text, plain);
        text += plain;
        if (*text)
            buffer_add(&out, arena_format(writer->memory, "&#%d;", *text++));
    }
    return buffer_text(&out);
}

static void put(struct writer *writer, const xmlNode *source, const char *text)
{
    buffer_add(&writer->out, text);
    buffer_add(&writer->out, "\n");
    for (const char *at = text; at; at = strchr(at + 1, '\n'))
        APPEND(writer->memory, &writer->sheet.sources, source);
}

#define PUT(writer, source, ...) put(writer, source, arena_format((writer)->memory, __VA_ARGS__))

/* The absolute URI of the node's file, against which its references are resolved. */
static const char *base_of(struct writer *writer, const xmlNode *source)
{
    assert(source);
    if (writer->base == source->doc)
        return writer->base_uri;
    const char *uri = (const char *)source->doc->URL;
    char *path = arena_own(writer->memory, libxml_path_of(uri), xmlFree);
    char *absolute = realpath(path, NULL);
    if (absolute) {
        arena_own(writer->memory, absolute, free);
        uri = arena_own(writer->memory, xmlURIEscapeStr(BAD_CAST absolute, BAD_CAST "/"), xmlFree);
        uri = arena_format(writer->memory, "file://%s", uri);
    }
    writer->base = source->doc;
    return writer->base_uri = uri;
}

/* A pattern's variables are global in XSLT, so those that are its own get names of their own. */
static const char *variable_name(const struct writer *writer, const char *name)
{
    const rule_set *set = writer->pattern;
    if (!set || !variables_define(&set->variables, name))
        return name;
    return arena_format(writer->memory, "%s.hedgerow%td", name, set - writer->schema->patterns.at);
}

static const char *query(const struct writer *writer, const expression *what)
{
    buffer out = {.memory = writer->memory};
    size_t done = 0;
    for (size_t i = 0; i < what->tokens.count; i++) {
        const token *next = &what->tokens.at[i];
        if (next->kind != TOKEN_VARIABLE)
            continue;
        buffer_put(&out, what->text + done, next->offset + 1 - done);
        buffer_add(&out, variable_name(writer, next->text));
        done = next->offset + 1 + strlen(next->text);
    }
    buffer_add(&out, what->text + done);
    return escaped(writer, out.bytes);
}

static void free_buffer(void *bytes)
{
    xmlBufferFree(bytes);
}

/* The node as text, with every prefix that is in scope, since its expressions may use any. */
static const char *copy_of(struct writer *writer, xmlNode *node)
{
    arena *memory = writer->memory;
    xmlDoc *holder = own_document(memory, xmlNewDoc(NULL));
    xmlNode *copy = xmlDocCopyNode(node, holder, 1);
    if (!copy)
        arena_give_up(memory);
    xmlAddChild((xmlNode *)holder, copy);
    for (const xmlNode *at = node;
         copy->type == XML_ELEMENT_NODE && at && at->type == XML_ELEMENT_NODE; at = at->parent)
        for (const xmlNs *space = at->nsDef; space; space = space->next)
            if (space->prefix && !xmlSearchNs(holder, copy, space->prefix))
                xmlNewNs(copy, space->href, space->prefix);
    if (in_namespace(node, XSLT_URI))
        xmlNodeSetBase(copy, BAD_CAST base_of(writer, node));
    xmlBuffer *bytes = arena_own(memory, xmlBufferCreate(), free_buffer);
    if (xmlNodeDump(bytes, holder, copy, 0, 0) < 0)
        arena_give_up(memory);
    return (const char *)xmlBufferContent(bytes);
}

static void put_variable(struct writer *writer, const variable *what)
{
    buffer out = {.memory = writer->memory};
    const char *type = markup_token(writer->memory, what->source, "as");
    buffer_add(&out, arena_format(writer->memory, "<xsl:variable xml:base=\"%s\" name=\"%s\"",
                                  base_of(writer, what->source),
                                  escaped(writer, variable_name(writer, what->name))));
    if (type)
        buffer_add(&out, arena_format(writer->memory, " as=\"%s\"", escaped(writer, type)));
    if (what->value)
        buffer_add(&out,
                   arena_format(writer->memory, " select=\"%s\"", query(writer, what->value)));
    buffer_add(&out, ">");
    for (xmlNode *child = what->source->children; child && !what->value; child = child->next)
        buffer_add(&out, copy_of(writer, child));
    PUT(writer, what->source, "%s</xsl:variable>", out.bytes);
}

static void put_variables(struct writer *writer, const variable_list *variables)
{
    for (size_t i = 0; i < variables->count; i++)
        put_variable(writer, &variables->at[i]);
}

static void put_assertion(struct writer *writer, const assertion *what)
{
    const xmlNode *source = what->test->source;
    const char *number = arena_format(writer->memory, "<xsl:sequence select='%zu'/>", what->number);
    PUT(writer, source,
        "<xsl:if test='" ONLY " eq %zu%s'><xsl:choose xml:base=\"%s\">"
        "<xsl:when "
        "test=\"%s\">%s</xsl:when><xsl:otherwise>%s</xsl:otherwise></xsl:choose></xsl:if>",
        what->number, what->is_conjunct ? "" : " or " ONLY " lt 0", base_of(writer, source),
        query(writer, what->test), what->is_report ? number : "", what->is_report ? "" : number);
}

static void put_pattern(struct writer *writer, size_t number)
{
    const rule_set *set = writer->pattern = &writer->schema->patterns.at[number];
    put_variables(writer, &set->variables);
    PUT(writer, NULL, "<xsl:template mode='" OURS "p%zu' match='.' priority='0'/>", number);
    for (size_t r = 0; r < set->rules.count; r++) {
        const rule *next = &set->rules.at[r];
        const xmlNode *source = next->context->source;
        PUT(writer, source,
            "<xsl:template xml:base=\"%s\" mode='" OURS "p%zu' priority='%zu' match=\"%s\">"
            "<xsl:param name='" OURS "only' as='Q{" SCHEMA_URI "}integer'/>",
            base_of(writer, source), number, set->rules.count - r, query(writer, next->context));
        put_variables(writer, &next->variables);
        for (size_t a = 0; a < next->assertions.count; a++)
            put_assertion(writer, &next->assertions.at[a]);
        put(writer, source, "</xsl:template>");
    }
    writer->pattern = NULL;
}

static void put_entry(struct writer *writer)
{
    put(writer, NULL,
        "<xsl:template name='" OURS "violations'><xsl:param name='" OURS "only' as='Q{" SCHEMA_URI
        "}integer'/><xsl:param name='" OURS "depth' as='Q{" SCHEMA_URI "}integer'/>");
    for (size_t p = 0, first = 0; p < writer->schema->patterns.count; p++) {
        const rule_set *set = &writer->schema->patterns.at[p];
        size_t end = first;
        for (size_t r = 0; r < set->rules.count; r++)
            end += set->rules.at[r].assertions.count;
        if (end > first)
            PUT(writer, NULL,
                "<xsl:if test='" ONLY " lt 0 or " ONLY " ge %zu and " ONLY " lt %zu'>"
                "<xsl:apply-templates select='descendant-or-self::node() ! (., @*)[" DEPTH
                " lt 0 or count(ancestor::node()) eq " DEPTH "]' mode='" OURS "p%zu'>"
                "<xsl:with-param name='" OURS "only' select='" ONLY
                "'/></xsl:apply-templates></xsl:if>",
                first, end, p);
        first = end;
    }
    put(writer, NULL, "</xsl:template>");
}

stylesheet stylesheet_make(const schematron *schema)
{
    struct writer writer = {
        .schema = schema, .memory = schema->memory, .out.memory = schema->memory};
    put(&writer, NULL, "<xsl:stylesheet version='3.0' xmlns:xsl='" XSLT_URI "'");
    bool has_xs = false;
    for (const hr_namespace *space = schema->namespaces; space; space = space->next) {
        has_xs |= strcmp(space->prefix, "xs") == 0;
        if (strcmp(space->prefix, "xsl") != 0)
            PUT(&writer, NULL, "xmlns:%s=\"%s\"", space->prefix, escaped(&writer, space->uri));
    }
    /* Other processors declare this prefix, and schemas have come to rely on it. */
    put(&writer, NULL, has_xs ? ">" : "xmlns:xs='" SCHEMA_URI "'>");
    for (size_t i = 0; i < schema->declarations.count; i++)
        put(&writer, schema->declarations.at[i], copy_of(&writer, schema->declarations.at[i]));
    put_variables(&writer, &schema->variables);
    for (size_t p = 0; p < schema->patterns.count; p++)
        put_pattern(&writer, p);
    put_entry(&writer);
    put(&writer, NULL, "</xsl:stylesheet>");
    writer.sheet.text = writer.out.bytes;
    return writer.sheet;
}

const xmlNode *stylesheet_source(const stylesheet *sheet, size_t line)
{
    return line >= 1 && line <= sheet->sources.count ? sheet->sources.at[line - 1] : NULL;
}
