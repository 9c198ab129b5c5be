/* SPDX-License-Identifier: MIT */
/* What a DTD's author says of a declaration. */
#include "reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_RULER = 4
};

/* Blanks out the rows of dashes, dots and the like that set off a section. */
static const char *without_rulers(arena *memory, const char *comment)
{
    char *text = arena_text(memory, comment, strlen(comment));
    for (char *at = text; *at;) {
        size_t length = strspn(at, "=-.*#_~+");
        if (length >= SHORTEST_RULER)
            memset(at, ' ', length);
        at += length ? length : 1;
    }
    return text;
}

static bool is_comment(const xmlNode *node)
{
    return node && node->type == XML_COMMENT_NODE && node->content;
}

/* Before a list of several attributes, a comment speaks of them all. */
static bool shares_its_list(const xmlNode *node)
{
    return node->type == XML_ATTRIBUTE_DECL && node->next && node->next->type == node->type &&
           xmlStrEqual(((const xmlAttribute *)node)->elem, ((xmlAttribute *)node->next)->elem);
}

annotation dtd_about(reading *out, const xmlNode *declaration)
{
    annotation about = {0};
    if (declaration->_private) {
        char *uri;
        long line = strtol(declaration->_private, &uri, 10);
        about = reading_place(out, uri + 1, line);
    }
    const xmlNode *before = declaration->prev;
    if (is_comment(before) && !shares_its_list(declaration) &&
        !xmlStrstr(before->content, BAD_CAST "SPDX-License-Identifier"))
        about.documentation = documentation_join(
            out->memory, NULL, without_rulers(out->memory, (const char *)before->content));
    return about;
}
