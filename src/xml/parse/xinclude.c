/* SPDX-License-Identifier: MIT */
/* XInclude 1.0, as a filter of events. At the start tag of an inclusion the parser reads the other
 * file, whose events come through here too, and then through the pointers of all open inclusions.
 * No xml:base or xml:lang is added, since few schemas allow them. */
#include "xml/parse/doctype.h"
#include "xml/parse/scan.h"
#include "xml/parse/xpointer.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum hr_include_role {
    HR_ROLE_ELEMENT,
    HR_ROLE_WRAPPER, /* a document or a fallback in use: only its content counts */
    HR_ROLE_INCLUDE,
    HR_ROLE_IGNORED
} hr_include_role;

/* An open element or document. */
typedef struct hr_include_frame {
    hr_include_role role;
    const char *base; /* a path; NULL if xml:base has made it remote */
    hr_pool *pool;    /* NULL until needed */
    hr_place place;
    const char *failure; /* why an inclusion needs its fallback, or NULL */
    bool has_fallback;
} hr_include_frame;

/* A file that is being included. */
typedef struct hr_inclusion_site {
    const struct hr_inclusion_site *outer;
    struct stat file;
    const char *xpointer; /* "" for none */
    hr_pointer *pointer;  /* NULL for none */
    bool is_own;          /* the document includes a part of itself */
} hr_inclusion_site;

struct hr_xinclude {
    hr_xml_parser *parser;
    hr_xml_handler handler;
    void *user;
    HR_VEC(hr_include_frame) frames;
    const hr_inclusion_site *site; /* the innermost */
    hr_text_run held;              /* text from either side of tags that are dropped */
    size_t depth, roots;           /* of the result */
};

static hr_include_frame *top_frame(const struct hr_xinclude *self)
{
    return &self->frames.at[self->frames.count - 1];
}

static hr_pool *frame_pool(const struct hr_xinclude *self)
{
    hr_include_frame *frame = top_frame(self);
    return frame->pool ? frame->pool : (frame->pool = hr_pool_new(self->parser->document_pool));
}

static void push_frame(struct hr_xinclude *self, hr_include_role role, const char *base)
{
    HR_PUSH(self->parser->pool, &self->frames,
            (hr_include_frame){.role = role, .base = base, .place = self->parser->mark});
}

static bool content_is_wanted(const struct hr_xinclude *self)
{
    for (const hr_inclusion_site *site = self->site; site; site = site->outer)
        if (site->pointer && !site->pointer->depth)
            return false;
    return top_frame(self)->role <= HR_ROLE_WRAPPER;
}

static _Noreturn void fail_at_top(const struct hr_xinclude *self)
{
    hr_xml_fail(self->parser, HR_ERR_SYNTAX, self->parser->mark,
                "an inclusion in place of the root must give exactly one element");
}

static bool hold_text(void *user, const hr_xml_text *text)
{
    struct hr_xinclude *self = user;
    if (!content_is_wanted(self))
        return true;
    if (!self->depth && !text->blank)
        fail_at_top(self);
    if (self->depth)
        hr_text_run_add(&self->held, text);
    return true;
}

