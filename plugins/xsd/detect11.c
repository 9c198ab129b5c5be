/* SPDX-License-Identifier: MIT */
/* Telling a schema of version 1.1 by what it uses. Editors put vc:minVersion on the root of every
 * schema, so that alone does not count. */
#include "../common/listener.h"
#include "../common/markup.h"
#include "version11.h"

#include <libxml/uri.h>
#include <string.h>
#include <sys/stat.h>

#define SCHEMA_NAMESPACE "http://www.w3.org/2001/XMLSchema"
#define VERSIONING_NAMESPACE "http://www.w3.org/2007/XMLSchema-versioning"

struct survey {
    arena memory;
    string_list files; /* URIs */
};

static bool is_listed(arena *memory, const char *list, const void *name)
{
    return strstr(list, arena_format(memory, " %s ", (const char *)name)) != NULL;
}

static bool is_in(const xmlNs *space, const char *uri)
{
    return space && xmlStrEqual(space->href, BAD_CAST uri);
}

static bool names_later_type(arena *memory, xmlNode *element, const char *attribute)
{
    string_list names = markup_words(memory, markup_value(memory, element, attribute));
    for (size_t i = 0; i < names.count; i++) {
        const xmlNs *usual = xmlSearchNs(element->doc, element, NULL);
        const char *uri = usual ? (const char *)usual->href : "";
        const char *local = markup_resolve(memory, element, names.at[i], &uri);
        if (strcmp(uri, SCHEMA_NAMESPACE) == 0 &&
            is_listed(memory,
                      " anyAtomicType dateTimeStamp dayTimeDuration yearMonthDuration error ",
                      local))
            return true;
    }
    return false;
}

static bool has_later_attribute(arena *memory, xmlNode *element)
{
    bool is_root = markup_is(element, "schema");
    for (const xmlAttr *at = element->properties; at; at = at->next) {
        const char *name = (const char *)at->name;
        if (at->ns ? is_in(at->ns, VERSIONING_NAMESPACE) && !is_root
                   : is_listed(memory,
                               " notNamespace notQName defaultAttributes defaultAttributesApply "
                               "inheritable xpathDefaultNamespace ",
                               name) ||
                         (!is_root && strcmp(name, "targetNamespace") == 0) ||
                         (is_listed(memory, " type base itemType memberTypes ", name) &&
                          names_later_type(memory, element, name)))
            return true;
    }
    return markup_words(memory, markup_value(memory, element, "substitutionGroup")).count > 1;
}

static bool is_later_in_all(arena *memory, xmlNode *element)
{
    const char *most = markup_token(memory, element, "maxOccurs");
    return element->parent->type == XML_ELEMENT_NODE && markup_is(element->parent, "all") &&
           (!markup_is(element, "element") ||
            (most && strcmp(most, "0") != 0 && strcmp(most, "1") != 0));
}

static void note_file(struct survey *survey, xmlNode *element)
{
    const char *location = markup_token(&survey->memory, element, "schemaLocation");
    xmlChar *uri = location ? xmlBuildURI(BAD_CAST location, element->doc->URL) : NULL;
    if (!uri)
        return;
    arena_own(&survey->memory, uri, xmlFree);
    for (size_t i = 0; i < survey->files.count; i++)
        if (xmlStrEqual(uri, BAD_CAST survey->files.at[i]))
            return;
    APPEND(&survey->memory, &survey->files, (const char *)uri);
}

/* The parser bounds the depth. */
static bool is_later(struct survey *survey, arena *scratch, xmlNode *element)
{
    if (markup_is(element, "annotation"))
        return false;
    arena_rewind(scratch);
    if (is_listed(scratch,
                  " assert assertion alternative openContent defaultOpenContent override "
                  "explicitTimezone ",
                  element->name) ||
        has_later_attribute(scratch, element) || is_later_in_all(scratch, element))
        return true;
    note_file(survey, element);
    for (xmlNode *child = markup_first(element); child; child = markup_next(child))
        if (is_later(survey, scratch, child))
            return true;
    return false;
}

static bool survey_files(struct survey *survey, const char *path)
{
    arena *memory = &survey->memory, *file = arena_within(memory), *scratch = arena_within(memory);
    APPEND(memory, &survey->files, arena_own(memory, libxml_name_of(path), xmlFree));
    for (size_t i = 0; i < survey->files.count; i++) {
        arena_rewind(file);
        xmlNode *root = markup_load(file, NULL, survey->files.at[i]);
        if (root && is_in(root->ns, SCHEMA_NAMESPACE) && is_later(survey, scratch, root))
            return true;
    }
    return false;
}

/* Whatever is wrong with the files is for the teacher to say. */
static bool survey_safely(struct survey *survey, jmp_buf *escape, const char *path)
{
    survey->memory.escape = escape;
    if (setjmp(*escape))
        return false;
    return survey_files(survey, path);
}

bool xsd_needs_version11(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode))
        return false;
    struct survey survey = {0};
    listener heard = {.deaf = true};
    jmp_buf escape;
    listener_start(&heard);
    bool later = survey_safely(&survey, &escape, path);
    arena_free(&survey.memory);
    listener_stop(&heard);
    return later;
}