static const char *attribute_string(const struct hr_xinclude *self, const char *name)
{
    const hr_xml_attribute *attribute = hr_xml_written_attribute(self->parser, name);
    return attribute ? hr_strndup(frame_pool(self), attribute->value, attribute->length) : NULL;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static void include_text(struct hr_xinclude *self, const char *path, const char *encoding)
{
    hr_xml_parser *parser = self->parser;
    hr_nesting nesting;
    char *at = hr_xml_enter_file(parser, &nesting, path, encoding ? encoding : "UTF-8");
    push_frame(self, HR_ROLE_WRAPPER, path);
    while (at = hr_xml_scan_text(parser, &parser->run, at, 0, 0, 0), !parser->source.ended)
        at = hr_xml_refill(parser, at);
    hr_xml_check_end(parser, at);
    hold_text(self, &parser->run.text);
    hr_text_run_restart(&parser->run);
    self->frames.count--;
    hr_xml_leave(parser, &nesting);
}

/* The included document has a DTD and namespaces of its own. */
static void include_document(struct hr_xinclude *self, const char *path,
                             const hr_inclusion_site *site)
{
    hr_xml_parser *parser = self->parser;
    hr_doctype *doctype = parser->doctype;
    const char *label = parser->document_label;
    uint64_t lists = parser->lists;
    size_t bindings = parser->bindings.count, hidden = parser->hidden_bindings;
    parser->mark = top_frame(self)->place;
    hr_nesting nesting;
    char *at = hr_xml_enter_file(parser, &nesting, path, NULL);
    parser->doctype = NULL;
    parser->document_label = path;
    parser->lists = 0;
    hr_xml_hide_bindings(parser);
    push_frame(self, HR_ROLE_WRAPPER, path);
    self->site = site;

    hr_xml_document(parser, at);

    self->site = site->outer;
    self->frames.count--;
    hr_xml_unbind(parser, bindings);
    parser->hidden_bindings = hidden;
    hr_pool_free(parser->doctype ? parser->doctype->pool : NULL);
    parser->doctype = doctype;
    parser->document_label = label;
    parser->lists = lists;
    hr_xml_leave(parser, &nesting);
}

/* Returns whether there was anything to include. */
static bool include_xml(struct hr_xinclude *self, const char *path, hr_inclusion_site *site)
{
    hr_xml_parser *parser = self->parser;
    struct stat own;
    site->is_own = stat(parser->document_label, &own) == 0 && is_same_file(&own, &site->file);
    bool loops =
        !*site->xpointer && stat(parser->main.label, &own) == 0 && is_same_file(&own, &site->file);
    for (const hr_inclusion_site *outer = site->outer; outer; outer = outer->outer)
        loops |=
            is_same_file(&outer->file, &site->file) && strcmp(outer->xpointer, site->xpointer) == 0;
    if (loops)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark, "%s includes itself", path);
    if (!*site->xpointer) {
        include_document(self, path, site);
        return true;
    }
    hr_pointers parts = hr_pointers_parse(parser, frame_pool(self), site->xpointer);
    HR_EACH (i, &parts) {
        site->pointer = parts.at[i];
        include_document(self, path, site);
        if (site->pointer->found)
            return true;
    }
    return false;
}

/* Carries out the current tag. Returns NULL, or why its fallback is needed. */
static const char *carry_out_inclusion(struct hr_xinclude *self)
{
    hr_xml_parser *parser = self->parser;
    hr_pool *pool = frame_pool(self);
    const char *href = attribute_string(self, "href"), *parse = attribute_string(self, "parse");
    const char *xpointer = attribute_string(self, "xpointer"), *base = top_frame(self)->base;
    bool as_text = parse && strcmp(parse, "text") == 0, has_href = href && *href;
    const char *mistake =
        parse && !as_text && strcmp(parse, "xml") != 0 ? "parse must be \"xml\" or \"text\""
        : as_text && xpointer                          ? "text cannot have an xpointer"
        : !has_href && !xpointer && !as_text           ? "it needs href or xpointer"
        : has_href && strchr(href, '#')                ? "href must not have a \"#\"; use xpointer"
                                                       : NULL;
    if (mistake)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark, "bad inclusion: %s", mistake);
    const char *path = !has_href ? parser->document_label
                       : base    ? hr_xml_resolve_path(pool, href, base)
                                 : NULL;
    if (!path)
        return hr_format(pool, "%s: it is not a local file, and Hedgerow never uses the network",
                         href);
    hr_inclusion_site site = {.outer = self->site, .xpointer = xpointer ? xpointer : ""};
    if (stat(path, &site.file) != 0 || access(path, R_OK) != 0)
        return hr_format(pool, "%s: %s", path,
                         errno == ENOENT ? "there is no such file" : "it cannot be read");
    if (!S_ISREG(site.file.st_mode))
        return hr_format(pool, "%s: it is not a regular file", path);
    hr_text_run_restart(&parser->run);
    if (as_text)
        include_text(self, path, attribute_string(self, "encoding"));
    else if (!include_xml(self, path, &site))
        return hr_format(pool, "%s: the xpointer \"%s\" selects nothing", path, xpointer);
    return NULL;
}

/* libxml2 still takes the namespace of a draft of 2003, and files have it. */
static bool is_xinclude(const hr_xml_parser *parser, const char *local)
{
    return hr_xml_element_is(parser, "http://www.w3.org/2001/XInclude", local) ||
           hr_xml_element_is(parser, "http://www.w3.org/2003/XInclude", local);
}

static hr_include_role role_of_tag(struct hr_xinclude *self)
{
    const hr_xml_parser *parser = self->parser;
    hr_include_frame *parent = top_frame(self);
    if (parent->role == HR_ROLE_IGNORED)
        return HR_ROLE_IGNORED;
    bool includes = is_xinclude(parser, "include"), falls_back = is_xinclude(parser, "fallback");
    if (parent->role == HR_ROLE_INCLUDE ? includes || (falls_back && parent->has_fallback)
                                        : falls_back)
        hr_xml_fail(parser, HR_ERR_SYNTAX, parser->mark,
                    "bad inclusion: an include may hold one fallback, and no include outside that");
    if (parent->role == HR_ROLE_INCLUDE) {
        parent->has_fallback |= falls_back;
        return falls_back && parent->failure ? HR_ROLE_WRAPPER : HR_ROLE_IGNORED;
    }
    /* A document is searched for a part of itself as it is written. */
    const hr_inclusion_site *site = self->site;
    if (includes && site && site->is_own && site->pointer && !site->pointer->depth)
        return HR_ROLE_IGNORED;
    return includes ? HR_ROLE_INCLUDE : HR_ROLE_ELEMENT;
}

static void filter_start(void *user, const hr_xml_text *before, const hr_xml_tag *tag)
{
    struct hr_xinclude *self = user;
    hold_text(self, before);
    hr_include_role role = role_of_tag(self);
    const char *base = top_frame(self)->base;
    push_frame(self, role, base);
    const char *new_base = attribute_string(self, "xml:base");
    if (new_base && *new_base && base)
        top_frame(self)->base = hr_xml_resolve_path(frame_pool(self), new_base, base);
    if (role == HR_ROLE_INCLUDE) {
        const char *failure = carry_out_inclusion(self);
        top_frame(self)->failure = failure;
        self->parser->mark = top_frame(self)->place;
    }
    if (role != HR_ROLE_ELEMENT)
        return;
    for (const hr_inclusion_site *site = self->site; site; site = site->outer)
        if (site->pointer && !hr_pointer_start(site->pointer, self->parser))
            return;
    if (self->depth++ == 0 && self->roots++)
        fail_at_top(self);
    self->handler.start(self->user, &self->held.text, tag);
    hr_text_run_restart(&self->held);
}

static void filter_end(void *user, const hr_xml_text *before)
{
    struct hr_xinclude *self = user;
    hold_text(self, before);
    hr_include_frame frame = self->frames.at[--self->frames.count];
    if (frame.failure && !frame.has_fallback)
        hr_xml_fail(self->parser, HR_ERR_IO, frame.place, "cannot include %s", frame.failure);
    hr_pool_free(frame.pool);
    if (self->frames.count == 1 && !self->roots)
        fail_at_top(self);
    if (frame.role != HR_ROLE_ELEMENT)
        return;
    for (const hr_inclusion_site *site = self->site; site; site = site->outer)
        if (site->pointer && !hr_pointer_end(site->pointer))
            return;
    self->depth--;
    self->handler.end(self->user, &self->held.text);
    hr_text_run_restart(&self->held);
}

static void filter_markup(void *user, const hr_xml_text *before, hr_node_kind kind,
                          const char *target, const char *content, size_t length)
{
    struct hr_xinclude *self = user;
    if (before)
        hold_text(self, before);
    if (!self->depth || !content_is_wanted(self))
        return;
    if (self->handler.markup)
        self->handler.markup(self->user, before ? &self->held.text : NULL, kind, target, content,
                             length);
    if (before)
        hr_text_run_restart(&self->held);
}

static void release_xinclude(void *self)
{
    free(((struct hr_xinclude *)self)->held.buffer.bytes);
}

void hr_xinclude_install(hr_xml_parser *parser)
{
    struct hr_xinclude *self = parser->xinclude = HR_NEW(parser->pool, struct hr_xinclude);
    *self = (struct hr_xinclude){.parser = parser,
                                 .handler = parser->handler,
                                 .user = parser->user,
                                 .held = {.handler = &self->handler, .user = parser->user}};
    hr_pool_defer(parser->pool, release_xinclude, self);
    parser->handler = (hr_xml_handler){filter_start, filter_end, filter_markup, hold_text, NULL};
    parser->user = self;
}

void hr_xinclude_begin(hr_xml_parser *parser)
{
    struct hr_xinclude *self = parser->xinclude;
    self->frames.count = self->depth = self->roots = 0;
    self->site = NULL;
    hr_text_run_restart(&self->held);
    push_frame(self, HR_ROLE_WRAPPER, parser->main.label);
}
